"""Check the regexes that changed between two states of a git repository.

`git` lists the changed files, and `files` reads each with a module of `languages`, which finds the
patterns and their `uses`. `pairing` and `use_pairing` match the old ones with the new. `checks`
works out what must be compared, `judging` runs the comparisons, `obstacles` finds what they do not
cover, and `report` formats the results. `review` ties these steps together.
"""

from .judging import Change
from .review import check_changes

__all__ = ["Change", "check_changes"]
