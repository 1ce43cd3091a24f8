"""An automaton for the inputs on which two patterns report different spans or groups.

Each side (left or right) is an atomic term with tags, so it has one run on each input: a single
thread, guarded by "nothing that the engine tries earlier succeeds". The automaton runs one thread
of each side and checks all group boundaries in one pass, without storing any position:

- A tag's *mark* is a bit that says whether the two sides last set the tag at different positions.
  The automaton accepts an input that ends with some tag marked.
- A tag that can be unset, or set at an earlier position, also has an *age* for each side: how many
  characters ago the recorded position was.
- For `finditer`, the left side also *scans*: it runs alone through the earlier matches, up to a
  position where the engine starts another search.

docs/linear-form.md has an example of marks and ages.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..charset.masks import Mask
from ..terms.facts import READS_CONTEXT
from ..terms.forms import NOTHING, UNSET, Context, Tag, Term
from ..terms.searches import Search, Searches
from .contexts import START_CONTEXT
from .linear_form import Derivatives
from .moves import EVERY_CLASS, Move, ThreadMoves
from .steps import Tags

_BYTES_PER_CACHED_UNION = 150
_BYTES_PER_AGE_UPDATE = 300
_BYTES_PER_AGE_PAIR = 70

REACHED = 1
"""Bit 0 of a configuration's marks, which is always set. Bit t + 1 is the mark of tag t."""

Ages = tuple[tuple[int, int], ...]
"""The (left, right) ages of each tag that has ages. An age is UNSET while the tag is unset."""

_NO_CONTEXTS = [(EVERY_CLASS, START_CONTEXT)]


class Scanning(NamedTuple):
    """Which sides are still passing over the matches before the one that is compared."""

    left: bool
    right: bool
    lead: int
    """How many more matches the left side has passed than the right."""


class Place(NamedTuple):
    """The part of a configuration that must be equal for one configuration to subsume another."""

    left: Term
    """The left side's thread."""
    right: Term | None
    """The right side's thread, or None while the left side scans."""
    required: Term
    """The concatenation of the conditions that the remaining input must satisfy."""
    context: Context
    ages: Ages
    scanning: Scanning | None = None
    """Set only while the two sides scan separately: see unaligned.py."""


Configuration = tuple[Place, Term, int]
"""A state of the automaton: a place, a union that the remaining input must not match, and marks."""


_IDLE = Move(EVERY_CLASS, NOTHING, True, (), NOTHING, (), 0)
"""The move of the right side while the left side scans."""


class Disagreement:
    """A nondeterministic automaton that accepts the inputs on which the two sides' tags differ.

    `left` and `right` are each side's searches. Only inputs that satisfy the condition `domain`
    count.

    `scans` is needed only for `finditer`, and is otherwise empty. It has the left side's searches
    without their tags, except that an empty match sets one tag. Two sequences of matches first
    differ in a search that begins where the left side restarts, so the automaton starts both sides
    at every such position.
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
        self._moves = ThreadMoves(derivatives)
        self._known_age_updates: dict[tuple[Ages, Tags, Tags], tuple[int, int, Ages]] = {}
        self._known_unions: dict[tuple[Term, ...], Term] = {}
        self._max_ages: dict[int, int] = {}
        for form in table.forms:
            if type(form) is Tag and form.back:
                self._max_ages[form.boundary] = max(
                    self._max_ages.get(form.boundary, 1), form.back + 1
                )
        unset = ((UNSET, UNSET),) * len(self._max_ages)
        self.end = derivatives.end
        self.starts: list[Configuration] = [
            (Place(*threads, domain, START_CONTEXT, unset, scanning), NOTHING, REACHED)
            for threads, scanning in self._first_threads()
        ]

    def _first_threads(self) -> list[tuple[tuple[Term, Term | None], Scanning | None]]:
        """Return the pairs of threads that begin at the start of the input."""
        if self._left == self._right:
            return []
        return [(threads, None) for threads in self._start_pairs(Search.FIRST)]

    def _start_pairs(self, search: Search) -> list[tuple[Term, Term | None]]:
        """Return the pairs of threads that can begin `search`: both sides, or a scan alone."""
        both = self._left[search], self._right[search]
        return [both, (self._scans[search], None)] if self._scans else [both]

    def forbidden_parts(self, forbidden: int) -> frozenset[int]:
        """Return the members of the union `forbidden`."""
        return frozenset(self._table.members(Term(forbidden)))

    def expand(self, configuration: Configuration) -> Iterator[tuple[Mask, Configuration]]:
        """Yield each successor of `configuration`, with the mask of the classes that lead to it.

        The mask `self.end` means instead that the configuration accepts at the end of the input.
        """
        place, forbidden, marks = configuration
        table, derivatives = self._table, self._derivatives
        must_fail = self._moves.must_fail
        blocks = self._moves.of_conditions(place.required, forbidden, place.context)
        for left, right, scanning in self._moves_from(place):
            table.budget.tick(2 + len(blocks))
            shared_mask = left.mask & right.mask
            right_thread = None if right is _IDLE else right.thread
            next_marks, ages = self._update_marks(marks, place.ages, left, right)
            # Equal threads with no mark and equal ages can never come to differ.
            if (
                next_marks == REACHED
                and left.thread == right_thread
                and scanning is None
                and all(left_age == right_age for left_age, right_age in ages)
            ):
                continue
            for block, required, forbidden_rests in blocks:
                mask = shared_mask & block
                if mask & self.end and next_marks != REACHED:
                    yield self.end, configuration
                if not (mask := mask & table.all_classes):
                    continue
                parts = *forbidden_rests, left.forbidden, right.forbidden
                if (rest := self._known_unions.get(parts)) is None:
                    table.budget.hold(_BYTES_PER_CACHED_UNION)
                    rest = self._known_unions[parts] = table.union(set(parts))
                if must_fail(left.thread, rest) or must_fail(right_thread, rest):
                    continue
                next_required = table.sequence(sorted({*required, *left.required, *right.required}))
                terms = left.thread, right.thread, next_required, rest
                needs_context = self._scans or any(
                    table.facts[term] & READS_CONTEXT for term in terms
                )
                for context_mask, context in (
                    derivatives.next_contexts(place.context) if needs_context else _NO_CONTEXTS
                ):
                    if mask & context_mask:
                        successor = Place(
                            left.thread, right_thread, next_required, context, ages, scanning
                        )
                        yield mask & context_mask, (successor, rest, next_marks)

    def _moves_from(self, place: Place) -> Iterator[tuple[Move, Move, Scanning | None]]:
        """Yield the pairs of moves from `place`, each with the `scanning` of the next place."""
        for left, right in self._joint_moves(place.left, place.right, place.context):
            yield left, right, None

    def _joint_moves(
        self, left: Term, right: Term | None, context: Context
    ) -> Iterator[tuple[Move, Move]]:
        """Yield the pairs of a left and a right move that can read the same character.

        If `right` is None, the left side is scanning. Where the scan's match ends, the next search
        begins at the same position, and its first moves are yielded.
        """
        if right is not None:
            right_moves = self._moves.of(right, context)
            for left_move in self._moves.of(left, context):
                self._table.budget.tick(1 + len(right_moves) // 8)
                for right_move in right_moves:
                    if left_move.mask & right_move.mask:
                        yield left_move, right_move
            return
        for move in self._moves.of(left, context):
            if move.consumes:
                yield move._replace(tags=(), marks=0), _IDLE
                continue
            # The recursion is at most three calls deep, because no search gives an empty match
            # directly after an empty match.
            for pair in self._start_pairs(
                Search.AFTER_EMPTY if move.tags else Search.AFTER_NONEMPTY
            ):
                for left_start, right_start in self._joint_moves(*pair, context):
                    if left_start.mask & move.mask:
                        yield self._after_scan(move, left_start), right_start

    def _after_scan(self, last: Move, move: Move) -> Move:
        """Return `move`, with the conditions of the move `last` that ends a scan just before it."""
        return move._replace(
            mask=move.mask & last.mask,
            required=move.required + last.required,
            forbidden=self._table.union((move.forbidden, last.forbidden)),
        )

    def _update_marks(self, marks: int, ages: Ages, left: Move, right: Move) -> tuple[int, Ages]:
        """Return the marks and ages after both moves have set their tags at this position."""
        marks = marks & ~(left.marks | right.marks) | left.marks ^ right.marks
        if not ages:
            return marks, ages
        key = ages, left.tags, right.tags
        if key not in self._known_age_updates:
            self._table.budget.hold(_BYTES_PER_AGE_UPDATE + _BYTES_PER_AGE_PAIR * len(ages))
            self._known_age_updates[key] = self._update_ages(
                ages, dict(left.tags), dict(right.tags)
            )
        updated, differing, next_ages = self._known_age_updates[key]
        return marks & ~updated | differing, next_ages

    def _update_ages(
        self, ages: Ages, left: dict[int, int], right: dict[int, int]
    ) -> tuple[int, int, Ages]:
        """Apply the tags that each side sets to `ages`, and advance by one character.

        `left` and `right` map tags to how far back they are set. Return the mark bits of the tags
        with ages that either side set, the bits among those on which the sides now differ, and the
        new ages.
        """
        updated = differing = 0
        next_ages = []
        for (tag, max_age), (left_age, right_age) in zip(self._max_ages.items(), ages, strict=True):
            pair = left.get(tag, left_age), right.get(tag, right_age)
            if tag in left or tag in right:
                updated |= 2 << tag
                differing |= (pair[0] != pair[1]) << tag + 1
            left_age, right_age = (age if age == UNSET else min(age + 1, max_age) for age in pair)
            next_ages.append((left_age, right_age))
        return updated, differing, tuple(next_ages)
