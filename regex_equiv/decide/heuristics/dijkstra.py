"""Dijkstra search over pairs of states, for a difference of least weight."""

from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import count

from ...runtime.budget import Budget
from ..machines import Deterministic, Outcome, Pair, Trail, trail_to_word

_BYTES_PER_PAIR = 400
_BYTES_PER_CLASS = 8


def least_weight_difference(
    machine: Deterministic, left: int, right: int, weights: Sequence[int], budget: Budget
) -> Outcome:
    """Find a word of least total weight that exactly one of `left` and `right` accepts.

    `weights` has a non-negative weight for each class. For p reachable pairs and k classes,
    Dijkstra's algorithm (1959) takes O(kp log kp) time.
    """
    order = count(1)
    queue: list[tuple[int, int, Pair, Trail]] = [(0, 0, (left, right), None)]
    done: set[Pair] = set()
    while queue:
        weight, _, pair, trail = heappop(queue)
        if pair in done:
            continue
        done.add(pair)
        budget.add_states(1, _BYTES_PER_PAIR + _BYTES_PER_CLASS * len(weights))
        if machine.accepts(pair[0]) != machine.accepts(pair[1]):
            return Outcome(trail_to_word(trail), len(done))
        for index, successor in enumerate(zip(*map(machine.successors, pair), strict=True)):
            if successor[0] != successor[1] and successor not in done:
                heappush(queue, (weight + weights[index], next(order), successor, (index, trail)))
    return Outcome(None, len(done))
