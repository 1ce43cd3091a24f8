"""Morphisms between complete DFAs, and the transition monoid of a DFA."""

from collections.abc import Iterable

from ..runtime.budget import Budget
from .numbered import TransitionTable, crawl, reachable_part

KINDS = ("morphism", "F-map", "B-map", "proper")

_BYTES_PER_ACTION = 100
_BYTES_PER_POINTER = 8


def morphism(source: TransitionTable, target: TransitionTable, kind: str) -> dict[int, int] | None:
    """Return the unique map of `kind` from the reachable states of `source` to `target`, or None.

    Every morphism preserves the start and the moves. An F-map also takes final states to final
    states, a B-map takes non-final states to non-final states, and a proper morphism does both.
    """
    images, order = {source.start: target.start}, [source.start]
    for state in order:
        is_final = state in source.finals
        must_agree = kind in ("proper", "F-map" if is_final else "B-map")
        if must_agree and is_final != (images[state] in target.finals):
            return None
        for successor, image in zip(source.rows[state], target.rows[images[state]], strict=True):
            if successor not in images:
                order.append(successor)
            if images.setdefault(successor, image) != image:
                return None
    return images


def action(table: TransitionTable, word: Iterable[int]) -> list[int]:
    """Return the state that `word` leads to from each state."""
    states = list(range(len(table.rows)))
    for index in word:
        states = [table.rows[state][index] for state in states]
    return states


def transition_monoid(table: TransitionTable, budget: Budget) -> TransitionTable:
    """Return a DFA whose states are the actions of words on the reachable part of `table`."""
    reachable, _ = reachable_part(table, budget)

    def successors(images: tuple[int, ...]) -> list[tuple[int, ...]]:
        budget.hold(_BYTES_PER_ACTION + _BYTES_PER_POINTER * len(images))
        budget.tick(len(images) * reachable.width // 8)
        return list(zip(*map(reachable.rows.__getitem__, images), strict=True))

    identity = tuple(range(len(reachable.rows)))
    return crawl(identity, successors, lambda images: images[0] in reachable.finals, budget)[0]
