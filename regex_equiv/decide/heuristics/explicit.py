"""Automata that are small enough to write out, with how near and how far acceptance is."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import reduce
from math import inf
from operator import or_
from typing import TypeVar

from ...runtime.budget import Budget

K = TypeVar("K", bound=Hashable)
Edges = list[tuple[int, int]]
"""Masks of classes, and the states that they lead to."""


class Explicit:
    """No edge leads to a state that accepts nothing, and no such state is a start.

    `least[s]` and `most[s]` are the lengths of the shortest and the longest word accepted from s.
    """

    def __init__(
        self, names: Sequence[Hashable], starts: int, edges: list[Edges], finals: list[int]
    ) -> None:
        self.names = names
        self.least = least = _distances(edges, finals)
        self.edges = [[edge for edge in own if least[edge[1]] < inf] for own in edges]
        self.starts = [state for state in range(starts) if least[state] < inf]
        self.most = _longest(self.edges)

    @property
    def shortest(self) -> float:
        return min((self.least[state] for state in self.starts), default=inf)

    def classes(self, only_nearer: bool = False) -> int:
        """Those that some edge reads, or some edge that leads nearer to acceptance."""
        found, least = 0, self.least
        for state, own in enumerate(self.edges):
            for mask, target in own:
                if not only_nearer or least[target] < least[state]:
                    found |= mask
        return found

    def inner_classes(self) -> int:
        """Return the classes that an accepted word can have before its last character."""
        masks = (mask for edges in self.edges for mask, target in edges if self.edges[target])
        return reduce(or_, masks, 0)

    def restricted(self, inner: int, last: int) -> "Explicit":
        """Return the automaton for its words over `inner`, whose last character may be in `last`.

        Its distances are then a better guide: a newline that can only come last is no way out.
        """
        end = len(self.edges)
        edges = [
            [(mask & inner, target) for mask, target in moves if mask & inner]
            + [
                (mask & last & ~inner, end)
                for mask, target in moves
                if mask & last & ~inner and not self.least[target]
            ]
            for moves in self.edges
        ]
        finals = [state for state in range(end) if not self.least[state]]
        start_count = max(self.starts, default=-1) + 1
        return Explicit([None] * (end + 1), start_count, [*edges, []], [*finals, end])


def written_out(
    starts: Iterable[K],
    moves: Callable[[K], Iterable[tuple[int, K]]],
    accepts: Callable[[K], bool],
    budget: Budget,
) -> Explicit:
    names = list(starts)
    numbers = {name: number for number, name in enumerate(names)}
    start_count, edges = len(names), []
    for name in names:
        masks: dict[int, int] = {}
        for mask, target in moves(name):
            number = numbers.setdefault(target, len(names))
            if number == len(names):
                names.append(target)
            masks[number] = masks.get(number, 0) | mask
        budget.hold(400 + 150 * len(masks))
        edges.append([(mask, number) for number, mask in masks.items()])
    finals = [number for number, name in enumerate(names) if accepts(name)]
    return Explicit(names, start_count, edges, finals)


def product(first: Explicit, second: Explicit, classes: int, budget: Budget) -> Explicit:
    """What both accept over `classes`."""

    def moves(pair: tuple[int, int]) -> list[tuple[int, tuple[int, int]]]:
        own, others = first.edges[pair[0]], second.edges[pair[1]]
        budget.tick(len(own) * len(others) // 16)
        return [
            (mask & other & classes, (left, right))
            for mask, left in own
            for other, right in others
            if mask & other and mask & other & classes
        ]

    def accepts(pair: tuple[int, int]) -> bool:
        return first.least[pair[0]] == second.least[pair[1]] == 0

    starts = [(left, right) for left in first.starts for right in second.starts]
    return written_out(starts, moves, accepts, budget)


def _sources(edges: list[Edges]) -> list[list[int]]:
    sources: list[list[int]] = [[] for _ in edges]
    for state, own in enumerate(edges):
        for _, target in own:
            sources[target].append(state)
    return sources


def _distances(edges: list[Edges], finals: list[int]) -> list[float]:
    sources, least = _sources(edges), [inf] * len(edges)
    reached = list(finals)
    for state in finals:
        least[state] = 0
    for state in reached:
        for source in sources[state]:
            if least[source] == inf:
                least[source] = least[state] + 1
                reached.append(source)
    return least


def _longest(edges: list[Edges]) -> list[float]:
    """A state is settled once all its targets are; one that can reach a cycle never is."""
    sources, most = _sources(edges), [inf] * len(edges)
    unsettled = list(map(len, edges))
    settled = [state for state, own in enumerate(edges) if not own]
    for state in settled:
        most[state] = max((most[target] + 1 for _, target in edges[state]), default=0)
        for source in sources[state]:
            unsettled[source] -= 1
            if not unsettled[source]:
                settled.append(source)
    return most
