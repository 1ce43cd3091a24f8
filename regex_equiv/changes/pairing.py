"""Decide which new pattern replaces which old one."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache
from itertools import chain
from operator import attrgetter
from typing import NamedTuple, TypeVar

from ..sources.occurrences import Occurrence
from ..text import as_text

T = TypeVar("T")
Pair = tuple[Occurrence, Occurrence]
# A pair's score is the similarity of its texts (0 to 1) plus bonuses for the same name and place.
_MIN_SCORE = 0.75
_SAME_NAME_BONUS = 0.15
_SAME_PLACE_BONUS = 0.15
# Scoring is quadratic, so this bounds the time spent on a file with very many patterns.
_MAX_PAIRS_SCORED = 250_000


def pair_by_keys(
    old: Sequence[T], new: Sequence[T], *keys: Callable[[T], Hashable]
) -> tuple[list[tuple[T, T]], list[T]]:
    """Pair items in order by each key in turn. Return the pairs, and the items that remain."""
    pairs = []
    for key in keys:
        waiting: defaultdict[Hashable, deque[int]] = defaultdict(deque)
        for index, item in enumerate(old):
            waiting[key(item)].append(index)
        unpaired = []
        for item in new:
            if indices := waiting[key(item)]:
                pairs.append((old[indices.popleft()], item))
            else:
                unpaired.append(item)
        old, new = [old[index] for index in sorted(chain(*waiting.values()))], unpaired
    return pairs, [*old, *new]


class _Place(NamedTuple):
    """The nearest already paired patterns on each side of a pattern, as old occurrences."""

    previous: Occurrence | None
    following: Occurrence | None


class Pairing:
    """Old and new patterns being paired. `old` and `new` hold those that are still unpaired."""

    def __init__(self, old: list[Occurrence], new: list[Occurrence]) -> None:
        self.old, self.new = old, new
        self.pairs: list[Pair] = []
        self._places: dict[Occurrence, _Place] = {}
        self._ranks: dict[Occurrence, tuple[int, int]] = {}
        """For each unpaired pattern: its index among those in its place, and their number."""

    def within_a_file(self) -> "Pairing":
        """Pair the patterns of two versions of one file, strongest evidence first. Return self."""
        sides = self.old, self.new
        name_counts = [Counter(occurrence.name for occurrence in side) for side in sides]
        self._pair_by_key(attrgetter("name", "companions", "identity"))
        # Patterns that swapped rows in a table are changes, although each text is still there.
        rows = [Counter((each.name, each.companions) for each in side) for side in sides]
        if rows[0] == rows[1]:
            self._pair_by_key(
                lambda each: (
                    (each.name, each.companions)
                    if each.companions and rows[0][each.name, each.companions] == 1
                    else each
                )
            )
        self._pair_by_key(attrgetter("name", "identity"))
        # A pattern that can no longer be read must not be paired with one of its own fragments.
        self._add_pairs(
            [
                (old, new)
                for old, new in pair_by_keys(self.old, self.new, _effects_by_place)[0]
                if bool(old.unreadable) != bool(new.unreadable)
                and not any(_is_kept(each, sides) for each in (old, new))
            ]
        )
        # Pair by unique name before text, or two patterns that were swapped would look unchanged.
        self._pair_by_key(
            lambda occurrence: (
                occurrence.name
                if all(count[occurrence.name] == 1 for count in name_counts)
                else occurrence
            )
        )
        self._pair_by_key(attrgetter("identity"))
        self._find_places(sides)
        self._pair_by_similarity()
        # What is left is paired by position, where a place has as many old patterns as new ones.
        slots = {each: (each.name, self._places[each]) for each in self.old + self.new}
        old_counts, new_counts = (Counter(map(slots.get, side)) for side in (self.old, self.new))
        self._pair_by_key(
            lambda each: slots[each] if old_counts[slots[each]] == new_counts[slots[each]] else each
        )
        return self

    def across_files(self) -> "Pairing":
        """Pair the patterns that may have moved from one file to another. Return self."""
        self._pair_by_key(attrgetter("name", "identity"))
        self._pair_by_key(attrgetter("identity"))
        self._pair_by_similarity()
        return self

    def _add_pairs(self, pairs: list[Pair]) -> None:
        self.pairs += pairs
        paired = {occurrence for pair in pairs for occurrence in pair}
        self.old = [occurrence for occurrence in self.old if occurrence not in paired]
        self.new = [occurrence for occurrence in self.new if occurrence not in paired]

    def _pair_by_key(self, key: Callable[[Occurrence], Hashable]) -> None:
        """Pair the old and new patterns that have the same key, in file order."""
        self._add_pairs(pair_by_keys(self.old, self.new, key)[0])

    def _find_places(self, sides: tuple[list[Occurrence], list[Occurrence]]) -> None:
        """Record the place of each unpaired pattern, and its rank within that place."""
        old_partners = {occurrence: pair[0] for pair in self.pairs for occurrence in pair}
        for side in sides:
            previous, unpaired = None, []
            for occurrence in (*side, None):
                if occurrence is not None and occurrence not in old_partners:
                    unpaired.append(occurrence)
                    continue
                following = occurrence and old_partners[occurrence]
                self._places |= dict.fromkeys(unpaired, _Place(previous, following))
                self._ranks |= {
                    member: (index, len(unpaired)) for index, member in enumerate(unpaired)
                }
                previous, unpaired = following, []

    def _pair_by_similarity(self) -> None:
        """Pair patterns greedily by score, best first.

        Similarity is the Dice coefficient of the patterns' n-grams. If there are too many pairs to
        score, each old pattern is scored only against a limited number of new ones with its name.
        """
        has_too_many_pairs = len(self.old) * len(self.new) > _MAX_PAIRS_SCORED
        candidates = defaultdict(list)
        for new in self.new:
            candidates[has_too_many_pairs and new.name].append(new)
        ngrams = cache(_ngrams)
        scores = []
        for old in self.old:
            for new in candidates[has_too_many_pairs and old.name][
                : _MAX_PAIRS_SCORED // len(self.old)
            ]:
                first, second = ngrams(old.source), ngrams(new.source)
                score = 2 * len(first & second) / (len(first) + len(second))
                score += _SAME_NAME_BONUS * (old.name == new.name)
                is_near = self._are_neighbors(old, new)
                if (score := score + _SAME_PLACE_BONUS * is_near) >= _MIN_SCORE:
                    has_same_rank = is_near and self._ranks[old] == self._ranks[new]
                    scores.append((score + _SAME_PLACE_BONUS * has_same_rank, old, new))
        paired: set[Occurrence] = set()
        pairs = []
        for _, old, new in sorted(scores, key=lambda entry: -entry[0]):
            if old not in paired and new not in paired:
                paired |= {old, new}
                pairs.append((old, new))
        self._add_pairs(pairs)

    def _are_neighbors(self, old: Occurrence, new: Occurrence) -> bool:
        """Return True if the two patterns follow or precede the same paired pattern."""
        first, second = self._places.get(old), self._places.get(new)
        return bool(first and second and (first[0] is second[0] or first[1] is second[1]))


def _is_kept(pattern: Occurrence, sides: Iterable[list[Occurrence]]) -> bool:
    """Return True if both versions apply one readable pattern under the name of `pattern`."""
    namesakes = [[each for each in side if each.name == pattern.name] for side in sides]
    return all(
        len(found) == 1 and found[0].usage.uses and not found[0].unreadable for found in namesakes
    )


def _effects_by_place(occurrence: Occurrence) -> Hashable:
    """Return a key that is equal for patterns that the same functions apply in the same ways."""
    return tuple((use.place, use.effect) for use in occurrence.usage.uses) or occurrence


def _ngrams(source: str | bytes) -> frozenset[tuple[str, int]]:
    """Return the multiset of characters and bigrams in `source`, as (n-gram, repetition) pairs."""
    text = as_text(source)
    counts = Counter(text) + Counter(map(str.__add__, " " + text, text + " "))
    return frozenset((ngram, index) for ngram, count in counts.items() for index in range(count))
