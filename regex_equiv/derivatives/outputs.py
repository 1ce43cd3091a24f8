"""A transducer that runs the substitutions of both sides on one input.

Each side has one run on each input, as in disagreement.py. Its output so far is a tuple of
*segments*. Outside a match there is one segment. When a match begins, the template's fixed text is
added, with a new segment after each place where a group is inserted. A character that is read goes
to the end of each segment whose group is open. When the match ends, the segments are joined.

A group in a loop captures many times, and only its last capture counts. A run guesses which capture
that is, and a run with a wrong guess has no way to continue.
"""

from collections.abc import Collection, Iterator
from enum import IntEnum
from itertools import product
from typing import NamedTuple

from ..charset.masks import Mask
from ..syntax.template import Template
from ..terms.forms import NOTHING, UNSET, Context, Term
from ..terms.searches import Search, Searches
from .contexts import START_CONTEXT
from .linear_form import Derivatives
from .moves import EVERY_CLASS, Move, ThreadMoves

_BYTES_PER_MOVE = 400
_BYTES_PER_TRANSITION = 350

Segments = tuple[str, ...]


class _Capture(IntEnum):
    """What a run has done with one group of the current match."""

    UNSET = 0
    SUPERSEDED = 1
    """The group is set, and the guess is that it will be set or unset again."""
    OPEN = 2
    CLOSED = 3


class Edit(NamedTuple):
    """What a side does to its output at one position."""

    boundaries: tuple[Segments, ...]
    """For each match that begins here, the template's fixed texts; for each that ends, ()."""
    targets: tuple[int, ...]
    """The indexes of the segments that get the next character."""

    def applied(self, segments: Segments, char: str) -> Segments:
        """Return `segments` after this edit, when the next character is `char`."""
        for texts in self.boundaries:
            segments = (segments[0] + texts[0], *texts[1:]) if texts else ("".join(segments),)
        return tuple(
            text + char if index in self.targets else text for index, text in enumerate(segments)
        )


_Run = tuple[Term, tuple[_Capture, ...]]
"""A side's thread, and its captures: the whole match, then each of `Template.groups`."""


class _RunMove(NamedTuple):
    mask: Mask
    run: _Run | None
    """None once the side has no more matches, and only copies the input."""
    required: tuple[Term, ...]
    forbidden: tuple[Term, ...]
    edit: Edit


_COPY = _RunMove(EVERY_CLASS, None, (), (), Edit((), (0,)))


class Substitution:
    """The runs of one side. In `searches`, tags 2i and 2i + 1 mark the i-th of `template.groups`.

    `repeated` has the groups that can capture more than once in a match.
    """

    def __init__(
        self,
        derivatives: Derivatives,
        searches: Searches,
        template: Template,
        repeated: Collection[int],
    ) -> None:
        self._moves = ThreadMoves(derivatives)
        self._budget = derivatives.table.budget
        self._searches = searches
        self._may_repeat = [False, *(group in repeated for group in template.groups)]
        self._unset = (_Capture.UNSET,) * len(self._may_repeat)
        texts, places = [""], iter(range(1, len(self._may_repeat)))
        self._places: list[int] = []
        """For each segment but the last, the index of the capture that it ends with."""
        for piece in template.pieces:
            if isinstance(piece, str):
                texts[-1] = piece
            elif isinstance(piece, int):
                self._places.append(piece and next(places))
                texts.append("")
        self._texts = tuple(texts)
        self._known_moves: dict[tuple[_Run, Context], list[_RunMove]] = {}
        self.start = self._run_of(Search.FIRST)

    def _run_of(self, search: Search) -> _Run | None:
        return (self._searches[search], self._unset) if search in self._searches else None

    def moves(self, run: _Run | None, context: Context) -> list[_RunMove]:
        """Return the ways in which `run` can read a character or reach the end of the input."""
        if run is None:
            return [_COPY]
        if (run, context) not in self._known_moves:
            moves = []
            for move in self._moves.of(run[0], context):
                for captures in self._captures_after(run[1], move):
                    for continued in self._continuations(move, captures, context):
                        self._budget.hold(_BYTES_PER_MOVE)
                        moves.append(continued)
            self._known_moves[run, context] = moves
        return self._known_moves[run, context]

    def _captures_after(
        self, captures: tuple[_Capture, ...], move: Move
    ) -> Iterator[tuple[_Capture, ...]]:
        """Yield each guess at the captures after the tags of `move`."""
        tags = dict(move.tags)
        choices = [
            _guesses(capture, tags.get(2 * place), tags.get(2 * place + 1), self._may_repeat[place])
            for place, capture in enumerate(captures)
        ]
        for guess in product(*choices):
            self._budget.tick(len(guess))
            yield guess

    def _continuations(
        self, move: Move, captures: tuple[_Capture, ...], context: Context
    ) -> Iterator[_RunMove]:
        """Yield `move` with its edit. If its search ends here, join it to each move of the next."""
        begins = 0 in dict(move.tags)
        boundaries: tuple[Segments, ...] = (self._texts,) if begins else ()
        if move.consumes:
            targets = [
                i for i, place in enumerate(self._places) if captures[place] is _Capture.OPEN
            ]
            edit = Edit(boundaries, tuple(targets) if captures[0] is _Capture.OPEN else (0,))
            run = move.thread, captures
            yield _RunMove(move.mask, run, move.required, (move.forbidden,), edit)
            return
        if _Capture.OPEN in captures or _Capture.SUPERSEDED in captures:
            return
        following = None
        if captures[0] is _Capture.CLOSED:
            boundaries += ((),)
            following = self._run_of(Search.AFTER_EMPTY if begins else Search.AFTER_NONEMPTY)
        # No search gives an empty match directly after an empty match, so this recursion ends.
        for later in self.moves(following, context):
            if mask := move.mask & later.mask:
                edit = Edit(boundaries + later.edit.boundaries, later.edit.targets)
                forbidden = move.forbidden, *later.forbidden
                yield _RunMove(mask, later.run, move.required + later.required, forbidden, edit)


def _guesses(
    capture: _Capture, opening: int | None, closing: int | None, may_repeat: bool
) -> list[_Capture]:
    """Return what `capture` can become, given the values that a move sets for its two tags."""
    closes = closing is not None and closing != UNSET
    if opening is None:
        if closes and capture is _Capture.CLOSED:
            return []
        return [_Capture.CLOSED if closes and capture is _Capture.OPEN else capture]
    if capture in (_Capture.OPEN, _Capture.CLOSED):
        return []
    if opening == UNSET:
        return [_Capture.UNSET]
    if not may_repeat:
        return [_Capture.CLOSED if closes else _Capture.OPEN]
    if closes:
        # Both tags are set, so either an empty capture was made or one ended and the next began.
        return [_Capture.CLOSED, _Capture.OPEN, _Capture.SUPERSEDED]
    return [_Capture.OPEN, _Capture.SUPERSEDED]


class State(NamedTuple):
    """A state of the transducer, without the outputs."""

    left: _Run | None
    right: _Run | None
    required: Term
    forbidden: Term
    context: Context


Transition = tuple[Mask, Edit, Edit, State | None]
"""The classes, each side's edit, and the next state, which is None at the end of the input."""


class Outputs:
    """The product of two substitutions. Only inputs that satisfy the condition `domain` count."""

    def __init__(
        self, derivatives: Derivatives, left: Substitution, right: Substitution, domain: Term
    ) -> None:
        self._derivatives = derivatives
        self._table = derivatives.table
        self._moves = ThreadMoves(derivatives)
        self._left, self._right = left, right
        self._known_transitions: dict[State, list[Transition]] = {}
        self.start = State(left.start, right.start, domain, NOTHING, START_CONTEXT)

    def transitions(self, state: State) -> list[Transition]:
        """Return the transitions from `state`. Their masks may overlap."""
        if state not in self._known_transitions:
            masks: dict[tuple[Edit, Edit, State | None], Mask] = {}
            for mask, left, right, target in self._expand(state):
                self._table.budget.hold(_BYTES_PER_TRANSITION)
                masks[left, right, target] = mask | masks.get((left, right, target), mask)
            self._known_transitions[state] = [(mask, *rest) for rest, mask in masks.items()]
        return self._known_transitions[state]

    def _expand(self, state: State) -> Iterator[Transition]:
        table, context, end = self._table, state.context, self._derivatives.end
        blocks = self._moves.of_conditions(state.required, state.forbidden, context)
        pairs = product(
            self._left.moves(state.left, context), self._right.moves(state.right, context)
        )
        for left, right in pairs:
            table.budget.tick()
            for block, required, forbidden in blocks if left.mask & right.mask else ():
                table.budget.tick()
                mask = left.mask & right.mask & block
                if mask & end:
                    yield end, left.edit, right.edit, None
                if not (mask := mask & table.all_classes):
                    continue
                rest = table.union({*forbidden, *left.forbidden, *right.forbidden})
                if any(
                    run and self._moves.must_fail(run[0], rest) for run in (left.run, right.run)
                ):
                    continue
                conditions = table.sequence(sorted({*required, *left.required, *right.required}))
                for context_mask, next_context in self._derivatives.next_contexts(context):
                    if mask & context_mask:
                        target = State(left.run, right.run, conditions, rest, next_context)
                        yield mask & context_mask, left.edit, right.edit, target
