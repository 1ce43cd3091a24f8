"""How far the backreferences and conditionals of a pattern can be followed exactly."""

from dataclasses import replace
from math import prod
from typing import NamedTuple

from ..charset import ALL_CHARS, NO_CHARS, CharSet
from ..runtime.budget import Budget
from .nodes import (
    Backreference,
    Chars,
    Choice,
    Conditional,
    Group,
    Literal,
    Look,
    Node,
    Repeat,
    fold,
    replaced,
)
from .pattern import Pattern, Quirk

MAX_VALUES = 1_000
"""A group with at most this many possible texts is followed exactly."""
_MANY = MAX_VALUES + 1


class References(NamedTuple):
    chars: CharSet
    """Every character that a repeated group can hold, and those that count as one of them."""
    too_many_values: Quirk | None
    across_lookaround: Quirk | None

    @property
    def quirks(self) -> list[Quirk]:
        """The reasons why automata cannot follow the references exactly."""
        return [c for c in (self.across_lookaround, self.too_many_values) if c is not None]


NO_REFERENCES = References(NO_CHARS, None, None)


def survey(pattern: Pattern, universe: CharSet, budget: Budget) -> References:
    texts: dict[int, tuple[int, CharSet]] = {}

    def combine(node: Node, parts: list[tuple[int, CharSet]]) -> tuple[int, CharSet]:
        """A bound on how many texts `node` can consume, and their characters."""
        chars = NO_CHARS
        for _, part_chars in parts:
            chars |= part_chars
        budget.tick(2 + len(parts) * (1 + chars.size_in_bytes // 2048))
        counts = [count for count, _ in parts]
        count = 1
        match node:
            case Look():
                return 1, NO_CHARS
            case Literal():
                chars = CharSet.of(node.text)
            case Chars():
                chars = node.chars & universe
                count = len(chars)
            case Backreference():
                count, chars = texts.get(node.number, (_MANY, universe))
                count = _MANY if node.fold else count + 1
                chars = universe if node.fold else chars
            case Choice() | Conditional():
                count = sum(counts)
            case Repeat() if node.most is None or node.most > MAX_VALUES:
                count = _MANY
            case Repeat() if node.most is not None:
                count = sum(counts[0] ** min(n, 16) for n in range(node.least, node.most + 1))
                budget.tick(node.most)
            case _:
                count = prod(count for count in counts if count > 1)
        count = min(count, _MANY)
        if isinstance(node, Group):
            earlier_count, earlier_chars = texts.get(node.number, (0, NO_CHARS))
            texts[node.number] = earlier_count + count, earlier_chars | chars
        return count, chars

    fold(pattern.nodes, combine)
    held = NO_CHARS
    too_many = None
    for node in pattern.nodes:
        if isinstance(node, Backreference):
            count, chars = texts.get(node.number, (0, NO_CHARS))
            if node.fold is not None and len(chars) <= MAX_VALUES:
                budget.tick(20 * len(chars))
                chars = CharSet.of(other for char in chars for other in node.fold(char))
            held |= chars & universe
            if too_many is None and (count > MAX_VALUES or len(held) > 2 * MAX_VALUES):
                why = f"its group can hold more than {MAX_VALUES:,} different texts"
                too_many = Quirk("backreference", node.position, why)
    return References(held, too_many, _crossing(pattern))


def with_idle_folds_dropped(pattern: Pattern, budget: Budget) -> Pattern:
    """A reference to text that has no case, such as a quote, is not caseless."""
    caseless = [n for n in pattern.nodes if isinstance(n, Backreference) and n.fold is not None]
    if not caseless:
        return pattern
    exact: dict[Node, Node] = {
        node: Backreference(node.number, node.position, None, node.unset_matches)
        for node in caseless
    }
    unfolded = replace(pattern, tree=replaced(pattern.tree, exact))
    held = survey(unfolded, ALL_CHARS, budget).chars
    folds = {node.fold for node in caseless if node.fold is not None}
    is_idle = len(held) <= MAX_VALUES and all(len(f(char)) == 1 for f in folds for char in held)
    return unfolded if is_idle else pattern


def _crossing(pattern: Pattern) -> Quirk | None:
    """A thread's captures reach into a lookahead, but not out of one or into a lookbehind."""
    referenced = set(pattern.referenced_groups)
    # Each node with the innermost lookaround around it, and whether any is a lookbehind.
    pending: list[tuple[Node, Look | None, bool]] = [(pattern.tree, None, False)]
    while pending:
        node, look, is_behind = pending.pop()
        if look is not None:
            is_source = isinstance(node, Group) and node.number in referenced
            if is_source and (is_behind or not look.negative):
                why = "a group that is referred to is followed only outside positive lookaround"
                return Quirk("reference to a group in this lookaround", look.position, why)
            if is_behind and isinstance(node, Backreference | Conditional):
                why = "captured text is not followed into a lookbehind"
                return Quirk("reference inside a lookbehind", node.position, why)
        if isinstance(node, Look):
            look, is_behind = node, is_behind or node.behind
        pending += [(child, look, is_behind) for child in node.children]
    return None
