"""Test that the shortcuts of `auto` keep every verdict, and save the states that they should."""

import pytest

import regex_equiv as rx
from regex_equiv.questions import heuristics, search

from ..support.engines import engine
from ..support.heuristics import taking_heuristics
from ..support.oracle import PYTHON, check_pair, strings
from .test_hard_kinds import rules
from .test_heuristics import check_against_published

TEXTS = strings("abc", 3)
LETTERS = "abcdefghij"


def brics(pattern):
    return rx.parse(pattern, dialect="brics")


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("dialect", "left", "right", "question", "outcome"),
    [
        ("python", "a{0,12}(b|bc)", "a{0,12}(b)", "fullmatch groups", "different"),
        ("python", "a{0,12}(?:b|bc)", "a{0,12}(?:bc|b)", "match spans", "different"),
        ("python", "a{0,12}(?:b|bc)", "a{0,12}b", "fullmatch strings", "different"),
        ("python", "a{0,12}(?:|b)", "a{0,12}", "finditer spans", "different"),
        ("python", "a{0,12}?a?", "a{0,13}", "match spans", "different"),
        ("python", "a{0,12}b", "(?!)", "match spans", "different"),
        ("pcre2", r"a{0,12}\Kb", "a{0,12}b", "match spans", "different"),
        ("pcre2", r"a\Kb", "ab", "fullmatch spans", "different"),
        ("pcre2", r"a\Kb", r"\Kab", "fullmatch spans", "different"),
        ("python", "a{0,12}?a??", "a{0,13}?", "match spans", "equivalent"),
        ("python", "a{0,12}?a??", "a{0,12}a?", "match spans", "different"),
        ("python", "a*", "a+", "match spans", "different"),
        ("python", "(?=(a)b|(a)c|a)a", "(?:(a)(?=b)|(a)(?=c)|a)", "finditer groups", "equivalent"),
        ("python", "(?=(a*))a", "(a)", "search groups", "different"),
        ("python", "(?=abc)(?:(?=(abc|b)).){2}c", "a(b)c", "fullmatch groups", "equivalent"),
        ("python", "(ab?)", "(?=(ab?))ab?", "match groups", "equivalent"),
        ("python", "(a)b?", "(?=(ab?))ab?", "match groups", "different"),
        ("python", "(?<=(a))b", "(?<=(a))[b]|(?!)", "search groups", "equivalent"),
        ("python", "(a)?(?<=(a))b", "(a)?(?<=a())b", "search groups", "different"),
        ("python", "(a)", "a", "match groups", "different"),
        ("python", "(?P<x>a)", "(a)", "match groups", "different"),
        ("python", "a|(?<=a)b", "a", "finditer spans", "different"),
        ("python", "|b", "", "finditer spans", "different"),
        ("python", "(?>a|ab)c", "(?:a|ab)c", "fullmatch strings", "different"),
    ],
)
def test_verdicts_agree_with_the_engine(dialect, left, right, question, outcome, order):
    real = PYTHON if dialect == "python" else engine(dialect)
    assert check_pair(real, *[left, right][::order], *question.split(), TEXTS) == outcome


@pytest.mark.parametrize(
    ("left", "right", "mode"),
    [
        (brics("~(a*)&[ab]{2}"), brics("b.&.[ab]"), "fullmatch"),
        (brics("~(a|b)"), brics("~a&.*"), "fullmatch"),
        (brics("~(.*a)&.+"), brics("a.*&.*b"), "fullmatch"),
        ("^(?=.*a)(?!.*b)", "^(?=.*a)c", "search"),
        ("(?s).*", "(?s).*", "fullmatch"),
        ("(?s).*", "(?=.b)a.", "fullmatch"),
        ("(?s).*", "(?!)", "fullmatch"),
        ("bc|ab", "ab|c", "fullmatch"),
        (".(?=(?<=a)b).", ".(?=(?<=c)b).", "fullmatch"),
        (".(?=b).", ".(?=(?<!c)b).", "fullmatch"),
        (".(?=(?<!c)b).", ".(?=b).", "fullmatch"),
        ("(?:(?=a)[ab]{1,12})+c", "(?:(?=a)[ab]{1,12})*c", "fullmatch"),
        ("(?=.*a)^b.*", "(?=.*a)(?!^c).*", "fullmatch"),
        ("(?=.*a)^b", "(?=.*a)^c", "match"),
        ("(?=b).+", "(?=.(?<!c)).+", "fullmatch"),
        ("(?=.(?<!c)).+", "(?=b).+", "fullmatch"),
        ("(?:(?!a)[ab]){1,12}c", "(?:(?!a)[ab]){1,12}[cd]", "fullmatch"),
        ("a+", "a*", "fullmatch"),
        ("(?=.*a)(?=^.b).*", "(?=.*a)(?!^.c).*", "fullmatch"),
        ("^(?=.*a)(?=.*b).+", "^(?=.*a)(?=.*c).+", "match"),
        ("^(?=.*a)b.*", "(?=.*a)(?=.*c).+", "fullmatch"),
        ("(?:b{1,12}c)x|aaaa", "(?:b{1,12}c)y", "fullmatch"),
    ],
    ids=str,
)
def test_heuristics_agree_with_a_published_algorithm(left, right, mode):
    sides = map(rx.parse, (left, right))
    outcome = check_against_published(*sides, mode=mode)
    assert outcome == ("equivalent" if left == right else "different")


def test_an_automaton_overlaps_a_pattern_that_matches_everything():
    with taking_heuristics():
        assert rx.relate("(?s).*", rx.to_dfa("ab")).both == "ab"


def test_an_abandoned_heuristic_leaves_the_question_to_the_next(monkeypatch):
    monkeypatch.setattr(heuristics, "_BYTES_FOR_DIJKSTRA", 0)
    with taking_heuristics():
        assert rx.compare("b{1,12}cx", "b{1,12}c[xy]").counterexample == "bcy"


@pytest.mark.parametrize(
    ("ask", "left", "right", "options", "expected"),
    [
        (rx.equivalent, "(?:abab){500}ab", "ab(?:ab){1000}", {}, True),
        (rx.equivalent, "a{1,900}b(?:cb)*", "a{1,900}(?:bc)*b", {}, True),
        (
            rx.equivalent,
            "x(?:a{900}|b{800})c",
            "x(?:a{900}|b{800})[cd]",
            {"max_states": 900},
            False,
        ),
        (
            rx.equivalent,
            rules("(?=.*_)", LETTERS) + ".*",
            rules("(?=[^_\n]*_)", LETTERS) + ".*",
            {},
            True,
        ),
        (rx.equivalent, rules("(?=.*_)", LETTERS) + ".*", "(?!)", {}, False),
        (rx.equivalent, "(?!)", rules("(?=.*_)", LETTERS) + ".*", {}, False),
        (rx.equivalent, "(?!)", "^" + rules("(?=.*_)", LETTERS), {"mode": "search"}, False),
        (rx.equivalent, "&".join(f".*{c}.*" for c in LETTERS), "#", {"dialect": "brics"}, False),
        (rx.is_subset, "[ab]*aa[ab]{10}", "[ab]*a[ab]{11}", {}, True),
        (rx.overlaps, "(?:abc|de){5000}", "(?s).*", {}, True),
    ],
    ids=lambda value: str(value)[:24],
)
def test_heuristics_decide_in_few_states(monkeypatch, ask, left, right, options, expected):
    monkeypatch.setattr(search, "BYTES_BEFORE_HEURISTICS", 0)
    assert ask(left, right, **{"max_states": 300, **options}) == expected


@pytest.mark.parametrize(
    ("mode", "same"), [("search", "strings"), ("search", "groups"), ("finditer", "spans")]
)
def test_equivalent_tails_after_a_large_bound_are_shared(mode, same):
    pair = "x.{0,30}y(?:ab)*a", "x.{0,30}ya(?:ba)*"
    assert rx.equivalent(*pair, mode=mode, same=same, max_states=300)


@pytest.mark.parametrize("algorithm", ["auto", "hk"])
@pytest.mark.parametrize(
    ("pattern", "expected"), [("x[\0~]", "x~"), ("\0|~~", "\0"), ("x\0|x\1|~~", "~~")]
)
def test_a_readable_counterexample_is_preferred_among_the_shortest(pattern, expected, algorithm):
    assert rx.compare(pattern, "\0\0\0", algorithm=algorithm).counterexample == expected


def test_a_difference_on_the_empty_string_needs_no_states():
    result = rx.compare("a*", "a+", max_states=0)
    assert (result.counterexample, result.is_shortest, result.stats.pairs_visited) == ("", True, 1)


@pytest.mark.parametrize("algorithm", ["auto", "equiv-uf", "equiv-uf-p"])
def test_one_pair_is_visited_for_each_prefix(algorithm):
    assert rx.compare("aaa", "aaaa", algorithm=algorithm).stats.pairs_visited == 4


@pytest.mark.parametrize(("algorithm", "is_partial"), [("equiv-uf", False), ("equiv-uf-p", True)])
def test_a_named_algorithm_runs_on_its_own_kind_of_derivative(algorithm, is_partial):
    # After x, Brzozowski's derivatives are (a+b)c and ac+bc. The partial derivatives are equal.
    result = rx.compare("(xa+xb)c", "xac+xbc", dialect="textbook", algorithm=algorithm)
    assert (result.stats.pairs_visited == 1) == is_partial


@pytest.mark.parametrize(
    ("left", "right", "options", "is_decided"),
    [
        ("(a)", "a", {"same": "groups"}, False),
        ("a", "(a)", {"same": "groups"}, False),
        ("(a)", "(a)", {"same": "spans"}, True),
        ("(a)", "(a)", {"groups": []}, True),
        ("a", "a", {"same": "groups"}, True),
    ],
)
def test_only_the_groups_of_posix_patterns_are_unknown(left, right, options, is_decided):
    try:
        answer = rx.equivalent(left, right, dialect="posix-ere", mode="search", **options)
    except rx.Unsupported as error:
        answer = error.construct
    assert answer == (is_decided or "the groups of a POSIX pattern")


def test_a_posix_pattern_without_groups_differs_from_one_with_groups():
    assert not rx.equivalent(rx.parse("a", dialect="posix-ere"), "(a)", same="groups")


def test_a_limit_reports_agreement_from_the_first_character_on():
    claims = set()
    for limit in range(8):
        with pytest.raises(rx.LimitExceeded) as raised:
            rx.compare("a{9}", "a{10}", max_states=limit)
        claims.add(str(raised.value).partition("up to ")[2])
        with pytest.raises(rx.LimitExceeded, match=r"--max-states$"):
            rx.is_subset("a{9}", "a{10}|b", max_states=limit)
    assert {"", "1 character", "2 characters"} <= claims
    assert "0 characters" not in claims
