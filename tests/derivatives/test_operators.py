"""Derivatives of intersections, complements and choices whose paths meet again."""

import pytest

import regex_equiv as rx


@pytest.mark.parametrize(
    ("pattern", "plain"),
    [("[ab]&[bc]", "b"), ("(a+&~(aa))b", "(a|aaa+)b"), ("((a|bc)&(a|b.))+", "(a|bc)+")],
)
def test_an_intersection_keeps_the_strings_at_which_an_operand_ends(pattern, plain):
    assert rx.equivalent(pattern, plain, dialect="brics")


def test_paths_that_meet_again_are_followed_once():
    # There are 2**30 ways through the choices before the first character.
    choices = "(?:a??b??|b??)" * 30
    result = rx.compare(
        choices + "c", choices + "c?", mode="match", same="spans", max_states=20_000
    )
    assert result.counterexample == ""
