"""The rule for counted repeats whose bounds are too large to help.

`(?:a|a){1,40}$` takes at most 2^40 steps at each position, which is linear only in theory. So a
counted repeat is treated as unbounded if its bounds allow more than MAX_STEPS_PER_CHAR.
"""

from collections.abc import Collection
from functools import cached_property, partial
from math import inf, prod

from ..runtime.budget import Budget
from ..syntax.bounds import with_counts
from ..syntax.nodes import Choice, Look, Node, Repeat, Sequence, fold, rebuilt
from ..syntax.pattern import Span
from ..syntax.tree_facts import Widths
from .growth import LINEAR, Growth, Model, primitive_root
from .path_bound import MAX_DOUBLINGS, MAX_STEPS_PER_CHAR, path_bound
from .references import Unknown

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
        self._in_negative_lookahead: set[Span] = set()
        pending = [(model.pattern.tree, False)]
        while pending:
            node, is_negated = pending.pop()
            if type(node) is Repeat and node.span:
                # Memoization begins only after the required iterations, so those are counted ones.
                bound = node.least if node in model.memoized else node.most or 0
                if is_negated and node.least >= MAX_DOUBLINGS:
                    self._in_negative_lookahead.add(node.span)
                    bound = max(bound, node.least)
                if bound > 1:
                    self._repeats[node.span], self._bounds[node.span] = node, bound
            if type(node) is not Look or not node.behind:
                is_negated = node.negative if type(node) is Look else is_negated
                pending += ((child, is_negated) for child in node.children)
        self._relaxed_models: dict[frozenset[Span], Model] = {}

    @cached_property
    def _has_many_paths(self) -> bool:
        """Return False if the counted repeats together allow at most MAX_STEPS_PER_CHAR paths."""
        return bool(self._repeats) and path_bound(self._model.pattern.tree) > MAX_STEPS_PER_CHAR

    @cached_property
    def _candidates(self) -> list[Span]:
        """Return the repeats that may multiply the steps, or be a limit such as `(?=.{1,64}$)`."""
        return [
            span
            for span, repeat in self._repeats.items()
            if self._bounds[span] >= MAX_DOUBLINGS
            or (self._has_many_paths and path_bound(repeat) > 1)
        ]

    def _least_is_a_limit(self, repeat: Repeat) -> bool:
        """Return True if the least count of `repeat` may be all that limits a slow input's length.

        That is so in `(?!.{65})(a+)+$`, and for the second repeat of `(?:a|a){30}a{30}`.
        """
        others = (span for span in self._repeats if span != repeat.span)
        return repeat.span in self._in_negative_lookahead or (
            repeat.least >= MAX_DOUBLINGS
            and any(
                path_bound(self._repeats[span]) > max(MAX_STEPS_PER_CHAR, self._bounds[span])
                for span in others
            )
        )

    def _relaxed(self, spans: Collection[Span]) -> Model:
        """Return the model in which the repeats at `spans` have no upper bound and no memory."""

        def combine(node: Node, children: list[Node]) -> Node:
            node = node if type(node) is Look and node.behind else rebuilt(node, children)
            if type(node) is not Repeat or node.span not in spans:
                return node
            if not self._widths.of(body := children[0])[0]:
                # Where iterations can be empty, any of them may be the one that reads a character.
                return rebuilt(with_counts(node, 0, None), [Choice(body, body)])
            if self._least_is_a_limit(node):
                return Sequence(with_counts(node, 1, None), Unknown())
            return with_counts(node, node.least if node.least <= MAX_STEPS_PER_CHAR else 1, None)

        if (key := frozenset(spans)) not in self._relaxed_models:
            tree = fold(self._model.pattern.nodes, combine)
            self._relaxed_models[key] = self._model.with_tree(tree, forgetting=spans)
        return self._relaxed_models[key]

    def upper_bound(self, mode: str) -> float:
        """Return an order that `growth` does not exceed."""
        if not self._has_many_paths:
            return self._model.upper_bound(mode)
        # Removing a bound only adds paths, unless iterations can be empty.
        only_adds_paths = all(
            self._widths.of(repeat.children[0])[0] and repeat.least <= MAX_STEPS_PER_CHAR
            for repeat in map(self._repeats.__getitem__, self._candidates)
        )
        return self._relaxed(self._candidates).upper_bound(mode) if only_adds_paths else inf

    def growth(self, mode: str) -> tuple[Growth, list[Span]]:
        """Return the growth, and the spans of the repeats that it treats as unbounded.

        All the repeats are relaxed at first. The smallest of those that the slow input involves
        then get their bounds back, until the input exceeds the limit or is no slower than before.
        """
        if (ceiling := self.upper_bound(mode)) == 1:
            return LINEAR, []
        bounded = partial(self._model.growth, mode)
        if not self._candidates:
            return bounded(), []
        # The attempt has its own model, so that its tables are released if it is abandoned.
        trial = self._model.with_tree(self._model.pattern.tree)
        exact = self._budget.attempt(_BYTES_FOR_TRUE_BOUNDS, partial(trial.growth, mode))
        spans = set(self._candidates)
        while spans and (order := _order_of(exact)) < ceiling:
            model = self._relaxed(spans)
            relaxed = model.suspected(mode)
            # The exact analysis is slow, so it waits until the cheap one finds room for trouble.
            if relaxed.order > order and self._may_exceed(relaxed, spans, exact):
                relaxed = model.growth(mode)
                if exact is None and not _spans_in(relaxed, spans):
                    exact = bounded()
                    continue
                if relaxed.order > order and self._exceeds(relaxed, spans, mode, exact):
                    return relaxed, self._treated_as_unbounded(relaxed, spans)
            if relaxed.order <= order:
                break
            involved = _spans_in(relaxed, spans) or spans
            smallest = min(map(self._bounds.__getitem__, involved))
            spans -= {span for span in involved if self._bounds[span] == smallest}
        return exact or bounded(), []

    def _treated_as_unbounded(self, relaxed: Growth, spans: set[Span]) -> list[Span]:
        """Return the repeats whose true bounds would stop the growth of `relaxed`."""
        if not (competing := _spans_in(relaxed, spans)):
            return [max(sorted(spans), key=self._bounds.__getitem__)]
        return [] if _is_inside_unbounded_loop(relaxed, spans) else competing

    def _may_exceed(self, relaxed: Growth, spans: set[Span], exact: Growth | None) -> bool:
        """Return False if the repeats that compete in `relaxed` have no room for too many steps."""
        competing = _spans_in(relaxed, spans)
        if not competing or (exact is None and _is_inside_unbounded_loop(relaxed, spans)):
            return True
        if relaxed.order == inf:
            return prod(path_bound(self._repeats[span]) for span in spans) > MAX_STEPS_PER_CHAR
        repeats = [self._repeats[span] for span in competing]
        # Each repeat multiplies the steps by the number of pumps that it can hold.
        pump = _shortest_pump(relaxed)
        capacities = [
            self._bounds[span] * min(self._widths.of(repeat.children[0])[1] / pump, 1)
            for span, repeat in zip(competing, repeats, strict=True)
        ]
        length = sum(capacities) if len(competing) == len(relaxed.loops) else 1
        return prod(capacities) > MAX_STEPS_PER_CHAR * length

    def _exceeds(self, relaxed: Growth, spans: set[Span], mode: str, exact: Growth | None) -> bool:
        """Return True if the slow input of `relaxed` takes too many steps with the true bounds."""
        competing = _spans_in(relaxed, spans)
        largest = max(map(self._bounds.__getitem__, competing or spans))
        if relaxed.order == inf:
            # Where the true growth is not linear, a long input exceeds any limit.
            longest = 4 * largest if exact is not None and exact.order == 1 else largest
            counts = [n for n in _REPETITIONS_TO_COUNT if n <= longest]
            if any(self._repeats[span].least == largest for span in spans):
                # A condition such as (?=.{30}$) admits only one length.
                counts += range(1, min(largest, _REPETITIONS_TO_COUNT[-1]) + 1)
            texts = map(relaxed.text, counts)
            return any(self._model.steps(mode, t) > MAX_STEPS_PER_CHAR * len(t) for t in texts)
        if competing:
            return self._may_exceed(relaxed, spans, exact)
        pumps = largest / _shortest_pump(relaxed)
        return bool(pumps ** (relaxed.order - 1) > MAX_STEPS_PER_CHAR)


def _order_of(exact: Growth | None) -> float:
    return 1 if exact is None else exact.order


def _is_inside_unbounded_loop(growth: Growth, spans: set[Span]) -> bool:
    """Return True if `growth` is exponential, and its outermost loop is not one of `spans`."""
    written = [loop.span for loop in growth.loops if isinstance(loop, Repeat) and loop.span]
    outermost = max(written, key=lambda span: span[1] - span[0], default=None)
    return growth.order == inf and outermost not in spans


def _shortest_pump(growth: Growth) -> int:
    return min(len(primitive_root(pump)) for pump in growth.parts[1::2])


def _spans_in(growth: Growth, spans: set[Span]) -> list[Span]:
    """Return those of `spans` whose repeats compete in `growth`."""
    competing = {loop.span for loop in growth.loops if isinstance(loop, Repeat)}
    return [span for span in sorted(spans) if span in competing]
