"""Which term an engine searches with depends on the match before."""

from enum import IntEnum

from .forms import Term


class Search(IntEnum):
    FIRST = 0
    AFTER_EMPTY = 1
    AFTER_NONEMPTY = 2


Searches = dict[Search, Term]
"""An atomic term for each search that a mode makes."""
