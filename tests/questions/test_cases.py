"""Every algorithm is run on the same table of cases."""

import json
from pathlib import Path

import pytest

import regex_equiv as rx
from regex_equiv.options import ALGORITHM_NAMES

from ..support.oracle import PYTHON, check_pair, strings

LINES = (Path(__file__).parent / "cases.jsonl").read_text(encoding="utf-8").splitlines()
CASES = [json.loads(line) for line in LINES]


def name(case):
    return ascii(f"{case['left']} {case['right']}")


@pytest.mark.parametrize("algorithm", ALGORITHM_NAMES)
def test_every_algorithm_gives_the_listed_counterexample(algorithm):
    for case in CASES:
        options = dict(case)
        left, right, expected = map(options.pop, ("left", "right", "counterexample"))
        result = rx.compare(left, right, algorithm=algorithm, **options)
        assert (result.equivalent, result.counterexample) == (expected is None, expected), case
        assert result.stats.algorithm == algorithm


@pytest.mark.parametrize(
    "case",
    [c for c in CASES if not {"dialect", "alphabet"} & c.keys() and "?P<x>" not in c["left"]],
    ids=name,
)
def test_re_agrees_with_the_table(case):
    mode, same = case.get("mode", "fullmatch"), case.get("same", "strings")
    texts = strings("abc\n", 4)
    outcome = check_pair(
        PYTHON, case["left"], case["right"], mode, same, texts, case.get("flags", "")
    )
    assert outcome == ("equivalent" if case["counterexample"] is None else "different")
