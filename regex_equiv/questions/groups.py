"""Resolving the options `groups` and `whole_match`."""

from ..errors import SIDE_NAMES, UsageError
from ..options import GroupKey, Options
from ..syntax.pattern import Pattern
from ..text import shorten


def with_chosen_groups(patterns: list[Pattern], options: Options) -> list[Pattern]:
    """Return copies of both sides in which only the spans that `options` choose are compared.

    Raise UsageError, attributed to a side, if a key does not name exactly one group.
    """
    copies, compares_match = [], options.compares_whole_match
    for index, (side, pattern) in enumerate(zip(SIDE_NAMES, patterns, strict=True)):
        numbers = None
        if options.groups is not None:
            numbers = tuple(_unique_number(pattern, pair[index], side) for pair in options.groups)
        use = "groups", numbers, compares_match
        copies.append(pattern.used_as(use, chosen_groups=numbers, compares_match=compares_match))
    return copies


def _unique_number(pattern: Pattern, key: GroupKey, side: str) -> int:
    if key == 0:
        return 0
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
