"""The subset construction over the threads of an automaton, on demand and by masks."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain, repeat

from ...runtime.budget import Budget
from ..machines import Symbolic

Threads = frozenset[int]
_NO_THREADS: Threads = frozenset()

_BYTES_PER_THREAD = 300
_BYTES_PER_THREAD_MASK = 150
_BYTES_PER_EDGE = 300
_BYTES_PER_TARGET = 50


# This class repeats the subset step of `graphs.numbered.targets_by_class`, by masks instead of by
# classes. With the shared step, deciding inclusion for 18 pairs of random NFAs with 150 states
# measured 1.4 times as slow (the median of seven runs).
class ThreadSets:
    """A DFA whose states are frozensets of threads. Moves are computed on demand and cached."""

    def __init__(self, machine: Symbolic, budget: Budget) -> None:
        self._machine = machine
        self._budget = budget
        self._moves: dict[int, dict[int, list[int]]] = {}
        self._targets_by_mask: defaultdict[int, dict[int, list[int]]] = defaultdict(dict)
        self._edges: dict[Threads, list[tuple[int, Threads]]] = {}
        self._accepting: set[int] = set()
        self._universal: set[int] = set()

    def of(self, states: Iterable[int]) -> Threads:
        """Return the set of all threads of `states`."""
        return frozenset(chain.from_iterable(map(self._machine.parts, states)))

    def accepts(self, threads: Threads) -> bool:
        """Return True if any of `threads` accepts the empty word."""
        self._record(threads)
        return not self._accepting.isdisjoint(threads)

    def accepts_all(self, threads: Threads) -> bool:
        """Return True if one of `threads` is known to accept every word. False means unknown."""
        self._record(threads)
        return not self._universal.isdisjoint(threads)

    def _record(self, threads: Threads) -> None:
        """Record the moves and the acceptance of each thread that was not seen before."""
        machine, columns = self._machine, self._targets_by_mask
        for thread in sorted(threads.difference(self._moves)):
            moves: dict[int, list[int]] = {}
            for mask, target in machine.thread_moves(thread):
                if mask not in moves:
                    moves[mask] = columns[mask][thread] = []
                moves[mask].append(target)
            self._budget.hold(_BYTES_PER_THREAD + _BYTES_PER_THREAD_MASK * len(moves))
            self._moves[thread] = moves
            if machine.accepts(thread):
                self._accepting.add(thread)
                if machine.accepts_all(thread):
                    self._universal.add(thread)

    def edges(self, threads: Threads) -> list[tuple[int, Threads]]:
        """Return (mask, next set) pairs whose masks are disjoint and cover all classes."""
        if threads not in self._edges:
            self._record(threads)
            by_mask: dict[int, list[int]] = {}
            if len(threads) > 2 * len(self._targets_by_mask):
                for mask, column in self._targets_by_mask.items():
                    by_mask[mask] = [*chain.from_iterable(map(column.get, threads, repeat(())))]
            else:
                for thread in threads:
                    for mask, targets in self._moves[thread].items():
                        by_mask.setdefault(mask, []).extend(targets)
            blocks = self._edges[threads] = self._disjoint_edges(by_mask)
            self._budget.tick(len(threads) * (1 + len(by_mask) // 8))
            self._budget.hold(
                sum(_BYTES_PER_EDGE + _BYTES_PER_TARGET * len(targets) for _, targets in blocks)
            )
        return self._edges[threads]

    def _disjoint_edges(self, by_mask: dict[int, list[int]]) -> list[tuple[int, Threads]]:
        """Split overlapping masks into disjoint ones, each with the union of its targets."""
        blocks: list[tuple[int, Threads]] = []
        uncovered = self._machine.all_classes
        for mask, targets in by_mask.items():
            if targets and mask & uncovered != mask:
                self._budget.tick(len(blocks))
                blocks = [
                    *(
                        (block & mask, threads.union(targets))
                        for block, threads in blocks
                        if block & mask
                    ),
                    *((block & ~mask, threads) for block, threads in blocks if block & ~mask),
                ]
            if targets and mask & uncovered:
                blocks.append((mask & uncovered, frozenset(targets)))
                uncovered &= ~mask
        return [*blocks, (uncovered, _NO_THREADS)] if uncovered else blocks
