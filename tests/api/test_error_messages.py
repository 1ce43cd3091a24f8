"""Test what errors say, and which operand they blame."""

import pickle
import re

import pytest

import regex_equiv as rx
from regex_equiv.text import columns, counted, shorten


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (rx.Unsupported("x"), "unsupported: x"),
        (rx.Unsupported("x", "ab", why="y"), "unsupported: x\n  y"),
        (rx.Unsupported("x", None, 1), "unsupported: x"),
        (rx.Unsupported("x", b"ab", 0, "y"), "unsupported: x at position 0\n  ab\n  ^\n  y"),
        (rx.PatternError("\x1b", "\n日(", 2), "\\x1b at position 2\n  \\n日(\n      ^"),
        (rx.UsageError("x"), "x"),
    ],
)
def test_the_text_of_an_error(error, message):
    assert str(error) == message
    error.side = "left"
    assert str(error) == f"in the left pattern: {message}"


@pytest.mark.parametrize(("extra", "dots"), [(0, ""), (1, "...")])
def test_an_excerpt_has_60_characters_on_each_side(extra, dots):
    error = rx.PatternError("x", "a" * (60 + extra) + "b" * (60 + extra), 60 + extra)
    assert str(error).splitlines()[1:] == [
        f"  {dots}{'a' * 60}{'b' * 60}{dots}",
        f"  {' ' * (len(dots) + 60)}^",
    ]


def test_text_is_measured_and_cut_for_a_terminal():
    assert [columns(text) for text in ("ab", "é", "e\u0301", "日", "\uff21")] == [2, 1, 1, 2, 2]
    assert [shorten("a" * length) for length in (60, 61)] == ["a" * 60, "a" * 57 + "..."]
    assert [counted(number, "row") for number in (1, 2000)] == ["1 row", "2,000 rows"]


@pytest.mark.parametrize(
    ("left", "right", "options", "side"),
    [
        ("(", "a", {}, "left"),
        ("a", "(", {}, "right"),
        ("(", "(", {}, None),
        ("a", "b", {"flags": "q"}, None),
        (b"a", b"b", {"flags": "q"}, None),
        ("a", re.compile("b"), {"flags": "q"}, "left"),
        (re.compile("a"), "b", {"flags": "q"}, "right"),
        (None, "b", {}, "left"),
        ("a", "b", {"timeout": 0}, None),
        ("a", "b", {"excluding": "("}, "excluding"),
        ("a", "b", {"within": r"(.+)\1"}, "within"),
        ("(a)", "b", {"groups": 1}, "right"),
        ("a", "(b)", {"groups": 1}, "left"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_error_blames_the_operand_that_caused_it(left, right, options, side):
    with pytest.raises(rx.RegexEquivError) as raised:
        rx.compare(left, right, **options)
    assert raised.value.side == side


@pytest.mark.parametrize(
    ("pattern", "groups", "message"),
    [
        ("a", 1, "there is no group 1; it has none"),
        ("(a)(?<x>b)", 3, "there is no group 3; it has 1, 2 (x)"),
        ("(a)", {0: 2}, "there is no group 2; it has 1"),
        ("(?<x>a)", "y", "there is no group 'y'; it has 1 (x)"),
        ("(?<x>a)|(?<x>b)", "x", "several groups are named 'x'; it has 1 (x), 2 (x)"),
        ("()" * 200, 201, f"it has {', '.join(map(str, range(1, 201)))[:397]}..."),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_group_that_cannot_be_chosen_is_told_from_those_that_can(pattern, groups, message):
    with pytest.raises(rx.UsageError, match=f"{re.escape(message)}$"):
        rx.compare(pattern, pattern, dialect="javascript", groups=groups)


def test_a_failed_assertion_has_the_report_and_the_notes():
    result = rx.compare(r"\d", "[0-9]")
    with pytest.raises(AssertionError) as raised:
        rx.assert_equivalent(r"\d", "[0-9]")
    assert str(raised.value) == f"{result}\nnote: {result.notes[0].text}"
    assert raised.traceback[-1].ishidden(raised)
    assert rx.assert_equivalent("a", "[a]") is None


@pytest.mark.parametrize("ask", [rx.relate, rx.is_subset, rx.overlaps])
def test_only_sets_of_strings_are_related(ask):
    with pytest.raises(rx.UsageError, match="use compare to ask for the same spans"):
        ask("a", "a", same="spans")


def test_a_limit_says_how_far_the_search_got_and_keeps_no_automata():
    with pytest.raises(rx.LimitExceeded, match=r"--max-states; they agree on every") as raised:
        rx.compare("a{900}", "a{901}", max_states=20)
    assert raised.value.args == ("max_states", str(raised.value))
    assert [entry.name for entry in raised.traceback[1:]] == ["wrapper"]


def test_a_limit_on_one_pattern_names_it():
    with pytest.raises(rx.LimitExceeded, match=r"^in the right pattern: .*1,000,000"):
        rx.equivalent("a", "b" * 1_000_001)


def test_errors_made_with_keywords_survive_pickling():
    for error in (
        rx.PatternError(reason="x", pattern="a", position=0),
        rx.Unsupported(construct="x"),
        rx.LimitExceeded(limit="timeout", message="x"),
    ):
        assert str(pickle.loads(pickle.dumps(error))) == str(error)
