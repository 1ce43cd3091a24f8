"""Backreferences, conditionals and lookbehinds without a maximum length."""

import pytest

import regex_equiv as rx

from .orders import EXPONENTIAL as EXP
from .orders import check_against_steps, note_kinds, order, orders


@pytest.mark.parametrize(
    ("pattern", "mode", "expected"),
    [
        (r"([ab]).*?\1", "search", 1),
        (r"([ab])(?:(?!\1).)*\1", "search", 1),
        (r"([ab]).*?\1!", "search", 2),
        (r"(a|b|ab)(?:\1|b)*!", "match", EXP),
        (r"(a|!)(?:\1|b)*c", "match", 1),
        (r"(a{1,2}?)(?:\1|aa)*!", "match", EXP),
        (r"(a)?(?:\1|b)*!", "match", 1),
        (r"(a)?(?(1)(b+)+|b*)!", "match", EXP),
        (r"(a)?b(?(1)b*|(a+)+)!", "match", EXP),
        (r"(?=a)(a)??(?(1)(b+)+!)", "match", 1),
        (r"(?=a)(a)?(?(1)(b+)+!)", "match", EXP),
        (r"(?=(a+))\1b", "match", 1),
        (r"(.)\1+", "search", 1),
        (r"(..)\1{2,}", "finditer", 1),
        (r"(.)\1*!", "search", 2),
        (r"(a+)b\1", "search", 2),
        (r"(a+)\1b", "match", 2),
        (r"(a+)?(?(1)b|!)", "search", 2),
        (r"(.)(?:a+)+\1", "match", EXP),
    ],
)
def test_the_order_with_references(pattern, mode, expected):
    result = check_against_steps(pattern, mode)
    assert (order(result), result.is_upper_bound) == (expected, False)


def test_a_reference_that_ignores_case_reads_both_cases():
    assert orders(r"(?i)(a)(?:\1|(?-i:A))*!")[1] == EXP
    assert orders(r"(a)(?:(?i:\1)|A)*!")[1] == EXP
    assert orders(r"(a)(?:\1|A)*!")[1] == 1


def test_in_javascript_a_reference_to_an_unset_group_is_empty():
    pattern = r"(?=b)(a)?\1(b+)+!"
    assert orders(pattern, dialect="javascript")[1] == EXP
    assert orders(pattern)[1] == 1


def test_an_overestimate_is_called_an_upper_bound():
    result = rx.complexity(r"<([^>]*)>.*?</\1>", "search")
    assert (result.degree, result.is_upper_bound) == (3, True)
    assert result.name == "polynomial, at most n^3"
    assert "the slow input shows n^2" in result.notes[0].text
    assert result.is_worse_than(rx.complexity("a"))
    assert not result.is_worse_than(rx.complexity("a+b"))


def test_an_overestimate_without_a_slow_input_is_undecided():
    with pytest.raises(rx.Unsupported, match="no slow input was found"):
        rx.complexity(r"^(.+?)\1+$")


def test_an_undecided_mode_does_not_matter_if_another_is_as_slow():
    pattern = r"<([^>]*)>.*?</\1>"
    with pytest.raises(rx.Unsupported):
        rx.complexity(pattern, "fullmatch")
    assert rx.complexity(pattern).mode == "search"


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [("(?<=a+)b", 2), ("(?<!^a*)b", 2), ("(?<=ba*a*)c", 3), ("b(?<=ab+)", 2), ("(?<=a{1,3})b", 1)],
)
def test_a_lookbehind_in_javascript_scans_backwards(pattern, expected):
    assert order(rx.complexity(pattern, "search", dialect="javascript")) == expected


def test_each_alternative_of_a_lookbehind_can_scan():
    result = rx.complexity("(?<=xa*|yb*)c", "search", dialect="javascript", alphabet="bcxy")
    assert (result.degree, result.causes[-1].text) == (2, "a*|yb*")


def test_a_scan_that_cannot_start_costs_nothing():
    assert orders("b(?<=a+)", dialect="javascript") == [1, 1, 1, 1]


@pytest.mark.parametrize(
    ("dialect", "pattern"),
    [("javascript", "x(?<=b(a+)+)"), ("javascript", "x(?<=(?=a*)b)"), ("java", "x(?<=a*)")],
)
def test_other_unbounded_lookbehinds_are_unsupported(dialect, pattern):
    with pytest.raises(rx.Unsupported, match="lookbehind") as raised:
        rx.complexity(pattern, dialect=dialect)
    assert raised.value.position == 1


def test_a_word_boundary_in_java_scans_back_over_combining_marks():
    result = rx.complexity(r"\bx", "search", dialect="java")
    assert (result.degree, result.slow_parts[1]) == (2, "\u0300")
    assert "not-ascii" in note_kinds(result)
    assert orders(r"\bx", dialect="java", alphabet=rx.ASCII) == [1, 1, 1, 1]
