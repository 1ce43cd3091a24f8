"""Backreferences, conditionals and lookbehinds without a maximum length."""

from contextlib import suppress

import pytest

import regex_equiv as rx

from ..support.backtracking import StepCounter, reaches_degree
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
        # A group with at most 16 texts is exact.
        *(
            (rf"({group})(?:\1|(?!\1).)*!", "match", 1)
            for group in ("[a-p]", "[a-d][a-d]", "[ab]{4}")
        ),
        (r"([ab])\1(?:\1|(?!\1).)*!", "match", 1),
        (r"(?=([ab])(?:\1|(?!\1).)*!)", "match", 1),
        (r"(?=bbbb)([ab]{4})\1(?:a|aa)+!", "match", EXP),
        (r"(?=aab)(a{1,2})(?:b|\1(?:b|bb)+!)", "match", 1),
        (r"(?=aab)(a{1,2}?)(?:b|\1(?:b|bb)+!)", "match", EXP),
        (r"(?=ab)(a{2})\1?(?:b|bb)+!", "match", 1),
        (r"(?=ab)(a{1,2})\1?(?:b|bb)+!", "match", EXP),
        (r"(?=b)(a){1}\1?(?:b|bb)+!", "match", 1),
        (r"(?=aab)(a)\1(?:b|bb)+!", "match", EXP),
        (r"(?=abab!)(a)(b)\1\2!(?:a|aa)+c", "match", EXP),
        (r"(?=ab)(c)?(a)(?(1)c|b)\2(?:a|aa)+!", "match", EXP),
        # Any other reference may hold or fail.
        (r"(?=aaab)(a)*\1(?:b|bb)+!", "match", EXP),
        (r"(?=abb!)(?:(a)?(?(1)b|c))+!(?:a|aa)+c", "match", EXP),
        (r"(?=b)(a+)?\1(?:b|bb)+!", "match", 1),
        (r"(.)(?:\1|(?:a|aa)+b)", "match", EXP),
        (r"(.)(?:(?!\1)|(?:a|aa)+b)", "match", EXP),
        (r"(.)(?=\1)(?:a|aa)+b", "match", EXP),
        (r"(.)(?:(?>\1|)a|a!(?:b|bb)+c)", "match", EXP),
        (r"(.)(?:a(?:\1|)|(?:a|aa)+b)", "match", 1),
        (r"(b+)?(?:(?(1)|!)|(?:a|aa)+c)", "match", EXP),
        (r"(.)!(?:a|aa)+\1", "match", EXP),
        (r"(a*?)a*!b*b*\1$", "match", 3),
        (r"(.)a*a*a*\1!", "match", 3),
        (r"(.)a*a*!b*b*\1c", "match", 3),
        (r"(.)(?:a+)+\1", "match", EXP),
    ],
)
def test_the_order_with_references(pattern, mode, expected):
    result = check_against_steps(pattern, mode)
    assert (order(result), result.is_upper_bound) == (expected, False)


@pytest.mark.parametrize(
    ("pattern", "slow_input"),
    [
        (r"(a+)!.*?\1", lambda n: "a" * n + "!" + "a" * (n - 1)),
        (r"(?=ccc)([a-c]{3})\1(?:a|aa)+!", lambda n: "c" * 6 + "a" * n),
    ],
)
def test_a_slow_pattern_with_a_reference_is_never_called_linear(pattern, slow_input):
    counter = StepCounter(pattern)
    assert reaches_degree(lambda n: counter.steps("match", slow_input(n)), 2, spacing=2)
    with suppress(rx.Unsupported):
        assert order(rx.complexity(pattern, "match")) > 1


@pytest.mark.parametrize(
    ("dialect", "pattern", "expected"),
    [
        ("python", r"(a)(?:(?i:\1)|A)*!", EXP),
        ("javascript", r"(?=b)(a+)?\1(?:b|bb)+!", EXP),
        ("javascript", r"(a*)!(?:b\1)*c", 1),
        ("javascript", r"(?=ab)(|a)?(?:a|\1?(?:b|bb)+!)", EXP),
        ("javascript", r"(?=ab)((?:|a)?)(?:a|\1?(?:b|bb)+!)", EXP),
        ("javascript", r"a(?<=(a)\1)(?:b|bb)+!", EXP),
    ],
)
def test_references_follow_the_rules_of_the_dialect(dialect, pattern, expected):
    assert order(rx.complexity(pattern, "match", dialect=dialect)) == expected


def test_a_confirmed_input_stays_within_the_alphabet():
    pattern = r"(.)(?:a|aa)+\1\1"
    result = rx.complexity(pattern, "match", alphabet=rx.ASCII)
    assert order(result) == EXP
    with pytest.raises(rx.Unsupported, match=r"of a reference to a group\n.*may be exponential"):
        rx.complexity(pattern, "match", alphabet="a")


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
    assert result.notes[0].text.startswith("because of a reference to a group, n^3 is")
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
    [("(?<=a+)b", 2), ("(?<!^a*)b", 2), ("b(?<=ab+)", 2), ("(?<=a{1,3})b", 1)],
)
def test_a_lookbehind_in_javascript_scans_backwards(pattern, expected):
    assert order(rx.complexity(pattern, "search", dialect="javascript")) == expected


def test_each_alternative_of_a_lookbehind_can_scan():
    result = rx.complexity("(?<=xa*|yb*)c", "search", dialect="javascript", alphabet="bcxy")
    assert (result.degree, result.causes[-1].text) == (2, "a*|yb*")


@pytest.mark.parametrize(
    ("pattern", "alphabet", "expected"),
    [
        ("(?<=a*)(?:b|bb)+!", None, EXP),
        ("(?<=c(?:ab|b)*)d", None, 2),
        ("b(?<=a+|b+)c", None, 2),
        ("c(?<=a+|b+)", None, 1),
        ("c(?<=a+b{1,2})", None, 1),
        ("b(?<=b+c)", None, 1),
        ("c(?<=b+c*)d", "c", 2),
        ("b(?<=(?:cb+){2})", "b", 2),
    ],
)
def test_a_scan_costs_time_only_if_it_reaches_a_loop(pattern, alphabet, expected):
    result = rx.complexity(pattern, "search", dialect="javascript", alphabet=alphabet)
    assert order(result) == expected


def test_the_cause_in_a_lookbehind_is_its_unbounded_repeat():
    result = rx.complexity("(?<=b{2}a*)c", "search", dialect="javascript")
    assert [cause.text for cause in result.causes[1:]] == ["a*"]


def test_a_scan_that_no_input_makes_slow_is_undecided():
    with pytest.raises(rx.Unsupported, match=r"(?s)scans backwards.*as much as n\^2,"):
        rx.complexity("!(?<=a*!)b", "search", dialect="javascript")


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


@pytest.mark.parametrize("pattern", ["$(?<=ba*a*)", "^a*$(?<=ba*a*)"])
def test_a_quadratic_scan_from_the_end_of_the_input_is_not_called_linear(pattern):
    with pytest.raises(rx.Unsupported, match="lookbehind"):
        rx.complexity(pattern, "search", dialect="javascript")
