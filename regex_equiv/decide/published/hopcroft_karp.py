"""Hopcroft and Karp's equivalence test (1971) and its variants.

Algorithm numbers and the names p and q follow Almeida, Moreira and Reis, "Testing the Equivalence
of Regular Languages". The pairs wait on a stack, as published, so the algorithms give a verdict but
no shortest counterexample. An iteration is one pop from the stack. Costs are for n and m reachable
states and k classes, and count a union-find operation as constant time.
"""

from collections.abc import Callable, Sequence

from ...graphs.minimization import hopcroft, quotient
from ...graphs.numbered import TransitionTable, crawl
from ...graphs.union_find import UnionFind
from ...runtime.budget import Budget
from ..machines import Deterministic, Verdict


def hk(machine: Deterministic, left: int, right: int, budget: Budget) -> Verdict:
    """Run Algorithm 1 (HK), which merges all pairs before it looks for a difference.

    The states are equivalent if every merged set is homogeneous: all its states accept, or none
    does. Takes O(k(n + m)) time.
    """
    rows, finals, second_start = _disjoint_sum(machine, left, right, budget)
    sets = UnionFind()
    _, iterations = _merge_pairs(rows.__getitem__, lambda _: True, 0, second_start, sets, budget)
    is_homogeneous = all(finals[state] == finals[sets.find(state)] for state in range(len(rows)))
    return Verdict(is_homogeneous, iterations)


def hki(machine: Deterministic, left: int, right: int, budget: Budget) -> Verdict:
    """Run Algorithm 2 (HKi), which stops at the first pair in which just one state accepts.

    Both DFAs are built in full first. Takes O(k(n + m)) time.
    """
    rows, finals, second_start = _disjoint_sum(machine, left, right, budget)
    return _merge_pairs(rows.__getitem__, finals.__getitem__, 0, second_start, UnionFind(), budget)


def hke(machine: Deterministic, left: int, right: int, budget: Budget) -> Verdict:
    """Run Algorithm 3 (HKe), which is Algorithm 2 with the subset construction done on demand.

    Takes O(k(n + m)) steps, where n and m can be exponential in the sizes of the NFAs.
    """
    return _merge_pairs(machine.successors, machine.accepts, left, right, UnionFind(), budget)


def hks(machine: Deterministic, left: int, right: int, budget: Budget) -> Verdict:
    """Run HKs, which is Algorithm 2 on the canonical string representation of the DFAs.

    That representation is one flat list with the k moves of each state in turn. Takes O(k(n + m))
    time.
    """
    rows, finals, second_start = _disjoint_sum(machine, left, right, budget)
    string, k = [target for row in rows for target in row], len(rows[0])

    def successors(state: int) -> list[int]:
        return string[state * k : state * k + k]

    return _merge_pairs(successors, finals.__getitem__, 0, second_start, UnionFind(), budget)


def hkn(machine: Deterministic, left: int, right: int, budget: Budget) -> Verdict:
    """Run Algorithm 6 (HKn with refutation), which keeps a history of pairs. Takes O(knm) time.

    Algorithm 6 is the naive Algorithm 5 with an early stop at the first difference.
    """
    stack, history = [(left, right)], {(left, right)}
    iterations = 0
    while stack:
        p, q = stack.pop()
        iterations += 1
        if machine.accepts(p) != machine.accepts(q):
            return Verdict(False, iterations)
        for pair in zip(machine.successors(p), machine.successors(q), strict=True):
            budget.tick()
            if pair not in history:
                budget.add_states()
                history.add(pair)
                stack.append(pair)
    return Verdict(True, iterations)


def minimize(machine: Deterministic, left: int, right: int, budget: Budget) -> Verdict:
    """Minimise both DFAs with Hopcroft's algorithm, and compare their canonical forms.

    Takes O(kn log n + km log m) time. Each state before minimisation counts as one iteration.
    """
    tables = [_reachable_table(machine, start, budget) for start in (left, right)]
    first, second = (quotient(table, hopcroft(table, budget), budget)[0] for table in tables)
    return Verdict(first == second, sum(len(table.rows) for table in tables))


def _reachable_table(machine: Deterministic, start: int, budget: Budget) -> TransitionTable:
    """Return the table of all states that are reachable from `start`."""
    return crawl(start, machine.successors, machine.accepts, budget)[0]


def _disjoint_sum(
    machine: Deterministic, left: int, right: int, budget: Budget
) -> tuple[list[tuple[int, ...]], list[bool], int]:
    """Return the rows and accepting flags of both DFAs in one table, and the second DFA's start.

    Each DFA is in canonical order, and the first starts at state 0.
    """
    first, second = (
        _reachable_table(machine, left, budget),
        _reachable_table(machine, right, budget),
    )
    offset = len(first.rows)
    rows = first.rows + [tuple(target + offset for target in row) for row in second.rows]
    finals = [
        state in table.finals for table in (first, second) for state in range(len(table.rows))
    ]
    return rows, finals, offset


def _merge_pairs(
    successors: Callable[[int], Sequence[int]],
    accepts: Callable[[int], bool],
    left: int,
    right: int,
    sets: UnionFind,
    budget: Budget,
) -> Verdict:
    """Run Hopcroft and Karp's main loop, until a pair disagrees on `accepts` or none is left."""
    sets.merge(left, right)
    stack = [(left, right)]
    iterations = 0
    while stack:
        p, q = stack.pop()
        iterations += 1
        if accepts(p) != accepts(q):
            return Verdict(False, iterations)
        for pair in zip(successors(p), successors(q), strict=True):
            budget.tick()
            roots = sets.find(pair[0]), sets.find(pair[1])
            if sets.merge(*roots):
                budget.add_states()
                stack.append(roots)
    return Verdict(True, iterations)
