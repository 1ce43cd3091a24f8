"""Which groups of two patterns do the same, when their numbers or names differ."""

from collections.abc import Callable
from itertools import islice, product
from time import monotonic

from ..options import GroupKey, GroupPairs, groups_text
from ..syntax.pattern import Pattern
from ..text import escape

_SECONDS = 2.0
_MAX_COMPARISONS = 200


def proposal(left: Pattern, right: Pattern, differ: Callable[[GroupPairs], bool | None]) -> str:
    """`differ` compares the whole match and some groups; None if it cannot tell."""
    advice = "to compare only the groups that your code reads, use --groups"
    if (whole_differs := differ(())) is not False:
        return "the whole matches differ too: see --same spans" if whole_differs else advice

    def promise(pair: tuple[int, int]) -> tuple[bool, int]:
        name = left.group_names.get(pair[0])
        return name is None or name != right.group_names.get(pair[1]), abs(pair[0] - pair[1])

    counts = (min(pattern.group_count, _MAX_COMPARISONS) for pattern in (left, right))
    pairs = sorted(
        product(*(range(1, count + 1) for count in counts)), key=lambda p: promise((p[0], p[1]))
    )
    fitting: dict[int, int] = {}
    deadline = monotonic() + _SECONDS
    for own, other in islice(
        (p for p in pairs if p[0] not in fitting and p[1] not in fitting.values()), _MAX_COMPARISONS
    ):
        if monotonic() < deadline and differ(((own, other),)) is False:
            fitting[own] = other
    if not fitting:
        return f"they agree on the whole match, which --groups 0 asks for; {advice}"
    keyed = tuple(_keys(left, right, *pair) for pair in sorted(fitting.items()))
    return f"they agree on the whole match and these groups: --groups {escape(groups_text(keyed))}"


def _keys(left: Pattern, right: Pattern, own: int, other: int) -> tuple[GroupKey, GroupKey]:
    name = left.group_names.get(own)
    is_unique = all([*p.group_names.values()].count(name or "") == 1 for p in (left, right))
    return (
        (name, name)
        if name and is_unique and name == right.group_names.get(other)
        else (own, other)
    )
