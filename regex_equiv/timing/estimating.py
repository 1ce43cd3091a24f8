"""At which length of input the engine becomes slow, and at which it gives up.

Several searches propose inputs: the slow input of the class, a long run through each loop, and a
crowded input for a linear pattern. scaling.py then finds when each of them reaches a limit.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from math import ceil, inf, prod
from operator import attrgetter
from typing import NamedTuple

from ..charset import NO_CHARS, lowest_bit
from ..charset.alphabet import most_readable
from ..dialects.engines import Engine
from ..questions.inputs import Inputs
from ..runtime.budget import Budget
from ..syntax.compiled_loops import LoopKind
from ..syntax.nodes import Look, Repeat, postorder, single_character
from ..syntax.pattern import Pattern, Span
from ..syntax.tree_facts import Widths
from .crowding import largest_crowd, split_at_repetition
from .failure import Failure
from .growth import LINEAR, Growth, Model
from .long_runs import LongRuns
from .path_bound import path_bound
from .profiling import Prices, Profiler
from .result import MAX_SLOW_LENGTH
from .scaling import Scaling, is_large, without_large_bounds

_MAX_FAILING_LENGTH = 20_000_000
_PICOSECONDS_PER_SECOND = 10**12
# How many times its limit on steps an input must need in our model to fail reliably.
_MARGIN_FOR_STEPS = 4
# With fewer paths than this, a linear pattern is fast at MAX_SLOW_LENGTH on every engine.
_MIN_PATHS = 500
# With fewer paths than this on a short input, it takes a large bound to reach _MIN_PATHS.
_MIN_CROWD = 24
_ENDINGS = ("", "!", "\n", "0")
_REPETITIONS_FOR_ENDINGS = 8


class Estimate(NamedTuple):
    """What the engine does with its default settings."""

    slow_length: int | None
    slow: Growth
    """The input that `slow_length` is for, or else that of the class."""
    mode: str
    """The mode that `slow_length` is for."""
    failure: Failure | None
    is_linear_by_default: bool
    """Whether the JIT makes the time linear, although the class is worse."""


class Estimator:
    """Makes the estimates for the pattern `compiled`, whose prepared tree is that of `model`."""

    def __init__(
        self, compiled: Pattern, model: Model, engine: Engine, inputs: Inputs, budget: Budget
    ) -> None:
        self._pattern = compiled
        self._model = model
        self._engine = engine
        self._inputs = inputs
        self._budget = budget
        self._repeats = [node for node in compiled.nodes if type(node) is Repeat]

    @cached_property
    def _loop_prices(self) -> Prices:
        pattern = self._pattern
        loops = pattern.compiled_loops(pattern) if pattern.compiled_loops else {}
        memoized = self._model.memoized | self._model.partly_memoized
        return Prices(self._engine, loops, {loop.span for loop in memoized})

    def _failing_early(self, mode: str) -> set[Span]:
        if not self._engine.has_jit or mode not in ("search", "finditer"):
            return set()
        return {span for span, loop in self._loop_prices.loops.items() if loop.fails_early}

    def _prices(self, mode: str) -> Prices:
        prices = self._loop_prices
        return prices._replace(remembered={*prices.remembered, *self._failing_early(mode)})

    def _scaling(self, growth: Growth, mode: str, uneven: Span | None = None) -> Scaling:
        prices = self._prices(mode)._replace(uneven=uneven)
        return Scaling(self._pattern, mode, growth, prices, self._budget)

    def estimate(self, growth: Growth, mode: str, modes: Sequence[str], longest: int) -> Estimate:
        """Return the estimate for `modes`, of which `mode` is the slowest and has `growth`.

        `longest` is the greatest length that is tried for slowness.
        """
        default = growth
        if growth.order > 1 and self._failing_early(mode):
            growths = {each: self._growth_with_jit(each) for each in modes}
            worst = max(growths, key=lambda each: growths[each].order)
            if growths[worst].order > 1:
                mode, default = worst, growths[worst]
            elif not self._is_slow(growth, mode, longest):
                # That test is needed because a large bound can hide the growth from the model.
                default = LINEAR
        slow = default if default.order > 1 else self._with_huge_constant(modes)
        mode = mode if default.order > 1 else modes[-1]
        slow_length, failures = None, []
        if slow.parts and not slow.missing_char:
            scaling = self._scaling(slow, mode)
            n = _repetitions_for_a_second(scaling, longest)
            failures = list(self._failures(slow, mode, scaling))
            if failures and slow.order > 1:
                # The JIT may remember more from earlier attempts than our model of it does.
                failures = self._failures_of_one_attempt(mode) or failures
            slow_length = None if n is None else _rounded(slow.length(n))
            if any(slow_length and each.length < slow_length for each in failures):
                slow_length = None  # The engine gives up before it is slow.
        # Between them, these two modes follow every path that the others do.
        has_limits = any(self._limits())
        for each in modes if len(modes) == 1 else ("fullmatch", "finditer"):
            if has_limits and not any(failure.length <= MAX_SLOW_LENGTH for failure in failures):
                failures += self._other_failures(each, growth)
        return Estimate(
            slow_length,
            slow if slow_length else growth,
            mode,
            min(failures, key=attrgetter("length"), default=None),
            default.order == 1 < growth.order and not slow_length,
        )

    def _growth_with_jit(self, mode: str) -> Growth:
        return self._model.remembering(self._failing_early(mode)).growth(mode)

    def _is_slow(self, growth: Growth, mode: str, longest: int) -> bool:
        return _repetitions_for_a_second(self._scaling(growth, mode), longest) is not None

    def time_on(self, text: str, mode: str) -> int:
        """Return the picoseconds that the engine takes on `text`, which is in its own units."""
        prices = self._prices(mode)
        entering = prices.of_entering(self._pattern.tree)
        return Profiler(self._pattern, text, prices, entering, self._budget).cost(mode).picoseconds

    def has_trouble_with(self, failure: Failure, longest: int) -> bool:
        """Return True if this pattern fails or is slow on inputs like that of another's failure.

        Only inputs of up to `longest` characters count.
        """
        growth = Growth(inf, tuple(map(self._pattern.units.split, failure.parts)))
        failures = self._failures(growth, failure.mode, self._scaling(growth, failure.mode))
        return self._is_slow(growth, failure.mode, longest) or any(
            each.length <= longest for each in failures
        )

    # Huge constants

    @cached_property
    def _unbounded_model(self) -> Model:
        """Return the model without large bounds, which has far fewer states."""
        return self._model.with_tree(without_large_bounds(self._model.pattern).tree)

    def _with_huge_constant(self, modes: Sequence[str]) -> Growth:
        """Return the input that seems the slowest for a linear pattern, or LINEAR if none is."""
        fixed_counts = prod(each.least for each in self._repeats if each.least == each.most)
        paths = path_bound(self._pattern.tree) * fixed_counts
        if paths < _MIN_PATHS or not self._engine.backtracks:
            return LINEAR
        mode = modes[-1]
        inputs = [self._with_worst_ending(each, mode) for each in self._crowded_inputs(mode)]

        def slow_length(growth: Growth) -> float:
            n = _repetitions_for_a_second(self._scaling(growth, mode), _MAX_FAILING_LENGTH)
            return inf if n is None else growth.length(n)

        return inputs[0] if len(inputs) == 1 else min(inputs, key=slow_length, default=LINEAR)

    def _with_worst_ending(self, growth: Growth, mode: str) -> Growth:
        endings = (each for each in _ENDINGS if all(char in self._inputs.chars for char in each))
        return max(
            (growth._replace(parts=(*growth.parts, ending)) for ending in endings),
            key=lambda each: self.time_on(each.text(_REPETITIONS_FOR_ENDINGS), mode),
        )

    def _crowded_inputs(self, mode: str) -> Iterator[Growth]:
        """Yield inputs on which many paths may be tried. Their parts lack an ending."""
        model = self._unbounded_model
        crowd = largest_crowd(model.all_paths(mode)[0], self._budget)
        text = model.spell(crowd.word or [lowest_bit(model.all_letters)])
        # The search does not count the paths that read nothing.
        many_steps = _MIN_PATHS * len(text) * self._engine.step_picoseconds
        if crowd.paths >= _MIN_CROWD or self.time_on(text, mode) >= many_steps:
            yield Growth(1, split_at_repetition(text), may_peak=True)
        # Large bounds allow on a smaller scale what would be slow without them.
        if any(map(is_large, self._repeats)):
            parts = model.suspected(mode).parts
            pumps = dict.fromkeys([*parts[1::2], "".join(parts[1::2])])
            yield from (Growth(1, (parts[0], pump)) for pump in pumps if pump)
        # Neither search sees into lookbehinds.
        for look in self._pattern.nodes:
            if type(look) is Look and look.behind and not look.anchor:
                for loop in (node for node in postorder(look) if type(node) is Repeat):
                    sets = filter(None, map(single_character, postorder(loop)))
                    if chars := next(sets, NO_CHARS) & self._inputs.chars:
                        yield Growth(1, ("", most_readable(chars)), may_peak=not is_large(loop))

    # Failures

    def _failures(self, growth: Growth, mode: str, scaling: Scaling) -> Iterator[Failure]:
        """Yield a Failure for each limit that the inputs of `growth` reach."""
        for kind, name, size, margin in self._limits():
            reach = partial(scaling.first_to_reach, attrgetter(kind), is_linear=kind == "stack")
            if (n := reach(size, _MAX_FAILING_LENGTH)) is None:
                continue
            length = growth.length(n)
            time = attrgetter(f"time_to_{kind}")
            # An input on which the engine is slow before it gives up is only a slow input.
            if scaling.first_to_reach(time, _PICOSECONDS_PER_SECOND, length) is None:
                enough = reach(margin * size, ceil(margin * _MAX_FAILING_LENGTH)) or n
                parts = tuple(map(self._inputs.string, growth.parts))
                yield Failure(kind, _rounded(length), name, mode, growth.spans, parts, enough)

    def _limits(self) -> Iterator[tuple[str, str, int, float]]:
        """Yield the kind, the name, the size and the margin of each limit of the engine."""
        if (stack := self._engine.stack) is not None:
            yield "stack", stack.name, stack.size, stack.margin
        if (steps := self._engine.step_limit) is not None:
            yield "steps", steps.name, steps.size, _MARGIN_FOR_STEPS

    def _failures_of_one_attempt(self, mode: str) -> list[Failure]:
        """Return the failures on the input that is slowest for one attempt of a search.

        A limit on steps is for each attempt, so the restarts do not count.
        """
        if self._engine.step_limit is None:
            return []
        growth = self._model.growth("fullmatch" if mode == "fullmatch" else "match")
        if growth.order == 1 or growth.missing_char:
            return []
        return list(self._failures(growth, mode, self._scaling(growth, mode)))

    def _other_failures(self, mode: str, worst: Growth) -> list[Failure]:
        """Return failures on inputs other than the slowest one, whose growth is `worst`."""
        failures = self._failures_of_one_attempt(mode) if worst.order > 1 else []
        for growth, uneven in self._long_runs(mode):
            growth = growth._replace(order=worst.order)
            scaling = self._scaling(growth, mode, uneven)
            if not growth.missing_char and (found := list(self._failures(growth, mode, scaling))):
                return failures + found
        return failures

    def _long_runs(self, mode: str) -> Iterator[tuple[Growth, Span | None]]:
        """Yield inputs for the loops that may reach a limit, those that need the shortest first.

        With each comes the loop's span, if it is UNEVEN.
        """
        suspects = {each.span: each for each in self._repeats if each.span and self._may_fail(each)}
        if not suspects:
            return
        runs, ranked = LongRuns(self._unbounded_model, mode, self._budget), []
        for span, loop in suspects.items():
            kind = self._loop_prices.of(loop).kind
            if (length := runs.shortest_cycle(span, kind is LoopKind.UNEVEN)) is not None:
                uses_stack = self._engine.stack and kind in (LoopKind.STACKED, LoopKind.UNEVEN)
                ranked.append((not uses_stack, kind is LoopKind.UNEVEN, length, span))
        for _, is_uneven, _, span in sorted(ranked):
            for growth in runs.inputs(span, is_uneven):
                yield growth._replace(loops=(suspects[span],)), span if is_uneven else None

    def _may_fail(self, loop: Repeat) -> bool:
        """Return False if no number of iterations of `loop` by itself reaches a limit."""
        if loop.most is not None and not is_large(loop):
            return False
        compiled = self._loop_prices.of(loop)
        if compiled.kind is LoopKind.UNEVEN:
            return Widths(self._budget).fixed(loop.children[0]) is None
        if compiled.kind is LoopKind.STACKED and self._engine.stack is not None:
            return True
        return self._engine.step_limit is not None and not compiled.is_possessive


def _repetitions_for_a_second(scaling: Scaling, longest: int) -> int | None:
    """Return the fewest repetitions that take a second within `longest` characters, or None."""
    return scaling.first_to_reach(attrgetter("picoseconds"), _PICOSECONDS_PER_SECOND, longest)


def _rounded(length: int) -> int:
    """Return `length` to two significant digits."""
    return max(int(float(f"{length:.2g}")), 1)
