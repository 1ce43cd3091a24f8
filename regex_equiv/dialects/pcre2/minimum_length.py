"""PCRE2 skips subjects that are shorter than the minimum length that it computes for a pattern.

That computation ignores an alternative, other than the first, that leads back to an enclosing group
through a reference. The result can be too large: `(kk|b\\1?)` does not find `b`.
"""

from collections.abc import Iterator

from ...runtime.budget import Budget
from ...syntax.nodes import (
    EMPTY,
    Backreference,
    Choice,
    Conditional,
    Group,
    Node,
    postorder,
    replaced,
)
from ...syntax.pattern import Quirk
from ...syntax.tree_facts import Widths

_BYTES_PER_NODE = 100
_BYTES_PER_REFERENCE = 8
_CONSTRUCT = "reference that leads back to its own group"
_WHY = "PCRE2 ignores this alternative when it computes how long a match must be"


def minimum_length_quirks(tree: Node, budget: Budget) -> Iterator[Quirk]:
    """Yield a quirk if PCRE2 may compute too large a minimum length for `tree`."""
    nodes = postorder(tree)
    references: dict[Node, list[Backreference]] = {}
    referenced_from: dict[int, set[int]] = {}
    for node in nodes:
        inside = [reference for child in node.children for reference in references[child]]
        references[node] = [node] if isinstance(node, Backreference) else inside
        budget.hold(_BYTES_PER_NODE + _BYTES_PER_REFERENCE * len(inside))
        if isinstance(node, Group):
            referenced_from.setdefault(node.number, set()).update(
                reference.number for reference in inside
            )
    cyclic = _reaching_a_cycle(referenced_from, budget)
    for node in nodes if cyclic else ():
        if isinstance(node, Choice | Conditional):
            for alternative in node.children[1:]:
                first = node.children[0]
                culprit = next(
                    (
                        reference
                        for reference in references[alternative]
                        if reference.number in cyclic
                    ),
                    None,
                )
                # Ignoring an alternative does no harm if the first one is at least as short.
                if culprit is not None and (
                    references[first]
                    or _minimum_width(alternative, budget) < _minimum_width(first, budget)
                ):
                    yield Quirk(_CONSTRUCT, culprit.position, _WHY)
                    return


def _reaching_a_cycle(referenced_from: dict[int, set[int]], budget: Budget) -> set[int]:
    """Return the groups from which a chain of references can go on forever."""
    remaining = set(referenced_from)
    while finite := {number for number in remaining if not referenced_from[number] & remaining}:
        budget.tick(len(remaining))
        remaining -= finite
    return remaining


def _minimum_width(node: Node, budget: Budget) -> int:
    """Return the fewest characters that `node` consumes, counting references as empty."""
    references = (part for part in postorder(node) if isinstance(part, Backreference))
    return Widths(budget).of(replaced(node, dict.fromkeys(references, EMPTY)))[0]
