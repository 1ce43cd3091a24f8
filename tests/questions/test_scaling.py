"""Test what scaling a large bound down finds, and what it claims."""

import re

import pytest

import regex_equiv as rx
from regex_equiv.options import DEFAULTS
from regex_equiv.questions import answering, large_bounds
from regex_equiv.questions.question import Goal, Question, Settled

from ..support.heuristics import scaling_bounds_at_once

SPANS = {"mode": "search", "same": "spans"}


def settle(left, right, goal=Goal.DIFFERENT, **options):
    question = Question(left, right, DEFAULTS.updated(**{"max_states": 500, **options}))
    return large_bounds.LargeBounds(question, goal, wants_shortest=True).settle()


def span(pattern, text, mode):
    match = getattr(re, mode)(pattern, text)
    return match and match.span()


@pytest.mark.parametrize(
    ("left", "right", "options", "length", "is_shortest"),
    [
        ("<b*>", "<b{0,50}>", {}, 53, True),
        ("a{1,12}", "a+", {}, 13, True),
        ("xa{50}", "xa{51}", {}, 51, True),
        ("a{50,}", "a{52,}", {}, 50, True),
        ("a{0,12}", "a{0,10}", {}, 11, False),
        ("a{9,50}", "a{9,51}", {}, 51, True),
        ("x{5,7}a{0,50}", "x{5,7}a*", {}, 56, True),
        ("x{1,2}a*|x{3}a{0,50}", "x{1,3}a*", {}, 54, True),
        ("x{12}a*|x{13}a{0,50}", "x{12}a*|x{13}a*", {}, 64, True),
        ("[ax]{0,900}ya{0,50}", "[ax]{0,900}ya*", {}, 52, True),
        ("bbbcccddda{0,50}", "bbbcccddda*", {}, 60, True),
        ("a{0,50}b*|a*b{0,50}", "a*b*", {}, 102, False),
        ("a{0,50}|b{1,7}", "a*|b+", {}, 51, False),
        ("a{0,50}|b{7}c", "a*", {}, 51, False),
        ("(?:ab){0,50}|c{0,60}", "(?:ab)*|c*", {}, 102, False),
        ("a{51}", "a{50}|b{7}c", {}, 50, False),
        ("a+", "a{1,50}", SPANS, 51, True),
        ("a+|yyb+z", "a{1,50}|yyb{1,50}z", SPANS, 51, True),
        ("(?:ab)+|(?<=qrstuv)c+z", "(?:ab){1,50}|(?<=qrstuv)c{1,50}z", SPANS, 58, False),
        ("xa{3,50}y", "xa{3,}y", SPANS, 53, False),
    ],
)
def test_a_bound_is_exceeded(left, right, options, length, is_shortest):
    witness, mode = settle(left, right, **options).witness, options.get("mode", "fullmatch")
    assert span(left, witness.text, mode) != span(right, witness.text, mode)
    assert (len(witness.text), witness.is_shortest) == (length, is_shortest)


@pytest.mark.parametrize(
    ("narrow", "wide", "length"), [("a{0,50}", "a*", 51), ("xa{1,900}", "xa*", 1)]
)
def test_inclusion_holds_in_one_direction(narrow, wide, length):
    assert settle(narrow, wide, Goal.ONLY_LEFT) == Settled(None)
    assert settle(wide, narrow, Goal.ONLY_RIGHT) == Settled(None)
    assert len(settle(wide, narrow, Goal.ONLY_LEFT).witness.text) == length
    assert len(settle(narrow, wide, Goal.ONLY_RIGHT).witness.text) == length


@pytest.mark.parametrize(
    ("left", "right", "options"),
    [
        ("(?:a|b)x{0,900}", "[ab]x{0,900}", SPANS),
        ("x{0,900}+y", "x{0,900}y", {}),
        ("x{0,900}+(?:b|bc)d", "x{0,900}+(?:bc|b)d", {}),
    ],
)
def test_the_same_bounds_need_no_scaling(left, right, options):
    assert settle(left, right, **options) == Settled(None)


@pytest.mark.parametrize(
    ("left", "right", "goal", "options"),
    [
        ("ax{0,50}", "bx{0,50}", Goal.DIFFERENT, {}),
        ("ax{0,50}", "bx{0,50}", Goal.DIFFERENT, SPANS),
        ("ax{0,50}", "bx{0,50}", Goal.ONLY_LEFT, {}),
        ("a{3,50}", "a{3,}", Goal.DIFFERENT, {}),
        ("a{3,20}", "a{3,}", Goal.DIFFERENT, SPANS),
        ("a{0,50}b?", "a*", Goal.ONLY_LEFT, {}),
        ("a{0,51}", "a{0,50}", Goal.ONLY_LEFT, {}),
        ("(?=(a)b{0,50})a(?(1)b|(?!))", "(?!)", Goal.ONLY_LEFT, {}),
    ],
)
def test_a_difference_is_never_denied(left, right, goal, options):
    assert settle(left, right, goal, **options) != Settled(None)


def test_a_huge_witness_is_not_built():
    assert settle("a*", "a{0,300000}") is None


def test_a_witness_that_is_slow_to_match_gets_a_second_try(monkeypatch):
    monkeypatch.setattr(large_bounds, "_BYTES_PER_CONFIRMATION", (0, 10**8))
    assert settle("(?:ab)*", "(?:ab){0,50}").witness.text == "ab" * 51


@pytest.mark.parametrize("options", [{}, {"mode": "match", "same": "spans"}])
@pytest.mark.parametrize(("other", "length"), [("b{6}c{6}", 12), ("b{7}c{6}", 13)])
def test_a_scaled_witness_is_then_shortened(other, length, options):
    with scaling_bounds_at_once():
        result = rx.compare(f"{other}|a{{0,12}}", "a*", **options)
    assert (len(result.counterexample), result.is_shortest) == (length, True)


def test_a_witness_is_kept_if_shortening_is_abandoned(monkeypatch):
    monkeypatch.setattr(answering, "_BYTES_FOR_SHORTENING", 0)
    with scaling_bounds_at_once():
        result = rx.compare("b{6}c{6}|a{0,12}", "a*")
    assert (result.counterexample, result.is_shortest) == ("a" * 13, False)


@pytest.mark.parametrize("order", [1, -1])
def test_only_auto_scales_and_never_for_an_overlap(order):
    pair = ["<[ab]*>", "<[ab]{0,900}>"][::order]
    with scaling_bounds_at_once():
        assert len(rx.compare(*pair, mode="search", max_states=100).counterexample) == 903
        assert rx.overlaps("x{0,50}+y", "x{0,50}y")
        with pytest.raises(rx.LimitExceeded):
            rx.compare(*pair, max_states=100, algorithm="hk")


@pytest.mark.parametrize(
    ("within", "is_equivalent"),
    [
        ("a{0,900}", True),
        (["a*", "a{0,900}"], True),
        ("a{0,901}", False),
        (r"(a)a{0,899}\1", False),
    ],
)
def test_within_can_put_a_bound_out_of_reach(within, is_equivalent):
    question = Question("a*", "a{0,900}", DEFAULTS.updated(within=within))
    bounds = large_bounds.LargeBounds(question, Goal.DIFFERENT, wants_shortest=False)
    assert bounds.differing_counts == ([] if is_equivalent else [900])


def test_excluding_puts_no_bound_out_of_reach():
    assert len(settle("a*", "a{0,50}", excluding="b").witness.text) == 51


def test_a_limit_on_proving_a_witness_shortest_loses_no_verdict():
    with scaling_bounds_at_once():
        result = rx.compare("a{900,}", "a{902,}", max_states=100)
        with pytest.raises(rx.LimitExceeded):
            settle("x{99}a{900}", "x{99}a{901}", max_states=50)
    assert result.counterexample == "a" * 900
