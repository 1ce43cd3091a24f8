"""Strings that may tell two trees apart, made by walking each through the parts that it alone has.

A walk takes the plainest way everywhere but at one node, where it tries each alternative, each
class of characters and the counts at the bounds. It checks no condition: matching must confirm.
"""

from collections.abc import Callable, Iterator

from ..charset import CharSet
from ..runtime.budget import Budget
from ..syntax.analysis import Widths
from ..syntax.nodes import Backreference, Chars, Choice, Group, Literal, Look, Node, Repeat
from ..syntax.pattern import Pattern

_MAX_LENGTH = 2_000


def candidates(
    patterns: list[Pattern], samples: Callable[[CharSet], str], budget: Budget
) -> Iterator[str]:
    """Equal parts of `patterns` must be one node. `samples` gives a character for each class."""
    own = [dict.fromkeys(pattern.nodes) for pattern in patterns]
    walkers = [_Walker(pattern, samples, budget) for pattern in patterns]
    plain = [walker.text(None, 0, is_rich) for walker in walkers for is_rich in (False, True)]
    yield from plain
    for nodes, others, walker in zip(own, own[::-1], walkers, strict=True):
        alone = [node for node in nodes if node not in others]
        parts = [part for node in alone for part in node.children]
        for node in dict.fromkeys(alone + parts):
            for way in walker.ways(node):
                yield from (walker.text(node, way, is_rich) for is_rich in (False, True))
    for char in samples(~CharSet()):
        for text in dict.fromkeys(plain):
            yield from (char + text, text + char)


class _Walker:
    def __init__(self, pattern: Pattern, samples: Callable[[CharSet], str], budget: Budget) -> None:
        self._pattern = pattern
        self._samples = samples
        self._budget = budget
        self._widths = Widths(budget)

    def ways(self, node: Node) -> list[int]:
        """The numbers of its alternatives or characters, or its counts."""
        if type(node) is Repeat:
            bounds = () if node.most is None else (node.most, node.most + 1)
            return sorted({node.least, node.least + 1, node.least + 2, *bounds})
        if type(node) is Chars:
            return list(range(len(self._samples(node.chars))))
        return list(range(len(node.children))) if type(node) is Choice else [0]

    def text(self, target: Node | None, way: int, is_rich: bool) -> str:
        """A rich walk goes through every repeat at least once, so that groups hold something."""
        self._budget.hold(30 * len(self._pattern.nodes))
        leading: set[Node | None] = {target}
        for node in self._pattern.nodes:
            if not leading.isdisjoint(node.children):
                leading.add(node)
        text = ""
        captured: dict[int, str] = {}
        pending: list[Node | tuple[int, int]] = [self._pattern.tree]
        while pending and len(text) < _MAX_LENGTH:
            self._budget.hold(30)
            step = pending.pop()
            if isinstance(step, tuple):
                captured[step[0]] = text[step[1] :]
            elif type(step) is Literal:
                text += step.text
            elif type(step) is Chars:
                text += self._samples(step.chars)[way * (step is target) :][:1]
            elif type(step) is Backreference:
                text += captured.get(step.number, "")
            elif type(step) is Repeat:
                usual = max(step.least, is_rich or step in leading)
                pending += step.children * min(way if step is target else usual, _MAX_LENGTH)
            elif type(step) is Choice and step.children:
                pending.append(
                    step.children[way] if step is target else self._option(step, leading)
                )
            elif type(step) is not Look or step in leading or (step.behind and not step.negative):
                pending += [(step.number, len(text))] if type(step) is Group else []
                pending += reversed(step.children)
        return text

    def _option(self, choice: Choice, leading: set[Node | None]) -> Node:
        return min(
            choice.children, key=lambda node: (node not in leading, self._widths.of(node)[0])
        )
