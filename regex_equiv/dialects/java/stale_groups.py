"""Detection of stale groups: captures that Java fails to undo when it backtracks.

The engine matches some parts on their own: a lookaround, an atomic group, a possessive repeat, and
each iteration of a simple loop (a repeat of a deterministic group). We call these parts "sealed".
What a sealed part captured stays if the match fails after the part, even into the next attempt of a
search.

A "recapturing" loop is a greedy simple loop over a capturing group, with a variable count. It sets
its group again once the whole match has succeeded.
"""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from ...runtime.budget import Budget
from ...syntax.nodes import (
    Atomic,
    Backreference,
    Chars,
    Choice,
    Group,
    Literal,
    Look,
    Node,
    Repeat,
    Sequence,
    postorder,
)
from ...syntax.pattern import MODES, Quirk
from ...syntax.tree_facts import Widths, groups_always_set, groups_in

_DETERMINISTIC_TYPES = (Literal, Chars, Look, Atomic)
_WHY = "Java can keep what the group captured on a path that later failed"


class _Context(NamedTuple):
    """A node, with what its ancestors and siblings imply about how it is matched."""

    node: Node
    is_optional: bool = False
    is_repeated: bool = False
    is_last: bool = True
    """Whether the match is sure to succeed once the node has."""
    is_reached_once: bool = True
    """Whether a match attempt reaches the node at most once."""


def _contexts(tree: Node) -> list[_Context]:
    """Return the context of each node of `tree`, in the order of the pattern's text."""
    contexts, pending = [], [_Context(tree)]
    while pending:
        contexts.append(context := pending.pop())
        node, is_optional, is_repeated, is_last, is_reached_once = context
        if type(node) is Repeat:
            is_optional |= node.least != node.most or not node.most
            is_repeated |= node.most != 1
            is_last &= node.least < 2
        is_optional |= type(node) is Choice or (type(node) is Look and node.negative)
        is_last &= type(node) is not Look
        is_reached_once &= not (is_repeated or (type(node) is Look and node.behind))
        children = []
        for index, child in enumerate(node.children, 1 - len(node.children)):
            child_is_last = is_last and not (index and type(node) is Sequence)
            children.append(
                _Context(child, is_optional, is_repeated, child_is_last, is_reached_once)
            )
            is_reached_once &= type(node) is not Sequence or isinstance(child, _DETERMINISTIC_TYPES)
        pending += reversed(children)
    return contexts


def stale_group_quirks(
    tree: Node, sealed: Mapping[Node, int], recapturing: Collection[Node], budget: Budget
) -> Iterator[Quirk]:
    """Yield a quirk for each part of `tree` whose groups Java may leave stale.

    `sealed` maps each sealed part to its position. A group in such a part is safe if every
    successful match sets the group again, overwriting any stale capture. A loop in `recapturing`
    gets a quirk if it is inside another loop.
    """
    contexts = _contexts(tree)
    first_references = {
        context.node.number: context.node.position
        for context in contexts[::-1]
        if type(context.node) is Backreference
    }
    for node, is_optional, is_repeated, is_last, is_reached_once in contexts:
        if node in recapturing and is_repeated:
            why = "Java reports the group from the first iteration of the outer loop, not the last"
            yield Quirk("repeated group in a loop", sealed[node], why, "groups")
        if node not in sealed:
            continue
        groups = groups_in(node, budget)
        if type(node) is Repeat:
            # A simple loop restores its own group, but not the groups nested in an iteration that
            # it gives up.
            groups -= {getattr(node.children[0], "number", 0)}
            is_optional |= node.least != node.most and not node.lazy
            is_last &= Widths(budget).of(node.children[0])[0] > 0 and node.least < 2
        is_last &= not (type(node) is Look and node.negative)
        # A possessive repeat can fail between its required iterations.
        is_last &= getattr(node.children[0], "least", 0) < 2
        maybe_stale = groups if is_optional else groups - groups_always_set(node, budget)
        affects_reference = any(
            number in maybe_stale or is_repeated or first_references[number] < sealed[node]
            for number in groups & first_references.keys()
        )
        if affects_reference or maybe_stale:
            affects = "strings" if affects_reference else "groups"
            safe_modes = {"match", "search", "finditer"} if is_last else set()
            safe_modes |= {"fullmatch", "match"} if is_reached_once and not is_optional else set()
            modes = tuple(mode for mode in MODES if affects_reference or mode not in safe_modes)
            yield Quirk("group inside the construct", sealed[node], _WHY, affects, modes)


def unmatchable_references(tree: Node, sealed: Collection[Node], budget: Budget) -> list[Node]:
    """Return the backreferences that never match: their group is missing or is only set later."""
    contexts = _contexts(tree)
    order = {node: index for index, node in enumerate(postorder(tree))}
    groups = {context.node.number: context for context in contexts if type(context.node) is Group}
    stale = {number for node in sealed if node in order for number in groups_in(node, budget)}
    return [
        node
        for node, _, is_repeated, *_ in contexts
        if type(node) is Backreference
        and (
            (group := groups.get(node.number)) is None
            or not (
                order[group.node] < order[node]
                or node.number in stale
                or (is_repeated and group.is_repeated)
            )
        )
    ]
