"""Substitutions on which a shortcut in the search would give a wrong answer."""

import pytest

import regex_equiv as rx


def test_like_templates_do_not_make_a_bounded_witness_a_shortest_one():
    result = rx.compare(r"(?i)(\w)\1", r"(\w)\1", replace="x")
    assert (result.equivalent, result.is_shortest) == (False, False)


def test_a_group_around_a_match_that_is_cut_is_not_the_whole_match():
    result = rx.compare(r"(a\Kb)", r"(a\Kb)", replace=("$1", "$0"), dialect="pcre2", mode="search")
    assert (result.counterexample, result.left_output, result.right_output) == ("ab", "aab", "ab")


@pytest.mark.parametrize("restriction", [{"within": "[ac]*"}, {"excluding": ".*b.*"}])
def test_the_first_match_in_sed_need_be_the_longest_only_on_the_inputs(restriction):
    assert rx.equivalent("(a|ab)c?", "(a)c?", replace=r"<\1>", dialect="posix-ere", **restriction)


def test_two_surrogates_that_form_a_pair_are_not_a_counterexample():
    pair = r"[\ud800-\udbff][\udc00-\udfff]", "[]"
    assert rx.equivalent(*pair, replace=("x", "y"), dialect="javascript", flags="u")


def test_sed_may_insert_a_group_of_varying_length_under_an_exact_count():
    assert rx.equivalent("(a+b){2}", "a+b(a+b)", replace=r"\1", dialect="posix-ere")


def test_equal_outputs_so_far_can_differ_in_where_a_later_group_goes():
    pair = "^(a*)(b*)b(a*)c(c)", "^(a*)(b*)b(a*)c(c)()"
    result = rx.compare(*pair, replace=(r"\3\4\2\1", r"\4\2\3\1\5"), alphabet="abc")
    assert (result.counterexample, result.left_output, result.right_output) == ("bacc", "ac", "ca")


def test_a_lookahead_at_the_end_of_a_match_still_applies_in_the_next_search():
    assert rx.equivalent("ab|(?=.c)", "ab|(?=.c)()", replace=("x", r"x\1"))
