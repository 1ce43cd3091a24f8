"""The sets of characters that Java's letters, ranges and properties stand for."""

from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from ...charset import CODE_UNITS, SURROGATES, CharSet
from ...charset.ascii_classes import DIGITS, POSIX, SPACES, WORD
from ...charset.engine_tables import (
    ASCII_FOLDING,
    CaseFolding,
    case_folding_from_keys,
    case_mapping,
    property_chars,
)

# The characters that are one code unit and cannot be half of a pair.
NARROW = CODE_UNITS - SURROGATES
VERTICAL = CharSet.of("\n\v\f\r\x85\u2028\u2029")
_HORIZONTAL = CharSet.of("\t \xa0\u1680\u180e\u202f\u205f\u3000") | CharSet.between(0x2000, 0x200A)
_ESCAPES = {"d": DIGITS, "s": SPACES, "w": WORD, "h": _HORIZONTAL, "v": VERTICAL}
_UNICODE_ESCAPES = {"d": "DIGIT", "s": "SPACE", "w": "WORD"}
_POSIX_NAMES = POSIX.keys() - {"ascii", "word"}
# In a class, the engine keeps a letter below U+0100 and its cases in a bit table. These letters are
# the exceptions, because they have a case above U+00FF.
_WITH_WIDE_CASES = "\xff\xb5IiSsKk\xc5\xe5"
Flags = Collection[str]


class Set(NamedTuple):
    """A set of characters, with what the engine knows about their length.

    `is_narrow` is True if the engine can tell, from how the set is written, that each member is one
    code unit.
    """

    chars: CharSet
    is_narrow: bool = False

    def negated(self) -> "Set":
        """Return the complement, which the engine never takes to be narrow."""
        return Set(~self.chars)

    def union(self, other: "Set") -> "Set":
        """Return the union, which is narrow if both sets are."""
        return Set(self.chars | other.chars, self.is_narrow and other.is_narrow)

    def intersection(self, other: "Set") -> "Set":
        """Return the intersection, which the engine takes to be narrow only if both sets are."""
        return Set(self.chars & other.chars, self.is_narrow and other.is_narrow)


def table(name: str) -> CharSet:
    """Return the characters of an entry in Java's Unicode tables, such as "gc=Mn"."""
    chars = property_chars("java", name)
    assert chars is not None
    return chars


def _upper(char: str) -> str:
    return case_mapping("java", "upper").get(char, char)


def _lower(char: str) -> str:
    return case_mapping("java", "lower").get(char, char)


@cache
def _cased() -> dict[str, tuple[str, str]]:
    """Map each character that has another case to (its upper case, the lower case of that)."""
    chars = case_mapping("java", "upper") | case_mapping("java", "lower")
    return {char: (_upper(char), _lower(_upper(char))) for char in chars}


@cache
def _unicode_folding() -> CaseFolding:
    return case_folding_from_keys({char: key for char, (_, key) in _cased().items()})


def folding(flags: Flags) -> CaseFolding | None:
    """Return the case folding that `flags` select, or None if case matters."""
    return None if "i" not in flags else _unicode_folding() if "u" in flags else ASCII_FOLDING


def letter_in_run(char: str, flags: Flags) -> CharSet:
    """Return the characters that `char` matches in a run of two or more literal characters."""
    cases = folding(flags)
    return CharSet.of(char) if cases is None else cases.variants(char)


def lone_letter(char: str, flags: Flags) -> Set:
    """Return the set that `char` matches when it is not part of a run of literal characters.

    A lone letter without an upper case matches only itself: under the flags i and u, `ß` does not
    match `ẞ`, although `ßß` matches `ẞẞ`.
    """
    if "i" in flags and "u" in flags:
        if _upper(char) != _lower(_upper(char)):
            return Set(letter_in_run(char, flags))
        flags = ()
    return Set(letter_in_run(char, flags), char in NARROW)


def letter_in_class(char: str, flags: Flags) -> Set:
    """Return the set that `char` matches as a member of a class."""
    if "i" in flags and "u" in flags and char < "\u0100" and char not in _WITH_WIDE_CASES:
        return Set(CharSet.of(char + _upper(char) + _lower(char)), True)
    return lone_letter(char, flags)


def char_range(first: int, last: int, flags: Flags) -> Set:
    """Return the set that the range from `first` to `last` matches in a class."""
    chars = CharSet.between(first, last)
    if "i" not in flags:
        return Set(chars, chars <= NARROW)
    if "u" not in flags:
        return Set(ASCII_FOLDING.closure(chars))
    low, high = chr(first), chr(last)
    others = (
        char
        for char, (upper, folded) in _cased().items()
        if low <= upper <= high or low <= folded <= high
    )
    return Set(chars | CharSet.of(others))


def escape_set(letter: str, flags: Flags) -> Set:
    """Return the set of a class escape such as `\\d` or `\\W`, given the escape's letter."""
    name = letter.lower()
    is_unicode = "U" in flags and name in _UNICODE_ESCAPES
    members = (
        Set(table(f"is={_UNICODE_ESCAPES[name]}")) if is_unicode else Set(_ESCAPES[name], True)
    )
    return members if letter == name else members.negated()


def property_set(name: str, flags: Flags) -> Set | None:
    """Return the set of `\\p{name}`, or None if Java has no such property.

    The prefix of the name ("In", "Is" or "kind=") decides which tables the engine searches.
    """
    kind, equals, value = name.partition("=")
    if equals:
        kind = {"script": "sc", "block": "blk", "general_category": "gc"}.get(kind.lower(), kind)
        keys = [(kind.lower(), value)] if kind.lower() in ("sc", "blk", "gc") else []
    elif name.startswith("In"):
        keys = [("blk", name[2:])]
    elif name.startswith("Is"):
        keys = [(kind, name[2:]) for kind in ("is", "gc", "sc")]
    elif "U" in flags and name.lower() in _POSIX_NAMES:
        keys = [("is", name), ("gc", name)]
    else:
        keys = [("gc", name)]
    for kind, value in keys:
        key = f"{kind}={value if kind == 'gc' else value.upper()}".replace(" ", "~")
        chars = property_chars("java", f"i,{key}") if "i" in flags else None
        if "~" not in value and (chars := chars or property_chars("java", key)) is not None:
            is_ascii = value in ("L1", "ASCII") or value.lower() in _POSIX_NAMES
            return Set(chars, kind == "gc" and is_ascii)
    return None
