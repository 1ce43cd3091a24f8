"""Patterns between delimiters."""

import json

import pytest

import regex_equiv as rx

from ..support.command import run
from ..support.engines import engine


@pytest.mark.parametrize("dialect", ["javascript", "pcre2", "python", "re2"])
def test_the_flags_of_a_literal_apply(dialect):
    options = {"dialect": dialect, "literal": True}
    assert rx.compare(r"/^\d+$/", "/^[a-z]+$/", **options).counterexample == "a"
    assert rx.equivalent(r"/a\/b/i", "/[aA][/][bB]/", **options)
    assert rx.parse("/a/i", **options).accepts("A")
    assert rx.equivalent("/a/gi", "/[aA]/g", **options)


@pytest.mark.parametrize(("within", "counterexample"), [("/b/i", "B"), ("c", "c")])
def test_a_restriction_is_a_literal_only_if_it_has_delimiters(within, counterexample):
    result = rx.compare("/[aBc]/", "/a/", dialect="pcre2", literal=True, within=within)
    assert result.counterexample == counterexample


def test_a_missing_or_unavailable_literal_is_an_error():
    with pytest.raises(rx.PatternError, match="in the right pattern"):
        rx.compare("/a/", "a", dialect="javascript", literal=True)
    with pytest.raises(rx.UsageError, match="textbook"):
        rx.compare("/a/", "/a/", dialect="textbook", literal=True)


def test_literal_can_be_set_by_option_and_by_batch_column():
    assert run("--literal", "--dialect", "pcre2", "/a/i", "/[aA]/").returncode == 0
    rows = "left,right,literal\n/a/i,/[aA]/,true\n/a/i,/[aA]/,\n"
    done = run("batch", "--dialect", "javascript", input=rows)
    assert [json.loads(line)["equivalent"] for line in done.stdout.splitlines()] == [True, False]


@pytest.mark.parametrize(
    "pattern",
    [
        *(r"/a b/x", "/[a b]/xx", "#a/b#i", r"~a\~~", "{a{2}}", "(a(b)?)", "[[ab]]", " /a/ \n"),
        *(r"/(?=\K)a/", "/[/]/", "/a", "a", "aba", r"\a\\", "/a/g", "/a/e", "(a(b)", "", "//"),
    ],
)
def test_php_finds_the_pattern_as_php_does(pattern):
    php = engine("php")
    if not php.is_valid(pattern):
        with pytest.raises(rx.PatternError):
            rx.parse(pattern, dialect="php")
        return
    texts = ["", " ", "a", "aa", "ab", "a b", "A/B", "a~", "b", "/"]
    regex = rx.parse(pattern, dialect="php")
    found = [regex.accepts(text, mode="search") for text in texts]
    assert found == [bool(matches) for matches in php.run(pattern, "", "search", texts)]
