"""Convert an automaton to a pattern by state elimination."""

from collections.abc import Callable
from functools import partial
from heapq import heapify, heappop, heappush

from ..charset.masks import Mask
from ..graphs.minimization import hopcroft, quotient
from ..graphs.naming import Classes, chars_in
from ..graphs.numbered import Graph, subset_construction
from ..runtime.budget import Budget
from ..terms.engine_table import EngineTable
from ..terms.forms import EPSILON, NOTHING, UNBOUNDED, Loop, OneOf, Term
from ..terms.printing import Printer

_MAX_BYTES_PER_ATTEMPT = 20_000_000
_BYTES_PER_EDGE = 300
# The added start state and final state, which are never eliminated.
_SOURCE, _SINK = -1, -2
# A union looks for a common prefix and suffix among at most this many factors of each term.
_MAX_FACTORS = 40


def pattern_text(graph: Graph, classes: Classes, notation: str, budget: Budget) -> str:
    """Return a pattern in `notation` that matches the strings that `graph` accepts.

    State elimination runs on three automata, and the shortest result wins: the minimal DFA, the
    reversed minimal DFA of the reversed language, and `graph` itself. Their results vary greatly in
    length; for example, (a|b)*abb is recovered only from the second. If all three exceed their
    memory budget, `graph` is converted with the whole of `budget`.
    """

    def minimal(graph: Graph) -> Graph:
        """Return the minimal DFA of `graph`, as a graph."""
        table, _ = subset_construction(graph, len(classes), budget)
        return quotient(table, hopcroft(table, budget), budget)[0].graph()

    def eliminate(build_graph: Callable[[], Graph]) -> str:
        """Return the pattern for the graph that `build_graph` returns."""
        table = EngineTable(len(classes), budget)
        return Printer(table, partial(chars_in, classes), notation).text(
            _StateElimination(table, build_graph()).term()
        )

    graph_builders = [
        lambda: minimal(graph),
        lambda: minimal(graph.reversed()).reversed(),
        lambda: graph,
    ]
    texts = [
        budget.attempt(_MAX_BYTES_PER_ATTEMPT, partial(eliminate, build_graph))
        for build_graph in graph_builders
    ]
    finished = [text for text in texts if text is not None]
    return min(finished, key=len) if finished else eliminate(graph_builders[-1])


class _StateElimination:
    """An automaton whose edges are labelled with terms, and whose states can be removed.

    Only useful states, those on a path from a start state to a final state, are included.
    """

    def __init__(self, table: EngineTable, graph: Graph) -> None:
        self._table = table
        self._useful_states = graph.reachable() & graph.reversed().reachable()
        self._outgoing: dict[int, dict[int, Term]] = {
            number: {} for number in (*self._useful_states, _SOURCE, _SINK)
        }
        self._predecessors: dict[int, set[int]] = {state: set() for state in self._outgoing}
        self._sizes: dict[Term, int] = {}
        for state in sorted(self._useful_states):
            if state in graph.starts:
                self._add_edge(_SOURCE, state, EPSILON, 0)
            if state in graph.finals:
                self._add_edge(state, _SINK, EPSILON, 0)
            for mask, target in graph.edges[state]:
                if target in self._useful_states:
                    self._add_edge(state, target, table.one_of(Mask(mask)) if mask else EPSILON, 1)

    def term(self) -> Term:
        """Eliminate every state, cheapest first, and return the term of the remaining edge."""
        # On a tie, the higher-numbered state goes first. A chain of states then becomes a
        # concatenation by prepending, which is cheaper than appending.
        heap = [(self._cost(state), -state) for state in self._useful_states]
        heapify(heap)
        while heap:
            cost, negated_state = heappop(heap)
            if -negated_state in self._outgoing and cost == self._cost(-negated_state):
                for neighbour in self._eliminate(-negated_state):
                    heappush(heap, (self._cost(neighbour), -neighbour))
        return self._outgoing[_SOURCE].get(_SINK, NOTHING)

    def _cost(self, state: int) -> int:
        """Return how much eliminating `state` would add to the total size of the edge labels.

        This is the heuristic of Delgado and Morais.
        """
        sizes = self._sizes
        entering = [
            sizes[self._outgoing[source][state]] for source in self._predecessors[state] - {state}
        ]
        leaving = [sizes[term] for target, term in self._outgoing[state].items() if target != state]
        self._table.budget.tick(len(entering) + len(leaving))
        loop = sizes.get(self._outgoing[state].get(state, NOTHING), 0)
        copies = len(entering) * len(leaving) - 1
        return (
            sum(entering) * (len(leaving) - 1) + sum(leaving) * (len(entering) - 1) + loop * copies
        )

    def _eliminate(self, state: int) -> set[int]:
        """Replace the paths through `state` with edges, and return its neighbours."""
        leaving, sources = self._outgoing.pop(state), self._predecessors.pop(state) - {state}
        loop = leaving.pop(state, NOTHING)
        star = self._table.loop(loop, 0, UNBOUNDED)
        for target in leaving:
            self._predecessors[target].remove(state)
        for source in sorted(sources):
            entering = self._outgoing[source].pop(state)
            for target, term in leaving.items():
                size = sum(self._sizes.get(part, 0) for part in (entering, loop, term))
                self._add_edge(
                    source, target, self._concat(entering, self._concat(star, term)), size
                )
        return {neighbour for neighbour in (*sources, *leaving) if neighbour >= 0}

    def _add_edge(self, source: int, target: int, term: Term, size: int) -> None:
        """Add an edge, merging it with any existing edge between the same two states."""
        self._table.budget.hold(_BYTES_PER_EDGE)
        if (existing := self._outgoing[source].get(target)) is not None:
            term, size = self._union(existing, term), size + self._sizes[existing]
        self._outgoing[source][target] = term
        self._predecessors[target].add(source)
        self._sizes.setdefault(term, size)

    def _as_repeat(self, term: Term) -> tuple[Term, int, int]:
        """Return `term` as (body, least count, greatest count); a non-repeat has counts of 1."""
        table = self._table
        if type(form := table.forms[term]) is Loop:
            return form.body, form.least, form.most
        members = set(table.members(term))
        return (table.union(members - {EPSILON}), 0, 1) if EPSILON in members else (term, 1, 1)

    def _concat(self, head: Term, tail: Term) -> Term:
        """Return the concatenation, merging adjacent repeats of one body: xx* becomes x+."""
        table = self._table
        if EPSILON in (head, tail):
            return table.concat(head, tail)
        first, rest = table.split(tail)
        (body, least, most), (next_body, next_least, next_most) = (
            self._as_repeat(head),
            self._as_repeat(first),
        )
        is_letter = type(form := table.forms[body]) is OneOf and form.mask.bit_count() == 1
        if body != next_body or (is_letter and least == most == next_least == next_most == 1):
            return table.concat(head, tail)
        total_most = UNBOUNDED if UNBOUNDED in (most, next_most) else most + next_most
        return table.concat(table.loop(body, least + next_least, total_most), rest)

    def _factors(self, term: Term) -> list[Term]:
        """Split a concatenation into factors. The part past _MAX_FACTORS stays in one piece."""
        factors: list[Term] = []
        while term != EPSILON and len(factors) < _MAX_FACTORS:
            head, term = self._table.split(term)
            factors.append(head)
        return factors if term == EPSILON else [*factors, term]

    def _union(self, first: Term, second: Term) -> Term:
        """Return the union, with the common prefix and the common suffix factored out."""
        table = self._table
        left, right = self._factors(first), self._factors(second)
        prefix, reversed_suffix = [], []
        while left and right and left[0] == right[0]:
            prefix.append(left.pop(0))
            del right[0]
        while left and right and left[-1] == right[-1]:
            reversed_suffix.append(left.pop())
            del right[-1]
        middle = table.union_merging_chars(map(table.sequence, (left, right)))
        body, least, _ = self._as_repeat(middle)
        if least == 0 and type(table.forms[middle]) is not Loop:
            middle = table.loop(body, 0, 1)
        term = table.sequence(reversed_suffix[::-1])
        for factor in (middle, *reversed(prefix)):
            term = self._concat(factor, term)
        return term
