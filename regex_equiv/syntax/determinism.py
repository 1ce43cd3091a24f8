"""A quick test for patterns that one attempt of a backtracking engine matches in linear time."""

from functools import reduce
from operator import or_

from ..charset import NO_CHARS
from .nodes import Atomic, Chars, Choice, Group, Literal, Look, Node, Repeat, Sequence, postorder
from .tree_facts import Start, start_of

_KNOWN_TYPES = (Literal, Chars, Sequence, Choice, Repeat, Group, Atomic, Look)


def is_plainly_linear(tree: Node) -> bool:
    """Return True if an attempt at one position takes linear time. False means unknown.

    That is so if the only loop repeats one character, or if the next character decides each choice.
    """
    nodes = postorder(tree)
    if not all(type(node) in _KNOWN_TYPES for node in nodes):
        return False
    bodies = [node.children[0] for node in nodes if _is_loop(node)]
    is_one_run = len(bodies) == 1 and isinstance(bodies[0], Literal | Chars)
    return is_one_run or _is_deterministic(tree, nodes)


def _is_loop(node: Node) -> bool:
    return type(node) is Repeat and node.most != 1


def _is_deterministic(tree: Node, nodes: list[Node]) -> bool:
    """Return True if no two options of a choice or a repeat can go on with the same character."""
    starts: dict[Node, Start] = {}
    for node in nodes:
        starts[node] = start_of(node, [starts[child] for child in node.children])
    # Each node comes with the characters that can follow it.
    pending = [(tree, NO_CHARS)]
    while pending:
        node, follow = pending.pop()
        if type(node) is Look:
            if any(map(_is_loop, postorder(node))):
                return False
        elif type(node) is Choice:
            options = [starts[child].followed_by(follow) for child in node.children]
            are_disjoint = sum(map(len, options)) == len(reduce(or_, options, NO_CHARS))
            if not are_disjoint or sum(starts[child].may_be_empty for child in node.children) > 1:
                return False
            pending += ((child, follow) for child in node.children)
        elif type(node) is Repeat:
            (body,) = node.children
            if starts[body].may_be_empty or starts[body].chars & follow:
                return False
            pending.append((body, follow | starts[body].chars if _is_loop(node) else follow))
        else:
            for child in reversed(node.children):
                pending.append((child, follow))
                follow = starts[child].followed_by(follow)
    return True
