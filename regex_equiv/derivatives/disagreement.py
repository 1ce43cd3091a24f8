"""An automaton for the inputs on which two patterns report different spans or groups.

Each side is an atomic term with tags, so it has one run on each input: a single thread, guarded
by "nothing that the engine tries first succeeds". Running one thread of each side, and noting
for every tag whether they last set it at the same place, checks all boundaries in one pass.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..terms.kinds import (
    AFTER_EMPTY,
    AFTER_NONEMPTY,
    ANYTHING,
    EPSILON,
    FIRST,
    NOTHING,
    READS_CONTEXT,
    TAG,
    UNSET,
)
from .guards import Guard, sorted_out
from .linear_form import FINISH, START_CONTEXT, Derivatives

REACHED = 1
"""Bit 0 of a configuration's marks. Bit t + 1 says that the sides differ on tag t."""

_SCANNING = -1
_NO_CONTEXTS = [(-1, START_CONTEXT)]


class Place(NamedTuple):
    left: int
    right: int
    """_SCANNING while `left` runs through earlier matches, to a place where a search restarts."""
    required: int
    context: int
    ages: tuple[tuple[int, int], ...]
    """For the tags that can be unset or set in the past: how long ago each side set them."""


Configuration = tuple[Place, int, int]
"""A place, a union that the rest of the input must not match, and the marks."""


class _Move(NamedTuple):
    mask: int
    thread: int
    finished: bool
    required: tuple[int, ...]
    forbidden: int
    tags: dict[int, int]
    marks: int


class Disagreement:
    """`searches[n]` holds each side's term for search n, and `scans[n]` the left side's bare one.

    Two sequences of matches first differ at a place where the left side restarts, so `finditer`
    is decided by starting both sides at every such place. A scan sets a tag if its match is empty.
    Only the inputs that satisfy the condition `domain` count.
    """

    def __init__(
        self,
        derivatives: Derivatives,
        searches: list[tuple[int, int]],
        scans: list[int],
        domain: int,
    ) -> None:
        self._derivatives = derivatives
        self._table = table = derivatives.table
        self._searches = searches
        self._scans = scans
        self._known_moves: dict[tuple[int, int], list[_Move]] = {}
        self._known_hopeless: dict[tuple[int, int], bool] = {}
        self._oldest: dict[int, int] = {}
        for kind, tag, back in table.nodes:
            if kind == TAG and back:
                self._oldest[tag] = max(self._oldest.get(tag, 0), back + 1)
        self._unset = ((UNSET, UNSET),) * len(self._oldest)
        self.end = derivatives.end
        self.starts: list[Configuration] = []
        if any(left != right for left, right in searches):
            self.starts = [
                (Place(left, right, domain, START_CONTEXT, self._unset), NOTHING, REACHED)
                for left, right in self._restarts(FIRST)
            ]

    def _restarts(self, search: int) -> list[tuple[int, int]]:
        return [
            self._searches[search],
            *([(self._scans[search], _SCANNING)] if self._scans else []),
        ]

    def forbidden_parts(self, forbidden: int) -> frozenset[int]:
        return frozenset(self._table.members(forbidden))

    def expand(self, configuration: Configuration) -> Iterator[tuple[int, Configuration]]:
        """The successors by mask. One whose mask has the end of the input says "accept"."""
        place, forbidden, marks = configuration
        table, derivatives = self._table, self._derivatives
        blocks = [
            (mask & condition.mask, condition.required, (rest, condition.forbidden))
            for mask, rest in derivatives.blocks(forbidden, place.context)
            if rest != ANYTHING
            for condition in self._moves(place.required, place.context)
            if mask & condition.mask
        ]
        for left, right in self._joint_moves(place.left, place.right, place.context):
            table.budget.tick(2 + len(blocks))
            both = left.mask & right.mask
            after, ages = self._marked(marks, place.ages, left, right)
            if after == REACHED and left.thread == right.thread and all(a == b for a, b in ages):
                continue
            for block, required, rests in blocks:
                mask = both & block
                if mask & self.end and after != REACHED:
                    yield self.end, configuration
                if not (mask := mask & table.all_classes):
                    continue
                rest = table.unite({*rests, left.forbidden, right.forbidden})
                if self._is_hopeless(left.thread, rest) or self._is_hopeless(right.thread, rest):
                    continue
                looks = table.sequence(sorted({*required, *left.required, *right.required}))
                terms = left.thread, max(right.thread, NOTHING), looks, rest
                reads = self._scans or any(table.facts[term] & READS_CONTEXT for term in terms)
                for part, context in (
                    derivatives.next_contexts(place.context) if reads else _NO_CONTEXTS
                ):
                    if mask & part:
                        successor = Place(left.thread, right.thread, looks, context, ages)
                        yield mask & part, (successor, rest, after)

    def _joint_moves(self, left: int, right: int, context: int) -> Iterator[tuple[_Move, _Move]]:
        if right != _SCANNING:
            right_moves = self._moves(right, context)
            for left_move in self._moves(left, context):
                self._table.budget.tick(1 + len(right_moves) // 8)
                for right_move in right_moves:
                    if left_move.mask & right_move.mask:
                        yield left_move, right_move
            return
        for move in self._moves(left, context):
            if not move.finished:
                yield (
                    move._replace(tags={}, marks=0),
                    _Move(-1, _SCANNING, False, (), NOTHING, {}, 0),
                )
                continue
            # At most three deep: no search gives an empty match right after an empty match.
            for pair in self._restarts(AFTER_EMPTY if move.tags else AFTER_NONEMPTY):
                for first, second in self._joint_moves(*pair, context):
                    if mask := first.mask & move.mask:
                        forbidden = self._table.unite((first.forbidden, move.forbidden))
                        required = first.required + move.required
                        yield (
                            first._replace(mask=mask, required=required, forbidden=forbidden),
                            second,
                        )

    def _moves(self, thread: int, context: int) -> list[_Move]:
        table = self._table
        key = thread, context if table.facts[thread] & READS_CONTEXT else START_CONTEXT
        if key not in self._known_moves:
            moves = []
            for step in self._derivatives.form(thread, context):
                table.budget.hold(400 + 60 * len(step.tags))
                required, forbidden, capturing = sorted_out(table, step.guard)
                finished = step.residual == FINISH
                guard: Guard = tuple(capturing)
                rest = self._derivatives.thread(
                    step._replace(guard=guard), EPSILON if finished else step.residual
                )
                tags = dict(step.tags)
                marks = sum(2 << tag for tag in tags)
                moves.append(
                    _Move(step.mask, rest, finished, tuple(required), forbidden, tags, marks)
                )
            self._known_moves[key] = moves
        return self._known_moves[key]

    def _marked(
        self, marks: int, ages: tuple[tuple[int, int], ...], left: _Move, right: _Move
    ) -> tuple[int, tuple[tuple[int, int], ...]]:
        """The marks and ages after both sides have set this position's tags."""
        marks = marks & ~(left.marks | right.marks) | left.marks ^ right.marks
        if not ages:
            return marks, ages
        older = []
        for (tag, oldest), (left_age, right_age) in zip(self._oldest.items(), ages, strict=True):
            pair = left.tags.get(tag, left_age), right.tags.get(tag, right_age)
            if tag in left.tags or tag in right.tags:
                marks = marks & ~(2 << tag) | (pair[0] != pair[1]) << tag + 1
            left_age, right_age = (
                age if age == UNSET else min(age + 1, max(oldest, 1)) for age in pair
            )
            older.append((left_age, right_age))
        return marks, tuple(older)

    def _is_hopeless(self, thread: int, forbidden: int) -> bool:
        """Whether `thread` can only succeed on inputs that are forbidden."""
        if thread == _SCANNING or forbidden == NOTHING:
            return False
        known = self._known_hopeless.get((thread, forbidden))
        if known is None:
            table = self._table
            table.budget.hold(130)
            known = table.unite((forbidden, table.as_prefix(thread))) == forbidden
            self._known_hopeless[thread, forbidden] = known
        return known
