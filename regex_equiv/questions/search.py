"""Searching the automata of two patterns for a string that answers a question."""

from functools import partial

from ..charset import CharSet
from ..decide.algorithms import ALGORITHMS, run_named
from ..decide.emptiness import Determinized
from ..decide.machines import Deterministic, Outcome, SearchProgress, Word, state_after
from ..derivatives.brzozowski import brzozowski_if_classical
from ..terms.facts import HAS_LARGE_COUNT, NOT_CLASSICAL
from .automata import Automata, Search, telling_pair
from .question import Goal, Question

BYTES_BEFORE_HEURISTICS = 1_000_000
# For inclusion, overlap and intersections, the plain search is seldom the better one.
_SHARE_IF_UNLIKELY = 8
_BYTES_FOR_READABILITY = 20_000_000


class AutomatonSearch:
    """With `samples` the automata read only those characters, and with `max_capture` only short
    captures.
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
        self._deciding = self.automata
        """The automata that gave the last answer."""

    def find(
        self, goal: Goal, max_length: int | None = None, progress: SearchProgress | None = None
    ) -> Word | None:
        """A shortest word of that kind, of readable characters if one as short is."""
        # Groups that differ in number or name differ on every match.
        goal = Goal.EITHER if self._question.shapes_differ else goal
        search = self.automata.plain_search(goal)
        if self._algorithm != "auto" and max_length is None:
            outcome = self._named(goal)
        elif not self._has_heuristics(goal):
            outcome = search(max_length=max_length, progress=progress)
        elif (brief := self._search_briefly(search, goal, max_length, progress)) is not None:
            outcome = brief
        else:
            from .heuristics import Heuristics

            heuristics = Heuristics(self.automata, goal)
            self._deciding, search = heuristics.automata, heuristics.search
            outcome = search(max_length=max_length, progress=progress)
        word = outcome.word
        self._question.iterations += outcome.iterations
        readable = self.alphabet.readable
        if word and max(word) >= readable > 0:
            again = partial(search, classes=readable, max_length=len(word))
            better = self._question.budget.attempt(_BYTES_FOR_READABILITY, again)
            if better is not None and better.word is not None:
                word = better.word
        return word

    def _has_heuristics(self, goal: Goal) -> bool:
        facts, (left, right) = self.automata.table.facts, self.automata.terms
        is_textbook = not (facts[left] | facts[right]) & (HAS_LARGE_COUNT | NOT_CLASSICAL)
        return goal is not Goal.DIFFERENT or not is_textbook

    def _search_briefly(
        self, search: Search, goal: Goal, max_length: int | None, progress: SearchProgress | None
    ) -> Outcome | None:
        """Run the plain search on a small budget. That answers most questions."""
        is_likely = goal is Goal.DIFFERENT and not self.automata.has_intersections
        max_bytes = BYTES_BEFORE_HEURISTICS // (1 if is_likely else _SHARE_IF_UNLIKELY)
        return self._question.budget.attempt(
            max_bytes, partial(search, max_length=max_length, progress=progress)
        )

    def left_accepts(self, word: Word) -> bool:
        machine, term = self._deciding.machine, self._deciding.terms[0]
        return machine.accepts(state_after(machine, machine.start(term), word))

    def named_machine(self) -> Deterministic:
        """The automaton that the algorithm asked for works on."""
        machine = self.automata.machine
        return (
            brzozowski_if_classical(machine)
            if ALGORITHMS[self._algorithm].on_brzozowski
            else machine
        )

    def _named(self, goal: Goal) -> Outcome:
        automata, budget = self.automata, self._question.budget
        if (threads := automata.threads(goal)) is not None:
            # What they accept is compared with the empty language.
            subsets = Determinized(threads, budget)
            return run_named(self._algorithm, subsets, subsets, subsets.start, 0, budget)
        left, right = map(
            automata.machine.start, telling_pair(goal, automata.table, automata.terms)
        )
        return run_named(
            self._algorithm, self.named_machine(), automata.machine, left, right, budget
        )
