"""The backtracking matcher finds the matches and groups that each dialect's engine does."""

import pytest

import regex_equiv as rx
from regex_equiv.charset import CharSet
from regex_equiv.matching.matcher import Matcher, TooMuchBacktracking
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.nodes import GivenAutomaton
from regex_equiv.syntax.pattern import Pattern

from ..support.engines import engine
from ..support.oracle import PYTHON, strings
from ..syntax.matching import parsed, re_results, tree_results

TEXTS = [*strings("ab", 3), "aaaa", "abab", "abba", "aabaaab", "baaaaabaabb"]


def assert_agrees_with(real, source, texts=TEXTS, flags="", mode="finditer", max_steps=None):
    pattern = parsed(source, real.dialect, flags)
    found = [Matcher(pattern, text, Budget(), max_steps).matches(mode) for text in texts]
    assert found == real.run(source, flags, mode, texts)


@pytest.mark.parametrize("max_steps", [None, 10_000])
@pytest.mark.parametrize(
    "source",
    [
        "a*",
        "a*?",
        "(a{2,3})(a?)",
        "(a{1,2}?)(a*)b",
        "(?:ab|a){2,}",
        "(?:a|b){1,2}?b",
        "(a|b|)*",
        "(|a){2,3}b",
        "(a*)+?b",
        r"(a|b)(a*)\2\1",
        r"(?:(a)|(b))+\1\2",
        r"(?:(a)|.)b*\1",
        "(a)?(?(1)a|b)",
        "(?>a*?)b|(?>(a|ab))a",
        "(?=(a+))a(?!b)",
        "(?<=(a)b)|(?<![ab]a)b",
    ],
)
def test_python_constructs_match_as_in_re(source, max_steps):
    assert_agrees_with(PYTHON, source, max_steps=max_steps)


@pytest.mark.parametrize("lazy", ["", "?"])
@pytest.mark.parametrize(
    "template",
    [
        "(.*%s)b",
        "(.*%s(a))b",
        ".*%s(?:)b",
        "(?:..|)(.{0,1}%s)b",
        "(.*%s)ab",
        "(.{1,3}%s)b",
        "(.{2,4}%s)[b]",
        "(a{0,2}%s)(?=b)",
        "(.{0,2}%s)$",
        "(.{2}%s)b",
        "(?:.*%s|b)a",
        "(?:(.{0,2}%s)a)+b",
        "(?:.a+%s){2}b",
        "(?:...|.|)(.{0,1}%s)(?<=b)",
        "(?:|...|.)(.{0,1}%s)(?<=b)",
        "(?:....||..)(.{0,1}%s)(?<=b)",
        "(?:|....|..)(.{0,1}%s)(?<=b)",
        "(?:..|)(.{0,3}%s)(?<=b)",
        "(?:.|..|)(.{0,2}%s)(?<=b)",
        "(?:...||.)(.{1}%s)(?<=b)",
        "(?:|..|.)(.{1}%s)(?<=b)",
        "(?:..||.)(.{1}%s)(?<=b)",
    ],
)
def test_no_end_of_a_repeated_character_is_missed(template, lazy):
    texts = ["a" * before + "b" + "a" * after for before in range(7) for after in (0, 3)]
    texts += ["", "aaa", "abab", "bbabaabb"]
    assert_agrees_with(PYTHON, template % lazy, texts)


def test_a_caseless_reference_compares_every_character():
    assert_agrees_with(PYTHON, r"(?i)(..)\1", ["abAB", "abAA", "abBB", "abA"])


@pytest.mark.parametrize(
    ("dialect", "source", "flags"),
    [
        ("javascript", "|a", ""),
        ("javascript", "a*", "y"),
        ("javascript", "(?:(a)|(b))+", ""),
        ("javascript", "(|a){1,2}", ""),
        ("javascript", "(a|){2,}", ""),
        ("javascript", r"(a)?b\1", ""),
        ("javascript", "(?<=(a+)(a*b))", ""),
        ("javascript", r"(?<=\1([ab]))", ""),
        ("javascript", "(?<=^[ab]ab?)", ""),
        ("javascript", "(?<=(ab|b)(?=a))", ""),
        ("pcre2", r"a\Kb", ""),
        ("pcre2", r"a\K", ""),
        ("pcre2", "|a", "A"),
        ("pcre2", "b*", "A"),
        ("pcre2", "(|a){0,2}b", ""),
        ("pcre2", "(|a){2,}b", ""),
        ("pcre2", "(?<=(a)|(ba))", ""),
        ("pcre2", "(?<=(a|ba))", ""),
        ("pcre2", "(?<=(a{1,3})b?)", ""),
        ("pcre2", r"(a\1?|b)+", ""),
        ("re2", "a|b", ""),
        ("javascript", "a", "y"),
        ("re2", "a*", ""),
        ("re2", "|a", ""),
        ("re2", "(a|)+", ""),
        ("re2", "(a|)*", ""),
        ("re2", "(a|){2,}", ""),
    ],
)
def test_other_dialects_match_as_their_engines_do(dialect, source, flags):
    assert_agrees_with(engine(dialect), source, flags=flags)


@pytest.mark.parametrize("mode", ["fullmatch", "match", "search", "finditer"])
@pytest.mark.parametrize("source", ["é|-|é-", r"(?a:\W)", r"(?a:\W)-?"])
def test_each_mode_tries_the_starts_and_ends_that_re_does(source, mode):
    assert_agrees_with(PYTHON, source, strings("aé-", 2), mode=mode)


@pytest.mark.parametrize(
    ("source", "text", "spans"),
    [
        ("(?<=ba+)c", "baac ac bac", [(3, 4), (10, 11)]),
        ("(?<=^a+)c", "aac ac", [(2, 3)]),
        ("(?<=a++).", "aab", [(2, 3)]),
        ("(?:^|a){2}b", "ab", []),
        ("[^a]", "a😀", [(1, 3)]),
        (r"[^a]|\z", "aa", [(2, 2)]),
        ("[^a]b", "aa", []),
    ],
)
def test_java_has_its_own_lookbehinds_loops_and_stride(source, text, spans):
    found = rx.parse(source, dialect="java").matches(text, mode="finditer")
    assert [match.span for match in found] == spans


@pytest.mark.parametrize(
    ("source", "meaning"),
    [
        ("(a.*&.*b)a", "a.*ba"),
        ("b(~(a*))b", "b.*b.*b"),
        ("(..?&~(ab))*", ".*"),
        ("a(~b)", "a(?!b$).*"),
    ],
)
def test_intersections_and_complements_match_inside_a_pattern(source, meaning):
    found = tree_results(parsed(source, "brics"), "fullmatch", "strings", TEXTS)
    assert found == re_results(meaning, "fullmatch", "strings", TEXTS)


def test_a_given_automaton_is_run_from_all_of_its_starts():
    edges = [[(0, 0), (0, 1)], [(1, 2)], [], [(1, 2)]]
    labels = [CharSet.of("a"), CharSet.of("b")]
    tree = GivenAutomaton(labels, edges, frozenset([0, 3]), frozenset([2]), (0, 1, 2, 3))
    found = tree_results(Pattern("automaton", "", tree), "fullmatch", "strings", TEXTS)
    assert found == re_results("a*b", "fullmatch", "strings", TEXTS)


def test_the_longest_match_may_be_empty_and_has_no_groups():
    pattern = parsed("(a|ab)*", "posix-ere")
    assert Matcher(pattern, "bab", Budget()).matches("finditer") == [((0, 0),), ((1, 3),)]
    assert Matcher(pattern, "aab", Budget()).matches("fullmatch") == [((0, 3),)]
    assert Matcher(pattern, "abb", Budget()).matches("fullmatch") == []


@pytest.mark.parametrize("source", ["(?:a|a.?)*b", "(?:a*)*b", "(?:a+?a+?)+b"])
def test_only_a_matcher_that_imitates_an_engine_backtracks_exponentially(source):
    pattern, text = parsed(source), "a" * 40
    assert Matcher(pattern, text, Budget()).matches("match") == []
    with pytest.raises(TooMuchBacktracking):
        Matcher(pattern, text, Budget(), max_steps=2000).matches("match")


def test_a_matcher_may_use_all_of_its_steps():
    assert Matcher(parsed("a"), "a", Budget(), max_steps=1).matches("match") == [((0, 1),)]
    with pytest.raises(TooMuchBacktracking):
        Matcher(parsed("a"), "a", Budget(), max_steps=0).matches("match")


def test_each_character_of_a_repeat_costs_an_imitated_engine_a_step():
    with pytest.raises(TooMuchBacktracking):
        Matcher(parsed("a*"), "a" * 100, Budget(), max_steps=50).matches("match")


@pytest.mark.parametrize("source", ["(?:aa|a)+b", "a*[bc]", "a*?[bc]", "a{0,300}[bc]"])
def test_a_failing_search_needs_memory_in_proportion_to_the_text(source):
    budget, text = Budget(), "a" * 300
    matcher = Matcher(parsed(source), text, budget)
    assert budget.attempt(3000 * len(text), lambda: matcher.matches("search")) == []


def test_the_complement_of_everything_matches_no_prefix():
    assert Matcher(parsed("~(.*)", "brics"), "a", Budget()).matches("match") == []
