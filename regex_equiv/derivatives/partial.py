"""Antimirov's partial derivatives of classical terms, for all classes at once."""

from collections.abc import Iterable

from ..terms.kinds import (
    CHARS,
    CONCAT,
    EPSILON,
    GRAPH_STATE,
    LOOP,
    NOTHING,
    NULLABLE,
    UNION,
)
from ..terms.table import Moves, Table


def partial_derivatives(table: Table, term: int) -> Moves:
    """Antimirov's linear form of a classical term: ∂a(term) is the terms whose mask has a."""
    nodes, facts, concat = table.nodes, table.facts, table.concat
    moves = []
    # Each entry asks for the ways to consume a first character within a term, before a tail.
    pending = [(term, EPSILON)]
    for visits, (term, tail) in enumerate(pending, 1):
        kind, first, second = nodes[term]
        if kind == CONCAT:
            rest = second if tail == EPSILON else concat(second, tail)
            if nodes[first][0] == CHARS:
                moves.append((nodes[first][1], rest))
            else:
                pending.append((first, rest))
                if facts[first] & NULLABLE:
                    pending.append((second, tail))
        elif kind == CHARS:
            moves.append((first, tail))
        elif kind == UNION:
            pending += [(member, tail) for member in first]
        elif kind == LOOP:
            pending.append((first, concat(table.after_iteration(term), tail)))
        elif kind == GRAPH_STATE:
            for mask, state in table.graphs[first].moves[second]:
                moves.append((mask, concat(table.graph_state(first, state), tail)))
        if not visits & 1023:
            table.budget.hold(1024 * 64)
    table.budget.hold(150 + 70 * len(moves))
    return moves


def partition(table: Table, moves: Iterable[tuple[int, int]], everything: int) -> Moves:
    """Disjoint masks that cover `everything`, each with the union of the terms it leads to."""
    by_mask: dict[int, list[int]] = {}
    for mask, target in moves:
        if mask in by_mask:
            by_mask[mask].append(target)
        else:
            by_mask[mask] = [target]
    blocks: list[tuple[int, list[int]]] = []
    covered = 0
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
    unite = table.unite
    result = [(mask, unite(targets)) for mask, targets in blocks]
    if covered != everything:
        result.append((everything ^ covered, NOTHING))
    return result
