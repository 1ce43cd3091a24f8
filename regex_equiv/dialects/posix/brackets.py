"""Bracket expressions, and the character classes and case folding of the locale C.UTF-8."""

import re
from functools import cache

from ...charset import NO_CHARS, CharSet
from ...charset.engine_tables import (
    CaseFolding,
    case_folding_from_keys,
    case_mapping,
    property_chars,
)
from ...parsing.pattern_parser import PatternParser

# One element of a bracket expression: [:class:], [=equivalent=], [.collating.] or a character.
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


def bracket_chars(text: str, position: int, ignores_case: bool, parser: PatternParser) -> CharSet:
    """Return the characters of the bracket expression `text`, which starts at `position`."""
    is_negated = text[1] == "^"
    elements = list(re.compile(_ELEMENT).finditer(text, 1 + is_negated, len(text) - 1))
    upper = case_mapping("posix", "upper") if ignores_case else {}
    parser.budget.hold(_BYTES_PER_ELEMENT * len(elements))

    def element_char(element: re.Match[str], is_end_of_range: bool = False) -> str:
        """Return the one character that `element` stands for, in upper case under the flag i."""
        char, element_position = (
            element[2] if element[1] else element[0],
            position + element.start(),
        )
        if is_end_of_range and element[1] in (":", "="):
            raise parser.error("class used as an endpoint of a range", element_position)
        char = upper.get(char, char)
        if (element[1] or is_end_of_range) and not (len(char) == 1 and char.isascii()):
            reason = "bad range or collating element (C.UTF-8 allows only single ASCII characters)"
            raise parser.error(reason, element_position)
        return char

    chars, index, has_only_chars = NO_CHARS, 0, True
    while index < len(elements):
        element, *following = elements[index : index + 3]
        element_position = position + element.start()
        if element[0] == "-" and index and following:
            raise parser.error(
                "misplaced - (outside a range it must come first or last)", element_position
            )
        is_range = len(following) == 2 and following[0][0] == "-"
        has_only_chars &= not (is_range or element[1])
        if is_range:
            first, last = (ord(element_char(end, True)) for end in (element, following[1]))
            if last < first:
                raise parser.error("bad character range", element_position)
            chars |= CharSet.between(first, last)
        elif element[1] == ":":
            name = "alpha" if ignores_case and element[2] in ("upper", "lower") else element[2]
            if not named_class(name):
                raise parser.error("unknown character class", element_position)
            chars |= named_class(name)
        else:
            chars |= CharSet.of(element_char(element))
        index += 3 if is_range else 1
    if has_only_chars and re.fullmatch(r"(?s):.*[^:].*:", text[1 + is_negated : -1]):
        reason = "class without its outer brackets (write [[:space:]], not [:space:])"
        raise parser.error(reason, position)
    if ignores_case:
        parser.budget.tick(_STEPS_PER_CASE_CLOSURE)
        chars = folding().closure(chars - CharSet.of(upper))
    return ~chars if is_negated else chars
