"""Hopcroft and Karp's test and its variants, as Almeida, Moreira and Reis number them.

These work from a stack, as published, so they only say whether; an iteration is one POP.
"""

from collections.abc import Callable, Sequence

from ...graphs.minimization import hopcroft, quotient
from ...graphs.numbered import TransitionTable, crawl
from ...graphs.union_find import UnionFind
from ...runtime.budget import Budget
from ..machines import Deterministic, Verdict


def hk(machine: Deterministic, left: int, right: int, budget: Budget) -> Verdict:
    """Algorithm 1: merge to the end, then see whether each set is homogeneous. O(k(n + m))."""
    rows, finals, second_start = _disjoint_sum(machine, left, right, budget)
    sets = UnionFind()
    _, iterations = _merge(rows.__getitem__, lambda _: True, 0, second_start, sets, budget)
    is_homogeneous = all(finals[state] == finals[sets.find(state)] for state in range(len(rows)))
    return Verdict(is_homogeneous, iterations)


def hki(machine: Deterministic, left: int, right: int, budget: Budget) -> Verdict:
    """Algorithm 2: on two whole DFAs, stop at the first pair of which just one accepts."""
    rows, finals, second_start = _disjoint_sum(machine, left, right, budget)
    return _merge(rows.__getitem__, finals.__getitem__, 0, second_start, UnionFind(), budget)


def hke(machine: Deterministic, left: int, right: int, budget: Budget) -> Verdict:
    """Algorithm 3: Algorithm 2 with the subset construction done as it goes."""
    return _merge(machine.successors, machine.accepts, left, right, UnionFind(), budget)


def hks(machine: Deterministic, left: int, right: int, budget: Budget) -> Verdict:
    """Algorithm 2 on canonical strings: the k moves of each state in turn, in one flat list."""
    rows, finals, second_start = _disjoint_sum(machine, left, right, budget)
    string, k = [target for row in rows for target in row], len(rows[0])

    def successors(state: int) -> list[int]:
        return string[state * k : state * k + k]

    return _merge(successors, finals.__getitem__, 0, second_start, UnionFind(), budget)


def hkn(machine: Deterministic, left: int, right: int, budget: Budget) -> Verdict:
    """Algorithm 5 with the refutation of Algorithm 6: a history of pairs. O(knm)."""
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
    """Minimise both, and compare their canonical forms. An iteration is one state minimised."""
    tables = [_whole(machine, start, budget) for start in (left, right)]
    first, second = (quotient(table, hopcroft(table, budget), budget)[0] for table in tables)
    return Verdict(first == second, sum(len(table.rows) for table in tables))


def _whole(machine: Deterministic, start: int, budget: Budget) -> TransitionTable:
    return crawl(start, machine.successors, machine.accepts, budget)[0]


def _disjoint_sum(
    machine: Deterministic, left: int, right: int, budget: Budget
) -> tuple[list[tuple[int, ...]], list[bool], int]:
    """Both DFAs in canonical order, the second numbered on from the first, and its start."""
    first, second = _whole(machine, left, budget), _whole(machine, right, budget)
    offset = len(first.rows)
    rows = first.rows + [tuple(target + offset for target in row) for row in second.rows]
    finals = [
        state in table.finals for table in (first, second) for state in range(len(table.rows))
    ]
    return rows, finals, offset


def _merge(
    successors: Callable[[int], Sequence[int]],
    accepts: Callable[[int], bool],
    left: int,
    right: int,
    sets: UnionFind,
    budget: Budget,
) -> Verdict:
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
