"""Which new pattern took the place of which old one."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from functools import cache
from operator import attrgetter
from typing import NamedTuple

from ..text import as_text
from .occurrences import Occurrence

Pair = tuple[Occurrence, Occurrence]
# A pair needs this much, of its likeness (0 to 1) and of the weights for its name and place.
_ENOUGH = 0.75
_WEIGHT_OF_NAME = 0.15
_WEIGHT_OF_PLACE = 0.15
_MAX_PAIRS_WEIGHED = 250_000


class _Place(NamedTuple):
    """The nearest unchanged patterns before and after, as the old file has them."""

    after: Occurrence | None
    before: Occurrence | None


class Pairing:
    """`old` and `new` are those that are still without a partner."""

    def __init__(self, old: list[Occurrence], new: list[Occurrence]) -> None:
        self.old, self.new = old, new
        self.pairs: list[Pair] = []
        self._places: dict[Occurrence, _Place] = {}
        self._ranks: dict[Occurrence, tuple[int, int]] = {}
        """Which of how many it is in its place."""

    def within_a_file(self) -> "Pairing":
        sides = self.old, self.new
        counts = [Counter(own.name for own in side) for side in sides]
        self._in_order(attrgetter("name", "identity"))
        # By name before text, or two patterns that trade places would pass for unchanged.
        self._in_order(lambda own: own.name if all(c[own.name] == 1 for c in counts) else own)
        self._in_order(attrgetter("identity"))
        self._find_places(sides)
        self._by_likeness()
        self._in_order(lambda own: (own.name, self._places[own]), if_as_many=True)
        return self

    def across_files(self) -> "Pairing":
        self._in_order(attrgetter("name", "identity"))
        self._in_order(attrgetter("identity"))
        self._by_likeness()
        return self

    def _take(self, pairs: list[Pair]) -> None:
        self.pairs += pairs
        taken = {own for pair in pairs for own in pair}
        self.old = [own for own in self.old if own not in taken]
        self.new = [own for own in self.new if own not in taken]

    def _in_order(self, key: Callable[[Occurrence], Hashable], if_as_many: bool = False) -> None:
        groups: dict[Hashable, tuple[list[Occurrence], ...]] = defaultdict(lambda: ([], []))
        for side, occurrences in enumerate((self.old, self.new)):
            for own in occurrences:
                groups[key(own)][side].append(own)
        self._take(
            [
                pair
                for old, new in groups.values()
                if not if_as_many or len(old) == len(new)
                for pair in zip(old, new, strict=False)
            ]
        )

    def _find_places(self, sides: tuple[list[Occurrence], list[Occurrence]]) -> None:
        landmarks = {own: pair[0] for pair in self.pairs for own in pair}
        for side in sides:
            after, waiting = None, []
            for own in (*side, None):
                if own is not None and own not in landmarks:
                    waiting.append(own)
                    continue
                before = own and landmarks[own]
                self._places |= dict.fromkeys(waiting, _Place(after, before))
                self._ranks |= {one: (at, len(waiting)) for at, one in enumerate(waiting)}
                after, waiting = before, []

    def _by_likeness(self) -> None:
        is_crowded = len(self.old) * len(self.new) > _MAX_PAIRS_WEIGHED
        rivals = defaultdict(list)
        for new in self.new:
            rivals[is_crowded and new.name].append(new)
        pieces = cache(_pieces)
        scores = []
        for old in self.old:
            for new in rivals[is_crowded and old.name][: _MAX_PAIRS_WEIGHED // len(self.old)]:
                first, second = pieces(old.source), pieces(new.source)
                score = 2 * len(first & second) / (len(first) + len(second))
                score += _WEIGHT_OF_NAME * (old.name == new.name)
                is_near = self._are_neighbours(old, new)
                if (score := score + _WEIGHT_OF_PLACE * is_near) >= _ENOUGH:
                    is_in_step = is_near and self._ranks[old] == self._ranks[new]
                    scores.append((score + _WEIGHT_OF_PLACE * is_in_step, old, new))
        taken: set[Occurrence] = set()
        pairs = []
        for _, old, new in sorted(scores, key=lambda entry: -entry[0]):
            if old not in taken and new not in taken:
                taken |= {old, new}
                pairs.append((old, new))
        self._take(pairs)

    def _are_neighbours(self, old: Occurrence, new: Occurrence) -> bool:
        first, second = self._places.get(old), self._places.get(new)
        return bool(first and second and (first[0] is second[0] or first[1] is second[1]))


def _pieces(source: str | bytes) -> frozenset[tuple[str, int]]:
    """Its characters and their adjacent pairs, with each repetition numbered."""
    text = as_text(source)
    counts = Counter(text) + Counter(map(str.__add__, " " + text, text + " "))
    return frozenset((piece, index) for piece, count in counts.items() for index in range(count))
