"""Facts about a tree that several passes need."""

from typing import NamedTuple

from ..charset import ALL_CHARS, NO_CHARS, CharSet
from ..runtime.budget import Budget
from .nodes import (
    LOCATION_FIELDS,
    Atomic,
    Backreference,
    Boundary,
    Chars,
    Choice,
    Conditional,
    GivenAutomaton,
    Group,
    Literal,
    Look,
    Node,
    Repeat,
    Sequence,
    fold,
    postorder,
)

UNBOUNDED_WIDTH = 1 << 64
"""The width of a node whose matches have no known length limit."""
_FIELDS_NOT_COMPARED = ("children", *LOCATION_FIELDS)
_BYTES_PER_SHAPE = 200


class Widths:
    """Computes the least and the most characters that a node can consume, once for each node.

    A backreference has the width of its group if the group was measured first. Otherwise its width
    is unknown: from 0 to UNBOUNDED_WIDTH.
    """

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._of_node: dict[Node, tuple[int, int]] = {}
        self._of_group: dict[int, tuple[int, int]] = {}

    def of(self, tree: Node) -> tuple[int, int]:
        """Return the least and the most characters that `tree` can consume."""
        known = self._of_node
        stack = [tree]
        while stack:
            self._budget.tick(2)
            node = stack[-1]
            if node in known:
                stack.pop()
            elif missing := [child for child in node.children if child not in known]:
                stack += reversed(missing)
            else:
                least, most = self._combine(node, [known[child] for child in node.children])
                known[node] = min(least, UNBOUNDED_WIDTH), min(most, UNBOUNDED_WIDTH)
        return known[tree]

    def fixed(self, tree: Node) -> int | None:
        """Return the number of characters that `tree` always consumes, or None if that varies."""
        least, most = self.of(tree)
        return least if least == most < UNBOUNDED_WIDTH else None

    def _combine(self, node: Node, parts: list[tuple[int, int]]) -> tuple[int, int]:
        """Return the width of `node`, given the widths of its children in `parts`."""
        match node:
            case Literal():
                return len(node.text), len(node.text)
            case Chars():
                return 1, 1
            case Look() | Boundary():
                return 0, 0
            case Sequence() | Atomic():
                return sum(least for least, _ in parts), sum(most for _, most in parts)
            case Choice() | Conditional():
                parts = parts or [(0, 0)]
                return min(least for least, _ in parts), max(most for _, most in parts)
            case Repeat():
                times = UNBOUNDED_WIDTH if node.most is None else node.most
                return parts[0][0] * node.least, parts[0][1] * times
            case Group():
                # PCRE2 lets several groups share a number.
                least, most = self._of_group.get(node.number, parts[0])
                self._of_group[node.number] = min(least, parts[0][0]), max(most, parts[0][1])
                return parts[0]
            case Backreference() if node.number in self._of_group:
                least, most = self._of_group[node.number]
                return 0 if node.unset_matches else least, most
        return 0, UNBOUNDED_WIDTH


class Start(NamedTuple):
    """The characters that a node can consume first, and whether the node can consume none."""

    chars: CharSet
    may_be_empty: bool

    def followed_by(self, following: CharSet) -> CharSet:
        """Return the characters that can come first if one of `following` comes after the node."""
        return self.chars | following if self.may_be_empty else self.chars


def start_of(node: Node, parts: list[Start]) -> Start:
    """Return the start of `node`, given the starts of its children in `parts`."""
    if type(node) is Literal:
        return Start(CharSet.of(node.text[:1]), not node.text)
    if type(node) is Chars:
        return Start(node.chars, False)
    if type(node) is Look:
        return Start(NO_CHARS, True)
    if type(node) is Repeat:
        return Start(parts[0].chars, parts[0].may_be_empty or not node.least)
    if not isinstance(node, Sequence | Choice | Group | Atomic):
        return Start(ALL_CHARS, True)
    chars = NO_CHARS
    for part in parts:
        chars |= part.chars
        if not part.may_be_empty and type(node) is not Choice:
            return Start(chars, False)
    return Start(chars, type(node) is not Choice or any(part.may_be_empty for part in parts))


def groups_in(tree: Node, budget: Budget) -> set[int]:
    """Return the numbers of the groups in `tree`."""
    nodes = postorder(tree)
    budget.tick(len(nodes))
    return {node.number for node in nodes if isinstance(node, Group)}


def groups_always_set(tree: Node, budget: Budget) -> set[int]:
    """Return the numbers of the groups that are known to take part in every match of `tree`."""

    def combine(node: Node, parts: list[set[int]]) -> set[int]:
        budget.tick(1 + sum(map(len, parts)) // 16)
        match node:
            case Group():
                return parts[0] | {node.number}
            case Choice() | Conditional() | Repeat(least=0) | Look(negative=True):
                return set()
        return set().union(*parts)

    return fold(postorder(tree), combine)


PLAIN_TYPES = frozenset((Literal, Chars, Sequence, Choice, Repeat, Group))


def matches_empty(nodes: list[Node]) -> bool:
    """Return True if a tree of PLAIN_TYPES, given as its postorder, matches the empty string."""
    stack: list[bool] = []
    for node in nodes:
        if type(node) is Literal:
            stack.append(not node.text)
        elif type(node) is Repeat:
            stack[-1] = stack[-1] or not node.least
        elif type(node) is not Group:
            # A sequence needs all of its children to match, and a choice needs any one. Chars is
            # handled as a choice without children.
            neutral = result = type(node) is Sequence
            for _ in node.children:
                if stack.pop() != neutral:
                    result = not neutral
            stack.append(result)
    return stack[0]


def have_same_structure(left: Node, right: Node, budget: Budget) -> bool:
    """Return True if two trees are equal, apart from notation.

    The trees may differ in how sequences nest, and in whether a character is a Literal or Chars.
    """
    numbers: dict[object, int] = {}

    def number_of(key: object) -> int:
        budget.hold(_BYTES_PER_SHAPE)
        return numbers.setdefault(key, len(numbers))

    def combine(node: Node, parts: list[list[int]]) -> list[int]:
        """Return a number for each factor of `node`. Equal factors get equal numbers."""
        budget.tick(2 + sum(map(len, parts)) // 8)
        if isinstance(node, Sequence):
            return [factor for part in parts for factor in part]
        if isinstance(node, Literal):
            return [number_of(char) for char in node.text]
        if isinstance(node, Chars):
            return [number_of(next(iter(node.chars)) if len(node.chars) == 1 else node.chars)]
        if isinstance(node, GivenAutomaton):
            return [number_of(node)]
        fields = [
            getattr(node, name) for name in node.__slots__ if name not in _FIELDS_NOT_COMPARED
        ]
        if isinstance(node, Look) and node.behind:
            # Parentheses around a lookbehind's alternatives change the order of trying them.
            fields.append(isinstance(node.children[0], Choice))
        return [number_of((type(node), *fields, *map(tuple, parts)))]

    return fold(postorder(left), combine) == fold(postorder(right), combine)
