"""Reducing a pattern's tree to the nodes that program.py runs.

A prepared tree has only literals, sets, sequences, choices, repeats, lookarounds, atomic groups and
Unknown tests. The time of a lookbehind is carried by a lookahead beside it.
"""

from collections.abc import Callable
from typing import NamedTuple

from ..charset import CharSet
from ..errors import Unsupported
from ..runtime.budget import Budget
from ..syntax.nodes import (
    ANY,
    EMPTY,
    Atomic,
    Boundary,
    Choice,
    Literal,
    Look,
    Node,
    Repeat,
    Sequence,
    factors_of,
    fold,
    postorder,
    rebuilt,
)
from ..syntax.pattern import Pattern
from ..syntax.tree_facts import Widths
from .path_bound import MAX_STEPS_PER_CHAR, path_bound
from .references import Unknown, without_references


class Prepared(NamedTuple):
    """A prepared tree. Its paths are exactly those of the engine, unless `approximation` is set."""

    tree: Node
    approximation: str
    """The construct for which the tree has more paths than the engine, or the empty string."""


def prepared(
    pattern: Pattern, universe: CharSet, order_of: Callable[[Node], float], budget: Budget
) -> Prepared:
    """Return the prepared tree of `pattern`, for inputs over `universe`.

    `order_of` must return the order of the time that it takes to follow all the paths of a tree.
    """
    approximations = []

    def combine(node: Node, children: list[Node]) -> Node:
        budget.tick(2)
        if type(node) is Boundary:
            return EMPTY
        if type(node) is Unknown:
            approximations.append("a reference to a group")
        changed = rebuilt(node, children)
        if _is_one_test(node):
            return Look(changed)
        if type(changed) is not Look or not changed.behind:
            return changed
        if path_bound(changed) > MAX_STEPS_PER_CHAR:
            body = fold(postorder(changed.children[0]), _without_bounds)
            if has_unbounded_repeat(changed) or order_of(body) > 1:
                why = "the time of a lookbehind with so many ways to match is not modelled"
                raise Unsupported("lookbehind", pattern.source, changed.position, why)
            # It costs a constant, but remembering where it holds would take too many states.
            approximations.append("a long lookbehind")
            return Unknown()
        if has_unbounded_repeat(changed):
            approximations.append("a lookbehind or \\b that scans backwards")
            return Sequence(_backward_scan(changed, order_of, pattern), changed)
        return changed

    tree = fold(postorder(without_references(pattern, universe, budget)), combine)
    return Prepared(tree, "".join(approximations[:1]))


def has_unbounded_repeat(tree: Node) -> bool:
    """Return True if `tree` has a repeat without an upper bound."""
    return any(type(node) is Repeat and node.most is None for node in postorder(tree))


def _without_bounds(node: Node, children: list[Node]) -> Node:
    if type(node) is not Repeat or node.most == 1:
        return rebuilt(node, children)
    is_nullable = not Widths(Budget(None, None)).of(children[0])[0]
    # Iterations that can be empty multiply the paths without reading anything.
    return Repeat(Choice(ANY, ANY) if is_nullable else children[0], 0, None)


def _is_one_test(node: Node) -> bool:
    """Return True for a choice between a lookaround and its negation, such as `\\b`."""
    if type(node) is not Choice or len(node.children) != 2:
        return False
    first, second = map(factors_of, node.children)
    looks = [factor for factor in first + second if type(factor) is Look]
    if not first or not second or len(looks) < len(first) + len(second):
        return False
    holds, fails = looks[0], looks[len(first)]
    is_same_test = holds.children == fails.children and holds.behind == fails.behind
    return is_same_test and holds.negative != fails.negative


def _backward_scan(look: Look, order_of: Callable[[Node], float], pattern: Pattern) -> Node:
    """Return a lookahead that always holds, and takes at least as long as the lookbehind `look`."""
    body = look.children[0]
    inner_looks = (node for node in postorder(body) if type(node) is Look)
    is_modelled = look.backwards and not any(map(has_unbounded_repeat, inner_looks))
    # The lookahead reads the rest of the input, which may be short where the scan is long. A linear
    # scan from such a place costs no more than the paths that lead there, but a slower one does.
    if not is_modelled or order_of(fold(postorder(body), _mirrored)) > 1:
        why = "the time of this kind of lookbehind without a maximum length is not modelled"
        raise Unsupported("lookbehind", pattern.source, look.position, why)
    reaches_loop = Look(fold(postorder(body), _from_last_loop)[1] or EMPTY, behind=True)
    spans = [n.span for n in postorder(body) if type(n) is Repeat and n.most is None and n.span]
    span = (min(spans)[0], max(end for _, end in spans)) if spans else None
    return Look(Sequence(reaches_loop, Repeat(ANY, 0, None, span=span), Choice()), negative=True)


def _mirrored(node: Node, children: list[Node]) -> Node:
    """Return a node with the paths of `node` from right to left, and without its tests."""
    if type(node) is Literal:
        return Literal(node.text[::-1])
    if isinstance(node, Look | Unknown):
        return EMPTY
    if isinstance(node, Sequence | Atomic):
        return Sequence(*children[::-1])
    return node.with_children(children) if children else node


def _from_last_loop(node: Node, parts: list[tuple[Node, Node | None]]) -> tuple[Node, Node | None]:
    """Return `node`, and what must precede a position for a scan from there to enter a loop.

    The second value is None if `node` has no unbounded repeat.
    """
    tails = [(index, tail) for index, (_, tail) in enumerate(parts) if tail is not None]
    if type(node) is Repeat and node.most is None and not tails:
        return node, node.children[0]
    if not tails:
        return node, None
    if type(node) is Choice:
        return node, Choice(*(tail for _, tail in tails))
    if type(node) is Sequence and len(tails) == 1:
        index, tail = tails[0]
        return node, Sequence(tail, *node.children[index + 1 :])
    return node, EMPTY
