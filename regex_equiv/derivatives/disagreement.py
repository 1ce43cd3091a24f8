"""An automaton for the inputs on which two patterns report different spans or groups.

Each side is an atomic term with tags, so it has one run on each input: a single thread, guarded
by "nothing that the engine tries first succeeds". Running one thread of each side, and noting
for every tag whether they last set it at the same place, checks all boundaries in one pass.
docs/linear-form.md explains marks and ages.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..charset.masks import Mask
from ..terms.facts import READS_CONTEXT
from ..terms.forms import ANYTHING, NOTHING, UNSET, Context, Tag, Term
from ..terms.searches import Search, Searches
from .contexts import START_CONTEXT
from .guards import flattened
from .linear_form import Derivatives
from .steps import Tags

REACHED = 1
"""Bit 0 of a configuration's marks. Bit t + 1 says that the sides differ on tag t."""

Ages = tuple[tuple[int, int], ...]
"""For each tag that can be unset or set in the past: how long ago each side set it, or UNSET."""

_EVERY_CLASS = Mask(-1)
_NO_CONTEXTS = [(_EVERY_CLASS, START_CONTEXT)]


class Place(NamedTuple):
    left: Term
    right: Term | None
    """None while `left` scans through earlier matches, to a place where a search restarts."""
    required: Term
    context: Context
    ages: Ages


Configuration = tuple[Place, Term, int]
"""A place, a union that the rest of the input must not match, and the marks."""


class _Move(NamedTuple):
    """A step of one thread, with its guard flattened and its tags as marks too."""

    mask: Mask
    thread: Term
    consumes: bool
    required: tuple[Term, ...]
    forbidden: Term
    tags: Tags
    marks: int


_STANDING_BY = _Move(_EVERY_CLASS, NOTHING, True, (), NOTHING, (), 0)
"""What the right side does while the left one scans."""


class Disagreement:
    """`left` and `right` are each side's searches, and `scans` the left side's without its tags.

    Two sequences of matches first differ at a place where the left side restarts, so `finditer`
    is decided by starting both sides at every such place. A scan sets a tag if its match is empty.
    Only the inputs that satisfy the condition `domain` count.
    """

    def __init__(
        self,
        derivatives: Derivatives,
        left: Searches,
        right: Searches,
        scans: Searches,
        domain: Term,
    ) -> None:
        self._derivatives = derivatives
        self._table = table = derivatives.table
        self._left, self._right, self._scans = left, right, scans
        self._known_moves: dict[tuple[Term, Context], list[_Move]] = {}
        self._known_hopeless: dict[tuple[Term, Term], bool] = {}
        self._known_ageings: dict[tuple[Ages, Tags, Tags], tuple[int, int, Ages]] = {}
        self._known_unions: dict[tuple[Term, ...], Term] = {}
        self._oldest: dict[int, int] = {}
        for form in table.forms:
            if type(form) is Tag and form.back:
                self._oldest[form.boundary] = max(self._oldest.get(form.boundary, 1), form.back + 1)
        unset = ((UNSET, UNSET),) * len(self._oldest)
        self.end = derivatives.end
        self.starts: list[Configuration] = []
        if left != right:
            self.starts = [
                (Place(*threads, domain, START_CONTEXT, unset), NOTHING, REACHED)
                for threads in self._restarts(Search.FIRST)
            ]

    def _restarts(self, search: Search) -> list[tuple[Term, Term | None]]:
        both = self._left[search], self._right[search]
        return [both, (self._scans[search], None)] if self._scans else [both]

    def forbidden_parts(self, forbidden: int) -> frozenset[int]:
        return frozenset(self._table.members(Term(forbidden)))

    def expand(self, configuration: Configuration) -> Iterator[tuple[Mask, Configuration]]:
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
            other = None if right is _STANDING_BY else right.thread
            after, ages = self._marked(marks, place.ages, left, right)
            if after == REACHED and left.thread == other and all(a == b for a, b in ages):
                continue
            for block, required, rests in blocks:
                mask = both & block
                if mask & self.end and after != REACHED:
                    yield self.end, configuration
                if not (mask := mask & table.all_classes):
                    continue
                parts = *rests, left.forbidden, right.forbidden
                if (rest := self._known_unions.get(parts)) is None:
                    table.budget.hold(150)
                    rest = self._known_unions[parts] = table.union(set(parts))
                if self._is_hopeless(left.thread, rest) or self._is_hopeless(other, rest):
                    continue
                looks = table.sequence(sorted({*required, *left.required, *right.required}))
                terms = left.thread, right.thread, looks, rest
                reads = self._scans or any(table.facts[term] & READS_CONTEXT for term in terms)
                for part, context in (
                    derivatives.next_contexts(place.context) if reads else _NO_CONTEXTS
                ):
                    if mask & part:
                        successor = Place(left.thread, other, looks, context, ages)
                        yield mask & part, (successor, rest, after)

    def _joint_moves(
        self, left: Term, right: Term | None, context: Context
    ) -> Iterator[tuple[_Move, _Move]]:
        if right is not None:
            right_moves = self._moves(right, context)
            for left_move in self._moves(left, context):
                self._table.budget.tick(1 + len(right_moves) // 8)
                for right_move in right_moves:
                    if left_move.mask & right_move.mask:
                        yield left_move, right_move
            return
        for move in self._moves(left, context):
            if move.consumes:
                yield move._replace(tags=(), marks=0), _STANDING_BY
                continue
            # At most three deep: no search gives an empty match right after an empty match.
            for pair in self._restarts(Search.AFTER_EMPTY if move.tags else Search.AFTER_NONEMPTY):
                for first, second in self._joint_moves(*pair, context):
                    if mask := first.mask & move.mask:
                        forbidden = self._table.union((first.forbidden, move.forbidden))
                        required = first.required + move.required
                        yield (
                            first._replace(mask=mask, required=required, forbidden=forbidden),
                            second,
                        )

    def _moves(self, thread: Term, context: Context) -> list[_Move]:
        table = self._table
        key = self._derivatives.key(thread, context)
        if key not in self._known_moves:
            moves = []
            for step in self._derivatives.form(thread, context):
                table.budget.hold(400 + 60 * len(step.tags))
                required, forbidden, tagging = flattened(table, step.guard)
                rest = self._derivatives.thread(
                    step._replace(guard=tagging) if step.guard else step
                )
                tags = tuple(sorted(dict(step.tags).items()))
                marks = sum(2 << tag for tag, _ in tags)
                moves.append(
                    _Move(step.mask, rest, step.consumes, tuple(required), forbidden, tags, marks)
                )
            self._known_moves[key] = moves
        return self._known_moves[key]

    def _marked(self, marks: int, ages: Ages, left: _Move, right: _Move) -> tuple[int, Ages]:
        """The marks and ages after both sides have set this position's tags."""
        marks = marks & ~(left.marks | right.marks) | left.marks ^ right.marks
        if not ages:
            return marks, ages
        key = ages, left.tags, right.tags
        if key not in self._known_ageings:
            self._table.budget.hold(300 + 70 * len(ages))
            self._known_ageings[key] = self._aged(ages, dict(left.tags), dict(right.tags))
        touched, differing, older = self._known_ageings[key]
        return marks & ~touched | differing, older

    def _aged(
        self, ages: Ages, left: dict[int, int], right: dict[int, int]
    ) -> tuple[int, int, Ages]:
        """The marks that are set anew, those of them that then differ, and the ages."""
        touched = differing = 0
        older = []
        for (tag, oldest), (left_age, right_age) in zip(self._oldest.items(), ages, strict=True):
            pair = left.get(tag, left_age), right.get(tag, right_age)
            if tag in left or tag in right:
                touched |= 2 << tag
                differing |= (pair[0] != pair[1]) << tag + 1
            left_age, right_age = (age if age == UNSET else min(age + 1, oldest) for age in pair)
            older.append((left_age, right_age))
        return touched, differing, tuple(older)

    def _is_hopeless(self, thread: Term | None, forbidden: Term) -> bool:
        """Whether `thread` can only succeed on inputs that are forbidden."""
        if thread is None or forbidden == NOTHING:
            return False
        known = self._known_hopeless.get((thread, forbidden))
        if known is None:
            self._table.budget.hold(130)
            success = self._derivatives.rewrites.as_prefix(thread)
            known = self._table.union((forbidden, success)) == forbidden
            self._known_hopeless[thread, forbidden] = known
        return known
