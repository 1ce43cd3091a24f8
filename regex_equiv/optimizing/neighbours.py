"""Find the items that come just before or after a repeat, with which it may compete."""

from collections.abc import Iterator
from itertools import islice, takewhile

from .outline import Item

FORWARDS, BACKWARDS = 1, -1
# More neighbours give more proposals than can be checked.
_MAX_NEIGHBOURS = 4
_MAX_RUN_LENGTH = 40


def has_loop(item: Item) -> bool:
    """Return True if `item` is or contains a loop."""
    return any(inner.is_loop for inner in item.descendants())


def has_capture(*items: Item) -> bool:
    """Return True if one of `items` is or contains a capturing group."""
    return any(inner.is_capturing for item in items for inner in item.descendants())


def may_be_empty(item: Item) -> bool:
    """Return True if `item` can match without consuming a character."""
    empty: dict[Item, bool] = {}
    for inner in reversed(list(item.descendants())):
        has_empty_branch = any(all(map(empty.get, branch)) for branch in inner.branches)
        empty[inner] = not inner.least or inner.is_zero_width or has_empty_branch
    return empty[item]


def beside(item: Item, direction: int) -> list[Item]:
    """Return the siblings after or before `item`, the nearest first."""
    return item.siblings[item.index :: direction][1:]


def lifted(item: Item, direction: int) -> Item:
    """Return the outermost group that `item` ends or begins and that is not a loop, or `item`."""
    for group in item.ancestors():
        if beside(item, direction) or group.is_loop or group.is_look:
            break
        item = group
    return item


def outwards(item: Item, direction: int) -> Iterator[Item]:
    """Yield the items that are matched after or before `item`, the nearest first."""
    for level in (item, *takewhile(lambda group: not group.is_look, item.ancestors())):
        yield from beside(level, direction)


def adjacent_chars(item: Item, direction: int) -> list[Item]:
    """Return the items of one character that can be matched right after or before `item`."""
    loops = (group for group in item.ancestors() if group.is_loop)
    found = [*edge_chars(outwards(item, direction), direction)]
    found += edge_chars(islice(loops, 1), direction)
    return [char for char in found if char is not item][:_MAX_NEIGHBOURS]


def edge_chars(items: Iterator[Item], direction: int) -> Iterator[Item]:
    """Yield the items of one character that can be the first of `items`, read in `direction`."""
    pending = [items]
    while pending:
        for item in pending.pop():
            if item.kind == "char":
                yield item
            elif not item.is_look:
                pending += (iter(branch[::direction]) for branch in item.branches[::-1])
            if not may_be_empty(item):
                break


def run_beside(item: Item, direction: int) -> list[Item]:
    """Return the items without loops that follow or precede `item`, in the order of the text."""
    plain = takewhile(lambda other: not has_loop(other), outwards(item, direction))
    run = [other for other in islice(plain, _MAX_RUN_LENGTH) if other.kind != "flags"]
    return run[::direction]
