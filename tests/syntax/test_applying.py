"""Building a mode or a start position into a pattern keeps what the engine would find."""

from dataclasses import replace

import pytest

import regex_equiv as rx
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.applying import (
    as_search,
    as_whole,
    at_any_position,
    max_lookbehind_distance,
    shifted,
)
from regex_equiv.syntax.encoding import encoded
from regex_equiv.syntax.nodes import ANY, Sequence
from regex_equiv.syntax.pattern import MODES, Quirk, Units

from ..support.oracle import strings
from .matching import parsed, re_results, tree_results

TEXTS = strings("ab", 4)


@pytest.mark.parametrize(
    ("source", "meaning"),
    [
        ("ab", "ab"),
        (r"\Ga", "a"),
        (r"a\Gb|b", "b"),
        (r"(?:a|bb)\Gb|b", "b"),
        (r"ab?\Gb|b", "b"),
        (r"a|\Gb", "a|b"),
        (r"(?=a)\Gab", "ab"),
        (r"(?=\Ga).", "a"),
        (r"(?:\Ga)?b", "a?b"),
        (r"a(?:\Ga)*b", "ab"),
        (r"(?<=a)\Gb", "(?<=a)b"),
        (r"(?:\G)*a", "a"),
    ],
)
def test_the_search_start_holds_where_an_attempt_starts(source, meaning):
    pattern = at_any_position(parsed(source, "pcre2"), Budget())
    assert all(quirk.modes == ("finditer",) for quirk in pattern.quirks)
    later = replace(pattern, tree=Sequence(ANY, pattern.tree))
    expected = re_results(f".(?:{meaning})", "match", "spans", TEXTS)
    assert tree_results(later, "match", "spans", TEXTS) == expected


@pytest.mark.parametrize(
    "source",
    [
        r"a?\Gb",
        r"a?b?(?:\Gc){0,2}",
        r"(?:\Ga)*",
        r"(?:\Ga){0,2}",
        r"(?<=\Ga)b",
        r"a(?<=\Ga)",
        r"a\K|b?\Gc",
    ],
)
def test_a_search_start_that_may_come_first_or_later_is_a_quirk(source):
    pattern = at_any_position(parsed(source, "pcre2"), Budget())
    found = [(quirk.construct, quirk.position) for quirk in pattern.quirks if quirk.modes == MODES]
    assert found == [(r"\G", source.index(r"\G"))]


@pytest.mark.parametrize(("position", "spans"), [(0, [(0, 1)]), (2, [(2, 3)]), (5, [])])
def test_the_search_start_of_a_shifted_pattern_is_its_position(position, spans):
    pattern = shifted(parsed(r"\Ga|a\Ga", "pcre2"), position)
    assert tree_results(pattern, "match", "spans", ["aaaa"]) == {"aaaa": spans}


@pytest.mark.parametrize("mode", ["fullmatch", "match", "search"])
def test_a_built_in_mode_skips_the_starts_that_re_skips(mode):
    source, texts = r"(?a:\W)", strings("é-a", 2)
    expected = re_results(source, mode, "strings", texts)
    assert tree_results(as_whole(parsed(source), mode), "fullmatch", "strings", texts) == expected
    assert tree_results(as_search(parsed(source), mode), "search", "strings", texts) == expected


def test_a_sticky_search_built_into_a_pattern_does_not_skip():
    whole = as_whole(parsed("a", "javascript", "y"), "search")
    assert tree_results(whole, "fullmatch", "strings") == re_results("a", "match", "strings")


def test_a_search_built_into_a_pattern_skips_whole_characters():
    between = encoded(parsed("(?<!^)(?!$)"), Units.CODE_UNITS, Budget(), False)
    with_stride = replace(parsed("(?<!^)(?!$)"), stride=between.step)
    expected = {"\ud83d\ude00": False, "\ud83d\ude00a": True}
    for pattern in (between, with_stride):
        whole = as_whole(pattern, "search")
        assert tree_results(whole, "fullmatch", "strings", expected) == expected


def test_a_quirk_loses_its_modes_and_guarantees_with_the_original_tree():
    guarantees = {"only_adds_empty_matches": True, "depends_only_on_tree": True}
    quirk = Quirk("construct", 0, "why", modes=("search",), **guarantees)
    whole = as_whole(replace(parsed("a"), quirks=(quirk,)), "search")
    assert whole.quirks == (Quirk("construct", 0, "why"),)
    assert whole.engine is None


def test_a_pattern_that_needs_no_change_keeps_its_origin():
    pattern = rx.parse("a")._pattern
    unchanged = shifted(pattern, 0), as_search(pattern, "search"), as_whole(pattern, "fullmatch")
    assert all(map(pattern.has_origin_of, (*unchanged, at_any_position(pattern, Budget()))))


def test_the_match_of_a_shifted_pattern_starts_after_the_skipped_text():
    pattern = rx.Regex(shifted(parsed("a"), 1))
    assert rx.equivalent(pattern, "(?s)(?<=.)a", mode="search", same="spans")


def test_a_reference_in_a_lookbehind_reaches_as_far_as_its_group_is_long():
    assert max_lookbehind_distance(parsed(r"(ab)(?<=\1)"), Budget()) == 2
