"""A* search for a shortest word that several small automata accept and one large NFA rejects.

A search node is a tuple with one state of each small automaton, together with a subset: a set of
the large NFA's threads. Only the large NFA is determinised. The small automata's distances to
acceptance give the lower bound that A* needs (Hart, Nilsson and Raphael, 1968). A node is skipped
if its tuple of states was already visited with a subset of its threads.
"""

from heapq import heappop, heappush
from itertools import count
from math import inf
from operator import getitem, itemgetter

from ...charset import lowest_bit
from ...runtime.budget import Budget
from ..machines import Outcome, Trail, trail_to_word
from .explicit import Explicit
from .thread_sets import Threads, ThreadSets

_States = tuple[int, ...]
"""One state of each small automaton."""

_BYTES_PER_STATE_TUPLE = 200
_BYTES_PER_POINTER = 8
_BYTES_PER_QUEUED_NODE = 300
_BYTES_PER_VISITED_NODE = 200


class _LowerBounds:
    """The A* heuristic: a lower bound on the characters that all the automata need to accept."""

    def __init__(self, required: list[Explicit]) -> None:
        self._min_lengths = [automaton.min_lengths for automaton in required]
        self._max_lengths = [automaton.max_lengths for automaton in required]
        # The distances of automata can be added if no class brings two of them nearer to
        # acceptance, as with "contains a digit" and "contains a capital".
        self._additive = []
        helpful = [automaton.classes(only_nearer=True) for automaton in required]
        taken = 0
        for index in sorted(range(len(required)), key=lambda index: helpful[index].bit_count()):
            if not helpful[index] & taken:
                taken |= helpful[index]
                self._additive.append(index)

    def remaining_length(self, states: _States) -> float:
        """Return a lower bound on the length of a word that is accepted from all of `states`.

        The bound is infinite if it exceeds the longest word that one of the automata accepts.
        """
        distances = list(map(getitem, self._min_lengths, states))
        bound = max(sum(map(distances.__getitem__, self._additive)), *distances)
        return bound if bound <= min(map(getitem, self._max_lengths, states)) else inf


def shortest_common(
    required: list[Explicit],
    sets: ThreadSets,
    forbidden: Threads,
    classes: int,
    budget: Budget,
    max_length: float,
) -> Outcome:
    """Find a shortest word that all of `required` accept and no thread of `forbidden` accepts.

    The word uses only the classes in the mask `classes`. If the `names` of the first automaton are
    threads, a node is dropped when that automaton's thread is also in the node's subset.
    """
    bounds = _LowerBounds(required)
    start_tuples: list[_States] = [()]
    for automaton in required:
        budget.hold(_BYTES_PER_STATE_TUPLE * len(start_tuples) * len(automaton.starts))
        start_tuples = [(*states, start) for states in start_tuples for start in automaton.starts]
    names = required[0].names
    queue: list[tuple[float, int, int, int, _States, Threads, Trail]] = []
    remaining: dict[_States, float] = {}
    antichains: dict[_States, list[Threads]] = {}
    order = count()

    def is_covered(states: _States, subset: Threads) -> bool:
        antichain = antichains.get(states, ())
        budget.tick(len(antichain) // 16)
        return any(map(subset.issuperset, antichain))

    def enqueue(states: _States, subset: Threads, length: int, trail: Trail) -> None:
        if states not in remaining:
            budget.hold(_BYTES_PER_STATE_TUPLE + _BYTES_PER_POINTER * len(states))
            remaining[states] = bounds.remaining_length(states)
        total = length + remaining[states]
        if total < inf and total <= max_length and names[states[0]] not in subset:
            budget.hold(_BYTES_PER_QUEUED_NODE)
            # Ties go to the longest word so far, and then to the smallest subset.
            heappush(queue, (total, -length, len(subset), next(order), states, subset, trail))

    for states in start_tuples:
        enqueue(states, forbidden, 0, None)
    visited = 0
    while queue:
        _, negated_length, _, _, states, subset, trail = heappop(queue)
        if is_covered(states, subset) or sets.accepts_all(subset):
            continue
        visited += 1
        budget.add_states(1, _BYTES_PER_VISITED_NODE)
        if not remaining[states] and not sets.accepts(subset):
            return Outcome(trail_to_word(trail), visited)
        antichain = antichains.get(states, ())
        antichains[states] = [subset, *(other for other in antichain if not other >= subset)]
        moves: list[tuple[int, Threads, _States]] = [
            (mask & classes, next_subset, ())
            for mask, next_subset in sets.edges(subset)
            if mask & classes
        ]
        for automaton, state in zip(required, states, strict=True):
            edges = automaton.edges[state]
            budget.tick(1 + len(moves) * len(edges) // 8)
            moves = [
                (mask & other, next_subset, (*targets, target))
                for mask, next_subset, targets in moves
                for other, target in edges
                if mask & other
            ]
        for index, next_subset, targets in sorted(
            ((lowest_bit(mask), next_subset, targets) for mask, next_subset, targets in moves),
            key=itemgetter(0),
        ):
            enqueue(targets, next_subset, 1 - negated_length, (index, trail))
    return Outcome(None, visited)
