"""Each engine's Unicode properties and case variants, read from the tables in grammar/unicode/.

Each line of a table is `names:value`, with the names separated by spaces and all numbers in
hexadecimal. For a property, the value lists the distances between the code points at which
membership changes, so `41 1a` is A-Z. If the name starts with @, the value is a list of strings,
each written as its code points joined by dots. A line is decoded only when a pattern needs it.
"""

import os
from functools import cache, lru_cache
from itertools import accumulate
from string import ascii_lowercase

from ..runtime.resources import grammar_directory
from .sets import CharSet


@cache
def _load_table(engine: str) -> dict[str, str]:
    """Return the undecoded value for each name in the table of `engine`."""
    with open(
        os.path.join(grammar_directory(), "unicode", f"{engine}.txt"), encoding="ascii"
    ) as file:
        entries = [line.rstrip().partition(":") for line in file if line[0] != "#"]
    return {name: value for names, _, value in entries for name in names.split()}


@lru_cache(maxsize=256)
def _decode_ranges(value: str) -> CharSet:
    edges = list(accumulate(int(distance, 16) for distance in value.split()))
    return CharSet.from_ranges(
        (first, end - 1) for first, end in zip(edges[::2], edges[1::2], strict=True)
    )


def property_chars(engine: str, name: str) -> CharSet | None:
    """Return the characters that have the property `name` in `engine`, or None if it is unknown."""
    value = None if name.startswith("@") else _load_table(engine).get(name)
    return None if value is None else _decode_ranges(value)


def listed_strings(engine: str, name: str) -> list[str] | None:
    """Return the strings listed as `@name` in the table of `engine`, or None if there is none."""
    value = _load_table(engine).get("@" + name)
    if value is None:
        return None
    return ["".join(chr(int(code, 16)) for code in word.split(".")) for word in value.split()]


class CaseFolding:
    """Says which characters match each other when case is ignored.

    Each of `families` is a string of characters that all match each other. `cased` is the set of
    the characters that are in some family.
    """

    def __init__(self, families: list[str]) -> None:
        self._families = {char: family for family in families for char in family}
        self.cased = CharSet.of(self._families)

    def variants(self, char: str) -> CharSet:
        """Return the characters that match `char` when case is ignored, including `char`."""
        return CharSet.of(self._families.get(char, char))

    def is_cased(self, char: str) -> bool:
        """Return True if `char` belongs to a family of case variants."""
        return char in self._families

    def canonical(self, char: str) -> str:
        """Return the character that represents `char` and all its case variants."""
        return self._families.get(char, char)[0]

    def closure(self, chars: CharSet) -> CharSet:
        """Return `chars` together with all their case variants."""
        return chars | CharSet.of("".join(map(self._families.__getitem__, chars & self.cased)))


ASCII_FOLDING = CaseFolding([letter + letter.upper() for letter in ascii_lowercase])


@cache
def case_folding(engine: str, name: str = "case") -> CaseFolding:
    """Return the case folding whose families are listed as `@name` in the table of `engine`."""
    return CaseFolding(listed_strings(engine, name) or [])


@cache
def case_mapping(engine: str, name: str) -> dict[str, str]:
    """Return the engine's "upper" or "lower" case mapping, for the characters that it changes."""
    return {pair[0]: pair[1] for pair in listed_strings(engine, name) or []}


def case_folding_from_keys(keys: dict[str, str]) -> CaseFolding:
    """Return the case folding in which characters match if `keys` gives them the same key.

    A character that has no entry in `keys` is its own key.
    """
    families = {key: key for key in keys.values() if keys.get(key, key) == key}
    for char, key in keys.items():
        if char != key:
            families[key] = families.get(key, "") + char
    return CaseFolding([family for family in families.values() if len(family) > 1])
