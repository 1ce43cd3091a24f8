"""How fast the number of runs of an NFA grows with the input (Weber and Seidl, 1991).

The number is exponential if a state has two different cycles on one word. Otherwise each *pump*
multiplies it by n. A pump is a word that leads a state p to itself, p to another state q, and q to
itself: after n copies of the word, there are n runs in q. The degree is the length of the longest
chain of pumps.

Engines merge some runs, which the `Rank` of an edge records. All the runs that cross a merging edge
at one position go on as one, so such an edge may be on the cycle of p but not on that of q, and
only the first pump of a chain may use it.
"""

from collections.abc import Iterator
from enum import IntEnum
from math import inf
from typing import NamedTuple

from ..charset import lowest_bit
from ..graphs.numbered import explore, product_moves, reach
from ..graphs.paths import components, has_cycle, shortest_path
from ..runtime.budget import Budget

_BYTES_PER_PAIR = 400
_BYTES_PER_PAIR_EDGE = 150
_BYTES_PER_TRIPLE = 250

Word = list[int]


class Rank(IntEnum):
    """Which of the runs that cross an edge at one position are merged."""

    PLAIN = 0
    """None are merged."""
    MEMOIZED = 1
    """Those of one search are merged, because the engine remembers that it failed here."""
    CERTAIN = 2
    """Only one run gets here, because the match can no longer fail."""
    RESTART = 3
    """Only one run gets here, because a match has ended and the next search begins."""


class Edge(NamedTuple):
    """An edge of the NFA. Equal edges are separate ways of reading a character."""

    mask: int
    target: int
    rank: Rank
    loops: tuple[object, ...]
    """The loops that begin another iteration on this edge. They are only passed on."""


Edges = list[list[Edge]]
"""The edges of each state. State 0 is the start, and every state is reachable and final."""


class _Level(NamedTuple):
    """The ranks that one kind of pump may have on its paths."""

    source_rank: Rank
    """The highest rank on the paths from p."""
    target_rank: Rank
    """The highest rank on the cycle of q."""
    onward_rank: Rank
    """The highest rank on the path to the next pump."""


_ACROSS_MATCHES = _Level(Rank.RESTART, Rank.MEMOIZED, Rank.CERTAIN)
_ACROSS_MERGES = _Level(Rank.CERTAIN, Rank.PLAIN, Rank.PLAIN)
_PLAIN = _Level(Rank.PLAIN, Rank.PLAIN, Rank.PLAIN)


class Pump(NamedTuple):
    """A word that multiplies the runs, with the two cycles that it labels."""

    source: int
    target: int
    word: Word
    cycles: tuple[list[Edge], list[Edge]]
    level: _Level


class Ambiguity(NamedTuple):
    """The growth of the total number of runs on all the prefixes of an input."""

    order: float
    """The degree of the polynomial, or infinity if the growth is exponential."""
    pumps: tuple[Pump, ...] = ()
    approaches: tuple[Word, ...] = ()
    """For each pump, a word that leads to it from the start or from the pump before."""


UNAMBIGUOUS = Ambiguity(1)


def can_reach_a_cycle(edges: Edges) -> set[int]:
    """Return the states from which runs can still multiply. The others can be left out."""
    targets = _targets(edges, Rank.MEMOIZED)
    on_cycles = [part[0] for part in components(targets) if has_cycle(part, targets)]
    return can_reach(edges, on_cycles)


def can_reach(edges: Edges, goals: list[int]) -> set[int]:
    """Return the states from which one of `goals` can be reached."""
    sources: list[list[int]] = [[] for _ in edges]
    for state, row in enumerate(edges if goals else ()):
        for edge in row:
            sources[edge.target].append(state)
    return reach(goals, sources.__getitem__)


def _targets(edges: Edges, rank: Rank) -> list[list[int]]:
    return [[edge.target for edge in row if edge.rank <= rank] for row in edges]


def ambiguity(edges: Edges, budget: Budget, ceiling: float, backtracks: bool) -> Ambiguity:
    """Return the growth of the runs. The search stops when it reaches the order `ceiling`.

    An engine that does not backtrack merges all the runs of one search.
    """
    ranks = {edge.rank for row in edges for edge in row}
    levels = [_ACROSS_MATCHES] if Rank.RESTART in ranks else []
    known_pairs: dict[tuple[_Level, int], _Pairs] = {}
    if backtracks:
        if ranks & {Rank.MEMOIZED, Rank.CERTAIN}:
            levels.append(_ACROSS_MERGES)
        levels.append(_PLAIN)
        targets = _targets(edges, Rank.PLAIN)
        for part in components(targets) if ceiling == inf else ():
            if has_cycle(part, targets):
                pairs = known_pairs[_PLAIN, part[0]] = _Pairs(edges, part, _PLAIN, budget)
                if pump := pairs.exponential_pump():
                    return _with_approaches(edges, inf, (pump,), budget)
    chains: list[tuple[Pump, ...]] = [()] * len(edges)
    for level in levels:
        # A chain has at most one pump of each merging level, so those go to a separate list.
        longer = chains if level is _PLAIN else chains.copy()
        targets = _targets(edges, level.source_rank)
        for part in components(targets):
            budget.tick(len(part))
            chain = max((chains[state] for state in part), key=len)
            for target in (target for state in part for target in targets[state]):
                chains[target] = max(chains[target], chain, key=len)
            if not has_cycle(part, targets):
                continue
            pairs = known_pairs.get((level, part[0])) or _Pairs(edges, part, level, budget)
            for start, least_rank in pairs.candidates():
                target = pairs.states[start][1]
                if len(longer[target]) <= len(chain) and (pump := pairs.pump(start, least_rank)):
                    longer[target] = (*chain, pump)
                    if len(chain) + 2 >= ceiling:
                        return _with_approaches(edges, ceiling, longer[target], budget)
        chains = [max(both, key=len) for both in zip(chains, longer, strict=True)]
    longest = max(chains, key=len)
    return _with_approaches(edges, len(longest) + 1, longest, budget)


def _with_approaches(
    edges: Edges, order: float, pumps: tuple[Pump, ...], budget: Budget
) -> Ambiguity:
    approaches, state, rank = [], 0, Rank.RESTART

    def moves(source: int) -> list[tuple[int, int]]:
        budget.tick(len(edges[source]))
        return sorted((lowest_bit(e.mask), e.target) for e in edges[source] if e.rank <= rank)

    for pump in pumps:
        path = shortest_path(state, moves, pump.source.__eq__)
        assert path is not None
        approaches.append([letter for letter, _ in path])
        state, rank = pump.target, pump.level.onward_rank
    return Ambiguity(order, pumps, tuple(approaches))


_PairEdge = tuple[int, Edge, Edge]
"""The classes that two edges share, and the edges."""


class _Pairs:
    """The pairs of states that two runs can reach on one word, from one state of a component.

    The left run stays in the component. A pair of equal states is *diagonal*.
    """

    def __init__(self, edges: Edges, component: list[int], level: _Level, budget: Budget) -> None:
        self._edges = edges
        self._level = level
        self._budget = budget
        inside = set(component)
        left_moves = {
            state: [move for move in self._moves(state) if move[1].target in inside]
            for state in component
        }
        labels: list[list[tuple[int, tuple[Edge, Edge]]]] = []

        def successors(pair: tuple[int, int]) -> list[tuple[int, int]]:
            left, right = left_moves[pair[0]], self._moves(pair[1])
            labels.append(product_moves(left, right))
            budget.tick(len(left) * len(right) // 16)
            budget.hold(_BYTES_PER_PAIR + _BYTES_PER_PAIR_EDGE * len(labels[-1]))
            return [(first.target, second.target) for _, (first, second) in labels[-1]]

        self.states, rows = explore([(state, state) for state in component], successors)
        self._diagonal = range(len(component))
        steps = [
            [
                ((mask, left, right), target)
                for (mask, (left, right)), target in zip(row_labels, row, strict=True)
                if right.rank <= level.target_rank
            ]
            for row_labels, row in zip(labels, rows, strict=True)
        ]
        targets = [[target for _, target in row] for row in steps]
        self._cyclic = [part for part in components(targets) if has_cycle(part, targets)]
        self._steps: dict[int, list[tuple[_PairEdge, int]]] = {}
        """For each pair on a cycle, the steps that stay in its component."""
        for part in self._cyclic:
            members = set(part)
            for pair in part:
                inner = (step for step in steps[pair] if step[1] in members)
                self._steps[pair] = sorted(inner, key=lambda step: lowest_bit(step[0][0]))

    def _moves(self, state: int) -> list[tuple[int, Edge]]:
        rank = self._level.source_rank
        return [(edge.mask, edge) for edge in self._edges[state] if edge.rank <= rank]

    def exponential_pump(self) -> Pump | None:
        """Return a word on which a state has two different cycles, or None if there is none."""

        def moves(node: tuple[int, bool]) -> Iterator[tuple[_PairEdge, tuple[int, bool]]]:
            pair, differs = node
            self._budget.tick(len(self._steps[pair]))
            for step, target in self._steps[pair]:
                yield step, (target, differs or step[1] is not step[2])

        for start in self._diagonal:
            if any(left is not right for (_, left, right), _ in self._steps[start]):
                path = shortest_path((start, False), moves, (start, True).__eq__)
                assert path is not None
                return self._pump_along(start, [step for step, _ in path])
        return None

    def candidates(self) -> Iterator[tuple[int, Rank]]:
        """Yield a pair from each component of pairs, with the rank that its left cycle must have.

        If any pair of a component has a pump, then all do.
        """
        for part in self._cyclic:
            if self._level is _ACROSS_MATCHES:
                rank = Rank.RESTART
            else:
                rank = Rank.MEMOIZED if part[0] in self._diagonal else Rank.PLAIN
            for pair in part:
                if any(left.rank >= rank for (_, left, _), _ in self._steps[pair]):
                    yield pair, rank
                    break

    def pump(self, start: int, least_rank: Rank) -> Pump | None:
        """Return a pump for the pair `start` with an edge of `least_rank` on its left, or None."""
        source, target = self.states[start]
        Triple = tuple[int, int, bool]

        def moves(node: Triple) -> Iterator[tuple[_PairEdge, Triple]]:
            pair, middle, has_rank = node
            middle_moves = self._moves(middle)
            self._budget.tick(len(self._steps[pair]) * len(middle_moves) // 8)
            self._budget.hold(_BYTES_PER_TRIPLE)
            for (mask, left, right), next_pair in self._steps[pair]:
                for middle_mask, edge in middle_moves:
                    if mask & middle_mask:
                        triple = next_pair, edge.target, has_rank or left.rank >= least_rank
                        yield (mask & middle_mask, left, right), triple

        path = shortest_path((start, source, False), moves, (start, target, True).__eq__)
        return None if path is None else self._pump_along(start, [step for step, _ in path])

    def _pump_along(self, start: int, steps: list[_PairEdge]) -> Pump:
        masks, left, right = zip(*steps, strict=True)
        word = list(map(lowest_bit, masks))
        return Pump(*self.states[start], word, (list(left), list(right)), self._level)
