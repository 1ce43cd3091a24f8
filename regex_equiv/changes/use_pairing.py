"""Decide which new use of a pattern replaces which old one, and likewise for their accesses."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from operator import attrgetter

from .occurrences import Occurrence
from .pairing import pair_by_keys
from .uses import Access, Use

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


def switched_uses(
    pairs: Iterable[tuple[Occurrence, Occurrence]], added: Iterable[Occurrence]
) -> Iterator[tuple[Occurrence, Occurrence, UsePair]]:
    """Yield (old pattern, new pattern, uses) for each call that now applies another pattern.

    Such a call is one that a pattern has lost, and another has gained in the same function.
    """
    lost: list[tuple[Occurrence, Use]] = []
    gained = [(new, use) for new in added for use in new.use().uses]
    location = attrgetter("place", "effect")
    for old, new in pairs:
        before, after = old.use().uses, new.use().uses
        kept = {id(use) for pair in pair_by_keys(before, after, location)[0] for use in pair}
        lost += ((old, use) for use in before if id(use) not in kept)
        gained += ((new, use) for use in after if id(use) not in kept)
    switches, _ = pair_by_keys(lost, gained, lambda each: (each[0].path, location(each[1])))
    for (old, old_use), (new, new_use) in switches:
        if old.identity != new.identity:
            yield old, new, (old_use, new_use)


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
