"""What PCRE2 compiles each part of a pattern to, as far as its optimiser can tell them apart."""

from typing import NamedTuple

from ...charset import NO_CHARS, CharSet
from ...syntax.nodes import Node


class Property(NamedTuple):
    """`family` is "general", "particular", "script", "other", or a name such as "xwd"."""

    family: str
    value: object
    negated: bool


class Item(NamedTuple):
    """One character, or an anchor at the end.

    `kind` is an escape or sign as written, such as `\\d`, `.` or `$`; or "$m", "any", "char",
    "not char", "property"; or a class: "low" (all below 256), "high" (with all above),
    "wide" (with some above), "wide only" and "wide only, negated" (none listed below),
    or "with properties".
    """

    kind: str
    chars: CharSet = NO_CHARS
    property: Property | None = None


class Bracket(NamedTuple):
    """`kind` is "plain", "capturing", "atomic", "assertion", "lookbehind" or "conditional"."""

    kind: str
    branches: list[Node]


class Quantified(NamedTuple):
    body: Node
    least: int
    most: int | None
    lazy: bool
    possessive: bool
    position: int


Shapes = dict[Node, Item | Bracket | Quantified]
