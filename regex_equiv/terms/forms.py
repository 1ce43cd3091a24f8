"""The forms of terms. A term is a number in a table, and `table.forms[term]` says what it is.

docs/linear-form.md shows them at work. Forms are made only by the tables' constructors.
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
"""What lookbehinds can tell about the input so far; numbered by derivatives/contexts.py."""

Moves = list[tuple[Mask, Term]]
"""Classes, and the term that is left after a character of one of them."""

GroupTexts = tuple[tuple[int, tuple[int, ...]], ...]
"""Groups in order, each with its text as a sequence of classes."""

UNBOUNDED = -1
"""As the most iterations of a loop."""
UNSET = -1
"""As the distance of a tag: the group takes no part."""
LARGE_COUNT = 12
"""From this upper bound on, a counter is worth special care."""


class Form:
    """Never changed once made, and never compared: equal terms are one number."""

    __slots__ = ()


# Classical forms: their derivatives depend on nothing but the next character.


class Constant(Form):
    """NOTHING or EPSILON."""

    __slots__ = ()


class OneOf(Form):
    """One character of these classes."""

    __slots__ = ("mask",)

    def __init__(self, mask: Mask) -> None:
        self.mask = mask


class Concat(Form):
    """`head` is no Concat. `lead` is its mask if it is a OneOf, as it mostly is, and else empty."""

    __slots__ = ("head", "lead", "tail")
    head: Term
    tail: Term
    lead: Mask


class Union(Form):
    """At least two members, none a Union or NOTHING."""

    __slots__ = ("members",)

    def __init__(self, members: frozenset[Term]) -> None:
        self.members = members


class Loop(Form):
    """`body` from `least` to `most` times."""

    __slots__ = ("body", "least", "most")

    def __init__(self, body: Term, least: int, most: int) -> None:
        self.body = body
        self.least = least
        self.most = most


class EmbeddedAutomaton(NamedTuple):
    """An automaton among the operands; its moves lead to its own states, not to terms."""

    moves: list[list[tuple[Mask, int]]]
    finals: frozenset[int]
    names: Sequence[object]


class AutomatonState(Form):
    """What `table.automata[automaton]` accepts from one of its states."""

    __slots__ = ("automaton", "state")

    def __init__(self, automaton: int, state: int) -> None:
        self.automaton = automaton
        self.state = state


# Boolean operations, on terms without lookaround.


class And(Form):
    """The strings that all members match."""

    __slots__ = ("members",)

    def __init__(self, members: frozenset[Term]) -> None:
        self.members = members


class Not(Form):
    """The strings that `body` does not match."""

    __slots__ = ("body",)

    def __init__(self, body: Term) -> None:
        self.body = body


# Conditions. They consume nothing.


class Ahead(Form):
    """The whole rest of the input is matched by `rest`, or if `negative` is not."""

    __slots__ = ("negative", "rest")

    def __init__(self, rest: Term, negative: bool) -> None:
        self.rest = rest
        self.negative = negative


class Behind(Form):
    """A match of lookbehind number `index` of the table ends here, or if `negative` none does."""

    __slots__ = ("index", "negative")

    def __init__(self, index: int, negative: bool) -> None:
        self.index = index
        self.negative = negative


class TaggingAhead(Form):
    """A lookahead whose FirstMatch `body` sets tags. Bit t of `muted`: tag t was since set anew."""

    __slots__ = ("body", "muted")

    def __init__(self, body: Term, muted: int) -> None:
        self.body = body
        self.muted = muted


# Backtracking order.


class OrderedChoice(Form):
    """Options in the order that they are tried."""

    __slots__ = ("options",)

    def __init__(self, options: tuple[Term, ...]) -> None:
        self.options = options


class OrderedLoop(Form):
    """A loop that prefers another iteration, or if `lazy` prefers to leave."""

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
    """The ways through `body`, ordered so that the longest comes first."""

    __slots__ = ("body",)

    def __init__(self, body: Term) -> None:
        self.body = body


class FirstMatch(Form):
    """An atomic group: only the first way through `body` counts."""

    __slots__ = ("body",)

    def __init__(self, body: Term) -> None:
        self.body = body


class Tag(Form):
    """Sets a boundary `back` characters before here. 2n starts group n, and 2n + 1 ends it."""

    __slots__ = ("back", "boundary")

    def __init__(self, boundary: int, back: int) -> None:
        self.boundary = boundary
        self.back = back


class IfConsumed(Form):
    """`body`, then one of two terms according to whether it consumed anything."""

    __slots__ = ("body", "if_consumed", "if_empty")

    def __init__(self, body: Term, if_empty: Term, if_consumed: Term) -> None:
        self.body = body
        self.if_empty = if_empty
        self.if_consumed = if_consumed


class Fresh(Form):
    """The end of a Progress or an iteration that is under way and has consumed nothing yet."""

    __slots__ = ("if_consumed", "if_empty")

    def __init__(self, if_empty: Term, if_consumed: Term) -> None:
        self.if_empty = if_empty
        self.if_consumed = if_consumed


# Backreferences. Here groups are numbered from 0, counting only those that are referred to.


class Event(Enum):
    OPEN = "open"
    CLOSE = "close"
    FORGET = "forget"


class CaptureEvent(Form):
    """Something happens to a group's text."""

    __slots__ = ("event", "group")

    def __init__(self, event: Event, group: int) -> None:
        self.event = event
        self.group = group


class Reference(Form):
    """A group's text again. Unless it is empty, `folds[i]` is what counts as class i."""

    __slots__ = ("folds", "group", "unset_matches")

    def __init__(self, group: int, folds: tuple[Mask, ...], unset_matches: bool) -> None:
        self.group = group
        self.folds = folds
        self.unset_matches = unset_matches


class IfSet(Form):
    """The condition that a group has taken part, or that it has not."""

    __slots__ = ("group", "is_set")

    def __init__(self, group: int, is_set: bool) -> None:
        self.group = group
        self.is_set = is_set


class Captured(Form):
    """At the head of a thread: the texts of its closed groups, and of the open ones so far."""

    __slots__ = ("closed", "opened")

    def __init__(self, closed: GroupTexts, opened: GroupTexts) -> None:
        self.closed = closed
        self.opened = opened


# Wrappers, which are never derived themselves.


class InContext(Form):
    """A state of an automaton whose term reads what came before."""

    __slots__ = ("context", "term")

    def __init__(self, term: Term, context: Context) -> None:
        self.term = term
        self.context = context


class Opaque(Form):
    """A construct that is only ever compared: its body, and what else identifies it."""

    __slots__ = ("body", "manner")

    def __init__(self, body: Term, manner: object) -> None:
        self.body = body
        self.manner = manner
