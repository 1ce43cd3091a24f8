"""Each engine's Unicode properties and case variants, from the tables in grammar/unicode/.

A table's line is `names:value`. For a property, the value is the distances between the places
where membership changes, in hexadecimal. After a name with @, it is a list of strings, each the
code points joined by dots. A line is decoded only when a pattern asks for it.
"""

import os
from functools import cache, lru_cache
from itertools import accumulate
from string import ascii_lowercase

from ..runtime.resources import grammar_directory
from .sets import CharSet


@cache
def _lines(engine: str) -> dict[str, str]:
    with open(
        os.path.join(grammar_directory(), "unicode", f"{engine}.txt"), encoding="ascii"
    ) as file:
        entries = [line.rstrip().partition(":") for line in file if line[0] != "#"]
    return {name: value for names, _, value in entries for name in names.split()}


@lru_cache(maxsize=256)
def _decoded(value: str) -> CharSet:
    edges = list(accumulate(int(distance, 16) for distance in value.split()))
    return CharSet.from_ranges(
        (first, end - 1) for first, end in zip(edges[::2], edges[1::2], strict=True)
    )


def property_chars(engine: str, name: str) -> CharSet | None:
    value = None if name.startswith("@") else _lines(engine).get(name)
    return None if value is None else _decoded(value)


def listed_strings(engine: str, name: str) -> list[str] | None:
    value = _lines(engine).get("@" + name)
    if value is None:
        return None
    return ["".join(chr(int(code, 16)) for code in word.split(".")) for word in value.split()]


class CaseFolding:
    """Which characters count as one another when case is ignored."""

    def __init__(self, families: list[str]) -> None:
        self._families = {char: family for family in families for char in family}
        self.cased = CharSet.of(self._families)

    def variants(self, char: str) -> CharSet:
        return CharSet.of(self._families.get(char, char))

    def is_cased(self, char: str) -> bool:
        return char in self._families

    def canonical(self, char: str) -> str:
        return self._families.get(char, char)[0]

    def closure(self, chars: CharSet) -> CharSet:
        """`chars` with all their variants."""
        return chars | CharSet.of("".join(map(self._families.__getitem__, chars & self.cased)))


ASCII_FOLDING = CaseFolding([letter + letter.upper() for letter in ascii_lowercase])


@cache
def case_folding(engine: str, name: str = "case") -> CaseFolding:
    return CaseFolding(listed_strings(engine, name) or [])


@cache
def case_mapping(engine: str, name: str) -> dict[str, str]:
    """The "upper" or "lower" case of each character that has another."""
    return {pair[0]: pair[1] for pair in listed_strings(engine, name) or []}


def folding_by(keys: dict[str, str]) -> CaseFolding:
    """Characters count as one another if they have one key; without an entry, each is its own."""
    families = {key: key for key in keys.values() if keys.get(key, key) == key}
    for char, key in keys.items():
        if char != key:
            families[key] = families.get(key, "") + char
    return CaseFolding([family for family in families.values() if len(family) > 1])
