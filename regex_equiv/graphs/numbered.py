"""Automata as the algorithms see them: states and classes of characters are numbers."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from ..charset import bit_positions
from ..runtime.budget import Budget

K = TypeVar("K", bound=Hashable)

MISSING = -1
EMPTY_WORD = 0
"""The mask of an ε-move."""

Rows = list[tuple[int, ...]]


class TransitionTable(NamedTuple):
    """A deterministic automaton: `rows[state][class]` is the next state, or MISSING."""

    rows: Rows
    start: int
    finals: frozenset[int]

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def completed(self) -> "TransitionTable":
        """With one more state, which rejects everything, if any move is missing."""
        if not any(MISSING in row for row in self.rows):
            return self
        sink = len(self.rows)
        rows = [tuple(sink if to == MISSING else to for to in row) for row in self.rows]
        return self._replace(rows=[*rows, (sink,) * self.width])

    def graph(self) -> "Graph":
        edges = []
        for row in self.rows:
            masks: dict[int, int] = {}
            for index, target in enumerate(row):
                masks[target] = masks.get(target, 0) | 1 << index
            edges.append([(mask, target) for target, mask in masks.items() if target != MISSING])
        return Graph(edges, frozenset([self.start]), self.finals)


class Graph(NamedTuple):
    """A nondeterministic automaton: `edges[state]` lists (a mask of classes, the next state)."""

    edges: list[list[tuple[int, int]]]
    starts: frozenset[int]
    finals: frozenset[int]

    def reversed(self) -> "Graph":
        edges: list[list[tuple[int, int]]] = [[] for _ in self.edges]
        for source, moves in enumerate(self.edges):
            for mask, target in moves:
                edges[target].append((mask, source))
        return Graph(edges, self.finals, self.starts)

    def reachable(self) -> set[int]:
        return reach(self.starts, lambda state: (target for _, target in self.edges[state]))

    def is_deterministic(self) -> bool:
        """Whether there is one start, no ε-move, and never a choice of moves."""
        return len(self.starts) == 1 and self.first_choice() is None

    def first_choice(self) -> int | None:
        """The first state that has an ε-move, or two targets for one class."""
        for state, moves in enumerate(self.edges):
            taken = 0
            masks: dict[int, int] = {}
            for mask, target in moves:
                if not mask or mask & taken & ~masks.get(target, 0):
                    return state
                masks[target] = masks.get(target, 0) | mask
                taken |= mask
        return None

    def as_table(self, width: int) -> TransitionTable:
        """Of a deterministic graph over `width` classes."""
        rows = []
        for moves in self.edges:
            row = [MISSING] * width
            for mask, target in moves:
                for index in bit_positions(mask):
                    row[index] = target
            rows.append(tuple(row))
        return TransitionTable(rows, min(self.starts), self.finals)

    def closure(self, states: Iterable[int]) -> frozenset[int]:
        """`states` and all that ε-moves lead to."""
        edges = self.edges
        return frozenset(reach(states, lambda state: (to for mask, to in edges[state] if not mask)))

    def without_empty_moves(self, budget: Budget) -> "Graph":
        if all(mask for moves in self.edges for mask, _ in moves):
            return self
        edges, finals = [], set()
        for state in range(len(self.edges)):
            closure = self.closure([state])
            edges.append(
                [move for member in sorted(closure) for move in self.edges[member] if move[0]]
            )
            budget.hold(100 * len(closure) + 8 * len(edges[-1]))
            if not closure.isdisjoint(self.finals):
                finals.add(state)
        return Graph(edges, self.starts, frozenset(finals))


def reach(starts: Iterable[int], successors: Callable[[int], Iterable[int]]) -> set[int]:
    reached = set(starts)
    pending = list(reached)
    while pending:
        for target in successors(pending.pop()):
            if target not in reached:
                reached.add(target)
                pending.append(target)
    return reached


def crawl(
    start: K, successors: Callable[[K], Sequence[K]], accepts: Callable[[K], bool], budget: Budget
) -> tuple[TransitionTable, list[K]]:
    """Number the states reachable from `start` breadth first, classes in order.

    That numbering is canonical: two automata are isomorphic just if it makes them equal.
    """
    states, numbers = [start], {start: 0}
    rows = []
    for state in states:
        targets = successors(state)
        budget.add_states(1, 200 + 8 * len(targets))
        for target in targets:
            if target not in numbers:
                numbers[target] = len(states)
                states.append(target)
        rows.append(tuple(map(numbers.__getitem__, targets)))
    finals = frozenset(number for number, state in enumerate(states) if accepts(state))
    return TransitionTable(rows, 0, finals), states


def reachable_part(table: TransitionTable, budget: Budget) -> tuple[TransitionTable, list[int]]:
    """Of a complete table."""
    return crawl(table.start, table.rows.__getitem__, table.finals.__contains__, budget)


def subset_construction(
    graph: Graph, width: int, budget: Budget
) -> tuple[TransitionTable, list[frozenset[int]]]:
    """Rabin and Scott's construction, of the reachable subsets only: O(k 2ⁿ) of them at worst."""
    moves = [[(bit_positions(mask), to) for mask, to in edges if mask] for edges in graph.edges]
    has_empty_moves = any(not mask for edges in graph.edges for mask, _ in edges)
    close = graph.closure if has_empty_moves else frozenset

    def successors(subset: frozenset[int]) -> list[frozenset[int]]:
        targets: list[list[int]] = [[] for _ in range(width)]
        for state in subset:
            for classes, target in moves[state]:
                for index in classes:
                    targets[index].append(target)
        budget.hold(300 + 70 * len(subset))
        budget.tick(sum(map(len, targets)) // 4)
        return list(map(close, targets))

    return crawl(close(graph.starts), successors, lambda s: not s.isdisjoint(graph.finals), budget)
