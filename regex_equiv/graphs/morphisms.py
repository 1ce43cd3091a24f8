"""Maps between the states of complete tables, and from a table's states to its own."""

from collections.abc import Iterable

from ..runtime.budget import Budget
from .numbered import TransitionTable, crawl, reachable_part

KINDS = ("morphism", "F-map", "B-map", "proper")


def morphism(source: TransitionTable, target: TransitionTable, kind: str) -> dict[int, int] | None:
    """The one map of that kind from the reachable states of `source`, if there is one."""
    images, order = {source.start: target.start}, [source.start]
    for state in order:
        is_final = state in source.finals
        must_agree = kind in ("proper", "F-map" if is_final else "B-map")
        if must_agree and is_final != (images[state] in target.finals):
            return None
        for to, image in zip(source.rows[state], target.rows[images[state]], strict=True):
            if to not in images:
                order.append(to)
            if images.setdefault(to, image) != image:
                return None
    return images


def action(table: TransitionTable, word: Iterable[int]) -> list[int]:
    """Where `word` leads from each state."""
    states = list(range(len(table.rows)))
    for index in word:
        states = [table.rows[state][index] for state in states]
    return states


def transition_monoid(table: TransitionTable, budget: Budget) -> TransitionTable:
    """An automaton whose states are the actions of words on the reachable part of `table`."""
    trim, _ = reachable_part(table, budget)

    def successors(images: tuple[int, ...]) -> list[tuple[int, ...]]:
        budget.hold(100 + 8 * len(images))
        budget.tick(len(images) * trim.width // 8)
        return list(zip(*map(trim.rows.__getitem__, images), strict=True))

    identity = tuple(range(len(trim.rows)))
    return crawl(identity, successors, lambda images: images[0] in trim.finals, budget)[0]
