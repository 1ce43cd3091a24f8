"""Each construct of the python dialect matches what it matches in `re`."""

import re

import pytest

import regex_equiv as rx

from ..support.oracle import PYTHON, reported

pytestmark = pytest.mark.filterwarnings("error")

CASES = "aAbBhHiIjJkKqQrRsSzZ09_ -éÉµÿßẞſ\u212aıİ٣\u0345ι\x1c\uffff𐐀𐐁𐐂𐐨𐐩𐐪"
CLASSES = r"""
    \d \D \s \S \w \W [\d\s] [^\w] [\Wa] [\da] [a-k] [^a-k] [k-k] [K] [s] [é] [É-é] [0-9] [-a]
    [\x00-\uffff] [é-\uffff] [é-\U00010000] [𐐀] [𐐀𐐀] [𐐀-𐐀] [𐐀-𐐁] [𐐨-𐐩] [𐐀a] [é𐐀-𐐁] [𐐀\d]
    [abcdefgh𐐀] [𐐀abcdefgh] [abcdefghijklmnopqrs] k s é ß İ 0 𐐀 𐐨
"""
CONSTRUCTS = [
    ("a.b", "a\nb a-b"),
    ("(?s)a.b", "a\nb a-b"),
    ("^a|b$", "ab\nab\n"),
    ("(?m)^a|b$", "ab\nab\n"),
    (r"(?m)\Aa|b\Z", "ab\nab\nb"),
    (r"b\Z", "b\n"),
    (r"\b", "aé b"),
    (r"(?a)\b", "aé b"),
    (r"\B", " aé b "),
    (r"\B", ""),
    (r"\a\f\n\r\t\v[\b]", "\a\f\n\r\t\v\b"),
    (r"\0\07\101\377[\1][\18]", "\0\7A\xff\18"),
    (r"\x41\u00e9\U0010ffff\N{DIGIT ONE}\-\é", "Aé\U0010ffff1-é"),
    (rb"\xe9\w\W", b"\xe9\xe9\xe9a\xe9"),
    (rb"(?i)a\xe9", b"A\xc9A\xe9"),
    ("(?i)a1b", "A1b a1B a2b"),
    ("a(?i:b)c", "aBc ABc aBC"),
    ("(?i)a(?-i:b)c", "AbC ABC"),
    ("(?s)(?i)a(?m:.b$)", "A\nB\n"),
    (r"(?ai)x(?u:\wk)\w", "xéKa xéké"),
    (r"(?a)x(?i:\w)", "xé xa"),
    (r"x(?a:\w)\w", "xéa xaé"),
    ("(?x) a b # c\n [ ]c", "ab c"),
    ("(?x:a b) c", "ab c"),
    ("a(?#c)+[(?#)]b(?#c)", "aa#b"),
    ("a{2}b{,2}c{1,}d{1,2}e{,}", "aaabbccddee aacddd"),
    ("a{0}b{000000000002}c{1,1}", "abbc"),
    ("a{4294967294}|b", "ab"),
    ("a+?|b{1,2}?|c+", "aabbcc"),
    ("a*+a|b", "aab"),
    ("(?:a|ab){2}+", "aba"),
    ("(?>a|ab)c", "abc ac"),
    ("(?=a).|(?!b)..", "abcd"),
    ("(?<=a).|(?<!b)c", "abcdc"),
    (r"(ab)(?<=\1)c", "abc"),
    (r"(a)(?=(b)\2)", "abb ab"),
    (r"(a)(?P<n>b)(?P<m>c)(?P=n)\1", "abcba abcca"),
    (r"(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)\10", "abcdefghijj"),
    (r"(a)\1", "aA aa"),
    (r"(?i)([sé1])\1", "sS sſ éÉ 11"),
    (r"(?ai)([sé1])\1", "sS éÉ éé 11"),
    ("(a)?(?(1)b|c)", "ab ac b"),
    ("(x)?(?P<n>a)?(?(n)b)c", "abc xc ac"),
    ("(a)?b(?<=(?(1)b|c))", "ab b"),
]


def assert_matches_as_in_re(pattern, text):
    found = rx.parse(pattern).matches(text, mode="finditer")
    assert reported(found, "groups") == PYTHON.run(pattern, "", "finditer", [text])[0], pattern
    return found


@pytest.mark.parametrize("atom", CLASSES.split(), ids=ascii)
def test_a_class_or_letter_matches_the_same_characters_under_each_flag(atom):
    for flags in ("", "(?a)", "(?i)", "(?ai)"):
        assert_matches_as_in_re(flags + atom, CASES)


@pytest.mark.parametrize(("pattern", "text"), CONSTRUCTS, ids=ascii)
def test_a_construct_finds_the_same_matches(pattern, text):
    assert_matches_as_in_re(pattern, text)


def test_groups_keep_their_names():
    (match,) = rx.parse("(a)(?P<n>b)(c)(?P<m>d)").matches("abcd")
    assert match.names == (None, "n", None, "m")


def test_only_the_non_boundary_gets_a_note_on_versions():
    (note,) = rx.compare(r"a\Bb", "a").notes
    assert note.kind == "engine-version"
    assert note.text.startswith(r"in the left pattern, before 3.14, \B fails in an empty string")
    assert rx.compare(r"a\b", "b").notes == ()


def test_inputs_are_bytes_for_a_bytes_pattern_and_text_for_a_str_pattern():
    assert rx.equivalent(b"(?s).", rb"[\0-\xff]")
    assert not re.fullmatch(r"[\0-\xff]", rx.compare("(?s).", r"[\0-\xff]").counterexample)
