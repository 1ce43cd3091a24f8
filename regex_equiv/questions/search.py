"""Searching the automata of two patterns for a witness."""

from functools import partial

from ..charset import CharSet
from ..decide.algorithms import ALGORITHMS, run_named
from ..decide.emptiness import Determinized
from ..decide.machines import Deterministic, Outcome, SearchProgress, Word, state_after
from ..derivatives.brzozowski import brzozowski_if_classical
from ..terms.facts import HAS_LARGE_COUNT, NOT_CLASSICAL
from .automata import Automata, Search, distinguishing_pair
from .question import Goal, Question

# The budget of the plain search, before the heuristics are tried.
BYTES_BEFORE_HEURISTICS = 1_000_000
# That budget is divided by this number for inclusion, overlap and patterns with intersections,
# where the heuristics are usually faster.
_PLAIN_BUDGET_DIVISOR = 8
# The budget for a second search, for an equally short witness made of readable characters.
_BYTES_FOR_READABILITY = 20_000_000


class AutomatonSearch:
    """Finds witnesses with the chosen algorithm, or with the plain search and then heuristics.

    With `samples`, the automata read only those characters. With `max_capture`, backreferences are
    followed only for captures up to that length.
    """

    def __init__(
        self, question: Question, samples: CharSet | None = None, max_capture: int | None = None
    ) -> None:
        self._question = question
        self._algorithm = question.options.algorithm
        self.automata = Automata(
            question, question.patterns, question.builder(samples), max_capture
        )
        self.alphabet = self.automata.builder.alphabet
        self._last_automata = self.automata
        """The automata that gave the last answer."""

    def find(
        self, goal: Goal, max_length: int | None = None, progress: SearchProgress | None = None
    ) -> Word | None:
        """Return a shortest witness for `goal`, or None if there is none within `max_length`.

        Among the shortest witnesses, one that has only readable characters is preferred.
        """
        # If the patterns' groups differ in number or name, any match is a difference.
        goal = Goal.EITHER if self._question.group_lists_differ else goal
        search = self.automata.plain_search(goal)
        if self._algorithm != "auto" and max_length is None:
            outcome = self._run_named_algorithm(goal)
        elif not self._has_heuristics(goal):
            outcome = search(max_length=max_length, progress=progress)
        elif (brief := self._search_briefly(search, goal, max_length, progress)) is not None:
            outcome = brief
        else:
            from .heuristics import Heuristics

            heuristics = Heuristics(self.automata, goal)
            self._last_automata, search = heuristics.automata, heuristics.search
            outcome = search(max_length=max_length, progress=progress)
        word = outcome.word
        self._question.iterations += outcome.iterations
        readable = self.alphabet.readable
        if word and max(word) >= readable > 0:
            search_readable = partial(search, classes=readable, max_length=len(word))
            better = self._question.budget.attempt(_BYTES_FOR_READABILITY, search_readable)
            if better is not None and better.word is not None:
                word = better.word
        return word

    def _has_heuristics(self, goal: Goal) -> bool:
        """Return False if the question is the equivalence of classical terms with small bounds."""
        facts, (left, right) = self.automata.table.facts, self.automata.terms
        is_textbook = not (facts[left] | facts[right]) & (HAS_LARGE_COUNT | NOT_CLASSICAL)
        return goal is not Goal.DIFFERENT or not is_textbook

    def _search_briefly(
        self, search: Search, goal: Goal, max_length: int | None, progress: SearchProgress | None
    ) -> Outcome | None:
        """Run the plain search on a small budget, which is enough for most questions.

        Return None if the budget runs out.
        """
        suits_plain_search = goal is Goal.DIFFERENT and not self.automata.has_intersections
        max_bytes = BYTES_BEFORE_HEURISTICS // (1 if suits_plain_search else _PLAIN_BUDGET_DIVISOR)
        return self._question.budget.attempt(
            max_bytes, partial(search, max_length=max_length, progress=progress)
        )

    def left_accepts(self, word: Word) -> bool:
        """Return True if the left pattern's automaton accepts `word`."""
        machine, term = self._last_automata.machine, self._last_automata.terms[0]
        return machine.accepts(state_after(machine, machine.start(term), word))

    def named_machine(self) -> Deterministic:
        """Return the automaton on which the algorithm that the user chose runs."""
        machine = self.automata.machine
        return (
            brzozowski_if_classical(machine)
            if ALGORITHMS[self._algorithm].on_brzozowski
            else machine
        )

    def _run_named_algorithm(self, goal: Goal) -> Outcome:
        """Search for a witness for `goal` with the algorithm that the user chose."""
        automata, budget = self.automata, self._question.budget
        if (nfa := automata.witness_nfa(goal)) is not None:
            # The NFA's language is compared with the empty language, which is state 0.
            subsets = Determinized(nfa, budget)
            return run_named(self._algorithm, subsets, subsets, subsets.start, 0, budget)
        left, right = map(
            automata.machine.start, distinguishing_pair(goal, automata.table, automata.terms)
        )
        return run_named(
            self._algorithm, self.named_machine(), automata.machine, left, right, budget
        )
