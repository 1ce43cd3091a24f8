"""Antimirov and Mosses' equivalence test, with a history of pairs or with union-find.

The source is sections 4.1 and 4.4 of Almeida, Moreira and Reis, "Testing the Equivalence of Regular
Languages". Here the pairs wait in a queue, so the first pair in which just one state accepts gives
a shortest counterexample. Costs are for n and m reachable states and k classes.
"""

from collections.abc import Callable

from ...graphs.union_find import UnionFind
from ...runtime.budget import Budget
from ..machines import Deterministic, Outcome, Pair, word_to

Trace = list[tuple[int, Pair, int | None]]
"""For each pair reached: its parent's number, the pair, and its number (None if not explored)."""

_BYTES_PER_TRACE_ENTRY = 150
_BYTES_PER_PAIR = 300


def antimirov_mosses(
    machine: Deterministic, left: int, right: int, budget: Budget, trace: Trace | None = None
) -> Outcome:
    """Run Algorithm 4 (AM), which skips the pairs that it has seen before. Takes O(knm) time."""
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
    """Run EquivUF (section 4.4), which skips the pairs that union-find already relates.

    Each pair explored merges two sets, so there are fewer than n + m such pairs, and the time is
    almost linear in k(n + m).
    """
    return _explore(machine, (left, right), UnionFind().merge, budget, trace)


def _explore(
    machine: Deterministic,
    start: Pair,
    is_new: Callable[[int, int], bool],
    budget: Budget,
    trace: Trace | None,
) -> Outcome:
    """Search pairs breadth first for a difference. `is_new` records a pair, or rejects it."""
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
            must_explore = pair[0] != pair[1] and is_new(*pair)
            if trace is not None:
                budget.hold(_BYTES_PER_TRACE_ENTRY)
                trace.append((index, pair, len(pairs) if must_explore else None))
            if must_explore:
                budget.add_states(1, _BYTES_PER_PAIR)
                pairs.append(pair)
                parents.append(index)
    return Outcome(None, len(pairs))
