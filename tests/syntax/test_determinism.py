"""The quick test for linear time agrees with the full analysis."""

from random import Random

import pytest

import regex_equiv as rx
from regex_equiv.dialects import DIALECTS
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.determinism import is_plainly_linear

from ..support.slow_patterns import random_sequence


def is_plain(pattern):
    return is_plainly_linear(DIALECTS["javascript"].read(pattern, "", Budget()).tree)


@pytest.mark.parametrize("pattern", [r"^v?\d+(\.\d+)*$", r"\w\w*a", "(?:a+b|c)*d?", "a*(?=b)b+"])
def test_patterns_that_are_plainly_linear(pattern):
    assert is_plain(pattern)


@pytest.mark.parametrize(
    "pattern",
    [
        "(?:a+)+b",
        "a*b?a*c",
        "(?:a(?:|))*b",
        "(?:a|[ab])*c",
        "(?:a(?=a*b))*",
        r"(a*)\1b",
        "(?:a?)*b",
    ],
)
def test_patterns_that_need_the_full_analysis(pattern):
    assert not is_plain(pattern)


def test_no_random_pattern_that_passes_is_slow():
    rng = Random(0)
    plain = list(filter(is_plain, (random_sequence(rng, 0) + "$" for _ in range(1_000))))
    assert len(plain) > 100
    assert {rx.complexity(each, "match", dialect="javascript").kind for each in plain} == {"linear"}
