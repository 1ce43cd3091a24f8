"""The matcher that confirms witnesses, against `re`."""

import re

import pytest

import regex_equiv as rx
from regex_equiv.matching.matcher import Matcher
from regex_equiv.runtime.budget import Budget


@pytest.mark.parametrize(
    ("pattern", "text"),
    [
        ("|a", "aa"),
        ("a{2,3}?b", "aaaab ab aab"),
        ("(a{1,3})(a*?)b", "aaaaab aab"),
        ("(.*)b(.*?)c", "abcbc bbc"),
        ("(a|ab)(?>c|bcd)d?", "abcd acd"),
        ("(?:(a)|b)*", "abba"),
        ("(a|)*b", "aab b"),
        ("(?:ab){2,3}?", "abababab ab"),
        (r"(?i)(a+)-\1", "aA-Aa aa-a"),
        (r"(a)?b\1", "b aba"),
        ("(<)?a(?(1)>|;)", "<a> a; <a;"),
        ("(?<=(a)b)c|(?<!a)b", "abc bc"),
        ("(?!(a)b)(?=(.))a", "ab ac"),
    ],
)
def test_the_matcher_finds_the_matches_and_groups_that_re_does(pattern, text):
    expected = [
        tuple(None if span == (-1, -1) else span for span in match.regs)
        for match in re.finditer(pattern, text)
    ]
    for max_steps in (None, 10_000):
        matcher = Matcher(rx.parse(pattern)._pattern, text, Budget(), max_steps)
        assert matcher.matches("finditer") == expected


@pytest.mark.parametrize(
    ("mode", "text", "spans"),
    [
        ("fullmatch", "ab", [(0, 2)]),
        ("fullmatch", "abc", []),
        ("match", "abc", [(0, 2)]),
        ("search", "cabc", [(1, 3)]),
        ("finditer", "abac", [(0, 2), (2, 3)]),
    ],
)
def test_a_posix_match_is_the_longest_that_the_mode_allows(mode, text, spans):
    matches = rx.parse("a|ab", dialect="posix-ere").matches(text, mode=mode)
    assert [match.span for match in matches] == spans
