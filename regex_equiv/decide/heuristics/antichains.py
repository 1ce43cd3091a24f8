"""Inclusion between NFAs by antichains (De Wulf, Doyen, Henzinger and Raskin, 2006).

The question is whether the inner NFA's language is included in the outer NFA's. The search pairs an
inner thread with the set of outer threads that the same word reaches. A pair is covered, and
skipped, if its inner thread was already visited with a subset of its outer threads. Inner threads
that have the same outer set are visited together. The cost is exponential in the outer NFA at
worst.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from itertools import chain
from operator import or_

from ...charset import bit_positions, lowest_bit
from ...runtime.budget import Budget
from ..machines import Outcome, Trail, trail_to_word
from .thread_sets import Threads, ThreadSets

_Pair = tuple[Threads, Threads]
"""A set of inner threads and a set of outer threads."""

# With about this many candidate pairs or more, the bit index by outer thread replaces a scan.
_MAX_PAIRS_SCANNED = 100

_BYTES_PER_VISITED_PAIR = 400
_BYTES_PER_INNER_THREAD = 60
_BYTES_PER_SUCCESSOR = 200
_BITS_PER_BYTE = 8


class _VisitedPairs:
    """The pairs visited so far, indexed by inner thread and, on demand, by outer thread."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._pairs: list[_Pair] = []
        self._with_inner: defaultdict[int, list[_Pair]] = defaultdict(list)
        # For each outer thread, a bit set of the pairs that have it. Bit i stands for pair i.
        self._with_outer: defaultdict[int, int] = defaultdict(int)
        self._indexed = 0

    def uncovered(self, inner: Threads, outer: Threads) -> Threads:
        """Return the threads of `inner` that were not yet visited with a subset of `outer`."""
        candidates = list(map(self._with_inner.__getitem__, inner))
        count = sum(map(len, candidates))
        use_index = count > _MAX_PAIRS_SCANNED + len(self._with_outer) // 4
        self._budget.tick(1 + count // 16)
        remaining = set(inner)
        for earlier_inner, earlier_outer in (
            self._pairs_with_subset_of(outer) if use_index else chain(*candidates)
        ):
            if use_index or earlier_outer <= outer:
                remaining -= earlier_inner
                if not remaining:
                    break
        return inner if len(remaining) == len(inner) else frozenset(remaining)

    def _pairs_with_subset_of(self, outer: Threads) -> Iterator[_Pair]:
        """Return the visited pairs whose outer set is a subset of `outer`."""
        with_outer, pairs = self._with_outer, self._pairs
        for index in range(self._indexed, len(pairs)):
            self._budget.hold(len(with_outer) // _BITS_PER_BYTE)
            bit = 1 << index
            for thread in pairs[index][1]:
                with_outer[thread] |= bit
        self._indexed = len(pairs)
        excluded = reduce(or_, map(with_outer.__getitem__, with_outer.keys() - outer), 0)
        self._budget.tick(len(with_outer) * (1 + len(pairs) // 2048) // 8)
        return map(pairs.__getitem__, bit_positions((1 << len(pairs)) - 1 & ~excluded))

    def add(self, pair: _Pair) -> None:
        """Record `pair` as visited."""
        self._budget.add_states(1, _BYTES_PER_VISITED_PAIR + _BYTES_PER_INNER_THREAD * len(pair[0]))
        self._pairs.append(pair)
        for thread in pair[0]:
            self._with_inner[thread].append(pair)


def shortest_not_included(
    sets: ThreadSets, start: _Pair, classes: int, budget: Budget, max_length: float
) -> Outcome:
    """Find a shortest word that the first thread set of `start` accepts and the second rejects.

    The word uses only the classes in the mask `classes`.
    """
    visited_pairs = _VisitedPairs(budget)
    level: dict[_Pair, Trail] = {start: None}
    visited = length = 0
    while level and length <= max_length:
        next_level: dict[_Pair, Trail] = {}
        # Small outer sets go first, since they cover the large ones.
        for (inner, outer), trail in sorted(level.items(), key=lambda item: len(item[0][1])):
            # An inner thread that is also an outer thread cannot lead to a witness.
            inner = visited_pairs.uncovered(inner - outer, outer)
            if not inner or sets.accepts_all(outer):
                continue
            visited += 1
            if sets.accepts(inner) and not sets.accepts(outer):
                return Outcome(trail_to_word(trail), visited)
            visited_pairs.add((inner, outer))
            outer_edges = sets.edges(outer)
            successors = {
                lowest_bit(inner_mask & outer_mask & classes): (next_inner, next_outer)
                for inner_mask, next_inner in sets.edges(inner)
                if next_inner
                for outer_mask, next_outer in outer_edges
                if inner_mask & outer_mask and inner_mask & outer_mask & classes
            }
            budget.hold(_BYTES_PER_SUCCESSOR * len(successors))
            for index in sorted(successors):
                next_level.setdefault(successors[index], (index, trail))
        level = next_level
        length += 1
    return Outcome(None, max(visited, 1))
