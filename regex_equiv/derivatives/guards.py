"""Guards: the conditions that a thread has placed on the input after the current character.

A guard is a tuple of LOOK and CAPTURING_LOOK terms, in the order that the engine met them.
"""

from ..terms.engine_table import EngineTable
from ..terms.kinds import CAPTURING_LOOK, EPSILON, LOOK, NOTHING

Guard = tuple[int, ...]
Tags = tuple[tuple[int, int], ...]
"""Boundaries set at the current position, in order: (tag, how far back or UNSET)."""


def joined(guard: Guard, look: int) -> Guard:
    return guard if look == EPSILON or look in guard else (*guard, look)


def muted(table: EngineTable, guard: Guard, tags: int) -> Guard:
    """`guard` after the mask `tags` was set by something that the engine runs later.

    A lookahead is followed alongside its thread, so it may reach a tag later in the input than
    something that overwrites it later in the pattern. Muting makes the latter win.
    """
    tags &= table.lookahead_tags
    if not tags:
        return guard
    looks = []
    for look in guard:
        kind, body, earlier = table.nodes[look]
        looks.append(
            table.lookahead(body, False, earlier | tags) if kind == CAPTURING_LOOK else look
        )
    return tuple(looks)


def tag_mask(tags: Tags) -> int:
    return sum({1 << tag for tag, _ in tags})


def sorted_out(table: EngineTable, guard: Guard) -> tuple[list[int], int, list[int]]:
    """The flat form of `guard`: looks that must hold, a union that must not, capturing looks."""
    required, forbidden = set(), [NOTHING]
    capturing: dict[int, int] = {}
    for look in guard:
        kind, body, second = table.nodes[look]
        if kind != LOOK:
            # Two of these with one body do the same, and the later one has the last word.
            capturing.pop(body, None)
            capturing[body] = look
        elif second:
            forbidden.append(body)
        else:
            required.add(look)
    return sorted(required), table.unite(forbidden), list(capturing.values())


def guarded(table: EngineTable, guard: Guard, term: int) -> int:
    """`term` behind `guard`, as one term."""
    if len(guard) <= 1:
        return table.concat(guard[0], term) if guard else term
    table.budget.tick(len(guard))
    required, forbidden, capturing = sorted_out(table, guard)
    return table.sequence([table.look(forbidden, True), *required, *capturing], term)
