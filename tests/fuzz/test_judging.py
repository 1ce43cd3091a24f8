"""How one answer of a rewriter is judged, and how the finding is written."""

import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import regex_equiv as rx
from regex_equiv.fuzz import Finding, fuzz


def judged(pattern, answer, flags="", **options):
    """Return the finding or the outcome for a rewriter that declines every other pattern."""
    summary = fuzz({pattern: answer}.get, corpus=[(pattern, flags)], examples=0, **options)
    (outcome,) = summary.findings or summary.counts
    return outcome


@pytest.mark.parametrize(
    ("pattern", "answer", "options", "expected"),
    [
        ("a", ("a", "si"), {"flags": "is"}, "unchanged"),
        ("a", "[a]", {"flags": "i"}, "equivalent"),
        ("a", "a", {"output_dialect": "re2"}, "equivalent"),
        ("a", "a", {"flags": "i", "output_dialect": "re2"}, "language"),
        ("a", ("a", "", ""), {}, "invalid-output"),
        ("a", "a+", {"same": "strings"}, "equivalent"),
        ("a", "a+", {"mode": "fullmatch"}, "language"),
        ("a", "a+", {"same": "groups"}, "span"),
        ("a", "b", {"same": "groups"}, "language"),
        ("(a)", "a()", {}, "equivalent"),
        ("(a)", "a()", {"same": "groups"}, "group"),
        ("(a)(b)", "(a)b()", {"groups": [1, 3]}, "equivalent"),
        ("(a)(b)", "(a)b()", {"groups": [2]}, "group"),
        ("(a)", "(b)", {"groups": [1]}, "language"),
        ("(a)", "()(a)", {"groups": {1: 2}}, "equivalent"),
        ("(a)", "(a)()", {"groups": {1: 2}}, "group"),
        ("a", "b", {"same": "strings"}, "language"),
        ("a", "a|aa*", {"dialect": "brics"}, "language"),
        (r"\d", "[0-9]", {}, "language"),
        (r"\d", "[0-9]", {"ascii": True}, "equivalent"),
        ("a", "b", {"timeout": 0}, "undecided"),
    ],
    ids=str,
)
def test_a_rewrite_is_judged_by_the_question_that_was_asked(pattern, answer, options, expected):
    outcome = judged(pattern, answer, **options)
    assert getattr(outcome, "kind", outcome) == expected


def test_a_finding_shows_the_difference_at_the_level_that_was_asked_for():
    finding = judged("a", "b")
    assert (finding.result.options.same, finding.detail) == ("spans", str(finding.result))
    assert finding.as_dict()["result"] == finding.result.as_dict()


def test_a_lost_group_is_named():
    finding = judged("(?P<n>a)", "(a)", groups=["n"])
    assert (finding.kind, finding.detail) == ("group", "the rewrite has no group 'n'")


@pytest.mark.parametrize(
    ("answer", "detail"),
    [
        ([0] * 100, "not a pattern: [" + "0, " * 66 + "0"),
        ("a" * 1_000_001, "the answer is too long: over 1,000,000 characters"),
    ],
    ids=["list", "long"],
)
def test_an_unusable_answer_is_described(answer, detail):
    assert judged("", answer) == Finding("invalid-output", "", None, detail)


def test_an_answer_may_be_exactly_as_long_as_the_limit(monkeypatch):
    monkeypatch.setattr("regex_equiv.fuzz.findings._MAX_ANSWER_CHARS", 3)
    assert judged("a", "[a]") == "equivalent"


@pytest.mark.parametrize(
    ("rewrite", "detail"),
    [({}.__getitem__, "KeyError: ''"), (lambda _: sys.exit("a\nb"), r"SystemExit: a\nb")],
)
def test_a_crash_names_its_exception(rewrite, detail):
    assert fuzz(rewrite, corpus=[""]).findings == [Finding("crash", "", None, detail)]


@pytest.mark.parametrize(
    ("finding", "lines"),
    [
        (Finding("hang", "a\t", None, "slow"), ["fault (hang)", r"  pattern  a\t", "  slow"]),
        (
            Finding("span", "a", "", "one\ntwo", "run", flags="i"),
            [
                "fault (span)",
                "  pattern  a",
                "  flags    i",
                "  rewrite  ",
                "  one",
                "  two",
                "  run",
            ],
        ),
    ],
)
def test_a_finding_has_a_line_for_each_part_that_it_has(finding, lines):
    assert str(finding).split("\n") == lines
    assert finding.as_dict() == vars(finding)


def test_a_hang_is_interrupted_and_the_callers_alarm_is_restored():
    handler = signal.getsignal(signal.SIGALRM)
    timer = signal.setitimer(signal.ITIMER_REAL, 1000)
    try:
        summary = fuzz(lambda _: time.sleep(1), corpus=[""], examples=0, hang_seconds=0.01)
    finally:
        left, _ = signal.setitimer(signal.ITIMER_REAL, *timer)
    assert summary.findings == [Finding("hang", "", None, "no answer in 0.01 s")]
    assert (signal.getsignal(signal.SIGALRM), left > 500) == (handler, True)


def test_fuzzing_works_without_a_limit_on_hangs_and_in_any_thread():
    assert judged("a", "[a]", hang_seconds=None) == "equivalent"
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(judged, "a", "[a]").result() == "equivalent"


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"dialect": "perl", "output_dialect": "re2"}, rx.UsageError, "^dialect must be one of"),
        ({"output_dialect": "perl"}, rx.UsageError, "output_dialect must be one of"),
        ({"alphabet": ""}, rx.UsageError, "alphabet must not be empty"),
        ({"max_size": 0}, rx.UsageError, "max_size must be at least 1"),
        ({"features": ["sets"]}, rx.UsageError, "a feature of python must be one of"),
        ({"flags": "?"}, rx.UsageError, "flag"),
        ({"within": "("}, rx.PatternError, "in the within pattern"),
    ],
    ids=str,
)
def test_a_bad_option_is_not_blamed_on_the_rewriter(options, error, message):
    with pytest.raises(error, match=message):
        fuzz(str, examples=0, **options)


def test_a_formal_dialect_is_compared_on_whole_strings():
    options = judged("a", "b", dialect="brics").result.options
    assert (options.mode, options.same) == ("fullmatch", "strings")
