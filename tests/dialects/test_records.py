"""What the table of dialects says about literals, complete patterns and notations."""

import re

import pytest

import regex_equiv as rx
from regex_equiv.dialects import DIALECTS, notation_of
from regex_equiv.runtime.budget import Budget


@pytest.mark.parametrize(
    ("dialect", "text", "flags", "pattern", "letters"),
    [
        ("pcre2", "/a/i", "", "a", "i"),
        ("pcre2", "/a/i", 0, "a", "i"),
        ("pcre2", "/a/gi", "s", "a", "is"),
        ("pcre2", "/a/x", "x", "a", "x"),
        ("pcre2", "/a/", "s", "a", "s"),
        ("javascript", "/a/gi", "is", "a", "gis"),
        ("python", "/a/", re.IGNORECASE, "a", "i"),
        ("python", "/a/g", re.IGNORECASE, "a", "i"),
        ("re2", "a/", "i", "a/", "i"),
        ("php", "/a/i", "", "/a/i", ""),
        ("java", r'"\\d"', "i", r"\d", "i"),
    ],
)
def test_a_literal_gives_its_pattern_and_adds_its_flags(dialect, text, flags, pattern, letters):
    regex = rx.parse(text, dialect=dialect, flags=flags, literal=True)
    assert (regex.pattern, regex.flags) == (pattern, letters)


@pytest.mark.parametrize(("dialect", "text"), [("pcre2", "/a/i"), ("java", '"a"')])
def test_delimiters_are_characters_unless_a_literal_is_asked_for(dialect, text):
    assert rx.parse(text, dialect=dialect).accepts(text)
    assert DIALECTS[dialect].read(text, "", Budget()).source == text


def test_a_missing_literal_is_reported_at_the_start():
    with pytest.raises(rx.PatternError) as raised:
        rx.parse("a/", dialect="pcre2", literal=True)
    assert raised.value.position == 0


@pytest.mark.parametrize(
    ("dialect", "flags", "words"),
    [("brics", "", "has no /pattern/flags literals"), ("python", re.DOTALL, "flags as letters")],
)
def test_a_literal_is_refused_where_it_cannot_apply(dialect, flags, words):
    with pytest.raises(rx.UsageError, match=words):
        rx.parse("/a/i", dialect=dialect, flags=flags, literal=True)


def test_only_the_textbook_dialect_reads_with_the_alphabet():
    assert rx.equivalent("Σ", "a+b", dialect="textbook", alphabet="ab")
    assert not rx.equivalent("Σ", "a|b", dialect="brics", alphabet="ab")


@pytest.mark.parametrize(
    ("dialect", "text", "expected"),
    [
        ("javascript", "/a/", True),
        ("javascript", "/a/dgimsuvy", True),
        ("javascript", "/usr/bin", False),
        ("javascript", " /a/", False),
        ("javascript", "a", False),
        ("pcre2", "/a/", False),
    ],
)
def test_only_an_exact_javascript_literal_is_one_by_default(dialect, text, expected):
    assert DIALECTS[dialect].is_literal_by_default(text) is expected


@pytest.mark.parametrize(
    ("dialect", "text", "expected"),
    [
        ("java", '"a"', True),
        *(("java", text, False) for text in ('"a', 'a"', "/a/", b'"a"')),
        ("re2", "/a/i", True),
        ("re2", '"a"', False),
    ],
)
def test_a_text_looks_like_a_literal_if_it_has_both_delimiters(dialect, text, expected):
    assert DIALECTS[dialect].looks_like_literal(text) is expected


@pytest.mark.parametrize(
    ("dialect", "body", "pattern"),
    [
        ("pcre2", "(a)+", "(a)+"),
        ("php", "(a)+", "/(a)+/"),
        ("php", "a/b", "%a/b%"),
        ("posix-bre", "(a)+", r"\(a\)\+"),
    ],
)
def test_a_complete_pattern_has_the_dialects_delimiters_and_escapes(dialect, body, pattern):
    assert DIALECTS[dialect].format_pattern(body) == pattern


@pytest.mark.parametrize(
    ("dialects", "notation"),
    [
        ([], "python"),
        (["re2"], "python"),
        (["textbook"], "textbook"),
        (["re2", "textbook"], "textbook"),
    ],
)
def test_terms_are_printed_in_textbook_notation_if_any_pattern_uses_it(dialects, notation):
    assert notation_of(*(DIALECTS[name].read("a", "", Budget()) for name in dialects)) == notation
