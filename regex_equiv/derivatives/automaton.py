"""The deterministic automaton whose states are sets of Antimirov's partial derivatives.

This is the subset construction on the partial derivative automaton, carried out on demand.
"""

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

_BYTES_PER_LIST = 150
_BYTES_PER_ROW_ENTRY = 8
_BYTES_PER_CLASS_NUMBER = 40


class PartialDerivativeAutomaton:
    """A lazily built DFA over the terms of one table.

    A state is a union of threads. While a state contains a lookbehind, it is wrapped in an
    InContext. `lookahead_tags` and `max_capture` are passed on to Derivatives.
    """

    def __init__(
        self, table: EngineTable, lookahead_tags: int = 0, max_capture: int | None = None
    ) -> None:
        self.table = table
        self.all_classes = table.all_classes
        self._classical = ClassicalMoves(table)
        self._lookahead_tags = lookahead_tags
        self._max_capture = max_capture
        self._rows: dict[int, list[Term]] = {}
        self._classes_by_mask: dict[Mask, list[int]] = {}

    @cached_property
    def derivatives(self) -> Derivatives:
        """Return the extended derivatives, created on first use: classical terms need none."""
        return Derivatives(self._classical, self._lookahead_tags, self._max_capture)

    def start(self, term: Term) -> Term:
        """Return the state for `term` at the start of the input."""
        return self.table.in_context(term, START_CONTEXT)

    def _term_and_context(self, state: int) -> tuple[Term, Context]:
        form = self.table.forms[state]
        return (
            (form.term, form.context) if type(form) is InContext else (Term(state), START_CONTEXT)
        )

    def accepts(self, state: int) -> bool:
        """Return True if the input is accepted when it ends in `state`."""
        facts = self.table.facts[state]
        if facts & NULLABLE:
            return True
        if not facts & MAY_BE_EMPTY:
            return False
        end = self.derivatives.end
        blocks = self.derivatives.blocks(*self._term_and_context(state))
        return any(mask & end for mask, rest in blocks if rest == ANYTHING)

    def successors(self, state: int) -> list[Term]:
        """Return the next state for each class, as a list indexed by class."""
        row = self._rows.get(state)
        if row is None:
            table, classes = self.table, self._classes_by_mask
            table.budget.hold(_BYTES_PER_LIST + _BYTES_PER_ROW_ENTRY * table.size)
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
                        table.budget.hold(
                            _BYTES_PER_LIST + _BYTES_PER_CLASS_NUMBER * len(classes[mask])
                        )
                    for index in classes[mask]:
                        row[index] = target
            self._rows[state] = row
        return row

    def moves(self, state: int) -> Moves:
        """Return disjoint masks that cover all classes, each with the next state."""
        classes = self.all_classes
        blocks = self._blocks(Term(state))
        return [(mask & classes, target) for mask, target in blocks if mask & classes]

    def thread_moves(self, thread: int) -> Moves:
        """Return the moves from one thread to single threads. Their masks may overlap."""
        table = self.table
        if type(form := table.forms[thread]) is AutomatonState:
            return table.automaton_moves(form)
        if table.facts[thread] & NOT_CLASSICAL:
            moves = self.moves(thread)
        else:
            moves = self._classical.of(Term(thread))
        return [(mask, Term(part)) for mask, target in moves for part in self.parts(target)]

    def accepts_all(self, thread: int) -> bool:
        """Return True if `thread` is known to accept every string. False means unknown."""
        return bool(self.table.facts[thread] & UNIVERSAL)

    def _blocks(self, state: Term) -> Moves:
        """Return the blocks of `state`. Their masks may include the end-of-input bit."""
        table = self.table
        if not table.facts[state] & NOT_CLASSICAL:
            return partition(table, self._classical.of(state), table.all_classes)
        term, context = self._term_and_context(state)
        blocks = self.derivatives.blocks(term, context)
        if term == state:
            return blocks
        return [
            (mask & block, table.in_context(rest, next_context))
            for block, next_context in self.derivatives.next_contexts(context)
            for mask, rest in blocks
            if mask & block
        ]

    def parts(self, state: int) -> Collection[int]:
        """Return the single-thread states whose union is `state`."""
        table = self.table
        form = table.forms[state]
        if type(form) is InContext:
            return [table.in_context(member, form.context) for member in table.members(form.term)]
        return form.members if type(form) is Union else (state,) if state else ()
