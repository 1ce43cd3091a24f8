"""Reading the corpus, and judging the growth of a real engine's time."""

import json
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress
from math import inf, log2
from random import Random

import regex_equiv as rx
from regex_equiv.dialects import DIALECTS
from regex_equiv.timing.measuring import EngineTimer

SECONDS = 2
BACKTRACKING = ("python", "javascript", "pcre2", "php", "java")
# The time of an exponential input must grow by this factor when it is repeated twice more.
_MIN_EXPONENTIAL_RATIO = 1.25


def rows(arguments: Namespace, name: str) -> list[dict]:
    lines = (arguments.corpus / f"{name}.jsonl").read_text(encoding="utf-8").split("\n")
    return [json.loads(line) for line in lines if line]


def shuffled_patterns(arguments: Namespace, dialect: str) -> Iterator[rx.Regex]:
    """Yield the corpus's patterns that are valid in `dialect`, in a random order.

    JavaScript has its own patterns. The other dialects get Python's.
    """
    name = "javascript" if dialect == "javascript" else "python"
    sources = [row["pattern"] for row in rows(arguments, f"{name}-patterns")]
    Random(arguments.seed).shuffle(sources)
    for source in sources:
        with suppress(rx.RegexEquivError):
            yield rx.parse(DIALECTS[dialect].format_pattern(source), dialect=dialect)


def complexity(pattern: rx.Regex, mode: str | None = None) -> rx.Complexity | None:
    """Return the complexity, or None if it is undecided."""
    with suppress(rx.Undecided):
        return rx.complexity(pattern, mode, timeout=SECONDS)
    return None


def order(result: rx.Complexity) -> float:
    return inf if result.degree is None else result.degree


def measured_order(timer: EngineTimer, result: rx.Complexity) -> float:
    """Return the exponent that the engine's time shows on the slow input, or infinity.

    Short runs are tried first. An engine that is stopped or gives up counts as infinitely slow.
    """
    best = 1.0
    for enough in (0.004, 0.04, 0.3):
        timings = list(timer.timings(result, enough, 1.5))
        last = timings[-1]
        if last.seconds is None:
            gave_up = any(word in last.problem for word in ("stopped", "limit"))
            return inf if gave_up else best
        ratio = last.seconds / timings[-2].seconds if timings[1:] else inf
        if result.degree is None:
            if last.seconds >= enough and ratio >= _MIN_EXPONENTIAL_RATIO:
                return inf
        else:
            best = log2(ratio)
        if best >= order(result) - 0.5 or last.seconds < enough:
            break
    return best
