"""A quick bound on how much a tree's counted repeats can multiply the matching time."""

from math import prod

from ..syntax.nodes import Choice, Node, Repeat, fold, postorder

MAX_STEPS_PER_CHAR = 100_000
"""A counted repeat is treated as unbounded if its bounds allow more steps than this."""
MAX_DOUBLINGS = 17
"""Fewer doublings than this stay under MAX_STEPS_PER_CHAR."""


def path_bound(tree: Node) -> int:
    """Return a bound on the paths through `tree`, which stops just above MAX_STEPS_PER_CHAR.

    The optional iterations of an unbounded loop count as two paths in all.
    """
    return fold(postorder(tree), _paths)


def _paths(node: Node, parts: list[int]) -> int:
    if type(node) is Choice:
        paths = max(sum(parts), 1)
    elif type(node) is Repeat and node.most is None:
        paths = 2 * parts[0] ** min(node.least or 1, MAX_DOUBLINGS)
    elif type(node) is Repeat and node.most is not None:
        # A very long path is as slow as many short ones.
        counts = node.most if node.most > MAX_STEPS_PER_CHAR else node.most - node.least + 1
        paths = counts * parts[0] ** min(node.most, MAX_DOUBLINGS)
    else:
        paths = prod(part for part in parts if part > 1)
    return min(paths, MAX_STEPS_PER_CHAR + 1)
