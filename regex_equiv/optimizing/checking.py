"""Check that a candidate is equivalent to the original pattern, and find how fast it is."""

from collections.abc import Sequence
from functools import cached_property
from math import inf
from operator import gt
from typing import NamedTuple

from ..dialects import DIALECTS
from ..options import Options
from ..questions.answering import WitnessFinder
from ..questions.operands import ParsedOperand
from ..questions.question import Goal, Question
from ..runtime.budget import Budget
from ..syntax.pattern import ConditionalNote, Pattern
from ..timing import Complexity
from ..timing.classifying import Analysis
from ..timing.result import MAX_SLOW_LENGTH
from .harm import HarmCheck

# One check gets at most these steps, so that a hard candidate does not end the search.
_MAX_STEPS_PER_CHECK = 1_000_000
_MAX_KEPT_COUNTEREXAMPLES = 12


class Speed(NamedTuple):
    """The complexity of a pattern in each of the modes that are asked about.

    A failure counts as a problem if it begins within `horizon` characters.
    """

    times: tuple[Complexity, ...]
    analysis: Analysis
    horizon: float

    @property
    def orders(self) -> list[float]:
        """Return the degree in each mode. It is infinite where the time is exponential."""
        return [1 if time.is_linear_by_default else time.degree or inf for time in self.times]

    def has_problem(self, time: Complexity) -> bool:
        """Return True if one of `times` fails, or is linear but slow."""
        is_slow = time.kind == "linear" and time.slow_length is not None
        return is_slow or (time.failure is not None and time.failure.length <= self.horizon)

    @property
    def problems(self) -> list[bool]:
        """Return `has_problem` for each mode."""
        return list(map(self.has_problem, self.times))

    @property
    def score(self) -> tuple[float, ...]:
        """Return a key that is smaller for a better pattern."""
        return *sorted(self.orders, reverse=True), sum(self.problems)

    @property
    def is_perfect(self) -> bool:
        """Return True if there is nothing to improve."""
        return max(self.orders) == 1 and not any(self.problems)

    @property
    def worst(self) -> Complexity:
        """Return the complexity in the first of the worst modes."""
        ranks = list(zip(self.orders, self.problems, strict=True))
        return self.times[ranks.index(max(ranks))]

    def faster_modes(self, other: "Speed") -> tuple[str, ...]:
        """Return the modes in which this has a better class than `other`, or has lost a problem."""
        return tuple(
            time.mode
            for time, before in zip(self.times, other.times, strict=True)
            if _has_better_class(time, before)
            or (other.has_problem(before) and time.is_estimated and not self.has_problem(time))
        )

    def may_be_slower_than(self, other: "Speed") -> bool:
        """Return True if this may be in a worse class than `other` in some mode."""
        return any(map(gt, self.orders, other.orders))


def _has_better_class(time: Complexity, before: Complexity) -> bool:
    """Return True if `time` is in a better class than `before`, with the default settings."""
    if before.degree == 1 or before.is_linear_by_default:
        return False
    return time.is_linear_by_default or before.is_worse_than(time)


def original_speed(
    pattern: Pattern, modes: Sequence[str], options: Options, budget: Budget, max_length: int | None
) -> Speed:
    """Return the Speed of the pattern that is to be improved, or raise Undecided.

    A failure on a very long input is a problem only if the pattern has no other.
    """
    analysis = Analysis(pattern, options, budget)
    # The classes come first, because an estimate can be left out if it uses up the budget.
    for mode in (*modes, None) if len(modes) > 1 else modes:
        analysis.result(mode)
    times = tuple(analysis.estimated(mode, max_length) for mode in modes)
    speed = Speed(times, analysis, MAX_SLOW_LENGTH)
    return speed._replace(horizon=inf) if speed.is_perfect else speed


def version_notes(pattern: Pattern) -> list[ConditionalNote]:
    """Return the notes on how other versions or builds of the engine treat `pattern`."""
    return [note for note in pattern.conditional_notes if note.kind == "engine-version"]


def _risk_count(pattern: Pattern) -> int:
    """Return the number of constructs that some version of the engine handles in its own way."""
    return len(pattern.quirks) + len(version_notes(pattern))


class Checker:
    """Checks candidates for one pattern. A check that has no answer raises Undecided."""

    def __init__(
        self, original: Pattern, speed: Speed, same: str, options: Options, clock: Budget
    ) -> None:
        self._original = original
        self._speed = speed
        self._modes = modes = [time.mode for time in speed.times]
        self._options = options
        self._clock = clock
        # finditer tells the most patterns apart, so it is tried first.
        self._questions = [options.updated(mode=m, same=same, flags="") for m in modes[::-1]]
        self._counterexamples: dict[str, list[str]] = {mode: [] for mode in modes}

    def budget(self) -> Budget:
        """Return the limits of one check."""
        return Budget(None, self._options.max_states, _MAX_STEPS_PER_CHECK, self._clock)

    def is_equivalent(self, candidate: Pattern) -> bool:
        """Return True if `candidate` is proved equivalent, and has the same groups."""
        original = self._original
        has_same_groups = (
            candidate.group_count == original.group_count
            and candidate.group_names == original.group_names
        )
        # Only a possessive group takes no stack in PHP's JIT, and that construct has a note.
        allowance = int(any(self._speed.problems) and len(candidate.quirks) <= len(original.quirks))
        if not has_same_groups or _risk_count(candidate) > _risk_count(original) + allowance:
            return False
        return not any(self._differs(candidate, options) for options in self._questions)

    def _differs(self, candidate: Pattern, options: Options) -> bool:
        sides = ParsedOperand(self._original), ParsedOperand(candidate)
        question = Question(*sides, options, self.budget())
        # An input that refuted one candidate often refutes the next, and matching it is cheap.
        known = self._counterexamples[options.mode]
        if any(question.confirmed(text, Goal.DIFFERENT) for text in known):
            return True
        if witness := WitnessFinder(question, wants_shortest=False).find(Goal.DIFFERENT):
            known[:] = [witness.text, *known][:_MAX_KEPT_COUNTEREXAMPLES]
        return witness is not None

    def speed(self, candidate: Pattern) -> Speed:
        """Return the Speed of `candidate`. It has estimates only if the search needs them."""
        analysis = Analysis(candidate, self._options, self.budget())
        engine = DIALECTS[candidate.dialect].engine
        needs_estimates = any(self._speed.problems) or (engine is not None and engine.has_jit)
        times = map(analysis.estimated if needs_estimates else analysis.result, self._modes)
        return Speed(tuple(times), analysis, self._speed.horizon)

    @cached_property
    def _harm(self) -> HarmCheck:
        mode = self._modes[0] if len(self._modes) == 1 else "search"
        return HarmCheck(self._original, self._speed.analysis, mode, self.budget())

    def is_harmless(self, speed: Speed) -> bool:
        """Return True if a candidate adds no failure, and is not much slower on ordinary input."""
        if self._harm.slows_ordinary_input(speed.analysis):
            return False
        time = speed.analysis.estimated(self._modes[0] if len(self._modes) == 1 else None)
        was_estimated = all(each.is_estimated for each in self._speed.times)
        return (time.is_estimated or not was_estimated) and not self._harm.adds_failure(time)
