"""Making two terms share their tails after large bounded repeats such as `.{0,200}`.

After such a repeat there is a thread for each count. If both sides continue with the same term,
those threads subsume each other. If the tails are only equivalent, every pair is explored.
"""

from collections.abc import Callable
from typing import NamedTuple

from ..terms.empty_iteration import EmptyIteration
from ..terms.engine_table import EngineTable
from ..terms.facts import READS_CAPTURES, READS_CONTEXT
from ..terms.forms import (
    EPSILON,
    LARGE_COUNT,
    UNBOUNDED,
    Loop,
    OneOf,
    OrderedChoice,
    OrderedLoop,
    Term,
    Union,
)

_BYTES_PER_TAIL = 10_000_000


def share_tails(
    table: EngineTable, left: Term, right: Term, ordered: bool, agree: Callable[[Term, Term], bool]
) -> list[Term]:
    """Return both terms, with the right one's tails replaced by equivalent tails of the left.

    `agree` returns True if two tails are equivalent. `ordered` says whether the order in which
    matches are tried matters.
    """
    factors = [_factors(table, term, ordered) for term in (left, right)]
    tails = [EPSILON, EPSILON]
    while True:
        for side, remaining in enumerate(factors):
            while remaining and not _is_large_repeat(table, remaining[-1]):
                tails[side] = table.concat(remaining.pop(), tails[side])
        if not all(factors) or any(
            table.facts[tail] & (READS_CONTEXT | READS_CAPTURES) for tail in tails
        ):
            break
        if not table.budget.attempt(_BYTES_PER_TAIL, lambda: agree(tails[0], tails[1])):
            break
        tails[:] = [table.concat(remaining.pop(), tails[0]) for remaining in factors]
    return list(map(table.sequence, factors, tails))


def _is_large_repeat(table: EngineTable, factor: Term) -> bool:
    form = table.forms[factor]
    return isinstance(form, (Loop, OrderedLoop)) and form.most >= LARGE_COUNT


class _Run(NamedTuple):
    """A repeat whose body is one character of a set."""

    body: Term
    least: int
    most: int
    lazy: bool | None = None
    """None where order does not matter."""


def _as_run(table: EngineTable, factor: Term) -> _Run | None:
    """Return `factor` as a repeat of one character, or None if it is not one."""
    form, run = table.forms[factor], _Run(factor, 1, 1)
    if type(form) is Union and len(form.members) == 2 and EPSILON in form.members:
        run = _Run(max(form.members), 0, 1)
    elif type(form) is OrderedChoice and len(form.options) == 2 and EPSILON in form.options:
        run = _Run(max(form.options), 0, 1, form.options[0] == EPSILON)
    elif type(form) is Loop:
        run = _Run(form.body, form.least, form.most)
    elif type(form) is OrderedLoop:
        run = _Run(form.body, form.least, form.most, form.lazy)
    return run if type(table.forms[run.body]) is OneOf else None


def _merge_runs(table: EngineTable, first: Term, second: Term, ordered: bool) -> Term | None:
    """Return one loop for two adjacent runs of the same set, or None if there is no such loop.

    A lazy run and a greedy run cannot be merged.
    """
    before, after = _as_run(table, first), _as_run(table, second)
    if not before or not after or before.body != after.body:
        return None
    if {before.lazy, after.lazy} == {True, False}:
        return None
    least = before.least + after.least
    most = UNBOUNDED if UNBOUNDED in (before.most, after.most) else before.most + after.most
    if not ordered:
        return table.loop(before.body, least, most)
    lazy = bool(before.lazy or after.lazy)
    return table.ordered_loop(before.body, least, most, lazy, EmptyIteration.ENDS_LOOP)


def _factors(table: EngineTable, term: Term, ordered: bool) -> list[Term]:
    """Return the factors of `term`, merging each large bounded repeat with the runs next to it."""
    factors: list[Term] = []
    while term != EPSILON:
        table.budget.tick(2)
        factor, term = table.split(term)
        while factors and (_is_large_repeat(table, factor) or _is_large_repeat(table, factors[-1])):
            if (merged := _merge_runs(table, factors[-1], factor, ordered)) is None:
                break
            factors.pop()
            factor = merged
        factors.append(factor)
    return factors
