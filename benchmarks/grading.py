"""Time `grade` on classes of 100 and 1,000 students who mostly give different wrong answers."""

from random import Random
from time import process_time

import regex_equiv as rx

from .targets import Targets

_MODEL = "(0+1)*01"
_MAX_RATIO = 15


def _wrong_answer(random: Random) -> str:
    """Return an answer that accepts a few extra words, so that all have similar witnesses."""
    words = ("".join(random.choices("01", k=5)) + "0" for _ in range(3))
    return "+".join([_MODEL, *words])


def main() -> None:
    random, targets, seconds = Random(0), Targets(), {}
    rx.grade(_MODEL, {"warm-up": "0"})
    for size in (100, 1_000):
        answers = {str(number): _wrong_answer(random) for number in range(size)}
        started = process_time()
        groups = {mark.group for mark in rx.grade(_MODEL, answers)}
        seconds[size] = process_time() - started
        print(f"{size:,} answers in {len(groups):,} groups: {seconds[size]:.2f} s")
    ratio = seconds[1_000] / seconds[100]
    targets.check(f"ten times the answers take {ratio:.1f} times as long", ratio <= _MAX_RATIO)
    targets.exit()


if __name__ == "__main__":
    main()
