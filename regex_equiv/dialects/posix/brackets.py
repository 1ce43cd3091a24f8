"""Bracket expressions, and the locale's classes and cases."""

import re
from functools import cache

from ...charset import NO_CHARS, CharSet
from ...charset.engine_tables import CaseFolding, case_mapping, folding_by, property_chars
from ...parsing.pattern_parser import PatternParser

_ELEMENT = r"(?s)\[([:=.])(.*?)\1\]|."


@cache
def folding() -> CaseFolding:
    """glibc puts both the pattern and the text into upper case."""
    return folding_by(case_mapping("posix", "upper"))


def named_class(name: str) -> CharSet:
    return property_chars("posix", name) or NO_CHARS


def bracket_chars(text: str, position: int, ignores_case: bool, parser: PatternParser) -> CharSet:
    """`text` is the whole expression, which stands at `position`."""
    is_negated = text[1] == "^"
    elements = list(re.compile(_ELEMENT).finditer(text, 1 + is_negated, len(text) - 1))
    upper = case_mapping("posix", "upper") if ignores_case else {}
    parser.budget.hold(200 * len(elements))

    def single(element: re.Match[str], is_end_of_range: bool = False) -> str:
        char, place = element[2] if element[1] else element[0], position + element.start()
        if is_end_of_range and element[1] in (":", "="):
            raise parser.error("a class cannot be the end of a range", place)
        char = upper.get(char, char)
        if (element[1] or is_end_of_range) and not (len(char) == 1 and char.isascii()):
            reason = "C.UTF-8 has ranges and collating elements only of single ASCII characters"
            raise parser.error(reason, place)
        return char

    chars, index, is_plain = NO_CHARS, 0, True
    while index < len(elements):
        element, *following = elements[index : index + 3]
        place = position + element.start()
        if element[0] == "-" and index and following:
            raise parser.error("a - that is not in a range must come first or last", place)
        is_range = len(following) == 2 and following[0][0] == "-"
        is_plain &= not (is_range or element[1])
        if is_range:
            first, last = (ord(single(own, True)) for own in (element, following[1]))
            if last < first:
                raise parser.error("bad character range", place)
            chars |= CharSet.between(first, last)
        elif element[1] == ":":
            name = "alpha" if ignores_case and element[2] in ("upper", "lower") else element[2]
            if not named_class(name):
                raise parser.error("unknown character class", place)
            chars |= named_class(name)
        else:
            chars |= CharSet.of(single(element))
        index += 3 if is_range else 1
    if is_plain and re.fullmatch(r"(?s):.*[^:].*:", text[1 + is_negated : -1]):
        raise parser.error("a class is written [[:space:]], not [:space:]", position)
    if ignores_case:
        parser.budget.tick(3_000)
        chars = folding().closure(chars - CharSet.of(upper))
    return ~chars if is_negated else chars
