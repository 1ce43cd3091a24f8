"""What RE2 patterns match, and why an invalid one is rejected."""

import pytest

import regex_equiv as rx

from .test_pcre2_characters import WIDE, check_members
from .test_pcre2_errors import rejection, short
from .test_pcre2_syntax import check_matches, words

NO_LOOKAROUND = "RE2 has no lookaround, atomic groups or backreferences"


@pytest.mark.parametrize("flags", ["", "m"])
@pytest.mark.parametrize("anchor", ["^", "$", r"\A", r"\z", r"\b", r"\B"])
def test_anchors_hold_where_the_engine_says(anchor, flags):
    check_matches("re2", anchor, flags, ["", "aa\n", "a\na", "\n\n"], "finditer")


@pytest.mark.parametrize(
    "pattern",
    words(r"""
        . (?s). \d \D \s \W (?i)\w (?i)\W \t \v \- \_ \0 \01 \12 \101 \x41 \x{3bb}
        \x{10ffff} \pL \PL \p{L} \p{Lu} \p{^Lu} \P{^Lu} (?i)\p{Lu} (?i)\P{Lu} (?i)k
        [[:upper:]] [[:^upper:]] (?i)[[:^upper:]] [\d\x41-\x5a] [^\pL\n] [a-]
    """),
)
def test_a_set_is_that_of_the_engine(pattern):
    check_members("re2", pattern, "", WIDE)


@pytest.mark.parametrize(
    ("flags", "pattern", "texts"),
    [
        ("", "a(?i)b", ["aB", "AB"]),
        ("", "(?i:a)(b)", ["Ab", "AB"]),
        ("i", "(?s-i).a", ["\na", "\nA"]),
        ("", "(?imsU)^a.+", ["b\nA\n\n"]),
        ("", "(?)(?:a)", ["a"]),
        ("", r"\Q.*\E+a\Qb(", [".**ab(", "x*ab("]),
        ("", "(a+?)(a*)(b??)", ["aaab"]),
        ("U", "(a+)(a*?)", ["aaa"]),
        ("", "(a?)*", ["", "aa", "b"]),
        ("", "(a?)*?", ["", "aa"]),
        ("", "(a?){2,}b", ["b", "aaab"]),
        ("", "(a?){0,2}b", ["b", "aaab"]),
        ("", "(|a)*", ["aa"]),
        ("", "(a)*b", ["b", "aab"]),
        ("", r"(\b)*.", ["a", " "]),
        ("", "(?:a{1000}){0}b(?:(?:c{1000})*)?", ["b"]),
    ],
)
def test_flags_groups_and_repeats_match_as_in_the_engine(flags, pattern, texts):
    check_matches("re2", pattern, flags, texts)


def test_a_match_reports_the_names_of_its_groups():
    (match,) = rx.parse("(?P<é_1>a)(b)(?<2>)", dialect="re2").matches("ab")
    assert match.names == ("é_1", None, "2")


def test_inputs_have_no_surrogates():
    assert rx.equivalent("(?s).", r"[\0-\x{d7ff}\x{e000}-\x{10ffff}]", dialect="re2")


@pytest.mark.parametrize(
    ("pattern", "reason", "position"),
    [
        *((f"a{opener}b)", NO_LOOKAROUND, 1) for opener in ("(?=", "(?<!", "(?>", "(?P=")),
        ("a(?#b)", "unknown or unterminated group syntax", 1),
        *((f"a(?{flags})", "bad flags (RE2 has i m s U)", 1) for flags in ("x", "i-x", "i-")),
        *((f"a(?P<{name}>b)", "bad group name", 1) for name in ("", "-", "a-")),
        *((f"a{text}", f"bad escape {text}", 1) for text in (r"\x", r"\é", r"\x{110000}", r"\e")),
        (r"a\7", r"bad escape \7 (RE2 has no backreferences)", 1),
        (r"\x{" + "f" * 30 + "}", r"bad escape \x{" + "f" * 17, 0),
        (r"a\p{" + "x" * 50 + "}", r"unknown class \p{" + "x" * 37, 1),
        ("a[[:Lu:]]", "unknown class [:Lu:]", 2),
        (r"a\p{alpha}", r"unknown class \p{alpha}", 1),
        ("(?:a{2}b){501}", "nested counts multiply to over 1000", 9),
        ("(?:a{0,2}){1,501}", "nested counts multiply to over 1000", 10),
        ("(?:(?:a{2})*){501,}", "nested counts multiply to over 1000", 13),
    ],
    ids=short,
)
def test_what_the_engine_rejects_is_an_error(pattern, reason, position):
    assert rejection("re2", pattern) == (reason, position)


def test_a_lone_surrogate_is_an_error():
    with pytest.raises(rx.PatternError, match="lone surrogate"):
        rx.parse("a\ud800", dialect="re2")


def test_a_single_byte_is_unsupported():
    with pytest.raises(rx.Unsupported, match="one byte of a character"):
        rx.parse(r"a\C", dialect="re2")
