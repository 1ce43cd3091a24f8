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
from ..syntax.template import Template
from ..text import as_text, code_points, code_units

_UTF16 = (Units.CODE_UNITS, Units.PAIRED_CODE_UNITS)


def _with_units_of(pattern: Pattern, other: Pattern) -> Pattern:
    """Give `pattern` the units of `other`, if it has no engine and `other` has all its letters."""
    if (
        pattern.universe is None
        and other.universe
        and universe_of([pattern], None) <= other.universe
    ):
        return replace(pattern, units=other.units)
    return pattern


class Inputs:
    """The inputs of a question: strings of `units` whose characters are in `universe`.

    `units` are called the common units. If the engines count differently, these are the smaller
    units, and the inputs are well-formed text unless both engines keep their text in UTF-16.
    `chars` are the characters of the inputs before they are split into the common units. If not
    every string over `universe` is an input, `domain` is a pattern for one character of an input.
    `originals` are the two sides and then the restrictions, each in its own units.
    """

    def __init__(
        self,
        originals: list[Pattern],
        restrictions: list[Restriction],
        alphabet: CharSet | None,
        budget: Budget,
    ) -> None:
        if len(originals) == 2 and originals[0].units is not originals[1].units:
            originals = [_with_units_of(*pair) for pair in (originals, originals[::-1])]
        sides = originals
        if restrictions:
            originals = sides + [_with_units_of(given.pattern, sides[0]) for given in restrictions]
            with_engine = next(
                (pattern for pattern in originals if pattern.universe is not None), sides[0]
            )
            originals = [_with_units_of(pattern, with_engine) for pattern in originals]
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
        """Return the patterns of the sides, in the common units."""
        return self._in_common_units[: self._side_count]

    @property
    def restrictions(self) -> list[Restriction]:
        """Return `within` and `excluding`, with their patterns in the common units."""
        patterns = self._in_common_units[self._side_count :]
        return [
            Restriction(pattern, given.must_match)
            for pattern, given in zip(patterns, self._given_restrictions, strict=True)
        ]

    def exclude_split_pairs(self, text: str) -> bool:
        """If `text` splits a surrogate pair, exclude all such strings and return True.

        The exclusion adds a condition to every state, so it is made only once a counterexample
        needs it. Nothing is done if there is a `domain` already.
        """
        if self.domain is not None or not self.splits_a_pair(text):
            return False
        lone_high = Sequence(Chars(HIGH_SURROGATES), NOT_BEFORE_LOW)
        self.domain = Pattern("", "", Choice(Chars(~HIGH_SURROGATES), lone_high))
        return True

    def splits_a_pair(self, text: str) -> bool:
        """Return True if `text` has two surrogates that an engine would read as one character."""
        joins_pairs = (
            pattern.units is Units.PAIRED_CODE_UNITS for pattern in self._in_common_units
        )
        return self.units is Units.CODE_POINTS and code_points(text) != text and any(joins_pairs)

    def includes(self, text: str) -> bool:
        """Return True if `text` is a well-formed string over the alphabet."""
        if self.universe is not ALL_CHARS and not CharSet.of(set(text)) <= self.universe:
            return False
        if self.domain is None:
            return text.isascii() or not self.splits_a_pair(text)
        inputs = Pattern("", "", Repeat(self.domain.tree, 0, None))
        return bool(Matcher(inputs, text, self._budget).matches("fullmatch"))

    def string(self, text: str) -> str | bytes:
        """Return `text` in the form that users are shown and can give to either engine."""
        indexed = self.indexed(text)
        if isinstance(indexed, bytes):
            return indexed.decode() if self._is_mixed else indexed
        return code_points(text) if self.units is Units.CODE_UNITS else text

    def indexed(self, text: str) -> str | bytes:
        """Return `text` as the str or bytes that spans are offsets into."""
        is_bytes = self.units is Units.BYTES and (self._is_mixed or self._is_bytes)
        return text.encode("latin-1") if is_bytes else text

    def in_own_units(self, pattern: Pattern, text: str) -> str:
        """Convert `text` from the common units to the units of `pattern`, one of `originals`."""
        is_same = pattern.units.size is self.units.size
        return text if is_same else pattern.units.split(as_text(self.string(text)))

    def from_units(self, text: str, units: Units) -> str:
        """Convert `text` from `units` to the common units."""
        if units.size is self.units.size:
            return text
        whole = code_points(text)
        return (
            as_text(whole.encode("utf-8", "surrogatepass"))
            if self.units is Units.BYTES
            else code_units(whole)
        )

    def matches(self, side: int, text: str, mode: str, same: str) -> list[Spans]:
        """Return the engine's matches for one side on `text`, with spans in the common units."""
        pattern = self.originals[side]
        if pattern is self._in_common_units[side]:
            return observe(pattern, text, mode, same, self._budget)
        native_text = self.in_own_units(pattern, text)
        offsets = [0, *accumulate(map(self._width, native_text))]
        return [
            tuple(span and (offsets[span[0]], offsets[span[1]]) for span in spans)
            for spans in observe(pattern, native_text, mode, same, self._budget)
        ]

    def output(self, side: int, text: str, mode: str, template: Template) -> str | bytes:
        """Return `text` with one side's matches replaced, in the form that `string` gives.

        The result is bytes if the replacement breaks the UTF-8 of an input that is text.
        """
        pattern = self.originals[side]
        native_text = self.in_own_units(pattern, text)
        same = "groups" if template.groups else "spans"
        matches = observe(pattern, native_text, mode, same, self._budget)
        output = template.substituted(native_text, matches)
        if pattern.units in _UTF16:
            return code_points(output)
        if pattern.units is not Units.BYTES:
            return output
        try:
            return self.string(output)
        except UnicodeDecodeError:
            return self.indexed(output)

    def _width(self, char: str) -> int:
        """Return the number of common units that `char` takes. A surrogate is half of 4 bytes."""
        if self.units is Units.CODE_UNITS:
            return len(code_units(char))
        return 2 if char in SURROGATES else len(char.encode())
