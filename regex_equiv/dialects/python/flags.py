"""The flags of `re`, represented by their inline letters."""

import re

from ...errors import Unsupported, UsageError
from ...parsing.arguments import flag_letters

FLAG_BITS = {"a": re.A, "i": re.I, "L": re.L, "m": re.M, "s": re.S, "u": re.U, "x": re.X}
LETTERS = "".join(FLAG_BITS)
CHARSET_LETTERS = frozenset("aLu")
LOCALE_REASON = "what it matches depends on the locale at the time of the match"


def checked_flag_letters(flags: str | int, source: str | bytes) -> str:
    """Return the letters of flags given outside the pattern, checked as `re.compile` does."""
    if not flags:
        return ""
    if isinstance(flags, int):
        if unknown := int(flags) & ~int(flag_bits(LETTERS) | re.DEBUG):
            raise UsageError(f"unknown flag bits {unknown:#x} for the python dialect")
        flags = "".join(letter for letter, bit in FLAG_BITS.items() if flags & bit)
    letters = flag_letters(flags, LETTERS, "python")
    if reason := flag_conflict(set(letters), source):
        raise UsageError(reason)
    if "L" in letters:
        raise Unsupported("the LOCALE flag", why=LOCALE_REASON)
    return letters


def flag_bits(letters: str) -> int:
    """Return the `re` flags for `letters`, as an integer."""
    return sum(FLAG_BITS[letter] for letter in set(letters))


def flag_conflict(letters: set[str], source: str | bytes) -> str | None:
    """Return the reason why `re` rejects these flags for `source`, or None if it accepts them."""
    if "L" in letters and isinstance(source, str):
        return "cannot use the 'L' flag with a str pattern"
    if "u" in letters and isinstance(source, bytes):
        return "cannot use the 'u' flag with a bytes pattern"
    if len(letters & CHARSET_LETTERS) > 1:
        return "the flags 'a', 'u' and 'L' are incompatible"
    return None
