"""The kinds of search that an engine makes as it looks for successive matches."""

from enum import IntEnum

from .forms import Term


class Search(IntEnum):
    """What precedes a search: nothing, an empty match or a non-empty match.

    Engines restart differently in each case, so each case has its own term.
    """

    FIRST = 0
    AFTER_EMPTY = 1
    AFTER_NONEMPTY = 2


Searches = dict[Search, Term]
"""Maps each kind of search that a mode makes to the atomic term that performs it."""
