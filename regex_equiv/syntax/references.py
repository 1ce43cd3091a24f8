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


class _Texts(NamedTuple):
    """The texts that a node can consume: a bound on their number, and their characters."""

    at_most: int
    chars: CharSet


_NO_TEXTS = _Texts(0, NO_CHARS)


def survey_references(pattern: Pattern, universe: CharSet, budget: Budget) -> References:
    """Return the characters that references can match in inputs over `universe`, and any quirks."""
    group_texts = _group_texts(pattern, universe, budget)
    captured_chars = NO_CHARS
    too_many = None
    for node in pattern.nodes:
        if not isinstance(node, Backreference):
            continue
        count, chars = group_texts.get(node.number, _NO_TEXTS)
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


def _group_texts(pattern: Pattern, universe: CharSet, budget: Budget) -> dict[int, _Texts]:
    """Return the texts that each group can capture in inputs over `universe`, by its number."""
    groups: dict[int, _Texts] = {}
    any_text = _Texts(_TOO_MANY_TEXTS, universe)

    def texts_of(node: Node, parts: list[_Texts]) -> _Texts:
        chars = NO_CHARS
        for part in parts:
            chars |= part.chars
        budget.tick(2 + len(parts) * (1 + chars.size_in_bytes // 2048))
        match node:
            case Look():
                return _Texts(1, NO_CHARS)
            case Literal():
                return _Texts(1, CharSet.of(node.text))
            case Chars():
                chars = node.chars & universe
                return _Texts(len(chars), chars)
            case Backreference() if node.fold or node.number not in groups:
                return any_text
            case Backreference():
                # The group may also be unset.
                return _Texts(groups[node.number].at_most + 1, groups[node.number].chars)
            case Choice() | Conditional():
                return _Texts(sum(part.at_most for part in parts), chars)
            case Repeat():
                return _Texts(_repeated_count(node, parts[0].at_most, budget), chars)
        return _Texts(prod(part.at_most for part in parts if part.at_most > 1), chars)

    def combine(node: Node, parts: list[_Texts]) -> _Texts:
        count, chars = texts_of(node, parts)
        count = min(count, _TOO_MANY_TEXTS)
        if isinstance(node, Group):
            # PCRE2 lets several groups share a number.
            earlier = groups.get(node.number, _NO_TEXTS)
            groups[node.number] = _Texts(earlier.at_most + count, earlier.chars | chars)
        return _Texts(count, chars)

    fold(pattern.nodes, combine)
    return groups


def _repeated_count(repeat: Repeat, body_count: int, budget: Budget) -> int:
    """Return how many texts `repeat` can consume at most, or some number above MAX_GROUP_TEXTS."""
    if repeat.most is None or repeat.most > MAX_GROUP_TEXTS:
        return _TOO_MANY_TEXTS
    budget.tick(repeat.most)
    # Sixteen iterations of a body with two texts are already too many.
    return sum(body_count ** min(times, 16) for times in range(repeat.least, repeat.most + 1))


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
