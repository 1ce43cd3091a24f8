"""The quirk of engines that also try a search between the bytes or code units of a character."""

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


class _InsideMatch(NamedTuple):
    """Whether a node matches the empty string at a position inside a character.

    `may` means that it possibly matches there, and `must` that it certainly does. `always` means
    that it matches at every position, inside a character or not.
    """

    may: bool
    must: bool
    always: bool


def inside_char_quirks(
    tree: Node, wide_chars: CharSet, position: int, why: str
) -> tuple[Quirk, ...]:
    """Return a quirk if `tree` can match inside one of `wide_chars` after failing just before it.

    Inside a character, no character lies ahead or behind, and no anchor holds. A backreference may
    or may not match there, even if its text is empty.
    """

    def combine(node: Node, parts: list[_InsideMatch]) -> _InsideMatch:
        if isinstance(node, Chars) or (isinstance(node, Look) and node.anchor):
            return _InsideMatch(False, False, False)
        if isinstance(node, Literal):
            return _InsideMatch(not node.text, not node.text, not node.text)
        if isinstance(node, Backreference):
            return _InsideMatch(True, False, False)
        if isinstance(node, Look) and node.negative:
            return _InsideMatch(not parts[0].must, not parts[0].may, False)
        if isinstance(node, Repeat) and not node.least:
            return _InsideMatch(True, True, True)
        join = any if isinstance(node, Choice) else all
        return _InsideMatch(*(join(part[field] for part in parts) for field in range(3)))

    inside = fold(postorder(tree), combine)
    if not inside.may or inside.always:
        return ()
    construct = "an empty match that can fall inside a character"
    modes = "search", "finditer"
    quirk = Quirk(construct, position, why, "strings", modes, wide_chars, inside.must)
    # Inside a character only the difference between anchors and lookarounds matters, and the tree
    # records that difference.
    return (quirk._replace(depends_only_on_tree=True),)
