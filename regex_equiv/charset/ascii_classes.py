"""The ASCII character sets that several dialects share, including the POSIX named classes."""

from string import ascii_letters, ascii_lowercase, ascii_uppercase, digits, hexdigits, punctuation

from .sets import ASCII, CharSet

NEWLINE = CharSet.of("\n")
DIGITS = CharSet.of(digits)
SPACES = CharSet.of(" \t\n\r\f\v")
WORD = CharSet.of(ascii_letters + digits + "_")

POSIX = {
    "alnum": CharSet.of(ascii_letters + digits),
    "alpha": CharSet.of(ascii_letters),
    "ascii": ASCII,
    "blank": CharSet.of(" \t"),
    "cntrl": CharSet.between(0, 0x1F) | CharSet.of("\x7f"),
    "digit": DIGITS,
    "graph": CharSet.between(0x21, 0x7E),
    "lower": CharSet.of(ascii_lowercase),
    "print": CharSet.between(0x20, 0x7E),
    "punct": CharSet.of(punctuation),
    "space": SPACES,
    "upper": CharSet.of(ascii_uppercase),
    "word": WORD,
    "xdigit": CharSet.of(hexdigits),
}
