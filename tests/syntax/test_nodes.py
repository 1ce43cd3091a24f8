"""The nodes that dialects build anchors from, and the functions that take trees apart."""

import pytest

from regex_equiv.charset import CharSet
from regex_equiv.syntax import nodes
from regex_equiv.syntax.pattern import Pattern

from ..support.oracle import strings
from .matching import is_tree_of, parsed, re_results, tree_results

A, B, C = map(nodes.Literal, "abc")


@pytest.mark.parametrize(
    ("build", "source"),
    [
        (lambda: nodes.line_start(CharSet.of("\n")), "(?m)^"),
        (lambda: nodes.line_end(CharSet.of("\n")), "(?m)$"),
        (lambda: nodes.word_boundary(CharSet.of("a")), r"\b"),
        (lambda: nodes.word_boundary(CharSet.of("a"), negative=True), r"(?!\b)"),
        (lambda: nodes.Look(A), "(?=a)"),
        (lambda: nodes.Repeat(A, 1, 2), "a{1,2}"),
    ],
)
def test_a_node_matches_as_the_construct_that_it_stands_for(build, source):
    texts = strings("a\n", 3)
    found = tree_results(Pattern("", "", build()), "finditer", "spans", texts)
    assert found == re_results(source, "finditer", "spans", texts)


def test_a_reference_to_an_unset_group_fails_by_default():
    tree = nodes.Sequence(nodes.Backreference(1, 0), nodes.Group(A, 1))
    assert tree_results(Pattern("", "", tree, group_count=1), "match", "spans", ["a"]) == {"a": []}


def test_the_factors_of_nested_sequences_are_flat_and_in_order():
    choice = nodes.Choice(A, B)
    tree = nodes.Sequence(A, nodes.Sequence(nodes.EMPTY, B, choice), C)
    assert nodes.factors_of(tree) == [A, B, choice, C]


def test_replacing_a_node_reuses_the_subtrees_that_do_not_contain_it():
    kept = nodes.Group(nodes.Sequence(B, C), 1)
    tree = nodes.replaced(nodes.Sequence(nodes.Repeat(A, 0, None), kept), {A: C})
    assert is_tree_of(tree, "c*(bc)")
    assert tree.children[1] is kept


def test_groups_can_be_removed_without_replacing_anything():
    assert is_tree_of(nodes.replaced(parsed("(a(b)*)c").tree, {}, without_groups=True), "ab*c")
