"""JavaScript's escapes, classes, groups and flags match as they do in Node."""

import pytest

import regex_equiv as rx

from ..support.engines import engine
from ..support.oracle import reported


def assert_matches_as_in_node(flags, pattern, text):
    matches = rx.parse(pattern, dialect="javascript", flags=flags).matches(text, mode="finditer")
    assert matches
    assert [reported(matches, "groups")] == engine("javascript").run(
        pattern, flags, "finditer", [text]
    )


@pytest.mark.parametrize("flags", ["", "u", "v"])
@pytest.mark.parametrize(
    ("pattern", "text"),
    [
        (r"\ca\cZ\x41\u0042\t\0\/\.", "\x01\x1aAB\t\0/."),
        (r"[\ca][\x41][\b][\t][\-][\d][\W]", "\x01A\b\t-1 "),
        (r"\d\D\s\S\w\W", "1a\ufeffa_ſ 11 a_-"),
        ("😀+a|[😀]", "😀😀a😀"),
        (r".|\ud83d\ude00a", "😀\n\u2028"),
        (r"^a|b$|\bc|\Bd", "aa\na b\nc cc d dd b"),
        (r"(a)(b)\2\1\3(c)", "abbac aBbac"),
        ("(a)" * 9 + r"(b)\10", "a" * 9 + "bb"),
        (r"(?:(?<n>a)|(?<n>b)|(?<n>c))\k<n>(?<m>d)\k<m>", "aadd bbdd ccdd abdd"),
        ("(c)(?:(a)|(b)|x)+(d)", "cabd cbad caxd"),
        ("(?:(c)(?:(a)|b)+)+", "cab"),
        (r"(?:\2(a)*(b))+", "abb"),
        (r"(?<=(\d+)(\d+))x|(?<!a)y", "123x ay y"),
        (r"(?=(\d+)(\d+))1|(?!ab)a", "123 ab ac"),
        ("a+?|b{0}c{00000000000002}|(d|)*e", "aa bccc dde"),
        ("(?s:.)(?m:^).", "\na\n\n"),
    ],
    ids=ascii,
)
def test_what_all_three_syntaxes_share(flags, pattern, text):
    assert_matches_as_in_node(flags, pattern, text)


@pytest.mark.parametrize(
    ("flags", "pattern", "text"),
    [
        ("m", "^a|b$", "a\ra b\u2028b"),
        ("s", ".(?-s:.)", "\na\n\n"),
        ("y", "a", "aaba"),
        ("dg", "a", "aba"),
        ("i", r"(a)\1|k", "aA \u212aK"),
        ("iu", r"k|\b-", "\u212a ſ-"),
        ("i", r"(?:(?<n>a)|(?<n>b))\k<n>", "bB"),
        ("", r"(?<\u0061\u{62}>a)\k<ab>", "aa"),
        ("", r"(?<\ud801\udc00>a)\k<𐐀>", "aa"),
    ],
    ids=ascii,
)
def test_flags_and_names(flags, pattern, text):
    assert_matches_as_in_node(flags, pattern, text)


@pytest.mark.parametrize(
    ("pattern", "text"),
    [
        (r"(a)\01\8\1018", "a\x018A8"),
        (r"\٣\é\y\k", "٣éyk"),
        pytest.param("\\" + "9" * 5000, "9" * 5000, id="long number"),
        (r"[\101][\7][\8][\c1][\c][\k]", "A\a8\x11\\k A\a8\x11ck"),
        (r"[a-\d][\d-\s][a-c]", "--b a1- 1 c"),
        (r"\k<\u4e2db>+", "k<中b>>"),
        (r"\k<a$>?", "k<a$> k<a"),
    ],
    ids=ascii,
)
def test_the_lenient_syntax_without_u(pattern, text):
    assert_matches_as_in_node("", pattern, text)


@pytest.mark.parametrize(
    ("flags", "pattern", "text"),
    [
        ("u", r"\u{1F600}\u{10FFFF}[\ud83d\ude00]", "😀\U0010ffff😀"),
        ("u", r"\p{Lu}\P{Lu}\p{ASCII}[\p{Script=Greek}]\p{gc=Nd}", "AaaΩ1 AAaΩ1"),
        ("v", r"\p{Lu}\P{Lu}\P{ASCII}[\p{Lu}]", "AaéB AAéB AaaB"),
        ("iv", r"\p{ASCII}1|\p{Lu}2", "ſ1 s1 a2"),
        ("v", r"[^a-c\d][\&][]?[^]", "b&x 1&x x&x"),
        ("v", r"[[a-c][x]]1|[[a-c]&&[b-d]]2|[[a-c]--b]3", "x1a1 a2b2d2 a3b3d3"),
        ("v", r"[\q{ab}\q{cd|e}]", "ab cd e"),
        ("v", r"[\q{ab|cd}&&\q{cd|ef}]", "ab cd ef"),
        ("v", r"[\q{ab|abc}a]|[\q{}x]", "abc ab a x"),
        ("iv", r"[\q{Ab|CD|1}--\q{aB}]|[x-z]", "ab cd 1 Y"),
        ("v", r"\p{Emoji_Keycap_Sequence}a|[\p{Emoji_Keycap_Sequence}x]b", "1️⃣a 1️⃣b xb 1a"),
    ],
    ids=ascii,
)
def test_properties_and_set_operations(flags, pattern, text):
    assert_matches_as_in_node(flags, pattern, text)


@pytest.mark.parametrize("count", ["2147483647", "10000000000", "9" * 5000], ids=len)
def test_a_huge_count_is_unbounded(count):
    assert rx.equivalent(f"a{{1,{count}}}", "a+", dialect="javascript", max_states=100)


@pytest.mark.parametrize(("flags", "counterexample"), [("", None), ("u", "\U00010000")], ids=ascii)
def test_a_character_can_be_astral_only_with_u(flags, counterexample):
    result = rx.compare("[^]", r"[\0-\uffff]", dialect="javascript", flags=flags)
    assert result.counterexample == counterexample
