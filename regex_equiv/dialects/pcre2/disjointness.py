"""PCRE2's test of whether a repeated item and the next item have no character in common.

The test is reproduced with its mistakes. `Item` describes the kinds of item.
"""

from ...charset import BYTES, CharSet
from ...charset.engine_tables import property_chars
from .items import Item, Property

VERTICAL = CharSet.of("\n\v\f\r\x85\u2028\u2029")

_END_ANCHORS = r"\Z $ $m"
# For each kind of repeated item, the following items that PCRE2 takes to be disjoint from it. \z is
# disjoint from all of them.
_DISJOINT_FOLLOWERS = {
    kind: frozenset(followers.split())
    for kind, followers in {
        r"\D": r"\d",
        r"\d": rf"\D \s \W \R \h \v {_END_ANCHORS}",
        r"\S": rf"\s \R \h \v {_END_ANCHORS}",
        r"\s": r"\d \S \w",
        r"\W": r"\d \w",
        r"\w": rf"\s \W \R \h \v {_END_ANCHORS}",
        ".": r"\R",
        "any": "",
        r"\R": r"\d \s \w . \h",
        r"\H": r"\h",
        r"\h": r"\d \S \w \R \H \v",
        r"\V": r"\R \v",
        r"\v": r"\d \S \w \h \V",
    }.items()
}
_BITMAP_KINDS = frozenset((*[r"\d", r"\D", r"\s", r"\S", r"\w", r"\W"], "low", "high", "wide"))
_NEVER_DISJOINT_FROM_CHAR = (".", "any", "$m")
# For each special property: the general categories that PCRE2 takes it to include fully, then the
# general and the particular category that PCRE2 takes it to overlap.
_SPECIAL_CATEGORIES = {
    "xan": ("ln", "n", "nl"),
    "xsp": ("z", "c", "cc"),
    "xwd": ("ln", "p", "po"),
}
# Pairs of property families. A set of one stands for two properties of that family.
_DISJOINT_IF_ONE_NEGATED = ({"l&"}, {"xan"}, {"l&", "xan"}, {"xsp"}, {"xwd"}, {"xuc"})
_DISJOINT_IF_NONE_NEGATED = ({"l&", "xsp"}, {"xan", "xsp"}, {"xsp", "xwd"})


def seem_disjoint(repeated: Item, following: Item, is_utf: bool) -> bool:
    """Return True if PCRE2 believes that `following` cannot match where `repeated` does."""
    if "char" in (repeated.kind, following.kind):
        char, other = (repeated, following) if repeated.kind == "char" else (following, repeated)
        return _seems_to_lack(other, char.chars)
    for bitmap, other in ((repeated, following), (following, repeated)):
        if bitmap.kind == "low" or (bitmap.kind == "high" and not is_utf):
            if other.kind == "wide only, negated":
                # PCRE2 does not examine such a class, provided that its scan continues past the
                # following item. The caller checks that condition.
                return True
            is_comparable = other.kind in _BITMAP_KINDS or other.kind == "wide only"
            return is_comparable and not bitmap.chars & other.chars & BYTES
    if following.kind == r"\z":
        return repeated.kind in _DISJOINT_FOLLOWERS or repeated.kind == "property"
    if repeated.property and following.property:
        return _properties_seem_disjoint(repeated.property, following.property)
    return following.kind in _DISJOINT_FOLLOWERS.get(repeated.kind, ())


def _seems_to_lack(item: Item, chars: CharSet) -> bool:
    """Return True if PCRE2 believes that `item` matches none of `chars`."""
    if item.kind in _NEVER_DISJOINT_FROM_CHAR or (
        item.property and item.property.family in ("other", "xuc")
    ):
        return False
    if item.kind in (r"\Z", "$"):
        return not chars & VERTICAL
    if item.property and item.property.family == "xwd":
        # Here PCRE2 still uses the \w of earlier versions, without marks and connectors.
        word = (property_chars("pcre2", "xan") or CharSet()) | CharSet.of("_")
        return not chars & (~word if item.property.negated else word)
    return not chars & item.chars


def _properties_seem_disjoint(first: Property, second: Property) -> bool:
    """Return True if PCRE2 believes that two properties have no character in common."""
    families = {first.family, second.family}
    same_sign = first.negated == second.negated
    if families in _DISJOINT_IF_ONE_NEGATED:
        return not same_sign
    if families in _DISJOINT_IF_NONE_NEGATED:
        return not first.negated and not second.negated
    if families in ({"general"}, {"particular"}, {"script"}):
        return (first.value == second.value) != same_sign
    for outer, inner in ((first, second), (second, first)):
        name = str(inner.value)
        if (outer.family, inner.family) == ("general", "particular"):
            return not inner.negated and (name[0] != outer.value) == same_sign
        if outer.family in _SPECIAL_CATEGORIES and inner.family in ("general", "particular"):
            included, *overlapping = _SPECIAL_CATEGORIES[outer.family]
            is_outside = name[0] not in included and (outer.negated or name not in overlapping)
            return not inner.negated and is_outside != outer.negated
    return False
