"""The algorithms that can be asked for by name."""

from collections.abc import Callable
from typing import NamedTuple

from ..budget import Budget
from ..derivatives.automaton import PartialDerivativeAutomaton
from ..derivatives.brzozowski import BrzozowskiAutomaton
from .emptiness import Determinized
from .machines import Deterministic, Nondeterministic, Outcome
from .pairs import antimirov_mosses, equiv_uf


class Algorithm(NamedTuple):
    decide: Callable[[Deterministic, int, int, Budget], Outcome]
    on_brzozowski: bool


ALGORITHMS = {
    "antimirov-mosses": Algorithm(antimirov_mosses, on_brzozowski=True),
    "equiv-uf": Algorithm(equiv_uf, on_brzozowski=True),
}


def run_named(
    name: str, machine: PartialDerivativeAutomaton, left: int, right: int, budget: Budget
) -> Outcome:
    """With lookaround or order, a Brzozowski derivative is the union of the partial ones."""
    decide, on_brzozowski = ALGORITHMS[name]
    if on_brzozowski and BrzozowskiAutomaton.serves(machine.table):
        return decide(BrzozowskiAutomaton(machine.table), left, right, budget)
    return decide(machine, left, right, budget)


def run_named_on_threads(name: str, threads: Nondeterministic, budget: Budget) -> Outcome:
    """Compare what `threads` accepts with the empty language."""
    machine = Determinized(threads, budget)
    return ALGORITHMS[name].decide(machine, machine.start, 0, budget)
