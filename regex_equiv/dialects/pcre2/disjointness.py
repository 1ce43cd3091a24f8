"""When PCRE2 believes that a repeated item cannot match what comes next. It is not always right."""

from ...charset import BYTES, CharSet
from ...charset.engine_tables import property_chars
from .items import Item, Property

VERTICAL = CharSet.of("\n\v\f\r\x85\u2028\u2029")

_ENDS = r"\Z $ $m"
# For each escape that repeats, what may follow it. Anything may be followed by \z.
_APART = {
    kind: frozenset(followers.split())
    for kind, followers in {
        r"\D": r"\d",
        r"\d": rf"\D \s \W \R \h \v {_ENDS}",
        r"\S": rf"\s \R \h \v {_ENDS}",
        r"\s": r"\d \S \w",
        r"\W": r"\d \w",
        r"\w": rf"\s \W \R \h \v {_ENDS}",
        ".": r"\R",
        "any": "",
        r"\R": r"\d \s \w . \h",
        r"\H": r"\h",
        r"\h": r"\d \S \w \R \H \v",
        r"\V": r"\R \v",
        r"\v": r"\d \S \w \h \V",
    }.items()
}
_BITMAPS = frozenset((*[r"\d", r"\D", r"\s", r"\S", r"\w", r"\W"], "low", "high", "wide"))
_NEVER_BESIDE_A_CHAR = (".", "any", "$m")
# The categories that a special property is taken to fill, and the two that it is taken to touch.
_SPECIALS = {
    "xan": ("ln", "n", "nl"),
    "xsp": ("z", "c", "cc"),
    "xwd": ("ln", "p", "po"),
}
_COMPLEMENTARY = ({"l&"}, {"xan"}, {"l&", "xan"}, {"xsp"}, {"xwd"}, {"xuc"})
_SEPARATE = ({"l&", "xsp"}, {"xan", "xsp"}, {"xsp", "xwd"})


def seem_disjoint(repeated: Item, following: Item, is_utf: bool) -> bool:
    if "char" in (repeated.kind, following.kind):
        char, other = (repeated, following) if repeated.kind == "char" else (following, repeated)
        return _seems_to_lack(other, char.chars)
    for bitmap, other in ((repeated, following), (following, repeated)):
        if bitmap.kind == "low" or (bitmap.kind == "high" and not is_utf):
            if other.kind == "wide only, negated":
                # It is not looked at, provided that the walk goes on past the follower.
                return True
            is_comparable = other.kind in _BITMAPS or other.kind == "wide only"
            return is_comparable and not bitmap.chars & other.chars & BYTES
    if following.kind == r"\z":
        return repeated.kind in _APART or repeated.kind == "property"
    if repeated.property and following.property:
        return _properties_seem_disjoint(repeated.property, following.property)
    return following.kind in _APART.get(repeated.kind, ())


def _seems_to_lack(item: Item, chars: CharSet) -> bool:
    if item.kind in _NEVER_BESIDE_A_CHAR or (
        item.property and item.property.family in ("other", "xuc")
    ):
        return False
    if item.kind in (r"\Z", "$"):
        return not chars & VERTICAL
    if item.property and item.property.family == "xwd":
        # This check still has the \w of earlier versions, without marks and connectors.
        word = (property_chars("pcre2", "xan") or CharSet()) | CharSet.of("_")
        return not chars & (~word if item.property.negated else word)
    return not chars & item.chars


def _properties_seem_disjoint(first: Property, second: Property) -> bool:
    families = {first.family, second.family}
    same_sign = first.negated == second.negated
    if families in _COMPLEMENTARY:
        return not same_sign
    if families in _SEPARATE:
        return not first.negated and not second.negated
    if families in ({"general"}, {"particular"}, {"script"}):
        return (first.value == second.value) != same_sign
    for outer, inner in ((first, second), (second, first)):
        name = str(inner.value)
        if (outer.family, inner.family) == ("general", "particular"):
            return not inner.negated and (name[0] != outer.value) == same_sign
        if outer.family in _SPECIALS and inner.family in ("general", "particular"):
            filled, *touched = _SPECIALS[outer.family]
            is_outside = name[0] not in filled and (outer.negated or name not in touched)
            return not inner.negated and is_outside != outer.negated
    return False
