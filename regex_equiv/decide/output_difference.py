"""Finding a shortest input on which a transducer's two outputs differ.

This is Tzeng's algorithm for weighted automata. A string is read as a number in base 2^32. Every
edit of the segments is then a linear function of a few numbers, their *features*, and so is the
difference of the final outputs. If the features at a state are a linear combination of those that
reached it earlier, any ending that shows a difference also shows one after an earlier input. So
each state is expanded only as often as there are features. The arithmetic is exact.

The outputs are also linear in each character, so two characters of a mask stand for all of it.
"""

from collections import defaultdict
from functools import cache
from itertools import islice
from math import gcd

from ..charset.alphabet import Alphabet, in_reading_order, readability
from ..derivatives.outputs import Outputs, Segments, State
from ..runtime.budget import Budget
from ..text import common_prefix_length
from .machines import SearchProgress

_BITS_PER_CHAR = 32
_BYTES_PER_CONFIGURATION = 500
_STEPS_PER_REDUCTION = 3
# Multiplying numbers of this many bits takes about a step.
_BITS_PER_STEP = 1_000

_Configuration = tuple[State, Segments, Segments]


class _Span:
    """The linear combinations of the integer vectors that were added."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._basis: list[tuple[int, list[int]]] = []
        """Each vector with the index of its first non-zero entry, where later vectors have zero."""

    def add(self, vector: list[int]) -> bool:
        """Add `vector`, and return False if it was a linear combination already."""
        for pivot, row in self._basis:
            if factor := vector[pivot]:
                scale = row[pivot]
                size = (factor.bit_length() + scale.bit_length()) // _BITS_PER_STEP
                self._budget.tick(_STEPS_PER_REDUCTION + len(row) * size * size)
                vector = [scale * a - factor * b for a, b in zip(vector, row, strict=True)]
        if not (divisor := gcd(*vector)):
            return False
        vector = [entry // divisor for entry in vector]
        self._budget.hold(sum(entry.bit_length() for entry in vector) // 8)
        self._basis.append((next(i for i, entry in enumerate(vector) if entry), vector))
        return True


def _features(segments: Segments) -> list[int]:
    """Return two numbers for each segment: the output up to its end, and the weight of that end."""
    features: list[int] = []
    value = 1
    bits_after = _BITS_PER_CHAR * sum(map(len, segments))
    for text in segments:
        digits = int.from_bytes(text.encode("utf-32-be", "surrogatepass"))
        value = value << _BITS_PER_CHAR * len(text) | digits
        bits_after -= _BITS_PER_CHAR * len(text)
        features += 1 << bits_after, value << bits_after
    return features


def _without_common_start(left: Segments, right: Segments) -> tuple[Segments, Segments]:
    length = common_prefix_length(left[0], right[0])
    return (left[0][length:], *left[1:]), (right[0][length:], *right[1:])


class OutputDifference:
    """A breadth-first search of one transducer. `iterations` counts the configurations expanded."""

    def __init__(self, outputs: Outputs, alphabet: Alphabet, budget: Budget) -> None:
        self._outputs = outputs
        self._budget = budget
        self._two_chars = cache(
            lambda mask: list(islice(in_reading_order(alphabet.chars(mask)), 2))
        )
        self._seen: set[_Configuration] = set()
        self._spans: defaultdict[State, _Span] = defaultdict(lambda: _Span(budget))
        self.iterations = 0

    def shortest(
        self, max_length: int | None = None, progress: SearchProgress | None = None
    ) -> str | None:
        """Return a shortest input with different outputs, or None if none fits `max_length`."""
        level: list[tuple[str, _Configuration]] = [("", (self._outputs.start, ("",), ("",)))]
        while level:
            length = len(level[0][0])
            differences = [text for text, reached in level if self._ends_differently(reached)]
            if differences:
                return min(differences, key=lambda text: max(map(readability, text), default=()))
            if progress is not None:
                progress.length = max(progress.length, length)
            if length == max_length:
                break
            level = [step for text, reached in level for step in self._successors(text, reached)]
        return None

    def _ends_differently(self, configuration: _Configuration) -> bool:
        state, left, right = configuration
        return any(
            target is None and left_edit.applied(left, "") != right_edit.applied(right, "")
            for _, left_edit, right_edit, target in self._outputs.transitions(state)
        )

    def _successors(
        self, text: str, configuration: _Configuration
    ) -> list[tuple[str, _Configuration]]:
        """Return the longer inputs that reach something new, the most readable first."""
        state, left, right = configuration
        self.iterations += 1
        steps = []
        for mask, left_edit, right_edit, target in self._outputs.transitions(state):
            if target is None:
                continue
            for char in self._two_chars(mask):
                self._budget.tick(8)
                outputs = left_edit.applied(left, char), right_edit.applied(right, char)
                steps.append((char, (target, *_without_common_start(*outputs))))
        steps.sort(key=lambda step: readability(step[0]))
        return [(text + char, reached) for char, reached in steps if self._is_new(reached, text)]

    def _is_new(self, configuration: _Configuration, text: str) -> bool:
        """Record `configuration`, and return False if no ending needs to be tried after it."""
        state, left, right = configuration
        only_copies = state.left is state.right is None
        if configuration in self._seen or (only_copies and left == right):
            return False
        self._seen.add(configuration)
        self._budget.add_states(1, _BYTES_PER_CONFIGURATION + sum(map(len, (text, *left, *right))))
        return self._spans[state].add(_features(left) + _features(right))
