"""What the procedures ask of an automaton, and what they answer."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

Word = list[int]
"""A string, as the numbers of its characters' classes."""
Pair = tuple[int, int]
Trail = tuple[int, Any] | None
"""A word as a chain of (last class, the word before it), so that words share their prefixes."""


class Deterministic(Protocol):
    """A complete automaton that holds the states of both operands, and may grow on demand."""

    def accepts(self, state: int) -> bool: ...

    def successors(self, state: int) -> Sequence[int]:
        """The next state for each class."""


class Subsets(Deterministic, Protocol):
    def parts(self, state: int) -> Collection[int]:
        """States whose languages add up to that of `state`."""


class Symbolic(Subsets, Protocol):
    """Its moves can be had by masks of classes, and for one part at a time."""

    @property
    def all_classes(self) -> int: ...

    def moves(self, state: int) -> Sequence[tuple[int, int]]:
        """Disjoint masks that cover all classes, each with the next state."""

    def thread_moves(self, thread: int) -> Sequence[tuple[int, int]]:
        """The moves of a state that is its own only part, to others of that kind."""

    def accepts_all(self, thread: int) -> bool:
        """True only if it does, though not whenever it does."""


class Nondeterministic(Protocol):
    """A configuration is (place, forbidden, marks).

    Of two at one place, the one that forbids less accepts more. Each bit of the marks is a
    fact that evolves without regard to the others.
    """

    starts: list[Any]

    @property
    def end(self) -> int:
        """The mask that stands for the end of the input."""

    def expand(self, configuration: Any) -> Iterator[tuple[int, tuple[Hashable, int, int]]]:
        """Successors by mask of classes; the mask `end` means that the configuration accepts."""

    def forbidden_parts(self, forbidden: int) -> frozenset[int]: ...


class SearchProgress:
    """How far a search has got. Another thread may read it."""

    length = -1
    """No word of at most this length is one that is sought."""


class Outcome(NamedTuple):
    word: Word | None
    """A shortest word that is sought, or None if there is none."""
    iterations: int


class Verdict(NamedTuple):
    """The answer of an algorithm that finds no shortest word."""

    equivalent: bool
    iterations: int


def word_to(machine: Deterministic, pairs: list[Pair], parents: list[int], index: int) -> Word:
    """The first word that leads from `pairs[0]` to `pairs[index]` along the parent links."""
    word = []
    while index:
        parent = parents[index]
        rows = map(machine.successors, pairs[parent])
        word.append(list(zip(*rows, strict=True)).index(pairs[index]))
        index = parent
    return word[::-1]


def spelled(trail: Trail) -> Word:
    word = []
    while trail is not None:
        index, trail = trail
        word.append(index)
    return word[::-1]


def state_after(machine: Deterministic, state: int, word: Word) -> int:
    for index in word:
        state = machine.successors(state)[index]
    return state
