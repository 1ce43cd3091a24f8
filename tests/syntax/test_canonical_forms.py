"""Normalisation gives one form to spellings that agree, and keeps apart those that do not."""

from dataclasses import replace

import pytest

import regex_equiv as rx
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.nodes import ANY, TEXT_START, factors_of
from regex_equiv.syntax.normalization import Normalizer

from ..support.oracle import strings
from .matching import is_tree_of, parsed, tree_results

TEXTS = strings("ab", 4)


def have_one_form(left, right, same, dialect="python", mode="match", agree=None):
    normalizer = Normalizer(Budget(), agree)
    left, right = (normalizer.of(parsed(source, dialect), mode, same) for source in (left, right))
    return left.tree is right.tree


def assert_matches_are_kept(source, same, dialect="python", texts=TEXTS):
    pattern = parsed(source, dialect)
    normalized = Normalizer(Budget()).of(pattern, "search", same)
    assert tree_results(normalized, "search", same, texts) == tree_results(
        pattern, "search", same, texts
    )


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("[a]b", "ab"),
        ("(a)b", "a(b)"),
        ("(?:a|bc){1}", "a|bc"),
        ("(?:)*a", "a"),
        ("(?:ab)?", "ab|"),
        ("(?:ab)??", "|ab"),
        ("(?:a|bc)?", "a|bc|"),
        ("a|", "a{0,1}"),
        ("(?:a|)a*", "a*"),
        ("(?:|a)a*?", "a*?"),
        ("(?:ab){2}", "abab"),
        ("(?:ab){4}", "abababab"),
        ("a{4000000000}a", "a{4000000001}"),
        ("a{9}?", "a{9}"),
        ("(?:aa){5}", "a{10}"),
        ("(?:abaaba){2}", "(?:aba){4}"),
        ("a{9}a{9}?", "a{18}"),
        ("abab(?:ab)*abab", "(?:ab){4,}"),
        ("a{1,2}?a{2,3}?", "a{3,5}?"),
        ("a{1,2}a*", "a+"),
        ("(?:(?=a).)(?:(?=a).)*", "(?:(?=a).)+"),
        ("(?:a|bc)|de", "a|(?:bc|de)"),
        ("ab|cd|ab", "ab|cd"),
        ("abc|abd", "ab(?:c|d)"),
        ("ab|cd", "cd|ab"),
        ("ab|cd|ef|ad", "a(?:b|d)|cd|ef"),
        ("[ab]c|[ab]d", "[ab](?:c|d)"),
        ("(?=a)b.|(?=a)c.", "(?=a)(?:b.|c.)"),
        ("ab|x*|cd|ae|cf", "ab|x*|c(?:d|f)|ae"),
        ("ab|[ab]|cd|ef|cg", "ab|[ab]|c(?:d|g)|ef"),
        ("(?=x)y|ab|cd|ae", "(?=x)y|a(?:b|e)|cd"),
        ("(?=a*?b)", "(?=a*b)"),
        ("(?=(a|ab))", "(?=ab|a)"),
        ("(?=a)(?=a)", "(?=a)"),
        ("bc(?<=abc)", "(?<=a)bc"),
        ("b(?=c)(?<=ab)", "(?<=a)b(?=c)"),
        ("b(?<!a[bc])", "(?<!a)b"),
        ("b(?=c)(?!d)(?<=ab)", "(?<=a)b(?=c)(?!d)"),
        ("x(?=c)b(?<=xab)", "x(?=c)(?<=xa)b"),
        ("(?<!ab)(?<!cd)", "(?<!ab|cd)"),
        ("(?=x)(?<!ab)(?<!cd)(?<!ef)", "(?<!ab|cd|ef)(?=x)"),
        ("(?!a$)(?!b$)(?!cd$)(?!1$)", "(?!(?:a|b|cd|1)$)"),
        ("(?<![ab]c)(?<!ad)(?<![ab]e)", "(?<!ad|[ab](?:c|e))"),
        ("(?![aA]b)(?!ac)(?![aA]d)(?!e)", "(?![aA](?:b|d)|ac|e)"),
        ("(?!a[x-])(?!b[x-])(?!c[x-])(?!d[x-])", "(?!(?:a|b|c|d)[x-])"),
        ("(?=(?>aa*))", "(?=(?>a+))"),
        ("(?!a)(?!b)(?!cd)(?!e)", "(?!a|b|cd|e)"),
        ("(?!a-.)(?!b-.)(?!c-.)(?!d-.)(?!e$)", "(?!(?:a|b|c|d)-.)(?!e$)"),
        ("(?![aA]$)(?![bB]$)(?![cC]$)(?![dDeE]$)", "(?!(?:[aA]|[bB]|[cC]|[dDeE])$)"),
        (r"(a)\1\1*", r"(a)\1+"),
        (r"(a)(?:b\1x|c\1x)", r"(a)(?:b|c)\1x"),
        (r"(a)(?:\1b\1|c\1|d)", r"(a)(?:(?:\1b|c)\1|d)"),
    ],
)
def test_spellings_with_the_same_spans_get_one_form(left, right):
    assert have_one_form(left, right, "spans")


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("a*?", "a*"),
        ("|a", "a|"),
        ("(?:a|ab)(?:a|ab)*", "(?:ab|a)+"),
        ("a*b|a*c", "a*(?:b|c)"),
        ("[ab]c|ad|[ab]e", "ad|[ab](?:c|e)"),
    ],
)
def test_the_order_of_trying_is_ignored_only_when_strings_are_compared(left, right):
    assert have_one_form(left, right, "strings")
    assert not have_one_form(left, right, "spans")


@pytest.mark.parametrize(
    ("source", "same"),
    [
        ("(a)b|(a)", "groups"),
        ("(a){2}", "groups"),
        ("(?:(?=(a))|b)*.", "groups"),
        ("(?=(a|ab))(?=(a|ab)b)", "groups"),
        ("(?=(a))a|(?=(a))ab", "groups"),
        ("(?!(b))(?=(?>a|ab)a)", "spans"),
        ("(?=(?>a*?)b)", "strings"),
        ("(?:a(?:|b))*a(?:|b)", "spans"),
        ("a(?<=)", "spans"),
        ("b{2,3}b", "spans"),
        ("ba*ab", "spans"),
        ("a{0,1}a{1,2}", "spans"),
        ("(?:ab){0,2}a", "spans"),
        ("(?:a|ab)*(?:a|ab)", "spans"),
        ("(?:a*)?b", "spans"),
        ("(?:|a)?", "spans"),
        ("(?:a|b|)a", "spans"),
        ("(?:ab|)", "spans"),
        ("(?:a*?|)b", "spans"),
        ("aab|aa|ab", "spans"),
        ("a.a|b|[ab]|a.", "spans"),
        ("aaa|bbb|.|aa|bb", "spans"),
        ("bbb|aaa|[bc]|bb", "spans"),
        ("(?=a)aaa|a|(?=a)aa", "spans"),
        ("aaa|(?=a)a|aa", "spans"),
        ("aaa|a*?|aa", "spans"),
        ("b(?<=b)", "spans"),
        ("b(?=ab)", "spans"),
        ("(?<=ab)b", "spans"),
        ("(?=b)(?<=ab)", "spans"),
        ("a*(?<=ba)", "spans"),
        ("b(?<=a(?:a|b(?=a)))", "spans"),
        ("ab(?=a)(?<=bab)", "spans"),
        ("b(?<!ab)(?<!b)", "spans"),
        ("(?=b)(?<!ab)(?<!ba)(?<=.b)(?!ba)", "spans"),
        ("(?!aa$)(?!b$)(?!ab$)(?!ba$)(?!bb).", "spans"),
        (r"(a|b)(?:a\1|b|b\1|\1a|a\1a)", "groups"),
        (r"(a|b)(?:a|b)\1", "strings"),
    ],
)
def test_normalisation_keeps_the_matches(source, same):
    assert_matches_are_kept(source, same)


@pytest.mark.parametrize(
    ("dialect", "source"),
    [
        ("java", "(?:^|a){2}b"),
        ("java", "(?:^|a){2,3}(?:^|a)b"),
        ("java", "(?:^|a)(?:^|a)+b"),
        ("java", "(?:^|a){2,3}(?:^|a)*b"),
        ("javascript", r"(?!\1b)(?=(a))(?!\1b)"),
        ("javascript", "(?:(?=(a)|b).)*"),
        ("javascript", "(?:a(b)?)*"),
        ("javascript", "(?<=(ab|b))(?<=(b|ab))"),
        ("javascript", "(?:a|)?b"),
        ("javascript", r"(?:(a)|b\1)?b"),
        ("javascript", r"(?<=\1(a|ab))b"),
        ("javascript", r"(?<=(a|ba)a*)\1"),
        ("pcre2", r"(?<=(a|ba))\1"),
        ("pcre2", r"(?:a\Kb|a)b"),
    ],
)
@pytest.mark.parametrize("same", ["strings", "groups"])
def test_normalisation_keeps_the_rules_of_each_dialect(dialect, source, same):
    assert_matches_are_kept(source, same, dialect)


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        ("(?:a|bc){2}", "(?:a|bc)(?:a|bc)", True),
        ("(?:^|a){2}", "(?:^|a)(?:^|a)", False),
    ],
)
def test_a_java_loop_is_unrolled_only_if_no_iteration_can_be_empty(left, right, expected):
    assert have_one_form(left, right, "strings", "java") == expected


@pytest.mark.parametrize("mode", ["search", "finditer"])
def test_a_search_for_strings_consumes_a_leading_lookbehind(mode):
    assert have_one_form("(?<=ab)cd", "abcd", "strings", mode=mode)
    assert not have_one_form("(?=ab)cd", "abcd", "strings", mode=mode)
    assert have_one_form("", "()", "strings", mode=mode)


@pytest.mark.parametrize("field", ["step", "stride", "search_start"])
def test_a_search_that_skips_some_starts_keeps_a_leading_lookbehind(field):
    pattern = replace(parsed("(?<=a)b"), **{field: ANY})
    assert is_tree_of(Normalizer(Budget()).of(pattern, "search", "strings").tree, "(?<=a)b")


def test_a_leading_anchor_stays_in_front_of_other_conditions():
    first, _ = factors_of(Normalizer(Budget()).of(parsed("(?=a)^"), "match", "spans").tree)
    assert (first.behind, first.negative, first.children) == (True, True, TEXT_START.children)


@pytest.mark.parametrize("look", ["(?=%s)", "(?!%s)"])
@pytest.mark.parametrize("agrees", [False, True])
def test_lookaheads_are_shared_if_their_bodies_agree(look, agrees):
    left, right = (look % body + "x" for body in ("ab*", "ac*"))
    assert have_one_form(left, right, "spans", agree=lambda first, second: agrees) == agrees


def test_a_negative_lookahead_on_its_own_keeps_its_meaning_beside_one_that_agrees():
    assert not have_one_form("(?=ab*)", "(?!ac*)", "spans", agree=lambda first, second: True)


def test_lookaheads_that_capture_are_not_shared():
    assert not have_one_form("(?=(a)b)", "(?=(ab))", "groups", agree=lambda first, second: True)


@pytest.mark.parametrize("body", ["aba", "abab", "aabaab"])
def test_a_long_fixed_repeat_keeps_its_body(body):
    assert_matches_are_kept(f"(?:{body}){{3}}", "spans", texts=[body * 3, "a" * 18])


def test_an_automaton_can_be_normalised_beside_a_reference():
    even = rx.NFA({0: {"a": 1}, 1: {"a": 0}}, start=0, finals={0})
    assert rx.compare(even, r"(a*)\1|b").counterexample == "b"
