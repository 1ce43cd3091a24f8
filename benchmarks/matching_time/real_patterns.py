"""The results for real patterns: their speed, and whether they agree with the engines."""

from argparse import Namespace
from collections import Counter
from contextlib import suppress
from itertools import islice
from math import inf
from statistics import mean, median
from time import perf_counter

import regex_equiv as rx
from regex_equiv.timing.measuring import EngineTimer

from ..targets import Targets
from .common import (
    BACKTRACKING,
    SECONDS,
    complexity,
    measured_order,
    order,
    rows,
    shuffled_patterns,
)


def measured_fixes(arguments: Namespace, targets: Targets) -> None:
    """Check that no side of a fix gets a better class than was measured for it."""
    better, counts = [], Counter[str]()
    for row in rows(arguments, "backtracking-fixes") + rows(arguments, "reported-changes"):
        for side in ("left", "right"):
            if (growth := row.get(f"{side}_growth")) is None:
                continue
            name = growth if isinstance(growth, str) else growth["class"]
            measured = {"linear": 1, "exponential": inf}.get(name) or int(name.rpartition("-")[2])
            flags = row.get(f"{side}_flags", row.get("flags"))
            pattern = rx.parse(row[side], dialect=row["dialect"], flags=flags)
            found = order(rx.complexity(pattern, row["mode"]))
            counts["the same" if found == measured else "another"] += 1
            if found < measured:
                better.append(row[side])
    targets.none_wrong(f"sides of fixes with a better class than measured {dict(counts)}", better)


def speed(arguments: Namespace, targets: Targets) -> None:
    """Time the worst of the four modes, parsing included, on every pattern of the corpus."""
    for dialect in ("python", "javascript"):
        seconds, counts = [], Counter[str]()
        for row in rows(arguments, f"{dialect}-patterns"):
            started = perf_counter()
            with suppress(rx.PatternError):
                try:
                    counts[
                        rx.complexity(row["pattern"], dialect=dialect, timeout=SECONDS).kind
                    ] += 1
                except rx.Undecided as error:
                    counts["undecided"] += 1
                    print(f"         {str(error)[:50]!a}: {row['pattern'][:150]!a}")
                seconds.append(perf_counter() - started)
        answered = len(seconds) - counts["undecided"]
        targets.share(
            f"{dialect}, answered in {SECONDS} s {dict(counts)}", answered, len(seconds), 0.99
        )
        times = f"median {median(seconds) * 1e3:.2f} ms, mean {mean(seconds) * 1e3:.1f} ms"
        targets.check(f"{dialect}: {times} (target: a median under 5 ms)", median(seconds) < 0.005)


def slow_inputs(arguments: Namespace, targets: Targets) -> None:
    """Time each engine on the slow inputs of a sample of real patterns."""
    for dialect in (*BACKTRACKING, "re2"):
        patterns = islice(shuffled_patterns(arguments, dialect), 5 * arguments.count)
        slow = (r for r in map(complexity, patterns) if r is not None and r.degree != 1)
        has_target = dialect in ("python", "javascript")
        total = as_claimed = superlinear = 0
        with EngineTimer(dialect) as timer:
            for result in islice(slow, arguments.count // (2 if has_target else 5)):
                measured = measured_order(timer, result)
                is_shown = measured >= (2 if result.is_upper_bound else order(result)) - 0.5
                total, as_claimed = total + 1, as_claimed + is_shown
                superlinear += measured >= 1.5
                if not is_shown:
                    case = f"{result.side.pattern[:120]!a} on {result.slow_expression[:80]}"
                    print(f"         {result!r}, measured {measured:.1f}: {case}")
        what = f"{dialect}, slow inputs that show the class ({superlinear} are not linear)"
        targets.share(what, as_claimed, total, 0.97 if has_target else 0)
