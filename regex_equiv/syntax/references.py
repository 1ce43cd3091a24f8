"""Deciding whether automata can model a pattern's backreferences and conditionals exactly."""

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

MAX_GROUP_TEXTS = 1_000
"""A reference is modelled exactly if its group can capture at most this many different texts."""
_TOO_MANY_TEXTS = MAX_GROUP_TEXTS + 1


class References(NamedTuple):
    """What `survey_references` found out about the references of a pattern."""

    chars: CharSet
    """Every character that a backreference can match, including case variants."""
    too_many_texts: Quirk | None
    """Set if a backreference's group can capture too many different texts to enumerate."""
    across_lookaround: Quirk | None
    """Set if a captured text would have to leave a lookaround or enter a lookbehind."""

    @property
    def quirks(self) -> list[Quirk]:
        """Return the reasons why automata cannot model the references exactly."""
        return [
            quirk for quirk in (self.across_lookaround, self.too_many_texts) if quirk is not None
        ]


NO_REFERENCES = References(NO_CHARS, None, None)


def survey_references(pattern: Pattern, universe: CharSet, budget: Budget) -> References:
    """Return the characters that references can match in inputs over `universe`, and any quirks."""
    group_texts: dict[int, tuple[int, CharSet]] = {}

    def combine(node: Node, parts: list[tuple[int, CharSet]]) -> tuple[int, CharSet]:
        """Return a bound on how many different texts `node` can consume, and their characters."""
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
                count, chars = group_texts.get(node.number, (_TOO_MANY_TEXTS, universe))
                count = _TOO_MANY_TEXTS if node.fold else count + 1
                chars = universe if node.fold else chars
            case Choice() | Conditional():
                count = sum(counts)
            case Repeat() if node.most is None or node.most > MAX_GROUP_TEXTS:
                count = _TOO_MANY_TEXTS
            case Repeat() if node.most is not None:
                count = sum(
                    counts[0] ** min(times, 16) for times in range(node.least, node.most + 1)
                )
                budget.tick(node.most)
            case _:
                count = prod(count for count in counts if count > 1)
        count = min(count, _TOO_MANY_TEXTS)
        if isinstance(node, Group):
            earlier_count, earlier_chars = group_texts.get(node.number, (0, NO_CHARS))
            group_texts[node.number] = earlier_count + count, earlier_chars | chars
        return count, chars

    fold(pattern.nodes, combine)
    captured_chars = NO_CHARS
    too_many = None
    for node in pattern.nodes:
        if isinstance(node, Backreference):
            count, chars = group_texts.get(node.number, (0, NO_CHARS))
            if node.fold is not None and len(chars) <= MAX_GROUP_TEXTS:
                budget.tick(20 * len(chars))
                chars = CharSet.of(other for char in chars for other in node.fold(char))
            captured_chars |= chars & universe
            if too_many is None and (
                count > MAX_GROUP_TEXTS or len(captured_chars) > 2 * MAX_GROUP_TEXTS
            ):
                why = f"its group can hold more than {MAX_GROUP_TEXTS:,} different texts"
                too_many = Quirk("backreference", node.position, why)
    return References(captured_chars, too_many, _lookaround_quirk(pattern))


def without_needless_case_folding(pattern: Pattern, budget: Budget) -> Pattern:
    """Make backreferences case-sensitive if none can capture a character that has case variants.

    An example is a reference to an opening quote under the flag `i`.
    """
    caseless = [
        node for node in pattern.nodes if isinstance(node, Backreference) and node.fold is not None
    ]
    if not caseless:
        return pattern
    exact: dict[Node, Node] = {
        node: Backreference(node.number, node.position, None, node.unset_matches)
        for node in caseless
    }
    unfolded = replace(pattern, tree=replaced(pattern.tree, exact))
    captured_chars = survey_references(unfolded, ALL_CHARS, budget).chars
    folds = {node.fold for node in caseless if node.fold is not None}
    has_no_variants = len(captured_chars) <= MAX_GROUP_TEXTS and all(
        len(case_fold(char)) == 1 for case_fold in folds for char in captured_chars
    )
    return unfolded if has_no_variants else pattern


def _lookaround_quirk(pattern: Pattern) -> Quirk | None:
    """Return a quirk if a captured text crosses a lookaround in a way that is not modelled.

    A thread's captures are visible inside a lookahead. They are not carried out of a lookahead, or
    into a lookbehind.
    """
    referenced = set(pattern.referenced_groups)
    # Each entry is a node, its innermost enclosing lookaround, and whether it is in a lookbehind.
    pending: list[tuple[Node, Look | None, bool]] = [(pattern.tree, None, False)]
    while pending:
        node, look, is_behind = pending.pop()
        if look is not None:
            is_referenced_group = isinstance(node, Group) and node.number in referenced
            if is_referenced_group and (is_behind or not look.negative):
                why = "captured text is not tracked out of a lookbehind or a positive lookahead"
                return Quirk("reference to a group in this lookaround", look.position, why)
            if is_behind and isinstance(node, Backreference | Conditional):
                why = "captured text is not tracked into a lookbehind"
                return Quirk("reference inside a lookbehind", node.position, why)
        if isinstance(node, Look):
            look, is_behind = node, is_behind or node.behind
        pending += [(child, look, is_behind) for child in node.children]
    return None
