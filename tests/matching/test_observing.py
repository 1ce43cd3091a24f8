"""When the real engine is asked in place of the matcher, and which part of a match is compared."""

from dataclasses import replace

import pytest

import regex_equiv as rx
from regex_equiv.charset import CharSet
from regex_equiv.matching import observing
from regex_equiv.matching.observing import may_hit_engine_bug, observe, visible
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.pattern import Quirk

from ..syntax.matching import parsed

FROM_TREE, FROM_ENGINE = [((0, 1),)], [((7, 7),)]
QUIRKS = Quirk("first", 0, "why", only_with=CharSet.of("a")), Quirk("second", 1, "why", "groups")


def observed(source, text, same="spans", **changes):
    pattern = replace(parsed(source), **{"engine": lambda text, mode: FROM_ENGINE, **changes})
    return observe(pattern, text, "match", same, Budget())


@pytest.mark.parametrize(
    ("source", "quirks", "text", "expected"),
    [
        (".", (), "a", FROM_TREE),
        ("(?>.)", (), "a", FROM_ENGINE),
        ("()(?(1).)", (), "a", FROM_ENGINE),
        (".", QUIRKS, "a", FROM_ENGINE),
        (".", QUIRKS, "b", FROM_TREE),
    ],
)
def test_the_engine_is_asked_only_where_the_tree_may_be_wrong(source, quirks, text, expected):
    assert observed(source, text, quirks=quirks) == expected


def test_a_pattern_without_an_engine_cannot_hit_a_bug_in_it():
    assert not may_hit_engine_bug(parsed("(?>a)", "pcre2"))


def test_the_first_quirk_that_applies_is_reported_if_there_is_no_engine():
    with pytest.raises(rx.Unsupported) as caught:
        observed(".", "a", "groups", quirks=QUIRKS, engine=None)
    assert caught.value.construct == "first"


@pytest.mark.parametrize(("length", "expected"), [(20_000, FROM_ENGINE), (20_001, FROM_TREE)])
def test_the_engine_is_not_given_a_very_long_pattern(length, expected):
    pattern = replace(parsed("(?>.)"), source="." * length, engine=lambda text, mode: FROM_ENGINE)
    assert observe(pattern, "a", "match", "spans", Budget()) == expected


def test_the_engine_is_not_run_if_it_would_backtrack_for_long(monkeypatch):
    monkeypatch.setattr(observing, "_MAX_ENGINE_STEPS", 1000)
    assert observed("(?:a*)*(?>b)", "a" * 30) == []


def test_a_failure_of_the_engine_is_undecided():
    def fail(text, mode):
        raise SystemError("the span is wrong")

    with pytest.raises(rx.Unsupported, match="on which the engine fails\n  the span is wrong"):
        observed("(?>.)", "a", engine=fail)


def test_each_comparison_level_sees_more_of_the_matches():
    pattern, matches = parsed("(?P<x>a)(b)"), [((0, 2), (0, 1), (1, 2))]
    assert visible(pattern, matches, "strings") is True
    assert visible(pattern, matches, "spans") == [(0, 2)]
    assert visible(pattern, matches, "groups") != visible(parsed("(a)(b)"), matches, "groups")
    assert visible(pattern, [], "groups") == visible(parsed("(a)(b)"), [], "groups")
    assert visible(replace(pattern, chosen_groups=(2,)), matches, "groups") == [((0, 2), (1, 2))]
