"""The brics dialect (dk.brics.automaton): Java strings, with intersection and complement."""

import re

from ..charset import CODE_UNITS, CharSet
from ..charset.ascii_classes import DIGITS
from ..errors import PatternError
from ..parsing.arguments import flag_letters, require_text
from ..parsing.pattern_parser import PatternParser, choice
from ..runtime.budget import Budget
from ..syntax.nodes import (
    ANY,
    EMPTY,
    Chars,
    Choice,
    Complement,
    Intersection,
    Literal,
    Node,
    Repeat,
    Sequence,
)
from ..syntax.pattern import Pattern, Preference, Units
from ..text import code_units

# Counts and the ends of intervals are Java ints.
_MAX_INTEGER = 2**31 - 1
_BYTES_PER_INTERVAL_DIGIT = 3_000
_CONSTANTS = {".": ANY, "#": Choice(), "@": Repeat(ANY, 0, None), "()": EMPTY}
# The error for a token that the pattern ends in the middle of, by its first character.
_UNFINISHED_REASONS = {
    '"': 'missing " to close the string',
    "<": "missing > to close the interval or name",
    "\\": "missing character after the backslash",
}


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    """Parse a dk.brics expression. The dialect has no flags."""
    flag_letters(flags, "", "brics")
    parser = BricsParser(require_text(source, "brics"), budget)
    tree = parser.read()
    return Pattern(
        "brics",
        source,
        tree,
        units=Units.CODE_UNITS,
        universe=CODE_UNITS,
        preference=Preference.NONE,
        conditional_notes=parser.conditional_notes,
    )


class BricsParser(PatternParser):
    """Translates grammar/brics.lark into a tree over UTF-16 code units."""

    grammar = "brics"

    def __init__(self, source: str, budget: Budget) -> None:
        super().__init__(source, budget)
        self.text = code_units(source)

    def unexpected(self, position: int) -> PatternError:
        """Return the syntax error at `position`, naming an unfinished construct if there is one."""
        reason = _UNFINISHED_REASONS.get(self.text[position : position + 1])
        if reason is not None:
            return self.error(reason, position)
        return super().unexpected(position)

    def on_start(self, branches: list[Node]) -> Node:
        return choice(branches)

    def on_empty_pattern(self) -> Node:
        return EMPTY

    def on_first_alternative(self, conjuncts: list[Node]) -> list[Node]:
        return self.on_next_alternative([], "", conjuncts)

    def on_next_alternative(
        self, branches: list[Node], _bar: str, conjuncts: list[Node]
    ) -> list[Node]:
        branches.append(conjuncts[0] if len(conjuncts) == 1 else Intersection(*conjuncts))
        return branches

    def on_complement(self, _operator: str, body: Node) -> Node:
        return Complement(body)

    def on_QUANTIFIER(self, text: str, position: int) -> tuple[int, int | None]:
        if text[0] != "{":
            return self.quantifier(text, position, _MAX_INTEGER)[:2]
        counts = re.fullmatch(r"\{(\d+)(,?)(\d*)\}", text)
        if counts is None:
            raise self.error("expected {n}, {n,} or {n,m}", position)
        least, most = (self.count(counts[index], _MAX_INTEGER, position) for index in (1, 3))
        return least, most if counts[3] else None if counts[2] else least

    def on_repeated(self, body: Node, counts: tuple[int, int | None]) -> Node:
        least, most = counts
        return Choice() if most is not None and most < least else Repeat(body, least, most)

    def on_LETTER(self, text: str, _position: int) -> Node:
        if text[1:] and text[1] in "dDwWsSb":
            self.add_note(
                "notation", f"{text} is the letter {text[1]} in this dialect; write a class"
            )
        return Literal(text[-1])

    def on_CONSTANT(self, text: str, _position: int) -> Node:
        return _CONSTANTS[text]

    def on_STRING(self, text: str, _position: int) -> Node:
        return Literal(text[1:-1])

    def on_OPEN(self, _text: str, position: int) -> None:
        self.enter(position)

    def on_CLOSE(self, _text: str, position: int) -> None:
        if not self.open_positions:
            raise self.unexpected(position)
        self.leave()

    def on_group(self, _open: None, branches: list[Node], _close: None) -> Node:
        return choice(branches)

    def on_CLASS_CHAR(self, text: str, _position: int) -> tuple[int, int]:
        return ord(text[-1]), ord(text[-1])

    def on_range(self, start: tuple[int, int], _dash: str, end: str) -> tuple[int, int]:
        return start[0], ord(end[-1])

    def on_class(self, opening: str, ranges: list[tuple[int, int]], _close: str) -> Node:
        chars = CharSet.from_ranges((first, last) for first, last in ranges if first <= last)
        return self.chars(~chars if opening == "[^" else chars)

    def on_INTERVAL(self, text: str, position: int) -> Node:
        """Return a node for the decimal numbers in the interval `<n-m>`.

        If n and m are written with equally many digits, the numbers have that width. Otherwise they
        may have any number of leading zeros.
        """
        ends = re.fullmatch(r"<(\+?(\d+))-(\+?(\d+))>", text)
        if ends is None:
            reason = "bad interval" if "-" in text else "unknown automaton name"
            raise self.error(reason, position)
        digits = ("".join(str(int(digit)) for digit in ends[index]) for index in (2, 4))
        low, high = sorted(self.count(number, _MAX_INTEGER, position) for number in digits)
        width = len(str(high))
        self.budget.hold(_BYTES_PER_INTERVAL_DIGIT * width)
        if len(ends[1]) == len(ends[3]):
            padding = Literal("0" * (len(ends[1]) - width))
            return Sequence(padding, _numerals_between(str(low).zfill(width), str(high)))
        numbers = [
            _numerals_between(
                str(max(low, 10 ** (size - 1) if size > 1 else 0)), str(min(high, 10**size - 1))
            )
            for size in range(len(str(low)), width + 1)
        ]
        return Sequence(Repeat(Literal("0"), 0, None), Choice(*numbers))


def _numerals_between(low: str, high: str) -> Node:
    """Return a node for the numerals from `low` to `high`, which have equal lengths.

    The recursion is shallow, because the numerals have at most ten digits.
    """
    size = len(low)
    if low == "0" * size and high == "9" * size:
        return Repeat(Chars(DIGITS), size, size)
    if low[0] == high[0]:
        return Sequence(Literal(low[0]), _numerals_between(low[1:], high[1:]))
    inner = CharSet.between(ord(low[0]), ord(high[0])) - CharSet.of(low[0] + high[0])
    return Choice(
        Sequence(Literal(low[0]), _numerals_between(low[1:], "9" * (size - 1))),
        Sequence(Chars(inner), Repeat(Chars(DIGITS), size - 1, size - 1)),
        Sequence(Literal(high[0]), _numerals_between("0" * (size - 1), high[1:])),
    )
