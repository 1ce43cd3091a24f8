"""The automata of a question's patterns, true to their trees, and the plain searches on them."""

from collections.abc import Callable, Sequence
from functools import partial

from ..decide.emptiness import Overlap, shortest_accepted
from ..decide.heuristics.auto import shortest_difference
from ..decide.machines import Nondeterministic, Outcome
from ..derivatives.automaton import PartialDerivativeAutomaton
from ..derivatives.disagreement import Disagreement
from ..lowering.alignment import aligned
from ..lowering.builder import TermBuilder
from ..syntax.nodes import Intersection
from ..syntax.pattern import Pattern
from ..terms.facts import MAY_BE_EMPTY
from ..terms.forms import EPSILON, NOTHING, Term
from ..terms.table import TermTable
from .question import Goal, Question

Search = Callable[..., Outcome]
"""Finds a shortest word of some kind; it takes `classes`, `max_length` and `progress`."""


def telling_pair(goal: Goal, table: TermTable, terms: Sequence[Term]) -> tuple[Term, Term]:
    """Two terms that differ on just the strings of that kind."""
    left, right = terms
    if goal is Goal.DIFFERENT:
        return left, right
    # The strings of one side alone are what the union has beyond the other side.
    other = {Goal.ONLY_LEFT: right, Goal.ONLY_RIGHT: left, Goal.EITHER: NOTHING}[goal]
    return table.union(terms), other


class Automata:
    """With `max_capture`, they follow only short captures."""

    def __init__(
        self,
        question: Question,
        patterns: list[Pattern],
        builder: TermBuilder,
        max_capture: int | None,
    ) -> None:
        self.question = question
        self.builder = builder
        self.table = builder.table
        self.max_capture = max_capture
        self._disagreement: Nondeterministic | None = None
        mode, same = question.options.mode, question.same
        left, right = builder.lower(patterns[0], same), builder.lower(patterns[1], same)
        self.terms = [left.term, right.term]
        if same == "strings":
            self.terms = list(map(builder.language, patterns, self.terms, (mode, mode)))
        self.machine = PartialDerivativeAutomaton(
            builder.table, left.lookahead_tags | right.lookahead_tags, max_capture
        )
        self.has_intersections = any(Intersection in pattern.node_types for pattern in patterns)
        self.has_large_bounds = left.has_large_count or right.has_large_count
        if self.has_large_bounds and question.options.algorithm == "auto":
            self._align(left.has_irregular_tags or right.has_irregular_tags)
        if same != "strings":
            self._disagreement = self._disagreement_of(
                patterns, self.terms, mode, builder.in_domain
            )

    def _disagreement_of(
        self, patterns: list[Pattern], bodies: list[Term], mode: str, domain: Term
    ) -> Nondeterministic:
        builder = self.builder
        left, right = map(partial(builder.searches, mode=mode), patterns, bodies)
        scans = builder.scans(patterns[0], bodies[0]) if mode == "finditer" else {}
        return Disagreement(self.machine.derivatives, left, right, scans, domain)

    def _align(self, has_irregular_tags: bool) -> None:
        table, question = self.table, self.question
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

    def threads(self, goal: Goal) -> Nondeterministic | None:
        """An automaton for the strings of that kind, unless a `telling_pair` shows them."""
        if self._disagreement is None and goal is Goal.BOTH:
            left, right = map(self.machine.start, self.terms)
            return Overlap(self.machine, left, right, self.table.size, self.table.budget)
        return self._disagreement

    def plain_search(self, goal: Goal) -> Search:
        machine, budget = self.machine, self.table.budget
        if (threads := self.threads(goal)) is not None:
            return partial(shortest_accepted, threads, budget)
        left, right = telling_pair(goal, self.table, self.terms)
        return partial(
            shortest_difference, machine, machine.start(left), machine.start(right), budget
        )
