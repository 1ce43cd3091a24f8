"""Antimirov's partial derivatives of classical terms, computed for all classes at once.

The partial derivatives of a term by a character are a set of terms (*threads*) whose union matches
what may follow that character. The *linear form* gives them for all characters as a list of
*moves*, which are pairs (mask, thread). For example, the linear form of ab|[ab]c has the moves (a,
b) and ([ab], c).
"""

from ..charset.masks import NO_CLASSES, Mask
from ..terms.engine_table import EngineTable
from ..terms.facts import NULLABLE
from ..terms.forms import EPSILON, NOTHING, AutomatonState, Concat, Loop, Moves, OneOf, Term, Union
from ..terms.table import TermTable

_BYTES_PER_PENDING_ENTRY = 64
_BYTES_PER_LINEAR_FORM = 150
_BYTES_PER_MOVE = 70


def partial_derivatives(table: TermTable, term: Term) -> Moves:
    """Return Antimirov's linear form of a classical term.

    The partial derivatives by a class are the targets of the moves whose mask contains the class.
    """
    forms, facts, concat = table.forms, table.facts, table.concat
    moves = []
    # An entry (term, tail) stands for the moves of the term, each with the tail appended.
    pending = [(term, EPSILON)]
    for visits, (term, tail) in enumerate(pending, 1):
        form = forms[term]
        if type(form) is Concat:
            rest = form.tail if tail == EPSILON else concat(form.tail, tail)
            if form.lead:
                moves.append((form.lead, rest))
            else:
                pending.append((form.head, rest))
                if facts[form.head] & NULLABLE:
                    pending.append((form.tail, tail))
        elif type(form) is OneOf:
            moves.append((form.mask, tail))
        elif type(form) is Union:
            pending += [(member, tail) for member in form.members]
        elif type(form) is Loop:
            pending.append((form.body, concat(table.after_iteration(term, form), tail)))
        elif type(form) is AutomatonState:
            state_moves = table.automaton_moves(form)
            moves += (
                state_moves
                if tail == EPSILON
                else [(mask, concat(target, tail)) for mask, target in state_moves]
            )
        if not visits & 1023:
            table.budget.hold(1024 * _BYTES_PER_PENDING_ENTRY)
    table.budget.hold(_BYTES_PER_LINEAR_FORM + _BYTES_PER_MOVE * len(moves))
    return moves


class ClassicalMoves:
    """A cache of linear forms, kept for each thread rather than for each union of threads."""

    def __init__(self, table: EngineTable) -> None:
        self.table = table
        self._known: dict[Term, Moves] = {}

    def of(self, term: Term) -> Moves:
        """Return the linear form of a classical term. The masks of its moves may overlap."""
        table, known = self.table, self._known
        forms = table.forms
        moves: Moves = []
        term_form = forms[term]
        for member in term_form.members if type(term_form) is Union else (term,):
            if type(form := forms[member]) is Concat and form.lead:
                moves.append((form.lead, form.tail))
            elif member in known:
                moves += known[member]
            else:
                moves += known.setdefault(member, partial_derivatives(table, member))
        table.budget.tick(1 + len(moves))
        return moves


def partition(table: TermTable, moves: Moves, full_mask: Mask) -> Moves:
    """Return `moves` made deterministic, as disjoint masks that cover `full_mask`.

    Each mask is paired with the union of the terms that it leads to, or with NOTHING.
    """
    if len(moves) == 1:
        ((mask, target),) = moves
        only_block = mask, table.union((target,))
        return [only_block] if mask == full_mask else [only_block, (full_mask ^ mask, NOTHING)]
    by_mask: dict[Mask, list[Term]] = {}
    for mask, target in moves:
        if mask in by_mask:
            by_mask[mask].append(target)
        else:
            by_mask[mask] = [target]
    blocks: list[tuple[Mask, list[Term]]] = []
    covered = NO_CLASSES
    for mask, targets in by_mask.items():
        overlap = mask & covered
        if overlap != mask:
            blocks.append((mask ^ overlap, targets))
            covered |= mask
        index = 0
        while overlap:
            block, earlier = blocks[index]
            if shared := block & overlap:
                overlap ^= shared
                if shared == block:
                    blocks[index] = shared, earlier + targets
                else:
                    blocks[index] = block ^ shared, earlier
                    blocks.append((shared, earlier + targets))
            index += 1
        if index > 16:
            table.budget.tick(index)
    union = table.union
    result = [(mask, union(targets)) for mask, targets in blocks]
    if covered != full_mask:
        result.append((full_mask ^ covered, NOTHING))
    return result
