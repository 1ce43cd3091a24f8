"""Decide which new use of a pattern replaces which old one, and likewise for their accesses."""

from collections.abc import Callable, Hashable, Sequence
from operator import attrgetter

from ..sources.uses import Access, Use
from .pairing import pair_by_keys

UsePair = tuple[Use, Use]


def paired_uses(old: Sequence[Use], new: Sequence[Use]) -> list[UsePair]:
    """Return pairs (old use, new use). A use that was added or removed is paired with itself."""
    # Calls that swapped their effects within a function must not be taken for reordered ones.
    by_place = [[use.place for use in side] for side in (old, new)]
    if by_place[0] == by_place[1]:
        return list(zip(old, new, strict=True))
    pairs, others = pair_by_keys(
        old,
        new,
        attrgetter("place", "effect"),
        attrgetter("place"),
        attrgetter("effect"),
        # The function may have been renamed, or the call moved to another.
        lambda _: None,
    )
    return pairs + [(use, use) for use in others]


def paired_accesses(
    old: Sequence[Access], new: Sequence[Access]
) -> list[tuple[Access, Access]] | None:
    """Return pairs (old access, new access), or None if accesses were added or removed."""
    if len(old) != len(new):
        return None
    is_renamed = {access.target for access in old} != {access.target for access in new}
    if is_renamed and [access[:2] for access in old] == [access[:2] for access in new]:
        return list(zip(old, new, strict=True))
    keys: list[Callable[[Access], Hashable]] = [attrgetter("target"), lambda _: None]
    if sum(not access.target for access in old) != sum(not access.target for access in new):
        # A value was moved into or out of a variable, so the order of the reads says nothing.
        keys[:1] = [lambda access: access.target or object(), attrgetter("kind", "key")]
    return pair_by_keys(old, new, *keys)[0]
