"""Decide which new use of a pattern replaces which old one, and likewise for their accesses."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from operator import attrgetter
from typing import TypeVar

from .uses import Access, Use

T = TypeVar("T")
UsePair = tuple[Use, Use]


def _pair_by_keys(
    old: Sequence[T], new: Sequence[T], *keys: Callable[[T], Hashable]
) -> tuple[list[tuple[T, T]], list[T]]:
    """Pair items in order by each key in turn. Return the pairs, and the items that remain."""
    pairs = []
    for key in keys:
        waiting: defaultdict[Hashable, deque[T]] = defaultdict(deque)
        for item in old:
            waiting[key(item)].append(item)
        unpaired = []
        for item in new:
            if waiting[key(item)]:
                pairs.append((waiting[key(item)].popleft(), item))
            else:
                unpaired.append(item)
        old, new = [item for items in waiting.values() for item in items], unpaired
    return pairs, [*old, *new]


def paired_uses(old: Sequence[Use], new: Sequence[Use]) -> list[UsePair]:
    """Return pairs (old use, new use). A use that was added or removed is paired with itself."""
    keys: list[Callable[[Use], Hashable]] = [
        attrgetter("place", "effect"),
        attrgetter("place"),
        attrgetter("effect"),
    ]
    if len(old) == len(new):
        # The function may have been renamed, or the call moved to another.
        keys.append(lambda _: None)
    # Calls that swapped their effects within a function must not be taken for reordered ones.
    by_place = [[use.place for use in side] for side in (old, new)]
    if by_place[0] == by_place[1]:
        return list(zip(old, new, strict=True))
    pairs, others = _pair_by_keys(old, new, *keys)
    return pairs + [(use, use) for use in others]


def paired_accesses(
    old: Sequence[Access], new: Sequence[Access]
) -> list[tuple[Access, Access]] | None:
    """Return pairs (old access, new access), or None if accesses were added or removed."""
    if len(old) != len(new):
        return None
    return _pair_by_keys(old, new, attrgetter("target"), lambda _: None)[0]
