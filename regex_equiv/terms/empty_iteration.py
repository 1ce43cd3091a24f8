"""Engines differ most in how they end a loop whose body can match nothing."""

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
    ENDS_ANY_LOOP = 4
    """Even a required iteration is the last one."""

    def cuts_short(self, required: int) -> bool:
        """Whether the rule can change what a loop matches, if its body is empty only somewhere."""
        return self is EmptyIteration.ENDS_ANY_LOOP and required > 1

    def discards(self, required: int) -> bool:
        """Whether a watched iteration fails, if `required` were still to be made before it."""
        if self is EmptyIteration.ENDS_OR_IS_DISCARDED:
            return required <= 0
        return self is EmptyIteration.IS_DISCARDED

    def watches(self, required: int, is_unbounded: bool) -> bool:
        """Whether the rule applies to the next iteration, with `required` still to be made."""
        if self is EmptyIteration.ENDS_ANY_LOOP:
            return True
        if self >= EmptyIteration.ENDS_UNBOUNDED_LOOP:
            return is_unbounded and required <= 1
        return required <= 0
