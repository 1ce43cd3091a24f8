"""Questions about conjunctions, such as a password's rules, without building either one whole.

A string of one conjunction that is not in another fails some one conjunct of that other. So each
of those is refuted on its own, unless a single conjunct of the first is seen to imply it.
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
from .antichains import shortest_beyond
from .auto import shortest_difference
from .explicit import Explicit, product, written_out
from .thread_sets import ThreadSets

_BYTES_PER_PAIR = 8_000_000
_BYTES_PER_DFA = 3_000_000
_BYTES_PER_PRODUCT = 1_000_000
_BYTES_PER_NFA = 150_000_000
_MAX_STATES_PER_THREAD = 3


class Conjunct(NamedTuple):
    """The words that a state accepts, or those that it does not."""

    state: int
    holds: bool = True
    is_length_check: bool = False
    """Whether the state begins with a large count of one class, as `.{1,253}` does."""

    def negated(self) -> "Conjunct":
        return self._replace(holds=not self.holds)


Demand = tuple[list[Conjunct], Conjunct | None]
"""Conjuncts that must all be true, and one that must be false."""


class TooLarge(Exception):
    """A conjunct has too many threads to write out."""


def beyond(inner: list[Conjunct], outer: list[Conjunct]) -> list[Demand]:
    """The ways to be in one conjunction and not in the other."""
    return [(inner, conjunct) for conjunct in outer if conjunct not in inner]


class ConjunctionSearch:
    def __init__(self, machine: Symbolic, budget: Budget) -> None:
        self._machine = machine
        self._budget = budget
        self._sets = ThreadSets(machine, budget)
        self._dfas: dict[Conjunct, Explicit | None] = {}
        self._nfas: dict[int, Explicit] = {}

    def shortest(
        self, demands: list[Demand], *, classes: int | None = None, max_length: int | None = None
    ) -> Outcome:
        """A shortest word that meets one of `demands`. Raises TooLarge."""
        mask = self._machine.all_classes if classes is None else (1 << classes) - 1
        best, visited = None, 0
        limit = inf if max_length is None else max_length
        for true, false in demands:
            word, iterations = self._meeting(true, false, mask, limit)
            visited += iterations
            if word is not None:
                best, limit = word, len(word) - 1
        return Outcome(best, max(visited, 1))

    def _meeting(
        self, true: list[Conjunct], false: Conjunct | None, classes: int, max_length: float
    ) -> Outcome:
        if false is not None and true[1:] and any(self._agree(own, false) for own in true):
            return Outcome(None, 1)
        conjuncts = true if false is None else [*true, false.negated()]
        sets = self._sets
        forbidden = [conjunct.state for conjunct in conjuncts if not conjunct.holds]
        is_inclusion = len(conjuncts) == len(forbidden) + 1 and len(forbidden) <= 1
        # Against a length check, A* can go straight for a word that is too long.
        if is_inclusion and not (false is not None and false.is_length_check):
            inner = sets.of(conjunct.state for conjunct in conjuncts if conjunct.holds)
            return shortest_beyond(
                sets, (inner, sets.of(forbidden)), classes, self._budget, max_length
            )
        required: list[Explicit] = []
        forbidden = []
        for conjunct in conjuncts:
            automaton = self._dfa(conjunct)
            if automaton is None and conjunct.holds:
                automaton = self._nfa(conjunct.state)
            if automaton is None:
                forbidden.append(conjunct.state)
            else:
                required.append(automaton)
        if not required:
            required.append(Explicit([None], 1, [[(classes, 0)]], [0]))
        classes = reduce(and_, (automaton.classes() for automaton in required), classes)
        if false is not None and automaton is not None:
            if false.is_length_check and len(required) > 1:
                middle = reduce(and_, (other.inner_classes() for other in required[:-1]))
                required[-1] = required[-1].restricted(middle & classes, classes)
            required = self._with_last_sharpened(required, classes)
        return shortest_common(
            required, sets, sets.of(forbidden), classes, self._budget, max_length
        )

    def _agree(self, first: Conjunct, second: Conjunct) -> bool:
        """Whether a small effort shows that they say the same."""
        if first.holds != second.holds:
            return False
        search = partial(
            shortest_difference, self._machine, first.state, second.state, self._budget
        )
        outcome = self._budget.attempt(_BYTES_PER_PAIR, search)
        return outcome is not None and outcome.word is None

    def _with_last_sharpened(self, required: list[Explicit], classes: int) -> list[Explicit]:
        """Multiply the last with the other that then has the longest way to go.

        "Not up to 253 characters" says little, but with "up to 255" it says just how far that is.
        """
        *others, last = required
        best, gain = required, 0.0
        for index, other in sorted(enumerate(others), key=lambda item: len(item[1].names)):
            multiply = partial(product, other, last, classes, self._budget)
            both = self._budget.attempt(_BYTES_PER_PRODUCT, multiply)
            if both is not None and not both.starts:
                return [both]
            if both is not None and (more := both.shortest - other.shortest - last.shortest) > gain:
                best, gain = [*others[:index], *others[index + 1 :], both], more
        return best

    def _dfa(self, conjunct: Conjunct) -> Explicit | None:
        if conjunct not in self._dfas:
            machine = self._machine

            def accepts(state: int) -> bool:
                return machine.accepts(state) == conjunct.holds

            moves = self._moves_until_blowup() if conjunct.holds else machine.moves
            writing = partial(written_out, [conjunct.state], moves, accepts, self._budget)
            dfa = self._budget.attempt(_BYTES_PER_DFA, writing)
            if dfa is not None and not conjunct.holds:
                # These states stand for what they do not accept, and so are no threads.
                dfa.names = [None] * len(dfa.names)
            self._dfas[conjunct] = dfa
        return self._dfas[conjunct]

    def _moves_until_blowup(self) -> Callable[[int], Sequence[tuple[int, int]]]:
        """Return a function for a DFA's moves that gives up once the NFA is clearly the smaller."""
        threads: set[int] = set()
        states = count(1)

        def moves(state: int) -> Sequence[tuple[int, int]]:
            threads.update(self._machine.parts(state))
            if next(states) > _MAX_STATES_PER_THREAD * len(threads):
                raise AttemptAbandoned
            return self._machine.moves(state)

        return moves

    def _nfa(self, state: int) -> Explicit:
        if state not in self._nfas:
            machine, budget = self._machine, self._budget
            starts = sorted(machine.parts(state))
            nfa = budget.attempt(
                _BYTES_PER_NFA,
                lambda: written_out(starts, machine.thread_moves, machine.accepts, budget),
            )
            if nfa is None:
                raise TooLarge
            self._nfas[state] = nfa
        return self._nfas[state]
