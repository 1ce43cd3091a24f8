"""Searching conjunctions, such as password rules, without building their product automata.

A word that satisfies conjunction A but not conjunction B fails at least one conjunct of B. So there
is a separate search for each conjunct of B, unless that conjunct is shown to be equivalent to a
conjunct of A.
"""

from collections.abc import Callable, Sequence
from functools import partial, reduce
from itertools import count
from math import inf
from operator import and_
from typing import NamedTuple

from ...runtime.budget import AttemptAbandoned, Budget
from ..machines import Outcome, Symbolic
from .a_star import shortest_common
from .antichains import shortest_not_included
from .auto import shortest_difference
from .explicit import Explicit, build_explicit, product
from .thread_sets import ThreadSets

# The budgets for comparing two conjuncts, and for building one DFA, product or NFA.
_BYTES_PER_COMPARISON = 8_000_000
_BYTES_PER_DFA = 3_000_000
_BYTES_PER_PRODUCT = 1_000_000
_BYTES_PER_NFA = 150_000_000
# A DFA with more states than this for each thread is abandoned in favour of the NFA.
_MAX_STATES_PER_THREAD = 3


class Conjunct(NamedTuple):
    """A condition on a word: `state` accepts it or, if `holds` is False, `state` rejects it."""

    state: int
    holds: bool = True
    is_length_check: bool = False
    """Whether the state begins with a large bounded repeat of one character set, as `.{1,253}`."""

    def negated(self) -> "Conjunct":
        """Return the opposite condition."""
        return self._replace(holds=not self.holds)


SearchGoal = tuple[list[Conjunct], Conjunct | None]
"""The goal of one search: conjuncts that must all be true, and at most one that must be false."""


class TooLarge(Exception):
    """A conjunct has too many threads for its NFA to be built in full."""


def difference_goals(inner: list[Conjunct], outer: list[Conjunct]) -> list[SearchGoal]:
    """Return the goals that together describe the words that satisfy `inner` but not `outer`."""
    return [(inner, conjunct) for conjunct in outer if conjunct not in inner]


class ConjunctionSearch:
    """Finds words that satisfy conjunctions, and caches the automaton of each conjunct."""

    def __init__(self, machine: Symbolic, budget: Budget) -> None:
        self._machine = machine
        self._budget = budget
        self._sets = ThreadSets(machine, budget)
        self._dfas: dict[Conjunct, Explicit | None] = {}
        self._nfas: dict[int, Explicit] = {}

    def shortest(
        self,
        demands: list[SearchGoal],
        *,
        classes: int | None = None,
        max_length: int | None = None,
    ) -> Outcome:
        """Find a shortest word that meets any of `demands`, over the first `classes` classes.

        Raise TooLarge if the automaton of a conjunct cannot be built within its budget.
        """
        mask = self._machine.all_classes if classes is None else (1 << classes) - 1
        best, visited = None, 0
        limit = inf if max_length is None else max_length
        for required, failing in demands:
            word, iterations = self._shortest_for(required, failing, mask, limit)
            visited += iterations
            if word is not None:
                best, limit = word, len(word) - 1
        return Outcome(best, max(visited, 1))

    def _shortest_for(
        self, required: list[Conjunct], failing: Conjunct | None, classes: int, max_length: float
    ) -> Outcome:
        """Find a shortest word over the mask `classes` that meets `required` and fails `failing`.

        A plain inclusion is searched with antichains, and anything else with A*.
        """
        if (
            failing is not None
            and required[1:]
            and any(self._are_known_equivalent(conjunct, failing) for conjunct in required)
        ):
            return Outcome(None, 1)
        conjuncts = required if failing is None else [*required, failing.negated()]
        sets = self._sets
        forbidden = [conjunct.state for conjunct in conjuncts if not conjunct.holds]
        is_inclusion = len(conjuncts) == len(forbidden) + 1 and len(forbidden) <= 1
        # To fail a length check, A* is better: its lower bound leads directly to a long word.
        if is_inclusion and not (failing is not None and failing.is_length_check):
            inner = sets.of(conjunct.state for conjunct in conjuncts if conjunct.holds)
            return shortest_not_included(
                sets, (inner, sets.of(forbidden)), classes, self._budget, max_length
            )
        automata: list[Explicit] = []
        forbidden = []
        for conjunct in conjuncts:
            automaton = self._dfa(conjunct)
            if automaton is None and conjunct.holds:
                automaton = self._nfa(conjunct.state)
            if automaton is None:
                forbidden.append(conjunct.state)
            else:
                automata.append(automaton)
        if not automata:
            automata.append(Explicit([None], 1, [[(classes, 0)]], [0]))
        classes = reduce(and_, (automaton.classes() for automaton in automata), classes)
        # `automaton` now belongs to the last conjunct, which is the negation of `failing`.
        if failing is not None and automaton is not None:
            if failing.is_length_check and len(automata) > 1:
                non_final = reduce(and_, (other.non_final_classes() for other in automata[:-1]))
                automata[-1] = automata[-1].restricted(non_final & classes, classes)
            automata = self._with_best_product(automata, classes)
        return shortest_common(
            automata, sets, sets.of(forbidden), classes, self._budget, max_length
        )

    def _are_known_equivalent(self, first: Conjunct, second: Conjunct) -> bool:
        """Return True if a search on a small budget shows that the conjuncts are equivalent."""
        if first.holds != second.holds:
            return False
        search = partial(
            shortest_difference, self._machine, first.state, second.state, self._budget
        )
        outcome = self._budget.attempt(_BYTES_PER_COMPARISON, search)
        return outcome is not None and outcome.word is None

    def _with_best_product(self, required: list[Explicit], classes: int) -> list[Explicit]:
        """Replace the last automaton and one other by their product, to improve A*'s lower bound.

        The product chosen is the one whose shortest word exceeds those of its factors together by
        the most, if any does. An empty product is returned alone. For example, "not 1 to 253
        characters" accepts the empty word, but its product with "1 to 255 characters" needs 254.
        """
        *others, last = required
        best, best_gain = required, 0.0
        for index, other in sorted(enumerate(others), key=lambda item: len(item[1].names)):
            multiply = partial(product, other, last, classes, self._budget)
            both = self._budget.attempt(_BYTES_PER_PRODUCT, multiply)
            if both is not None and not both.starts:
                return [both]
            if (
                both is not None
                and (gain := both.shortest_length - other.shortest_length - last.shortest_length)
                > best_gain
            ):
                best, best_gain = [*others[:index], *others[index + 1 :], both], gain
        return best

    def _dfa(self, conjunct: Conjunct) -> Explicit | None:
        """Return the DFA of `conjunct`, or None if the DFA is too large."""
        if conjunct not in self._dfas:
            machine = self._machine

            def accepts(state: int) -> bool:
                return machine.accepts(state) == conjunct.holds

            moves = self._moves_until_blowup() if conjunct.holds else machine.moves
            build = partial(build_explicit, [conjunct.state], moves, accepts, self._budget)
            dfa = self._budget.attempt(_BYTES_PER_DFA, build)
            if dfa is not None and not conjunct.holds:
                # The states are complemented, so A* must not take their names for threads.
                dfa.names = [None] * len(dfa.names)
            self._dfas[conjunct] = dfa
        return self._dfas[conjunct]

    def _moves_until_blowup(self) -> Callable[[int], Sequence[tuple[int, int]]]:
        """Return a `moves` function that abandons the attempt once the DFA outgrows the NFA."""
        threads: set[int] = set()
        states = count(1)

        def moves(state: int) -> Sequence[tuple[int, int]]:
            threads.update(self._machine.parts(state))
            if next(states) > _MAX_STATES_PER_THREAD * len(threads):
                raise AttemptAbandoned
            return self._machine.moves(state)

        return moves

    def _nfa(self, state: int) -> Explicit:
        """Return the NFA whose states are the threads reachable from `state`, or raise TooLarge."""
        if state not in self._nfas:
            machine, budget = self._machine, self._budget
            starts = sorted(machine.parts(state))
            nfa = budget.attempt(
                _BYTES_PER_NFA,
                lambda: build_explicit(starts, machine.thread_moves, machine.accepts, budget),
            )
            if nfa is None:
                raise TooLarge
            self._nfas[state] = nfa
        return self._nfas[state]
