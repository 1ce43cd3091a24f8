"""Check the regexes that changed between two states of a git repository.

`git` lists the changed files, and `files` has the package `sources` find the patterns in each, with
their uses. `pairing`, `use_pairing` and `switches` match the old ones with the new. `checks` works
out what must be compared, `judging` runs the comparisons, `obstacles` finds what they do not cover,
and `report` formats the results. `review` ties these steps together.
"""

from .judging import Change
from .review import check_changes

__all__ = ["Change", "check_changes"]
