"""Decode PHP's string literals, and recognise those that are whole patterns."""

import re

from tree_sitter import Node

from ...occurrences import Unreadable
from ..trees import byte_text, field, parts_of, text_of

_TEXT_TYPES = ("string_content", "escape_sequence", "nowdoc_string")
_ESCAPE = re.compile(
    r'\\(?:([0-7]{1,3})|[xX]([0-9a-fA-F]{1,2})|u\{([0-9a-fA-F]+)\}|([nrtvef\\$"]))'
)
_SIMPLE_ESCAPES = dict(zip("nrtvef", "\n\r\t\v\x1b\f", strict=True))
_WHOLE_PATTERN = re.compile(
    r"\s*(?:([/#~@!%;`])((?:\\.|(?!\1)[^\\])++)\1|\{(?![0-9,]+\})(.+)\})([imsxnruADJSUX]*)\s*",
    re.DOTALL,
)
# Strings and comments are matched too, so that they are skipped.
_OFFSET_IN_BRACES = re.compile(
    rb"""'(?:\\.|[^'\\])*+'?|"(?:\\.|[^"\\])*+"?|(?://|\#)[^\n]*|/\*.*?(?:\*/|\Z)"""
    rb"""|<<<[ "']*(\w+).*?(?:\n[ \t]*\1\b|\Z)|\?>.*?(?:<\?|\Z)"""
    rb"|(\$\w+(?:->\w+|\[[^\]\n]{0,80}\])*+)\{([^{};\n]{1,80})\}",
    re.DOTALL,
)


def with_modern_offsets(data: bytes) -> bytes:
    """Return code with `$s[0]` for each `$s{0}`, which the parser rejects as PHP 8 does."""
    return _OFFSET_IN_BRACES.sub(
        lambda match: b"%s[%s]" % (match[2], match[3]) if match[2] else match[0], data
    )


def as_bytes(text: str) -> bytes:
    """Return the bytes of a string."""
    return text.encode(errors="surrogateescape")


def split_pattern(text: str) -> tuple[str, str] | None:
    """Return the regex and the modifiers in a pattern with a usual delimiter, or else None."""
    match = _WHOLE_PATTERN.fullmatch(text)
    return (match[2] or match[3], match[4]) if match else None


def string_parts(node: Node) -> list[str | Node]:
    """Return the text and the interpolated expressions of a string literal, in order."""
    data = node.text or b""
    if node.type == "string":
        return [re.sub(r"\\([\\'])", r"\1", text_of(node).lstrip("bB")[1:-1])]
    is_quoted = node.type == "encapsed_string"
    start, end, indentation = data.find(b'"') + 1, len(data) - 1, 0
    if not is_quoted:
        start, end = data.find(b"\n") + 1, data.rfind(b"\n")
        last_line = data[end + 1 :]
        indentation = len(last_line) - len(last_line.lstrip())
        end -= data[:end].endswith(b"\r")

    def text_between(first: int, last: int) -> str:
        text = data[first:last]
        if indentation:
            line_start = rb"(?:^|(?<=\n))" if first == start else rb"(?<=\n)"
            text = re.sub(line_start + rb"[ \t]{1,%d}" % indentation, b"", text)
        decoded = text.decode(errors="surrogateescape")
        return decoded if node.type == "nowdoc" else _unescaped(decoded, is_quoted)

    parts: list[str | Node] = []
    position = start
    for child in parts_of(node if is_quoted else field(node, "value")):
        if child.type not in _TEXT_TYPES:
            before, after = child.prev_sibling, child.next_sibling
            has_braces = bool(before and after and (before.type, after.type) == ("{", "}"))
            parts += [
                text_between(position, child.start_byte - node.start_byte - has_braces),
                child,
            ]
            position = (after if has_braces and after else child).end_byte - node.start_byte
    return [*parts, text_between(position, end)]


def _unescaped(text: str, is_quoted: bool) -> str:
    def unescape(match: re.Match[str]) -> str:
        octal, hexadecimal, unicode, other = match.groups()
        if unicode:
            if int(unicode, 16) > 0x10FFFF:
                raise Unreadable(f"{match[0]} is not a valid escape in a PHP string")
            return "".join(map(byte_text, chr(int(unicode, 16)).encode(errors="surrogatepass")))
        if other:
            return match[0] if other == '"' and not is_quoted else _SIMPLE_ESCAPES.get(other, other)
        return byte_text(int(octal, 8) if octal else int(hexadecimal, 16))

    return _ESCAPE.sub(unescape, text)


def preg_quote(text: str, delimiter: str) -> str:
    """Return what `preg_quote(text, delimiter)` returns."""
    special = b".\\+*?[^]$(){}=!<>|:-#" + as_bytes(delimiter)[:1]
    escapes = {byte: "\\" + byte_text(byte) for byte in special} | {0: "\\000"}
    return "".join(escapes.get(byte) or byte_text(byte) for byte in as_bytes(text))
