"""Test the JSON of results, of errors and of rows."""

import pytest

import regex_equiv as rx
from regex_equiv.options import Options
from regex_equiv.results import Stats
from regex_equiv.results.json_report import common_json, failure_json
from regex_equiv.results.rows import outcome_of, overall_status, row_json, without_traceback

DEFAULT_OPTIONS = {
    "dialect": "python",
    "flags": "",
    "mode": "fullmatch",
    "same": "strings",
    "alphabet": None,
    "literal": False,
    "within": None,
    "excluding": None,
    "groups": None,
    "algorithm": "auto",
    "timeout": 30.0,
    "max_states": 1_000_000,
}


def part(report, expected):
    return {key: report[key] for key in expected}


@pytest.mark.parametrize(
    ("options", "written"),
    [
        ({}, {}),
        ({"dialect": "re2", "flags": "i", "timeout": None}, {}),
        ({"alphabet": "ba"}, {"alphabet": "ab"}),
        ({"groups": [1]}, {"groups": "1", "same": "groups"}),
        ({"within": ["a"], "excluding": ("b", "c")}, {"within": "a", "excluding": ["b", "c"]}),
    ],
)
def test_the_options_in_force_are_listed(options, written):
    expected = DEFAULT_OPTIONS | options | written
    assert part(rx.compare("(a)", "(a)", **options).as_dict(), expected) == expected


def test_a_dialect_or_flags_that_differ_are_given_only_by_side():
    report = rx.compare("a", rx.parse("a", dialect="re2", flags="i")).as_dict()
    expected = {"dialect": None, "left_dialect": "python", "right_dialect": "re2"}
    expected |= {"flags": None, "left_flags": "", "right_flags": "i"}
    assert part(report, expected) == expected


def test_seconds_are_rounded_to_microseconds():
    report = common_json(Options(), rx.compare("a", "a").sides, Stats("auto", 3, 0.12345678))
    assert report["stats"] == {"pairs_visited": 3, "seconds": 0.123457}


@pytest.mark.parametrize("mode", ["search", "finditer"])
def test_a_match_has_its_span_text_and_groups(mode):
    report = rx.compare(b"(?<=a)(?P<n>\xe9)(c)?", b"(?!)", mode=mode, same="groups").as_dict()
    found = {"span": [1, 2], "text": "é"}
    match = found | {"groups": [{"name": "n", **found}, {"name": None, "span": None, "text": None}]}
    assert (report["counterexample"], report["right"]) == ("aé", None)
    assert report["left"] == ([match] if mode == "finditer" else match)


@pytest.mark.parametrize(
    ("right", "expected"),
    [(b"a", ["equal", True, None, None, "a"]), (b"b", ["disjoint", False, "a", "b", None])],
)
def test_a_relation_has_its_kind_and_examples(right, expected):
    report = rx.relate(b"a", right).as_dict()
    keys = "kind", "equivalent", "only_left", "only_right", "both"
    assert [report[key] for key in keys] == expected


@pytest.mark.parametrize(
    ("error", "outcome", "position"),
    [
        (rx.PatternError("bad", "a(", 1), "bad", 1),
        (rx.UsageError("bad"), "bad", None),
        (rx.Unsupported("recursion", "a(?R)", 1), "undecided", 1),
        (rx.LimitExceeded("timeout", "slow"), "undecided", None),
        (rx.InternalError("oops"), "undecided", None),
    ],
)
def test_an_error_is_a_row_without_a_verdict(error, outcome, position):
    assert row_json(error) == {
        **dict.fromkeys(["equivalent", "side", "counterexample", "left_match", "right_match"]),
        "outcome": outcome,
        "reason": str(error),
        "undecided": outcome == "undecided",
        "position": position,
        "notes": [],
    }
    assert part(failure_json(error, Options()), DEFAULT_OPTIONS) == DEFAULT_OPTIONS


def test_a_verdict_is_a_row_with_its_matches():
    row = row_json(rx.compare("a", "b"))
    assert (row["outcome"], row["left_match"]["text"], "left" in row) == ("different", "a", False)
    assert outcome_of(rx.compare("a", "a")) == "equivalent"


@pytest.mark.parametrize(
    ("outcomes", "status"),
    [
        ("", 0),
        ("equivalent added", 0),
        ("equivalent undecided", 3),
        ("undecided bad", 2),
        ("bad different undecided", 1),
    ],
)
def test_a_difference_decides_the_status_of_many_rows(outcomes, status):
    assert overall_status(outcomes.split()) == status


def test_a_stored_error_holds_no_frames():
    with pytest.raises(rx.PatternError) as raised:
        rx.parse("(")
    error = without_traceback(raised.value)
    assert (error.__traceback__, error.__context__) == (None, None)
