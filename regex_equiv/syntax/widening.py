"""Over-approximating a tree: the result matches wherever the tree does, and perhaps elsewhere."""

from collections.abc import Callable
from functools import cache

from ..runtime.budget import Budget
from .bounds import has_large_bound, with_counts
from .nodes import (
    ANYTHING,
    EMPTY,
    Atomic,
    Backreference,
    Choice,
    Complement,
    Conditional,
    Group,
    Look,
    Node,
    fold,
    postorder,
)
from .pattern import Pattern
from .tree_facts import PLAIN_TYPES

# Each reference gets a copy of its group, so a larger group could make the tree quadratic in size.
_MAX_COPIED_NODES = 200
_BYTES_PER_COPIED_NODE = 100


def groups_by_number(pattern: Pattern) -> dict[int, list[Node]]:
    """Return the groups of `pattern`. In PCRE2, several can have the same number."""
    groups: dict[int, list[Node]] = {}
    for node in pattern.nodes:
        if isinstance(node, Group):
            groups.setdefault(node.number, []).append(node)
    return groups


def without_references(tree: Node, groups: dict[int, list[Node]], budget: Budget) -> Node:
    """Return `tree` widened so that it has no backreferences or conditionals.

    A backreference matches whatever its group can capture, or any text if that is not known. A
    conditional matches either branch.
    """

    @cache
    def possible_texts(number: int) -> tuple[Node, int]:
        """Return a node that matches whatever the group can hold, and the size of that node."""
        copy = Choice(*groups.get(number, [ANYTHING]))
        inside = postorder(copy)
        budget.tick(len(inside))
        is_copied = len(inside) <= _MAX_COPIED_NODES and set(map(type, inside)) <= PLAIN_TYPES
        return (copy, len(inside)) if is_copied else (ANYTHING, 1)

    def widen(node: Node) -> Node:
        if isinstance(node, Backreference):
            texts, size = (ANYTHING, 1) if node.fold else possible_texts(node.number)
            budget.hold(_BYTES_PER_COPIED_NODE * size)
            return Choice(texts, EMPTY) if node.unset_matches else texts
        return Choice(*node.children) if isinstance(node, Conditional) else node

    return _widened(tree, widen)


def without_large_bounds(tree: Node) -> Node:
    """Return `tree` widened by removing the upper bound of each large bounded repeat."""
    return _widened(
        tree, lambda node: with_counts(node, node.least, None) if has_large_bound(node) else node
    )


def _widened(tree: Node, widen: Callable[[Node], Node]) -> Node:
    """Apply `widen` to each node, from the leaves up.

    Widening a child can make a lookaround, an atomic group or a complement match less. So when a
    child has changed, a lookaround is dropped, an atomic group becomes a plain one, and a
    complement matches anything.
    """

    def combine(node: Node, children: list[Node]) -> Node:
        if tuple(children) == node.children:
            return widen(node)
        if isinstance(node, Look):
            return EMPTY
        if isinstance(node, Complement):
            return ANYTHING
        return children[0] if isinstance(node, Atomic) else widen(node.with_children(children))

    return fold(postorder(tree), combine)
