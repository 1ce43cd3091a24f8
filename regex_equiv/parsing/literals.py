"""Finding the pattern inside a literal: `/pattern/flags`, PHP's delimiters or a Java string."""

import re
from typing import NamedTuple

from ..errors import PatternError
from ..text import as_text, code_points

_CLOSERS = {"(": ")", "[": "]", "{": "}", "<": ">"}
_SLASH_LITERAL = r"(?s)/((?:[^\\/\[]|\\.|\[(?:[^\\\]]|\\.)*+\])++)/([a-zA-Z]*)"
_JAVA_STRING = r'(?s)"""[ \t]*(?:\r\n|\n|\r)((?:[^\\]|\\.)*?)"""|"((?:[^"\\]|\\.)*+)"'
_JAVA_ESCAPES = dict(zip("btnfrs\"'\\", "\b\t\n\f\r \"'\\", strict=True)) | {"\n": ""}


class Delimited(NamedTuple):
    """The span of the pattern within a literal, and the flag letters that follow it."""

    start: int
    end: int
    letters: str


def find_slash_literal(source: str | bytes) -> Delimited | None:
    """Return the parts of `/pattern/flags`, or None if `source` does not have that form.

    As in JavaScript and Perl-like languages, a character class may contain an unescaped slash.
    """
    text = as_text(source)
    found = re.compile(_SLASH_LITERAL).fullmatch(text.rstrip(), len(text) - len(text.lstrip()))
    return found and Delimited(*found.span(1), found[2])


def php_delimited(source: str | bytes) -> Delimited:
    """Return the parts of a PHP pattern, or raise PatternError if a delimiter is missing.

    Like `preg_match`, this looks only at the delimiters and knows nothing about character classes.
    """
    text = as_text(source)
    start = len(text) - len(text.lstrip(" \t\n\r\f\v"))
    opener = text[start : start + 1]
    if not opener or not opener.isascii() or opener.isalnum() or opener in "\\\0":
        raise PatternError("expected a delimiter, as in /pattern/flags", source, start)
    closer, depth = _CLOSERS.get(opener, opener), 0
    tokens = re.compile(rf"\\.|{re.escape(closer)}|{re.escape(opener)}", re.DOTALL)
    for token in tokens.finditer(text, start + 1):
        if token[0] == closer and not depth:
            return Delimited(start + 1, token.start(), text[token.end() :])
        depth += (token[0] == opener) - (token[0] == closer)
    raise PatternError(f"missing {closer} to close the delimiter", source, start)


def java_string(source: str) -> str:
    """Return the value of a Java string literal or text block, or of several joined with `+`.

    A `source` that does not start with a quote is taken as the contents of a string literal.
    """
    start = len(source) - len(source.lstrip())
    if not source.startswith('"', start):
        return _unescape_java(source, source, 0)
    parts, end = [], len(source.rstrip())
    while found := re.compile(_JAVA_STRING).match(source, start):
        is_block = found[1] is not None
        body = _without_indent(found[1]) if is_block else found[2]
        parts.append(_unescape_java(body, source, found.start(2 - is_block)))
        if found.end() == end:
            return code_points("".join(parts))
        plus = re.compile(r"\s*\+\s*").match(source, found.end())
        if plus is None:
            raise PatternError("expected the end of the string literal, or +", source, found.end())
        start = plus.end()
    raise PatternError("expected a string literal with both its quotes", source, start)


def _without_indent(block: str) -> str:
    """Return a text block without its common indentation and trailing white space."""
    lines = re.split("\r\n|\n|\r", block)
    significant = [line for line in lines[:-1] if line.strip()] + lines[-1:]
    indent = min(len(line) - len(line.lstrip()) for line in significant)
    return "\n".join(line[indent:].rstrip() for line in lines)


def _unescape_java(body: str, source: str, offset: int) -> str:
    """Return `body` with Java's escapes decoded. `offset` is its position in `source`."""

    def unescape(escape: re.Match[str]) -> str:
        if escape[1] or escape[2]:
            return chr(int(escape[1], 16) if escape[1] else int(escape[2], 8))
        if escape[3] not in _JAVA_ESCAPES:
            reason = f"{escape[0]} is not an escape in a Java string (a backslash is \\\\)"
            raise PatternError(reason, source, offset + escape.start())
        return _JAVA_ESCAPES[escape[3]]

    return code_points(
        re.sub(r"(?s)\\(?:u+([0-9a-fA-F]{4})|([0-3]?[0-7]{1,2})|(.?))", unescape, body)
    )
