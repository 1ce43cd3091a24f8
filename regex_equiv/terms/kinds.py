"""The forms of terms and the facts settled when one is made.

A term is a number. Its node is `(kind, first, second)`; the comments name the two fields.
"""

from enum import IntEnum


class EmptyIteration(IntEnum):
    """What a loop does after an iteration that consumed nothing."""

    ENDS_LOOP = 0
    """An optional iteration counts, and is the last one."""
    IS_DISCARDED = 1
    """An optional iteration fails."""
    ENDS_UNBOUNDED_LOOP = 2
    """A bounded loop goes on; an unbounded one ends, from its last required iteration on."""
    ENDS_OR_IS_DISCARDED = 3
    """As ENDS_UNBOUNDED_LOOP, but the optional iterations of an unbounded loop fail."""

    def discards(self, required: int) -> bool:
        """Whether a watched iteration fails, if `required` were still to be made before it."""
        if self is EmptyIteration.ENDS_OR_IS_DISCARDED:
            return required <= 0
        return self is EmptyIteration.IS_DISCARDED

    def watches(self, required: int, is_unbounded: bool) -> bool:
        """Whether the rule applies to the next iteration, with `required` still to be made."""
        if self >= EmptyIteration.ENDS_UNBOUNDED_LOOP:
            return is_unbounded and required <= 1
        return required <= 0


NOTHING = 0
EPSILON = 1
ANY_CHAR = 2
ANYTHING = 3
"""∅, ε, Σ and Σ* have these numbers in every table."""

UNBOUNDED = -1
UNSET = -1
WIDE_COUNT = 12
"""From this upper bound on, a counter is worth special care."""

# Classical forms: their derivatives depend on nothing but the next character.
CONSTANT = 0  # NOTHING or EPSILON
CHARS = 1  # a mask of classes
CONCAT = 2  # a head that is no CONCAT, the tail
UNION = 3  # a frozenset of terms, none a UNION
LOOP = 4  # the body, (least, most)
GRAPH_STATE = 5  # an index into the table's graphs, a state

# Boolean operations, on terms without lookaround.
INTERSECTION = 6  # a frozenset of terms
COMPLEMENT = 7  # a term

# Conditions. They consume nothing.
LOOK = 8  # a term that the whole rest of the input matches, whether it must not
BEHIND = 9  # an index into the table's lookbehinds, whether it must not match
CAPTURING_LOOK = 10  # an ATOMIC lookahead that sets tags, a mask of tags since set by others

# Backtracking order.
CHOICE = 11  # a tuple of terms, first tried first
ORDERED_LOOP = 12  # the body, (least, most, lazy, EmptyIteration)
ATOMIC = 13  # the body
TAG = 14  # a boundary (2n starts group n, 2n + 1 ends it), how far back it is set or UNSET
PROGRESS = 15  # the body, (what follows if it consumed nothing, what follows otherwise)
FRESH = 16  # a PROGRESS whose body is under way and has not consumed: its two continuations

# Backreferences.
CAPTURE = 17  # OPEN, CLOSE or FORGET, the group
REFERENCE = 18  # the group, (the masks that each class counts as, whether unset matches)
IF_SET = 19  # the group, whether it must have taken part
CAPTURED = 20  # (group, classes) for each group that is closed, the same for each that is open

IN_CONTEXT = 21  # a state that reads what came before: the term, the context
OPAQUE = 22  # only ever compared: a term, what else identifies it

OPEN, CLOSE, FORGET = range(3)

FIRST, AFTER_EMPTY, AFTER_NONEMPTY = range(3)
"""Which term an engine searches with depends on the match before."""

# Facts, as bits.
NULLABLE = 1
"""Matches the empty string, wherever it stands."""
MAY_BE_EMPTY = 2
"""Can consume nothing, perhaps under a condition."""
UNIVERSAL = 4
"""Matches every string."""
COUNTED = 8
"""Begins with a LOOP other than a star."""
NOT_CLASSICAL = 16
ORDERED = 32
"""Has order or tags that its language does not need."""
TAGGED = 64
READS_CONTEXT = 128
READS_CAPTURES = 256
USES_CAPTURES = 512
HAS_FRESH = 1024

INHERITED = (
    NOT_CLASSICAL | ORDERED | TAGGED | READS_CONTEXT | READS_CAPTURES | USES_CAPTURES | HAS_FRESH
)
"""The facts that a term has if any part has them."""
EMPTINESS = NULLABLE | MAY_BE_EMPTY
