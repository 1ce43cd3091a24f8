"""The Antimirov–Mosses loop, with a history of pairs or with union-find.

Sections 4.1 and 4.4 of Almeida, Moreira and Reis, "Testing the Equivalence of Regular Languages".
The pairs wait in a queue, so the first one refuted gives a shortest counterexample.
"""

from collections.abc import Callable

from ...graphs.union_find import UnionFind
from ...runtime.budget import Budget
from ..machines import Deterministic, Outcome, Pair, word_to

Trace = list[tuple[int, Pair, int | None]]
"""Each pair met: the number of the pair it came from, and its own number unless it was closed."""


def antimirov_mosses(
    machine: Deterministic, left: int, right: int, budget: Budget, trace: Trace | None = None
) -> Outcome:
    """Algorithm 4: O(knm) for n and m states over k classes."""
    history: set[Pair] = set()

    def is_new(left: int, right: int) -> bool:
        if (left, right) in history:
            return False
        history.add((left, right))
        return True

    return _explore(machine, (left, right), is_new, budget, trace)


def equiv_uf(
    machine: Deterministic, left: int, right: int, budget: Budget, trace: Trace | None = None
) -> Outcome:
    """Section 4.4: each pair explored merges two sets, so there are fewer than n + m."""
    return _explore(machine, (left, right), UnionFind().merge, budget, trace)


def _explore(
    machine: Deterministic,
    start: Pair,
    is_new: Callable[[int, int], bool],
    budget: Budget,
    trace: Trace | None,
) -> Outcome:
    is_new(*start)
    pairs, parents = [start], [0]
    for index, (left, right) in enumerate(pairs):
        if machine.accepts(left) != machine.accepts(right):
            return Outcome(word_to(machine, pairs, parents, index), index + 1)
        if left == right:
            continue
        rows = machine.successors(left), machine.successors(right)
        budget.tick(1 + len(rows[0]) // 8)
        for pair in dict.fromkeys(zip(*rows, strict=True)):
            is_open = pair[0] != pair[1] and is_new(*pair)
            if trace is not None:
                budget.hold(150)
                trace.append((index, pair, len(pairs) if is_open else None))
            if is_open:
                budget.add_states(1, 300)
                pairs.append(pair)
                parents.append(index)
    return Outcome(None, len(pairs))
