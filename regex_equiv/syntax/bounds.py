"""Large bounded repeats such as `x{0,2048}`, and the input lengths at which their bounds matter."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, TypeGuard

from ..charset import ALL_CHARS, NO_CHARS, CharSet
from ..runtime.budget import Budget
from ..terms.forms import LARGE_COUNT
from .nodes import (
    EMPTY,
    TEXT_END,
    TEXT_END_OR_FINAL_NEWLINE,
    Atomic,
    Chars,
    Choice,
    Group,
    Literal,
    Look,
    Node,
    Repeat,
    Sequence,
    factors_of,
    fold,
    postorder,
    single_character,
)
from .pattern import Pattern
from .tree_facts import UNBOUNDED_WIDTH, Widths


def has_large_bound(node: Node) -> TypeGuard[Repeat]:
    """Return True if `node` is a repeat with a large upper bound."""
    return type(node) is Repeat and node.most is not None and node.most >= LARGE_COUNT


def with_counts(repeat: Repeat, least: int, most: int | None) -> Repeat:
    """Return a copy of `repeat` with other counts."""
    body = repeat.children[0]
    return Repeat(body, least, most, repeat.lazy, repeat.on_empty, repeat.resets, repeat.span)


def with_repeats_changed(
    pattern: Pattern, counts: Callable[[Repeat], tuple[int, int | None]]
) -> Pattern:
    """Return `pattern` with the least and most counts that `counts` gives for each repeat."""

    def combine(node: Node, children: list[Node]) -> Node:
        copy = node if tuple(children) == node.children else node.with_children(children)
        if type(node) is Repeat and type(copy) is Repeat:
            least, most = counts(node)
            return (
                copy if (least, most) == (node.least, node.most) else with_counts(copy, least, most)
            )
        return copy

    return replace(pattern, tree=fold(pattern.nodes, combine))


def lengths_to_exceed(pattern: Pattern, budget: Budget) -> dict[Repeat, int]:
    """Return, for each large bounded repeat, the least input length at which its bound can matter.

    The bound matters only if the repeat could make one more iteration and the match still succeed.
    A repeat is left out if its iterations can be empty, or if the pattern has references.
    """
    widths = Widths(budget)
    lengths: dict[Repeat, int] = {}
    # Each node, with the fewest characters that a successful match consumes before and after it.
    pending = [] if pattern.referenced_groups else [(pattern.tree, 0, 0)]
    while pending:
        node, before, after = pending.pop()
        budget.tick(2)
        if type(node) is Sequence:
            after += widths.of(node)[0]
        elif type(node) is Repeat:
            iteration = widths.of(node.children[0])[0]
            if node.most is not None and node.most >= LARGE_COUNT and iteration:
                length = before + (node.most + 1) * iteration + after
                lengths[node] = min(length, lengths.get(node, length))
            after += max(node.least - 1, 0) * iteration
        elif not isinstance(node, Group | Choice):
            # A lookaround or an atomic group has an effect even if what follows it then fails.
            before, after = 0 if type(node) is Look and node.behind else before, 0
        for child in node.children:
            width = widths.of(child)[0] if type(node) is Sequence else 0
            after -= width
            pending.append((child, before, after))
            before += width
    return lengths


class _LengthCheck(NamedTuple):
    """A lookahead such as `(?=.{1,253}$)` or `(?!.{254})` at the start of a pattern."""

    look: Look
    chars: CharSet
    """The characters that the repeat matches."""
    repeat: Repeat
    end: Node | None
    """The anchor after the repeat, if there is one."""


def with_length_limits_applied(
    patterns: list[Pattern], mode: str, max_input_length: int, budget: Budget
) -> list[Pattern]:
    """Return `patterns` without length checks that always hold and bounds that no match reaches.

    A length check is a leading lookahead such as `(?=.{1,253}$)`.
    """
    patterns = [_without_redundant_checks(pattern, mode, budget) for pattern in patterns]
    # One limit serves both patterns, so that the parts that they share stay equal.
    limit = min(max_input_length, max(map(_max_match_length, patterns)))
    if limit >= UNBOUNDED_WIDTH:
        return patterns
    return [_without_unreachable_bounds(pattern, limit, budget) for pattern in patterns]


def _length_checks(pattern: Pattern) -> list[_LengthCheck]:
    """Return the length checks among the lookarounds with which `pattern` begins."""
    checks = []
    for factor in factors_of(pattern.tree):
        if type(factor) is not Look:
            break
        repeat, *ends = factors_of(factor.children[0]) or [EMPTY]
        chars = single_character(repeat.children[0]) if type(repeat) is Repeat else None
        has_known_end = ends in ([], [TEXT_END], [TEXT_END_OR_FINAL_NEWLINE])
        if type(repeat) is Repeat and chars and has_known_end and not factor.behind:
            checks.append(_LengthCheck(factor, chars, repeat, ends[0] if ends else None))
    return checks


def _without_redundant_checks(pattern: Pattern, mode: str, budget: Budget) -> Pattern:
    """Drop each length check that every match passes."""
    checks = _length_checks(pattern)
    if not checks or pattern.referenced_groups:
        return pattern
    least, most = Widths(budget).of(pattern.tree)
    consumed = _consumed_chars(pattern)
    end = TEXT_END if mode == "fullmatch" else factors_of(pattern.tree)[-1]

    def always_holds(check: _LengthCheck) -> bool:
        if check.look.negative:
            # The input ends with the match, or one newline later.
            newline = end is TEXT_END_OR_FINAL_NEWLINE and "\n" in check.chars
            is_anchored = end in (TEXT_END, TEXT_END_OR_FINAL_NEWLINE)
            return is_anchored and most + newline < check.repeat.least
        if not consumed <= check.chars or least < check.repeat.least:
            return False
        is_short_enough = check.repeat.most is None or most <= check.repeat.most
        return check.end is None or (end in (TEXT_END, check.end) and is_short_enough)

    factors = factors_of(pattern.tree)
    for check in filter(always_holds, checks):
        factors.remove(check.look)
    return replace(pattern, tree=Sequence(*factors))


def _max_match_length(pattern: Pattern) -> int:
    """Return the most characters that the length checks of `pattern` let an attempt consume."""
    limit = UNBOUNDED_WIDTH
    for look, chars, repeat, end in _length_checks(pattern):
        consumed = _consumed_chars(pattern)
        if look.negative and end is None and consumed <= chars:
            limit = min(limit, max(repeat.least - 1, 0))
        elif not look.negative and end is not None and repeat.most is not None:
            takes_final_newline = end is not TEXT_END and "\n" in consumed
            limit = min(limit, repeat.most + takes_final_newline)
    return limit


def _without_unreachable_bounds(pattern: Pattern, limit: int, budget: Budget) -> Pattern:
    """Remove each large upper bound that cannot matter to a match of at most `limit` characters."""
    # A lookaround can read beyond the match, so the limit says nothing about repeats inside one.
    # One node can occur both inside and outside a lookaround, as the body of a called group does.
    looks = [node for node in _consuming_nodes(pattern) if type(node) is Look]
    inside_looks = set(postorder(Sequence(*looks)))
    lengths = lengths_to_exceed(pattern, budget)

    def counts(repeat: Repeat) -> tuple[int, int | None]:
        is_unreachable = repeat not in inside_looks and lengths.get(repeat, -1) > limit
        return repeat.least, None if is_unreachable else repeat.most

    return with_repeats_changed(pattern, counts)


def _consuming_nodes(pattern: Pattern) -> list[Node]:
    """Return the nodes that are not inside a lookaround, including the outermost lookarounds."""
    nodes = [pattern.tree]
    for node in nodes:
        nodes += () if type(node) is Look else node.children
    return nodes


def _consumed_chars(pattern: Pattern) -> CharSet:
    """Return a set that has every character that an attempt to match can consume."""
    chars = NO_CHARS
    for node in _consuming_nodes(pattern):
        if type(node) is Literal:
            chars |= CharSet.of(node.text)
        elif type(node) is Chars:
            chars |= node.chars
        elif not isinstance(node, Sequence | Choice | Repeat | Group | Atomic | Look):
            return ALL_CHARS
    return chars
