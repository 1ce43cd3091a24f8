"""The facts that passes compute about a tree: widths, groups, emptiness and equal structure."""

import re

import pytest

from regex_equiv.charset import CharSet
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax import nodes
from regex_equiv.syntax.tree_facts import (
    UNBOUNDED_WIDTH,
    Widths,
    groups_always_set,
    groups_in,
    have_same_structure,
    matches_empty,
)

from .matching import is_tree_of, parsed


@pytest.mark.parametrize(
    ("dialect", "source", "least", "most"),
    [
        ("python", "abc[de]", 4, 4),
        ("python", "(?=ab)(?<!c)", 0, 0),
        ("python", "ab|c|def", 1, 3),
        ("python", "(?>ab|c)d", 2, 3),
        ("python", "(?:ab|cde){2,5}", 4, 15),
        ("python", "(?:ab)+c", 3, UNBOUNDED_WIDTH),
        ("python", "(?:)*", 0, 0),
        ("python", r"(ab|cde)\1", 4, 6),
        ("python", "(a)?(?(1)bc|def)", 2, 4),
        ("javascript", r"(ab|cde)\1", 2, 6),
        ("pcre2", r"a\Kb", 2, 2),
        ("pcre2", r"\1(a)", 1, UNBOUNDED_WIDTH),
        ("pcre2", r"(?|(a|bc)|(def|ghij))\1", 2, 8),
        ("pcre2", r"(?|(def|ghij)|(a|bc))\1", 2, 8),
        ("brics", "~a", 0, UNBOUNDED_WIDTH),
    ],
)
def test_the_widths_are_the_least_and_most_characters_consumed(dialect, source, least, most):
    tree, widths = parsed(source, dialect).tree, Widths(Budget())
    assert widths.of(tree) == (least, most)
    assert widths.fixed(tree) == (least if least == most else None)


def test_a_choice_without_alternatives_consumes_nothing():
    assert Widths(Budget()).of(nodes.Choice()) == (0, 0)


def test_a_width_too_large_to_count_is_not_fixed():
    tree = parsed("(?:(?:a{4000000000}){4000000000}){4000000000}").tree
    assert Widths(Budget()).fixed(tree) is None


def test_the_groups_of_a_tree_include_the_nested_and_the_negated():
    assert groups_in(parsed("(a(b))|(?!(c))").tree, Budget()) == {1, 2, 3}


def test_a_group_is_always_set_along_with_those_that_it_always_contains():
    tree = parsed("(a(b)(c)?)(?(3)(d)|e)(?>(f))").tree
    assert groups_always_set(tree, Budget()) == {1, 2, 5}


@pytest.mark.parametrize(
    "source",
    ["", "a", "[ab]", "a*", "a+", "(a*)+", "()", "a*b?", "a*b", "ab*", "a|b*", "a*|b", "ab|cd"],
)
def test_a_plain_tree_matches_the_empty_string_if_re_does(source):
    assert matches_empty(parsed(source).nodes) == bool(re.fullmatch(source, ""))


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        ("abc", "a(?:b[c])", True),
        (r"(a)(?=b)\1", r"(?:(a))(?=b)\1", True),
        ("(?=a|b.)", "(?=(?:)(?:a|b.))", True),
        ("(?<=ab)", "(?<=[a]b)", True),
        ("ab", "ba", False),
        ("[ab]", "a", False),
        ("[ab]", "[ac]", False),
        ("a{1,2}", "a{1,3}", False),
        ("a*", "a*?", False),
        ("a*", "b*", False),
        ("(?=a)", "(?!a)", False),
        ("ab|c", "a|bc", False),
    ],
)
def test_trees_have_the_same_structure_if_only_their_notation_differs(left, right, expected):
    assert is_tree_of(parsed(left, "pcre2").tree, right, "pcre2") == expected


@pytest.mark.parametrize("behind", [False, True])
def test_parentheses_around_alternatives_matter_only_in_a_lookbehind(behind):
    choice = parsed("a|bc").tree
    bare, enclosed = (nodes.Look(body, behind) for body in (choice, nodes.Sequence(choice)))
    assert have_same_structure(bare, enclosed, Budget()) != behind


def test_a_given_automaton_has_the_same_structure_only_as_itself():
    first, second = (
        nodes.GivenAutomaton([CharSet.of(char)], [[(0, 0)]], frozenset([0]), frozenset([0]), (0,))
        for char in "ab"
    )
    assert have_same_structure(first, first, Budget())
    assert not have_same_structure(first, second, Budget())
