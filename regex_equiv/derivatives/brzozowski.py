"""Brzozowski's derivatives of terms without lookaround or order."""

from ..charset import bit_positions
from ..terms.facts import NULLABLE
from ..terms.forms import (
    EPSILON,
    NOTHING,
    And,
    AutomatonState,
    Concat,
    Constant,
    Loop,
    Not,
    OneOf,
    Term,
    Union,
)
from ..terms.table import TermTable
from .automaton import PartialDerivativeAutomaton
from .partial import partial_derivatives

_LEAVES = Constant, OneOf, AutomatonState
_SERVED = frozenset((*_LEAVES, Concat, Union, Loop, And, Not))


class BrzozowskiAutomaton:
    """States are terms and a⁻¹(term) is the successor; ACI keeps the states finitely many."""

    def __init__(self, table: TermTable) -> None:
        self.table = table
        self._rows: dict[int, list[Term]] = {}

    def accepts(self, state: int) -> bool:
        return bool(self.table.facts[state] & NULLABLE)

    def successors(self, state: int) -> list[Term]:
        rows = self._rows
        pending = [Term(state)]
        while pending:
            term = pending[-1]
            if term in rows:
                pending.pop()
            elif missing := [part for part in self._parts(term) if part not in rows]:
                pending += missing
            else:
                self.table.budget.hold(150 + 8 * self.table.size)
                rows[term] = self._derive(term)
        return rows[state]

    def _parts(self, term: Term) -> list[Term]:
        """The subterms whose derivatives make up those of `term`."""
        form = self.table.forms[term]
        if type(form) is Concat:
            return [form.head, form.tail] if self.accepts(form.head) else [form.head]
        if isinstance(form, (Union, And)):
            return list(form.members)
        return [form.body] if isinstance(form, (Loop, Not)) else []

    def _derive(self, term: Term) -> list[Term]:
        table = self.table
        form = table.forms[term]
        if isinstance(form, _LEAVES):
            row = [NOTHING] * table.size
            for mask, target in partial_derivatives(table, term):
                for index in bit_positions(mask):
                    row[index] = table.union((row[index], target))
            return row
        tail = form.tail if type(form) is Concat else EPSILON
        if type(form) is Loop:
            tail = table.after_iteration(term, form)
        rows = [self._rows[part] for part in self._parts(term)]
        table.budget.tick(len(rows) * table.size // 8)
        columns = list(zip(*rows, strict=True))
        derived = {}
        for column in dict.fromkeys(columns):
            if type(form) is Not:
                derived[column] = table.complement(column[0])
            elif type(form) is And:
                derived[column] = table.intersection(column)
            else:
                first = table.concat(column[0], tail)
                derived[column] = table.union_merging_chars((first, *column[1:]))
        return [derived[column] for column in columns]


def brzozowski_if_classical(
    partial: PartialDerivativeAutomaton,
) -> BrzozowskiAutomaton | PartialDerivativeAutomaton:
    """With lookaround, order or captures, the union of the partial derivatives stands in."""
    is_served = _SERVED.issuperset(map(type, partial.table.forms))
    return BrzozowskiAutomaton(partial.table) if is_served else partial
