"""Patterns that are written between delimiters, with their flags after them."""

import re
from typing import NamedTuple

from ..errors import PatternError
from ..text import as_text, code_points

_CLOSERS = {"(": ")", "[": "]", "{": "}", "<": ">"}
_SLASHED = r"(?s)/((?:[^\\/\[]|\\.|\[(?:[^\\\]]|\\.)*+\])++)/([a-zA-Z]*)"
_JAVA_STRING = r'(?s)"""[ \t]*(?:\r\n|\n|\r)((?:[^\\]|\\.)*?)"""|"((?:[^"\\]|\\.)*+)"'
_JAVA_ESCAPES = dict(zip("btnfrs\"'\\", "\b\t\n\f\r \"'\\", strict=True)) | {"\n": ""}


class Delimited(NamedTuple):
    """Where the pattern lies in its source, and the letters after it."""

    start: int
    end: int
    letters: str


def slashed(source: str | bytes) -> Delimited | None:
    """`/pattern/flags` as JavaScript and Perl-like languages write it; a class may hold a slash."""
    text = as_text(source)
    found = re.compile(_SLASHED).fullmatch(text.rstrip(), len(text) - len(text.lstrip()))
    return found and Delimited(*found.span(1), found[2])


def php_delimited(source: str | bytes) -> Delimited:
    """As `preg_match` finds the pattern: by its delimiters alone, knowing nothing of classes."""
    text = as_text(source)
    start = len(text) - len(text.lstrip(" \t\n\r\f\v"))
    opener = text[start : start + 1]
    if not opener or not opener.isascii() or opener.isalnum() or opener in "\\\0":
        raise PatternError("expected a delimiter, as in /pattern/flags", source, start)
    closer, depth = _CLOSERS.get(opener, opener), 0
    signs = re.compile(rf"\\.|{re.escape(closer)}|{re.escape(opener)}", re.DOTALL)
    for sign in signs.finditer(text, start + 1):
        if sign[0] == closer and not depth:
            return Delimited(start + 1, sign.start(), text[sign.end() :])
        depth += (sign[0] == opener) - (sign[0] == closer)
    raise PatternError(f"no closing {closer} for the delimiter", source, start)


def java_string(source: str) -> str:
    """The text of a string literal, of a sum of them, of a text block, or of what quotes held."""
    start = len(source) - len(source.lstrip())
    if not source.startswith('"', start):
        return _java_unescaped(source, source, 0)
    parts, end = [], len(source.rstrip())
    while found := re.compile(_JAVA_STRING).match(source, start):
        is_block = found[1] is not None
        body = _without_indent(found[1]) if is_block else found[2]
        parts.append(_java_unescaped(body, source, found.start(2 - is_block)))
        if found.end() == end:
            return code_points("".join(parts))
        plus = re.compile(r"\s*\+\s*").match(source, found.end())
        if plus is None:
            raise PatternError("expected the end of the string literal, or +", source, found.end())
        start = plus.end()
    raise PatternError("expected a string literal with both its quotes", source, start)


def _without_indent(block: str) -> str:
    lines = re.split("\r\n|\n|\r", block)
    counted = [line for line in lines[:-1] if line.strip()] + lines[-1:]
    indent = min(len(line) - len(line.lstrip()) for line in counted)
    return "\n".join(line[indent:].rstrip() for line in lines)


def _java_unescaped(body: str, source: str, offset: int) -> str:
    def char(found: re.Match[str]) -> str:
        if found[1] or found[2]:
            return chr(int(found[1], 16) if found[1] else int(found[2], 8))
        if found[3] not in _JAVA_ESCAPES:
            reason = f"{found[0]} is no escape in a Java string, where a backslash is written \\\\"
            raise PatternError(reason, source, offset + found.start())
        return _JAVA_ESCAPES[found[3]]

    return code_points(re.sub(r"(?s)\\(?:u+([0-9a-fA-F]{4})|([0-3]?[0-7]{1,2})|(.?))", char, body))
