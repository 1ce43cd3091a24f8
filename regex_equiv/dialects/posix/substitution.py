"""Where sed's substitution departs from a backtracking engine's.

glibc first finds the longest match. It then fills the groups along one way of matching that text,
which is the way that backtracking finds first unless the pattern has one of the constructs below.
"""

import re
from collections.abc import Iterator

from ...errors import Unsupported
from ...parsing.basic_syntax import TOKEN
from ...runtime.budget import Budget
from ...syntax.nodes import (
    TEXT_END,
    TEXT_START,
    Backreference,
    Choice,
    Group,
    Look,
    Node,
    Repeat,
    factors_of,
    fold,
)
from ...syntax.pattern import Pattern, Preference
from ...syntax.tree_facts import Widths


def with_backtracking_order(pattern: Pattern, side: str, budget: Budget) -> Pattern:
    """Return `pattern` as a backtracking engine would match it, or raise Unsupported.

    The result has glibc's groups wherever it has glibc's matches, which the caller must check.
    """
    for construct in _irregular_constructs(pattern, Widths(budget)):
        raise unknown_groups(side, f"it has {construct}")
    return pattern.used_as("first match", preference=Preference.FIRST)


def unknown_groups(side: str, why: str) -> Unsupported:
    """Return the error for a pattern whose groups glibc fills by no fixed rule."""
    error = Unsupported(
        "the groups of this POSIX pattern", why=f"{why}, so sed follows no fixed rule"
    )
    error.side = side
    return error


def _irregular_constructs(pattern: Pattern, widths: Widths) -> Iterator[str]:
    """Yield a name for each construct that can change which way of matching glibc takes."""
    with_anchors, with_empty_options = set[Node](), set[Node]()
    for node in pattern.nodes:
        is_anchor = type(node) is Look and node is not TEXT_START
        if is_anchor or not with_anchors.isdisjoint(node.children):
            with_anchors.add(node)
        has_empty_body = type(node) is Repeat and not widths.of(node.children[0])[0]
        if has_empty_body or not with_empty_options.isdisjoint(node.children):
            with_empty_options.add(node)
        if type(node) is Backreference:
            yield "a backreference"
        if type(node) is Choice and any(map(_is_empty, node.children[:-1])):
            yield "an empty alternative before another one"
        if type(node) is Repeat and node.most not in (0, 1):
            if node in with_empty_options:
                yield "a repeat of something that can be empty"
            if widths.fixed(node.children[0]) is None and node.most not in (None, node.least):
                yield "a range of counts of something that varies in length"
        # A choice that consumes nothing is itself an anchor, such as \b.
        if node in with_anchors and isinstance(node, Choice | Repeat) and widths.of(node)[1]:
            yield "an anchor other than ^ in an alternative or a repeat"
    if _may_end_at_moving_anchor(pattern.tree, with_anchors, widths):
        yield "an anchor between a part that varies in length and one that is optional"


def _is_empty(node: Node) -> bool:
    return all(type(part) is Repeat and part.most == 0 for part in factors_of(node))


def _may_end_at_moving_anchor(tree: Node, anchors: set[Node], widths: Widths) -> bool:
    """Return True if one match can end either at an anchor or later. glibc prefers the latter."""
    parts, pending = [], factors_of(tree)
    while pending:
        if type(part := pending.pop()) is Group:
            pending += factors_of(part.children[0])
        else:
            parts.append(part)
    # The parts are now in reverse order. Only those that can be empty need to be examined.
    varying = [index for index, part in enumerate(parts) if widths.fixed(part) is None]
    for index, part in enumerate(parts):
        if widths.of(part)[0]:
            break
        if part in anchors and varying and varying[0] < index < varying[-1]:
            return True
    return False


def matches_inside_characters(pattern: Pattern, budget: Budget) -> bool | None:
    """Return whether `s///g` finds an empty match between the bytes of each character it skips.

    Return None if that is not known.
    """
    widths = Widths(budget)
    if widths.of(pattern.tree)[0] or "i" in pattern.flags:
        return False
    tokens = [token[0] for token in re.finditer(TOKEN, str(pattern.source))]
    if any(token[0] == "[" and re.search(r"\[[.=]", token[1:]) for token in tokens):
        return None
    if any(map(_needs_whole_characters, tokens)):
        # glibc drops whatever is repeated zero times before it chooses how to run the pattern.
        may_be_dropped = any(type(node) is Repeat and node.most == 0 for node in pattern.nodes)
        return None if may_be_dropped else False

    def combine(node: Node, parts: list[bool | None]) -> bool | None:
        if type(node) is Repeat and not node.least:
            return True
        if node in (TEXT_START, TEXT_END) or widths.of(node)[0]:
            return False
        if isinstance(node, Look | Backreference):
            return None
        # The order is False, None, True: a choice takes the greatest, and a sequence the least.
        pick = max if type(node) is Choice else min
        return pick(parts, key=(False, None, True).index, default=True)

    return fold(pattern.nodes, combine)


def _needs_whole_characters(token: str) -> bool:
    """Return True if `token` stops glibc from running a pattern on bytes (see `optimize_utf8`).

    Otherwise glibc also tries to match between the bytes of a character.
    """
    if token[0] == "[":
        members = token[1:-1]
        has_range = "-" in members[1:-1]
        return not members.isascii() or members[:1] == "^" or has_range or "[:" in members
    return token[0] == "\\" and token[1:] in tuple("wWsSbB<>")
