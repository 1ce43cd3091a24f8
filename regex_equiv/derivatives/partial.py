"""Antimirov's partial derivatives of classical terms, for all classes at once."""

from ..charset.masks import NO_CLASSES, Mask
from ..terms.engine_table import EngineTable
from ..terms.facts import NULLABLE
from ..terms.forms import EPSILON, NOTHING, AutomatonState, Concat, Loop, Moves, OneOf, Term, Union
from ..terms.table import TermTable


def partial_derivatives(table: TermTable, term: Term) -> Moves:
    """Antimirov's linear form of a classical term: ∂a(term) is the terms whose mask has a."""
    forms, facts, concat = table.forms, table.facts, table.concat
    moves = []
    # Each entry asks for the ways to consume a first character within a term, before a tail.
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
            own = table.automaton_moves(form)
            moves += own if tail == EPSILON else [(mask, concat(to, tail)) for mask, to in own]
        if not visits & 1023:
            table.budget.hold(1024 * 64)
    table.budget.hold(150 + 70 * len(moves))
    return moves


class ClassicalMoves:
    """Partial derivatives, remembered for each thread rather than for each union of threads."""

    def __init__(self, table: EngineTable) -> None:
        self.table = table
        self._known: dict[Term, Moves] = {}

    def of(self, term: Term) -> Moves:
        table, known = self.table, self._known
        forms = table.forms
        moves: Moves = []
        whole = forms[term]
        for member in whole.members if type(whole) is Union else (term,):
            if type(form := forms[member]) is Concat and form.lead:
                moves.append((form.lead, form.tail))
            elif member in known:
                moves += known[member]
            else:
                moves += known.setdefault(member, partial_derivatives(table, member))
        table.budget.tick(1 + len(moves))
        return moves


def partition(table: TermTable, moves: Moves, everything: Mask) -> Moves:
    """Disjoint masks that cover `everything`, each with the union of the terms it leads to."""
    if len(moves) == 1:
        ((mask, target),) = moves
        only = mask, table.union((target,))
        return [only] if mask == everything else [only, (everything ^ mask, NOTHING)]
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
    if covered != everything:
        result.append((everything ^ covered, NOTHING))
    return result
