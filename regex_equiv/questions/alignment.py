"""Making two terms share their tails behind wide counters such as `.{0,200}`.

Behind such a counter there is a thread for each count. Where both sides go on with one term,
those threads subsume each other; where the tails are merely equivalent, every pair is explored.
"""

from collections.abc import Callable

from ..terms.engine_table import EngineTable
from ..terms.kinds import (
    CHARS,
    CHOICE,
    EPSILON,
    LOOP,
    ORDERED_LOOP,
    READS_CAPTURES,
    READS_CONTEXT,
    UNBOUNDED,
    UNION,
    WIDE_COUNT,
    EmptyIteration,
)

_EFFORT_PER_TAIL = 10_000_000


def aligned(
    table: EngineTable, left: int, right: int, ordered: bool, agree: Callable[[int, int], bool]
) -> list[int]:
    """The same two, the right one with the left's tails wherever `agree` shows it may have them."""
    factors = [_factors(table, term, ordered) for term in (left, right)]
    tails = [EPSILON, EPSILON]
    while True:
        for side, own in enumerate(factors):
            while own and not _is_wide(table, own[-1]):
                tails[side] = table.concat(own.pop(), tails[side])
        if not all(factors) or any(
            table.facts[t] & (READS_CONTEXT | READS_CAPTURES) for t in tails
        ):
            break
        if not table.budget.attempt(_EFFORT_PER_TAIL, lambda: agree(tails[0], tails[1])):
            break
        tails[:] = [table.concat(own.pop(), tails[0]) for own in factors]
    return list(map(table.sequence, factors, tails))


def _is_wide(table: EngineTable, factor: int) -> bool:
    kind, _, counts = table.nodes[factor]
    return kind in (LOOP, ORDERED_LOOP) and counts[1] >= WIDE_COUNT


def _run(table: EngineTable, factor: int) -> tuple[int, int, int, bool | None] | None:
    """`factor` as one class, its least and most counts, and whether it is lazy if that matters."""
    kind, first, second = table.nodes[factor]
    if kind == CHARS:
        return factor, 1, 1, None
    if kind in (UNION, CHOICE) and len(first) == 2 and EPSILON in first:
        body, least, most, lazy = max(first), 0, 1, first[0] == EPSILON if kind == CHOICE else None
    elif kind in (LOOP, ORDERED_LOOP):
        body, least, most, lazy = first, second[0], second[1], second[2] if kind != LOOP else None
    else:
        return None
    return (body, least, most, lazy) if table.nodes[body][0] == CHARS else None


def _factors(table: EngineTable, term: int, ordered: bool) -> list[int]:
    """The factors of `term`, with the runs of a class that touch a wide counter merged into it."""
    factors: list[int] = []
    while term != EPSILON:
        table.budget.tick(2)
        factor, term = table.split(term)
        while factors and (_is_wide(table, factor) or _is_wide(table, factors[-1])):
            before, after = _run(table, factors[-1]), _run(table, factor)
            if (
                not before
                or not after
                or before[0] != after[0]
                or {before[3], after[3]} == {True, False}
            ):
                break
            factors.pop()
            least = before[1] + after[1]
            most = UNBOUNDED if UNBOUNDED in (before[2], after[2]) else before[2] + after[2]
            if ordered:
                lazy = bool(before[3] or after[3])
                factor = table.ordered_loop(before[0], least, most, lazy, EmptyIteration.ENDS_LOOP)
            else:
                factor = table.loop(before[0], least, most)
        factors.append(factor)
    return factors
