"""Patterns that are written between delimiters, with their flags after them."""

import re
from typing import NamedTuple

from ..errors import PatternError
from ..text import as_text

_CLOSERS = {"(": ")", "[": "]", "{": "}", "<": ">"}
_SLASHED = r"(?s)/((?:[^\\/\[]|\\.|\[(?:[^\\\]]|\\.)*+\])++)/([a-zA-Z]*)"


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
