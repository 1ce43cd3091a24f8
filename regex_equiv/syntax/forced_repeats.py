"""Repeats that have only one way to succeed, so that greedy, lazy and possessive are the same.

In `[^>]*>` the repeat must stop at the first `>`, because what follows cannot begin with a
character that the repeat matches.
"""

from ..charset import ALL_CHARS, CharSet
from ..runtime.budget import Budget
from ..runtime.trampoline import Call, run
from .nodes import (
    Atomic,
    Choice,
    Group,
    Look,
    Node,
    Repeat,
    Sequence,
    postorder,
    single_character,
)
from .tree_facts import Start, start_of


def with_forced_repeats_greedy(tree: Node, budget: Budget) -> Node:
    """Return `tree` with each forced repeat of one character written as a plain greedy repeat.

    A repeat is forced if what follows it cannot begin with a character that the repeat matches.
    """
    starts: dict[Node, Start] = {}
    for node in postorder(tree):
        budget.tick(2)
        starts[node] = start_of(node, [starts[child] for child in node.children])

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
            following |= starts[node.children[0]].chars
        elif not isinstance(node, Sequence | Choice | Group):
            following = ALL_CHARS
        children = []
        for child in reversed(node.children):
            children.append((yield rewrite(child, following)))
            if type(node) is Sequence:
                following = starts[child].followed_by(following)
        return node.with_children(reversed(children))

    rewritten: Node = run(rewrite(tree, ALL_CHARS))
    return rewritten


def _without_atomic(node: Node) -> Node:
    """Return the body of an atomic group, or any other node unchanged."""
    return node.children[0] if type(node) is Atomic else node
