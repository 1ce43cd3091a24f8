"""How many repetitions an input needs before its cost reaches a limit.

The cost is found for short inputs and continued from there. A large bound does not show on a short
input, so the curve starts without such bounds, and slows down as each of them is reached.
"""

from bisect import bisect_left
from collections.abc import Callable, Mapping
from functools import cache
from math import ceil, inf

from ..runtime.budget import Budget
from ..syntax.bounds import with_repeats_changed
from ..syntax.nodes import Node, Repeat
from ..syntax.pattern import Pattern
from ..syntax.tree_facts import Widths
from .curves import Curve, fitted
from .growth import Growth
from .profiling import Cost, Prices, Profiler

# An upper bound above this is large. The samples begin beyond the smaller ones.
_MAX_SMALL_BOUND = 40
_MAX_FIRST_SAMPLE = 300
_SCANNED_REPETITIONS = (4, 8, 12, 16, 20, 24, 32, 40, 48, 64)

Measure = Callable[[Cost], int]


def is_large(repeat: Repeat) -> bool:
    """Return True if the count of `repeat` can vary, up to a large bound."""
    return repeat.most is not None and repeat.most > max(_MAX_SMALL_BOUND, repeat.least)


def without_large_bounds(pattern: Pattern) -> Pattern:
    """Return `pattern` with no upper bound in the place of each large one."""
    if not any(type(node) is Repeat and is_large(node) for node in pattern.nodes):
        return pattern
    return with_repeats_changed(
        pattern, lambda repeat: (repeat.least, None if is_large(repeat) else repeat.most)
    )


class Scaling:
    """The cost of the inputs of `growth` under `mode`, by their number of repetitions."""

    def __init__(
        self, pattern: Pattern, mode: str, growth: Growth, prices: Prices, budget: Budget
    ) -> None:
        self._pattern = pattern
        self._mode = mode
        self._growth = growth
        self._prices = prices
        self._budget = budget
        self._repeats = [node for node in pattern.nodes if type(node) is Repeat]
        self._pump = min(map(len, growth.parts[1::2]))
        self._widths = Widths(budget)
        self._cost = cache(self._find_cost)
        self._variant = cache(self._build_variant)

    def repetitions_for(self, length: int) -> int:
        """Return the most repetitions with which the input has at most `length` characters."""
        fixed = self._growth.length(0)
        return (length - fixed) // (self._growth.length(1) - fixed)

    def cost(self, n: int) -> Cost:
        """Return the cost of the input with `n` repetitions."""
        return self._cost(n, None)

    def first_to_reach(
        self, measure: Measure, limit: float, max_length: int, is_linear: bool = False
    ) -> int | None:
        """Return about the fewest repetitions with which `measure` reaches `limit`.

        Return None if that takes an input of more than `max_length` characters. `is_linear` says
        that the measure is known to grow no faster than the input.
        """
        if self._pattern.searched_tail is not None and self._mode in ("search", "finditer"):
            max_length = min(max_length, self._pattern.searched_tail)
        most = self.repetitions_for(max_length)
        may_jump = self._growth.order == inf or self._growth.may_peak
        if may_jump and not is_linear and (found := self._scan(measure, limit, most)):
            return found if found <= most else None
        curve = self._curve(measure, is_linear)
        n = bisect_left(range(max(most, 0) + 1), limit, lo=1, key=curve.at)
        return n if n <= most else None

    def _scan(self, measure: Measure, limit: float, most: int) -> int | None:
        """Try short inputs one by one, since a limit on the length can make longer ones fast."""
        bounds = {bound for each in self._repeats for bound in (each.least - 1, each.most or 0)}
        bounds.add(self._widths.of(self._pattern.tree)[0])
        peaks = [n for n in map(self.repetitions_for, bounds) if 0 < n < _SCANNED_REPETITIONS[-1]]

        def measured(n: int) -> int:
            return measure(self.cost(n))

        previous = 0
        for n in sorted({*_SCANNED_REPETITIONS, *peaks}):
            if measured(n) >= limit:
                return bisect_left(range(n + 1), limit, lo=previous + 1, key=measured)
            if n >= most:
                break
            previous = n
        return None

    def _curve(self, measure: Measure, is_linear: bool) -> Curve:
        large = sorted({self._capacity(each) for each in self._repeats if is_large(each)})
        small = [
            self._capacity(each) if each.most is not None and not is_large(each) else 0
            for each in self._repeats
        ]
        required = [each.least * self._body_width(each) / self._pump for each in self._repeats]
        shortest = self.repetitions_for(self._widths.of(self._pattern.tree)[0]) + 1
        first = min(ceil(max([shortest, *small, *required])), _MAX_FIRST_SAMPLE)
        max_degree = 1 if is_linear else inf if large else self._growth.order

        def curve_beyond(reached: float) -> Curve:
            return fitted(lambda n: measure(self._cost(n, reached)), max_degree, first)

        curve = curve_beyond(0)
        for capacity in large:
            if curve.degree > 0 and (degree := curve_beyond(capacity).degree) < curve.degree:
                curve = curve.slowed(capacity, degree)
        return curve

    def _body_width(self, repeat: Repeat) -> int:
        return self._widths.of(repeat.children[0])[0]

    def _capacity(self, repeat: Repeat) -> float:
        """Return about how many repetitions of the input a bounded repeat can take."""
        longest = self._widths.of(repeat.children[0])[1]
        return (repeat.most or 0) * min(longest / self._pump, 1)

    def _find_cost(self, n: int, reached: float | None) -> Cost:
        pattern, entering = self._variant(reached)
        text = self._growth.text(n)
        return Profiler(pattern, text, self._prices, entering, self._budget).cost(self._mode)

    def _build_variant(self, reached: float | None) -> tuple[Pattern, Mapping[Node, Cost]]:
        """Return a pattern and its prices. It is the true one if `reached` is None.

        Otherwise each large bound is tiny if its capacity is at most `reached`, and else absent.
        """

        def counts(repeat: Repeat) -> tuple[int, int | None]:
            if reached is None or not is_large(repeat):
                return repeat.least, repeat.most
            return repeat.least, repeat.least + 2 if self._capacity(repeat) <= reached else None

        pattern = self._pattern
        if reached is not None and any(map(is_large, self._repeats)):
            pattern = with_repeats_changed(pattern, counts)
        return pattern, self._prices.of_entering(pattern.tree)
