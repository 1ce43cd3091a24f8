"""The arguments of `complexity`, and its result as text, HTML and JSON."""

import pickle
import re
from dataclasses import replace

import pytest

import regex_equiv as rx

from .orders import note_kinds


def test_an_exponential_report_underlines_the_nested_repeats():
    result = rx.complexity("x(?:[a-z]+-?)+")
    assert str(result).split("\n") == [
        f"exponential: about a second at {result.slow_length} characters "
        "(python, every mode, worst under fullmatch)",
        "  x(?:[a-z]+-?)+",
        "   ~~~~~~~~~~~~~",
        "      ~~~~~~",
        "  the underlined repeats can match the same text in many ways, "
        "and the engine tries them all",
        "  slow input: 'x' + 'a' * n + '0'",
    ]


@pytest.mark.parametrize(
    ("pattern", "mode", "words"),
    [
        ("a", "search", "the time grows no faster than the input"),
        ("a+b", "search", "it is quadratic only because the search restarts at every position"),
        ("a*b|a", "finditer", "it is quadratic only because the search restarts after every match"),
        ("a*a*b", "match", "the underlined repeats compete for the same text\n"),
        ("a*a*b", "search", "compete for the same text, and the search restarts at every position"),
        ("(?:a*b?){2}c", "match", "the underlined repeat reads the same text again and again\n"),
        ("(a|a)*b", "match", "the underlined repeat can match the same text in many ways"),
    ],
)
def test_the_report_explains_the_cause(pattern, mode, words):
    assert words in str(rx.complexity(pattern, mode))


@pytest.mark.parametrize(
    ("pattern", "lines"),
    [
        ("a*b?a*c", ["a*b?a*c", "~~  ~~"]),
        ("a*a*c", ["a*a*c", "~~", "  ~~"]),
        ("\n漢a*b?a*c", [r"\n漢a*b?a*c", "    ~~  ~~"]),
        ("a*(?:a)*c", ["a*(?:a)*c", "  ~~~~~~", "~~"]),
        ("a*b?(?:a)*c", ["a*b?(?:a)*c", "~~  ~~~~~~"]),
        ("a*a(?:a)*c", ["a*a(?:a)*c", "~~ ~~~~~~"]),
        ("(?:a)*aa*c", ["(?:a)*aa*c", "~~~~~~ ~~"]),
        ("x" * 93 + "(a|a)*b", ["x" * 93 + "(a|a)*b", " " * 93 + "~" * 6]),
        ("x" * 100 + "(a|a)*b", ["..." + "x" * 30 + "(a|a)*b", " " * 33 + "~" * 6]),
    ],
)
def test_the_underlines_are_aligned(pattern, lines):
    assert rx.complexity(pattern, "match").details()[:-2] == lines


@pytest.mark.parametrize(
    ("dialect", "flags", "before", "repeat"),
    [
        *(("python", "", "aa", r) for r in ("a+", "a+?", "a++", r"\w{2,}", "[a]*")),
        *(("python", "", "x?", r) for r in ("(?:ab)+", "(a(b))+", r"\x61+", ".+", "(?P<n>a)+")),
        ("python", "x", "x? ", "a +"),
        *(("javascript", "", "(?:😀)?x?", r) for r in ("a+", "(?:a😀)+", r"\u0061+?")),
        ("javascript", "u", "😀?", "😀+"),
        ("javascript", "v", "x?", "[[a-z]--[b]]+"),
        *(("pcre2", "", "x?", r) for r in ("a+?", "a++", "(?:ab){2,}?", r"\p{L}+")),
        ("pcre2", "x", "x? ", "(?:a) +"),
        ("pcre2", "x", "aa", "a +"),
        ("pcre2", "", "a", "a+"),
        *(("java", "", r"\Q.\E?", r) for r in ("a+?", "[a[b]]++", "(ab)+")),
        ("java", "", "aa", "a+"),
    ],
)
def test_a_cause_has_the_span_of_the_whole_repeat(dialect, flags, before, repeat):
    result = rx.complexity(f"{before}{repeat}!", "search", dialect=dialect, flags=flags)
    assert result.causes == (
        ("restart", None, "the search restarts at every position"),
        ("repeat", (len(before), len(before) + len(repeat)), repeat),
    )


@pytest.mark.parametrize(
    ("pattern", "mode", "causes"),
    [
        ("(?:a{2}b)*(?:a{2}b)*!", "match", ["(?:a{2}b)*", "(?:a{2}b)*"]),
        ("(?:a+)+b", "match", ["(?:a+)+", "a+"]),
        ("(?:(?:a|a){2}b)*!", "match", ["(?:(?:a|a){2}b)*", "(?:a|a){2}"]),
        ("(?:ab)*c|ab", "finditer", ["the search restarts after every match", "(?:ab)*"]),
        ("a+b|c", "finditer", ["the search restarts at every position", "a+"]),
    ],
)
def test_the_causes_are_the_loops_that_compete(pattern, mode, causes):
    assert [cause.text for cause in rx.complexity(pattern, mode).causes] == causes


@pytest.mark.parametrize(
    ("pattern", "kept", "words"),
    [
        ("a+b", 2, "and the underlined repeat reads the same text again"),
        ("a+b", 1, "and each attempt reads the same text again"),
        ("a+a+b", 1, "a part of the pattern reads the same text again and again, and the search"),
    ],
)
def test_the_explanation_mentions_an_underline_only_if_there_is_one(pattern, kept, words):
    result = rx.complexity(pattern, "search")
    assert words in replace(result, causes=result.causes[:kept]).explanation


@pytest.mark.parametrize(
    ("pattern", "kind", "degree"), [("a*a*b", "polynomial", 2), ("(a|a)*b", "exponential", None)]
)
def test_a_slow_result_has_its_class_its_mode_and_no_notes(pattern, kind, degree):
    result = rx.complexity("x" + pattern, "match")
    assert (result.kind, result.degree, result.mode, result.notes) == (kind, degree, "match", ())
    assert result.slow_input(0) == "x"


def test_an_upper_bound_is_known_to_be_only_quadratic():
    linear, quadratic, cubic = (rx.complexity(p, "match") for p in ("a", "a*a*b", "a*a*a*b"))
    bound = replace(cubic, is_upper_bound=True)
    assert (bound.is_worse_than(linear), bound.is_worse_than(quadratic)) == (True, False)


@pytest.mark.parametrize(
    ("pattern", "alphabet", "has_note"),
    [("a*a*!é*é*c", None, True), ("éa*a*b", None, False), ("é*é*ü", "éü", False)],
)
def test_the_note_on_ascii_is_about_the_repeated_parts(pattern, alphabet, has_note):
    result = rx.complexity(pattern, "match", alphabet=alphabet)
    assert note_kinds(result) == ["not-ascii"] * has_note


def test_spans_count_the_delimiter_in_php_but_not_the_slashes_of_a_literal():
    assert rx.complexity("/a+b/", dialect="php").causes[1].span == (1, 3)
    assert rx.complexity("/a+b/i", dialect="javascript", literal=True).causes[1].span == (0, 2)


def test_a_linear_result_has_no_slow_input():
    result = rx.complexity("a+")
    assert (result.kind, result.degree, result.causes, result.notes) == ("linear", 1, (), ())
    assert (result.slow_input(3), result.slow_expression) == (None, None)
    assert repr(result) == "<Complexity: linear under every mode>"
    assert result.as_dict()["slow_input"] is None


def test_the_json_has_the_result_and_the_options():
    assert rx.complexity("/xa+b/i", dialect="javascript", literal=True, timeout=5).as_dict() == {
        "kind": "linear",
        "degree": 1,
        "is_upper_bound": False,
        "covers_every_mode": True,
        "is_linear_by_default": False,
        "is_estimated": True,
        "is_acceptable": True,
        "slow_input": None,
        "slow_length": None,
        "failure": None,
        "max_length": None,
        "causes": [],
        "notes": [],
        "dialect": "javascript",
        "flags": "i",
        "mode": "fullmatch",
        "alphabet": None,
        "literal": True,
        "timeout": 5,
        "max_states": 1_000_000,
    }
    found = rx.complexity(b"x(a+)+$").as_dict()
    assert found["slow_input"] == [
        {"text": text, "is_repeated": text == "a"} for text in ("x", "a", "b")
    ]
    assert found["causes"][1] == {"kind": "repeat", "span": [2, 4], "text": "a+"}


def test_in_a_notebook_the_pattern_stays_text():
    page = rx.complexity("<b>(<+)+&", dialect="pcre2")._repr_html_()
    assert "<b>exponential: reaches" in page
    assert re.sub("<u [^>]*>", "<u>", page).count("&lt;b&gt;<u>(<u>&lt;+</u>)+</u>&amp;") == 1
    assert "'&lt;b&gt;' + '&lt;' * n" in page
    assert "match limit" in page
    assert "slow input" not in rx.complexity("a")._repr_html_()


def test_a_result_can_be_pickled():
    result = rx.complexity("a+b")
    assert b"regex_equiv.timing.result" not in pickle.dumps(result)
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize("pattern", [re.compile("a.*$", re.S), rx.parse("a.*$", flags="s")])
def test_a_parsed_pattern_keeps_its_flags(pattern):
    assert rx.complexity(pattern).kind == "linear"
    with pytest.raises(rx.UsageError, match="has its own"):
        rx.complexity(pattern, flags="i")


def test_classes_are_ordered():
    results = [rx.complexity(pattern) for pattern in ("a", "a+b", "a+a+b", "(a+)+b")]
    for index, result in enumerate(results):
        assert [result.is_worse_than(other) for other in results] == [i < index for i in range(4)]


def test_notes_on_how_the_pattern_was_read_are_included():
    assert note_kinds(rx.complexity("/a/i")) == ["looks-like-literal"]
    assert note_kinds(rx.complexity("é+a", alphabet="éa")) == ["not-ascii"]


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: rx.complexity("("), rx.PatternError, "missing"),
        (lambda: rx.complexity("a", "find"), rx.UsageError, "mode must be"),
        (lambda: rx.complexity("a", same="spans"), TypeError, "'same'"),
        (lambda: rx.complexity(3), rx.UsageError, "not int"),
        (lambda: rx.complexity(rx.to_dfa("a")), rx.Unsupported, "an automaton"),
        (lambda: rx.complexity("a+b", timeout=0), rx.LimitExceeded, "timeout"),
        (lambda: rx.complexity("a+b", max_states=1), rx.LimitExceeded, "max_states"),
        (lambda: rx.complexity("a+b").slow_input(-1), rx.UsageError, "whole number"),
    ],
)
def test_errors(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_a_deep_or_long_pattern_does_not_recurse():
    assert rx.complexity("(a" * 990 + "b+" + ")" * 990 + "c", "match").kind == "linear"
    assert rx.complexity("ab" * 1_500 + "c+c+d", "match").degree == 2
