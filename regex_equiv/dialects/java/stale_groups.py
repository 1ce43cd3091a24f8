"""Groups whose text Java may fail to take back when it backtracks.

The engine matches some parts on their own: a lookaround, an atomic group, a possessive repeat, and
each iteration of a simple loop. What such a sealed part captured stays if the match fails after it,
even into the next attempt of a search.
"""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from ...runtime.budget import Budget
from ...syntax.analysis import Widths, groups_always_set, groups_in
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

_WITH_ONE_WAY = (Literal, Chars, Look, Atomic)
_WHY = "Java can keep what it captured on a way that failed later"


class _Place(NamedTuple):
    node: Node
    is_optional: bool = False
    is_repeated: bool = False
    is_last: bool = True
    """Whether the match is sure to succeed once the node has."""
    is_first: bool = True
    """Whether an attempt comes to it only once."""


def _places(tree: Node) -> list[_Place]:
    """Each node, in the order of the text."""
    places, pending = [], [_Place(tree)]
    while pending:
        places.append(place := pending.pop())
        node, is_optional, is_repeated, is_last, is_first = place
        if type(node) is Repeat:
            is_optional |= node.least != node.most or not node.most
            is_repeated |= node.most != 1
            is_last &= node.least < 2
        is_optional |= type(node) is Choice or (type(node) is Look and node.negative)
        is_last &= type(node) is not Look
        is_first &= not (is_repeated or (type(node) is Look and node.behind))
        inner = []
        for index, child in enumerate(node.children, 1 - len(node.children)):
            ends = is_last and not (index and type(node) is Sequence)
            inner.append(_Place(child, is_optional, is_repeated, ends, is_first))
            is_first &= type(node) is not Sequence or isinstance(child, _WITH_ONE_WAY)
        pending += reversed(inner)
    return places


def stale_group_quirks(
    tree: Node, sealed: Mapping[Node, int], rewriting: Collection[Node], budget: Budget
) -> Iterator[Quirk]:
    """`sealed` has the place of each such part. A group there is safe if every match sets it last.

    Once the whole match has succeeded, a loop in `rewriting` sets its own group again.
    """
    places = _places(tree)
    first_reads = {
        p.node.number: p.node.position for p in places[::-1] if type(p.node) is Backreference
    }
    for node, is_optional, is_repeated, is_last, is_first in places:
        if node in rewriting and is_repeated:
            why = "Java reports it from the first time round the outer loop, not the last"
            yield Quirk("repeated group in a loop", sealed[node], why, "groups")
        if node not in sealed:
            continue
        held = groups_in(node, budget)
        if type(node) is Repeat:
            # A simple loop takes back its own group, but not an iteration that it gives up.
            held -= {getattr(node.children[0], "number", 0)}
            is_optional |= node.least != node.most and not node.lazy
            is_last &= Widths(budget).of(node.children[0])[0] > 0 and node.least < 2
        is_last &= not (type(node) is Look and node.negative)
        # A possessive repeat can fail between its required iterations.
        is_last &= getattr(node.children[0], "least", 0) < 2
        unsure = held if is_optional else held - groups_always_set(node, budget)
        is_read = any(
            number in unsure or is_repeated or first_reads[number] < sealed[node]
            for number in held & first_reads.keys()
        )
        if is_read or unsure:
            affects = "strings" if is_read else "groups"
            safe = {"match", "search", "finditer"} if is_last else set()
            safe |= {"fullmatch", "match"} if is_first and not is_optional else set()
            modes = tuple(mode for mode in MODES if is_read or mode not in safe)
            yield Quirk("group in this part", sealed[node], _WHY, affects, modes)


def idle_references(tree: Node, sealed: Collection[Node], budget: Budget) -> list[Node]:
    """Those that never match: their group is missing, or is only ever set after them."""
    places = _places(tree)
    order = {node: index for index, node in enumerate(postorder(tree))}
    groups = {place.node.number: place for place in places if type(place.node) is Group}
    stale = {number for node in sealed if node in order for number in groups_in(node, budget)}
    return [
        node
        for node, _, is_repeated, *_ in places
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
