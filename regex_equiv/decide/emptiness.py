"""Finding a shortest word that a nondeterministic automaton accepts."""

from collections.abc import Hashable, Iterator
from typing import Any

from ..charset import bit_positions, lowest_bit
from ..runtime.budget import Budget
from .machines import Nondeterministic, Outcome, Pair, SearchProgress, Subsets, Trail, spelled


def shortest_accepted(
    machine: Nondeterministic,
    budget: Budget,
    *,
    classes: int | None = None,
    max_length: int | None = None,
    progress: SearchProgress | None = None,
) -> Outcome:
    """Breadth first with antichains: skip what a configuration that forbids less has covered."""
    allowed = machine.end - 1 if classes is None else (1 << classes) - 1
    covered: dict[Hashable, dict[frozenset[int], int]] = {}
    level: dict[Any, Trail] = dict.fromkeys(machine.starts)
    visited = length = 0
    while level:
        parts = {forbidden: machine.forbidden_parts(forbidden) for _, forbidden, _ in level}
        following: dict[Any, Trail] = {}
        for configuration in sorted(level, key=lambda configuration: len(parts[configuration[1]])):
            place, forbidden, marks = configuration
            own, earlier = parts[forbidden], covered.setdefault(place, {})
            budget.tick(1 + len(earlier) // 8)
            uncovered = marks
            for other, other_marks in earlier.items():
                if other_marks & uncovered and other <= own:
                    uncovered &= ~other_marks
            if not uncovered:
                continue
            earlier[own] = earlier.get(own, 0) | marks
            visited += 1
            budget.add_states(1, 900)
            trail = level[configuration]
            for mask, successor in machine.expand(configuration):
                if mask == machine.end:
                    return Outcome(spelled(trail), visited)
                if mask & allowed and length != max_length and successor not in following:
                    budget.hold(150)
                    following[successor] = lowest_bit(mask), trail
        if progress is not None and length > progress.length:
            progress.length = length
        level = following
        length += 1
    return Outcome(None, visited)


class Overlap:
    """The product of two automata's threads: it accepts what both accept."""

    def __init__(self, machine: Subsets, left: int, right: int, size: int, budget: Budget) -> None:
        self._machine = machine
        self._budget = budget
        self.end = 1 << size
        self.starts = list(self._products(left, right))

    def _products(self, left: int, right: int) -> Iterator[tuple[Pair, int, int]]:
        right_parts = self._machine.parts(right)
        for left_part in self._machine.parts(left):
            self._budget.hold(len(right_parts) * 60)
            for right_part in right_parts:
                yield (left_part, right_part), 0, 1

    def forbidden_parts(self, forbidden: int) -> frozenset[int]:
        return frozenset()

    def expand(self, configuration: tuple[Pair, int, int]) -> Iterator[tuple[int, Any]]:
        pair = configuration[0]
        if all(map(self._machine.accepts, pair)):
            yield self.end, configuration
        firsts: dict[tuple[int, ...], int] = {}
        for index, successors in enumerate(zip(*map(self._machine.successors, pair), strict=True)):
            firsts.setdefault(successors, index)
        for successors, index in firsts.items():
            for successor in self._products(*successors):
                yield 1 << index, successor


class Determinized:
    """The subset construction of a nondeterministic automaton. State 0 accepts nothing."""

    def __init__(self, machine: Nondeterministic, budget: Budget) -> None:
        self._machine = machine
        self._budget = budget
        self._numbers: dict[frozenset[Any], int] = {}
        self._subsets: list[frozenset[Any]] = []
        self._expanded: dict[int, list[int]] = {}
        self._number([])
        self.start = self._number(machine.starts)

    def _number(self, configurations: list[Any]) -> int:
        subset = frozenset(configurations)
        if subset not in self._numbers:
            self._budget.hold(400 + 300 * len(subset))
            self._numbers[subset] = len(self._subsets)
            self._subsets.append(subset)
        return self._numbers[subset]

    def _row(self, state: int) -> list[int]:
        """The successors, and last whether the state accepts."""
        if state not in self._expanded:
            targets: list[list[Any]] = [[] for _ in range(self._machine.end.bit_length())]
            for configuration in self._subsets[state]:
                for mask, successor in self._machine.expand(configuration):
                    for index in bit_positions(mask):
                        targets[index].append(successor)
            self._budget.hold(8 * len(targets))
            self._expanded[state] = [*map(self._number, targets[:-1]), len(targets[-1])]
        return self._expanded[state]

    def accepts(self, state: int) -> bool:
        return self._row(state)[-1] > 0

    def successors(self, state: int) -> list[int]:
        return self._row(state)[:-1]

    def parts(self, state: int) -> list[int]:
        return [self._number([configuration]) for configuration in self._subsets[state]]
