"""Small automata that are built in full, with each state's distances to acceptance."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import reduce
from math import inf
from operator import or_
from typing import TypeVar

from ...graphs.numbered import explore, product_moves
from ...runtime.budget import Budget

K = TypeVar("K", bound=Hashable)
Edges = list[tuple[int, int]]
"""The moves of one state, as (mask, next state) pairs."""

_BYTES_PER_STATE = 400
_BYTES_PER_EDGE = 150


class Explicit:
    """An NFA with numbered states, in which no start or edge leads to a state that accepts nothing.

    The first `start_count` states are the starts, and `names[s]` is what state s was built from.
    `min_lengths[s]` and `max_lengths[s]` are the lengths of the shortest and the longest word
    accepted from s, and may be infinite.
    """

    def __init__(
        self, names: Sequence[Hashable], start_count: int, edges: list[Edges], finals: list[int]
    ) -> None:
        self.names = names
        self.min_lengths = min_lengths = _shortest_distances(edges, finals)
        self.edges = [[edge for edge in moves if min_lengths[edge[1]] < inf] for moves in edges]
        self.starts = [state for state in range(start_count) if min_lengths[state] < inf]
        self.max_lengths = _longest_distances(self.edges)

    @property
    def shortest_length(self) -> float:
        """Return the length of the shortest accepted word, or infinity if there is none."""
        return min((self.min_lengths[state] for state in self.starts), default=inf)

    def classes(self, only_nearer: bool = False) -> int:
        """Return the mask of the classes on any edge, or only on edges that near acceptance."""
        found, min_lengths = 0, self.min_lengths
        for state, moves in enumerate(self.edges):
            for mask, target in moves:
                if not only_nearer or min_lengths[target] < min_lengths[state]:
                    found |= mask
        return found

    def non_final_classes(self) -> int:
        """Return the mask of the classes that an accepted word can have before its last one."""
        masks = (mask for edges in self.edges for mask, target in edges if self.edges[target])
        return reduce(or_, masks, 0)

    def restricted(self, inner: int, last: int) -> "Explicit":
        """Return this automaton restricted to the mask `inner`, or also `last` at the word's end.

        The result gives A* better lower bounds. For example, if a newline can only come last, then
        a short path with a newline in the middle no longer counts.
        """
        end = len(self.edges)
        edges = [
            [(mask & inner, target) for mask, target in moves if mask & inner]
            + [
                (mask & last & ~inner, end)
                for mask, target in moves
                if mask & last & ~inner and not self.min_lengths[target]
            ]
            for moves in self.edges
        ]
        finals = [state for state in range(end) if not self.min_lengths[state]]
        start_count = max(self.starts, default=-1) + 1
        return Explicit([None] * (end + 1), start_count, [*edges, []], [*finals, end])


def build_explicit(
    starts: Iterable[K],
    moves: Callable[[K], Iterable[tuple[int, K]]],
    accepts: Callable[[K], bool],
    budget: Budget,
) -> Explicit:
    """Build the automaton of all states that `moves` reaches from `starts`."""
    start_names = list(starts)
    masks_by_state: list[Iterable[int]] = []

    def targets(name: K) -> Iterable[K]:
        masks: dict[K, int] = {}
        for mask, target in moves(name):
            masks[target] = masks.get(target, 0) | mask
        budget.hold(_BYTES_PER_STATE + _BYTES_PER_EDGE * len(masks))
        masks_by_state.append([*masks.values()])
        return masks

    names, rows = explore(start_names, targets)
    edges = [
        [*zip(masks, row, strict=True)] for masks, row in zip(masks_by_state, rows, strict=True)
    ]
    finals = [number for number, name in enumerate(names) if accepts(name)]
    return Explicit(names, len(start_names), edges, finals)


def product(first: Explicit, second: Explicit, classes: int, budget: Budget) -> Explicit:
    """Build the automaton for the words over the mask `classes` that both automata accept."""

    def moves(pair: tuple[int, int]) -> list[tuple[int, tuple[int, int]]]:
        left_edges, right_edges = first.edges[pair[0]], second.edges[pair[1]]
        budget.tick(len(left_edges) * len(right_edges) // 16)
        return [
            (mask & classes, target)
            for mask, target in product_moves(left_edges, right_edges)
            if mask & classes
        ]

    def accepts(pair: tuple[int, int]) -> bool:
        return first.min_lengths[pair[0]] == second.min_lengths[pair[1]] == 0

    starts = [(left, right) for left in first.starts for right in second.starts]
    return build_explicit(starts, moves, accepts, budget)


def _predecessors(edges: list[Edges]) -> list[list[int]]:
    """Return the predecessors of each state."""
    sources: list[list[int]] = [[] for _ in edges]
    for state, moves in enumerate(edges):
        for _, target in moves:
            sources[target].append(state)
    return sources


def _shortest_distances(edges: list[Edges], finals: list[int]) -> list[float]:
    """Return the length of the shortest path from each state to a final state."""
    sources, min_lengths = _predecessors(edges), [inf] * len(edges)
    reached = list(finals)
    for state in finals:
        min_lengths[state] = 0
    for state in reached:
        for source in sources[state]:
            if min_lengths[source] == inf:
                min_lengths[source] = min_lengths[state] + 1
                reached.append(source)
    return min_lengths


def _longest_distances(edges: list[Edges]) -> list[float]:
    """Return the length of the longest path from each state, or infinity if it reaches a cycle.

    A state's length is settled once the lengths of all its targets are.
    """
    sources, max_lengths = _predecessors(edges), [inf] * len(edges)
    unsettled = list(map(len, edges))
    settled = [state for state, moves in enumerate(edges) if not moves]
    for state in settled:
        max_lengths[state] = max((max_lengths[target] + 1 for _, target in edges[state]), default=0)
        for source in sources[state]:
            unsettled[source] -= 1
            if not unsettled[source]:
                settled.append(source)
    return max_lengths
