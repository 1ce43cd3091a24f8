"""The signs that lecture notes, PDFs and keyboards put in place of the textbook's own."""

import unicodedata

from .sets import CharSet

_LOOKALIKES = {
    lookalike: sign
    for sign, lookalikes in {
        "+": "∣⋃∨⋁│¦﹢",
        "·": "◦•○⚬‧",
        "*": "⁎✱∗⋆★☆﹡",
        "ε": "ɛϵℇƐԑ",
        "∅": "⌀Ø⦰",
        "Σ": "∑",
        "^": "ˆ",
        "h": "ℎ",
        " ": "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2062\u2063\ufeff",
    }.items()
    for lookalike in lookalikes
}

SIGNS_OR_LETTERS = {
    **dict.fromkeys("!∈∊єeE", "ε"),
    **dict.fromkeys("φϕΦø", "∅"),
    "U": "+",
}
"""Each is a sign in some courses and a letter in others, so only an alphabet can say which."""

MEANINGS = {"ε": "the empty string", "∅": "the empty set", "+": "union"}


def plain(char: str) -> str:
    """The sign or letter that `char` stands for, if it is a typeset form of one; else itself."""
    is_styled = "\U0001d400" <= char <= "\U0001d7ff" or "\uff01" <= char <= "\uff5e"
    char = unicodedata.normalize("NFKC", char) if is_styled else char
    return _LOOKALIKES.get(char, char)


def as_meant(char: str, alphabet: CharSet | None) -> str:
    """What `char` is to be read as. A member of the alphabet is itself."""
    if alphabet is not None and char in alphabet:
        return char
    char = plain(char)
    return char if alphabet is None or char in alphabet else SIGNS_OR_LETTERS.get(char, char)
