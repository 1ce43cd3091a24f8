"""How `re` merges alternatives of single characters into one class.

`(\\w|\\d)` becomes `([\\w\\d])`, which matches a digit in one way instead of two. First, `re` moves
the items that all the alternatives start with in front of the alternation. So `(\\w|\\w)` becomes
`(\\w(?:|))`, which still matches in two ways.
"""

from collections.abc import Hashable
from dataclasses import replace
from functools import reduce
from operator import or_
from typing import NamedTuple

from ...charset import NO_CHARS
from ...parsing.grouping import Member
from ...syntax.nodes import (
    Atomic,
    Chars,
    Choice,
    Literal,
    Node,
    Sequence,
    fold,
    rebuilt,
    single_character,
)
from ...syntax.pattern import Pattern


class _Item(NamedTuple):
    """One item of an alternative. Items are the same to `re` if their keys are equal."""

    node: Node
    key: Hashable
    members: tuple[Hashable, ...] = ()
    """What the item adds to a merged class. It is empty if the item cannot be merged."""


class Merger:
    """Records how a pattern's characters were written while it is parsed, and merges them later."""

    def __init__(self) -> None:
        self.classes: dict[Node, tuple[bool, list[Member]]] = {}
        """For each class and each letter that ignores case: whether negated, and its members."""
        self.range_positions: set[int] = set()
        """The positions of the class members that are written with a dash."""
        self.flag_groups: set[Node] = set()
        """The bodies of groups that set flags. `re` does not look inside such a group."""

    def merged(self, pattern: Pattern) -> Pattern:
        """Return `pattern` with the alternatives merged that `re` merges."""
        if pattern.node_types.isdisjoint((Choice, Atomic)):
            return pattern
        return replace(pattern, tree=fold(pattern.nodes, self._combine)[0])

    def _combine(
        self, node: Node, parts: list[tuple[Node, list[_Item]]]
    ) -> tuple[Node, list[_Item]]:
        """Return `node` after merging, and the items that `re` sees in it."""
        result = rebuilt(node, [child for child, _ in parts])
        items = [_Item(result, result)]
        if type(node) is Literal:
            items = [_item(Literal(char), (ord(char),)) for char in node.text]
        elif type(node) is Sequence:
            items = [item for _, child_items in parts for item in child_items]
        elif node in self.classes and not self.classes[node][0]:
            items = [_item(node, tuple(map(self._member_key, self.classes[node][1])))]
        elif type(node) is Atomic and single_character(result.children[0]) is not None:
            # The parser makes each iteration of a possessive repeat atomic, but `re` has no need.
            result = result.children[0]
            items = [_Item(result, object())]
        elif type(node) is Choice and (merged := _merged([branch for _, branch in parts])):
            result, items = Sequence(*(item.node for item in merged)), merged
        return result, [_Item(result, object())] if node in self.flag_groups else items

    def _member_key(self, member: Member) -> Hashable:
        if member.chars is not None:
            return chr(member.first)
        is_range = member.position in self.range_positions
        return (member.first, member.last) if is_range else member.first


def _item(node: Node, members: tuple[Hashable, ...]) -> _Item:
    distinct = tuple(dict.fromkeys(members))
    return _Item(node, distinct, distinct)


def _merged(branches: list[list[_Item]]) -> list[_Item] | None:
    """Return the items that replace an alternation, or None if `re` does not merge it."""
    if len({len(branch) for branch in branches}) != 1 or not branches[0]:
        return None
    *prefix, last = zip(*branches, strict=True)
    if any(len({item.key for item in column}) > 1 for column in prefix):
        return None
    if len({item.key for item in last}) == 1 or not all(item.members for item in last):
        return None
    chars = reduce(or_, (single_character(item.node) or NO_CHARS for item in last))
    members = tuple(member for item in last for member in item.members)
    return [*branches[0][:-1], _item(Chars(chars), members)]
