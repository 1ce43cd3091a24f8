"""Rewriting trees into equivalent forms that derivatives can handle."""

from dataclasses import replace
from itertools import pairwise

from ..runtime.budget import Budget
from ..runtime.trampoline import Call, run
from ..terms.forms import UNSET
from .nodes import (
    ANY,
    EMPTY,
    Atomic,
    Backreference,
    Boundary,
    Group,
    Look,
    Node,
    Repeat,
    Sequence,
)
from .pattern import Pattern, Quirk
from .tree_facts import Widths, groups_in

_BYTES_PER_HOISTED_NODE = 400
_BYTES_PER_ITERATION = 400
_BYTES_PER_RESET = 100


def with_atomic_idiom_resolved(pattern: Pattern) -> Pattern:
    """Replace each `(?=(X))\\1` with the atomic group `(?>(X))` that the idiom emulates."""

    def resolve(node: Node) -> Call[Node]:
        if not node.children or (isinstance(node, Look) and node.behind):
            return node
        children = []
        for child in node.children:
            children.append((yield resolve(child)))
        if isinstance(node, Sequence):
            for index, (look, reference) in enumerate(pairwise(list(children))):
                if _is_atomic_idiom(look, reference):
                    children[index : index + 2] = Atomic(look.children[0]), EMPTY
        return node.with_children(children)

    return replace(pattern, tree=run(resolve(pattern.tree)))


def _is_atomic_idiom(look: Node, reference: Node) -> bool:
    if not isinstance(look, Look) or look.behind or look.negative:
        return False
    group = look.children[0]
    return (
        isinstance(group, Group)
        and isinstance(reference, Backreference)
        and group.number == reference.number
    )


def with_lookbehind_groups_hoisted(pattern: Pattern, budget: Budget) -> Pattern:
    """Replace the groups inside lookbehinds with Boundary nodes at fixed distances back.

    A thread has already consumed the text that such a group captures. Where a distance is not
    fixed, the lookbehind stays as it is and the pattern gains a quirk. A lookbehind also stays if
    one of its groups is referred to, because a reference cannot read a Boundary.
    """
    if not any(isinstance(node, Look) and node.behind for node in pattern.nodes):
        return pattern
    hoisting = _Hoisting(pattern, budget)
    tree = run(hoisting.rewrite(pattern.tree))
    return replace(pattern, tree=tree, quirks=(*pattern.quirks, *hoisting.quirks))


class _NoFixedDistance(Exception):
    """A group in a lookbehind is not at a fixed distance behind the current position."""


class _Hoisting:
    """Moves the groups of one pattern out of its lookbehinds, and collects the quirks."""

    def __init__(self, pattern: Pattern, budget: Budget) -> None:
        self.quirks: list[Quirk] = []
        self._budget = budget
        self._referenced_groups = set(pattern.referenced_groups)
        self._widths = Widths(budget)
        self._widths.of(pattern.tree)
        self._capturing: set[Node] = set()
        for node in pattern.nodes:
            is_negative = isinstance(node, Look) and node.negative
            inherits = not is_negative and any(child in self._capturing for child in node.children)
            if inherits or isinstance(node, Group):
                self._capturing.add(node)

    def rewrite(self, node: Node) -> Call[Node]:
        """Return `node` with the groups of each lookbehind hoisted, where that is possible."""
        if node not in self._capturing:
            return node
        if isinstance(node, Look) and node.behind:
            if groups_in(node, self._budget) & self._referenced_groups:
                return node
            try:
                return run(self._hoist(node, 0, node.backwards))
            except _NoFixedDistance:
                why = "a group in a lookbehind is supported only at a fixed distance from its end"
                self.quirks.append(Quirk("group in this lookbehind", node.position, why, "groups"))
                return node
        children = []
        for child in node.children:
            children.append((yield self.rewrite(child)))
        return node.with_children(children)

    def _width(self, node: Node) -> int:
        width = self._widths.fixed(node)
        if width is None:
            raise _NoFixedDistance
        return width

    def _hoist(self, node: Node, back: int, backwards: bool) -> Call[Node]:
        """Return a zero-width node that tests and captures what `node` does in a lookbehind.

        The match of `node` ends `back` characters before the current position.
        """
        self._budget.hold(_BYTES_PER_HOISTED_NODE)
        if node not in self._capturing:
            return Look(Sequence(node, Repeat(ANY, back, back)), behind=True)
        body = node.children[0]
        if isinstance(node, Look):
            if not node.behind:
                back -= self._width(body)
            if back < 0:
                raise _NoFixedDistance
            return Atomic((yield self._hoist(body, back, node.backwards)))
        if isinstance(node, Group):
            start = Boundary(2 * node.number, back + self._width(body))
            inner = yield self._hoist(body, back, backwards)
            return Sequence(start, inner, Boundary(2 * node.number + 1, back))
        parts: list[Node] = []
        if isinstance(node, Repeat) and self._width(node):
            self._budget.hold(_BYTES_PER_ITERATION * node.least)
            resets = [Boundary(2 * number + end, UNSET) for number in node.resets for end in (0, 1)]
            for index in range(node.least):
                self._budget.hold(_BYTES_PER_RESET * len(resets))
                distance = back + index * self._width(body)
                parts.append(Sequence(*resets, (yield self._hoist(body, distance, backwards))))
            return Sequence(*(parts if backwards else parts[::-1]))
        for child in reversed(node.children):
            parts.append((yield self._hoist(child, back, backwards)))
            if isinstance(node, Sequence):
                back += self._width(child)
        return node.with_children(
            parts if backwards and isinstance(node, Sequence) else parts[::-1]
        )
