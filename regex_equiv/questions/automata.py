"""The automata for a question's two patterns, and the plain searches on those automata.

The automata follow the patterns' trees and ignore quirks. A plain search uses no heuristics.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from ..decide.emptiness import Overlap, shortest_accepted
from ..decide.heuristics.auto import shortest_difference
from ..decide.machines import Nondeterministic, Outcome
from ..derivatives.automaton import PartialDerivativeAutomaton
from ..derivatives.disagreement import Disagreement
from ..derivatives.unaligned import UnalignedDisagreement
from ..lowering.alignment import share_tails
from ..lowering.builder import TermBuilder
from ..syntax.nodes import Intersection
from ..syntax.pattern import Pattern
from ..terms.facts import MAY_BE_EMPTY
from ..terms.forms import EPSILON, NOTHING, Term
from ..terms.table import TermTable
from .question import Goal, Question

Search = Callable[..., Outcome]
"""A search for a shortest word. It takes the keywords `classes`, `max_length` and `progress`."""


def distinguishing_pair(goal: Goal, table: TermTable, terms: Sequence[Term]) -> tuple[Term, Term]:
    """Return two terms that differ on exactly the witnesses for `goal`, which must not be BOTH."""
    left, right = terms
    if goal is Goal.DIFFERENT:
        return left, right
    # The strings that only one side matches are those in the union but not in the other side.
    other = {Goal.ONLY_LEFT: right, Goal.ONLY_RIGHT: left, Goal.EITHER: NOTHING}[goal]
    return table.union(terms), other


class Automata:
    """The terms of two patterns, and the automata that are built from the terms on demand.

    With `max_capture`, backreferences are followed only for captures up to that length.
    """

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
            self._align_tails(left.has_irregular_tags or right.has_irregular_tags)
        if same != "strings":
            self._disagreement = self._build_disagreement(
                patterns, self.terms, mode, builder.in_domain
            )

    def _build_disagreement(
        self, patterns: list[Pattern], bodies: list[Term], mode: str, domain: Term
    ) -> Nondeterministic:
        """Return an NFA for the inputs on which the patterns report different spans or groups."""
        builder = self.builder
        left, right = map(partial(builder.searches, mode=mode), patterns, bodies)
        if mode == "finditer" and self.question.may_restart_apart:
            both_scans = list(map(builder.scans, patterns, bodies))
            return UnalignedDisagreement(
                self.machine.derivatives, [left, right], both_scans, domain
            )
        scans = builder.scans(patterns[0], bodies[0]) if mode == "finditer" else {}
        return Disagreement(self.machine.derivatives, left, right, scans, domain)

    def _align_tails(self, has_irregular_tags: bool) -> None:
        """Rewrite `self.terms` so that their equivalent tails are the same term, where that is
        safe.
        """
        table, question = self.table, self.question
        mode, same = question.options.mode, question.same
        left, right = self.terms

        def are_equivalent(first: Term, second: Term) -> bool:
            if same == "strings":
                return shortest_difference(self.machine, first, second, table.budget).word is None
            # The part of a pattern before a tail depends only on the tail's first match.
            anchored = "fullmatch" if mode == "fullmatch" else "match"
            # Where a tail ends always counts, and must not use the tags of any group.
            patterns = [replace(question.patterns[0], compares_match=True, chosen_groups=None)] * 2
            nfa = self._build_disagreement(patterns, [first, second], anchored, EPSILON)
            return shortest_accepted(nfa, table.budget).word is None

        # After an empty match, `finditer` may backtrack into a tail for its second match.
        may_retry = mode == "finditer" and (table.facts[left] | table.facts[right]) & MAY_BE_EMPTY
        is_safe = same == "strings" or not (may_retry or has_irregular_tags)
        if is_safe and NOTHING not in self.terms:
            self.terms = share_tails(table, left, right, same != "strings", are_equivalent)

    def witness_nfa(self, goal: Goal) -> Nondeterministic | None:
        """Return an NFA of witnesses for `goal`, or None if `distinguishing_pair` applies."""
        if self._disagreement is None and goal is Goal.BOTH:
            left, right = map(self.machine.start, self.terms)
            return Overlap(self.machine, left, right, self.table.size, self.table.budget)
        return self._disagreement

    def plain_search(self, goal: Goal) -> Search:
        """Return the search for a witness for `goal` that uses no heuristics."""
        machine, budget = self.machine, self.table.budget
        if (nfa := self.witness_nfa(goal)) is not None:
            return partial(shortest_accepted, nfa, budget)
        left, right = distinguishing_pair(goal, self.table, self.terms)
        return partial(
            shortest_difference, machine, machine.start(left), machine.start(right), budget
        )
