"""The deterministic automaton whose states are sets of partial derivatives."""

from collections.abc import Collection
from functools import cached_property

from ..charset import bit_positions
from ..charset.masks import Mask
from ..terms.engine_table import EngineTable
from ..terms.facts import MAY_BE_EMPTY, NOT_CLASSICAL, NULLABLE, UNIVERSAL
from ..terms.forms import (
    ANYTHING,
    NOTHING,
    AutomatonState,
    Concat,
    Context,
    InContext,
    Moves,
    Term,
    Union,
)
from .contexts import START_CONTEXT
from .linear_form import Derivatives
from .partial import ClassicalMoves, partition


class PartialDerivativeAutomaton:
    """A state is a union of threads, wrapped with its context for as long as it reads one."""

    def __init__(
        self, table: EngineTable, lookahead_tags: int = 0, max_capture: int | None = None
    ) -> None:
        self.table = table
        self.all_classes = table.all_classes
        self._classical = ClassicalMoves(table)
        self._lookahead_tags = lookahead_tags
        self._max_capture = max_capture
        self._rows: dict[int, list[Term]] = {}
        self._classes: dict[Mask, list[int]] = {}

    @cached_property
    def derivatives(self) -> Derivatives:
        """Classical terms do without."""
        return Derivatives(self._classical, self._lookahead_tags, self._max_capture)

    def start(self, term: Term) -> Term:
        """The state of `term` at the start of the input."""
        return self.table.in_context(term, START_CONTEXT)

    def _opened(self, state: int) -> tuple[Term, Context]:
        form = self.table.forms[state]
        return (
            (form.term, form.context) if type(form) is InContext else (Term(state), START_CONTEXT)
        )

    def accepts(self, state: int) -> bool:
        facts = self.table.facts[state]
        if facts & NULLABLE:
            return True
        if not facts & MAY_BE_EMPTY:
            return False
        end = self.derivatives.end
        blocks = self.derivatives.blocks(*self._opened(state))
        return any(mask & end for mask, rest in blocks if rest == ANYTHING)

    def successors(self, state: int) -> list[Term]:
        row = self._rows.get(state)
        if row is None:
            table, classes = self.table, self._classes
            table.budget.hold(150 + 8 * table.size)
            row = [NOTHING] * table.size
            if type(form := table.forms[state]) is Concat and form.lead:
                is_universal = table.facts[form.tail] & UNIVERSAL
                blocks = [(form.lead, ANYTHING if is_universal else form.tail)]
            else:
                blocks = self._blocks(Term(state))
            for mask, target in blocks:
                if target != NOTHING:
                    if mask not in classes:
                        classes[mask] = bit_positions(mask & table.all_classes)
                        table.budget.hold(150 + 40 * len(classes[mask]))
                    for index in classes[mask]:
                        row[index] = target
            self._rows[state] = row
        return row

    def moves(self, state: int) -> Moves:
        classes = self.all_classes
        blocks = self._blocks(Term(state))
        return [(mask & classes, target) for mask, target in blocks if mask & classes]

    def thread_moves(self, thread: int) -> Moves:
        table = self.table
        if type(form := table.forms[thread]) is AutomatonState:
            return table.automaton_moves(form)
        if table.facts[thread] & NOT_CLASSICAL:
            moves = self.moves(thread)
        else:
            moves = self._classical.of(Term(thread))
        return [(mask, Term(part)) for mask, target in moves for part in self.parts(target)]

    def accepts_all(self, thread: int) -> bool:
        return bool(self.table.facts[thread] & UNIVERSAL)

    def _blocks(self, state: Term) -> Moves:
        table = self.table
        if not table.facts[state] & NOT_CLASSICAL:
            return partition(table, self._classical.of(state), table.all_classes)
        term, context = self._opened(state)
        blocks = self.derivatives.blocks(term, context)
        if term == state:
            return blocks
        return [
            (mask & block, table.in_context(rest, after))
            for block, after in self.derivatives.next_contexts(context)
            for mask, rest in blocks
            if mask & block
        ]

    def parts(self, state: int) -> Collection[int]:
        """The states, of one thread each, whose union `state` is."""
        table = self.table
        form = table.forms[state]
        if type(form) is InContext:
            return [table.in_context(member, form.context) for member in table.members(form.term)]
        return form.members if type(form) is Union else (state,) if state else ()
