"""Repeats that have only one way to succeed, so that greedy, lazy and possessive are the same.

In `[^>]*>` the repeat must stop at the first `>`, because what follows cannot begin with a
character that the repeat matches.
"""

from ..charset import ALL_CHARS, NO_CHARS, CharSet
from ..runtime.budget import Budget
from ..runtime.trampoline import Call, run
from .nodes import (
    Atomic,
    Chars,
    Choice,
    Group,
    Literal,
    Look,
    Node,
    Repeat,
    Sequence,
    postorder,
    single_character,
)


def with_forced_repeats_greedy(tree: Node, budget: Budget) -> Node:
    """Return `tree` with each forced repeat of one character written as a plain greedy repeat.

    A repeat is forced if what follows it cannot begin with a character that the repeat matches.
    """
    # For each node: the characters that it can consume first, and whether it can consume none.
    starts: dict[Node, tuple[CharSet, bool]] = {}
    for node in postorder(tree):
        budget.tick(2)
        starts[node] = _start(node, [starts[child] for child in node.children])

    def first_chars(node: Node, following: CharSet) -> CharSet:
        """Return the characters that can come first in `node` and then one of `following`."""
        chars, may_be_empty = starts[node]
        return chars | following if may_be_empty else chars

    def rewrite(node: Node, following: CharSet) -> Call[Node]:
        """Rewrite `node`. The character after `node` in any match is one of `following`."""
        repeat = _without_atomic(node)
        if type(repeat) is Repeat:
            body = _without_atomic(repeat.children[0])
            # A possessive repeat is greedy. An atomic group around a lazy one stops it early.
            is_plain = repeat is node or not repeat.lazy
            if is_plain and (chars := single_character(body)) and not chars & following:
                return Repeat(body, repeat.least, repeat.most)
        if not node.children or (type(node) is Look and node.behind):
            return node
        if type(node) is Repeat:
            following |= starts[node.children[0]][0]
        elif not isinstance(node, Sequence | Choice | Group):
            following = ALL_CHARS
        children = []
        for child in reversed(node.children):
            children.append((yield rewrite(child, following)))
            if type(node) is Sequence:
                following = first_chars(child, following)
        return node.with_children(reversed(children))

    rewritten: Node = run(rewrite(tree, ALL_CHARS))
    return rewritten


def _without_atomic(node: Node) -> Node:
    """Return the body of an atomic group, or any other node unchanged."""
    return node.children[0] if type(node) is Atomic else node


def _start(node: Node, parts: list[tuple[CharSet, bool]]) -> tuple[CharSet, bool]:
    """Return the characters that `node` can consume first, and whether it can consume none."""
    if type(node) is Literal:
        return CharSet.of(node.text[:1]), not node.text
    if type(node) is Chars:
        return node.chars, False
    if type(node) is Look:
        return NO_CHARS, True
    if type(node) is Repeat:
        return parts[0][0], parts[0][1] or not node.least
    if not isinstance(node, Sequence | Choice | Group | Atomic):
        return ALL_CHARS, True
    chars = NO_CHARS
    for first, may_be_empty in parts:
        chars |= first
        if not may_be_empty and type(node) is not Choice:
            return chars, False
    return chars, type(node) is not Choice or any(may_be_empty for _, may_be_empty in parts)
