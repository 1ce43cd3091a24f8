"""The captured text that a thread carries so that backreferences and conditionals can see it.

The text is a tuple of classes, so each character that can be captured must be a class of its own.
"""

from ..charset import bit_positions
from ..charset.masks import Mask
from ..terms.engine_table import EngineTable
from ..terms.facts import READS_CAPTURES
from ..terms.forms import (
    EPSILON,
    NOTHING,
    Captured,
    CaptureEvent,
    Event,
    IfSet,
    Moves,
    Reference,
    Term,
)

_Texts = dict[int, tuple[int, ...]]


class Captures:
    """Operations on Captured terms; EPSILON stands for "nothing captured".

    With `max_length`, threads that capture more are dropped, and the automaton is no longer exact.
    """

    def __init__(self, table: EngineTable, max_length: int | None) -> None:
        self._table = table
        self._max_length = max_length

    def _read(self, captured: Term) -> tuple[_Texts, _Texts]:
        form = self._table.forms[captured]
        return (dict(form.closed), dict(form.opened)) if type(form) is Captured else ({}, {})

    def _write(self, closed: _Texts, opened: _Texts) -> Term:
        return self._table.captured(tuple(sorted(closed.items())), tuple(sorted(opened.items())))

    def apply(self, operation: Term, captured: Term) -> tuple[Term, Term]:
        """What `operation` must match given `captured`, and what is captured after it."""
        table = self._table
        form = table.forms[operation]
        if type(form) is Captured:
            return EPSILON, operation
        closed, opened = self._read(captured)
        if type(form) is IfSet:
            return EPSILON if (form.group in closed) == form.is_set else NOTHING, captured
        if type(form) is CaptureEvent:
            if form.event is Event.OPEN:
                opened[form.group] = ()
            elif form.event is Event.CLOSE:
                closed[form.group] = opened.pop(form.group, ())
            else:
                closed.pop(form.group, None)
            return EPSILON, self._write(closed, opened)
        assert type(form) is Reference
        if form.group not in closed:
            return EPSILON if form.unset_matches else NOTHING, captured
        masks = [form.folds[i] if form.folds else Mask(1 << i) for i in closed[form.group]]
        return table.sequence(list(map(table.one_of, masks))), captured

    def recording(self, captured: Term, mask: Mask) -> Moves:
        """`captured` after a character of `mask`, which is split if a group is open."""
        form = self._table.forms[captured]
        if type(form) is not Captured or not form.opened:
            return [(mask, captured)]
        longest = max(len(text) for _, text in form.opened)
        if self._max_length is not None and longest >= self._max_length:
            return []
        moves = []
        for index in bit_positions(mask):
            opened = tuple((group, (*text, index)) for group, text in form.opened)
            moves.append((Mask(1 << index), self._table.captured(form.closed, opened)))
        return moves

    def attached(self, captured: Term, term: Term) -> Term:
        """`term` with what is captured, if it will read any of it."""
        if captured == EPSILON or not self._table.facts[term] & READS_CAPTURES:
            return term
        return self._table.concat(captured, term)

    def for_lookahead(self, captured: Term, body: Term) -> Term:
        """As `attached`, but what a lookahead consumes is no part of the groups around it."""
        if captured == EPSILON:
            return body
        return self.attached(self._write(self._read(captured)[0], {}), body)
