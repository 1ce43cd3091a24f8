"""Finding which groups of two patterns correspond, when their numbers or names differ."""

from collections.abc import Callable
from itertools import islice, product

from ..options import GroupKey, GroupPairs, groups_text
from ..syntax.pattern import Pattern
from ..text import escape

_MAX_COMPARISONS = 200


def pairing_advice(
    left: Pattern, right: Pattern, differ: Callable[[GroupPairs], bool | None], whole_match: bool
) -> str:
    """Return advice on `--groups`, naming the pairs of groups that are found to agree.

    `differ` compares the given pairs of groups, and the whole match too if `whole_match` is True.
    It returns None if it cannot tell.
    """
    advice = "to compare only the groups that your code reads, use --groups"
    if (whole_differs := differ(())) is not False:
        if whole_differs and whole_match:
            return "the whole matches differ too: see --same spans"
        return advice

    def priority(pair: tuple[int, int]) -> tuple[bool, int]:
        """Return a sort key that puts groups of the same name first, and then close numbers."""
        name = left.group_names.get(pair[0])
        return name is None or name != right.group_names.get(pair[1]), abs(pair[0] - pair[1])

    counts = (min(pattern.group_count, _MAX_COMPARISONS) for pattern in (left, right))
    pairs = sorted(
        product(*(range(1, count + 1) for count in counts)), key=lambda p: priority((p[0], p[1]))
    )
    partners: dict[int, int] = {}
    for left_number, right_number in islice(
        (p for p in pairs if p[0] not in partners and p[1] not in partners.values()),
        _MAX_COMPARISONS,
    ):
        if differ(((left_number, right_number),)) is False:
            partners[left_number] = right_number
    if not partners and not whole_match:
        return advice
    if not partners:
        return f"they agree on the whole match, which --groups 0 asks for; {advice}"
    keyed = tuple(_group_keys(left, right, *pair) for pair in sorted(partners.items()))
    agreed = "the whole match and these groups" if whole_match else "these groups"
    return f"they agree on {agreed}: --groups {escape(groups_text(keyed))}"


def _group_keys(
    left: Pattern, right: Pattern, left_number: int, right_number: int
) -> tuple[GroupKey, GroupKey]:
    """Return the name of two groups if they share a unique one, or else their numbers."""
    name = left.group_names.get(left_number)
    is_unique = all(
        [*pattern.group_names.values()].count(name or "") == 1 for pattern in (left, right)
    )
    return (
        (name, name)
        if name and is_unique and name == right.group_names.get(right_number)
        else (left_number, right_number)
    )
