"""Confirming a slow input by counting the steps of a backtracking matcher on it.

This is needed where the prepared tree has more paths than the engine.
"""

from collections.abc import Iterator
from itertools import pairwise
from math import inf

from ..charset import CharSet
from ..matching.matcher import Matcher, TooMuchBacktracking
from ..runtime.budget import Budget
from ..syntax.pattern import Pattern
from .growth import LINEAR, Growth

_MAX_STEPS = 200_000
# The repetitions are multiples of this, so that repeats of two or three characters stay in phase.
_SPACING = 6
_EXPONENTIAL_REPETITIONS = (4, 8, 12, 16)
# Between the counts above, the ratio of a polynomial falls by more than this factor.
_STEADY_RATIO = 0.8
_MAX_PIECES = 6
_EXTRA_ENDINGS = ("", "!", "\n", "b")


def confirmed(pattern: Pattern, mode: str, growth: Growth, budget: Budget) -> Growth:
    """Return `growth`, or a variant of its input, with the order that the input really shows."""
    best = LINEAR
    for parts in _variants(growth.parts):
        if pattern.universe is None or CharSet.of("".join(parts)) <= pattern.universe:
            candidate = growth._replace(parts=parts)
            if (order := _order_shown(pattern, mode, candidate, budget)) > best.order:
                best = candidate._replace(order=order)
        if best.order == growth.order:
            break
    return best


def _variants(parts: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
    """Yield the parts with another ending or beginning, and then with shorter repeated parts.

    The model cannot tell which inputs make a reference fail, so its own input may match at once.
    """
    yield from ((*parts[:-1], parts[-1] + ending) for ending in _EXTRA_ENDINGS)
    yield ("b" + parts[0][1:], *parts[1:])
    pumps = parts[1::2]
    pieces = list(dict.fromkeys([*pumps, *"".join(pumps)]))[:_MAX_PIECES]
    yield from ((parts[0], piece, ending) for piece in pieces for ending in _EXTRA_ENDINGS[:2])


def _order_shown(pattern: Pattern, mode: str, growth: Growth, budget: Budget) -> float:
    """Return the order of the steps on the input of `growth`, up to the order of `growth`."""
    is_exponential = growth.order == inf
    polynomial_repetitions = range(_SPACING, _SPACING * (2 + int(min(growth.order, 9))), _SPACING)
    counts = []
    for n in _EXPONENTIAL_REPETITIONS if is_exponential else polynomial_repetitions:
        matcher = Matcher(pattern, growth.text(n), budget, _MAX_STEPS)
        try:
            matcher.matches(mode)
        except TooMuchBacktracking:
            if is_exponential:
                return inf
            break
        counts.append(_MAX_STEPS - (matcher.steps_left or 0))
    if is_exponential:
        *_, earlier, later = (after / before for before, after in pairwise(counts))
        return inf if later >= max(2, _STEADY_RATIO * earlier) else 1
    # The k-th differences of a polynomial of degree k are positive, and the next ones are zero.
    degree = 0
    while (counts := [after - before for before, after in pairwise(counts)]) and min(counts) > 0:
        degree += 1
    return max(degree, 1)
