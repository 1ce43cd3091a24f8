"""Character classes and case folding in `re`.

Case folding is found by running `re` itself, which reproduces even its irregular cases.
"""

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
_STEPS_PER_PART = 1000
_ASCII_CATEGORIES = {"d": DIGITS, "s": SPACES, "w": WORD}


class CharClass(NamedTuple):
    """A character class as written: code point ranges, and the letters of escapes such as `\\W`."""

    ranges: tuple[tuple[int, int], ...]
    categories: str = ""
    negated: bool = False

    def chars(self, ascii_only: bool, ignore_case: bool, budget: Budget) -> CharSet:
        """Return the characters that the class matches under the given flags."""
        chars = CharSet.from_ranges(self.ranges)
        for letter in self.categories:
            chars |= category(letter, ascii_only)
        if ignore_case and self.ranges:
            # Ignoring case affects only cased characters, so `re` is run on those alone.
            cased, cased_set = _cased(ascii_only and self.is_in_basic_plane())
            if chars & cased_set or not self.is_in_basic_plane():
                chars -= cased_set
                flags = re.IGNORECASE | (re.ASCII if ascii_only else 0)
                for partial_class in self._partial_classes():
                    budget.tick(_STEPS_PER_PART)
                    chars |= CharSet.of(re.findall(partial_class, cased, flags))
        return ~chars if self.negated else chars

    def is_in_basic_plane(self) -> bool:
        """Return True if no range goes above U+FFFF."""
        return all(last <= 0xFFFF for _, last in self.ranges)

    def _partial_classes(self) -> Iterator[str]:
        """Yield classes whose union is this class, each small enough to compile quickly."""
        # `re` treats a one-character range differently from a character, and a class of one member
        # differently from a longer one. So ranges keep their dash, and the parts overlap.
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
    """Return the set of `\\d`, `\\D`, `\\s`, `\\S`, `\\w` or `\\W`, given its letter."""
    if not ascii_only:
        return unicode_category(letter)
    chars = _ASCII_CATEGORIES[letter.lower()]
    return ~chars if letter.isupper() else chars


@lru_cache(maxsize=8192)
def case_variants(char: str, ascii_only: bool) -> CharSet | None:
    """Return what the literal `char` matches when case is ignored, or None if it has no case."""
    cased, _ = _cased(ascii_only)
    if char not in cased:
        return None
    flags = re.IGNORECASE | (re.ASCII if ascii_only else 0)
    return CharSet.of(re.findall(char, cased, flags))


def fold_ascii_reference(char: str) -> CharSet:
    """Return what a caseless backreference to the text `char` matches under the flag a."""
    return case_variants(char, True) or CharSet.of(char)


def fold_unicode_reference(char: str) -> CharSet:
    """Return what a caseless backreference to the text `char` matches without the flag a.

    A backreference compares lower-case forms only, so it is stricter than a literal.
    """
    variants = case_variants(char, False) or char
    return CharSet.of(other for other in variants if re.match(r"(?is)(.)\1", char + other))


@cache
def _cased(ascii_only: bool) -> tuple[str, CharSet]:
    """Return the characters that ignoring case can affect, as a string and as a set."""
    return (ascii_letters, CharSet.of(ascii_letters)) if ascii_only else cased_chars()
