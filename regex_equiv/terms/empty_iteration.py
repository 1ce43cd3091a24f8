"""The rules by which engines end a loop whose body can match the empty string.

Engines differ more on this point than on any other. An iteration is *required* if the loop's lower
bound has not been reached before it, and *optional* otherwise. It is *empty* if it consumes no
character.
"""

from enum import IntEnum


class EmptyIteration(IntEnum):
    """What a loop does after an iteration that consumed nothing."""

    ENDS_LOOP = 0
    """An empty optional iteration succeeds and ends the loop, as in Python."""
    IS_DISCARDED = 1
    """An empty optional iteration fails, as in JavaScript."""
    ENDS_UNBOUNDED_LOOP = 2
    """An empty iteration ends only an unbounded loop, as in PCRE2.

    The rule applies from the last required iteration on. A bounded loop always continues.
    """
    ENDS_OR_IS_DISCARDED = 3
    """Like ENDS_UNBOUNDED_LOOP, but an unbounded loop's empty optional iteration fails (RE2)."""
    ENDS_ANY_LOOP = 4
    """Any empty iteration ends the loop, even a required one, as in Java."""

    def can_change_language(self, required: int) -> bool:
        """Return True if the rule can change which strings a loop matches.

        `required` is the loop's lower bound. The change can happen only if the loop's body matches
        the empty string at some positions and not at others.
        """
        return self is EmptyIteration.ENDS_ANY_LOOP and required > 1

    def discards(self, required: int) -> bool:
        """Return True if an empty iteration that the rule applies to fails.

        False means that the iteration ends the loop. `required` is the number of required
        iterations that remained before this one began.
        """
        if self is EmptyIteration.ENDS_OR_IS_DISCARDED:
            return required <= 0
        return self is EmptyIteration.IS_DISCARDED

    def applies_to_next(self, required: int, is_unbounded: bool) -> bool:
        """Return True if the rule applies to the next iteration, when `required` ones remain."""
        if self is EmptyIteration.ENDS_ANY_LOOP:
            return True
        if self >= EmptyIteration.ENDS_UNBOUNDED_LOOP:
            return is_unbounded and required <= 1
        return required <= 0
