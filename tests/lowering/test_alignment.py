"""Sharing the tails after large bounded repeats must not change any verdict."""

from random import Random

import pytest

import regex_equiv as rx
from regex_equiv.syntax.pattern import MODES

from ..support import generate
from ..support.near_misses import TEXTS
from ..support.oracle import PYTHON, Tally, check_pair

LONG_TEXTS = TEXTS + ["a" * count + end for count in range(11, 17) for end in ("", "b")]


@pytest.mark.parametrize("same", ["strings", "groups"])
@pytest.mark.parametrize("mode", MODES)
def test_near_misses_around_large_bounded_repeats(mode, same):
    rng, tally = Random(same + mode), Tally()
    while tally.total() < 50:
        tails = generate.near_miss_pair(rng, generate.LOOKAROUND, 5)
        runs = [rng.choice(["", "", "", "a", "b", "a?", "a??", "a*", "a{2}"]) for _ in tails]
        repeat = rng.choice(["a{0,12}", "a{1,12}?", "[ab]{0,12}"])
        pair = [f"b?{repeat}{run}(?:{tail})" for run, tail in zip(runs, tails, strict=True)]
        if all(map(PYTHON.is_valid, pair)):
            tally[check_pair(PYTHON, *pair, mode, same, LONG_TEXTS)] += 1
    tally.require()


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("tail", "other", "counterexample"),
    [("(?<!a)b", "b", "ab"), ("^b", "b", "ab"), (r"\bb", "b", "ab"), ("(?<=a)b|c", "c", "ab")],
)
def test_a_tail_that_looks_behind_is_not_judged_on_its_own(tail, other, counterexample, order):
    pair = [f"a{{0,12}}(?:{end})" for end in (tail, other)][::order]
    assert rx.compare(*pair).counterexample == counterexample
