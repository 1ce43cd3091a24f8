"""Detection of the constructs that glibc's matcher is known to get wrong.

sed always uses that matcher, and grep often does. Most faults depend on which kinds of construct
enclose a node:

- "optional": an alternation, or a repeat of at most one iteration;
- "looping": `*` or `{0,}`;
- "copied": any other repeat, for which glibc makes copies of the body;
- "empty": in addition, a repeat whose maximum is not one and whose body can match the empty string.
"""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from ...charset.ascii_classes import NEWLINE
from ...syntax.nodes import Backreference, Chars, Choice, Group, Node, Repeat, Sequence
from ...syntax.pattern import Quirk
from ...syntax.tree_facts import Widths

_WHY_COPIED_ANCHOR = (
    "glibc loses track of an anchor in the copies that it makes for + and for counts"
)
_WHY_NEWLINE = "glibc lets this anchor match beside a newline that the same match consumes"
_WHY_MOVED_MATCH = "glibc can report an empty match after the characters that a leading star skips"
_WHY_REFERENCE = "glibc can miss a match where there are several ways to fill the group"


class Faults:
    """Finds the quirks of one tree. `anchors` maps each anchor to its position in `source`."""

    def __init__(
        self, tree: Node, anchors: Mapping[Node, int], widths: Widths, source: str
    ) -> None:
        self._anchors = anchors
        self._widths = widths
        self._source = source
        self._nodes = [tree]
        """Every node, each before its children. An anchor counts as a leaf."""
        self._enclosing_kinds = {tree: frozenset[str]()}
        """The kinds of construct that enclose each node."""
        for node in self._nodes:
            around = self._enclosing_kinds[node].union(_kinds(node))
            if self._is_empty_loop(node):
                around |= {"empty"}
            self._nodes += self._children(node)
            self._enclosing_kinds |= dict.fromkeys(self._children(node), around)

    def _children(self, node: Node) -> tuple[Node, ...]:
        return () if node in self._anchors else node.children

    def _may_be_empty(self, node: Node) -> bool:
        return not self._widths.of(node)[0]

    def _is_empty_loop(self, node: Node) -> bool:
        return type(node) is Repeat and node.most != 1 and self._may_be_empty(node.children[0])

    def _is_in(self, node: Node, *kinds: str) -> bool:
        """Return whether a construct of one of `kinds` encloses `node`."""
        return not self._enclosing_kinds[node].isdisjoint(kinds)

    def quirks(self) -> Iterator[Quirk]:
        """Yield a quirk for each anchor or backreference that glibc may match wrongly."""
        anchors, source = self._anchors, self._source
        for anchor in self._unchecked_anchors():
            yield Quirk("anchor in a loop", anchors[anchor], _WHY_COPIED_ANCHOR)
        for symbol, direction in (("^", 1), ("$", -1)):
            for node in self._beside_a_newline(direction) if anchors else ():
                if node in anchors and source[anchors[node]] == symbol:
                    yield Quirk(symbol, anchors[node], _WHY_NEWLINE, only_with=NEWLINE)
        for reference in self._risky_references():
            yield Quirk("backreference", reference.position, _WHY_REFERENCE)
        has_star = any(_kinds(node) == ["looping"] for node in self._nodes)
        if has_star and self._may_be_empty(self._nodes[0]):
            for position in anchors.values():
                if source.startswith("\\B", position):
                    yield Quirk("\\B beside a star", position, _WHY_MOVED_MATCH, "spans")

    def _unchecked_anchors(self) -> Iterator[Node]:
        """Yield the anchors whose condition glibc may ignore in a copied repeat.

        An anchor passes its condition on to the next node, unless that node is marked as a copy. A
        following group is safe, because parentheses get their nodes only after the copying.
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
        """Return the nodes that a match can reach directly after consuming a newline.

        With `direction` -1 the pattern is read backwards, which gives the nodes that can come
        directly before a newline.
        """
        ends_in_newline: dict[Node, bool] = {}
        for node in reversed(self._nodes):
            last_chars = (
                node.chars if type(node) is Chars else getattr(node, "text", "")[::direction][-1:]
            )
            ends_in_newline[node] = "\n" in last_chars or type(node) is Backreference
            for child in self._children(node)[::direction]:
                hides_earlier = type(node) is Sequence and not self._may_be_empty(child)
                ends_in_newline[node] = ends_in_newline[child] or (
                    ends_in_newline[node] and not hides_earlier
                )
        after_newline = {self._nodes[0]: False}
        for node in self._nodes:
            is_after = after_newline[node] or (
                type(node) is Repeat and node.most != 1 and ends_in_newline[node]
            )
            for child in self._children(node)[::direction]:
                after_newline[child] = is_after
                if type(node) is Sequence:
                    is_after = ends_in_newline[child] or (is_after and self._may_be_empty(child))
        return [node for node in self._nodes if after_newline[node]]

    def _risky_references(self) -> Iterator[Backreference]:
        """Yield the backreferences for which glibc may miss a match."""
        references = [node for node in self._nodes if type(node) is Backreference]
        numbers = {reference.number for reference in references}
        for group in self._nodes:
            if type(group) is Group and group.number in numbers:
                is_unsafe, varies = self._is_unsafe(group), self._widths.fixed(group) is None
                for reference in references:
                    is_repeated = self._is_in(reference, "looping", "copied")
                    is_risky = (
                        is_unsafe or (varies and is_repeated) or self._is_in(reference, "empty")
                    )
                    if reference.number == group.number and is_risky:
                        yield reference

    def _is_unsafe(self, group: Group) -> bool:
        """Return whether glibc may get a reference to `group` wrong, wherever the reference is."""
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
    """Return the kind of `node` ("optional", "looping" or "copied") as a list of at most one."""
    if type(node) is not Repeat:
        return ["optional"] if type(node) is Choice else []
    if node.most is None:
        return ["copied" if node.least else "looping"]
    return ["copied" if node.most > 1 else "optional"]
