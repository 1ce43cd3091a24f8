"""Splitting the characters into the few classes that a comparison has to tell apart."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import filterfalse, islice
from string import ascii_lowercase, ascii_uppercase, digits, punctuation

from ..runtime.budget import Budget
from .masks import NO_CLASSES, Mask
from .sets import CharSet, bit_positions, lowest_bit

_ASCII_TIERS = (ascii_lowercase, digits, ascii_uppercase, punctuation, " ")
_ASCII_TIER_BITS = [CharSet.of(tier).bits for tier in _ASCII_TIERS]
_ASCII_RANK = {char: rank for rank, tier in enumerate(_ASCII_TIERS) for char in tier}
_VISIBLE, _COMBINING, _LINE_BREAK, _INVISIBLE, _SURROGATE = range(5, 10)
_CANDIDATES_PER_RANGE = 256


def readability(char: str) -> tuple[int, str]:
    """A sort key that puts first the characters that are easiest to read and to type."""
    if char in _ASCII_RANK:
        return _ASCII_RANK[char], char
    if char.isprintable():
        return _COMBINING if unicodedata.category(char)[0] == "M" else _VISIBLE, char
    if char in "\n\t":
        return _LINE_BREAK + (char == "\t"), char
    return _SURROGATE if "\ud800" <= char <= "\udfff" else _INVISIBLE, char


def most_readable(chars: CharSet) -> str:
    """A member of the non-empty set `chars` that reads well."""
    for tier in _ASCII_TIER_BITS:
        if chars.bits & tier:
            return chr(lowest_bit(chars.bits & tier))
    best = readability(chr(lowest_bit(chars.bits)))
    if best[0] == _VISIBLE:
        return best[1]
    for first, last in chars.ranges():
        for code in islice(range(first, last + 1), _CANDIDATES_PER_RANGE):
            best = min(best, readability(chr(code)))
            if best[0] == _VISIBLE:
                return best[1]
    return best[1]


def in_reading_order(chars: CharSet) -> Iterator[str]:
    """ASCII letters, digits and signs, then the other printable members, then the rest."""
    for tier in _ASCII_TIER_BITS:
        yield from CharSet(chars.bits & tier)
    rest = CharSet(chars.bits & ~sum(_ASCII_TIER_BITS))
    yield from filter(str.isprintable, rest)
    yield from filterfalse(str.isprintable, rest)


class Alphabet:
    """The coarsest partition of `universe` that respects `sets` and isolates each of `letters`.

    Classes are numbered from the most readable, and a set of classes is a bit mask.
    `samples[i]` stands for class i, and the first `readable` samples are printable.
    """

    def __init__(
        self, universe: CharSet, sets: Iterable[CharSet], letters: Iterable[str], budget: Budget
    ) -> None:
        distinct = list({chars.bits: None for chars in sets})
        isolated = CharSet.of(letters).bits
        # Each class as its rank, its sample, the sets that it is inside, and its bits if several.
        classes: list[tuple[int, str, int, int]] = []
        for block, inside in _refine(universe.bits, distinct, budget):
            for char in _members(block & isolated):
                classes.append((*readability(char), inside, 0))
            if rest := block & ~isolated:
                classes.append((*readability(most_readable(CharSet(rest))), inside, rest))
        classes.sort()
        self.size = len(classes)
        budget.hold(self.size * (300 + self.size // 14))

        self.samples: list[str] = []
        self.readable = 0
        self.letter_masks: dict[str, Mask] = {}
        self._classes = classes
        masks = [NO_CLASSES] * len(distinct)
        for index, (rank, char, inside, _) in enumerate(classes):
            self.samples.append(char)
            self.readable += rank < _LINE_BREAK
            self.letter_masks[char] = Mask(1 << index)
            if inside:
                budget.tick(inside.bit_count())
                for position in bit_positions(inside):
                    masks[position] |= 1 << index
        self._set_masks = dict(zip(distinct, masks, strict=True))

    def mask(self, chars: CharSet) -> Mask:
        """The classes that make up `chars`, which was one of `sets`."""
        return self._set_masks[chars.bits]

    def chars(self, mask: int) -> CharSet:
        """All the characters of the classes in `mask`."""
        bits = 0
        for index in bit_positions(mask):
            bits |= self._classes[index][3] or CharSet.of(self.samples[index]).bits
        return CharSet(bits)

    def spell(self, word: Sequence[int]) -> str:
        """A string with one sample for each class in `word`."""
        return "".join(map(self.samples.__getitem__, word))


def _members(bits: int) -> Iterable[str]:
    return CharSet(bits) if bits < 0 else map(chr, bit_positions(bits))


def _refine(universe: int, sets: list[int], budget: Budget) -> list[tuple[int, int]]:
    """Blocks of `universe`, each with a mask of the `sets` that contain it."""
    blocks = [(universe, 0)] if universe else []
    for position, chars in enumerate(sets):
        budget.tick(len(blocks) * (1 + chars.bit_length() // 8192))
        for index in range(len(blocks)):
            block, inside = blocks[index]
            if shared := block & chars:
                blocks[index] = shared, inside | 1 << position
                if shared != block:
                    budget.hold(200 + shared.bit_length() // 4)
                    blocks.append((block ^ shared, inside))
    return blocks
