"""Reading text files in the common Unicode encodings, and writing files atomically."""

import codecs
import os
from contextlib import suppress

from ..errors import FileError
from ..text import escape

FilePath = str | os.PathLike[str]

# UTF-32 comes first because its little-endian byte order mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def detect_encoding(head: bytes) -> str:
    """Return the encoding of a file that begins with the bytes `head`.

    A byte order mark decides. Without one, zeros in alternate bytes mean UTF-16, and anything else
    is taken to be UTF-8.
    """
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:400:2], head[1:400:2]
    if odd.count(0) * 2 > len(odd) and 0 not in even:
        return "utf-16-le"
    if even.count(0) * 2 > len(even) and odd and 0 not in odd:
        return "utf-16-be"
    return "utf-8"


def decode(data: bytes, name: str) -> str:
    """Return `data` as text in its detected encoding, or raise a FileError that cites `name`."""
    encoding = detect_encoding(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        # `error.start` is an index into `error.object`, which lacks a UTF-8 byte order mark.
        line = error.object[: error.start].decode(encoding).count("\n") + 1
        raise FileError(
            f"{escape(name)}, line {line}: byte 0x{error.object[error.start]:02X} is not valid "
            f"{encoding.removesuffix('-sig').upper()}; save the file as UTF-8"
        ) from None


def read_bytes(path: FilePath, max_bytes: int) -> bytes:
    """Return a file's contents. Raise FileError if it is unreadable or exceeds `max_bytes`."""
    try:
        with open(path, "rb") as file:
            data = file.read(max_bytes + 1)
    except (OSError, ValueError) as error:
        raise file_error("read", path, error) from None
    if len(data) > max_bytes:
        raise FileError(
            f"{escape(os.fspath(path))} is larger than the limit of {max_bytes:,} bytes"
        )
    return data


def read_text(path: FilePath, max_bytes: int) -> str:
    """Return a file's text in its detected encoding. Raise FileError on any failure."""
    return decode(read_bytes(path, max_bytes), os.fspath(path))


def write_atomically(path: FilePath, data: bytes, permissions: int = 0o666) -> None:
    """Replace the file at `path` with `data`, or raise FileError and leave it unchanged.

    An existing file keeps its mode, limited to `permissions`. Pipes and devices are written
    directly.
    """
    target = os.path.realpath(path)
    temporary_path = os.path.join(os.path.dirname(target), f".{os.urandom(8).hex()}.tmp")
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A pipe or a device such as /dev/stdout must be written to, not replaced.
            with open(path, "wb") as file:
                file.write(data)
            return
        with open(
            temporary_path, "xb", opener=lambda name, flags: os.open(name, flags, permissions)
        ) as file:
            file.write(data)
        with suppress(FileNotFoundError):
            os.chmod(temporary_path, os.stat(target).st_mode & permissions)
        os.replace(temporary_path, target)
    except OSError as error:
        raise file_error("write", path, error) from None
    finally:
        with suppress(OSError):
            os.unlink(temporary_path)


def file_error(action: str, path: FilePath, error: Exception) -> FileError:
    """Return the FileError "cannot <action> <path>: <cause>" for `error`."""
    cause = getattr(error, "strerror", None) or error
    return FileError(f"cannot {action} {escape(os.fspath(path))}: {cause}")
