"""The steps of single threads, in the form that products of two threads use."""

from typing import NamedTuple

from ..charset.masks import Mask
from ..terms.forms import ANYTHING, NOTHING, Context, Term
from .guards import flatten_guard
from .linear_form import Derivatives
from .steps import Tags

_BYTES_PER_MOVE = 400
_BYTES_PER_TAG = 60
_BYTES_PER_CACHED_ANSWER = 130

EVERY_CLASS = Mask(-1)


class Move(NamedTuple):
    """A Step of one thread, with its guard flattened and with the last value of each tag."""

    mask: Mask
    thread: Term
    consumes: bool
    required: tuple[Term, ...]
    forbidden: Term
    tags: Tags
    marks: int
    """Has bit t + 1 for each tag t that is set."""


class ThreadMoves:
    """Computes and caches the moves of threads, and of the conditions that they carry."""

    def __init__(self, derivatives: Derivatives) -> None:
        self._derivatives = derivatives
        self._table = derivatives.table
        self._known_moves: dict[tuple[Term, Context], list[Move]] = {}
        self._known_must_fail: dict[tuple[Term, Term], bool] = {}

    def of(self, thread: Term, context: Context) -> list[Move]:
        """Return the steps of the linear form of `thread`, converted to moves."""
        table = self._table
        key = self._derivatives.key(thread, context)
        if key not in self._known_moves:
            moves = []
            for step in self._derivatives.form(thread, context):
                table.budget.hold(_BYTES_PER_MOVE + _BYTES_PER_TAG * len(step.tags))
                required, forbidden, tagging = flatten_guard(table, step.guard)
                rest = self._derivatives.thread(
                    step._replace(guard=tagging) if step.guard else step
                )
                tags = tuple(sorted(dict(step.tags).items()))
                marks = sum(2 << tag for tag, _ in tags)
                moves.append(
                    Move(step.mask, rest, step.consumes, tuple(required), forbidden, tags, marks)
                )
            self._known_moves[key] = moves
        return self._known_moves[key]

    def of_conditions(
        self, required: Term, forbidden: Term, context: Context
    ) -> list[tuple[Mask, tuple[Term, ...], tuple[Term, Term]]]:
        """Return the masks on which the input can still meet `required` and avoid `forbidden`.

        Each comes with the terms that are then required, and with two that are then forbidden.
        """
        return [
            (mask & condition.mask, condition.required, (rest, condition.forbidden))
            for mask, rest in self._derivatives.blocks(forbidden, context)
            if rest != ANYTHING
            for condition in self.of(required, context)
            if mask & condition.mask
        ]

    def must_fail(self, thread: Term | None, forbidden: Term) -> bool:
        """Return True if `thread` is known to succeed only on inputs that `forbidden` matches."""
        if thread is None or forbidden == NOTHING:
            return False
        known = self._known_must_fail.get((thread, forbidden))
        if known is None:
            self._table.budget.hold(_BYTES_PER_CACHED_ANSWER)
            success = self._derivatives.rewrites.as_prefix(thread)
            known = self._table.union((forbidden, success)) == forbidden
            self._known_must_fail[thread, forbidden] = known
        return known
