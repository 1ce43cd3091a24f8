"""Guards: the conditions that a thread has placed on the input after the current character."""

from typing import NamedTuple

from ..terms.engine_table import EngineTable
from ..terms.forms import EPSILON, NOTHING, Ahead, TaggingAhead, Term
from .steps import Guard, Tags


class FlatGuard(NamedTuple):
    """Never nesting conditions is what keeps guards finitely many."""

    required: list[Term]
    """Positive Ahead terms, sorted."""
    forbidden: Term
    """One union that the rest of the input must not match."""
    tagging: Guard


_NO_GUARD = FlatGuard([], NOTHING, ())


def joined(guard: Guard, look: Term) -> Guard:
    return guard if look == EPSILON or look in guard else (*guard, look)


def muted(table: EngineTable, guard: Guard, tags: int) -> Guard:
    """`guard` after the tags whose bits are in `tags` were set by something that runs later.

    A lookahead is followed alongside its thread, so it may reach a tag later in the input than
    something that overwrites it later in the pattern. Muting makes the latter win.
    """
    if not tags:
        return guard
    return tuple(
        table.tagging_ahead(form.body, form.muted | tags)
        if type(form := table.forms[look]) is TaggingAhead
        else look
        for look in guard
    )


def tag_bits(tags: Tags) -> int:
    return sum({1 << tag for tag, _ in tags})


def flattened(table: EngineTable, guard: Guard) -> FlatGuard:
    if not guard:
        return _NO_GUARD
    required, forbidden = set(), [NOTHING]
    tagging: dict[Term, Term] = {}
    for look in guard:
        form = table.forms[look]
        if type(form) is TaggingAhead:
            # Two of these with one body do the same, and the later one has the last word.
            tagging.pop(form.body, None)
            tagging[form.body] = look
        elif type(form) is Ahead and form.negative:
            forbidden.append(form.rest)
        else:
            required.add(look)
    return FlatGuard(sorted(required), table.union(forbidden), tuple(tagging.values()))


def guarded(table: EngineTable, guard: Guard, term: Term) -> Term:
    """`term` behind `guard`, as one term."""
    if len(guard) <= 1:
        return table.concat(guard[0], term) if guard else term
    table.budget.tick(len(guard))
    required, forbidden, tagging = flattened(table, guard)
    return table.sequence([table.ahead(forbidden, True), *required, *tagging], term)
