"""Check that a rewrite does no harm: it must not add a failure, or slow down ordinary input."""

from collections.abc import Iterator
from random import Random
from string import ascii_lowercase, digits

from ..charset import CharSet
from ..charset.alphabet import most_readable
from ..matching.matcher import Matcher
from ..runtime.budget import Budget
from ..syntax.nodes import Chars, Choice, Literal, Look, Node, Repeat, fold, postorder
from ..syntax.pattern import Pattern
from ..timing import Complexity
from ..timing.classifying import Analysis

# A rewrite may take this many times as long on ordinary input, or fail this many times sooner.
_TOLERANCE = 3
_ATTEMPTS = 12
_ENOUGH_INPUTS = 4
_RUN_LENGTH = 40
_GROUP_ITERATIONS = 3
_MAX_INPUT_LENGTH = 600
_PRECEDING_TEXT = "some words that come before the match: "
_ORDINARY_CHARS = ascii_lowercase + digits


class HarmCheck:
    """Compares rewrites with `pattern` under `mode`. `analysis` is that of `pattern`."""

    def __init__(self, pattern: Pattern, analysis: Analysis, mode: str, budget: Budget) -> None:
        self._analysis = analysis
        self._mode = mode
        self._inputs = list(_ordinary_inputs(pattern, mode, budget))
        self._time = self._time_of(analysis)

    def _time_of(self, analysis: Analysis) -> int:
        return sum(analysis.estimator.time_on(text, self._mode) for text in self._inputs)

    def slows_ordinary_input(self, rewrite: Analysis) -> bool:
        """Return True if `rewrite` is much slower on inputs that match."""
        return self._time_of(rewrite) > _TOLERANCE * self._time

    def adds_failure(self, time: Complexity) -> bool:
        """Return True if the rewrite whose complexity is `time` fails where the original works."""
        if time.failure is None:
            return False
        longest = _TOLERANCE * time.failure.length
        return not self._analysis.estimator.has_trouble_with(time.failure, longest)


def _ordinary_inputs(pattern: Pattern, mode: str, budget: Budget) -> Iterator[str]:
    """Yield a few inputs that match, in which each repeat takes a word's worth of text or more."""
    rng, found = Random(0), set[str]()
    is_search = mode in ("search", "finditer")
    for _ in range(_ATTEMPTS):
        text = _sample(pattern.tree, rng, budget)
        if len(text) > _MAX_INPUT_LENGTH or len(found) == _ENOUGH_INPUTS:
            continue
        # A search usually passes over some text before it finds its match.
        for candidate in (_PRECEDING_TEXT + text, text) if is_search else (text,):
            if candidate not in found and Matcher(pattern, candidate, budget).matches(mode):
                found.add(candidate)
                yield candidate
                break


def _sample(tree: Node, rng: Random, budget: Budget) -> str:
    """Return a string that `tree` may match. Lookarounds and references are ignored."""

    def text_of(node: Node, parts: list[str]) -> str:
        budget.tick(2)
        if type(node) is Literal:
            return node.text
        if type(node) is Chars:
            return _ordinary_char(node.chars, rng)
        if type(node) is Look:
            return ""
        if type(node) is Choice:
            # Alternatives for surrogate pairs and other rare characters are not ordinary.
            return rng.choice([part for part in parts if part.isascii()] or parts or [""])
        if type(node) is not Repeat:
            return "".join(parts)
        wanted = _RUN_LENGTH if len(parts[0]) == 1 else _GROUP_ITERATIONS
        count = max(node.least, wanted if node.most is None else min(wanted, node.most))
        return parts[0] * min(count, _MAX_INPUT_LENGTH // max(len(parts[0]), 1) + 1)

    return fold(postorder(tree), text_of)


def _ordinary_char(chars: CharSet, rng: Random) -> str:
    ordinary = [char for char in _ORDINARY_CHARS if char in chars]
    if ordinary:
        return rng.choice(ordinary)
    return most_readable(chars) if chars else ""
