"""Find an input on which the engine goes through one loop again and again."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ..charset import lowest_bit
from ..graphs.numbered import reach
from ..graphs.paths import components, shortest_path
from ..runtime.budget import Budget
from ..syntax.nodes import Repeat
from ..syntax.pattern import Span
from .ambiguity import Edge, Edges, Rank, Word, can_reach
from .growth import Growth, Model
from .program import Mark
from .runs import State

# Iterations of different lengths are looked for only up to this length.
_MAX_ITERATION_LENGTH = 32
_MAX_TRIED_STARTS = 4


class Lasso(NamedTuple):
    """A word that leads from the start to `state`, and one that leads from there back to it."""

    approach: Word
    cycle: Word
    state: int


class _Progress(NamedTuple):
    """A point in the search for a cycle whose iterations differ in length."""

    state: int
    length: int = 0
    """The characters read in this iteration."""
    first_length: int = 0
    """The length of the first iteration, once that has ended."""
    has_differed: bool = False


class LongRuns:
    """The search for such inputs in one model, under one mode."""

    def __init__(self, model: Model, mode: str, budget: Budget) -> None:
        self._model = model
        self._mode = mode
        self._budget = budget
        self._edges, self._frames = model.all_paths(mode)

    def shortest_cycle(self, span: Span, is_uneven: bool) -> int | None:
        """Return a lower bound on the repeated part of an input for the loop at `span`, if any."""
        lasso = self._lasso(self._edges, span, is_uneven)
        return None if lasso is None else len(lasso.cycle)

    def inputs(self, span: Span, is_uneven: bool) -> Iterator[Growth]:
        """Yield inputs that repeat the loop at `span`, first on a path that ends in a match.

        With `is_uneven`, the iterations must differ in length.
        """
        if (suspected := self._lasso(self._edges, span, is_uneven)) is None:
            return
        sources = [state for state, row in enumerate(self._edges) if _iterating(row, span)]
        frames = {self._frames[state] for state in can_reach(self._edges, sources)}

        @cache
        def followed_paths(has_all_letters: bool) -> tuple[Edges, list[State]]:
            letters = None if has_all_letters else [*suspected.approach, *suspected.cycle]
            return self._model.followed_paths(self._mode, letters, frames)

        # The suspected letters usually suffice, and give a small automaton.
        for succeeds in (True, False):
            for edges, states in map(followed_paths, (False, True)):
                futures = [self._model.future_of(state, succeeds) for state in states]
                possible = [[edge for edge in row if futures[edge.target]] for row in edges]
                lasso = self._lasso(possible, span, is_uneven)
                if lasso is not None and (future := futures[lasso.state]):
                    parts = self._model.spell(lasso.approach), self._model.spell(lasso.cycle)
                    yield self._model.ended(parts, future)
                    break

    def _lasso(self, edges: Edges, span: Span, is_uneven: bool) -> Lasso | None:
        """Return a short lasso whose cycle iterates the loop at `span` and never leaves it."""
        inner = [[edge for edge in row if _stays_within(edge, span)] for row in edges]
        self._budget.tick(sum(map(len, edges)))
        starts: list[int] = []
        reachable = reach([0], lambda state: [edge.target for edge in edges[state]])
        for part in map(set, components([[edge.target for edge in row] for row in inner])):
            starts += (
                state
                for state in part
                if any(edge.target in part for edge in _iterating(inner[state], span))
            )
        cycles = [
            (len(cycle), state, cycle)
            for state in sorted(reachable.intersection(starts))[:_MAX_TRIED_STARTS]
            if (cycle := self._cycle(inner, state, span, is_uneven)) is not None
        ]
        if not cycles:
            return None
        _, state, cycle = min(cycles)
        path = shortest_path(0, lambda source: _by_letter(edges[source]), state.__eq__)
        assert path is not None
        return Lasso([letter for letter, _ in path], cycle, state)

    def _cycle(self, edges: Edges, start: int, span: Span, is_uneven: bool) -> Word | None:
        def moves(point: _Progress) -> Iterator[tuple[int, _Progress]]:
            row = edges[point.state] if point.length else _iterating(edges[start], span)
            self._budget.tick(2 * len(row))
            for edge in sorted(row, key=lambda edge: lowest_bit(edge.mask)):
                if not is_uneven:
                    yield lowest_bit(edge.mask), _Progress(edge.target, 1)
                elif point.length < _MAX_ITERATION_LENGTH:
                    yield lowest_bit(edge.mask), _advanced(point, edge, span)

        def is_complete(point: _Progress) -> bool:
            differs = point.has_differed or point.first_length not in (0, point.length)
            return point.state == start and point.length > 0 and (differs or not is_uneven)

        path = shortest_path(_Progress(start), moves, is_complete)
        return None if path is None else [letter for letter, _ in path]


def _advanced(point: _Progress, edge: Edge, span: Span) -> _Progress:
    if not point.length or not _iterating([edge], span):
        return point._replace(state=edge.target, length=point.length + 1)
    first = point.first_length or point.length
    return _Progress(edge.target, 1, first, point.has_differed or first != point.length)


def _iterating(row: list[Edge], span: Span) -> list[Edge]:
    """Return the edges on which the loop at `span` begins another iteration."""
    return [
        edge
        for edge in row
        if any(isinstance(loop, Repeat) and loop.span == span for loop in edge.loops)
    ]


def _stays_within(edge: Edge, span: Span) -> bool:
    """Return False if `edge` begins another search, or iterates a loop that is not in `span`."""
    start, end = span
    if edge.rank is Rank.RESTART or Mark.SEARCH in edge.loops:
        return False
    spans = (loop.span for loop in edge.loops if isinstance(loop, Repeat) and loop.span)
    return all(start <= first and last <= end for first, last in spans)


def _by_letter(row: list[Edge]) -> list[tuple[int, int]]:
    return sorted((lowest_bit(edge.mask), edge.target) for edge in row)
