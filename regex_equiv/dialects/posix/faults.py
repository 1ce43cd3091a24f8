"""Where glibc's matcher, which sed always uses and grep often does, is known to go wrong."""

from collections.abc import Iterator, Mapping
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...charset.ascii_classes import NEWLINE
from ...syntax.analysis import Widths
from ...syntax.nodes import (
    Backreference,
    Chars,
    Group,
    Literal,
    Node,
    Repeat,
    Sequence,
)
from ...syntax.pattern import Caveat
from ...text import as_text

_IN_COPIES = "glibc loses track of an anchor in the copies that it makes for + and for counts"
_AT_NEWLINE = "glibc lets it hold beside a newline that the same match takes"
_IN_LOOPS = "glibc misses matches if the group is repeated, or has an anchor or an empty loop"


class _Place(NamedTuple):
    node: Node
    is_copied: bool = False
    is_looped: bool = False
    is_optional: bool = False
    is_first: bool = True
    is_last: bool = True
    groups: tuple[int, ...] = ()


def glibc_caveats(
    tree: Node, anchors: Mapping[Node, int], widths: Widths, source: str | bytes
) -> Iterator[Caveat]:
    """`anchors` has the place of each."""
    places = _places(tree, anchors, widths)
    takes_newline = any(
        "\n" in (node.chars if type(node) is Chars else node.text if type(node) is Literal else "")
        for node, *_ in places
    )
    # An anchor passes its condition on to the next node, unless that is marked as a copy.
    # Parentheses get their nodes only after the copying.
    unchecked = {
        node
        for place in places
        if type(place.node) is Sequence
        for node, following in pairwise(place.node.children)
        if node in anchors and type(following) is not Group
    }
    unsafe: set[int] = set()
    for place in places:
        node = place.node
        if type(node) is Group and (
            place.is_looped or (place.is_optional and not widths.of(node)[0])
        ):
            unsafe.add(node.number)
        elif node in anchors or (
            type(node) is Repeat and node.most != 1 and not widths.of(node.children[0])[0]
        ):
            unsafe.update(place.groups)
    for node, is_copied, _, _, is_first, is_last, _ in places:
        if type(node) is Backreference and node.number in unsafe:
            yield Caveat("backreference", node.position, _IN_LOOPS, spelling=source)
        elif node in unchecked and is_copied:
            yield Caveat("anchor in this loop", anchors[node], _IN_COPIES, spelling=source)
        elif node in anchors and takes_newline:
            is_inside = {"^": not is_first, "$": not is_last}
            if is_inside.get(as_text(source)[anchors[node]]):
                yield Caveat(
                    "anchor", anchors[node], _AT_NEWLINE, only_with=NEWLINE, spelling=source
                )


def _places(tree: Node, anchors: Mapping[Node, int], widths: Widths) -> list[_Place]:
    places = [_Place(tree)]
    for place in places:
        node = place.node
        if type(node) is Group and node.number < 10:
            place = place._replace(groups=(*place.groups, node.number))
        elif type(node) is Repeat and node.most == 1:
            place = place._replace(is_optional=place.is_optional or not node.least)
        elif type(node) is Repeat:
            is_copied = place.is_copied or (node.least > 0 if node.most is None else node.most > 1)
            place = place._replace(
                is_copied=is_copied, is_looped=True, is_first=False, is_last=False
            )
        children = () if node in anchors else node.children
        taken = [0, *accumulate(widths.of(own)[1] * (type(node) is Sequence) for own in children)]
        places += (
            place._replace(
                node=child,
                is_first=place.is_first and not taken[index],
                is_last=place.is_last and taken[index + 1] == taken[-1],
            )
            for index, child in enumerate(children)
        )
    return places
