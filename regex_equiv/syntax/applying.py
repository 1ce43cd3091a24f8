"""Patterns that have a way of being applied built in, so that another mode can stand for it."""

from dataclasses import replace

from ..runtime.budget import Budget
from .analysis import Widths
from .nodes import ANY, TEXT_END, Boundary, Look, Node, Repeat, Sequence, fold
from .pattern import MODES, Pattern

_ANYTHING = Repeat(ANY, 0, None)


def reach_behind(pattern: Pattern, budget: Budget) -> int:
    """How many characters before its start a match can depend on, at most."""
    widths = Widths(budget)
    widths.of(pattern.tree)

    def combine(node: Node, parts: list[int]) -> int:
        is_behind = isinstance(node, Look) and node.behind
        return max(parts, default=0) + (widths.of(node.children[0])[1] if is_behind else 0)

    return fold(pattern.nodes, combine)


def shifted(pattern: Pattern, position: int) -> Pattern:
    """`pattern` started at `position`."""
    if not position:
        return pattern
    skipped = Repeat(ANY, position, position)
    return _with_tree(pattern, Sequence(skipped, Boundary(0), pattern.tree))


def as_search(pattern: Pattern, mode: str) -> Pattern:
    """A search for the result finds what `pattern` does under `mode`, which is not "finditer"."""
    if mode == "search":
        return pattern
    tree = Sequence(pattern.tree, TEXT_END) if mode == "fullmatch" else pattern.tree
    return replace(_with_tree(pattern, tree), sticky=True)


def as_whole(pattern: Pattern, mode: str) -> Pattern:
    """The result matches in full the inputs in which `pattern` finds a match under `mode`."""
    if mode == "fullmatch":
        return pattern
    skipping = Repeat(pattern.stride or pattern.step or ANY, 0, None)
    before = () if mode == "match" or pattern.sticky else (skipping,)
    return _with_tree(pattern, Sequence(*before, _from_a_start(pattern, mode), _ANYTHING))


def _from_a_start(pattern: Pattern, mode: str) -> Node:
    if mode == "match" or pattern.search_start is None:
        return pattern.tree
    return Sequence(Look(pattern.search_start), pattern.tree)


def _with_tree(pattern: Pattern, tree: Node) -> Pattern:
    """The real engine knows only the source, and so cannot speak for another tree."""
    caveats = tuple(caveat._replace(modes=MODES) for caveat in pattern.caveats)
    return replace(pattern, tree=tree, caveats=caveats, engine=None, search_start=None)
