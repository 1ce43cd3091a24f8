"""What PCRE2 compiles each part of a pattern to, in as much detail as its optimiser sees.

The *shape* of a tree node is the Item, Bracket or Quantified that describes its compiled form.
"""

from enum import Enum
from typing import NamedTuple

from ...charset import NO_CHARS, CharSet
from ...syntax.nodes import Node


class Property(NamedTuple):
    """A Unicode property, as the optimiser compares it with another.

    `family` is "general" (such as L), "particular" (such as Lu), "script", "other", or the name of
    one of PCRE2's special properties, such as "xwd".
    """

    family: str
    value: object
    negated: bool


class Item(NamedTuple):
    """An instruction that matches one character (or `\\R`), or an anchor at the end of a line.

    `kind` is one of:

    - an escape or operator as written, such as `\\d`, `.` or `$`;
    - "$m" (`$` under the flag m), "any", "char", "not char" or "property";
    - "low", "high" or "wide": a class with none, all or some of the characters above U+00FF;
    - "wide only" or "wide only, negated": a class that lists only characters above U+00FF;
    - "with properties": a class that contains Unicode properties.
    """

    kind: str
    chars: CharSet = NO_CHARS
    property: Property | None = None


class Bracket(NamedTuple):
    """A group of any kind, with its alternatives.

    `kind` is "plain", "capturing", "atomic", "assertion", "lookbehind" or "conditional".
    """

    kind: str
    branches: list[Node]


class Greed(Enum):
    """How a repeat chooses its number of iterations."""

    GREEDY = "as many as possible, and fewer on backtracking"
    LAZY = "as few as possible, and more on backtracking"
    POSSESSIVE = "as many as possible, without backtracking"


class Quantified(NamedTuple):
    """A repeat as it was written. `most` is None if the repeat is unbounded."""

    body: Node
    least: int
    most: int | None
    greed: Greed
    position: int


Shapes = dict[Node, Item | Bracket | Quantified]
