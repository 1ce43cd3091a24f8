"""Classes and case as `re` has them. Asking it about case gets even its oddities right."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from string import ascii_letters
from typing import NamedTuple

from ...charset import CharSet
from ...charset.ascii_classes import DIGITS, SPACES, WORD
from ...charset.re_tables import cased_chars, unicode_category
from ...runtime.budget import Budget

_MEMBERS_PER_PART = 8
_ASCII_CATEGORIES = {"d": DIGITS, "s": SPACES, "w": WORD}


class CharClass(NamedTuple):
    """A class as written: ranges of code points, and the letters of escapes such as `\\W`."""

    ranges: tuple[tuple[int, int], ...]
    categories: str = ""
    negated: bool = False

    def chars(self, ascii_only: bool, ignore_case: bool, budget: Budget) -> CharSet:
        chars = CharSet.from_ranges(self.ranges)
        for letter in self.categories:
            chars |= category(letter, ascii_only)
        if ignore_case and self.ranges:
            # Case leaves the other characters alone, so only the cased ones need asking about.
            cased, cased_set = _cased(ascii_only and self.is_in_basic_plane())
            if chars & cased_set or not self.is_in_basic_plane():
                chars -= cased_set
                flags = re.IGNORECASE | (re.ASCII if ascii_only else 0)
                for spelled in self._spelled_in_parts():
                    budget.tick(1000)
                    chars |= CharSet.of(re.findall(spelled, cased, flags))
        return ~chars if self.negated else chars

    def is_in_basic_plane(self) -> bool:
        return all(last <= 0xFFFF for _, last in self.ranges)

    def _spelled_in_parts(self) -> Iterator[str]:
        """Classes that add up to this one, each small enough for `re` to compile quickly."""
        # `re` treats a range of one and a lone member apart from other members: keep both so.
        members = list(
            {
                f"\\U{span[0]:08x}" + (f"-\\U{span[1]:08x}" if isinstance(span, Range) else ""): 0
                for span in self.ranges
            }
        )
        members += ["\\" + letter for letter in self.categories]
        for start in range(0, len(members), _MEMBERS_PER_PART):
            yield f"[{''.join(members[max(0, start - 1) : start + _MEMBERS_PER_PART])}]"


class Range(NamedTuple):
    """A member of a class that was written with a dash."""

    first: int
    last: int


@cache
def category(letter: str, ascii_only: bool) -> CharSet:
    """The set of `\\d`, `\\D`, `\\s`, `\\S`, `\\w` or `\\W`, by its letter."""
    if not ascii_only:
        return unicode_category(letter)
    chars = _ASCII_CATEGORIES[letter.lower()]
    return ~chars if letter.isupper() else chars


@lru_cache(maxsize=8192)
def case_variants(char: str, ascii_only: bool) -> CharSet | None:
    """What the literal `char` matches when case is ignored, or None if only itself."""
    cased, _ = _cased(ascii_only)
    if char not in cased:
        return None
    flags = re.IGNORECASE | (re.ASCII if ascii_only else 0)
    return CharSet.of(re.findall(char, cased, flags))


def fold_ascii_reference(char: str) -> CharSet:
    return case_variants(char, True) or CharSet.of(char)


def fold_unicode_reference(char: str) -> CharSet:
    """A backreference compares lower cases only, so it is stricter than a literal."""
    variants = case_variants(char, False) or char
    return CharSet.of(other for other in variants if re.match(r"(?is)(.)\1", char + other))


@cache
def _cased(ascii_only: bool) -> tuple[str, CharSet]:
    """The characters that case can affect, as a string and as a set."""
    return (ascii_letters, CharSet.of(ascii_letters)) if ascii_only else cased_chars()
