"""Find the calls that now apply another pattern, although neither pattern was edited."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

from ..sources.occurrences import FileScan, Occurrence
from ..sources.uses import Use
from .pairing import Pair, Pairing, pair_by_keys
from .use_pairing import UsePair


class Switch(NamedTuple):
    """Two patterns, of which `new` has taken the place of `old` at `line`."""

    old: Occurrence
    new: Occurrence
    uses: tuple[UsePair, ...]
    line: int
    remark: str = ""


class _Call(NamedTuple):
    pattern: Occurrence
    use: Use


def _calls_of(patterns: Iterable[Occurrence]) -> list[_Call]:
    return [_Call(pattern, use) for pattern in patterns for use in pattern.usage.uses]


def _lost_and_gained(pairs: Iterable[Pair]) -> tuple[list[_Call], list[_Call]]:
    """Return the calls that only the old pattern of a pair has, and those of only the new one."""
    lost, gained = list[_Call](), list[_Call]()
    for old, new in pairs:
        before, after = old.usage.uses, new.usage.uses
        same = pair_by_keys(before, after, attrgetter("place", "effect"))[0]
        kept = {id(use) for pair in same for use in pair}
        lost += (_Call(old, use) for use in before if id(use) not in kept)
        gained += (_Call(new, use) for use in after if id(use) not in kept)
    return lost, gained


def switched_uses(pairs: Iterable[Pair], added: Iterable[Occurrence]) -> Iterator[Switch]:
    """Yield each call that one pattern has lost, and another has gained in the same function."""
    lost, gained = _lost_and_gained(pairs)
    gained = _calls_of(added) + gained
    key = attrgetter("pattern.path", "use.place", "use.effect")
    same_effects, others = pair_by_keys(lost, gained, key)
    # If the pattern of a call can no longer be read, then often its template cannot either.
    unknown = [call for call in gained if call in others and call.pattern.unreadable]
    key = attrgetter("pattern.path", "use.place", "use.application", "use.call", "use.subject")
    for old, new in same_effects + pair_by_keys([c for c in lost if c in others], unknown, key)[0]:
        if old.pattern.identity != new.pattern.identity:
            yield Switch(old.pattern, new.pattern, ((old.use, new.use),), new.use.line)


def swapped_patterns(pairs: list[Pair]) -> Iterator[Switch]:
    """Yield each place in the code that one pattern has left, and another has taken.

    A pattern that is also at a place which the other version lacks may just have had the code
    around it edited, and does not count.
    """
    old_places, new_places = (
        Counter(place for pair in pairs for place, _ in pair[side].places) for side in (0, 1)
    )
    if old_places.keys().isdisjoint(new_places):
        return
    holders = {
        place: old
        for old, new in pairs
        if all(place in old_places for place, _ in new.places)
        for place, _ in old.places
    }
    for partner, new in pairs:
        if not all(place in new_places for place, _ in partner.places):
            continue
        for place, line in new.places:
            old = holders.get(place, partner)
            is_unique = old_places[place] == new_places[place] == 1
            if is_unique and old is not partner and old.identity != new.identity:
                uses = [use for use in new.usage.uses if use.line == line] or new.usage.uses
                yield Switch(old, new, tuple((use, use) for use in uses), line)


def switched_text_calls(pairing: Pairing, old: FileScan, new: FileScan) -> Iterator[Switch]:
    """Yield each regex call that became a call of a string function, and the other way round.

    A pattern that has no other use is taken out of the unpaired ones.
    """
    key = attrgetter("pattern.identity", "use.place", "use.effect")
    old_texts, new_texts = _calls_of(old.text_calls), _calls_of(new.text_calls)
    changed = set(pair_by_keys(old_texts, new_texts, key)[1])
    if not changed:
        return
    lost, gained = _lost_and_gained(pairing.pairs)
    for side, before, after in (
        ("new", _calls_of(pairing.old) + lost, [each for each in new_texts if each in changed]),
        ("old", [each for each in old_texts if each in changed], _calls_of(pairing.new) + gained),
    ):
        remark = f"the {side} call is a string function, and its text is shown as a pattern"
        for first, second in pair_by_keys(before, after, _same_task, _same_kind, _same_subject)[0]:
            uses = ((first.use, second.use),)
            yield Switch(first.pattern, second.pattern, uses, second.use.line, remark)
            for unpaired, call in ((pairing.old, first), (pairing.new, second)):
                if call.pattern in unpaired and len(call.pattern.usage.uses) == 1:
                    unpaired.remove(call.pattern)


def _same_subject(call: _Call) -> Hashable:
    return call.use.place, call.use.subject or call


def _same_task(call: _Call) -> Hashable:
    return _same_subject(call), call.use.call


def _same_kind(call: _Call) -> Hashable:
    """Return a key for calls that replace or split. Tests are too common to be paired like this."""
    return (call.use.place, call.use.call) if call.use.call else call


def paired_unlinked(old: Sequence[Occurrence], new: Sequence[Occurrence]) -> list[Pair]:
    """Pair the operands of unlinked calls by their code, and then by what their calls do."""
    return pair_by_keys(old, new, attrgetter("name"), _effects)[0]


def _effects(operand: Occurrence) -> Hashable:
    uses = operand.usage.uses
    return tuple((use.place, use.subject, use.effect) for use in uses) or operand
