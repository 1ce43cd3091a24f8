"""Look for inputs that are slower than a result says."""

from argparse import Namespace
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice, product
from random import Random

import regex_equiv as rx
from regex_equiv.dialects import DIALECTS
from regex_equiv.syntax.pattern import MODES
from regex_equiv.timing.measuring import EngineTimer
from tests.support.backtracking import StepCounter, input_above, random_pattern, shows

from ..targets import Targets
from .common import BACKTRACKING, complexity, shuffled_patterns

# An input of this length is suspect if it takes this long.
_LENGTH = 3_000
_SUSPECT_SECONDS = 0.0005
# It is slow if, at two larger sizes, the time has grown with at least this power of the length.
_MIN_EXPONENT = 1.7
_SHORT_PARTS = list(product(("", "b"), ("a", "b", "!", "ab", "a!", "aab"), ("", "!", "\nb")))


def against_step_counter(arguments: Namespace, targets: Targets) -> None:
    """Count the steps of a plain matcher on every short prefix, pump and suffix."""
    rng, counts, too_low, not_shown = Random(arguments.seed), Counter[str](), [], []
    for _ in range(arguments.count):
        pattern, mode = random_pattern(rng), rng.choice(MODES)
        result, steps = (
            complexity(rx.parse(pattern), mode),
            partial(StepCounter(pattern).steps, mode),
        )
        counts["undecided" if result is None else result.kind] += 1
        if result is not None and result.degree != 1 and not shows(steps, result):
            not_shown.append((pattern, mode))
        is_checked = result is not None and result.degree in (1, 2)
        if is_checked and (found := input_above(steps, result.degree, "ab!", (2, 2, 2))):
            too_low.append((pattern, mode, found))
    print(f"random patterns: {dict(counts)}")
    targets.none_wrong("linear or quadratic, but more steps were counted", too_low)
    targets.none_wrong("slow inputs on which the steps do not grow as claimed", not_shown)


def against_engines(arguments: Namespace, targets: Targets) -> None:
    """Time the real engines on patterns that are called linear.

    Random patterns get short pumps. A real pattern gets its slow inputs under the other modes, and
    under JavaScript, whose engine has the fewest optimisations.
    """
    for dialect in (*BACKTRACKING, "re2"):
        wrong, counts = [], Counter[str]()
        with EngineTimer(dialect) as timer:
            for kind, regex, mode, probes in _cases(arguments, dialect):
                if (result := complexity(regex, mode)) is not None and result.degree == 1:
                    counts[kind] += 1
                    wrong += ((regex, mode, p) for p in probes if _is_slow(timer, result, p))
        targets.none_wrong(f"{dialect}, called linear and timed: {dict(counts)}", wrong)


def _cases(arguments: Namespace, dialect: str) -> Iterator[tuple[str, rx.Regex, str, Collection]]:
    """Yield the kind of a pattern, the pattern, a mode, and the parts of the inputs to time."""
    rng = Random(arguments.seed)
    for _ in range(arguments.count // 4):
        with suppress(rx.PatternError):
            source = DIALECTS[dialect].format_pattern(random_pattern(rng))
            yield "random", rx.parse(source, dialect=dialect), rng.choice(MODES), _SHORT_PARTS
    for regex in islice(shuffled_patterns(arguments, dialect), arguments.count // 2):
        if probes := _other_slow_inputs(regex):
            yield from (("real", regex, mode, probes) for mode in MODES)


def _other_slow_inputs(regex: rx.Regex) -> set[tuple[str, ...]]:
    results = [complexity(regex, mode) for mode in MODES]
    with suppress(rx.RegexEquivError):
        in_javascript = rx.parse(
            regex.pattern, dialect="javascript", literal=regex.dialect == "php"
        )
        results += (complexity(in_javascript, mode) for mode in MODES)
    slow_parts = {result.slow_parts for result in results if result is not None}
    return {parts for parts in slow_parts if parts and "".join(parts).isascii()}


def _is_slow(timer: EngineTimer, result: rx.Complexity, parts: tuple[str, ...]) -> bool:
    def seconds(length: int) -> float:
        n = length // sum(map(len, parts[1::2]))
        text = "".join(part * n if index % 2 else part for index, part in enumerate(parts))
        answer = timer.time(result, text, 3)
        if isinstance(answer, str):
            return float("inf") if "stopped" in answer or "Backtrack" in answer else 0
        return answer

    if (short := seconds(_LENGTH)) < _SUSPECT_SECONDS:
        return False
    return all(seconds(times * _LENGTH) >= times**_MIN_EXPONENT * short for times in (4, 4, 32))
