"""Searching the automata of two patterns for a string that answers a question."""

from collections.abc import Callable
from enum import Enum
from functools import partial

from ..decide.algorithms import run_named
from ..decide.auto import shortest_difference
from ..decide.emptiness import Determinized, Overlap, shortest_accepted
from ..decide.machines import Nondeterministic, Outcome, Word, state_after
from ..derivatives.automaton import PartialDerivativeAutomaton
from ..derivatives.disagreement import Disagreement
from ..derivatives.linear_form import Derivatives
from ..syntax.pattern import Pattern
from ..terms.kinds import NOTHING
from .space import Space

_EFFORT_FOR_READABILITY = 20_000_000


class Goal(Enum):
    """The kind of string that is sought."""

    DIFFERENT = "the two differ on it"
    ONLY_LEFT = "only the left matches it"
    ONLY_RIGHT = "only the right matches it"
    BOTH = "both match it"
    EITHER = "at least one matches it"


class Search:
    """The automata of two patterns, true to their trees. `same` is for Goal.DIFFERENT alone."""

    def __init__(
        self,
        space: Space,
        patterns: list[Pattern],
        mode: str,
        same: str,
        algorithm: str = "auto",
        max_capture: int | None = None,
    ) -> None:
        self.alphabet = space.alphabet
        self._space = space
        self._algorithm = algorithm
        self._disagreement: Disagreement | None = None
        if same == "strings":
            self.terms = [space.language(pattern, mode) for pattern in patterns]
            derivatives = Derivatives(space.table, max_capture)
        else:
            bodies = [space.lower(pattern, same) for pattern in patterns]
            left, right = map(partial(space.searches, mode=mode), patterns, bodies)
            scans = space.searches(patterns[0], bodies[0], mode, True) if mode == "finditer" else []
            derivatives = Derivatives(space.table, max_capture)
            searches = list(zip(left, right, strict=True))
            self._disagreement = Disagreement(derivatives, searches, scans, space.in_domain)
        self.machine = PartialDerivativeAutomaton(derivatives)

    def find(self, goal: Goal, max_length: int | None = None) -> Outcome:
        """A shortest word of that kind, of readable characters if one as short is."""
        named, search = self._procedures(goal)
        is_named = self._algorithm != "auto" and max_length is None
        word, iterations = named() if is_named else search(max_length=max_length)
        readable = self._space.alphabet.readable
        if word and max(word) >= readable > 0:
            again = partial(search, classes=readable, max_length=len(word))
            better = self._space.table.budget.attempt(_EFFORT_FOR_READABILITY, again)
            if better is not None and better.word is not None:
                word = better.word
        return Outcome(word, iterations)

    def left_accepts(self, word: Word) -> bool:
        machine = self.machine
        return machine.accepts(state_after(machine, machine.state(self.terms[0]), word))

    def _procedures(self, goal: Goal) -> tuple[Callable[[], Outcome], Callable[..., Outcome]]:
        """The named algorithm's search for `goal`, and the default one."""
        table, machine = self._space.table, self.machine
        threads: Nondeterministic | None = self._disagreement
        if threads is None:
            left, right = self.terms
            if goal is Goal.BOTH:
                pair = machine.state(left), machine.state(right)
                threads = Overlap(machine, *pair, table.size, table.budget)
            elif goal is not Goal.DIFFERENT:
                # The strings of one side alone are what the union has beyond the other side.
                other = {Goal.ONLY_LEFT: right, Goal.ONLY_RIGHT: left, Goal.EITHER: NOTHING}[goal]
                left, right = table.unite(self.terms), other
        if threads is not None:
            search = partial(shortest_accepted, threads, table.budget)
            return partial(self._named_on_threads, threads), search
        pair = machine.state(left), machine.state(right)
        return (
            partial(run_named, self._algorithm, machine, *pair, table.budget),
            partial(shortest_difference, machine, *pair, table.budget),
        )

    def _named_on_threads(self, threads: Nondeterministic) -> Outcome:
        """Compare what `threads` accepts with the empty language."""
        budget = self._space.table.budget
        machine = Determinized(threads, budget)
        return run_named(self._algorithm, machine, machine.start, 0, budget)
