"""Sets of characters, the alphabets made of them, their notation and their tables."""

from .sets import (
    ALL_CHARS,
    ASCII,
    BYTES,
    CODE_UNITS,
    MAX_CODE_POINT,
    NO_CHARS,
    SURROGATES,
    CharSet,
    bit_positions,
    lowest_bit,
)

__all__ = [
    "ALL_CHARS",
    "ASCII",
    "BYTES",
    "CODE_UNITS",
    "MAX_CODE_POINT",
    "NO_CHARS",
    "SURROGATES",
    "CharSet",
    "bit_positions",
    "lowest_bit",
]

# Pickles name the class by this path, wherever it is defined.
CharSet.__module__ = __name__
