"""JavaScript's special cases, each tested against Node."""

from contextlib import nullcontext

import pytest

import regex_equiv as rx

from ..support.engines import engine


@pytest.mark.parametrize(
    ("flags", "pattern", "text"),
    [
        ("", r"\2(a)\18\400", "\x02a\x018 0"),
        ("", r"\k<a>[\d-x]\c", "k<a>-\\c"),
        ("", r"\k<n>(?<n>a)\k<n>", "aa"),
        ("", r"(?:(?<n>a)|(?<n>b))\k<n>", "ab bb aa"),
        ("", r"(?:(a)|b)+", "ab"),
        ("i", r"\w", "ſ\u212a"),
        ("iu", r"\w", "ſ\u212a"),
        ("iu", r"\P{Lu}", "aA1"),
        ("iv", r"\P{Lu}", "aA1"),
        ("v", r"[\q{|ab|abc}a]", "abcaba"),
        ("v", r"[[\q{ab|cd}x]--\q{ab}]|[\q{ef|g}&&\q{ef}]", "ab cd x ef g"),
    ],
    ids=ascii,
)
def test_matches_are_those_of_node(flags, pattern, text):
    matches = rx.parse(pattern, dialect="javascript", flags=flags).matches(text, mode="finditer")
    (expected,) = engine("javascript").run(pattern, flags, "finditer", [text])
    assert [(match.span, *match.groups) for match in matches] == expected


@pytest.mark.parametrize(
    ("flags", "pattern"),
    [
        *(("", text) for text in (r"(?<n>a)\k", "(?<n>a)(?<n>b)", "(?<1>a)", "(?i-i:a)", "(?-:a)")),
        *(("u", text) for text in (r"(a)\2", r"\u{110000}", r"\u{10FFFF}", r"\-", r"[\-]")),
        *(("v", text) for text in (r"[^\q{ab}]", r"[^\q{ab}&&a]", r"[^a--\q{ab}]", r"[\d-a]")),
    ],
)
def test_a_pattern_is_rejected_exactly_if_node_rejects_it(flags, pattern):
    is_valid = engine("javascript").is_valid(pattern, flags)
    with nullcontext() if is_valid else pytest.raises(rx.PatternError):
        rx.parse(pattern, dialect="javascript", flags=flags)
