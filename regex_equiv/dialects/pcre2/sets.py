"""PCRE2's named sets of characters: escapes, properties and POSIX classes."""

import re
from functools import cache, reduce
from operator import or_

from ...charset import ASCII, NO_CHARS, CharSet
from ...charset.ascii_classes import POSIX
from ...charset.engine_tables import CaseFolding, listed_strings, property_chars
from .items import Item, Property

HORIZONTAL = CharSet.of("\t \xa0\u1680\u180e\u202f\u205f\u3000") | CharSet.between(0x2000, 0x200A)
UCP_ESCAPES = {"d": "nd", "s": "xsp", "w": "xwd"}
UCP_POSIX = {
    "alnum": "xan",
    "alpha": "l",
    "cntrl": "cc",
    "digit": "nd",
    "lower": "ll",
    "space": "xps",
    "upper": "lu",
    "word": "xwd",
}
_PROPERTY_ABBREVIATIONS = {"script": "sc", "scriptextensions": "scx", "bidiclass": "bc"}
_SPECIAL_FAMILIES = {
    "lc": "l&",
    "xps": "xsp",
    **{name: name for name in ["l&", "xan", "xsp", "xwd", "xuc"]},
}
_PARTICULAR_CATEGORY = re.compile("c[cfnos]|l[lmotu]|m[cen]|n[dlo]|p[cdefios]|s[ckmo]|z[lps]")


def properties(*names: str) -> CharSet:
    """Return the union of the sets of the named Unicode properties."""
    return reduce(or_, (property_chars("pcre2", name) or NO_CHARS for name in names))


def normalize_property(raw_name: str) -> tuple[str, bool]:
    """Return a property's name as the Unicode table lists it, and whether a ^ negates it."""
    loose = re.sub(r"[-_ \t-\r]", "", raw_name).lower()
    name = loose.removeprefix("^").replace(":", "=", 1)
    kind, equals, value = name.partition("=")
    return (
        f"{_PROPERTY_ABBREVIATIONS.get(kind, kind)}={value}" if equals else name,
        loose.startswith("^"),
    )


def property_item(name: str, negated: bool) -> Item | None:
    """Return the item for the property with the normalised `name`, or None if it is unknown."""
    chars = property_chars("pcre2", name)
    if chars is None:
        return None
    chars = ~chars if negated else chars
    if name == "any":
        return Item("low" if negated else "any", NO_CHARS if negated else chars)
    kind, _, value = name.rpartition("=")
    script = None if kind == "bc" else property_chars("pcre2", f"sc={value}")
    if len(name) == 1 or _PARTICULAR_CATEGORY.fullmatch(name):
        identity = Property("general" if len(name) == 1 else "particular", name, negated)
    elif script is not None:
        identity = Property("script", script, negated)
    else:
        identity = Property(_SPECIAL_FAMILIES.get(name, "other"), name, negated)
    return Item("property", chars, identity)


@cache
def unicode_posix(name: str) -> CharSet:
    """Return the set of the POSIX class `name` under UCP."""
    if name in UCP_POSIX:
        return properties(UCP_POSIX[name])
    if name in ("graph", "print"):
        excluded = CharSet.of("\u061c\u2066\u2067\u2068\u2069")
        if name == "graph":
            excluded |= CharSet.of("\u180e")
        return properties(*"lmnps", "cf", "zs" if name == "print" else "l") - excluded
    if name == "punct":
        return properties("p") | POSIX["punct"]
    if name == "xdigit":
        return POSIX[name] | CharSet.of(chr(ord(char) + 0xFEE0) for char in POSIX[name])
    return HORIZONTAL if name == "blank" else POSIX[name]


@cache
def restricted_folding() -> CaseFolding:
    """Return the case folding of `(?r)`, which never pairs ASCII with non-ASCII characters."""
    families = [CharSet.of(family) for family in listed_strings("pcre2", "case") or ()]
    parts = (part for family in families for part in (family & ASCII, family - ASCII))
    return CaseFolding(["".join(part) for part in parts if len(part) > 1])
