"""Automata whose states and character classes are numbers, and their basic constructions.

A class is a set of characters that the automaton does not tell apart. A mask is a bit set of
classes.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import chain
from typing import NamedTuple, TypeVar

from ..charset import bit_positions
from ..runtime.budget import Budget

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")
U = TypeVar("U")

MISSING = -1
EMPTY_WORD = 0
"""The mask of an ε-move."""

Rows = list[tuple[int, ...]]

_BYTES_PER_ROW = 200
_BYTES_PER_POINTER = 8
_BYTES_PER_CLOSURE_MEMBER = 100
_BYTES_PER_SUBSET = 300
_BYTES_PER_SUBSET_MEMBER = 70


class TransitionTable(NamedTuple):
    """A deterministic automaton: `rows[state][class]` is the next state, or MISSING."""

    rows: Rows
    start: int
    finals: frozenset[int]

    @property
    def width(self) -> int:
        """Return the number of classes."""
        return len(self.rows[0])

    def completed(self) -> "TransitionTable":
        """Return the table with any missing moves sent to a new state that rejects everything."""
        if not any(MISSING in row for row in self.rows):
            return self
        sink = len(self.rows)
        rows = [tuple(sink if target == MISSING else target for target in row) for row in self.rows]
        return self._replace(rows=[*rows, (sink,) * self.width])

    def graph(self) -> "Graph":
        """Return the same automaton as a Graph, with one edge for each source and target."""
        edges = []
        for row in self.rows:
            masks: dict[int, int] = {}
            for index, target in enumerate(row):
                masks[target] = masks.get(target, 0) | 1 << index
            edges.append([(mask, target) for target, mask in masks.items() if target != MISSING])
        return Graph(edges, frozenset([self.start]), self.finals)


class Graph(NamedTuple):
    """A nondeterministic automaton: `edges[state]` is a list of (mask, next state) pairs."""

    edges: list[list[tuple[int, int]]]
    starts: frozenset[int]
    finals: frozenset[int]

    def reversed(self) -> "Graph":
        """Return the automaton that accepts the same words read backwards."""
        edges: list[list[tuple[int, int]]] = [[] for _ in self.edges]
        for source, moves in enumerate(self.edges):
            for mask, target in moves:
                edges[target].append((mask, source))
        return Graph(edges, self.finals, self.starts)

    def reachable(self) -> set[int]:
        """Return the states that can be reached from a start."""
        return reach(self.starts, lambda state: (target for _, target in self.edges[state]))

    def is_deterministic(self) -> bool:
        """Return True if there is one start, no ε-move, and never a choice of moves."""
        return len(self.starts) == 1 and self.first_choice() is None

    def first_choice(self) -> int | None:
        """Return the first state with an ε-move or with two targets for one class, or None."""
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
        """Return this graph, which must be deterministic, as a table over `width` classes."""
        rows = []
        for moves in self.edges:
            row = [MISSING] * width
            for mask, target in moves:
                for index in bit_positions(mask):
                    row[index] = target
            rows.append(tuple(row))
        return TransitionTable(rows, min(self.starts), self.finals)

    def closure(self, states: Iterable[int]) -> frozenset[int]:
        """Return the ε-closure of `states`: those states and all that ε-moves lead to."""
        edges = self.edges
        return frozenset(
            reach(states, lambda state: (target for mask, target in edges[state] if not mask))
        )

    def without_empty_moves(self, budget: Budget) -> "Graph":
        """Return an equivalent graph with the same states and no ε-moves."""
        if all(mask for moves in self.edges for mask, _ in moves):
            return self
        edges, finals = [], set()
        for state in range(len(self.edges)):
            closure = self.closure([state])
            edges.append(
                [move for member in sorted(closure) for move in self.edges[member] if move[0]]
            )
            budget.hold(
                _BYTES_PER_CLOSURE_MEMBER * len(closure) + _BYTES_PER_POINTER * len(edges[-1])
            )
            if not closure.isdisjoint(self.finals):
                finals.add(state)
        return Graph(edges, self.starts, frozenset(finals))


def reach(starts: Iterable[int], successors: Callable[[int], Iterable[int]]) -> set[int]:
    """Return `starts` and all the states that repeated calls of `successors` lead to."""
    # `explore` would also number the states. With it, determinising an NFA with 30 states and
    # ε-moves for [ab]*a[ab]{13} measured 1.3 times as slow, because each ε-closure comes here.
    reached = set(starts)
    pending = list(reached)
    while pending:
        for target in successors(pending.pop()):
            if target not in reached:
                reached.add(target)
                pending.append(target)
    return reached


def explore(starts: Iterable[K], successors: Callable[[K], Iterable[K]]) -> tuple[list[K], Rows]:
    """Number the states reachable from the distinct `starts`, breadth first.

    Return the states by number, and the numbers of each state's successors. `successors` is
    called once for each state, in that order, and is responsible for charging the budget.
    """
    states = list(starts)
    numbers = {state: number for number, state in enumerate(states)}
    rows = []
    for state in states:
        row = []
        for target in successors(state):
            number = numbers.get(target)
            if number is None:
                number = numbers[target] = len(states)
                states.append(target)
            row.append(number)
        rows.append(tuple(row))
    return states, rows


def crawl(
    start: K, successors: Callable[[K], Sequence[K]], accepts: Callable[[K], bool], budget: Budget
) -> tuple[TransitionTable, list[K]]:
    """Build the DFA that is reachable from `start`. Return its table, and its states by number.

    States are numbered breadth first, with the classes in order. That numbering is canonical: two
    DFAs are isomorphic exactly when their tables are equal.
    """

    def charged_successors(state: K) -> Sequence[K]:
        targets = successors(state)
        budget.add_states(1, _BYTES_PER_ROW + _BYTES_PER_POINTER * len(targets))
        return targets

    states, rows = explore([start], charged_successors)
    finals = frozenset(number for number, state in enumerate(states) if accepts(state))
    return TransitionTable(rows, 0, finals), states


def reachable_part(table: TransitionTable, budget: Budget) -> tuple[TransitionTable, list[int]]:
    """Return the reachable part of a complete table, and the old number of each new state."""
    return crawl(table.start, table.rows.__getitem__, table.finals.__contains__, budget)


def product_moves(
    left_moves: Iterable[tuple[int, T]], right_moves: Sequence[tuple[int, U]]
) -> list[tuple[int, tuple[T, U]]]:
    """Return the (mask, pair of targets) moves of a pair of states in a product automaton."""
    return [
        (left_mask & right_mask, (left, right))
        for left_mask, left in left_moves
        for right_mask, right in right_moves
        if left_mask & right_mask
    ]


def targets_by_class(moves: Iterable[tuple[Iterable[int], K]], width: int) -> list[list[K]]:
    """Return, for each of `width` classes, the targets of the (classes, target) moves on it.

    Given the moves of all the states in a subset, this is one step of the subset construction.
    """
    targets: list[list[K]] = [[] for _ in range(width)]
    for classes, target in moves:
        for index in classes:
            targets[index].append(target)
    return targets


def subset_construction(
    graph: Graph, width: int, budget: Budget
) -> tuple[TransitionTable, list[frozenset[int]]]:
    """Determinise `graph`. Return the table over `width` classes, and the subset for each state.

    This is Rabin and Scott's construction (1959), for the reachable subsets only. For n states and
    k classes, it computes O(k 2ⁿ) moves at worst.
    """
    moves = [
        [(bit_positions(mask), target) for mask, target in edges if mask] for edges in graph.edges
    ]
    has_empty_moves = any(not mask for edges in graph.edges for mask, _ in edges)
    close = graph.closure if has_empty_moves else frozenset

    def successors(subset: frozenset[int]) -> list[frozenset[int]]:
        targets = targets_by_class(chain.from_iterable(map(moves.__getitem__, subset)), width)
        budget.hold(_BYTES_PER_SUBSET + _BYTES_PER_SUBSET_MEMBER * len(subset))
        budget.tick(sum(map(len, targets)) // 4)
        return list(map(close, targets))

    return crawl(
        close(graph.starts), successors, lambda subset: not subset.isdisjoint(graph.finals), budget
    )
