"""The captured text that a thread carries so that backreferences and conditionals can see it.

The text is a tuple of classes, so each character that can be captured must be a class of its own.
"""

from ..charset import bit_positions
from ..terms.kinds import (
    CAPTURE,
    CAPTURED,
    CLOSE,
    EPSILON,
    IF_SET,
    MAY_BE_EMPTY,
    NOT_CLASSICAL,
    NOTHING,
    OPEN,
    READS_CAPTURES,
    USES_CAPTURES,
)
from ..terms.table import Moves, Table

CAPTURE_FACTS = NOT_CLASSICAL | USES_CAPTURES | MAY_BE_EMPTY

_Texts = dict[int, tuple[int, ...]]


class Captures:
    """Operations on CAPTURED terms; EPSILON stands for "nothing captured".

    With `max_length`, threads that capture more are dropped, and the automaton is no longer exact.
    """

    def __init__(self, table: Table, max_length: int | None) -> None:
        self._table = table
        self._max_length = max_length

    def _read(self, captured: int) -> tuple[_Texts, _Texts]:
        if captured == EPSILON:
            return {}, {}
        _, closed, opened = self._table.nodes[captured]
        return dict(closed), dict(opened)

    def _write(self, closed: _Texts, opened: _Texts) -> int:
        if not closed and not opened:
            return EPSILON
        texts = [*closed.values(), *opened.values()]
        self._table.budget.hold(sum(150 + 8 * len(text) for text in texts))
        node = CAPTURED, tuple(sorted(closed.items())), tuple(sorted(opened.items()))
        return self._table.intern(node, CAPTURE_FACTS)

    def apply(self, operation: int, captured: int) -> tuple[int, int]:
        """What `operation` must match given `captured`, and what is captured after it."""
        table = self._table
        kind, first, second = table.nodes[operation]
        if kind == CAPTURED:
            return EPSILON, operation
        closed, opened = self._read(captured)
        if kind == IF_SET:
            return EPSILON if (first in closed) == second else NOTHING, captured
        if kind == CAPTURE:
            if first == OPEN:
                opened[second] = ()
            elif first == CLOSE:
                closed[second] = opened.pop(second, ())
            else:
                closed.pop(second, None)
            return EPSILON, self._write(closed, opened)
        masks, unset_matches = second
        if first not in closed:
            return EPSILON if unset_matches else NOTHING, captured
        letters = [table.chars(masks[index] if masks else 1 << index) for index in closed[first]]
        return table.sequence(letters), captured

    def recording(self, captured: int, mask: int) -> Moves:
        """`captured` after a character of `mask`, which is split if a group is open."""
        closed, opened = self._read(captured)
        if not opened:
            return [(mask, captured)]
        if self._max_length is not None and max(map(len, opened.values())) >= self._max_length:
            return []
        return [
            (
                1 << index,
                self._write(closed, {group: (*text, index) for group, text in opened.items()}),
            )
            for index in bit_positions(mask)
        ]

    def attached(self, captured: int, term: int) -> int:
        """`term` with what is captured, if it will read any of it."""
        if captured == EPSILON or not self._table.facts[term] & READS_CAPTURES:
            return term
        return self._table.concat(captured, term)

    def for_lookahead(self, captured: int, body: int) -> int:
        """As `attached`, but what a lookahead consumes is no part of the groups around it."""
        if captured == EPSILON:
            return body
        return self.attached(self._write(self._read(captured)[0], {}), body)
