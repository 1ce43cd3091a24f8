"""The subset construction on demand, over the threads of an automaton."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain, repeat

from ...runtime.budget import Budget
from ..machines import Symbolic

Threads = frozenset[int]
_NONE: Threads = frozenset()


class ThreadSets:
    def __init__(self, machine: Symbolic, budget: Budget) -> None:
        self._machine = machine
        self._budget = budget
        self._moves: dict[int, dict[int, list[int]]] = {}
        self._targets_by_mask: defaultdict[int, dict[int, list[int]]] = defaultdict(dict)
        self._edges: dict[Threads, list[tuple[int, Threads]]] = {}
        self._accepting: set[int] = set()
        self._universal: set[int] = set()

    def of(self, states: Iterable[int]) -> Threads:
        """The set for the union of `states`."""
        return frozenset(chain.from_iterable(map(self._machine.parts, states)))

    def accepts(self, threads: Threads) -> bool:
        self._meet(threads)
        return not self._accepting.isdisjoint(threads)

    def accepts_all(self, threads: Threads) -> bool:
        """True only if it does, though not whenever it does."""
        self._meet(threads)
        return not self._universal.isdisjoint(threads)

    def _meet(self, threads: Threads) -> None:
        machine, columns = self._machine, self._targets_by_mask
        for thread in sorted(threads.difference(self._moves)):
            moves: dict[int, list[int]] = {}
            for mask, target in machine.thread_moves(thread):
                if mask not in moves:
                    moves[mask] = columns[mask][thread] = []
                moves[mask].append(target)
            self._budget.hold(300 + 150 * len(moves))
            self._moves[thread] = moves
            if machine.accepts(thread):
                self._accepting.add(thread)
                if machine.accepts_all(thread):
                    self._universal.add(thread)

    def edges(self, threads: Threads) -> list[tuple[int, Threads]]:
        """Disjoint masks that cover all classes, each with the next set."""
        if threads not in self._edges:
            self._meet(threads)
            by_mask: dict[int, list[int]] = {}
            if len(threads) > 2 * len(self._targets_by_mask):
                for mask, column in self._targets_by_mask.items():
                    by_mask[mask] = [*chain.from_iterable(map(column.get, threads, repeat(())))]
            else:
                for thread in threads:
                    for mask, targets in self._moves[thread].items():
                        by_mask.setdefault(mask, []).extend(targets)
            blocks = self._edges[threads] = self._disjoint(by_mask)
            self._budget.tick(len(threads) * (1 + len(by_mask) // 8))
            self._budget.hold(sum(300 + 50 * len(targets) for _, targets in blocks))
        return self._edges[threads]

    def _disjoint(self, by_mask: dict[int, list[int]]) -> list[tuple[int, Threads]]:
        blocks: list[tuple[int, Threads]] = []
        unread = self._machine.all_classes
        for mask, targets in by_mask.items():
            if targets and mask & unread != mask:
                self._budget.tick(len(blocks))
                blocks = [
                    *((block & mask, own.union(targets)) for block, own in blocks if block & mask),
                    *((block & ~mask, own) for block, own in blocks if block & ~mask),
                ]
            if targets and mask & unread:
                blocks.append((mask & unread, frozenset(targets)))
                unread &= ~mask
        return [*blocks, (unread, _NONE)] if unread else blocks
