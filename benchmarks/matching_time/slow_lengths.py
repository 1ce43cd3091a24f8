"""Compare `slow_length` with the length at which each real engine takes a second."""

from argparse import Namespace
from bisect import bisect_left
from itertools import islice
from statistics import median

import regex_equiv as rx
from regex_equiv.timing.measuring import EngineTimer

from ..targets import Targets
from .common import BACKTRACKING, complexity, shuffled_patterns

_FACTOR = 3
# A run of this many seconds is long enough to be continued to a whole second.
_ENOUGH_SECONDS = 0.03


def _seconds_at(timer: EngineTimer, result: rx.Complexity, length: float) -> float:
    """Return the time of the slow input at about `length`, which is 1 if it is a second or more."""
    n = bisect_left(range(10**6), length, key=lambda n: len(result.slow_input(n)))
    answer = timer.time(result, result.slow_input(n), 1.0)
    return 1.0 if isinstance(answer, str) else min(answer, 1.0)


def _true_over_estimated(timer: EngineTimer, result: rx.Complexity) -> float:
    """Return the true length for a second divided by `slow_length`. It is used for calibration."""
    assert result.slow_length and result.degree
    share = _ENOUGH_SECONDS ** (1 / result.degree)
    seconds = _seconds_at(timer, result, share * result.slow_length)
    return float(share / seconds ** (1 / result.degree))


def against_engines(arguments: Namespace, targets: Targets) -> None:
    """Check that each engine is under a second at a third of `slow_length`, and over at thrice."""
    for dialect in BACKTRACKING:
        has_target = dialect in ("python", "javascript")
        results = map(complexity, shuffled_patterns(arguments, dialect))
        slow = (each for each in results if each and each.slow_length)
        ratios, total, within = [], 0, 0
        with EngineTimer(dialect) as timer:
            for result in islice(slow, arguments.count // (5 if has_target else 20)):
                before = _seconds_at(timer, result, result.slow_length / _FACTOR)
                is_within = before < 1 <= _seconds_at(timer, result, result.slow_length * _FACTOR)
                total, within = total + 1, within + is_within
                if result.kind == "polynomial":
                    ratios.append(_true_over_estimated(timer, result))
                if not is_within:
                    print(f"         {result.summary}: {result.side.pattern[:100]!a}")
        what = f"{dialect}, within a factor of {_FACTOR} (median ratio {median(ratios):.2f})"
        targets.share(what, within, total, 0.9 if has_target else 0)
