"""Resolving the group numbers and names of the `groups` option."""

from ..errors import UsageError
from ..options import GroupKey
from ..syntax.pattern import Pattern
from ..text import shorten


def with_chosen_groups(pattern: Pattern, keys: list[GroupKey], side: str) -> Pattern:
    """Return a copy of `pattern` in which only the groups that `keys` name are compared.

    Raise UsageError, attributed to `side`, if a key does not name exactly one group.
    """
    numbers = tuple(_unique_number(pattern, key, side) for key in keys)
    return pattern.used_as(("groups", numbers), chosen_groups=numbers)


def _unique_number(pattern: Pattern, key: GroupKey, side: str) -> int:
    numbers = pattern.numbers_of(key)
    if len(numbers) == 1:
        return numbers[0]
    names = pattern.group_names
    listed = [
        f"{n} ({names[n]})" if n in names else str(n) for n in range(1, pattern.group_count + 1)
    ]
    problem = "several groups are named" if numbers else "there is no group"
    error = UsageError(f"{problem} {key!r}; it has {shorten(', '.join(listed), 400) or 'none'}")
    error.side = side
    raise error
