"""Noticing that a pattern was probably meant in another notation."""

import re

from ..dialects import DIALECTS
from .operands import Source

_TEXTBOOK_SIGNS = re.compile(r"[εϵλ∅∪·]")
_ONLY_TEXTBOOK_SYNTAX = re.compile(r"[\w()+*| ∅∪·]*")
_TRAILING_PLUS = re.compile(r"\+ *(?:[)|+*]|$)")
_SLASHED = re.compile(r"/.+/[dgimsuvxy]*", re.DOTALL)


def notation_hint(sources: list[Source]) -> str | None:
    python_patterns = [s.source for s in sources if DIALECTS[s.dialect].is_default and s.source]
    if any(_SLASHED.fullmatch(pattern) for pattern in python_patterns):
        return (
            "hint: in the python dialect the slashes of /.../ are characters to match; "
            "drop them and use --flags, or use --dialect javascript"
        )
    if _look_like_textbook(python_patterns):
        return (
            "hint: in the python dialect + means one or more, and ε, ∅ and ∪ are letters; "
            "for the notation of lecture notes use --dialect textbook"
        )
    return None


def _look_like_textbook(patterns: list[str]) -> bool:
    plain = [pattern for pattern in patterns if _ONLY_TEXTBOOK_SYNTAX.fullmatch(pattern)]
    if any(_TEXTBOOK_SIGNS.search(pattern) for pattern in plain):
        return True
    if any(_TRAILING_PLUS.search(pattern) for pattern in plain):
        return False
    unions = [pattern for pattern in plain if "+" in pattern]
    return len(unions) > 1 or any("(" in pattern or " + " in pattern for pattern in unions)
