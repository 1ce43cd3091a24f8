"""From an automaton back to a pattern, by eliminating states."""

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

_BYTES_PER_ALTERNATIVE = 20_000_000
_SOURCE, _SINK = -1, -2
_MAX_FACTORS = 40


def pattern_text(graph: Graph, classes: Classes, notation: str, budget: Budget) -> str:
    """The shortest of three tries: the minimal DFA, that of the reversal, and `graph` itself.

    Which is smallest varies wildly: (a|b)*abb is plain only when it is read backwards.
    """

    def minimal(graph: Graph) -> Graph:
        table, _ = subset_construction(graph, len(classes), budget)
        return quotient(table, hopcroft(table, budget), budget)[0].graph()

    def text(make: Callable[[], Graph]) -> str:
        table = EngineTable(len(classes), budget)
        return Printer(table, partial(chars_in, classes), notation).text(
            _Elimination(table, make()).term()
        )

    makers = [lambda: minimal(graph), lambda: minimal(graph.reversed()).reversed(), lambda: graph]
    texts = [budget.attempt(_BYTES_PER_ALTERNATIVE, partial(text, make)) for make in makers]
    found = [text for text in texts if text is not None]
    return min(found, key=len) if found else text(makers[-1])


class _Elimination:
    def __init__(self, table: EngineTable, graph: Graph) -> None:
        self._table = table
        self._useful = graph.reachable() & graph.reversed().reachable()
        self._out: dict[int, dict[int, Term]] = {s: {} for s in (*self._useful, _SOURCE, _SINK)}
        self._in: dict[int, set[int]] = {state: set() for state in self._out}
        self._sizes: dict[Term, int] = {}
        for state in sorted(self._useful):
            if state in graph.starts:
                self._add(_SOURCE, state, EPSILON, 0)
            if state in graph.finals:
                self._add(state, _SINK, EPSILON, 0)
            for mask, target in graph.edges[state]:
                if target in self._useful:
                    self._add(state, target, table.one_of(Mask(mask)) if mask else EPSILON, 1)

    def term(self) -> Term:
        # Later states go first on a tie, so that a chain grows at its head, which is cheap.
        waiting = [(self._cost(state), -state) for state in self._useful]
        heapify(waiting)
        while waiting:
            cost, negated = heappop(waiting)
            if -negated in self._out and cost == self._cost(-negated):
                for neighbour in self._eliminate(-negated):
                    heappush(waiting, (self._cost(neighbour), -neighbour))
        return self._out[_SOURCE].get(_SINK, NOTHING)

    def _cost(self, state: int) -> int:
        """How much longer the edges get in all (the heuristic of Delgado and Morais)."""
        sizes = self._sizes
        entering = [sizes[self._out[source][state]] for source in self._in[state] - {state}]
        leaving = [sizes[term] for target, term in self._out[state].items() if target != state]
        self._table.budget.tick(len(entering) + len(leaving))
        loop = sizes.get(self._out[state].get(state, NOTHING), 0)
        copies = len(entering) * len(leaving) - 1
        return (
            sum(entering) * (len(leaving) - 1) + sum(leaving) * (len(entering) - 1) + loop * copies
        )

    def _eliminate(self, state: int) -> set[int]:
        leaving, sources = self._out.pop(state), self._in.pop(state) - {state}
        loop = leaving.pop(state, NOTHING)
        star = self._table.loop(loop, 0, UNBOUNDED)
        for target in leaving:
            self._in[target].remove(state)
        for source in sorted(sources):
            entering = self._out[source].pop(state)
            for target, term in leaving.items():
                size = sum(self._sizes.get(part, 0) for part in (entering, loop, term))
                self._add(source, target, self._joined(entering, self._joined(star, term)), size)
        return {neighbour for neighbour in (*sources, *leaving) if neighbour >= 0}

    def _add(self, source: int, target: int, term: Term, size: int) -> None:
        self._table.budget.hold(300)
        if (earlier := self._out[source].get(target)) is not None:
            term, size = self._either(earlier, term), size + self._sizes[earlier]
        self._out[source][target] = term
        self._in[target].add(source)
        self._sizes.setdefault(term, size)

    def _counts(self, term: Term) -> tuple[Term, int, int]:
        """`term` as a body and how often it repeats."""
        table = self._table
        if type(form := table.forms[term]) is Loop:
            return form.body, form.least, form.most
        members = set(table.members(term))
        return (table.union(members - {EPSILON}), 0, 1) if EPSILON in members else (term, 1, 1)

    def _joined(self, head: Term, tail: Term) -> Term:
        """The concatenation, with repeats of one body made one: xx* is x+."""
        table = self._table
        if EPSILON in (head, tail):
            return table.concat(head, tail)
        first, rest = table.split(tail)
        (body, least, most), (other, more, further) = self._counts(head), self._counts(first)
        is_letter = type(form := table.forms[body]) is OneOf and form.mask.bit_count() == 1
        if body != other or (is_letter and least == most == more == further == 1):
            return table.concat(head, tail)
        total = UNBOUNDED if UNBOUNDED in (most, further) else most + further
        return table.concat(table.loop(body, least + more, total), rest)

    def _factors(self, term: Term) -> list[Term]:
        factors: list[Term] = []
        while term != EPSILON and len(factors) < _MAX_FACTORS:
            head, term = self._table.split(term)
            factors.append(head)
        return factors if term == EPSILON else [*factors, term]

    def _either(self, first: Term, second: Term) -> Term:
        """The union, with what both begin or end with written once."""
        table = self._table
        left, right = self._factors(first), self._factors(second)
        before, after = [], []
        while left and right and left[0] == right[0]:
            before.append(left.pop(0))
            del right[0]
        while left and right and left[-1] == right[-1]:
            after.append(left.pop())
            del right[-1]
        middle = table.union_merging_chars(map(table.sequence, (left, right)))
        body, least, _ = self._counts(middle)
        if least == 0 and type(table.forms[middle]) is not Loop:
            middle = table.loop(body, 0, 1)
        term = table.sequence(after[::-1])
        for factor in (middle, *reversed(before)):
            term = self._joined(factor, term)
        return term
