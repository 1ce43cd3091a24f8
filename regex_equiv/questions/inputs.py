"""The strings that a question ranges over, when two engines may count characters differently."""

from dataclasses import replace
from itertools import accumulate

from ..charset import ALL_CHARS, BYTES, CODE_UNITS, SURROGATES, CharSet
from ..errors import OperandTypeError
from ..lowering.builder import Restriction, universe_of
from ..matching.matcher import Matcher
from ..matching.observing import observe
from ..runtime.budget import Budget
from ..syntax.encoding import HIGH_SURROGATES, NOT_BEFORE_LOW, encoded, encoded_chars
from ..syntax.nodes import Chars, Choice, Repeat, Sequence
from ..syntax.pattern import Pattern, Spans, Units
from ..text import as_text, code_points, code_units

_UTF16 = (Units.CODE_UNITS, Units.PAIRED_CODE_UNITS)


def _adapted(pattern: Pattern, other: Pattern) -> Pattern:
    """An operand that has only letters, not an engine, takes them as units of the other's."""
    if (
        pattern.universe is None
        and other.universe
        and universe_of([pattern], None) <= other.universe
    ):
        return replace(pattern, units=other.units)
    return pattern


class Inputs:
    """The question ranges over strings of `units` from `universe`; `patterns` match those.

    If the engines differ, `units` is the smaller unit, and the strings are well-formed text,
    unless both engines keep their text in UTF-16.
    `restrictions` are the given ones, with their patterns in the same units.
    Where not every string is an input, `domain` is a pattern for one character of an input.
    """

    def __init__(
        self,
        originals: list[Pattern],
        restrictions: list[Restriction],
        alphabet: CharSet | None,
        budget: Budget,
    ) -> None:
        if len(originals) == 2 and originals[0].units is not originals[1].units:
            originals = [_adapted(*pair) for pair in (originals, originals[::-1])]
        sides = originals
        if restrictions:
            originals = sides + [_adapted(given.pattern, sides[0]) for given in restrictions]
            with_engine = next((own for own in originals if own.universe is not None), sides[0])
            originals = [_adapted(own, with_engine) for own in originals]
        self.originals = self._in_common_units = originals
        self._given_restrictions = restrictions
        self._side_count = len(sides)
        self._budget = budget
        self._is_bytes = any(isinstance(pattern.source, bytes) for pattern in originals)
        sizes = {pattern.units.size for pattern in originals}
        self._is_mixed = len(sizes) > 1
        self.units = min(sizes, key=list(Units).index) if self._is_mixed else sizes.pop()
        self.domain: Pattern | None = None
        has_pairs = self.units is Units.CODE_UNITS and alphabet and not alphabet <= CODE_UNITS
        if not self._is_mixed and not has_pairs:
            self.chars = self.universe = universe_of(sides, alphabet)
            self.leaves_out_surrogates = (
                sides[0].universe is not sides[-1].universe
                and alphabet is None
                and {pattern.universe for pattern in sides} == {ALL_CHARS, ~SURROGATES}
            )
            return
        if self._is_bytes:
            raise OperandTypeError("cannot compare a bytes pattern with a pattern over text")
        is_utf16 = all(pattern.units in _UTF16 for pattern in originals)
        self.chars = ALL_CHARS if alphabet is None else alphabet
        self.leaves_out_surrogates = not is_utf16 and bool(self.chars & SURROGATES)
        if not is_utf16:
            self.chars -= SURROGATES
        self.universe = BYTES if self.units is Units.BYTES else CODE_UNITS
        if self.chars != ALL_CHARS:
            one_char = encoded_chars(self.chars, self.units, False, budget, is_utf16)
            self.domain = Pattern("", "", one_char)
        self._in_common_units = [
            pattern
            if pattern.units is self.units
            else encoded(pattern, self.units, budget, is_utf16)
            for pattern in originals
        ]

    @property
    def patterns(self) -> list[Pattern]:
        return self._in_common_units[: self._side_count]

    @property
    def restrictions(self) -> list[Restriction]:
        patterns = self._in_common_units[self._side_count :]
        return [
            Restriction(pattern, given.must_match)
            for pattern, given in zip(patterns, self._given_restrictions, strict=True)
        ]

    def exclude_split_pairs(self, text: str) -> bool:
        """If `text` has two surrogates that an engine would take as one character, rule such out.

        This makes every state carry a condition, so it waits until a counterexample calls for it.
        """
        if self.domain is not None or not self.splits_a_pair(text):
            return False
        lone_high = Sequence(Chars(HIGH_SURROGATES), NOT_BEFORE_LOW)
        self.domain = Pattern("", "", Choice(Chars(~HIGH_SURROGATES), lone_high))
        return True

    def splits_a_pair(self, text: str) -> bool:
        pairing = (pattern.units is Units.PAIRED_CODE_UNITS for pattern in self._in_common_units)
        return self.units is Units.CODE_POINTS and code_points(text) != text and any(pairing)

    def includes(self, text: str) -> bool:
        """Return True if `text` is a well-formed string over the alphabet."""
        if self.universe is not ALL_CHARS and not CharSet.of(set(text)) <= self.universe:
            return False
        if self.domain is None:
            return text.isascii() or not self.splits_a_pair(text)
        inputs = Pattern("", "", Repeat(self.domain.tree, 0, None))
        return bool(Matcher(inputs, text, self._budget).matches("fullmatch"))

    def string(self, text: str) -> str | bytes:
        """What users are shown for `text`, and can hand to either engine."""
        indexed = self.indexed(text)
        if isinstance(indexed, bytes):
            return indexed.decode() if self._is_mixed else indexed
        return code_points(text) if self.units is Units.CODE_UNITS else text

    def indexed(self, text: str) -> str | bytes:
        """The string that spans count in."""
        is_bytes = self.units is Units.BYTES and (self._is_mixed or self._is_bytes)
        return text.encode("latin-1") if is_bytes else text

    def in_own_units(self, pattern: Pattern, text: str) -> str:
        """`text` as one of the originals reads it."""
        is_same = pattern.units.size is self.units.size
        return text if is_same else pattern.units.split(as_text(self.string(text)))

    def from_units(self, text: str, units: Units) -> str:
        """`text`, which is in those units, in the common ones."""
        if units.size is self.units.size:
            return text
        whole = code_points(text)
        return as_text(whole.encode()) if self.units is Units.BYTES else code_units(whole)

    def matches(self, side: int, text: str, mode: str, same: str) -> list[Spans]:
        """What one side really does on `text`, with spans in the common units."""
        pattern = self.originals[side]
        if pattern is self._in_common_units[side]:
            return observe(pattern, text, mode, same, self._budget)
        own = self.in_own_units(pattern, text)
        offsets = [0, *accumulate(map(self._width, own))]
        return [
            tuple(span and (offsets[span[0]], offsets[span[1]]) for span in spans)
            for spans in observe(pattern, own, mode, same, self._budget)
        ]

    def _width(self, char: str) -> int:
        if self.units is Units.CODE_UNITS:
            return len(code_units(char))
        return 2 if char in SURROGATES else len(char.encode())
