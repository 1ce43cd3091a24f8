"""Brzozowski's derivatives of terms without lookaround or order."""

from ..charset import bit_positions
from ..terms.kinds import (
    CHARS,
    COMPLEMENT,
    CONCAT,
    CONSTANT,
    EPSILON,
    GRAPH_STATE,
    INTERSECTION,
    LOOP,
    NOTHING,
    NULLABLE,
    UNION,
)
from ..terms.table import Table
from .partial import partial_derivatives


class BrzozowskiAutomaton:
    """States are terms and a⁻¹(term) is the successor; ACI keeps the states finitely many."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self._rows: dict[int, list[int]] = {}

    @staticmethod
    def serves(table: Table) -> bool:
        return all(kind <= COMPLEMENT for kind, _, _ in table.nodes)

    def accepts(self, state: int) -> bool:
        return bool(self.table.facts[state] & NULLABLE)

    def successors(self, state: int) -> list[int]:
        rows = self._rows
        pending = [state]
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

    def _parts(self, term: int) -> list[int]:
        """The subterms whose derivatives make up those of `term`."""
        kind, first, second = self.table.nodes[term]
        if kind == CONCAT:
            return [first, second] if self.accepts(first) else [first]
        if kind in (UNION, INTERSECTION):
            return list(first)
        return [first] if kind in (LOOP, COMPLEMENT) else []

    def _derive(self, term: int) -> list[int]:
        table = self.table
        kind, _, second = table.nodes[term]
        if kind in (CONSTANT, CHARS, GRAPH_STATE):
            row = [NOTHING] * table.size
            for mask, target in partial_derivatives(table, term):
                for index in bit_positions(mask):
                    row[index] = table.unite((row[index], target))
            return row
        tail = (
            second if kind == CONCAT else table.after_iteration(term) if kind == LOOP else EPSILON
        )
        rows = [self._rows[part] for part in self._parts(term)]
        table.budget.tick(len(rows) * table.size // 8)
        columns = list(zip(*rows, strict=True))
        derived = {}
        for column in dict.fromkeys(columns):
            if kind == COMPLEMENT:
                derived[column] = table.complement(column[0])
            elif kind == INTERSECTION:
                derived[column] = table.intersection(column)
            else:
                derived[column] = table.union((table.concat(column[0], tail), *column[1:]))
        return [derived[column] for column in columns]
