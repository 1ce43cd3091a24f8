"""The deterministic automaton whose states are sets of partial derivatives."""

from collections.abc import Collection

from ..charset import bit_positions
from ..terms.kinds import (
    ANYTHING,
    CHARS,
    CONCAT,
    IN_CONTEXT,
    MAY_BE_EMPTY,
    NOT_CLASSICAL,
    NOTHING,
    NULLABLE,
    READS_CONTEXT,
)
from ..terms.table import Moves
from .linear_form import START_CONTEXT, Derivatives
from .partial import partition


class PartialDerivativeAutomaton:
    """A state is a union of threads, wrapped with its context for as long as it reads one."""

    def __init__(self, derivatives: Derivatives) -> None:
        self.derivatives = derivatives
        self.table = derivatives.table
        self._rows: dict[int, list[int]] = {}
        self._classes: dict[int, list[int]] = {}

    def state(self, term: int, context: int = START_CONTEXT) -> int:
        facts = self.table.facts[term]
        if not facts & READS_CONTEXT:
            return term
        return self.table.intern((IN_CONTEXT, term, context), facts)

    def _opened(self, state: int) -> tuple[int, int]:
        kind, term, context = self.table.nodes[state]
        return (term, context) if kind == IN_CONTEXT else (state, START_CONTEXT)

    def accepts(self, state: int) -> bool:
        facts = self.table.facts[state]
        if facts & NULLABLE:
            return True
        if not facts & MAY_BE_EMPTY:
            return False
        end = self.derivatives.end
        blocks = self.derivatives.blocks(*self._opened(state))
        return any(mask & end for mask, rest in blocks if rest == ANYTHING)

    def successors(self, state: int) -> list[int]:
        row = self._rows.get(state)
        if row is None:
            table, classes = self.table, self._classes
            table.budget.hold(150 + 8 * table.size)
            row = [NOTHING] * table.size
            for mask, target in self._blocks(state):
                if target != NOTHING:
                    if mask not in classes:
                        classes[mask] = bit_positions(mask & table.all_classes)
                        table.budget.hold(150 + 40 * len(classes[mask]))
                    for index in classes[mask]:
                        row[index] = target
            self._rows[state] = row
        return row

    def _blocks(self, state: int) -> Moves:
        derivatives, table = self.derivatives, self.table
        kind, head, tail = table.nodes[state]
        if kind == CONCAT and table.nodes[head][0] == CHARS:
            return [(table.nodes[head][1], table.unite((tail,)))]
        if not table.facts[state] & NOT_CLASSICAL:
            return partition(table, derivatives.classical_moves(state), table.all_classes)
        term, context = self._opened(state)
        blocks = derivatives.blocks(term, context)
        if term == state:
            return blocks
        return [
            (mask & block, self.state(rest, after))
            for block, after in derivatives.next_contexts(context)
            for mask, rest in blocks
            if mask & block
        ]

    def parts(self, state: int) -> Collection[int]:
        """The states, of one thread each, whose union `state` is."""
        kind, term, context = self.table.nodes[state]
        if kind != IN_CONTEXT:
            return self.table.members(state)
        return [self.state(member, context) for member in self.table.members(term)]
