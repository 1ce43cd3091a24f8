"""The algorithms that can be asked for by name. Their modules load when they are."""

from importlib import import_module
from typing import NamedTuple

from ..budget import Budget
from ..derivatives.automaton import PartialDerivativeAutomaton
from .auto import shortest_difference
from .machines import Deterministic, Outcome, Subsets, Verdict


class Algorithm(NamedTuple):
    module: str
    function: str
    on_brzozowski: bool = False
    """Whether its states are Brzozowski's derivatives, rather than sets of partial ones."""


ALGORITHMS = {
    "antimirov-mosses": Algorithm("pairs", "antimirov_mosses", on_brzozowski=True),
    "equiv-uf": Algorithm("pairs", "equiv_uf", on_brzozowski=True),
    "equiv-p": Algorithm("pairs", "antimirov_mosses"),
    "hk": Algorithm("hopcroft_karp", "hk"),
    "hki": Algorithm("hopcroft_karp", "hki"),
    "hke": Algorithm("hopcroft_karp", "hke"),
    "hkn": Algorithm("hopcroft_karp", "hkn"),
    "hks": Algorithm("hopcroft_karp", "hks"),
    "hkc": Algorithm("congruence", "hkc"),
    "minimize": Algorithm("hopcroft_karp", "minimize"),
}


def machine_for(name: str, machine: Subsets) -> Deterministic:
    """With lookaround or order, a Brzozowski derivative is the union of the partial ones."""
    if ALGORITHMS[name].on_brzozowski and isinstance(machine, PartialDerivativeAutomaton):
        from ..derivatives.brzozowski import BrzozowskiAutomaton

        if BrzozowskiAutomaton.serves(machine.table):
            return BrzozowskiAutomaton(machine.table)
    return machine


def run_named(name: str, machine: Subsets, left: int, right: int, budget: Budget) -> Outcome:
    module, function, _ = ALGORITHMS[name]
    decide = getattr(import_module(f"{__package__}.{module}"), function)
    answer: Outcome | Verdict = decide(machine_for(name, machine), left, right, budget)
    if isinstance(answer, Outcome):
        return answer
    # The algorithm has said that they differ; a shortest word is searched for afterwards.
    word = None if answer.equivalent else shortest_difference(machine, left, right, budget).word
    return Outcome(word, answer.iterations)
