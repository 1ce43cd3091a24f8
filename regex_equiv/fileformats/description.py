"""An automaton as the file formats see it."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from ..charset import CharSet
from ..graphs.naming import Classes, State, Symbols, chars_in, numbered
from ..graphs.numbered import Graph
from ..runtime.budget import Budget


class Description(NamedTuple):
    """`graph` numbers the `states` and the `classes`."""

    states: tuple[State, ...]
    classes: Classes
    graph: Graph
    is_dfa: bool
    labels: Mapping[State, str]
    merged: Mapping[State, tuple[State, ...]]
    """For a minimised DFA, the states that each one stands for."""

    @property
    def alphabet(self) -> CharSet:
        return chars_in(self.classes, (1 << len(self.classes)) - 1)

    def moves(self) -> Iterator[tuple[int, CharSet | None, int]]:
        """One for each two states that characters lead between, and one for each ε-move."""
        sets: dict[int, CharSet | None] = {0: None}
        for source, edges in enumerate(self.graph.edges):
            masks: dict[tuple[bool, int], int] = {}
            for mask, target in edges:
                masks[mask > 0, target] = masks.get((mask > 0, target), 0) | mask
            for (_, target), mask in masks.items():
                if mask not in sets:
                    sets[mask] = chars_in(self.classes, mask)
                yield source, sets[mask], target


class Expression(NamedTuple):
    """What a file holds in place of an automaton, in the textbook dialect."""

    text: str


class Reading(NamedTuple):
    """What a reader is told beside the text."""

    name: str
    budget: Budget
    alphabet: CharSet | None = None
    """Only to tell letters from signs."""


def described(
    moves: Mapping[Any, Mapping[Any, Any]],
    starts: Iterable[State],
    finals: Iterable[State],
    budget: Budget,
    alphabet: Symbols | None = None,
    labels: Mapping[Any, str] | None = None,
) -> Description:
    """What a reader has found. It counts as a DFA if it is deterministic."""
    states, classes, graph = numbered(moves, starts, finals, alphabet, budget)
    return Description(states, classes, graph, graph.is_deterministic(), labels or {}, {})
