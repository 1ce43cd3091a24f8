"""Java's special cases, each tested against the JDK."""

from contextlib import nullcontext

import pytest

import regex_equiv as rx

from ..support.engines import engine
from ..support.heuristics import taking_heuristics
from ..support.oracle import check_pair

# Flags, two patterns that differ under finditer, and a text that shows what the engine does.
SPECIAL_CASES = [
    ("iu", "ßß", "[ß][ß]", "ẞẞ"),
    ("i", "é", "(?u)é", "É"),
    ("", r"\bé", r"(?<!\w)é", "éé"),
    ("", r"a\b", r"a(?![\p{L}\p{Nd}_])", "a\u0301"),
    ("", "a$", r"a(?=\n?\z)", "a\r\n"),
    ("m", "^", r"(?<![^\n])", "a\r\n"),
    ("", r"\R\n", r"\R{1}\n", "\r\n"),
    ("", r"(?:^|a){2}b", r"(?:^|a)(?:^|a)b", "ab"),
    ("", r"(?<=\p{L})1", r"(?<=\p{L})1|(?<=𐐀)1", "𐐀1"),
    ("", r"(?<=ba*)c", r"(?<=ba{0,2})c", "baaac"),
    ("", r"\B", r"\B\P{all}?", "😀"),
    ("", "a{2}{2}", "a{4}", "aa"),
    ("", r"[a-z&&[^b]c&&[^a-c]]", r"[d-z]", "a"),
    ("", r"[^a[b]]", r"[^a]", "b"),
    ("x", "[a b]# c\n+ ?", "[a\\ b]+?", "a b"),
    ("", r"\Ga", "a", "aba"),
    ("", r"\1(a)|b", r"(a)|b", "ab"),
    ("", r"(a)\11", r"(a)\t", "aa1"),
    ("q", "a.", "a\\.", "a."),
    ("U", r"\p{Alpha}", r"(?-U)\p{Alpha}", "é"),
]


@pytest.mark.parametrize(("flags", "left", "right", "text"), SPECIAL_CASES, ids=ascii)
def test_special_cases_match_as_in_the_jdk(flags, left, right, text):
    real = engine("java")
    assert check_pair(real, left, right, "finditer", "spans", [text], flags) == "different"
    for pattern in (left, right):
        matches = rx.parse(pattern, dialect="java", flags=flags).matches(text, mode="finditer")
        (expected,) = real.run(pattern, flags, "finditer", [text])
        assert [(match.span, *match.groups) for match in matches] == expected


@pytest.mark.parametrize(
    ("left", "right", "text"),
    [
        ("(?:(?:(a)b){2,}+)?", "(?:(?:(a|a)b){2,})?", "ab"),
        ("(?>(a))b|ac", "(a)b|ac", "ac"),
        ("(?:(a)*b)*", "(?:(a|a)*b)*", "abaab"),
    ],
)
def test_groups_that_java_leaves_stale_are_undecided(left, right, text):
    runs = [engine("java").run(pattern, "", "search", [text]) for pattern in (left, right)]
    assert runs[0] != runs[1]
    with pytest.raises(rx.Unsupported):
        rx.compare(left, right, dialect="java", mode="search", same="groups")
    assert rx.equivalent(left, right, dialect="java", mode="search", same="spans")


@pytest.mark.parametrize(
    ("literal", "pattern"),
    [
        (r'"\\d+\"\u0041\t"', '\\d+"A\t'),
        (r'"a" + "\\." ', r"a\."),
        (r"\\w\101", r"\wA"),
        ('"""\n    a\\\n      \\\\d  \n    """', "a  \\d\n"),
    ],
)
def test_string_literals(literal, pattern):
    assert rx.parse(literal, dialect="java", literal=True).pattern == pattern


@pytest.mark.parametrize("literal", [r'"\d"', '"a', '"a" b'])
def test_literals_that_javac_rejects_are_errors(literal):
    with pytest.raises(rx.PatternError):
        rx.parse(literal, dialect="java", literal=True)


def test_an_error_after_a_quote_has_its_source_position():
    with pytest.raises(rx.PatternError) as caught:
        rx.parse(r"\Q...\E\y", dialect="java")
    assert caught.value.position == 7


@pytest.mark.parametrize("context", [nullcontext, taking_heuristics])
def test_an_empty_iteration_changes_the_language(context):
    with context():
        outcome = check_pair(engine("java"), "(?:^|a){2}", "(?:aa)?", "fullmatch", "strings", ["a"])
    assert outcome == "equivalent"
