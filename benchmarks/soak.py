"""Check `compare` against the real engines on random pairs from each dialect's whole syntax."""

import argparse
import signal
from collections import Counter
from itertools import count
from time import monotonic
from types import FrameType

from tests.support import substitutions
from tests.support.engines import EngineFailed
from tests.support.soak import soak_case
from tests.support.whole_syntax import VOCABULARIES

OUTCOMES = ("equivalent", "different", "rejected", "undecided", "noted", "engine failed", "wrong")
SECONDS_PER_CASE = 30


def _interrupt(_signal: int, frame: FrameType | None) -> None:
    """An engine can backtrack for hours. Anywhere else, that long is a fault of ours."""
    module = frame and frame.f_globals["__name__"]
    raise (
        EngineFailed
        if module in ("tests.support.oracle", "tests.support.engines")
        else TimeoutError
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=30)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--dialects", nargs="+", choices=[*VOCABULARIES, "across"])
    parser.add_argument("--replace", action="store_true", help="compare substitutions")
    arguments = parser.parse_args()
    run_case, outcomes, dialects = soak_case, OUTCOMES, list(VOCABULARIES)
    if arguments.replace:
        run_case, outcomes = substitutions.substitution_case, substitutions.OUTCOMES
        dialects = [*substitutions.SYNTAX, "across"]
    tallies = {dialect: Counter[str]() for dialect in arguments.dialects or dialects}
    signal.signal(signal.SIGALRM, _interrupt)
    deadline = monotonic() + 60 * arguments.minutes
    for number in count():
        if monotonic() > deadline:
            break
        for dialect, tally in tallies.items():
            seed = f"{arguments.seed}.{number}"
            signal.alarm(SECONDS_PER_CASE)
            try:
                tally[run_case(dialect, seed)] += 1
            except Exception as error:
                tally["wrong"] += 1
                print(f"{dialect} {seed}: {type(error).__name__}: {str(error)!a:.400}", flush=True)
    signal.alarm(0)
    print(f"| Dialect | cases | {' | '.join(outcomes)} |\n{'|---' * (2 + len(outcomes))}|")
    for dialect, tally in tallies.items():
        cells = {outcome: f"{tally[outcome]:,}" for outcome in outcomes}
        cells["undecided"] += f" ({tally['undecided'] / (tally.total() - tally['rejected']):.1%})"
        print(f"| {dialect} | {tally.total():,} | {' | '.join(cells.values())} |")
    raise SystemExit(any(tally["wrong"] for tally in tallies.values()))


if __name__ == "__main__":
    main()
