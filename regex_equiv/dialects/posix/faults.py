"""Where glibc's matcher, which sed always uses and grep often does, is known to go wrong."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from ...charset.ascii_classes import NEWLINE
from ...syntax.analysis import Widths
from ...syntax.nodes import Backreference, Chars, Choice, Group, Node, Repeat, Sequence
from ...syntax.pattern import Quirk

_IN_COPIES = "glibc loses track of an anchor in the copies that it makes for + and for counts"
_AT_NEWLINE = "glibc lets it hold beside a newline that the same match takes"
_IN_LOOPS = "glibc can miss a match where there are several ways to fill the group"


class Faults:
    """`anchors` has the place of each in `source`."""

    def __init__(
        self, tree: Node, anchors: Mapping[Node, int], widths: Widths, source: str
    ) -> None:
        self._anchors = anchors
        self._widths = widths
        self._source = source
        self._nodes = [tree]
        self._loops = {tree: frozenset[str]()}
        """The kinds of the loops around each node."""
        for node in self._nodes:
            around = self._loops[node].union(_kinds(node), ["empty"] * self._is_empty_loop(node))
            self._nodes += self._children(node)
            self._loops |= dict.fromkeys(self._children(node), around)

    def _children(self, node: Node) -> tuple[Node, ...]:
        return () if node in self._anchors else node.children

    def _may_be_empty(self, node: Node) -> bool:
        return not self._widths.of(node)[0]

    def _is_empty_loop(self, node: Node) -> bool:
        return type(node) is Repeat and node.most != 1 and self._may_be_empty(node.children[0])

    def _is_in(self, node: Node, *kinds: str) -> bool:
        return not self._loops[node].isdisjoint(kinds)

    def quirks(self) -> Iterator[Quirk]:
        anchors, source = self._anchors, self._source
        for anchor in self._unchecked_anchors():
            yield Quirk("anchor in this loop", anchors[anchor], _IN_COPIES)
        for sign, direction in (("^", 1), ("$", -1)):
            for node in self._beside_a_newline(direction) if anchors else ():
                if node in anchors and source[anchors[node]] == sign:
                    yield Quirk(sign, anchors[node], _AT_NEWLINE, only_with=NEWLINE)
        for reference in self._risky_references():
            yield Quirk("backreference", reference.position, _IN_LOOPS)

    def _unchecked_anchors(self) -> Iterator[Node]:
        """An anchor passes its condition on to the next node, unless that is marked as a copy.

        Parentheses get their nodes only after the copying.
        """
        for sequence in self._nodes:
            for node, following in pairwise(
                sequence.children if type(sequence) is Sequence else ()
            ):
                if (
                    node in self._anchors
                    and type(following) is not Group
                    and self._is_in(node, "copied")
                ):
                    yield node

    def _beside_a_newline(self, direction: int) -> list[Node]:
        """The nodes that a match can come to straight from a newline, reading in that direction."""
        ends: dict[Node, bool] = {}
        for node in reversed(self._nodes):
            own = node.chars if type(node) is Chars else getattr(node, "text", "")[::direction][-1:]
            ends[node] = "\n" in own or type(node) is Backreference
            for child in self._children(node)[::direction]:
                is_hidden = type(node) is Sequence and not self._may_be_empty(child)
                ends[node] = ends[child] or (ends[node] and not is_hidden)
        comes = {self._nodes[0]: False}
        for node in self._nodes:
            state = comes[node] or (type(node) is Repeat and node.most != 1 and ends[node])
            for child in self._children(node)[::direction]:
                comes[child] = state
                if type(node) is Sequence:
                    state = ends[child] or (state and self._may_be_empty(child))
        return [node for node in self._nodes if comes[node]]

    def _risky_references(self) -> Iterator[Backreference]:
        references = [node for node in self._nodes if type(node) is Backreference]
        numbers = {own.number for own in references}
        for group in self._nodes:
            if type(group) is Group and group.number in numbers:
                is_unsafe, varies = self._is_unsafe(group), self._widths.fixed(group) is None
                for own in references:
                    is_repeated = self._is_in(own, "looping", "copied")
                    is_risky = is_unsafe or (varies and is_repeated) or self._is_in(own, "empty")
                    if own.number == group.number and is_risky:
                        yield own

    def _is_unsafe(self, group: Group) -> bool:
        inside: list[Node] = [group]
        for node in inside:
            inside += self._children(node)
        return (
            any(map(self._is_empty_loop, inside))
            or not self._anchors.keys().isdisjoint(inside)
            or self._is_in(group, "looping", "copied")
            or (self._is_in(group, "optional") and not self._widths.fixed(group))
        )


def _kinds(node: Node) -> list[str]:
    if type(node) is not Repeat:
        return ["optional"] * (type(node) is Choice)
    if node.most is None:
        return ["copied" if node.least else "looping"]
    return ["copied" if node.most > 1 else "optional"]
