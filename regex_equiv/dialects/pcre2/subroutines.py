"""Inlining of non-recursive subroutine calls, such as `(?1)` and `(?&name)`."""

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

_BYTES_PER_COPIED_NODE = 300


class Subroutine(Node):
    """A placeholder for a call, which is replaced once every group has been parsed."""

    __slots__ = ("number", "position")

    def __init__(self, number: int, position: int) -> None:
        self.number = number
        self.position = position


def inline_calls(tree: Node, parser: PatternParser) -> Node:
    """Return `tree` with each call replaced by a copy of the body of the called group.

    The copies have no capturing groups, because PCRE2 discards a call's captures when it returns.
    Raise Unsupported for recursion, and if a copy has `\\K` or refers to a group that it lost.
    """
    nodes = postorder(tree)
    # Where groups share a number, the first is called.
    groups = {node.number: node for node in reversed(nodes) if isinstance(node, Group)}
    copies: dict[int, tuple[Node, set[int], int]] = {}
    in_progress = {0}

    def copy_of(call: Subroutine) -> Call[tuple[Node, set[int], int]]:
        """Return the copy for `call`, the numbers of the groups it lost, and its size in nodes."""
        if call.number in in_progress:
            raise parser.unsupported("recursion", call.position, "it is not regular")
        if call.number not in copies:
            in_progress.add(call.number)
            inside = postorder(groups[call.number].children[0])
            dropped = {node.number for node in inside if isinstance(node, Group)}
            replacements, size = dict[Node, Node](), len(inside)
            for node in inside:
                if isinstance(node, Subroutine):
                    replacements[node], inner_dropped, inner_size = yield copy_of(node)
                    dropped, size = dropped | inner_dropped, size + inner_size
            parser.budget.hold(_BYTES_PER_COPIED_NODE * size)
            body = replaced(groups[call.number].children[0], replacements, without_groups=True)
            for node in postorder(body):
                is_local = isinstance(node, Backreference | Conditional) and node.number in dropped
                if is_local or isinstance(node, Boundary):
                    why = "the group has \\K, or refers to a group inside itself"
                    raise parser.unsupported("this subroutine call", call.position, why)
            copies[call.number] = Sequence(body), dropped, size
            in_progress.remove(call.number)
        return copies[call.number]

    calls: dict[Node, Node] = {}
    for node in nodes:
        if isinstance(node, Subroutine):
            calls[node], _, size = run(copy_of(node))
            parser.budget.hold(_BYTES_PER_COPIED_NODE * size)
    return replaced(tree, calls)
