"""Searching the automata of two patterns for a string that answers a question."""

from collections.abc import Callable
from enum import Enum
from functools import partial

from ..decide.algorithms import run_named
from ..decide.auto import shortest_difference
from ..decide.emptiness import Determinized, Overlap, shortest_accepted
from ..decide.machines import Nondeterministic, Outcome, Word, state_after
from ..derivatives.automaton import PartialDerivativeAutomaton
from ..derivatives.linear_form import Derivatives
from ..syntax.pattern import Pattern
from ..terms.kinds import EPSILON, MAY_BE_EMPTY, NOTHING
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
        self._disagreement: Nondeterministic | None = None
        table = space.table
        if same == "strings":
            self.terms = [space.language(pattern, mode) for pattern in patterns]
        else:
            self.terms = [space.lower(pattern, same) for pattern in patterns]
        self.machine = PartialDerivativeAutomaton(Derivatives(table, max_capture))
        if table.has_wide_count and algorithm == "auto":
            self._align(patterns[0], mode, same)
        if same != "strings":
            self._disagreement = self._disagreement_of(patterns, self.terms, mode, space.in_domain)

    def _disagreement_of(
        self, patterns: list[Pattern], bodies: list[int], mode: str, domain: int
    ) -> Nondeterministic:
        from ..derivatives.disagreement import Disagreement

        space = self._space
        left, right = map(partial(space.searches, mode=mode), patterns, bodies)
        scans = space.searches(patterns[0], bodies[0], mode, True) if mode == "finditer" else []
        searches = list(zip(left, right, strict=True))
        return Disagreement(self.machine.derivatives, searches, scans, domain)

    def _align(self, pattern: Pattern, mode: str, same: str) -> None:
        from .alignment import aligned

        table = self._space.table
        left, right = self.terms

        def agree(first: int, second: int) -> bool:
            if same == "strings":
                return shortest_difference(self.machine, first, second, table.budget).word is None
            # What comes before a tail sees only its first match.
            anchored = "fullmatch" if mode == "fullmatch" else "match"
            threads = self._disagreement_of([pattern, pattern], [first, second], anchored, EPSILON)
            return shortest_accepted(threads, table.budget).word is None

        # After an empty match, `finditer` may ask a tail for its second match too.
        may_retry = mode == "finditer" and (table.facts[left] | table.facts[right]) & MAY_BE_EMPTY
        is_safe = same == "strings" or not (may_retry or table.has_irregular_tags)
        if is_safe and NOTHING not in self.terms:
            self.terms = aligned(table, left, right, same != "strings", agree)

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
        threads = self._disagreement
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
