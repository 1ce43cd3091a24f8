"""The protocols that the decision procedures need from an automaton, and their result types.

Terms used throughout `decide`:

- A class is a set of characters that the patterns do not tell apart. Classes are numbered from 0.
- A mask is a bit set of classes.
- A word is a string given as a list of class numbers.
- A thread is one partial derivative, that is, one state of the underlying NFA.
"""

from collections.abc import Collection, Hashable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

Word = list[int]
"""A string, given as the class number of each character."""
Pair = tuple[int, int]
Trail = tuple[int, Any] | None
"""A word as a linked list of (last class, preceding word), so that words share their prefixes."""


class Deterministic(Protocol):
    """A complete DFA that holds the states of both operands, and may build them on demand."""

    def accepts(self, state: int) -> bool:
        """Return True if `state` is accepting."""

    def successors(self, state: int) -> Sequence[int]:
        """Return the next state for each class."""


class Subsets(Deterministic, Protocol):
    """A DFA whose states are sets of threads, as in the subset construction."""

    def parts(self, state: int) -> Collection[int]:
        """Return the single-thread states whose union has the language of `state`."""


class Symbolic(Subsets, Protocol):
    """A subset DFA that also gives its moves by masks, and for one thread at a time."""

    @property
    def all_classes(self) -> int:
        """Return the mask of all classes."""

    def moves(self, state: int) -> Sequence[tuple[int, int]]:
        """Return (mask, next state) pairs whose masks are disjoint and cover all classes."""

    def thread_moves(self, thread: int) -> Sequence[tuple[int, int]]:
        """Return the NFA moves of `thread` as (mask, next thread) pairs. Masks may overlap."""

    def accepts_all(self, thread: int) -> bool:
        """Return True if `thread` is known to accept every string. False means unknown."""


class Nondeterministic(Protocol):
    """An NFA whose states, called configurations, are triples (place, forbidden, marks).

    `forbidden` is a union of threads that the rest of the input must not match, and `place` is the
    remainder of the state. Of two configurations at one place, the one with a subset of the other's
    forbidden threads accepts at least as much. `marks` is a bit set, and each bit evolves
    independently of the others.
    """

    starts: list[Any]

    @property
    def end(self) -> int:
        """Return the mask that stands for the end of the input: the bit above all classes."""

    def expand(self, configuration: Any) -> Iterator[tuple[int, tuple[Hashable, int, int]]]:
        """Yield (mask, successor) pairs. The mask `end` means that `configuration` accepts."""

    def forbidden_parts(self, forbidden: int) -> frozenset[int]:
        """Return the threads of the union `forbidden`."""


class SearchProgress:
    """How far a search has got. Another Python thread may read this object during the search."""

    length = -1
    """The search has ruled out every word of at most this length."""


class Outcome(NamedTuple):
    """The result of a search for a word, and the number of iterations that the search took."""

    word: Word | None
    """A shortest word of the kind searched for, or None if there is no such word."""
    iterations: int


class Verdict(NamedTuple):
    """The result of an algorithm that decides equivalence without giving a word."""

    equivalent: bool
    iterations: int


def word_to(machine: Deterministic, pairs: list[Pair], parents: list[int], index: int) -> Word:
    """Return the word that leads from `pairs[0]` to `pairs[index]`.

    `parents[i]` is the index of the pair from which `pairs[i]` was reached. Each step uses the
    lowest class that makes the move.
    """
    word = []
    while index:
        parent = parents[index]
        rows = map(machine.successors, pairs[parent])
        word.append(list(zip(*rows, strict=True)).index(pairs[index]))
        index = parent
    return word[::-1]


def trail_to_word(trail: Trail) -> Word:
    """Convert the linked list `trail` to a word."""
    word = []
    while trail is not None:
        index, trail = trail
        word.append(index)
    return word[::-1]


def state_after(machine: Deterministic, state: int, word: Word) -> int:
    """Return the state that `word` leads to from `state`."""
    for index in word:
        state = machine.successors(state)[index]
    return state
