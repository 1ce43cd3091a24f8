"""Sets of Unicode code points, stored as bitmaps."""

from collections.abc import Iterable, Iterator

MAX_CODE_POINT = 0x10FFFF
# Up to this length, an integer is cheap enough to copy once for each bit that is set or read.
_SHORT_INTEGER_BITS = 256


class CharSet:
    """An immutable, hashable set of characters.

    Build one with `CharSet.of("abc")`, `CharSet.between(0x61, 0x7A)` or `CharSet.from_ranges(...)`.
    Sets support `|`, `&`, `-`, `~` (complement), `<=`, `in`, `len`, and iteration in code point
    order.

    Bit n of the integer `bits` stands for code point n. All bits from MAX_CODE_POINT up are equal,
    so a set that contains the last code point is a negative number. Thus `[^a]` is as small as
    `[a]`, and equal sets have equal `bits`.
    """

    __slots__ = ("bits",)

    def __init__(self, bits: int = 0) -> None:
        self.bits = bits

    @classmethod
    def of(cls, chars: Iterable[str]) -> "CharSet":
        """Return the set of the given characters, such as `CharSet.of("abc")`."""
        bits = 0
        high_ranges = []
        for code in map(ord, chars):
            if code < _SHORT_INTEGER_BITS:
                bits |= 1 << code
            else:
                high_ranges.append((code, code))
        return cls(bits | cls.from_ranges(high_ranges).bits if high_ranges else bits)

    @classmethod
    def between(cls, first: int, last: int) -> "CharSet":
        """Return the set of the code points from `first` to `last`, both included."""
        return cls(-1 << first if last >= MAX_CODE_POINT else (2 << last) - (1 << first))

    @classmethod
    def from_ranges(cls, ranges: Iterable[tuple[int, int]]) -> "CharSet":
        """Return the union of inclusive `(first, last)` ranges of code points, in any order."""
        # Ranges are gathered in blocks: adding each to one long integer would take quadratic time.
        blocks: dict[int, int] = {}
        for first, last in ranges:
            block, offset = divmod(first, 4096)
            width = last - first + 1
            run = -1 if last >= MAX_CODE_POINT else (1 << width) - 1
            blocks[block] = blocks.get(block, 0) | run << offset
        bits = 0
        for block, block_bits in blocks.items():
            bits |= block_bits << block * 4096
        return cls(bits)

    def ranges(self) -> Iterator[tuple[int, int]]:
        """Return the set's maximal inclusive ranges `(first, last)` of code points, in order."""
        edges = bit_positions(self.bits ^ self.bits << 1)
        if self.bits < 0:
            edges.append(MAX_CODE_POINT + 1)
        return zip(edges[::2], (edge - 1 for edge in edges[1::2]), strict=True)

    @property
    def size_in_bytes(self) -> int:
        """Return an estimate of the memory that the set occupies."""
        return 80 + self.bits.bit_length() // 7

    def __iter__(self) -> Iterator[str]:
        for first, last in self.ranges():
            yield from map(chr, range(first, last + 1))

    def __len__(self) -> int:
        if self.bits < 0:
            return MAX_CODE_POINT + 1 - (~self.bits).bit_count()
        return self.bits.bit_count()

    def __bool__(self) -> bool:
        return self.bits != 0

    def __contains__(self, char: str) -> bool:
        return bool(self.bits & 1 << ord(char))

    def __or__(self, other: "CharSet") -> "CharSet":
        return CharSet(self.bits | other.bits)

    def __and__(self, other: "CharSet") -> "CharSet":
        return CharSet(self.bits & other.bits)

    def __sub__(self, other: "CharSet") -> "CharSet":
        return CharSet(self.bits & ~other.bits)

    def __invert__(self) -> "CharSet":
        return CharSet(~self.bits)

    def __le__(self, other: "CharSet") -> bool:
        return self.bits & other.bits == self.bits

    def __eq__(self, other: object) -> bool:
        return isinstance(other, CharSet) and self.bits == other.bits

    def __hash__(self) -> int:
        return hash(self.bits)

    def __reduce__(self) -> tuple[type["CharSet"], tuple[int]]:
        return CharSet, (self.bits,)

    def __repr__(self) -> str:
        return f"CharSet.from_ranges({list(self.ranges())})"


def bit_positions(bits: int) -> list[int]:
    """Return the positions of the set bits of a non-negative integer, lowest first."""
    positions = []
    if bits.bit_length() <= _SHORT_INTEGER_BITS:
        while bits:
            lowest = bits & -bits
            positions.append(lowest.bit_length() - 1)
            bits ^= lowest
        return positions
    # The loop above copies the whole integer for each bit, so long ones are searched as text.
    digits = bin(bits)[:1:-1]
    position = digits.find("1")
    while position >= 0:
        positions.append(position)
        position = digits.find("1", position + 1)
    return positions


def lowest_bit(bits: int) -> int:
    """Return the position of the lowest set bit, or -1 if `bits` is 0."""
    return (bits & -bits).bit_length() - 1


NO_CHARS = CharSet(0)
ALL_CHARS = CharSet(-1)
ASCII = CharSet.between(0, 0x7F)
BYTES = CharSet.between(0, 0xFF)
CODE_UNITS = CharSet.between(0, 0xFFFF)
SURROGATES = CharSet.between(0xD800, 0xDFFF)
