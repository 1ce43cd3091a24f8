"""Compare `failure` with what Java and PHP do with their default settings."""

import re
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import count, islice
from random import Random

import regex_equiv as rx
from regex_equiv.dialects import DIALECTS
from regex_equiv.syntax.pattern import MODES
from regex_equiv.timing.measuring import EngineTimer, is_limit_error
from tests.support.pumping import pumped_inputs
from tests.support.slow_patterns import random_sequence

from ..targets import Targets
from .common import complexity, rows

_MAX_LENGTH = 100_000
_INPUTS_PER_PATTERN = 10
_SECONDS_PER_INPUT = 0.5
_SECONDS_TO_FAIL = 5


def _published(arguments: Namespace) -> Iterator[str]:
    """Yield the published Python patterns, since the corpus has none for Java or PHP."""
    sources = [row["pattern"] for row in rows(arguments, "python-patterns")]
    Random(arguments.seed).shuffle(sources)
    return (source for source in sources if re.search(r"[*+]|,\d*}", source) and source.isascii())


def _random(arguments: Namespace) -> Iterator[str]:
    rng = Random(arguments.seed)
    for _ in count():
        yield rng.choice(["", "^"]) + random_sequence(rng, 0) + rng.choice(["", "$", "b"])


def _results(sources: Iterator[str], dialect: str) -> Iterator[tuple[str, rx.Complexity]]:
    for source in sources:
        with suppress(rx.PatternError, rx.Undecided, re.error):
            re.compile(source)
            pattern = rx.parse(DIALECTS[dialect].format_pattern(source), dialect=dialect)
            if result := complexity(pattern, Random(source).choice(MODES)):
                yield source, result


def _fails_on_pumped_input(source: str, result: rx.Complexity, timer: EngineTimer) -> str | None:
    """Return an input within _MAX_LENGTH on which the engine fails, if one is found."""
    for text in pumped_inputs(source, 0, _INPUTS_PER_PATTERN, _MAX_LENGTH // 2 - 1_000):
        if result.side.dialect == "php":
            text = text.encode().decode("latin-1")[:_MAX_LENGTH]
        answer = timer.time(result, text, _SECONDS_PER_INPUT)
        if is_limit_error(answer):
            return text
        if isinstance(answer, str):
            break
    return None


def against_engines(arguments: Namespace, targets: Targets) -> None:
    """Run each reported failing input, and look for failures where none was reported."""
    for dialect in ("java", "php"):
        for name, sources in (("random", _random), ("published", _published)):
            missed, counts = [], Counter[str]()
            with EngineTimer(dialect, has_default_stack=True) as timer:
                for source, result in islice(
                    _results(sources(arguments), dialect), arguments.count
                ):
                    case, failure = f"{source!a} under {result.mode}", result.failure
                    counts["not estimated"] += not result.is_estimated
                    if failure is not None:
                        error = timer.error_on_failing_input(result, _SECONDS_TO_FAIL)
                        counts["confirmed" if error else "unconfirmed"] += 1
                        if not error:
                            print(f"         {dialect}, no error: {case}: {failure.expression}")
                    if result.is_estimated and (failure is None or failure.length > _MAX_LENGTH):
                        counts["searched"] += 1
                        if text := _fails_on_pumped_input(source, result, timer):
                            missed.append(f"{case}: {text[:20]!a}...{text[-10:]!a}")
            what = f"{dialect}, {arguments.count} {name} patterns"
            targets.none_wrong(f"{what}, failures missed {dict(counts)}", missed)
            reported = counts["confirmed"] + counts["unconfirmed"]
            targets.share(f"{what}, failing inputs that fail", counts["confirmed"], reported, 0.95)


def repairs(arguments: Namespace, targets: Targets) -> None:
    """Repair the failures of public reports, and run each repair on the old failing input."""
    counts = Counter[str]()
    for row in rows(arguments, "slow-reports"):
        if "error" not in (row["left_measured"] or "") or "(?R)" in row["left"]:
            continue
        dialect, flags = row["dialect"], row["flags"]
        source = f"\x01{row['left']}\x01{flags}" if dialect == "php" else row["left"]
        rewrite = rx.optimize(source, row["mode"], dialect=dialect)
        is_repaired = False
        if rewrite is not None and rewrite.before.failure is not None:
            texts = [rewrite.before.failure.input, *pumped_inputs(row["left"], 0, 20, 50_000)]
            with EngineTimer(dialect, has_default_stack=True) as timer:
                answers = (
                    timer.time(rewrite.after, text, _SECONDS_TO_FAIL)
                    for text in texts
                    if text.isascii()
                )
                is_repaired = not any(isinstance(answer, str) for answer in answers)
        counts["repaired" if is_repaired else "left"] += 1
        if not is_repaired:
            print(f"         not repaired: {row['source']}")
    targets.check(f"reported failures {dict(counts)} (target: one left)", counts["left"] <= 1)
