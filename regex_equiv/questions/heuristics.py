"""What the `auto` algorithm tries when the plain search does not answer a question quickly.

First the patterns are normalised. Then the parts that they share are treated as letters. Then
conjunctions and inclusions get an A* search. A word that any of these finds is a shortest one.
"""

from contextlib import suppress
from functools import cache, partial

from ..decide.heuristics.auto import shortest_difference
from ..decide.heuristics.conjunctions import (
    Conjunct,
    ConjunctionSearch,
    SearchGoal,
    TooLarge,
    difference_goals,
)
from ..decide.heuristics.dijkstra import least_weight_difference
from ..decide.machines import Outcome, SearchProgress, Word, state_after
from ..derivatives.automaton import PartialDerivativeAutomaton
from ..lowering.abstraction import Abstraction
from ..lowering.builder import TermBuilder
from ..syntax.nodes import Look, Node, postorder
from ..syntax.normalization import Normalizer
from ..syntax.pattern import Pattern
from ..terms.facts import HAS_LARGE_COUNT, NOT_CLASSICAL
from ..terms.forms import ANYTHING, NOTHING, Ahead, And, Loop, Not, OneOf, Term
from ..terms.shortest import shortest_word
from .automata import Automata, distinguishing_pair
from .question import Goal

_BYTES_FOR_ABSTRACTION = 4_000_000
_BYTES_FOR_DIJKSTRA = 2_000_000
_BYTES_PER_LOOKAHEAD = 400_000
_MAX_LOOKAHEADS_COMPARED = 2_000


class Heuristics:
    """The heuristics for one goal. `automata` are the automata that they work on."""

    def __init__(self, plain: Automata, goal: Goal) -> None:
        self._goal = goal
        self._budget = plain.table.budget
        # The conjuncts of an intersection are searched as they are, unless two sides are compared.
        skips_normalization = plain.table.automata or (
            plain.has_intersections and goal is not Goal.DIFFERENT
        )
        self.automata = plain if skips_normalization else _normalized(plain)
        self._conjunctions = ConjunctionSearch(self.automata.machine, self._budget)

    def search(
        self,
        *,
        classes: int | None = None,
        max_length: int | None = None,
        progress: SearchProgress | None = None,
    ) -> Outcome:
        """Return the outcome of the first heuristic that succeeds, or else of the plain search.

        If they are given, only the first `classes` classes are used, and only words of up to
        `max_length` characters are considered.
        """
        outcome = None
        if self.automata.question.same == "strings":
            is_unrestricted = classes is max_length is None
            if is_unrestricted and self._goal is not Goal.BOTH and not self.automata.table.automata:
                outcome = self._budget.attempt(_BYTES_FOR_ABSTRACTION, self._by_abstraction)
            elif is_unrestricted and self._goal is Goal.BOTH:
                outcome = self._overlap_with_anything()
            outcome = outcome or self._by_conjuncts(classes, max_length)
        plain_search = self.automata.plain_search(self._goal)
        return outcome or plain_search(classes=classes, max_length=max_length, progress=progress)

    def _overlap_with_anything(self) -> Outcome | None:
        """If one side matches every string, return a shortest word of the other side.

        Return None if that other side is empty, is not classical or may contain a given automaton.
        """
        table, terms = self.automata.table, self.automata.terms
        other = terms[1] if terms[0] == ANYTHING else terms[0]
        is_plain = other != NOTHING and not (table.facts[other] & NOT_CLASSICAL or table.automata)
        return Outcome(shortest_word(table, other), 1) if ANYTHING in terms and is_plain else None

    def _by_abstraction(self) -> Outcome | None:
        """Compare the terms with their shared parts treated as letters. None means unknown."""
        table, machine, budget = self.automata.table, self.automata.machine, self._budget
        pair = distinguishing_pair(self._goal, table, self.automata.terms)
        if pair[0] == pair[1]:
            return Outcome(None, 1)
        abstraction = Abstraction(table, *self.automata.terms)
        if not abstraction.letters:
            return None
        abstract_machine = PartialDerivativeAutomaton(abstraction.table)
        abstract_pair = distinguishing_pair(self._goal, abstraction.table, abstraction.terms)
        if (outcome := shortest_difference(abstract_machine, *abstract_pair, budget)).word is None:
            return outcome
        # Each letter is expanded to as short a word as possible, so no witness is shorter than the
        # word of least weight. That word is then checked on the real automaton.
        expansions: list[Word] = [[index] for index in range(table.size)]
        for letter in abstraction.letters:
            is_regular = not table.facts[letter] & NOT_CLASSICAL
            expansions.append(shortest_word(table, letter) if is_regular else [])
        weights = list(map(len, expansions))
        dijkstra = partial(
            least_weight_difference, abstract_machine, *abstract_pair, weights, budget
        )
        letters, visited = budget.attempt(_BYTES_FOR_DIJKSTRA, dijkstra) or Outcome(None, 0)
        if letters is None:
            return None
        word = [index for letter in letters for index in expansions[letter]]
        left, right = (state_after(machine, machine.start(term), word) for term in pair)
        return Outcome(word, visited) if machine.accepts(left) != machine.accepts(right) else None

    def _by_conjuncts(self, classes: int | None, max_length: int | None) -> Outcome | None:
        """Search the two sides as conjunctions. None means that this heuristic gave no answer."""
        left, right = map(self._conjuncts, self.automata.terms)
        if self._goal is Goal.DIFFERENT and len(left) == len(right) == 1:
            return None
        both = [
            conjunct for conjunct in dict.fromkeys(left + right) if conjunct != Conjunct(ANYTHING)
        ]
        checks_by_goal: dict[Goal, list[SearchGoal]] = {
            Goal.DIFFERENT: difference_goals(left, right) + difference_goals(right, left),
            Goal.ONLY_LEFT: difference_goals(left, right),
            Goal.ONLY_RIGHT: difference_goals(right, left),
            Goal.BOTH: [(both or left, None)],
            Goal.EITHER: [(left, None), (right, None)],
        }
        with suppress(TooLarge):
            return self._conjunctions.shortest(
                checks_by_goal[self._goal], classes=classes, max_length=max_length
            )
        return None

    def _conjuncts(self, whole: Term) -> list[Conjunct]:
        """Return conditions on the entire input whose conjunction is equivalent to `whole`."""
        table = self.automata.table
        found: dict[Conjunct, None] = {}
        pending = [(whole, True)]
        while pending:
            term, holds = pending.pop()
            head, tail = table.split(term)
            form, first = table.forms[term], table.forms[head]
            if type(form) is Not:
                pending.append((form.body, not holds))
            elif holds and type(form) is And:
                pending += [(member, True) for member in sorted(form.members)]
            elif holds and type(first) is Ahead:
                pending += [(tail, True), (first.rest, not first.negative)]
            elif table.is_text_start(head):
                pending.append((tail, holds))
            elif (term, holds) != (ANYTHING, True):
                is_length_check = (
                    type(first) is Loop
                    and type(table.forms[first.body]) is OneOf
                    and bool(table.facts[head] & HAS_LARGE_COUNT)
                    and not table.facts[tail] & HAS_LARGE_COUNT
                )
                found[Conjunct(self.automata.machine.start(term), holds, is_length_check)] = None
        return list(found) or [Conjunct(ANYTHING)]


def _normalized(plain: Automata) -> Automata:
    """Return automata for the question's patterns after normalisation."""
    question = plain.question
    normalizer = Normalizer(
        question.budget, _LookaheadComparer(plain.builder.with_new_table()).are_equivalent
    )
    mode, same = question.options.mode, question.same
    patterns = question.patterns
    if plain.has_large_bounds:
        patterns = question.with_length_limits_applied(patterns)
    patterns = [normalizer.of(pattern, mode, same) for pattern in patterns]
    return Automata(question, patterns, plain.builder.with_new_table(), plain.max_capture)


class _LookaheadComparer:
    """Decides whether two lookaheads hold at the same positions."""

    def __init__(self, builder: TermBuilder) -> None:
        self._builder = builder
        self._machine = PartialDerivativeAutomaton(builder.table)
        self._term = cache(self._lower)
        self._comparisons = 0

    def _lower(self, body: Node) -> Term | None:
        """Return a term for the inputs that start with `body`, or None if it has a lookbehind."""
        if any(type(node) is Look and node.behind for node in postorder(body)):
            return None
        return self._builder.prefixes(self._builder.lower(Pattern("", "", body), "strings").term)

    def are_equivalent(self, first: Node, second: Node) -> bool:
        """Return True if two lookahead bodies are shown to be equivalent. False means unknown."""
        self._comparisons += 1
        left, right = self._term(first), self._term(second)
        if left is None or right is None or self._comparisons > _MAX_LOOKAHEADS_COMPARED:
            return False
        budget = self._builder.table.budget
        search = partial(shortest_difference, self._machine, left, right, budget)
        outcome = budget.attempt(_BYTES_PER_LOOKAHEAD, search)
        return outcome is not None and outcome.word is None
