"""Each construct and mode is lowered to a term that gives the verdict of the real engine."""

import pytest

import regex_equiv as rx

from ..support.engines import engine
from ..support.oracle import PYTHON, check_pair, strings

TEXTS = strings("ab", 4)
SAME, DIFFERENT = "equivalent", "different"


@pytest.mark.parametrize(
    ("left", "right", "mode", "same", "verdict"),
    [
        ("a|ab", "ab|a", "match", "strings", SAME),
        ("a|ab", "ab|a", "match", "spans", DIFFERENT),
        ("(a|ab)", "(ab|a)", "fullmatch", "groups", SAME),
        ("(a)b", "a(b)", "match", "spans", SAME),
        ("(a)b", "(ab)", "match", "groups", DIFFERENT),
        ("a(b)", "(ab)", "match", "groups", DIFFERENT),
        ("(a)()", "()(a)", "match", "groups", DIFFERENT),
        ("(a+?)b*", "(a+)b*", "match", "groups", DIFFERENT),
        ("(?>a|ab)b", "ab", "fullmatch", "strings", SAME),
        ("(?>a*)a", "(?!)", "search", "strings", SAME),
        (r"([ab])\1", "aa|bb", "fullmatch", "strings", SAME),
        (r"([ab])\1", "[ab]{2}", "fullmatch", "strings", DIFFERENT),
        (r"(a)(b)\2\1", "abba", "search", "spans", SAME),
        (r"(a)?b\1", "aba", "fullmatch", "strings", SAME),
        (r"(a)(?i:\1)", "a[aA]", "fullmatch", "strings", SAME),
        (r"([ab])(?i:\1)", "a[aA]|b[bB]", "fullmatch", "strings", SAME),
        ("(a+)?(?(1)b|bb)", "a+b|bb", "fullmatch", "strings", SAME),
        ("(?=(a))a", "(a)", "search", "groups", SAME),
        ("(?=(a|ab))", "(?=(ab|a))", "search", "groups", DIFFERENT),
        ("(?:(?=(a*))a)+", "(?:(a))+", "match", "groups", SAME),
        ("(?:(?=(.*)).)+", "(?:(.))+", "fullmatch", "groups", SAME),
        ("(?<!a|b)a", "(?<![ab])a", "search", "spans", SAME),
        ("a", "(?s).*a.*", "search", "strings", SAME),
        ("a", "(?s)^.*a", "finditer", "strings", SAME),
        ("a", "^a", "match", "strings", SAME),
        ("a", "^a", "search", "strings", DIFFERENT),
        ("a", "^a", "match", "spans", SAME),
        ("a", "^a", "search", "spans", DIFFERENT),
        ("a", "^a", "finditer", "spans", DIFFERENT),
        ("(?<!b)a", "^a", "search", "strings", DIFFERENT),
        ("a", "a+", "match", "spans", DIFFERENT),
        ("ab", "a?b", "search", "spans", DIFFERENT),
        ("a", "(?<!a)a", "search", "spans", SAME),
        ("a", "(?<!a)a", "finditer", "spans", DIFFERENT),
        ("|a", "", "search", "spans", SAME),
        ("|a", "", "finditer", "spans", DIFFERENT),
        ("|a", "a??", "finditer", "spans", SAME),
        ("^|b", "^|(?<!a)b", "finditer", "spans", DIFFERENT),
        ("a|(?<=a)", "a", "finditer", "spans", DIFFERENT),
        ("ab|b", "ab|(?<!a)b", "finditer", "spans", SAME),
        ("aa", "aa(?<!aaa)", "finditer", "spans", DIFFERENT),
        ("^|(?<=a)", "^|(?<=^a)", "finditer", "spans", DIFFERENT),
    ],
)
def test_python_constructs_are_decided_as_re_behaves(left, right, mode, same, verdict):
    assert check_pair(PYTHON, left, right, mode, same, TEXTS) == verdict


@pytest.mark.parametrize(
    ("dialect", "flags", "left", "right", "mode", "same", "verdict"),
    [
        ("javascript", "", "|a", "", "finditer", "spans", SAME),
        ("javascript", "", "a|(?<=a)", "a", "finditer", "spans", DIFFERENT),
        ("javascript", "", "^|a", "^|(?<!^)a", "finditer", "spans", SAME),
        ("javascript", "y", "a", "^a", "search", "strings", SAME),
        ("javascript", "y", "a", "^a", "search", "spans", SAME),
        ("javascript", "y", "a", "(?<!b)a", "finditer", "spans", SAME),
        ("javascript", "", "(?:(a)|b)+", "[ab]*(?:(a)|b)", "fullmatch", "groups", SAME),
        ("javascript", "", "(?:(a)|(b)){2}", "[ab](?:(a)|(b))", "match", "groups", SAME),
        ("javascript", "", r"(?:(a)|b){2}\1", "[ab](?:aa|b)", "fullmatch", "strings", SAME),
        ("javascript", "", r"(?:\1(a)){2}", "aa", "fullmatch", "strings", SAME),
        ("javascript", "", r"(a)?b\1", "aba|b", "fullmatch", "strings", SAME),
        ("pcre2", "", r"a\Kb", "ab", "search", "strings", SAME),
        ("pcre2", "", r"a\Kb", "(?<=a)b", "search", "spans", SAME),
        ("pcre2", "", r"a\Kb", "ab", "search", "spans", DIFFERENT),
        ("re2", "", "a|$", "a|$|$", "finditer", "spans", SAME),
        ("re2", "", "a+|", "a+||b", "finditer", "spans", SAME),
        ("re2", "", r"a|a\b|\b$", r"a|b\b$|\b$", "finditer", "spans", DIFFERENT),
        ("re2", "", "^a|$|b", "^a|$|bb", "finditer", "spans", DIFFERENT),
    ],
)
def test_other_dialects_are_decided_as_their_engines_behave(
    dialect, flags, left, right, mode, same, verdict
):
    assert check_pair(engine(dialect), left, right, mode, same, TEXTS, flags) == verdict


@pytest.mark.parametrize(
    ("go", "javascript"),
    [("a*", "a+|(?<!a)"), ("a||b", "a|(?<!a)"), ("a|$|b", "a|^$|b"), ("a+|b|", "a+|b|^")],
)
def test_go_skips_an_empty_match_that_touches_the_last_match(go, javascript):
    pair = rx.parse(go, dialect="re2"), rx.parse(javascript, dialect="javascript")
    for left, right in (pair, pair[::-1]):
        assert rx.equivalent(left, right, mode="finditer", same="spans", alphabet="ab")


@pytest.mark.parametrize(
    ("dialect", "left", "right", "mode", "same", "counterexample"),
    [
        ("posix-ere", "a|ab", "ab?", "search", "spans", None),
        ("posix-ere", "a|ab", "a", "search", "spans", "ab"),
        ("posix-ere", "a|ab", "a", "search", "strings", None),
        ("posix-ere", r"(a)(b|b\1)", "aba?", "search", "spans", None),
        ("posix-ere", r"(a|ab)b?\1?", "aa?|aba?|abab|abb(ab)?", "search", "spans", None),
        ("posix-ere", r"(a)(|b)(\1|\1b)*", "ab?(ab?)*", "finditer", "spans", None),
        ("java", "(?:^|a){2}", "|aa", "fullmatch", "strings", None),
        ("brics", "a.*&.*b", "a.*b", "fullmatch", "strings", None),
        ("brics", "~(a*)", ".*[^a].*", "fullmatch", "strings", None),
    ],
)
def test_longest_matches_short_loops_and_set_operations_are_lowered(
    dialect, left, right, mode, same, counterexample
):
    result = rx.compare(left, right, dialect=dialect, mode=mode, same=same)
    assert result.counterexample == counterexample


@pytest.mark.parametrize("same", ["strings", "spans"])
@pytest.mark.parametrize("mode", ["match", "search", "finditer"])
def test_only_a_search_skips_the_starts_that_re_skips(mode, same):
    outcome = check_pair(PYTHON, r"(?a:\W)", "-", mode, same, strings("é-", 2), alphabet="é-")
    assert outcome == (DIFFERENT if mode == "match" else SAME)


@pytest.mark.parametrize(
    ("mode", "same"), [("search", "strings"), ("search", "spans"), ("finditer", "spans")]
)
def test_a_search_in_smaller_units_does_not_start_inside_a_character(mode, same):
    other = rx.parse(r"(?<!^)(?![\udc00-\udfff]|$)", dialect="javascript")
    assert rx.equivalent(r"(?<!^)(?!\Z)", other, mode=mode, same=same, alphabet="a😀")


def test_finditer_in_smaller_units_moves_on_by_a_whole_character_after_an_empty_match():
    other = rx.parse(r"(?![\udc00-\udfff])", dialect="javascript")
    assert rx.equivalent("", other, mode="finditer", same="spans", alphabet="a😀")


@pytest.mark.parametrize(
    ("groups", "expected"), [({1: 2}, True), ({2: 1}, False), ({1: 2, 2: 1}, False)]
)
def test_only_the_chosen_groups_are_compared(groups, expected):
    assert rx.equivalent("(a)(b)", "()(a)b", groups=groups) == expected


@pytest.mark.parametrize(
    ("options", "counterexample"),
    [
        ({"within": "^b+"}, "b"),
        ({"excluding": "^a?"}, "b"),
        ({"within": "[ab]{2}", "excluding": "a.|.a"}, "bb"),
        ({"alphabet": "b"}, "b"),
    ],
)
def test_restrictions_narrow_the_inputs(options, counterexample):
    options = {"alphabet": "ab", **options}
    assert rx.compare("[ab]*", "", **options).counterexample == counterexample


def test_an_automaton_is_compared_on_the_letters_of_the_alphabet():
    nfa = rx.NFA({0: {"a": 0, "b": 1, "c": 1}}, start=0, finals={1})
    assert rx.equivalent(nfa, "a*[bc]")
    assert rx.equivalent(nfa, "a*b", alphabet="ab")
    assert rx.compare(nfa, "a*b").counterexample == "c"


def test_a_caseless_reference_ignores_the_cases_that_the_alphabet_lacks():
    assert rx.equivalent(r"([ab])(?i:\1)", "aa|bb", alphabet="ab")


def test_the_empty_string_is_an_input_when_the_units_differ():
    other = rx.parse("a", dialect="javascript")
    assert rx.compare("^a?", other, alphabet="a😀").counterexample == ""
