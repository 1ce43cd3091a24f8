"""The sets of characters that Java's letters, ranges and properties stand for."""

from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from ...charset import CODE_UNITS, SURROGATES, CharSet
from ...charset.ascii_classes import DIGITS, POSIX, SPACES, WORD
from ...charset.engine_tables import (
    ASCII_FOLDING,
    CaseFolding,
    case_mapping,
    folding_by,
    property_chars,
)

NARROW = CODE_UNITS - SURROGATES
VERTICAL = CharSet.of("\n\v\f\r\x85\u2028\u2029")
_HORIZONTAL = CharSet.of("\t \xa0\u1680\u180e\u202f\u205f\u3000") | CharSet.between(0x2000, 0x200A)
_ESCAPES = {"d": DIGITS, "s": SPACES, "w": WORD, "h": _HORIZONTAL, "v": VERTICAL}
_UNICODE_ESCAPES = {"d": "DIGIT", "s": "SPACE", "w": "WORD"}
_POSIX_NAMES = POSIX.keys() - {"ascii", "word"}
# In a class, the engine keeps the cases of other letters below U+0100 in a table of bits.
_WITH_WIDE_CASES = "\xff\xb5IiSsKk\xc5\xe5"
Flags = Collection[str]


class Set(NamedTuple):
    """`is_narrow` if the engine knows, by how it was written, that each member is one code unit."""

    chars: CharSet
    is_narrow: bool = False

    def negated(self) -> "Set":
        return Set(~self.chars)

    def union(self, other: "Set") -> "Set":
        return Set(self.chars | other.chars, self.is_narrow and other.is_narrow)

    def intersection(self, other: "Set") -> "Set":
        return Set(self.chars & other.chars, self.is_narrow and other.is_narrow)


def table(name: str) -> CharSet:
    chars = property_chars("java", name)
    assert chars is not None
    return chars


def _upper(char: str) -> str:
    return case_mapping("java", "upper").get(char, char)


def _lower(char: str) -> str:
    return case_mapping("java", "lower").get(char, char)


@cache
def _cased() -> dict[str, tuple[str, str]]:
    """Each character that has another case, with its upper case and the lower case of that."""
    chars = case_mapping("java", "upper") | case_mapping("java", "lower")
    return {char: (_upper(char), _lower(_upper(char))) for char in chars}


@cache
def _unicode_folding() -> CaseFolding:
    return folding_by({char: key for char, (_, key) in _cased().items()})


def folding(flags: Flags) -> CaseFolding | None:
    return None if "i" not in flags else _unicode_folding() if "u" in flags else ASCII_FOLDING


def letter_in_run(char: str, flags: Flags) -> CharSet:
    cases = folding(flags)
    return CharSet.of(char) if cases is None else cases.variants(char)


def lone_letter(char: str, flags: Flags) -> Set:
    """Alone, a letter without an upper case has no others: `ß` does not match `ẞ`, as `ßß` does."""
    if "i" in flags and "u" in flags:
        if _upper(char) != _lower(_upper(char)):
            return Set(letter_in_run(char, flags))
        flags = ()
    return Set(letter_in_run(char, flags), char in NARROW)


def letter_in_class(char: str, flags: Flags) -> Set:
    if "i" in flags and "u" in flags and char < "\u0100" and char not in _WITH_WIDE_CASES:
        return Set(CharSet.of(char + _upper(char) + _lower(char)), True)
    return lone_letter(char, flags)


def char_range(first: int, last: int, flags: Flags) -> Set:
    chars = CharSet.between(first, last)
    if "i" not in flags:
        return Set(chars, chars <= NARROW)
    if "u" not in flags:
        return Set(ASCII_FOLDING.closure(chars))
    low, high = chr(first), chr(last)
    others = (c for c, (up, key) in _cased().items() if low <= up <= high or low <= key <= high)
    return Set(chars | CharSet.of(others))


def escape_set(letter: str, flags: Flags) -> Set:
    name = letter.lower()
    is_wide = "U" in flags and name in _UNICODE_ESCAPES
    found = Set(table(f"is={_UNICODE_ESCAPES[name]}")) if is_wide else Set(_ESCAPES[name], True)
    return found if letter == name else found.negated()


def property_set(name: str, flags: Flags) -> Set | None:
    """The engine looks in several tables, according to how the name begins."""
    kind, equals, value = name.partition("=")
    if equals:
        kind = {"script": "sc", "block": "blk", "general_category": "gc"}.get(kind.lower(), kind)
        keys = [(kind.lower(), value)] if kind.lower() in ("sc", "blk", "gc") else []
    elif name.startswith("In"):
        keys = [("blk", name[2:])]
    elif name.startswith("Is"):
        keys = [(kind, name[2:]) for kind in ("is", "gc", "sc")]
    else:
        keys = [("is", name)] * ("U" in flags and name.lower() in _POSIX_NAMES) + [("gc", name)]
    for kind, value in keys:
        key = f"{kind}={value if kind == 'gc' else value.upper()}".replace(" ", "~")
        chars = property_chars("java", f"i,{key}") if "i" in flags else None
        if "~" not in value and (chars := chars or property_chars("java", key)) is not None:
            is_ascii = value in ("L1", "ASCII") or value.lower() in _POSIX_NAMES
            return Set(chars, kind == "gc" and is_ascii)
    return None
