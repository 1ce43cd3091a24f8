"""A quick test for patterns that one attempt of a backtracking engine matches in linear time."""

from functools import reduce
from operator import or_

from ..charset import NO_CHARS, CharSet
from .nodes import Atomic, Chars, Choice, Group, Literal, Look, Node, Repeat, Sequence, postorder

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
    first, nullable = _first_chars(nodes)
    # Each node comes with the characters that can follow it.
    pending = [(tree, NO_CHARS)]
    while pending:
        node, follow = pending.pop()
        if type(node) is Look:
            if any(map(_is_loop, postorder(node))):
                return False
        elif type(node) is Choice:
            options = [first[c] | follow if c in nullable else first[c] for c in node.children]
            are_disjoint = sum(map(len, options)) == len(reduce(or_, options, NO_CHARS))
            if not are_disjoint or sum(map(nullable.__contains__, node.children)) > 1:
                return False
            pending += ((child, follow) for child in node.children)
        elif type(node) is Repeat:
            (body,) = node.children
            if body in nullable or first[body] & follow:
                return False
            pending.append((body, follow | first[body] if _is_loop(node) else follow))
        else:
            for child in reversed(node.children):
                pending.append((child, follow))
                follow = first[child] | follow if child in nullable else first[child]
    return True


def _first_chars(nodes: list[Node]) -> tuple[dict[Node, CharSet], set[Node]]:
    """Return the characters that each node can begin with, and the nodes that can be empty."""
    first: dict[Node, CharSet] = {}
    nullable: set[Node] = set()
    for node in nodes:
        chars, is_nullable = NO_CHARS, True
        if type(node) is Literal:
            chars, is_nullable = CharSet.of(node.text[:1]), not node.text
        elif type(node) is Chars:
            chars, is_nullable = node.chars, False
        elif type(node) is Choice:
            chars = reduce(or_, (first[child] for child in node.children), NO_CHARS)
            is_nullable = not nullable.isdisjoint(node.children)
        elif type(node) is not Look:
            for child in node.children:
                chars |= first[child]
                if not (is_nullable := child in nullable):
                    break
            is_nullable |= type(node) is Repeat and not node.least
        first[node] = chars
        if is_nullable:
            nullable.add(node)
    return first, nullable
