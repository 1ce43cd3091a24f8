"""Guards: the conditions that a thread has placed on the input after the current character.

A guard is a tuple of Ahead and TaggingAhead terms, all of which must hold.
"""

from typing import NamedTuple

from ..terms.engine_table import EngineTable
from ..terms.forms import EPSILON, NOTHING, Ahead, TaggingAhead, Term
from .steps import Guard, Tags


class FlatGuard(NamedTuple):
    """A guard in canonical form, with its conditions sorted into three kinds.

    Conditions are never nested in each other, which keeps the number of distinct guards finite.
    """

    required: list[Term]
    """The positive Ahead terms, sorted."""
    forbidden: Term
    """The union of what the negative Ahead terms forbid the remaining input to match."""
    tagging: Guard
    """The TaggingAhead terms in order, with at most one for each body."""


_NO_GUARD = FlatGuard([], NOTHING, ())


def add_condition(guard: Guard, condition: Term) -> Guard:
    """Return `guard` with `condition` appended, unless it is EPSILON or is already there."""
    return guard if condition == EPSILON or condition in guard else (*guard, condition)


def mute_tags(table: EngineTable, guard: Guard, tags: int) -> Guard:
    """Return `guard` with its lookaheads prevented from setting the tags in the bit set `tags`.

    A lookahead is run alongside its thread, so it may reach a tag after a later part of the pattern
    has set the same tag. The engine keeps the value from the later part of the pattern, and muting
    the tag in the lookahead has the same effect.
    """
    if not tags:
        return guard
    return tuple(
        table.tagging_ahead(form.body, form.muted | tags)
        if type(form := table.forms[condition]) is TaggingAhead
        else condition
        for condition in guard
    )


def tag_bits(tags: Tags) -> int:
    """Return a bit set with bit t for each tag t in `tags`."""
    return sum({1 << tag for tag, _ in tags})


def flatten_guard(table: EngineTable, guard: Guard) -> FlatGuard:
    """Return the canonical form of `guard`."""
    if not guard:
        return _NO_GUARD
    required, forbidden = set(), [NOTHING]
    tagging: dict[Term, Term] = {}
    for condition in guard:
        form = table.forms[condition]
        if type(form) is TaggingAhead:
            # Two lookaheads with the same body set the same tags, so only the later one is kept.
            tagging.pop(form.body, None)
            tagging[form.body] = condition
        elif type(form) is Ahead and form.negative:
            forbidden.append(form.rest)
        else:
            required.add(condition)
    return FlatGuard(sorted(required), table.union(forbidden), tuple(tagging.values()))


def prefix_with_guard(table: EngineTable, guard: Guard, term: Term) -> Term:
    """Return one term that checks the conditions of `guard` and then matches `term`."""
    if len(guard) <= 1:
        return table.concat(guard[0], term) if guard else term
    table.budget.tick(len(guard))
    required, forbidden, tagging = flatten_guard(table, guard)
    return table.sequence([table.ahead(forbidden, True), *required, *tagging], term)
