"""The plain description of an automaton that all file formats read and write."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from ..charset import CharSet
from ..graphs.naming import Classes, State, Symbols, chars_in, numbered
from ..graphs.numbered import Graph
from ..runtime.budget import Budget


class Description(NamedTuple):
    """An automaton whose `graph` refers to `states` by index and to `classes` by mask.

    A class is a set of characters that the automaton does not tell apart. A mask is a bit set of
    classes, and the mask 0 marks an ε-move.
    """

    states: tuple[State, ...]
    classes: Classes
    graph: Graph
    is_dfa: bool
    labels: Mapping[State, str]
    merged: Mapping[State, tuple[State, ...]]
    """For a minimised DFA, the original states that each state stands for."""

    @property
    def alphabet(self) -> CharSet:
        """Return the characters of all classes."""
        return chars_in(self.classes, (1 << len(self.classes)) - 1)

    def moves(self) -> Iterator[tuple[int, CharSet | None, int]]:
        """Yield (source, characters, target) for each pair of states that characters connect.

        An ε-move is yielded separately, with None for its characters.
        """
        chars_by_mask: dict[int, CharSet | None] = {0: None}
        for source, edges in enumerate(self.graph.edges):
            masks: dict[tuple[bool, int], int] = {}
            for mask, target in edges:
                masks[mask > 0, target] = masks.get((mask > 0, target), 0) | mask
            for (_, target), mask in masks.items():
                if mask not in chars_by_mask:
                    chars_by_mask[mask] = chars_in(self.classes, mask)
                yield source, chars_by_mask[mask], target


class Expression(NamedTuple):
    """A regular expression in the textbook dialect, which a file holds in place of an automaton."""

    text: str


class ReadContext(NamedTuple):
    """The context for reading a file: its name for messages, the budget, and any alphabet."""

    name: str
    budget: Budget
    alphabet: CharSet | None = None
    """Used only to decide whether a character such as `e` is a letter or a sign such as ε."""


def described(
    moves: Mapping[Any, Mapping[Any, Any]],
    starts: Iterable[State],
    finals: Iterable[State],
    budget: Budget,
    alphabet: Symbols | None = None,
    labels: Mapping[Any, str] | None = None,
) -> Description:
    """Return the Description of an automaton whose moves are given as {state: {symbol: targets}}.

    The automaton counts as a DFA if it is deterministic.
    """
    states, classes, graph = numbered(moves, starts, finals, alphabet, budget)
    return Description(states, classes, graph, graph.is_deterministic(), labels or {}, {})
