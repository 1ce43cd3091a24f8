"""Widening a tree loses no match, and gives up only what depends on the widened part."""

from dataclasses import replace

import pytest

from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.widening import groups_by_number, without_large_bounds, without_references

from ..support.oracle import strings
from .matching import is_tree_of, parsed, re_results, tree_results

TEXTS = strings("ab", 4)


@pytest.mark.parametrize(
    ("dialect", "source", "wider"),
    [
        ("python", r"(a|bb)\1", "(?:a|bb){2}"),
        ("python", r"(?i)(a)\1", "a.*"),
        ("python", r"(a(?=b))b\1", "ab.*"),
        ("python", "(a)?(?(1)b|aa)", "a?(?:b|aa)"),
        ("python", r"(a)?(?(1)\1|b)", "a?[ab]"),
        ("python", r"(a)(?!\1).", "a."),
        ("python", r"(a)(?!b).\1", "aaa"),
        ("python", r"(a)(?>\1*)a", "aa+"),
        ("javascript", r"(a)b\1", "aba?"),
        ("pcre2", r"(?|(a)|(bb))\1", "(?:a|bb){2}"),
    ],
)
def test_a_reference_is_widened_to_what_its_group_can_capture(dialect, source, wider):
    pattern = parsed(source, dialect)
    tree = without_references(pattern.tree, groups_by_number(pattern), Budget())
    found = tree_results(replace(pattern, tree=tree), "fullmatch", "strings", TEXTS)
    assert found == re_results(wider, "fullmatch", "strings", TEXTS)


@pytest.mark.parametrize(
    ("source", "wider"),
    [
        ("a{2,12}?b{2,11}", "a{2,}?b{2,11}"),
        ("(?:a{0,12}b){1,12}", "(?:a*b)+"),
        ("(?!a{0,12}b)c", "c"),
        ("(?>a{0,12})a", "a*a"),
    ],
)
def test_only_large_upper_bounds_are_removed(source, wider):
    assert is_tree_of(without_large_bounds(parsed(source).tree), wider)


def test_the_complement_of_a_widened_repeat_loses_no_match():
    pattern = parsed("~(a{0,12})", "brics")
    wider = replace(pattern, tree=without_large_bounds(pattern.tree))
    assert all(tree_results(wider, "fullmatch", "strings", ["a" * 13, "b"]).values())


def test_a_group_with_every_plain_construct_is_copied():
    pattern = parsed(r"([ab]c|d*)\1")
    tree = without_references(pattern.tree, groups_by_number(pattern), Budget())
    expected = {"acbc": True, "acb": False}
    assert tree_results(replace(pattern, tree=tree), "fullmatch", "strings", expected) == expected
