"""The automaton of Brzozowski derivatives, for terms without lookaround, order or captures.

The derivative of a term by a character is a term for what may follow that character. A *row* is the
list of a term's derivatives, indexed by class.
"""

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

_BYTES_PER_ROW = 150
_BYTES_PER_ROW_ENTRY = 8

_LEAVES = Constant, OneOf, AutomatonState
_SUPPORTED_FORMS = frozenset((*_LEAVES, Concat, Union, Loop, And, Not))


class BrzozowskiAutomaton:
    """A lazily built DFA whose states are terms and whose transitions are derivatives.

    There are finitely many states because the table applies ACI normalisation to unions.
    """

    def __init__(self, table: TermTable) -> None:
        self.table = table
        self._rows: dict[int, list[Term]] = {}

    def accepts(self, state: int) -> bool:
        """Return True if the term `state` matches the empty string."""
        return bool(self.table.facts[state] & NULLABLE)

    def successors(self, state: int) -> list[Term]:
        """Return the derivative of `state` by each class, as a list indexed by class."""
        rows = self._rows
        pending = [Term(state)]
        while pending:
            term = pending[-1]
            if term in rows:
                pending.pop()
            elif missing := [part for part in self._needed_subterms(term) if part not in rows]:
                pending += missing
            else:
                self.table.budget.hold(_BYTES_PER_ROW + _BYTES_PER_ROW_ENTRY * self.table.size)
                rows[term] = self._derive(term)
        return rows[state]

    def _needed_subterms(self, term: Term) -> list[Term]:
        """Return the subterms whose derivatives are needed to compute those of `term`."""
        form = self.table.forms[term]
        if type(form) is Concat:
            return [form.head, form.tail] if self.accepts(form.head) else [form.head]
        if isinstance(form, (Union, And)):
            return list(form.members)
        return [form.body] if isinstance(form, (Loop, Not)) else []

    def _derive(self, term: Term) -> list[Term]:
        """Compute the row of `term` from the rows of its subterms, which must be cached."""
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
        rows = [self._rows[part] for part in self._needed_subterms(term)]
        table.budget.tick(len(rows) * table.size // 8)
        columns = list(zip(*rows, strict=True))
        derivative_by_column = {}
        for column in dict.fromkeys(columns):
            if type(form) is Not:
                derivative_by_column[column] = table.complement(column[0])
            elif type(form) is And:
                derivative_by_column[column] = table.intersection(column)
            else:
                first = table.concat(column[0], tail)
                derivative_by_column[column] = table.union_merging_chars((first, *column[1:]))
        return [derivative_by_column[column] for column in columns]


def brzozowski_if_classical(
    partial: PartialDerivativeAutomaton,
) -> BrzozowskiAutomaton | PartialDerivativeAutomaton:
    """Return a BrzozowskiAutomaton over the table of `partial`, if it supports every term there.

    If the table has lookaround, order or captures, return `partial` itself. Its states are unions
    of partial derivatives, which match the same strings as Brzozowski's derivatives.
    """
    is_supported = _SUPPORTED_FORMS.issuperset(map(type, partial.table.forms))
    return BrzozowskiAutomaton(partial.table) if is_supported else partial
