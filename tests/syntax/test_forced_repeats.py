"""A repeat is rewritten as greedy exactly if what follows it cannot continue it."""

import pytest

from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.forced_repeats import with_forced_repeats_greedy

from .matching import is_tree_of, parsed


def rewritten(source):
    return with_forced_repeats_greedy(parsed(source).tree, Budget())


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("a*?b", "a*b"),
        ("a*?ba", "a*ba"),
        ("[ab]{2,5}?[cd]", "[ab]{2,5}[cd]"),
        ("a*+b", "a*b"),
        ("(?>a*)b", "a*b"),
        ("a*?b?c", "a*b?c"),
        ("a*?b+a", "a*b+a"),
        ("a*?(?:bb|c)a", "a*(?:bb|c)a"),
        ("a*?(b?c)a", "a*(b?c)a"),
        ("a*?(ba?a)", "a*(ba?a)"),
        ("a*?(?>bb)a", "a*(?>bb)a"),
        ("a*?(?!a)b", "a*(?!a)b"),
        ("(a*?|b+?)c", "(a*|b+)c"),
        ("(?:ba*?)+c", "(?:ba*)+c"),
        ("(?=a*?b)", "(?=a*b)"),
        ("(?>a*?b)", "(?>a*b)"),
    ],
)
def test_a_forced_repeat_becomes_greedy(source, expected):
    assert is_tree_of(rewritten(source), expected)


@pytest.mark.parametrize(
    "source",
    [
        "a*?",
        "a*?ab",
        "a*?[ab]",
        "a*?()a",
        "a*?b*a",
        "a*?(?:b?)+a",
        "a*?(?:bb|a)",
        "a*?(?:bb|)a",
        "a*?(b?c?)a",
        "a*?(b?a)",
        "a*?(?=a)a",
        "(?:a*?|bb)a",
        r"(a)a*?\1b",
        "(?:ab)*?c",
        "(?>a*?)b",
        "(?>ba*?)c",
        "(?=a*?)b",
        "(?:aba*?)+c",
        "(?:ba*?)+a",
    ],
)
def test_a_repeat_that_may_stop_in_several_places_stays_as_it_is(source):
    assert is_tree_of(rewritten(source), source)


def test_a_repeat_in_a_lookbehind_stays_as_it_is():
    source = "(?<=(a*?)b)"
    tree = with_forced_repeats_greedy(parsed(source, "javascript").tree, Budget())
    assert is_tree_of(tree, source, "javascript")
