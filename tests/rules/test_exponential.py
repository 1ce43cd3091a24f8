"""Which rules are reported as taking exponential time."""

import pytest

import regex_equiv as rx
from regex_equiv.rules import analysis, report


@pytest.mark.parametrize(
    ("pattern", "options", "is_exponential"),
    [
        ("(a+)+", {}, True),
        ("(a+)+", {"mode": "match"}, False),
        ("a*a*b", {}, False),
        ("(a+)+b", {"dialect": "re2"}, False),
        ("(a+)+b", {"dialect": "posix-ere"}, False),
        ("(?<=x)(a+)+b", {"mode": "match"}, False),
        ("(?<=x)(a+)+b", {"lexer": True}, True),
    ],
)
def test_the_time_depends_on_the_mode_and_the_engine(pattern, options, is_exponential):
    (rule,) = rx.check_rules([pattern], **options)
    assert (rule.exponential is not None, rule.time_undecided) == (is_exponential, None)


def test_an_undecided_time_is_counted_and_leaves_the_outcome_alone(monkeypatch):
    monkeypatch.setattr(analysis, "_MAX_TIMING_STEPS", 0)
    rules = rx.check_rules(["(a+)+b"])
    assert (rules[0].outcome, rules[0].exponential) == ("live", None)
    assert report.summary(rules, "Q").endswith("time undecided for 1")
