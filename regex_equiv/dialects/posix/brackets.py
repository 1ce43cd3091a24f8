"""Bracket expressions, and the character classes and case folding of the locale C.UTF-8."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ...charset import NO_CHARS, CharSet
from ...charset.engine_tables import (
    CaseFolding,
    case_folding_from_keys,
    case_mapping,
    property_chars,
)
from ...parsing.pattern_parser import PatternParser

_ELEMENT = r"(?s)\[([:=.])(.*?)\1\]|."
_BYTES_PER_ELEMENT = 200
_STEPS_PER_CASE_CLOSURE = 3_000


@cache
def folding() -> CaseFolding:
    """Return glibc's case folding, which converts both the pattern and the text to upper case."""
    return case_folding_from_keys(case_mapping("posix", "upper"))


def named_class(name: str) -> CharSet:
    """Return the characters of `[:name:]`, or the empty set if there is no such class."""
    return property_chars("posix", name) or NO_CHARS


class _Element(NamedTuple):
    """A part of a bracket expression: [:class:], [=equivalent=], [.collating.] or a character."""

    delimiter: str
    """The colon, equals sign or dot, or "" for a plain character."""
    text: str
    """The text without its brackets and delimiters."""
    position: int

    @property
    def is_hyphen(self) -> bool:
        """Return True for a plain `-`."""
        return not self.delimiter and self.text == "-"


def bracket_chars(text: str, position: int, ignores_case: bool, parser: PatternParser) -> CharSet:
    """Return the characters of the bracket expression `text`, which starts at `position`."""
    is_negated = text[1] == "^"
    start = 2 if is_negated else 1
    elements = [
        _Element(found[1] or "", found[2] if found[1] else found[0], position + found.start())
        for found in re.compile(_ELEMENT).finditer(text, start, len(text) - 1)
    ]
    upper = case_mapping("posix", "upper") if ignores_case else {}
    parser.budget.hold(_BYTES_PER_ELEMENT * len(elements))
    chars, has_only_chars = NO_CHARS, True
    for element, range_end in _members(elements, parser):
        if range_end is not None:
            chars |= _range_chars(element, range_end, upper, parser)
        elif element.delimiter == ":":
            chars |= _class_chars(element, ignores_case, parser)
        elif element.delimiter:
            chars |= CharSet.of(_ascii_char(element, upper, parser))
        else:
            chars |= CharSet.of(upper.get(element.text, element.text))
        if range_end is not None or element.delimiter:
            has_only_chars = False
    if has_only_chars and re.fullmatch(r"(?s):.*[^:].*:", text[start:-1]):
        reason = "class without its outer brackets (write [[:space:]], not [:space:])"
        raise parser.error(reason, position)
    if ignores_case:
        parser.budget.tick(_STEPS_PER_CASE_CLOSURE)
        chars = folding().closure(chars - CharSet.of(upper))
    return ~chars if is_negated else chars


def _members(
    elements: list[_Element], parser: PatternParser
) -> Iterator[tuple[_Element, _Element | None]]:
    """Yield the two ends of each range, and each element outside a range together with None."""
    index = 0
    while index < len(elements):
        element = elements[index]
        if element.is_hyphen and 0 < index < len(elements) - 1:
            reason = "misplaced - (outside a range it must come first or last)"
            raise parser.error(reason, element.position)
        if index + 2 < len(elements) and elements[index + 1].is_hyphen:
            yield element, elements[index + 2]
            index += 3
        else:
            yield element, None
            index += 1


def _range_chars(
    first: _Element, last: _Element, upper: dict[str, str], parser: PatternParser
) -> CharSet:
    """Return the characters from `first` to `last`, after mapping both ends by `upper`."""
    codes = []
    for end in (first, last):
        if end.delimiter in (":", "="):
            raise parser.error("class used as an endpoint of a range", end.position)
        codes.append(ord(_ascii_char(end, upper, parser)))
    low, high = codes
    if high < low:
        raise parser.error("bad character range", first.position)
    return CharSet.between(low, high)


def _class_chars(element: _Element, ignores_case: bool, parser: PatternParser) -> CharSet:
    """Return the characters of an element such as `[:digit:]`."""
    name = "alpha" if ignores_case and element.text in ("upper", "lower") else element.text
    if not named_class(name):
        raise parser.error("unknown character class", element.position)
    return named_class(name)


def _ascii_char(element: _Element, upper: dict[str, str], parser: PatternParser) -> str:
    """Return the text of `element` mapped by `upper`, which must be one ASCII character."""
    char = upper.get(element.text, element.text)
    if len(char) != 1 or not char.isascii():
        reason = "bad range or collating element (C.UTF-8 allows only single ASCII characters)"
        raise parser.error(reason, element.position)
    return char
