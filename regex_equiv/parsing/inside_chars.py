"""Engines that store a character as several units may also try a search between those units."""

from typing import NamedTuple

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
from ..syntax.pattern import Quirk


class _Chances(NamedTuple):
    """Whether a node may match inside a character, whether it must, and whether it always does."""

    may: bool
    must: bool
    always: bool


def inside_char_quirks(
    tree: Node, wide_chars: CharSet, position: int, why: str
) -> tuple[Quirk, ...]:
    """A caveat if `tree` can match inside one of `wide_chars` after failing just before it.

    There no character lies ahead or behind, and no anchor holds. A backreference may or
    may not match, even if its text is empty.
    """

    def combine(node: Node, parts: list[_Chances]) -> _Chances:
        if isinstance(node, Chars) or (isinstance(node, Look) and node.anchor):
            return _Chances(False, False, False)
        if isinstance(node, Literal):
            return _Chances(not node.text, not node.text, not node.text)
        if isinstance(node, Backreference):
            return _Chances(True, False, False)
        if isinstance(node, Look) and node.negative:
            return _Chances(not parts[0].must, not parts[0].may, False)
        if isinstance(node, Repeat) and not node.least:
            return _Chances(True, True, True)
        join = any if isinstance(node, Choice) else all
        return _Chances(*(join(part[field] for part in parts) for field in range(3)))

    chances = fold(postorder(tree), combine)
    if not chances.may or chances.always:
        return ()
    construct = "an empty match that can fall inside a character"
    modes = "search", "finditer"
    quirk = Quirk(construct, position, why, "strings", modes, wide_chars, chances.must)
    # The tree tells anchors from lookarounds, and that is all that matters inside a character.
    return (quirk._replace(depends_only_on_tree=True),)
