"""Partitioning the characters into the few classes that a comparison has to tell apart.

A *class* is a set of characters that the patterns do not tell apart (a minterm, in the literature
on symbolic automata). For `[a-z]+` and `a`, the classes are a, b-z and everything else. A *mask* is
a bit set of classes, and a class's *sample* is the character that represents it in witnesses.
"""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import filterfalse, islice
from string import ascii_lowercase, ascii_uppercase, digits, punctuation

from ..runtime.budget import Budget
from .masks import NO_CLASSES, Mask
from .sets import CharSet, bit_positions, lowest_bit

_BYTES_PER_CLASS = 300
# A class's mask has on average half as many bits as there are classes, at about 7 bits a byte.
_CLASSES_PER_MASK_BYTE = 14
_BYTES_PER_BLOCK = 200
# Splitting a block makes two integers, so 4 bits of the block take about a byte in all.
_BLOCK_BITS_PER_BYTE = 4

# Readability ranks: 0 to 4 are these groups of ASCII characters, and 5 to 9 are named below.
_ASCII_TIERS = (ascii_lowercase, digits, ascii_uppercase, punctuation, " ")
_ASCII_TIER_BITS = [CharSet.of(tier).bits for tier in _ASCII_TIERS]
_ASCII_RANK = {char: rank for rank, tier in enumerate(_ASCII_TIERS) for char in tier}
_VISIBLE, _COMBINING, _LINE_BREAK, _INVISIBLE, _SURROGATE = range(5, 10)
# Only this many characters of each range are examined, because ranges can be very long.
_CANDIDATES_PER_RANGE = 256


def readability(char: str) -> tuple[int, str]:
    """Return a sort key that puts first the characters that are easiest to read and to type."""
    if char in _ASCII_RANK:
        return _ASCII_RANK[char], char
    if char.isprintable():
        return _COMBINING if unicodedata.category(char)[0] == "M" else _VISIBLE, char
    if char in "\n\t":
        return _LINE_BREAK + (char == "\t"), char
    return _SURROGATE if "\ud800" <= char <= "\udfff" else _INVISIBLE, char


def most_readable(chars: CharSet) -> str:
    """Return the most readable character found in the non-empty set `chars`."""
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
    """Yield the members of `chars`: printable ASCII, then other printable ones, then the rest."""
    for tier in _ASCII_TIER_BITS:
        yield from CharSet(chars.bits & tier)
    rest = CharSet(chars.bits & ~sum(_ASCII_TIER_BITS))
    yield from filter(str.isprintable, rest)
    yield from filterfalse(str.isprintable, rest)


class Alphabet:
    """The partition of `universe` into the fewest classes that the patterns need.

    Each of `sets` is a union of classes, and each of `letters` is a class of its own. Classes are
    numbered from the most readable, and there are `size` of them. `samples[i]` represents class i,
    and the first `readable` samples are printable. `letter_masks` maps each sample to the mask of
    its class.
    """

    def __init__(
        self, universe: CharSet, sets: Iterable[CharSet], letters: Iterable[str], budget: Budget
    ) -> None:
        distinct = list({chars.bits: None for chars in sets})
        isolated = CharSet.of(letters).bits
        # Each class is (readability rank, sample, bit set of the sets that contain it, bits of its
        # characters). The last item is 0 for an isolated letter.
        classes: list[tuple[int, str, int, int]] = []
        for block, containing_sets in _refine(universe.bits, distinct, budget):
            for char in _members(block & isolated):
                classes.append((*readability(char), containing_sets, 0))
            if rest := block & ~isolated:
                classes.append((*readability(most_readable(CharSet(rest))), containing_sets, rest))
        classes.sort()
        self.size = len(classes)
        budget.hold(self.size * (_BYTES_PER_CLASS + self.size // _CLASSES_PER_MASK_BYTE))

        self.samples: list[str] = []
        self.readable = 0
        self.letter_masks: dict[str, Mask] = {}
        self._classes = classes
        masks = [NO_CLASSES] * len(distinct)
        for index, (rank, char, containing_sets, _) in enumerate(classes):
            self.samples.append(char)
            self.readable += rank < _LINE_BREAK
            self.letter_masks[char] = Mask(1 << index)
            if containing_sets:
                budget.tick(containing_sets.bit_count())
                for position in bit_positions(containing_sets):
                    masks[position] |= 1 << index
        self._set_masks = dict(zip(distinct, masks, strict=True))

    def mask(self, chars: CharSet) -> Mask:
        """Return the mask of the classes in `chars`, which must be one of the given `sets`."""
        return self._set_masks[chars.bits]

    def chars(self, mask: int) -> CharSet:
        """Return the set of all characters in the classes of `mask`."""
        bits = 0
        for index in bit_positions(mask):
            bits |= self._classes[index][3] or CharSet.of(self.samples[index]).bits
        return CharSet(bits)

    def spell(self, word: Sequence[int]) -> str:
        """Return the string that has the sample of each class in `word`."""
        return "".join(map(self.samples.__getitem__, word))


def _members(bits: int) -> Iterable[str]:
    """Return the characters of the CharSet whose bits are `bits`."""
    return CharSet(bits) if bits < 0 else map(chr, bit_positions(bits))


def _refine(universe: int, sets: list[int], budget: Budget) -> list[tuple[int, int]]:
    """Split `universe` into blocks that each lie wholly inside or outside each of `sets`.

    Return each block's characters with a bit set of the indexes of the sets that contain it.
    """
    blocks = [(universe, 0)] if universe else []
    for position, chars in enumerate(sets):
        budget.tick(len(blocks) * (1 + chars.bit_length() // 8192))
        for index in range(len(blocks)):
            block, containing_sets = blocks[index]
            if shared := block & chars:
                blocks[index] = shared, containing_sets | 1 << position
                if shared != block:
                    budget.hold(_BYTES_PER_BLOCK + shared.bit_length() // _BLOCK_BITS_PER_BYTE)
                    blocks.append((block ^ shared, containing_sets))
    return blocks
