"""The nodes of the syntax tree that every dialect is translated to.

Flags and shorthand syntax are already resolved in the tree. The order of alternatives and the
groups remain. Nodes are never changed once built. They compare by identity, so comparing or hashing
a deep tree does not recurse.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import TypeVar

from ..charset import ALL_CHARS, CharSet
from ..terms.empty_iteration import EmptyIteration

T = TypeVar("T")

LOCATION_FIELDS = ("position", "span")
"""The fields that say where a node was written. They do not affect what it matches."""


class Node:
    """The base class of all nodes. A leaf has no `children`."""

    __slots__: tuple[str, ...] = ()
    children: tuple["Node", ...] = ()

    def with_children(self, children: Iterable["Node"]) -> "Node":
        """Return a copy of this inner node that has other children."""
        copy = object.__new__(type(self))
        for name in self.__slots__:
            setattr(copy, name, tuple(children) if name == "children" else getattr(self, name))
        return copy


class Literal(Node):
    """Matches exactly `text`, which may be empty."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text


class Chars(Node):
    """Matches any one character of the set `chars`."""

    __slots__ = ("chars",)

    def __init__(self, chars: CharSet) -> None:
        self.chars = chars


class Sequence(Node):
    """Matches its children one after another."""

    __slots__ = ("children",)

    def __init__(self, *children: Node) -> None:
        self.children = children


class Choice(Node):
    """Tries its children in order, as `a|b` does. Without children it never matches."""

    __slots__ = ("children",)

    def __init__(self, *children: Node) -> None:
        self.children = children


class Repeat(Node):
    """Matches its body from `least` to `most` times. `most` is None if there is no upper bound.

    `on_empty` says what happens after an iteration that consumed nothing. Each iteration begins by
    unsetting the groups whose numbers are in `resets`. `span` is where the body and the quantifier
    stand in the pattern's source, or None if the user did not write the repeat.
    """

    __slots__ = ("children", "lazy", "least", "most", "on_empty", "resets", "span")

    def __init__(
        self,
        body: Node,
        least: int,
        most: int | None,
        lazy: bool = False,
        on_empty: EmptyIteration = EmptyIteration.ENDS_LOOP,
        resets: Collection[int] = range(0),
        span: tuple[int, int] | None = None,
    ) -> None:
        self.children = (body,)
        self.least = least
        self.most = most
        self.lazy = lazy
        self.on_empty = on_empty
        self.resets = resets
        self.span = span


class Group(Node):
    """A capturing group. The first group has number 1."""

    __slots__ = ("children", "number")

    def __init__(self, body: Node, number: int) -> None:
        self.children = (body,)
        self.number = number


class Boundary(Node):
    """Records one end of a group at `back` characters before the current position.

    The `tag` 2n is the start of group n, and 2n + 1 is its end. Group 0 is the whole match.
    """

    __slots__ = ("back", "tag")

    def __init__(self, tag: int, back: int = 0) -> None:
        self.tag = tag
        self.back = back


class Look(Node):
    """A lookahead or a lookbehind.

    The body of a lookbehind is matched from right to left if `backwards`, else from left to right.

    `anchor` names the anchor that the node stands for, and is empty for a lookaround that the user
    wrote. An anchor and its lookaround match alike within one match attempt, but engines can treat
    them differently elsewhere.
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
    """An atomic group, `(?>...)`. Once the body has matched, it is never tried again."""

    __slots__ = ("children",)

    def __init__(self, body: Node) -> None:
        self.children = (body,)


class Backreference(Node):
    """Matches the text that group `number` captured.

    For a case-insensitive reference, `fold` returns the characters that match one captured
    character. If the group is unset, the reference matches the empty string if `unset_matches`, and
    otherwise fails.
    """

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
    """Matches `yes` if group `number` has taken part in the match, and otherwise `no`."""

    __slots__ = ("children", "number", "position")

    def __init__(self, number: int, yes: Node, no: Node, position: int) -> None:
        self.children = (yes, no)
        self.number = number
        self.position = position


class Intersection(Node):
    """Matches the strings that all of its children match.

    It occurs only in patterns that have no lookaround and whose preference is `Preference.NONE`.
    """

    __slots__ = ("children",)

    def __init__(self, *children: Node) -> None:
        self.children = children


class Complement(Node):
    """Matches the strings that its body does not match. It occurs only where Intersection can."""

    __slots__ = ("children",)

    def __init__(self, body: Node) -> None:
        self.children = (body,)


class GivenAutomaton(Node):
    """An automaton without ε-moves, given as an operand.

    `edges[state]` lists the moves of a state as pairs (index into `labels`, target state).
    """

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
    """Return the parts that `node` matches one after another, with nested sequences flattened."""
    factors, pending = [], [node]
    while pending:
        part = pending.pop()
        if type(part) is Sequence:
            pending += reversed(part.children)
        elif part is not EMPTY:
            factors.append(part)
    return factors


def postorder(tree: Node) -> list[Node]:
    """Return every node of `tree`, each after its children."""
    nodes = []
    stack = [tree]
    while stack:
        node = stack.pop()
        nodes.append(node)
        stack += node.children
    nodes.reverse()
    return nodes


def fold(nodes: list[Node], combine: Callable[[Node, list[T]], T]) -> T:
    """Compute a value for each node from the values of its children, and return the root's value.

    `nodes` must be the postorder of a tree.
    """
    values: list[T] = []
    for node in nodes:
        split = len(values) - len(node.children)
        values[split:] = [combine(node, values[split:])]
    return values[0]


def rebuilt(node: Node, children: list[Node]) -> Node:
    """Return `node` itself if it has these `children`, or else a copy that has them."""
    return node if tuple(children) == node.children else node.with_children(children)


def replaced(tree: Node, replacements: Mapping[Node, Node], without_groups: bool = False) -> Node:
    """Return `tree` with `replacements` applied, and with no capturing if `without_groups`.

    Subtrees in which nothing changes are reused, not copied.
    """

    def combine(node: Node, children: list[Node]) -> Node:
        if node in replacements:
            return replacements[node]
        if without_groups and isinstance(node, Group):
            return Sequence(*children)
        return rebuilt(node, children)

    return fold(postorder(tree), combine) if replacements or without_groups else tree


EMPTY = Literal("")
ANY = Chars(ALL_CHARS)
ANYTHING = Repeat(ANY, 0, None)
TEXT_START = Look(ANY, behind=True, negative=True, anchor="text start")
SEARCH_START = Look(ANY, behind=True, negative=True, anchor="search start")
"""The anchor `\\G`. This lookbehind is correct only if the search begins at position 0."""
TEXT_END = Look(ANY, negative=True, anchor="text end")
TEXT_END_OR_FINAL_NEWLINE = Look(Sequence(Repeat(Literal("\n"), 0, 1), TEXT_END))


def line_start(terminators: CharSet) -> Node:
    """Return the anchor that holds at the start of the text and after one of `terminators`."""
    return Look(Chars(~terminators), behind=True, negative=True, anchor="line start")


def line_end(terminators: CharSet) -> Node:
    """Return the anchor that holds at the end of the text and before one of `terminators`."""
    return Look(Chars(~terminators), negative=True, anchor="line end")


def word_boundary(word: CharSet, negative: bool = False) -> Node:
    """Return `\\b`, or `\\B` if `negative`, for the word characters `word`."""
    letter = Chars(word)
    return Choice(
        Sequence(Look(letter, behind=True), Look(letter, negative=not negative)),
        Sequence(Look(letter, behind=True, negative=True), Look(letter, negative=negative)),
    )
