"""The two automata whose runs are the paths that an engine follows."""

from collections import Counter

from ..graphs.numbered import explore, product_moves
from ..runtime.budget import Budget
from .ambiguity import Edge, Edges, Word
from .conditions import Condition, Conditions, Future
from .program import Frame, Move, Program

_BYTES_PER_STATE = 500
_BYTES_PER_EDGE = 200

State = tuple[Frame, Future]


def all_paths(program: Program, budget: Budget) -> tuple[Edges, list[Frame]]:
    """Return the automaton of all paths, whether or not the engine gets to follow them.

    Its ambiguity is an upper bound that is cheap to compute. Also return the frame of each state.
    """

    def successors(frame: Frame) -> list[Frame]:
        budget.add_states(1, _BYTES_PER_STATE)
        return [move.target for move in program.moves(frame)]

    frames, rows = explore([program.start], successors)
    edges = [
        [
            Edge(move.mask, target, program.rank_of(move), move.path.loops)
            for move, target in zip(program.moves(frame), row, strict=True)
        ]
        for frame, row in zip(frames, rows, strict=True)
    ]
    return edges, frames


class Runs:
    """The automaton of the paths that the engine does follow, built on demand.

    A state is a frame and the condition under which the engine gets there. A state whose condition
    no input meets is left out.
    """

    def __init__(self, program: Program, conditions: Conditions, budget: Budget) -> None:
        self._program = program
        self._conditions = conditions
        self._budget = budget
        self._path_conditions: dict[tuple[Frame, int], Condition | None] = {}
        self._start: State = program.start, conditions.start

    def _steps(
        self, state: State, classes: int, frames: set[Frame] | None = None
    ) -> list[tuple[int, Move, State]]:
        """Return (mask, move, next state) for the moves on `classes` that lead to `frames`."""
        frame, future = state
        conditions, steps = self._conditions, []
        inherited = conditions.successors(future)
        for index, move in enumerate(self._program.moves(frame)):
            if not move.mask & classes or (frames is not None and move.target not in frames):
                continue
            if (frame, index) not in self._path_conditions:
                self._path_conditions[frame, index] = conditions.of_path(move.path)
            if (added := self._path_conditions[frame, index]) is None:
                continue
            blocks = product_moves(
                [(move.mask & classes, None)], conditions.blocks((added, future[1]))
            )
            masks: dict[Future, int] = {}
            for mask, ((_, new), (old, context)) in product_moves(blocks, inherited):
                after = conditions.both(old, new), context
                masks[after] = masks.get(after, 0) | mask
            self._budget.hold(_BYTES_PER_EDGE * len(masks))
            steps += [
                (mask, move, (move.target, after))
                for after, mask in masks.items()
                if conditions.is_possible(after)
            ]
        return steps

    def graph(self, classes: int, frames: set[Frame]) -> tuple[Edges, list[State]]:
        """Return the edges and the states of the part that is within `classes` and `frames`."""
        labels = []

        def successors(state: State) -> list[State]:
            self._budget.add_states(1, _BYTES_PER_STATE)
            labels.append(self._steps(state, classes, frames))
            return [target for _, _, target in labels[-1]]

        states, rows = explore([self._start], successors)
        edges = [
            [
                Edge(mask, target, self._program.rank_of(move), move.path.loops)
                for (mask, move, _), target in zip(steps, row, strict=True)
            ]
            for steps, row in zip(labels, rows, strict=True)
        ]
        return edges, states

    def count(self, word: Word) -> int:
        """Return how many times the engine consumes a character when `word` is the input."""
        running = Counter({self._start: 1})
        # A run counts only if the rest of the word meets its condition.
        stopped: Counter[Future] = Counter()
        for letter in word:
            self._budget.tick(8 * (len(running) + len(stopped)))
            earlier_running, earlier_stopped = running, stopped
            running, stopped = Counter(), Counter()
            for future, count in earlier_stopped.items():
                for mask, after in self._conditions.successors(future):
                    if mask >> letter & 1:
                        stopped[after] += count
            for state, count in earlier_running.items():
                for _, _, target in self._steps(state, 1 << letter):
                    running[target] += count
                    stopped[target[1]] += count
        return sum(count for end, count in stopped.items() if self._conditions.holds_at_end(end))
