"""Decode source files, whatever their encoding and line ends."""

import re

from ..runtime.files import detect_encoding

# Python's way to declare an encoding, on the first or the second line.
_ENCODING_DECLARATION = re.compile(rb"(?:[^\r\n]*(?:\r\n?|\n))?[ \t\f]*#[^\r\n]*coding[:=]")


def source_text(data: bytes) -> str:
    """Return the text of a file. Latin-1 is assumed if the file is in no Unicode encoding."""
    encoding = "latin-1" if _is_in_legacy_encoding(data) else detect_encoding(data)
    return _with_line_feeds(data.decode(encoding, "replace"))


def source_bytes(data: bytes) -> bytes:
    """Return `source_text` as UTF-8, or in the file's own encoding if the file declares one."""
    if _ENCODING_DECLARATION.match(data):
        return _with_line_feeds(data.decode("latin-1")).encode("latin-1")
    return source_text(data).encode()


def is_latin_1_assumed(data: bytes) -> bool:
    """Return True if `source_bytes` has to guess the encoding of a file."""
    return _is_in_legacy_encoding(data) and not _ENCODING_DECLARATION.match(data)


def _is_in_legacy_encoding(data: bytes) -> bool:
    """Return True if a file is not UTF-8, and shows no sign of another Unicode encoding."""
    try:
        data.decode()
    except UnicodeDecodeError:
        return detect_encoding(data) == "utf-8"
    return False


def _with_line_feeds(text: str) -> str:
    """Return `text` with LF line ends, if most of its lines end in a bare CR.

    Other files are left alone, because a CR in them may be a part of a string.
    """
    if text.count("\r") <= 2 * text.count("\n"):
        return text
    return text.replace("\r\n", "\n").replace("\r", "\n")
