"""`re`'s flags, kept as their inline letters."""

import re

from ...errors import Unsupported, UsageError
from ...parsing.arguments import flag_letters

FLAG_BITS = {"a": re.A, "i": re.I, "L": re.L, "m": re.M, "s": re.S, "u": re.U, "x": re.X}
LETTERS = "".join(FLAG_BITS)
CHARSET_LETTERS = frozenset("aLu")
LOCALE_REASON = "what it matches depends on the locale at the time of the match"


def letters_of(flags: str | int, source: str | bytes) -> str:
    """Flags given from outside the pattern, checked as `re.compile` checks them."""
    if not flags:
        return ""
    if isinstance(flags, int):
        if unknown := int(flags) & ~int(bits_of(LETTERS) | re.DEBUG):
            raise UsageError(f"unknown flag bits {unknown:#x} for the python dialect")
        flags = "".join(letter for letter, bit in FLAG_BITS.items() if flags & bit)
    letters = flag_letters(flags, LETTERS, "python")
    if reason := conflict(set(letters), source):
        raise UsageError(reason)
    if "L" in letters:
        raise Unsupported("the LOCALE flag", why=LOCALE_REASON)
    return letters


def bits_of(letters: str) -> int:
    return sum(FLAG_BITS[letter] for letter in set(letters))


def conflict(letters: set[str], source: str | bytes) -> str | None:
    """Why `re` refuses these flags together, if it does."""
    if "L" in letters and isinstance(source, str):
        return "cannot use the 'L' flag with a str pattern"
    if "u" in letters and isinstance(source, bytes):
        return "cannot use the 'u' flag with a bytes pattern"
    if len(letters & CHARSET_LETTERS) > 1:
        return "the flags 'a', 'u' and 'L' are incompatible"
    return None
