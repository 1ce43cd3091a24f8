"""Generating strings that may tell two trees apart, from the nodes that only one tree has.

A *walk* through a tree writes one string. It makes the simplest choice at every node but one, the
*target*. A *variant* is the choice made at the target: an alternative, a class of characters, or a
repeat count near a bound. A walk checks no conditions, so each string must be confirmed by matching
it.
"""

from collections.abc import Callable, Iterator

from ..charset import CharSet
from ..runtime.budget import Budget
from ..syntax.nodes import Backreference, Chars, Choice, Group, Literal, Look, Node, Repeat
from ..syntax.pattern import Pattern
from ..syntax.tree_facts import Widths

_MAX_CANDIDATE_LENGTH = 2_000
_BYTES_PER_NODE_VISIT = 30


def candidates(
    patterns: list[Pattern], samples: Callable[[CharSet], str], budget: Budget
) -> Iterator[str]:
    """Yield strings on which the two `patterns` may differ.

    Equal parts of the patterns must be the same node. `samples` returns one character for each
    class in a set.
    """
    node_sets = [dict.fromkeys(pattern.nodes) for pattern in patterns]
    walkers = [_Walker(pattern, samples, budget) for pattern in patterns]
    simplest_texts = [
        walker.text(None, 0, enters_repeats)
        for walker in walkers
        for enters_repeats in (False, True)
    ]
    yield from simplest_texts
    for nodes, others, walker in zip(node_sets, node_sets[::-1], walkers, strict=True):
        unshared = [node for node in nodes if node not in others]
        children = [child for node in unshared for child in node.children]
        for node in dict.fromkeys(unshared + children):
            for variant in walker.variants(node):
                yield from (
                    walker.text(node, variant, enters_repeats) for enters_repeats in (False, True)
                )
    for char in samples(~CharSet()):
        for text in dict.fromkeys(simplest_texts):
            yield from (char + text, text + char)


class _Walker:
    """Writes strings by walking the tree of one pattern."""

    def __init__(self, pattern: Pattern, samples: Callable[[CharSet], str], budget: Budget) -> None:
        self._pattern = pattern
        self._samples = samples
        self._budget = budget
        self._widths = Widths(budget)

    def variants(self, node: Node) -> list[int]:
        """Return the counts to try for a repeat, or the indexes of alternatives or characters."""
        if type(node) is Repeat:
            bounds = () if node.most is None else (node.most, node.most + 1)
            return sorted({node.least, node.least + 1, node.least + 2, *bounds})
        if type(node) is Chars:
            return list(range(len(self._samples(node.chars))))
        return list(range(len(node.children))) if type(node) is Choice else [0]

    def text(self, target: Node | None, variant: int, enters_repeats: bool) -> str:
        """Return the string of the walk that chooses `variant` at the node `target`.

        With `enters_repeats`, each repeat but the target is taken at least once, so that groups
        capture some text.
        """
        self._budget.hold(_BYTES_PER_NODE_VISIT * len(self._pattern.nodes))
        path_to_target: set[Node | None] = {target}
        for node in self._pattern.nodes:
            if not path_to_target.isdisjoint(node.children):
                path_to_target.add(node)
        text = ""
        captured: dict[int, str] = {}
        # A tuple closes a group: it has the group's number and the offset at which it began.
        pending: list[Node | tuple[int, int]] = [self._pattern.tree]
        while pending and len(text) < _MAX_CANDIDATE_LENGTH:
            self._budget.hold(_BYTES_PER_NODE_VISIT)
            step = pending.pop()
            if isinstance(step, tuple):
                captured[step[0]] = text[step[1] :]
            elif type(step) is Literal:
                text += step.text
            elif type(step) is Chars:
                index = variant if step is target else 0
                text += self._samples(step.chars)[index : index + 1]
            elif type(step) is Backreference:
                text += captured.get(step.number, "")
            elif type(step) is Repeat:
                default_count = max(step.least, enters_repeats or step in path_to_target)
                pending += step.children * min(
                    variant if step is target else default_count, _MAX_CANDIDATE_LENGTH
                )
            elif type(step) is Choice and step.children:
                pending.append(
                    step.children[variant]
                    if step is target
                    else self._simplest_alternative(step, path_to_target)
                )
            elif (
                type(step) is not Look
                or step in path_to_target
                or (step.behind and not step.negative)
            ):
                pending += [(step.number, len(text))] if type(step) is Group else []
                pending += reversed(step.children)
        return text

    def _simplest_alternative(self, choice: Choice, path_to_target: set[Node | None]) -> Node:
        """Return an alternative that leads to the target, or else the shortest one."""
        return min(
            choice.children, key=lambda node: (node not in path_to_target, self._widths.of(node)[0])
        )
