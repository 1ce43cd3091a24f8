"""The captured text that a thread carries for its backreferences and conditionals.

The text is a tuple of classes, so each character that can be captured must be a class of its own. A
group is *open* while its text is being recorded, and *closed* once the text is complete.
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
    """Operations on Captured terms, where EPSILON means that nothing is captured.

    With `max_length`, a thread is dropped when one of its groups captures more characters than
    that, so the automaton is no longer exact.
    """

    def __init__(self, table: EngineTable, max_length: int | None) -> None:
        self._table = table
        self._max_length = max_length

    def _unpack(self, captured: Term) -> tuple[_Texts, _Texts]:
        """Return the texts of the closed groups and of the open groups, as new dictionaries."""
        form = self._table.forms[captured]
        return (dict(form.closed), dict(form.opened)) if type(form) is Captured else ({}, {})

    def _pack(self, closed: _Texts, opened: _Texts) -> Term:
        return self._table.captured(tuple(sorted(closed.items())), tuple(sorted(opened.items())))

    def apply(self, operation: Term, captured: Term) -> tuple[Term, Term]:
        """Apply a Captured, CaptureEvent, IfSet or Reference term to the texts in `captured`.

        Return the term that the input must match in place of `operation` (NOTHING if the operation
        fails), and the captured texts afterwards.
        """
        table = self._table
        form = table.forms[operation]
        if type(form) is Captured:
            return EPSILON, operation
        closed, opened = self._unpack(captured)
        if type(form) is IfSet:
            return EPSILON if (form.group in closed) == form.is_set else NOTHING, captured
        if type(form) is CaptureEvent:
            if form.event is Event.OPEN:
                opened[form.group] = ()
            elif form.event is Event.CLOSE:
                closed[form.group] = opened.pop(form.group, ())
            else:
                closed.pop(form.group, None)
            return EPSILON, self._pack(closed, opened)
        assert type(form) is Reference
        if form.group not in closed:
            return EPSILON if form.unset_matches else NOTHING, captured
        masks = [form.folds[i] if form.folds else Mask(1 << i) for i in closed[form.group]]
        return table.sequence(list(map(table.one_of, masks))), captured

    def record(self, captured: Term, mask: Mask) -> Moves:
        """Return moves to what is captured after a character in `mask` is consumed.

        If a group is open, each class has its own move, because each records a different text.
        """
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

    def attach(self, captured: Term, term: Term) -> Term:
        """Return `term` prefixed with `captured`, or unchanged if it reads no captured text."""
        if captured == EPSILON or not self._table.facts[term] & READS_CAPTURES:
            return term
        return self._table.concat(captured, term)

    def for_lookahead(self, captured: Term, body: Term) -> Term:
        """Return a lookahead's `body` prefixed with the texts of the closed groups, if needed.

        Open groups are left out, because what a lookahead reads is not part of the groups around
        it.
        """
        if captured == EPSILON:
            return body
        return self.attach(self._pack(self._unpack(captured)[0], {}), body)
