"""Sets of characters, their partition into classes, their notation, and Unicode tables."""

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

# Pickles refer to the class as regex_equiv.charset.CharSet, whichever module defines it.
CharSet.__module__ = __name__
