"""Check every regex that changed between two states of a git repository.

`git` lists the changed files, `languages` finds the patterns in them, and `pairing` matches old
patterns with new ones. `checks` works out what must be compared, `judging` runs the comparisons,
and `report` formats the results. `review` ties these steps together.
"""

from .judging import Change
from .review import check_changes

__all__ = ["Change", "check_changes"]
