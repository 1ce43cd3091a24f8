"""`auto` uses congruence only on larger questions. Test those against published algorithms."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import regex_equiv as rx

from ..support import generate
from ..support.oracle import PYTHON, Tally


@pytest.mark.parametrize(
    "syntax", [generate.CLASSICAL, generate.LOOKAROUND], ids=["plain", "engine"]
)
@pytest.mark.parametrize("mode", ["fullmatch", "search"])
def test_congruence_keeps_verdicts_right_and_counterexamples_shortest(syntax, mode):
    tally = Tally()

    @settings(max_examples=70)
    @given(st.randoms(use_true_random=False))
    def agrees(rng):
        left, right = generate.near_miss_pair(rng, syntax)
        assume(PYTHON.is_valid(left) and PYTHON.is_valid(right))
        # Two ways to write "the sixth letter from the end is an a" give many pairs of states.
        left, right = f"[ab]*a[ab]{{5}}(?:{left})", f"(?:a*b)*a*a(?:[ab][ab]){{2}}[ab](?:{right})"
        results = [
            rx.compare(left, right, mode=mode, algorithm=a) for a in ("auto", "hkc", "equiv-p")
        ]
        assert len({result.equivalent or len(result.counterexample) for result in results}) == 1
        tally["equivalent" if results[0] else "different"] += 1
        tally["shortened"] += results[0].stats.iterations < results[2].stats.iterations / 2
        if not results[0]:
            found = [results[0].counterexample]
            assert bool(PYTHON.run(left, "", mode, found)[0]) != bool(
                PYTHON.run(right, "", mode, found)[0]
            )

    agrees()
    tally.require()
    assert tally["shortened"]
