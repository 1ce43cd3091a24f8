"""A shortest word that several small automata accept, and one large NFA does not.

The search is A*, guided by the small automata's distances to acceptance. Only the large NFA is
determinised, and a set of its threads is skipped if a subset was met at the same place.
"""

from heapq import heappop, heappush
from itertools import count
from math import inf
from operator import getitem, itemgetter

from ...charset import lowest_bit
from ...runtime.budget import Budget
from ..machines import Outcome, Trail, spelled
from .explicit import Explicit
from .thread_sets import Threads, ThreadSets

_Place = tuple[int, ...]


class _Bounds:
    """How many more characters a place needs at the least; infinitely many if it is hopeless."""

    def __init__(self, required: list[Explicit]) -> None:
        self._least = [automaton.least for automaton in required]
        self._most = [automaton.most for automaton in required]
        # Where no class brings two automata nearer, as with "a digit" and "a capital", needs add.
        self._added = []
        helpful = [automaton.classes(only_nearer=True) for automaton in required]
        taken = 0
        for index in sorted(range(len(required)), key=lambda index: helpful[index].bit_count()):
            if not helpful[index] & taken:
                taken |= helpful[index]
                self._added.append(index)

    def needed(self, place: _Place) -> float:
        needs = list(map(getitem, self._least, place))
        need = max(sum(map(needs.__getitem__, self._added)), *needs)
        return need if need <= min(map(getitem, self._most, place)) else inf


def shortest_common(
    required: list[Explicit],
    sets: ThreadSets,
    forbidden: Threads,
    classes: int,
    budget: Budget,
    max_length: float,
) -> Outcome:
    """Over the mask `classes`. The states of the first automaton may be named by threads."""
    bounds = _Bounds(required)
    places: list[_Place] = [()]
    for automaton in required:
        budget.hold(200 * len(places) * len(automaton.starts))
        places = [(*place, start) for place in places for start in automaton.starts]
    names = required[0].names
    waiting: list[tuple[float, int, int, int, _Place, Threads, Trail]] = []
    needs: dict[_Place, float] = {}
    antichains: dict[_Place, list[Threads]] = {}
    order = count()

    def is_covered(place: _Place, subset: Threads) -> bool:
        chain = antichains.get(place, ())
        budget.tick(len(chain) // 16)
        return any(map(subset.issuperset, chain))

    def offer(place: _Place, subset: Threads, length: int, trail: Trail) -> None:
        if place not in needs:
            budget.hold(200 + 8 * len(place))
            needs[place] = bounds.needed(place)
        total = length + needs[place]
        if total < inf and total <= max_length and names[place[0]] not in subset:
            budget.hold(300)
            # Of equal promise, the deepest goes first, and then the smallest set.
            heappush(waiting, (total, -length, len(subset), next(order), place, subset, trail))

    for place in places:
        offer(place, forbidden, 0, None)
    visited = 0
    while waiting:
        _, negated_length, _, _, place, subset, trail = heappop(waiting)
        if is_covered(place, subset) or sets.accepts_all(subset):
            continue
        visited += 1
        budget.add_states(1, 200)
        if not needs[place] and not sets.accepts(subset):
            return Outcome(spelled(trail), visited)
        chain = antichains.get(place, ())
        antichains[place] = [subset, *(other for other in chain if not other >= subset)]
        ways: list[tuple[int, Threads, _Place]] = [
            (mask & classes, after, ()) for mask, after in sets.edges(subset) if mask & classes
        ]
        for automaton, state in zip(required, place, strict=True):
            edges = automaton.edges[state]
            budget.tick(1 + len(ways) * len(edges) // 8)
            ways = [
                (mask & other, after, (*targets, target))
                for mask, after, targets in ways
                for other, target in edges
                if mask & other
            ]
        for index, after, targets in sorted(
            ((lowest_bit(m), s, t) for m, s, t in ways), key=itemgetter(0)
        ):
            offer(targets, after, 1 - negated_length, (index, trail))
    return Outcome(None, visited)
