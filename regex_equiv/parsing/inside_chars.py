"""Engines that store a character as several units may also try a search between those units."""

from collections.abc import Collection

from ..charset import CharSet
from ..syntax.nodes import (
    Backreference,
    Chars,
    Choice,
    Literal,
    Look,
    Node,
    Repeat,
    fold,
    postorder,
)
from ..syntax.pattern import Caveat


def inside_char_caveats(
    tree: Node, anchors: Collection[Node], wide_chars: CharSet, position: int, why: str
) -> tuple[Caveat, ...]:
    """A caveat if `tree` can match inside one of `wide_chars` after failing just before it.

    There no character lies ahead or behind, and none of `anchors` holds.
    """

    def combine(node: Node, parts: list[tuple[bool, bool]]) -> tuple[bool, bool]:
        """Whether the node matches there, and whether it matches everywhere."""
        if node in anchors or isinstance(node, Chars):
            return False, False
        if isinstance(node, Literal):
            return not node.text, not node.text
        if isinstance(node, Backreference):
            return True, False
        if isinstance(node, Look):
            return parts[0][0] != node.negative, parts[0][1] and not node.negative
        if isinstance(node, Repeat) and not node.least:
            return True, True
        join = any if isinstance(node, Choice) else all
        return join(inside for inside, _ in parts), join(always for _, always in parts)

    nodes = postorder(tree)
    inside, always = fold(nodes, combine)
    if not inside or always:
        return ()
    construct = "an empty match that can fall inside a character"
    is_certain = not any(isinstance(node, Backreference) for node in nodes)
    modes = "search", "finditer"
    return (Caveat(construct, position, why, "strings", modes, wide_chars, is_certain),)
