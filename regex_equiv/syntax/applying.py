"""Building a mode or a start position into a pattern, so that it can be run in another mode."""

from collections.abc import Hashable
from typing import Any

from ..runtime.budget import Budget
from ..runtime.trampoline import Call, run
from .nodes import (
    ANY,
    ANYTHING,
    EMPTY,
    SEARCH_START,
    TEXT_END,
    TEXT_START,
    Boundary,
    Choice,
    Look,
    Node,
    Repeat,
    Sequence,
    fold,
    replaced,
)
from .pattern import MODES, Pattern, Quirk, Restart
from .tree_facts import UNBOUNDED_WIDTH, Widths


def max_lookbehind_distance(pattern: Pattern, budget: Budget) -> int:
    """Return an upper bound on how many characters before its start a match can depend on."""
    widths = Widths(budget)
    widths.of(pattern.tree)

    def combine(node: Node, parts: list[int]) -> int:
        is_behind = isinstance(node, Look) and node.behind
        return max(parts, default=0) + (widths.of(node.children[0])[1] if is_behind else 0)

    return fold(pattern.nodes, combine)


def shifted(pattern: Pattern, position: int) -> Pattern:
    """Return a pattern that does on a whole text what `pattern` does when started at `position`."""
    if not position:
        return pattern
    skipped = Repeat(ANY, position, position)
    at_position = Look(Sequence(TEXT_START, skipped), behind=True)
    tree = replaced(pattern.tree, {SEARCH_START: at_position})
    return _with_tree(pattern, ("from", position), Sequence(skipped, Boundary(0), tree))


def at_any_position(pattern: Pattern, budget: Budget) -> Pattern:
    """Return `pattern` with a tree that is correct for a match attempt at any position of a text.

    `\\G` then holds where the attempt starts. If a `\\G` can be reached both there and later, the
    result has a quirk.
    """
    if SEARCH_START not in pattern.nodes:
        return pattern
    widths, quirks = Widths(budget), list(pattern.quirks)

    def resolve(node: Node, least: int, most: int) -> Call[Node]:
        """Rewrite a node that is reached `least` to `most` characters after the start."""
        if node is SEARCH_START:
            if least > 0 or most == 0:
                return Choice() if least else EMPTY
            position = next(quirk.position for quirk in pattern.quirks if quirk.construct == "\\G")
            why = "in a lexer it must be known to come either at a token's start or after it"
            quirks.append(Quirk("\\G", position, why))
        if isinstance(node, Look) and node.behind:
            least, most = 0, UNBOUNDED_WIDTH
        elif isinstance(node, Repeat) and node.most != 1:
            most += widths.of(node)[1]
        children = []
        for child in node.children:
            children.append((yield resolve(child, least, most)))
            if isinstance(node, Sequence):
                least, most = least + widths.of(child)[0], most + widths.of(child)[1]
        return node if tuple(children) == node.children else node.with_children(children)

    tree = run(resolve(pattern.tree, 0, 0))
    return pattern.used_as("at any position", tree=tree, quirks=tuple(quirks))


def with_first_match_only(pattern: Pattern) -> Pattern:
    """Return a pattern for which finditer finds only what a search with `pattern` finds."""
    quirks = tuple(
        quirk._replace(modes=MODES) for quirk in pattern.quirks if "search" in quirk.modes
    )
    return pattern.used_as("first match only", restart=Restart.NEVER, quirks=quirks)


def as_search(pattern: Pattern, mode: str) -> Pattern:
    """Return a pattern for which a search finds what `pattern` finds under `mode`.

    `mode` must not be "finditer".
    """
    if mode == "search":
        return pattern
    tree = Sequence(pattern.tree, TEXT_END) if mode == "fullmatch" else pattern.tree
    return _with_tree(pattern, ("as search", mode), tree, sticky=True)


def as_whole(pattern: Pattern, mode: str) -> Pattern:
    """Return a pattern that fully matches the inputs in which `pattern` matches under `mode`."""
    if mode == "fullmatch":
        return pattern
    skipping = Repeat(pattern.stride or pattern.step or ANY, 0, None)
    before = () if mode == "match" or pattern.sticky else (skipping,)
    tree = Sequence(*before, _at_allowed_starts(pattern, mode), ANYTHING)
    return _with_tree(pattern, ("as whole", mode), tree)


def _at_allowed_starts(pattern: Pattern, mode: str) -> Node:
    """Return the tree, limited to the positions at which the engine attempts a match."""
    if mode == "match" or pattern.search_start is None:
        return pattern.tree
    return Sequence(Look(pattern.search_start), pattern.tree)


def _with_tree(pattern: Pattern, use: Hashable, tree: Node, **changes: Any) -> Pattern:
    """Return `pattern` with another tree, which the real engine cannot be asked about.

    A quirk's modes and guarantees hold only for the original tree and mode. So each quirk is
    extended to all modes and loses its guarantees.
    """
    quirks = tuple(
        quirk._replace(modes=MODES, only_adds_empty_matches=False, depends_only_on_tree=False)
        for quirk in pattern.quirks
    )
    return pattern.used_as(use, tree=tree, quirks=quirks, engine=None, search_start=None, **changes)
