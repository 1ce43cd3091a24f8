"""Searching the automata of two patterns for a string that answers a question."""

from collections.abc import Callable
from functools import partial

from ..charset import CharSet
from ..decide.algorithms import ALGORITHMS, run_named
from ..decide.auto import shortest_difference
from ..decide.emptiness import Determinized, Overlap, shortest_accepted
from ..decide.machines import Deterministic, Nondeterministic, Outcome, Word, state_after
from ..derivatives.automaton import PartialDerivativeAutomaton
from ..derivatives.brzozowski import brzozowski_if_classical
from ..derivatives.disagreement import Disagreement
from ..lowering.alignment import aligned
from ..syntax.pattern import Pattern
from ..terms.facts import MAY_BE_EMPTY
from ..terms.forms import EPSILON, NOTHING, Term
from .question import Goal, Question

_EFFORT_FOR_READABILITY = 20_000_000


class AutomatonSearch:
    """The automata of a question's patterns, true to their trees.

    With `samples` they read only those characters, and with `max_capture` only short captures.
    """

    def __init__(
        self, question: Question, samples: CharSet | None = None, max_capture: int | None = None
    ) -> None:
        self._question = question
        self._builder = builder = question.builder(samples)
        self._algorithm = question.options.algorithm
        self._disagreement: Nondeterministic | None = None
        self.alphabet = builder.alphabet
        patterns, mode, same = question.patterns, question.options.mode, question.same
        left, right = builder.lower(patterns[0], same), builder.lower(patterns[1], same)
        self.terms = [left.term, right.term]
        if same == "strings":
            self.terms = list(map(builder.language, patterns, self.terms, (mode, mode)))
        self.machine = PartialDerivativeAutomaton(
            builder.table, left.lookahead_tags | right.lookahead_tags, max_capture
        )
        if (left.has_wide_count or right.has_wide_count) and self._algorithm == "auto":
            self._align(left.has_irregular_tags or right.has_irregular_tags)
        if same != "strings":
            self._disagreement = self._disagreement_of(
                patterns, self.terms, mode, builder.in_domain
            )

    def _disagreement_of(
        self, patterns: list[Pattern], bodies: list[Term], mode: str, domain: Term
    ) -> Nondeterministic:
        builder = self._builder
        left, right = map(partial(builder.searches, mode=mode), patterns, bodies)
        scans = builder.scans(patterns[0], bodies[0]) if mode == "finditer" else {}
        return Disagreement(self.machine.derivatives, left, right, scans, domain)

    def _align(self, has_irregular_tags: bool) -> None:
        table, question = self._builder.table, self._question
        mode, same = question.options.mode, question.same
        left, right = self.terms

        def agree(first: Term, second: Term) -> bool:
            if same == "strings":
                return shortest_difference(self.machine, first, second, table.budget).word is None
            # What comes before a tail sees only its first match.
            anchored = "fullmatch" if mode == "fullmatch" else "match"
            patterns = [question.patterns[0]] * 2
            threads = self._disagreement_of(patterns, [first, second], anchored, EPSILON)
            return shortest_accepted(threads, table.budget).word is None

        # After an empty match, `finditer` may ask a tail for its second match too.
        may_retry = mode == "finditer" and (table.facts[left] | table.facts[right]) & MAY_BE_EMPTY
        is_safe = same == "strings" or not (may_retry or has_irregular_tags)
        if is_safe and NOTHING not in self.terms:
            self.terms = aligned(table, left, right, same != "strings", agree)

    def find(self, goal: Goal, max_length: int | None = None) -> Word | None:
        """A shortest word of that kind, of readable characters if one as short is."""
        # Groups that differ in number or name differ on every match.
        named, search = self._procedures(Goal.EITHER if self._question.shapes_differ else goal)
        is_named = self._algorithm != "auto" and max_length is None
        word, iterations = named() if is_named else search(max_length=max_length)
        self._question.iterations += iterations
        readable = self.alphabet.readable
        if word and max(word) >= readable > 0:
            again = partial(search, classes=readable, max_length=len(word))
            better = self._question.budget.attempt(_EFFORT_FOR_READABILITY, again)
            if better is not None and better.word is not None:
                word = better.word
        return word

    def left_accepts(self, word: Word) -> bool:
        machine = self.machine
        return machine.accepts(state_after(machine, machine.start(self.terms[0]), word))

    def named_machine(self) -> Deterministic:
        """The automaton that the algorithm asked for works on."""
        on_brzozowski = ALGORITHMS[self._algorithm].on_brzozowski
        return brzozowski_if_classical(self.machine) if on_brzozowski else self.machine

    def _procedures(self, goal: Goal) -> tuple[Callable[[], Outcome], Callable[..., Outcome]]:
        """The named algorithm's search for `goal`, and the default one."""
        table, machine = self._builder.table, self.machine
        threads = self._disagreement
        if threads is None:
            left, right = self.terms
            if goal is Goal.BOTH:
                pair = machine.start(left), machine.start(right)
                threads = Overlap(machine, *pair, table.size, table.budget)
            elif goal is not Goal.DIFFERENT:
                # The strings of one side alone are what the union has beyond the other side.
                other = {Goal.ONLY_LEFT: right, Goal.ONLY_RIGHT: left, Goal.EITHER: NOTHING}[goal]
                left, right = table.union(self.terms), other
        if threads is not None:
            search = partial(shortest_accepted, threads, table.budget)
            return partial(self._named_on_threads, threads), search
        pair = machine.start(left), machine.start(right)
        search = partial(shortest_difference, machine, *pair, table.budget)
        return partial(self._named_on_states, *pair), search

    def _named_on_states(self, left: int, right: int) -> Outcome:
        budget = self._question.budget
        return run_named(self._algorithm, self.named_machine(), self.machine, left, right, budget)

    def _named_on_threads(self, threads: Nondeterministic) -> Outcome:
        """Compare what `threads` accepts with the empty language."""
        budget = self._question.budget
        machine = Determinized(threads, budget)
        return run_named(self._algorithm, machine, machine, machine.start, 0, budget)
