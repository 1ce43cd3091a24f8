"""The table of algorithms that users can choose by name."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..errors import InternalError
from ..runtime.budget import Budget
from .heuristics.auto import shortest_difference
from .machines import Deterministic, Outcome, Subsets, Verdict
from .published import congruence, hopcroft_karp
from .published.antimirov_mosses import antimirov_mosses, equiv_uf


class Algorithm(NamedTuple):
    """A decision procedure, and the kind of automaton that it runs on."""

    decide: Callable[[Any, int, int, Budget], Outcome | Verdict]
    on_brzozowski: bool = False
    """True if states are Brzozowski's derivatives, False if sets of partial derivatives."""


ALGORITHMS = {
    "antimirov-mosses": Algorithm(antimirov_mosses, on_brzozowski=True),
    "equiv-uf": Algorithm(equiv_uf, on_brzozowski=True),
    "equiv-p": Algorithm(antimirov_mosses),
    "equiv-uf-p": Algorithm(equiv_uf),
    "hk": Algorithm(hopcroft_karp.hk),
    "hki": Algorithm(hopcroft_karp.hki),
    "hke": Algorithm(hopcroft_karp.hke),
    "hkn": Algorithm(hopcroft_karp.hkn),
    "hks": Algorithm(hopcroft_karp.hks),
    "hkc": Algorithm(congruence.hkc),
    "minimize": Algorithm(hopcroft_karp.minimize),
}

TRACEABLE = {
    name: loop
    for name, algorithm in ALGORITHMS.items()
    for loop in (antimirov_mosses, equiv_uf)
    if algorithm.decide is loop
}
"""The algorithms that can record the pairs that they visit."""


def run_named(
    name: str, machine: Deterministic, subsets: Subsets, left: int, right: int, budget: Budget
) -> Outcome:
    """Run the algorithm `name` on the states `left` and `right` of `machine`.

    If the algorithm finds a difference but gives no word, `auto` finds the word in `subsets`.
    """
    answer = ALGORITHMS[name].decide(machine, left, right, budget)
    if isinstance(answer, Outcome):
        return answer
    if answer.equivalent:
        return Outcome(None, answer.iterations)
    word = shortest_difference(subsets, left, right, budget).word
    if word is None:
        raise InternalError(
            f"the algorithm {name} says that the operands differ, but auto finds them equivalent"
        )
    return Outcome(word, answer.iterations)
