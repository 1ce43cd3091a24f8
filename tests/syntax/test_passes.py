"""The other passes over trees, tested against Python's `re`."""

import re
from dataclasses import replace

import pytest

import regex_equiv as rx
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.applying import as_search, as_whole, max_lookbehind_distance, shifted
from regex_equiv.syntax.forced_repeats import with_forced_repeats_greedy
from regex_equiv.syntax.references import survey_references
from regex_equiv.syntax.rewrites import with_atomic_idiom_resolved
from regex_equiv.syntax.tree_facts import groups_always_set
from regex_equiv.syntax.widening import groups_by_number, without_references

from .matching import TEXTS, parsed, re_results, tree_results


@pytest.mark.parametrize(
    "source", ["a*?b", "a*?", "a*?b?", "a*+a", "a*+b?a", "(?>a*?)b", "(?:ab*?)+?b", "(?>a*?)(?=a)"]
)
def test_only_forced_repeats_become_greedy(source):
    pattern = parsed(source)
    rewritten = replace(pattern, tree=with_forced_repeats_greedy(pattern.tree, Budget()))
    assert tree_results(rewritten, "search", "spans") == re_results(source, "search", "spans")


@pytest.mark.parametrize("source", [r"(?=(a+))\1a?b", r"(a)(?=(b))\1", r"(?<=(a))\1", r"(?!(a))\1"])
def test_only_the_atomic_idiom_becomes_an_atomic_group(source):
    rewritten = with_atomic_idiom_resolved(parsed(source))
    assert tree_results(rewritten, "search", "groups") == re_results(source, "search", "groups")


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("(?<=(a)b)", "(?<=(?=(a))..)(?<=b)"),
        ("(?<=([ab]){2})", "(?<=[ab]([ab]))"),
        ("(?<=([ab]){2})", "(?<=([ab])[ab])"),
        ("(?<=(a)b|.(b))", "(?<=(a)b)|(?<=.(b))"),
    ],
)
def test_groups_hoisted_from_a_lookbehind_keep_their_spans(left, right):
    expected = re_results(left, "search", "groups") == re_results(right, "search", "groups")
    assert rx.equivalent(left, right, mode="search", same="groups", alphabet="abc") == expected


@pytest.mark.parametrize(
    "source", [r"([ab])(?!\1).", r"(a+)b(?>\1)a", r"(?i)(A)\1", r"(a)?(?(1)b|c)"]
)
def test_widening_loses_no_match(source):
    pattern = parsed(source)
    tree = without_references(pattern.tree, groups_by_number(pattern), Budget())
    matched = [text for text in TEXTS if re.fullmatch(source, text)]
    assert matched
    assert all(tree_results(replace(pattern, tree=tree), "fullmatch", "strings", matched).values())


@pytest.mark.parametrize("mode", ["fullmatch", "match", "search"])
def test_a_mode_can_be_built_into_a_pattern(mode):
    source = "a|ab"
    searched, whole = as_search(parsed(source), mode), as_whole(parsed(source), mode)
    assert tree_results(searched, "search", "spans") == re_results(source, mode, "spans")
    assert tree_results(whole, "fullmatch", "strings") == re_results(source, mode, "strings")


def test_a_shifted_pattern_matches_from_its_position():
    source = "^b|(?<=a)b+"
    found = {text: re.compile(source).match(text, 1) for text in TEXTS}
    expected = {text: [match.span()] if match else [] for text, match in found.items()}
    assert tree_results(shifted(parsed(source), 1), "match", "spans") == expected


@pytest.mark.parametrize(
    ("source", "reach"), [("ab(?=c)", 0), ("(?<=ab)|(?<!c)", 2), ("(?<=(?<!ab)c)", 3)]
)
def test_nested_lookbehinds_add_up_their_reach(source, reach):
    assert max_lookbehind_distance(parsed(source), Budget()) == reach


def test_optional_and_negated_groups_are_not_always_set():
    tree = parsed("(a)(b)?(c)+(?:(d)|e)(?!(f))(?=(g))").tree
    assert groups_always_set(tree, Budget()) == {1, 3, 6}


@pytest.mark.parametrize(
    ("body", "is_exact"),
    [
        ("a{1000}", True),
        ("a{1,1000}", True),
        ("a{0,1000}", False),
        ("a+", False),
        ("[0-9]{3}", True),
        ("[0-9]{3}|a", False),
    ],
)
def test_a_reference_is_exact_for_up_to_a_thousand_texts(body, is_exact):
    references = survey_references(parsed(rf"({body})\1"), rx.ASCII, Budget())
    assert (references.too_many_texts is None) == is_exact
