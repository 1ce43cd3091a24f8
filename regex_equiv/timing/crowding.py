"""Find a short input on which many paths through a pattern are open at once.

A linear pattern is slow if its constant is huge, as for `a?` written out thirty times. This is a
beam search over the subset construction, with a count of the paths that lead to each state.
"""

from collections import Counter
from typing import NamedTuple

from ..charset import bit_positions
from ..runtime.budget import Budget
from .ambiguity import Edges, Rank, Word

_BEAM_WIDTH = 4
_MAX_LENGTH = 48
_MAX_PERIOD = 8


class Crowd(NamedTuple):
    """A word, and the number of paths that read it."""

    paths: int
    word: Word


def largest_crowd(edges: Edges, budget: Budget) -> Crowd:
    """Return a word with as many paths as could be found. Paths that must succeed do not count."""
    best = Crowd(0, [])
    beam: list[tuple[Crowd, Counter[int]]] = [(best, Counter([0]))]
    seen: set[frozenset[tuple[int, int]]] = set()
    while beam and len(beam[0][0].word) < _MAX_LENGTH:
        longer = []
        for crowd, counts in beam:
            for letter, after in _successors(edges, counts, budget).items():
                if (key := frozenset(after.items())) not in seen:
                    seen.add(key)
                    longer.append((Crowd(after.total(), [*crowd.word, letter]), after))
        longer.sort(key=lambda entry: -entry[0].paths)
        beam = longer[:_BEAM_WIDTH]
        if beam and beam[0][0].paths > best.paths:
            best = beam[0][0]
    return best


def _successors(edges: Edges, counts: Counter[int], budget: Budget) -> dict[int, Counter[int]]:
    """Return the counts after each letter."""
    found: dict[int, Counter[int]] = {}
    for state, count in counts.items():
        for edge in edges[state]:
            letters = list(bit_positions(edge.mask)) if edge.rank < Rank.CERTAIN else []
            budget.tick(1 + len(letters))
            for letter in letters:
                found.setdefault(letter, Counter())[edge.target] += count
    return dict(sorted(found.items()))


def split_at_repetition(text: str) -> tuple[str, str]:
    """Return the start of a non-empty `text`, and the part that the rest of it repeats."""
    for start in range(len(text)):
        rest = text[start:]
        for period in range(1, min(_MAX_PERIOD, len(rest) // 2) + 1):
            if rest[period:] == rest[:-period]:
                return text[:start], rest[:period]
    return "", text
