"""Calls of groups, as in `(?1)` and `(?&name)`, written out in full where they do not recurse."""

from ...parsing.pattern_parser import PatternParser
from ...runtime.trampoline import Call, run
from ...syntax.nodes import (
    Backreference,
    Boundary,
    Conditional,
    Group,
    Node,
    Sequence,
    postorder,
    replaced,
)


class Subroutine(Node):
    """Stands for a call until every group has been read."""

    __slots__ = ("number", "position")

    def __init__(self, number: int, position: int) -> None:
        self.number = number
        self.position = position


def with_calls_written_out(tree: Node, parser: PatternParser) -> Node:
    """What a call captures is forgotten when it returns, so its copy has no groups."""
    nodes = postorder(tree)
    # Where groups share a number, the first is called.
    groups = {node.number: node for node in reversed(nodes) if isinstance(node, Group)}
    copies: dict[int, tuple[Node, set[int], int]] = {}
    under_way = {0}

    def copy_of(call: Subroutine) -> Call[tuple[Node, set[int], int]]:
        """The copy, the groups that it lacks, and its size."""
        if call.number in under_way:
            raise parser.unsupported("recursion", call.position, "it is not regular")
        if call.number not in copies:
            under_way.add(call.number)
            inside = postorder(groups[call.number].children[0])
            dropped = {node.number for node in inside if isinstance(node, Group)}
            replacements, size = dict[Node, Node](), len(inside)
            for node in inside:
                if isinstance(node, Subroutine):
                    replacements[node], more, more_size = yield copy_of(node)
                    dropped, size = dropped | more, size + more_size
            parser.budget.hold(300 * size)
            body = replaced(groups[call.number].children[0], replacements, without_groups=True)
            for node in postorder(body):
                is_local = isinstance(node, Backreference | Conditional) and node.number in dropped
                if is_local or isinstance(node, Boundary):
                    why = "the group has \\K, or refers to a group inside itself"
                    raise parser.unsupported("this subroutine call", call.position, why)
            copies[call.number] = Sequence(body), dropped, size
            under_way.remove(call.number)
        return copies[call.number]

    calls: dict[Node, Node] = {}
    for node in nodes:
        if isinstance(node, Subroutine):
            calls[node], _, size = run(copy_of(node))
            parser.budget.hold(300 * size)
    return replaced(tree, calls)
