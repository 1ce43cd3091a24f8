"""Check that a candidate is equivalent to the original pattern, and find how fast it is."""

from collections.abc import Sequence
from math import inf
from operator import gt
from typing import NamedTuple

from ..options import Options
from ..questions.answering import WitnessFinder
from ..questions.operands import ParsedOperand
from ..questions.question import Goal, Question
from ..runtime.budget import Budget
from ..syntax.pattern import Pattern
from ..timing import Complexity
from ..timing.classifying import Analysis

# One check gets at most this share of the time, so that a hard candidate does not end the search.
_SHARE_OF_TIME = 0.25
_MAX_KEPT_COUNTEREXAMPLES = 12


class Speed(NamedTuple):
    """The complexity of a pattern in each of the modes that are asked about."""

    times: tuple[Complexity, ...]

    @property
    def orders(self) -> list[float]:
        """Return the degree in each mode. It is infinite where the time is exponential."""
        return [time.degree or inf for time in self.times]

    @property
    def score(self) -> tuple[float, ...]:
        """Return a key that is smaller for a faster pattern."""
        return tuple(sorted(self.orders, reverse=True))

    @property
    def worst(self) -> Complexity:
        """Return the complexity in the first of the slowest modes."""
        return self.times[self.orders.index(self.score[0])]

    def faster_modes(self, other: "Speed") -> tuple[str, ...]:
        """Return the modes in which this is known to be in a better class than `other`."""
        pairs = zip(self.times, other.times, strict=True)
        return tuple(time.mode for time, before in pairs if before.is_worse_than(time))

    def may_be_slower_than(self, other: "Speed") -> bool:
        """Return True if this may be in a worse class than `other` in some mode."""
        return any(map(gt, self.orders, other.orders))


def speed_of(pattern: Pattern, modes: Sequence[str], options: Options, budget: Budget) -> Speed:
    """Return the complexity of `pattern` in each of `modes`, or raise Undecided."""
    analysis = Analysis(pattern, options, budget)
    return Speed(tuple(map(analysis.result, modes)))


def _risk_count(pattern: Pattern) -> int:
    """Return the number of constructs that some version of the engine handles in its own way."""
    notes = (note for note in pattern.conditional_notes if note.kind == "engine-version")
    return len(pattern.quirks) + len(list(notes))


class Checker:
    """Checks candidates for one pattern. A check that has no answer raises Undecided."""

    def __init__(
        self, original: Pattern, modes: Sequence[str], same: str, options: Options, clock: Budget
    ) -> None:
        self._original = original
        self._modes = modes
        self._options = options
        self._clock = clock
        # finditer tells the most patterns apart, so it is tried first.
        self._questions = [options.updated(mode=m, same=same, flags="") for m in modes[::-1]]
        self._counterexamples: dict[str, list[str]] = {mode: [] for mode in modes}

    def budget(self) -> Budget:
        """Return the limits of one check."""
        timeout, left = self._clock.timeout, self._clock.seconds_left
        seconds = None if timeout is None or left is None else min(timeout * _SHARE_OF_TIME, left)
        return Budget(None if seconds is None else max(seconds, 1e-6), self._options.max_states)

    def is_equivalent(self, candidate: Pattern) -> bool:
        """Return True if `candidate` is proved equivalent, and has the same groups."""
        original = self._original
        has_same_groups = (
            candidate.group_count == original.group_count
            and candidate.group_names == original.group_names
        )
        if not has_same_groups or _risk_count(candidate) > _risk_count(original):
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
        """Return the complexity of `candidate`."""
        return speed_of(candidate, self._modes, self._options, self.budget())
