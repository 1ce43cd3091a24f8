"""What the groups of a POSIX pattern capture.

glibc first finds the longest match. It then fills the groups along one way of matching that text,
which is the way that backtracking finds first unless the pattern has one of the constructs below.
"""

from ...errors import Unsupported
from ...runtime.budget import Budget
from ...syntax.analysis import Widths
from ...syntax.nodes import TEXT_START, Backreference, Choice, Look, Node, Repeat, factors_of
from ...syntax.pattern import Pattern, Preference


def with_backtracking_order(pattern: Pattern, side: str, budget: Budget) -> Pattern:
    """Return `pattern` as a backtracking engine would match it, or raise Unsupported.

    The result has glibc's groups wherever it has glibc's matches, which the caller must check.
    """
    widths = Widths(budget)
    with_anchors: set[Node] = set()
    for node in pattern.nodes:
        is_anchor = type(node) is Look and node is not TEXT_START
        if is_anchor or not with_anchors.isdisjoint(node.children):
            with_anchors.add(node)
        if construct := _irregular_construct(node, widths, node in with_anchors):
            raise unknown_groups(side, f"it has {construct}")
    return pattern.used_as("first match", preference=Preference.FIRST)


def unknown_groups(side: str, why: str) -> Unsupported:
    """Return the error for a pattern whose groups glibc fills by no fixed rule."""
    error = Unsupported(
        "the groups of this POSIX pattern", why=f"{why}, so sed follows no fixed rule"
    )
    error.side = side
    return error


def _irregular_construct(node: Node, widths: Widths, has_anchor: bool) -> str:
    """Return a name for `node` if it can change which way of matching glibc takes, or else ""."""
    if type(node) is Backreference:
        return "a backreference"
    if type(node) is Choice and any(map(_is_empty, node.children[:-1])):
        return "an empty alternative before another one"
    if type(node) is Repeat and node.most not in (0, 1):
        least, most = widths.of(node.children[0])
        if not least:
            return "a repeat of something that can be empty"
        if least != most and node.most not in (None, node.least):
            return "a range of counts of something that varies in length"
    # A choice that consumes nothing is itself an anchor, such as \b.
    if has_anchor and isinstance(node, Choice | Repeat) and widths.of(node)[1]:
        return "an anchor other than ^ in an alternative or a repeat"
    return ""


def _is_empty(node: Node) -> bool:
    return all(type(part) is Repeat and part.most == 0 for part in factors_of(node))
