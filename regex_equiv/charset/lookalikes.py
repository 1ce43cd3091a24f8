"""Characters that lecture notes, PDFs and keyboards put in place of the textbook symbols."""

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
"""Characters that are a symbol in some courses and a letter in others, with the symbol.

Only a given alphabet can tell which is meant.
"""

MEANINGS = {"ε": "the empty string", "∅": "the empty set", "+": "union"}


def plain(char: str) -> str:
    """Return the symbol or letter of which `char` is a typeset variant, or else `char` itself."""
    is_styled = "\U0001d400" <= char <= "\U0001d7ff" or "\uff01" <= char <= "\uff5e"
    char = unicodedata.normalize("NFKC", char) if is_styled else char
    return _LOOKALIKES.get(char, char)


def intended_symbol(char: str, alphabet: CharSet | None) -> str:
    """Return the symbol or letter that `char` should be read as.

    A member of `alphabet` is always itself. A character of SIGNS_OR_LETTERS is read as a symbol
    only if an alphabet is given and does not contain it.
    """
    if alphabet is not None and char in alphabet:
        return char
    char = plain(char)
    return char if alphabet is None or char in alphabet else SIGNS_OR_LETTERS.get(char, char)
