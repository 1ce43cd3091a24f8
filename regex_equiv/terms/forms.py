"""The forms of terms: one class for each operator.

A term is an index into a table, and `table.forms[term]` holds its operator and operands. Only the
tables' constructors create forms. The package's docstring defines the vocabulary, and
docs/linear-form.md works through an example.
"""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple, NewType

from ..charset.masks import Mask
from .empty_iteration import EmptyIteration

Term = NewType("Term", int)

NOTHING, EPSILON, ANY_CHAR, ANYTHING = Term(0), Term(1), Term(2), Term(3)
"""∅, ε, Σ and Σ* have these numbers in every table."""

Context = NewType("Context", int)
"""The number of what the lookbehinds remember of the input so far; see derivatives/contexts.py."""

Moves = list[tuple[Mask, Term]]
"""Transitions: pairs of a mask and the term that remains after a character in that mask."""

GroupTexts = tuple[tuple[int, tuple[int, ...]], ...]
"""Pairs of a group number and the group's text as a sequence of classes, sorted by group."""

UNBOUNDED = -1
"""The value of `most` for a loop that has no upper bound."""
UNSET = -1
"""The value of `Tag.back` that unsets the tag, because its group takes no part in the match."""
LARGE_COUNT = 12
"""A repeat with a bound of at least this many iterations counts as a large bounded repeat."""


class Form:
    """The operator and operands of a term.

    Forms are never modified. They are never compared either, because equal terms are one integer.
    """

    __slots__ = ()


# Classical forms: their derivatives depend on nothing but the next character.


class Constant(Form):
    """The form of both NOTHING (∅) and EPSILON (ε)."""

    __slots__ = ()


class OneOf(Form):
    """Matches one character from any of the classes in `mask`."""

    __slots__ = ("mask",)

    def __init__(self, mask: Mask) -> None:
        self.mask = mask


class Concat(Form):
    """Matches `head` and then `tail`. Concatenations nest to the right: `head` is never a Concat.

    `lead` serves a fast path for the most common case. It is the mask of `head` if `head` is a
    OneOf, and is empty otherwise.
    """

    __slots__ = ("head", "lead", "tail")
    head: Term
    tail: Term
    lead: Mask


class Union(Form):
    """Matches what any member matches. There are at least two, and none is a Union or NOTHING."""

    __slots__ = ("members",)

    def __init__(self, members: frozenset[Term]) -> None:
        self.members = members


class Loop(Form):
    """Matches `body` from `least` to `most` times. `most` may be UNBOUNDED."""

    __slots__ = ("body", "least", "most")

    def __init__(self, body: Term, least: int, most: int) -> None:
        self.body = body
        self.least = least
        self.most = most


class EmbeddedAutomaton(NamedTuple):
    """An automaton that was given as an operand. Its moves lead to state numbers, not to terms."""

    moves: list[list[tuple[Mask, int]]]
    finals: frozenset[int]
    names: Sequence[object]


class AutomatonState(Form):
    """Matches the strings that `table.automata[automaton]` accepts from `state`."""

    __slots__ = ("automaton", "state")

    def __init__(self, automaton: int, state: int) -> None:
        self.automaton = automaton
        self.state = state


# Boolean operations, on terms without lookaround.


class And(Form):
    """Matches the strings that all members match."""

    __slots__ = ("members",)

    def __init__(self, members: frozenset[Term]) -> None:
        self.members = members


class Not(Form):
    """Matches the strings that `body` does not match."""

    __slots__ = ("body",)

    def __init__(self, body: Term) -> None:
        self.body = body


# Conditions: forms that test the input and consume no characters.


class Ahead(Form):
    """A lookahead: `rest` must match all the remaining input, or must not if `negative`.

    So `(?=x)` has xΣ* as its `rest`, and the end of the input has ε.
    """

    __slots__ = ("negative", "rest")

    def __init__(self, rest: Term, negative: bool) -> None:
        self.rest = rest
        self.negative = negative


class Behind(Form):
    """A lookbehind: a match of its body must end here, or must not if `negative`.

    `index` is the number that `table.lookbehinds` gives to the body.
    """

    __slots__ = ("index", "negative")

    def __init__(self, index: int, negative: bool) -> None:
        self.index = index
        self.negative = negative


class TaggingAhead(Form):
    """A positive lookahead that sets tags. Its `body` is atomic, so only its first match counts.

    If bit t of `muted` is set, a later part of the pattern has already set tag t, and the lookahead
    must not overwrite that tag.
    """

    __slots__ = ("body", "muted")

    def __init__(self, body: Term, muted: int) -> None:
        self.body = body
        self.muted = muted


# Backtracking order.


class OrderedChoice(Form):
    """An alternation whose `options` are in the order in which the engine tries them."""

    __slots__ = ("options",)

    def __init__(self, options: tuple[Term, ...]) -> None:
        self.options = options


class OrderedLoop(Form):
    """A repeat that prefers another iteration (greedy), or prefers to stop if `lazy`.

    `on_empty` is the engine's rule for an iteration that consumes nothing.
    """

    __slots__ = ("body", "lazy", "least", "most", "on_empty")

    def __init__(
        self, body: Term, least: int, most: int, lazy: bool, on_empty: EmptyIteration
    ) -> None:
        self.body = body
        self.least = least
        self.most = most
        self.lazy = lazy
        self.on_empty = on_empty


class Longest(Form):
    """Matches `body`, preferring longer matches to shorter ones, as POSIX does."""

    __slots__ = ("body",)

    def __init__(self, body: Term) -> None:
        self.body = body


class FirstMatch(Form):
    """An atomic group: only the first match of `body` in backtracking order counts."""

    __slots__ = ("body",)

    def __init__(self, body: Term) -> None:
        self.body = body


class Tag(Form):
    """Records a group boundary `back` characters before the current position, or unsets it.

    Boundary 2n is the start of group n, and 2n + 1 is its end. `back` is UNSET to unset it.
    """

    __slots__ = ("back", "boundary")

    def __init__(self, boundary: int, back: int) -> None:
        self.boundary = boundary
        self.back = back


class IfConsumed(Form):
    """Matches `body`, and then `if_consumed` if `body` consumed a character, or else `if_empty`."""

    __slots__ = ("body", "if_consumed", "if_empty")

    def __init__(self, body: Term, if_empty: Term, if_consumed: Term) -> None:
        self.body = body
        self.if_empty = if_empty
        self.if_consumed = if_consumed


class Fresh(Form):
    """Marks the end of an IfConsumed body or loop iteration that has consumed nothing so far.

    A thread that reaches the marker continues with `if_empty`. As soon as the thread consumes a
    character, `EngineTable.resolve_fresh` replaces the marker with `if_consumed`.
    """

    __slots__ = ("if_consumed", "if_empty")

    def __init__(self, if_empty: Term, if_consumed: Term) -> None:
        self.if_empty = if_empty
        self.if_consumed = if_consumed


# Backreferences. Here groups are numbered from 0, counting only those that are referred to.


class Event(Enum):
    """What a CaptureEvent does: start recording a group's text, finish it, or unset the group."""

    OPEN = "open"
    CLOSE = "close"
    FORGET = "forget"


class CaptureEvent(Form):
    """Opens, closes or unsets `group`, for the backreferences and conditionals that read it."""

    __slots__ = ("event", "group")

    def __init__(self, event: Event, group: int) -> None:
        self.event = event
        self.group = group


class Reference(Form):
    """A backreference: matches the text that `group` captured.

    If case is ignored, `folds[i]` is the mask that a captured character of class i matches;
    otherwise `folds` is empty. If the group is unset, the reference matches the empty string if
    `unset_matches`, and fails otherwise.
    """

    __slots__ = ("folds", "group", "unset_matches")

    def __init__(self, group: int, folds: tuple[Mask, ...], unset_matches: bool) -> None:
        self.group = group
        self.folds = folds
        self.unset_matches = unset_matches


class IfSet(Form):
    """The condition that `group` has taken part in the match, or has not if `is_set` is False."""

    __slots__ = ("group", "is_set")

    def __init__(self, group: int, is_set: bool) -> None:
        self.group = group
        self.is_set = is_set


class Captured(Form):
    """The text that a thread has captured, stored as a factor at the start of the thread.

    `closed` has the texts of the finished groups, and `opened` the text so far of the open ones.
    """

    __slots__ = ("closed", "opened")

    def __init__(self, closed: GroupTexts, opened: GroupTexts) -> None:
        self.closed = closed
        self.opened = opened


# Wrappers. No derivative is ever taken of the wrapper itself.


class InContext(Form):
    """An automaton state that pairs a term containing a lookbehind with the context it reads."""

    __slots__ = ("context", "term")

    def __init__(self, term: Term, context: Context) -> None:
        self.term = term
        self.context = context


class Opaque(Form):
    """A construct that can be compared for identity but has no derivative.

    Two such terms are the same if both `body` and `details` (such as a direction) are equal.
    """

    __slots__ = ("body", "details")

    def __init__(self, body: Term, details: object) -> None:
        self.body = body
        self.details = details
