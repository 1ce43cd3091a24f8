"""Emptiness of nondeterministic automata: finding a shortest accepted word."""

from collections.abc import Hashable, Iterator
from typing import Any

from ..charset import bit_positions, lowest_bit
from ..graphs.numbered import product_moves, targets_by_class
from ..runtime.budget import Budget
from .machines import (
    Nondeterministic,
    Outcome,
    Pair,
    SearchProgress,
    Symbolic,
    Trail,
    trail_to_word,
)

_BYTES_PER_VISITED_CONFIGURATION = 900
_BYTES_PER_QUEUED_CONFIGURATION = 150
_BYTES_PER_THREAD = 150
_BYTES_PER_MOVE = 70
_BYTES_PER_THREAD_PAIR = 60
_BYTES_PER_SUBSET = 400
_BYTES_PER_SUBSET_MEMBER = 300
_BYTES_PER_POINTER = 8


def shortest_accepted(
    machine: Nondeterministic,
    budget: Budget,
    *,
    classes: int | None = None,
    max_length: int | None = None,
    progress: SearchProgress | None = None,
) -> Outcome:
    """Search breadth first for a shortest word that `machine` accepts.

    The search uses antichains: a configuration is skipped if each of its marks was already visited
    at the same place with a subset of its forbidden threads. `classes` limits the word to the first
    so many classes.
    """
    allowed = machine.end - 1 if classes is None else (1 << classes) - 1
    covered: dict[Hashable, dict[frozenset[int], int]] = {}
    level: dict[Any, Trail] = dict.fromkeys(machine.starts)
    visited = length = 0
    while level:
        threads_of = {forbidden: machine.forbidden_parts(forbidden) for _, forbidden, _ in level}
        next_level: dict[Any, Trail] = {}
        for configuration in sorted(
            level, key=lambda configuration: len(threads_of[configuration[1]])
        ):
            place, forbidden, marks = configuration
            threads, earlier = threads_of[forbidden], covered.setdefault(place, {})
            budget.tick(1 + len(earlier) // 8)
            uncovered = marks
            for other_threads, other_marks in earlier.items():
                if other_marks & uncovered and other_threads <= threads:
                    uncovered &= ~other_marks
            if not uncovered:
                continue
            earlier[threads] = earlier.get(threads, 0) | marks
            visited += 1
            budget.add_states(1, _BYTES_PER_VISITED_CONFIGURATION)
            trail = level[configuration]
            for mask, successor in machine.expand(configuration):
                if mask == machine.end:
                    return Outcome(trail_to_word(trail), visited)
                if mask & allowed and length != max_length and successor not in next_level:
                    budget.hold(_BYTES_PER_QUEUED_CONFIGURATION)
                    next_level[successor] = lowest_bit(mask), trail
        if progress is not None and length > progress.length:
            progress.length = length
        level = next_level
        length += 1
    return Outcome(None, visited)


class Overlap:
    """The product NFA over pairs of threads, for finding a word that two states both accept.

    Each move reads only the lowest class of its mask, which is enough to find a shortest word.
    """

    def __init__(self, machine: Symbolic, left: int, right: int, size: int, budget: Budget) -> None:
        self._machine = machine
        self._budget = budget
        self._moves: dict[int, list[tuple[int, int]]] = {}
        self.end = 1 << size
        self.starts = list(self._thread_pairs(left, right))

    def _moves_of(self, thread: int) -> list[tuple[int, int]]:
        """Return the deterministic moves of `thread`, without those that lead to no thread."""
        if thread not in self._moves:
            machine = self._machine
            moves = [move for move in machine.moves(thread) if machine.parts(move[1])]
            self._budget.hold(_BYTES_PER_THREAD + _BYTES_PER_MOVE * len(moves))
            self._moves[thread] = moves
        return self._moves[thread]

    def _thread_pairs(self, left: int, right: int) -> Iterator[tuple[Pair, int, int]]:
        """Yield a configuration for each pair of a thread of `left` and a thread of `right`."""
        right_parts = self._machine.parts(right)
        for left_part in self._machine.parts(left):
            self._budget.hold(len(right_parts) * _BYTES_PER_THREAD_PAIR)
            for right_part in right_parts:
                yield (left_part, right_part), 0, 1

    def forbidden_parts(self, forbidden: int) -> frozenset[int]:
        return frozenset()

    def expand(self, configuration: tuple[Pair, int, int]) -> Iterator[tuple[int, Any]]:
        pair = configuration[0]
        if all(map(self._machine.accepts, pair)):
            yield self.end, configuration
        left_moves, right_moves = map(self._moves_of, pair)
        self._budget.tick(len(left_moves) * len(right_moves) // 16)
        moves = product_moves(left_moves, right_moves)
        for index, successors in sorted((lowest_bit(mask), targets) for mask, targets in moves):
            for successor in self._thread_pairs(*successors):
                yield 1 << index, successor


class Determinized:
    """The subset construction of an NFA, built on demand. State 0 is the empty set."""

    def __init__(self, machine: Nondeterministic, budget: Budget) -> None:
        self._machine = machine
        self._budget = budget
        self._numbers: dict[frozenset[Any], int] = {}
        self._subsets: list[frozenset[Any]] = []
        self._expanded: dict[int, list[int]] = {}
        self._number([])
        self.start = self._number(machine.starts)

    def _number(self, configurations: list[Any]) -> int:
        """Return the state for a set of configurations, and create the state if it is new."""
        subset = frozenset(configurations)
        if subset not in self._numbers:
            self._budget.hold(_BYTES_PER_SUBSET + _BYTES_PER_SUBSET_MEMBER * len(subset))
            self._numbers[subset] = len(self._subsets)
            self._subsets.append(subset)
        return self._numbers[subset]

    def _row(self, state: int) -> list[int]:
        """Return the successors of `state`, followed by a count that is positive if it accepts."""
        if state not in self._expanded:
            moves = (
                (bit_positions(mask), successor)
                for configuration in self._subsets[state]
                for mask, successor in self._machine.expand(configuration)
            )
            targets = targets_by_class(moves, self._machine.end.bit_length())
            self._budget.hold(_BYTES_PER_POINTER * len(targets))
            self._expanded[state] = [*map(self._number, targets[:-1]), len(targets[-1])]
        return self._expanded[state]

    def accepts(self, state: int) -> bool:
        return self._row(state)[-1] > 0

    def successors(self, state: int) -> list[int]:
        return self._row(state)[:-1]

    def parts(self, state: int) -> list[int]:
        return [self._number([configuration]) for configuration in self._subsets[state]]
