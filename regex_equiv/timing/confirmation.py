"""Confirming a slow input by counting the steps of a backtracking matcher on it.

This is needed where the prepared tree has more paths than the engine.
"""

from collections.abc import Iterator
from math import inf

from ..charset import CharSet
from ..dialects.engines import Engine
from ..runtime.budget import Budget
from ..syntax.pattern import Pattern
from .curves import fitted
from .growth import LINEAR, Growth
from .profiling import Prices, Profiler

_MIN_REPETITIONS = 6
_MAX_PIECES = 6
_EXTRA_ENDINGS = ("", "!", "\n", "b")


def confirmed(
    pattern: Pattern, mode: str, growth: Growth, engine: Engine, budget: Budget
) -> Growth:
    """Return `growth`, or a variant of its input, with the order that the input really shows."""
    best, prices = LINEAR, Prices(engine, {})
    for parts in _variants(growth.parts):
        if pattern.universe is None or CharSet.of("".join(parts)) <= pattern.universe:
            candidate = growth._replace(parts=parts)
            if (order := _order_shown(pattern, mode, candidate, prices, budget)) > best.order:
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
    if all(len(pump) > 1 for pump in parts[1::2]):
        # The model adds a character for the reference to read, which can make it match.
        yield tuple(part[:-1] if index % 2 else part for index, part in enumerate(parts))
    pumps = parts[1::2]
    pieces = list(dict.fromkeys([*pumps, *"".join(pumps)]))[:_MAX_PIECES]
    yield from ((parts[0], piece, ending) for piece in pieces for ending in _EXTRA_ENDINGS[:2])


def _order_shown(
    pattern: Pattern, mode: str, growth: Growth, prices: Prices, budget: Budget
) -> float:
    """Return the order of the time on the input of `growth`, up to the order of `growth`."""
    entering = prices.of_entering(pattern.tree)

    def time(n: int) -> int:
        return Profiler(pattern, growth.text(n), prices, entering, budget).cost(mode).picoseconds

    degree = fitted(time, growth.order, _MIN_REPETITIONS).degree
    return max(degree, 1) if degree == inf or growth.order < inf else 1
