"""Check `optimize` on real slow patterns, on the real engines, and with the fuzzer."""

import argparse
from argparse import Namespace
from collections import Counter
from contextlib import suppress
from itertools import islice
from math import inf
from pathlib import Path
from statistics import median
from time import perf_counter

import regex_equiv as rx
from regex_equiv.fuzz import fuzz
from regex_equiv.timing.measuring import EngineTimer
from tests.support.slow_patterns import DIALECT_NAMES, agrees_on_engine, random_rewrite

from .matching_time.common import complexity, measured_order, order, rows, shuffled_patterns
from .targets import Targets

# The engine is timed on inputs that take the original pattern about this long.
_SLOW_SECONDS = 0.03
_MAX_SECONDS = 3.0
_MIN_SPEEDUP = 3
# A measured exponent can be this far from the true one.
_TOLERANCE = 0.7


def _optimized(pattern: object, mode: str, same: str, **options: str) -> rx.Rewrite | None:
    with suppress(rx.Undecided):
        return rx.optimize(pattern, mode, same, **options)
    return None


def _on_old_input(rewrite: rx.Rewrite, timer: EngineTimer) -> str:
    """Return how the new pattern does on the slow input of the old one."""
    *_, last = timer.timings(rewrite.before, _SLOW_SECONDS, _MAX_SECONDS)
    if last.seconds is not None and last.seconds < _SLOW_SECONDS:
        return "original never slow"
    seconds = timer.time(rewrite.after, rewrite.before.slow_input(last.n), _MAX_SECONDS)
    if isinstance(seconds, str):
        return "engine gave up"
    return "faster" if seconds * _MIN_SPEEDUP < (last.seconds or _MAX_SECONDS) else "not faster"


def _on_own_input(rewrite: rx.Rewrite, timer: EngineTimer) -> str:
    """Return how the time of a new pattern that is still polynomial grows on its slow input."""
    measured = measured_order(timer, rewrite.after)
    if measured == inf:
        return "engine gave up"
    return "above its class" if measured > order(rewrite.after) + _TOLERANCE else "within its class"


def _check_on_engine(rewrites: list[rx.Rewrite], dialect: str, targets: Targets) -> None:
    """Compare the two patterns' matches on the engine, and time the suggestion on both inputs."""
    agreement = {rewrite.pattern: agrees_on_engine(rewrite) for rewrite in rewrites}
    wrong: list[object] = [pattern for pattern, agrees in agreement.items() if agrees is False]
    checked = sum(agrees is not None for agrees in agreement.values())
    targets.none_wrong(f"{dialect}: {checked} suggestions run on the engine", wrong)
    timed = [rewrite for rewrite in rewrites if rewrite.mode and rewrite.before.slow_parts]
    with EngineTimer(dialect) as timer:
        old = Counter(_on_old_input(rewrite, timer) for rewrite in timed)
        own = Counter(_on_own_input(r, timer) for r in timed if r.after.kind == "polynomial")
    print(f"       on the old slow input: {dict(old)}; on their own: {dict(own)}")


def fixes(arguments: Namespace, targets: Targets) -> None:
    """Optimise the slow left sides of real fixes, for the way that each is used."""
    slow = [r for r in rows(arguments, "backtracking-fixes") if r["left_growth"]["pump"]]
    found = [
        _optimized(r["left"], r["mode"], r["same"], dialect=r["dialect"], flags=r["left_flags"])
        for r in slow
    ]
    linear = sum(rewrite.after.kind == "linear" for rewrite in filter(None, found))
    targets.check(f"{linear} of {len(slow)} slow patterns become linear (target 18)", linear >= 18)
    exponential = [
        bool(rewrite)
        for row, rewrite in zip(slow, found, strict=True)
        if row["left_growth"]["class"] == "exponential"
    ]
    targets.share("exponential ones in a better class", sum(exponential), len(exponential), 0.8)
    for dialect in ("python", "javascript"):
        own = [r for r in filter(None, found) if r.before.side.dialect == dialect]
        _check_on_engine(own, dialect, targets)


def real(arguments: Namespace, targets: Targets) -> None:
    """Optimise a random sample of the published patterns that are not linear."""
    for dialect in ("python", "javascript"):
        for mode, same in (("match", "groups"), ("search", "strings")):
            slow = (
                pattern
                for pattern in shuffled_patterns(arguments, dialect)
                if (time := complexity(pattern, mode)) and time.kind != "linear"
            )
            found, seconds = [], []
            for pattern in islice(slow, arguments.count):
                started = perf_counter()
                found.append(_optimized(pattern, mode, same))
                seconds.append(perf_counter() - started)
            rewrites = list(filter(None, found))
            linear = sum(rewrite.after.kind == "linear" for rewrite in rewrites)
            targets.share(f"{dialect}, {mode}, {same}: better", len(rewrites), len(found), 0.4)
            print(
                f"       {linear} linear; median {median(seconds) * 1000:.0f} ms, "
                f"longest {max(seconds):.1f} s"
            )


def soak(arguments: Namespace, targets: Targets) -> None:
    """Optimise random patterns in each dialect, and check the suggestions on its engine."""
    for dialect in arguments.dialects:
        seeds = (f"{arguments.seed}.{number}" for number in range(arguments.count))
        cases = [random_rewrite(dialect, seed, max_steps=1_000_000) for seed in seeds]
        print(f"{dialect}: {dict(Counter(outcome for outcome, _ in cases))}")
        _check_on_engine([rewrite for _, rewrite in cases if rewrite], dialect, targets)


def fuzzing(arguments: Namespace, targets: Targets) -> None:
    """Give `optimize` to the fuzzer as a rewriter."""
    for dialect in arguments.dialects:

        def rewriter(pattern: str, flags: str, dialect: str = dialect) -> str | None:
            with suppress(rx.Undecided):
                rewrite = rx.optimize(pattern, dialect=dialect, flags=flags, timeout=0.5)
                return rewrite and rewrite.pattern
            return None

        summary = fuzz(
            rewriter,
            dialect=dialect,
            mode="finditer",
            same="groups",
            pass_flags=True,
            complexity=True,
            examples=10 * arguments.count,
            seed=arguments.seed,
            hang_seconds=10,
            keep_going=True,
        )
        targets.none_wrong(f"{dialect}: {summary.checked} rewrites fuzzed", [*summary.findings])


def main() -> None:
    parts = {part.__name__: part for part in (fixes, real, soak, fuzzing)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--dialects", nargs="+", choices=DIALECT_NAMES, default=DIALECT_NAMES)
    parser.add_argument("--count", type=int, default=200, help="the size of each random sample")
    parser.add_argument("--seed", type=int, default=0)
    arguments, targets = parser.parse_args(), Targets()
    for part in arguments.parts:
        parts[part](arguments, targets)
    targets.exit()


if __name__ == "__main__":
    main()
