"""The rule for counted repeats whose bounds are too large to help.

`(?:a|a){1,40}$` takes at most 2^40 steps at each position, which is linear only in theory. So a
counted repeat is treated as unbounded if its bounds allow more than MAX_STEPS_PER_CHAR.
"""

from collections.abc import Collection
from functools import cached_property, partial
from math import inf, prod

from ..runtime.budget import Budget
from ..syntax.analysis import Widths
from ..syntax.bounds import with_counts
from ..syntax.nodes import Choice, Look, Node, Repeat, fold
from ..syntax.pattern import Span
from .growth import LINEAR, Growth, Model

MAX_STEPS_PER_CHAR = 100_000

# A larger lower bound is cut to this, since each required iteration is a state.
_MAX_KEPT_COUNT = 1_000
# Below this length, doubling with each character stays under MAX_STEPS_PER_CHAR.
_MIN_LENGTH_LIMIT = 17
_REPETITIONS_TO_COUNT = (4, 8, 12, 16, 20, 24, 32, 48, 64, 96, 128)
_BYTES_FOR_TRUE_BOUNDS = 10_000_000


class CountedRepeats:
    """Decides which counted repeats of a model to treat as unbounded, by their spans."""

    def __init__(self, model: Model, budget: Budget) -> None:
        self._model = model
        self._budget = budget
        self._widths = Widths(budget)
        self._repeats: dict[Span, Repeat] = {}
        self._bounds: dict[Span, int] = {}
        pending = [model.pattern.tree]
        while pending:
            node = pending.pop()
            if type(node) is Repeat and node.span and (node.most or 0) > 1:
                self._repeats[node.span], self._bounds[node.span] = node, node.most or 0
            pending += () if type(node) is Look and node.behind else node.children
        self._relaxed_models: dict[frozenset[Span], Model] = {}

    @cached_property
    def _has_many_paths(self) -> bool:
        """Return False if the counted repeats together allow at most MAX_STEPS_PER_CHAR paths."""
        return bool(self._repeats) and fold(self._model.pattern.nodes, _paths) > MAX_STEPS_PER_CHAR

    def _relaxed(self, spans: Collection[Span]) -> Model:
        """Return the model in which the repeats at `spans` have no upper bound."""

        def combine(node: Node, children: list[Node]) -> Node:
            if tuple(children) != node.children and not (type(node) is Look and node.behind):
                node = node.with_children(children)
            if type(node) is Repeat and node.span in spans and node.most != 1:
                return with_counts(node, min(node.least, _MAX_KEPT_COUNT), None)
            return node

        if (key := frozenset(spans)) not in self._relaxed_models:
            tree = fold(self._model.pattern.nodes, combine)
            self._relaxed_models[key] = self._model.with_tree(tree)
        return self._relaxed_models[key]

    def upper_bound(self, mode: str) -> float:
        """Return an order that `growth` does not exceed."""
        if not self._has_many_paths:
            return self._model.upper_bound(mode)
        # Removing a bound only adds paths, unless iterations can be empty.
        only_adds_paths = all(
            self._widths.of(repeat.children[0])[0] and repeat.least <= _MAX_KEPT_COUNT
            for repeat in self._repeats.values()
        )
        return self._relaxed(self._repeats).upper_bound(mode) if only_adds_paths else inf

    def growth(self, mode: str) -> tuple[Growth, list[Span]]:
        """Return the growth, and the spans of the repeats that it treats as unbounded."""
        if (ceiling := self.upper_bound(mode)) == 1:
            return LINEAR, []
        bounded = partial(self._model.growth, mode)
        if self._has_many_paths:
            exact, spans = self._budget.attempt(_BYTES_FOR_TRUE_BOUNDS, bounded), {*self._repeats}
        else:
            # A length limit such as (?=.{1,64}$) can hide the slowness of other repeats.
            exact = bounded()
            spans = {span for span, most in self._bounds.items() if most >= _MIN_LENGTH_LIMIT}
        while spans and (exact is None or exact.order < ceiling):
            relaxed = self._relaxed(spans).growth(mode)
            if relaxed.order <= (1 if exact is None else exact.order):
                break
            competing = [
                loop.span
                for loop in relaxed.loops
                if isinstance(loop, Repeat) and loop.span and loop.span in spans
            ]
            if not competing and exact is None:
                exact = bounded()
                continue
            if self._exceeds_limit(relaxed, competing, spans, mode, exact):
                return relaxed, competing or [max(sorted(spans), key=self._bounds.__getitem__)]
            smallest = min(map(self._bounds.__getitem__, competing or spans))
            spans -= {span for span in competing or spans if self._bounds[span] == smallest}
        return exact or bounded(), []

    def _exceeds_limit(
        self,
        relaxed: Growth,
        competing: list[Span],
        spans: set[Span],
        mode: str,
        exact: Growth | None,
    ) -> bool:
        """Return True if the slow input of `relaxed` takes too many steps with the true bounds."""
        largest = max(map(self._bounds.__getitem__, competing or spans))
        if relaxed.order == inf:
            # Where the true growth is not linear, a long input exceeds any limit.
            longest = 4 * largest if exact is not None and exact.order == 1 else largest
            texts = (relaxed.text(n) for n in _REPETITIONS_TO_COUNT if n <= longest)
            return any(self._model.steps(mode, t) > MAX_STEPS_PER_CHAR * len(t) for t in texts)
        pump = min(map(len, relaxed.parts[1::2]))
        if not competing:
            return bool((largest / pump) ** (relaxed.order - 1) > MAX_STEPS_PER_CHAR)
        # Each competing repeat multiplies the steps by the number of pumps that it can hold.
        capacities = [
            self._bounds[span] * min(self._widths.of(self._repeats[span].children[0])[1] / pump, 1)
            for span in competing
        ]
        length = sum(capacities) if len(competing) == len(relaxed.loops) else 1
        return prod(capacities) / length > MAX_STEPS_PER_CHAR


def _paths(node: Node, parts: list[int]) -> int:
    """Return a bound on the paths through `node`, in which an unbounded loop counts as two."""
    if type(node) is Choice:
        paths = max(sum(parts), 1)
    elif type(node) is Repeat and node.most is None:
        paths = 2 * parts[0]
    elif type(node) is Repeat and node.most is not None:
        paths = (node.most + 1) * parts[0] ** min(node.most, _MIN_LENGTH_LIMIT)
    else:
        paths = prod(part for part in parts if part > 1)
    return min(paths, MAX_STEPS_PER_CHAR + 1)
