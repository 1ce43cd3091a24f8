"""Making two terms share their tails behind wide counters such as `.{0,200}`.

Behind such a counter there is a thread for each count. Where both sides go on with one term,
those threads subsume each other; where the tails are merely equivalent, every pair is explored.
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


def aligned(
    table: EngineTable, left: Term, right: Term, ordered: bool, agree: Callable[[Term, Term], bool]
) -> list[Term]:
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
        if not table.budget.attempt(_BYTES_PER_TAIL, lambda: agree(tails[0], tails[1])):
            break
        tails[:] = [table.concat(own.pop(), tails[0]) for own in factors]
    return list(map(table.sequence, factors, tails))


def _is_wide(table: EngineTable, factor: Term) -> bool:
    form = table.forms[factor]
    return isinstance(form, (Loop, OrderedLoop)) and form.most >= LARGE_COUNT


class _Run(NamedTuple):
    """Some characters of one class."""

    body: Term
    least: int
    most: int
    lazy: bool | None = None
    """None where order does not matter."""


def _as_run(table: EngineTable, factor: Term) -> _Run | None:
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


def _merged(table: EngineTable, first: Term, second: Term, ordered: bool) -> Term | None:
    """One loop for two runs of the same class, unless one is lazy and the other greedy."""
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
    """The factors of `term`, with the runs of a class that touch a wide counter merged into it."""
    factors: list[Term] = []
    while term != EPSILON:
        table.budget.tick(2)
        factor, term = table.split(term)
        while factors and (_is_wide(table, factor) or _is_wide(table, factors[-1])):
            if (merged := _merged(table, factors[-1], factor, ordered)) is None:
                break
            factors.pop()
            factor = merged
        factors.append(factor)
    return factors
