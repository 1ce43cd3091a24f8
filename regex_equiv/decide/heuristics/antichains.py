"""Inclusion between NFAs by antichains (De Wulf, Doyen, Henzinger and Raskin, 2006).

A thread of the inner side is followed against a set of the outer side's, unless it was already
followed against a subset of that. The inner threads that face one set are followed together.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from itertools import chain
from operator import or_

from ...charset import bit_positions, lowest_bit
from ...runtime.budget import Budget
from ..machines import Outcome, Trail, spelled
from .thread_sets import Threads, ThreadSets

_Pair = tuple[Threads, Threads]
_CROWD = 100


class _Followed:
    """The pairs followed so far, found by inner threads, or in a crowd by outer ones."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._pairs: list[_Pair] = []
        self._with_inner: defaultdict[int, list[_Pair]] = defaultdict(list)
        # Bit i of an entry stands for pair i.
        self._with_outer: defaultdict[int, int] = defaultdict(int)
        self._indexed = 0

    def uncovered(self, inner: Threads, outer: Threads) -> Threads:
        """The threads of `inner` that were not yet followed against a subset of `outer`."""
        lists = list(map(self._with_inner.__getitem__, inner))
        count = sum(map(len, lists))
        is_crowd = count > _CROWD + len(self._with_outer) // 4
        self._budget.tick(1 + count // 16)
        left = set(inner)
        for earlier_inner, earlier_outer in self._within(outer) if is_crowd else chain(*lists):
            if is_crowd or earlier_outer <= outer:
                left -= earlier_inner
                if not left:
                    break
        return inner if len(left) == len(inner) else frozenset(left)

    def _within(self, outer: Threads) -> Iterator[_Pair]:
        """The pairs that have no outer thread beyond `outer`."""
        with_outer, pairs = self._with_outer, self._pairs
        for index in range(self._indexed, len(pairs)):
            self._budget.hold(len(with_outer) // 8)
            bit = 1 << index
            for thread in pairs[index][1]:
                with_outer[thread] |= bit
        self._indexed = len(pairs)
        beyond = reduce(or_, map(with_outer.__getitem__, with_outer.keys() - outer), 0)
        self._budget.tick(len(with_outer) * (1 + len(pairs) // 2048) // 8)
        return map(pairs.__getitem__, bit_positions((1 << len(pairs)) - 1 & ~beyond))

    def add(self, pair: _Pair) -> None:
        self._budget.add_states(1, 400 + 60 * len(pair[0]))
        self._pairs.append(pair)
        for thread in pair[0]:
            self._with_inner[thread].append(pair)


def shortest_beyond(
    sets: ThreadSets, start: _Pair, classes: int, budget: Budget, max_length: float
) -> Outcome:
    """A shortest word over the mask `classes` that the first set accepts, and not the second."""
    followed = _Followed(budget)
    level: dict[_Pair, Trail] = {start: None}
    visited = length = 0
    while level and length <= max_length:
        following: dict[_Pair, Trail] = {}
        # Small sets go first, since they cover the large ones.
        for (inner, outer), trail in sorted(level.items(), key=lambda item: len(item[0][1])):
            # A thread that both sides have can tell nothing apart.
            inner = followed.uncovered(inner - outer, outer)
            if not inner or sets.accepts_all(outer):
                continue
            visited += 1
            if sets.accepts(inner) and not sets.accepts(outer):
                return Outcome(spelled(trail), visited)
            followed.add((inner, outer))
            outer_edges = sets.edges(outer)
            successors = {
                lowest_bit(mask & other & classes): (own, others)
                for mask, own in sets.edges(inner)
                if own
                for other, others in outer_edges
                if mask & other and mask & other & classes
            }
            budget.hold(200 * len(successors))
            for index in sorted(successors):
                following.setdefault(successors[index], (index, trail))
        level = following
        length += 1
    return Outcome(None, max(visited, 1))
