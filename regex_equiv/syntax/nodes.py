"""The tree that every dialect translates to. Flags and sugar are gone; order and groups remain.

Nodes are never changed once built, and compare by identity so that nothing recurses.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import TypeVar

from ..charset import ALL_CHARS, CharSet
from ..terms.empty_iteration import EmptyIteration

T = TypeVar("T")


class Node:
    __slots__: tuple[str, ...] = ()
    children: tuple["Node", ...] = ()

    def with_children(self, children: Iterable["Node"]) -> "Node":
        """A copy of this inner node over other children."""
        copy = object.__new__(type(self))
        for name in self.__slots__:
            setattr(copy, name, tuple(children) if name == "children" else getattr(self, name))
        return copy


class Literal(Node):
    """Exactly these characters, perhaps none."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text


class Chars(Node):
    """Any one character of a set."""

    __slots__ = ("chars",)

    def __init__(self, chars: CharSet) -> None:
        self.chars = chars


class Sequence(Node):
    __slots__ = ("children",)

    def __init__(self, *children: Node) -> None:
        self.children = children


class Choice(Node):
    """Alternatives in the order they are tried. With none, it never matches."""

    __slots__ = ("children",)

    def __init__(self, *children: Node) -> None:
        self.children = children


class Repeat(Node):
    """`most` is None for no bound. Each iteration begins by unsetting the groups in `resets`."""

    __slots__ = ("children", "lazy", "least", "most", "on_empty", "resets")

    def __init__(
        self,
        body: Node,
        least: int,
        most: int | None,
        lazy: bool = False,
        on_empty: EmptyIteration = EmptyIteration.ENDS_LOOP,
        resets: Collection[int] = range(0),
    ) -> None:
        self.children = (body,)
        self.least = least
        self.most = most
        self.lazy = lazy
        self.on_empty = on_empty
        self.resets = resets


class Group(Node):
    """A capturing group; the first has number 1."""

    __slots__ = ("children", "number")

    def __init__(self, body: Node, number: int) -> None:
        self.children = (body,)
        self.number = number


class Boundary(Node):
    """Sets a boundary `back` characters before here: 2n starts group n, 2n + 1 ends it."""

    __slots__ = ("back", "tag")

    def __init__(self, tag: int, back: int = 0) -> None:
        self.tag = tag
        self.back = back


class Look(Node):
    """A lookaround. A lookbehind's body runs right to left if `backwards`, else left to right.

    `anchor` names the anchor that the node stands for, and is empty for a written lookaround.
    The two match alike in one attempt, but engines can treat them differently elsewhere.
    """

    __slots__ = ("anchor", "backwards", "behind", "children", "negative", "position")

    def __init__(
        self,
        body: Node,
        behind: bool = False,
        negative: bool = False,
        backwards: bool = False,
        position: int = 0,
        anchor: str = "",
    ) -> None:
        self.children = (body,)
        self.anchor = anchor
        self.behind = behind
        self.negative = negative
        self.backwards = backwards
        self.position = position


class Atomic(Node):
    __slots__ = ("children",)

    def __init__(self, body: Node) -> None:
        self.children = (body,)


class Backreference(Node):
    """The text of a group again. `fold` gives the characters that count as a captured one."""

    __slots__ = ("fold", "number", "position", "unset_matches")

    def __init__(
        self,
        number: int,
        position: int,
        fold: Callable[[str], CharSet] | None = None,
        unset_matches: bool = False,
    ) -> None:
        self.number = number
        self.position = position
        self.fold = fold
        self.unset_matches = unset_matches


class Conditional(Node):
    """`yes` if the group has taken part, else `no`."""

    __slots__ = ("children", "number", "position")

    def __init__(self, number: int, yes: Node, no: Node, position: int) -> None:
        self.children = (yes, no)
        self.number = number
        self.position = position


class Intersection(Node):
    """The strings that all children match. Only in patterns that have no order or lookaround."""

    __slots__ = ("children",)

    def __init__(self, *children: Node) -> None:
        self.children = children


class Complement(Node):
    """The strings that the body does not match. As restricted as Intersection."""

    __slots__ = ("children",)

    def __init__(self, body: Node) -> None:
        self.children = (body,)


class GivenAutomaton(Node):
    """An automaton without ε-moves: `edges[state]` lists (index into `labels`, target)."""

    __slots__ = ("edges", "finals", "labels", "names", "starts")

    def __init__(
        self,
        labels: list[CharSet],
        edges: list[list[tuple[int, int]]],
        starts: frozenset[int],
        finals: frozenset[int],
        names: tuple[object, ...],
    ) -> None:
        self.labels = labels
        self.edges = edges
        self.starts = starts
        self.finals = finals
        self.names = names


def single_character(node: Node) -> CharSet | None:
    """Return the characters of a node that matches exactly one character, or else None."""
    if type(node) is Literal and len(node.text) == 1:
        return CharSet.of(node.text)
    return node.chars if type(node) is Chars else None


def factors_of(node: Node) -> list[Node]:
    """Return the parts that `node` matches one after another, with nested sequences opened."""
    factors, pending = [], [node]
    while pending:
        part = pending.pop()
        if type(part) is Sequence:
            pending += reversed(part.children)
        elif part is not EMPTY:
            factors.append(part)
    return factors


def postorder(tree: Node) -> list[Node]:
    """Every node, each after its children."""
    nodes = []
    stack = [tree]
    while stack:
        node = stack.pop()
        nodes.append(node)
        stack += node.children
    nodes.reverse()
    return nodes


def fold(nodes: list[Node], combine: Callable[[Node, list[T]], T]) -> T:
    """Compute a value for each of `nodes`, a postorder, from its children's; return the root's."""
    values: list[T] = []
    for node in nodes:
        split = len(values) - len(node.children)
        values[split:] = [combine(node, values[split:])]
    return values[0]


def replaced(tree: Node, replacements: Mapping[Node, Node], without_groups: bool = False) -> Node:
    """`tree` with some nodes replaced. Parts in which nothing changes stay the same nodes."""

    def combine(node: Node, children: list[Node]) -> Node:
        if node in replacements:
            return replacements[node]
        if without_groups and isinstance(node, Group):
            return Sequence(*children)
        return node if tuple(children) == node.children else node.with_children(children)

    return fold(postorder(tree), combine) if replacements or without_groups else tree


EMPTY = Literal("")
ANY = Chars(ALL_CHARS)
ANYTHING = Repeat(ANY, 0, None)
TEXT_START = Look(ANY, behind=True, negative=True, anchor="text start")
SEARCH_START = Look(ANY, behind=True, negative=True, anchor="search start")
"""`\\G`. As a lookbehind it is right only for a search that starts at the start of the text."""
TEXT_END = Look(ANY, negative=True, anchor="text end")
TEXT_END_OR_FINAL_NEWLINE = Look(Sequence(Repeat(Literal("\n"), 0, 1), TEXT_END))


def line_start(terminators: CharSet) -> Node:
    return Look(Chars(~terminators), behind=True, negative=True, anchor="line start")


def line_end(terminators: CharSet) -> Node:
    return Look(Chars(~terminators), negative=True, anchor="line end")


def word_boundary(word: CharSet, negative: bool = False) -> Node:
    letter = Chars(word)
    return Choice(
        Sequence(Look(letter, behind=True), Look(letter, negative=not negative)),
        Sequence(Look(letter, behind=True, negative=True), Look(letter, negative=negative)),
    )
