"""Test parsed patterns and their matches."""

import pickle
import re

import pytest

import regex_equiv as rx


def test_a_regex_shows_its_text_dialect_and_flags():
    regex = rx.parse("/a+/i", dialect="javascript", literal=True)
    assert (str(regex), repr(regex)) == ("a+", "parse('a+', dialect='javascript', flags='i')")
    assert pickle.loads(pickle.dumps(regex)) == regex != "a+"
    assert rx.parse(regex) == regex
    assert regex != rx.parse("/a+/i", dialect="javascript")


@pytest.mark.parametrize(
    ("mode", "accepted"),
    [
        ("fullmatch", ["a"]),
        ("match", ["a", "ab"]),
        ("search", ["a", "ab", "ba"]),
        ("finditer", ["a", "ab", "ba"]),
    ],
)
@pytest.mark.parametrize("dialect", ["python", "textbook"])
def test_what_each_mode_accepts(dialect, mode, accepted):
    regex = rx.parse("a", dialect=dialect)
    assert [text for text in ("a", "ab", "ba", "b") if regex.accepts(text, mode=mode)] == accepted


@pytest.mark.parametrize(
    ("pattern", "dialect", "string", "expected"),
    [
        ("(?P<x>b)(c)?", "python", "abd", rx.Match("abd", (1, 2), ((1, 2), None), ("x", None))),
        (b"b", "python", b"\xe9b", rx.Match(b"\xe9b", (1, 2))),
        ("b", "pcre2", b"\xe9b", rx.Match(b"\xe9b", (1, 2))),
        ("b", "pcre2", "\u0100b", rx.Match("\xc4\x80b", (2, 3))),
        ("b", "javascript", "😀b", rx.Match("\ud83d\ude00b", (2, 3))),
        ("b", "javascript", "\uffffb", rx.Match("\uffffb", (1, 2))),
    ],
    ids=ascii,
)
def test_spans_are_offsets_in_the_units_of_the_engine(pattern, dialect, string, expected):
    (match,) = rx.parse(pattern, dialect=dialect).matches(string, mode="search")
    assert match == expected
    assert match.text in ("b", b"b")


def test_a_set_of_strings_has_only_full_matches():
    regex = rx.parse("a", dialect="textbook")
    assert regex.matches("a") == [rx.Match("a", (0, 1))]
    with pytest.raises(rx.Unsupported):
        regex.matches("a", mode="search")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rx.parse("a").accepts(b"a"), "this pattern matches str, not bytes"),
        (lambda: rx.parse(b"a").accepts("a"), "this pattern matches bytes, not str"),
        (lambda: rx.parse(b"a").accepts(1), "this pattern matches bytes, not int"),
        (lambda: rx.parse("a").accepts("a", mode="find"), "mode must be one of"),
        (lambda: rx.parse(rx.to_dfa("a")), "a pattern must be a str or bytes, not DFA"),
        (lambda: rx.parse(re.compile("a"), flags="i"), "flags apply to patterns given as text"),
    ],
)
def test_misuse_is_refused(call, message):
    with pytest.raises(rx.UsageError, match=message):
        call()


def test_a_parsed_expression_is_read_again_for_an_alphabet():
    assert rx.equivalent(rx.parse("e", dialect="textbook"), "", alphabet="a")
    assert rx.equivalent(rx.parse("e", dialect="textbook"), "e")
    assert rx.equivalent(rx.parse(re.compile("a", re.I)), "[aA]", alphabet="aA")
