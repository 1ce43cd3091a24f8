"""A difference of least weight, where each class has a weight: Dijkstra's search over pairs."""

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import count

from ...runtime.budget import Budget
from ..machines import Deterministic, Outcome, Pair, Trail, spelled


def least_weight_difference(
    machine: Deterministic, left: int, right: int, weights: Sequence[int], budget: Budget
) -> Outcome:
    order = count(1)
    waiting: list[tuple[int, int, Pair, Trail]] = [(0, 0, (left, right), None)]
    done: set[Pair] = set()
    while waiting:
        weight, _, pair, trail = heappop(waiting)
        if pair in done:
            continue
        done.add(pair)
        budget.add_states(1, 400 + 8 * len(weights))
        if machine.accepts(pair[0]) != machine.accepts(pair[1]):
            return Outcome(spelled(trail), len(done))
        for index, after in enumerate(zip(*map(machine.successors, pair), strict=True)):
            if after[0] != after[1] and after not in done:
                heappush(waiting, (weight + weights[index], next(order), after, (index, trail)))
    return Outcome(None, len(done))
