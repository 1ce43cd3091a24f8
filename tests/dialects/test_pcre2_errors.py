"""The reason and the position given for a PCRE2 pattern that is invalid or unsupported."""

import pytest

import regex_equiv as rx

from ..support.engines import engine

NO_GROUP = "reference to a group that does not exist"
TOO_LONG = "lookbehind that is too long or has no length limit"
NOT_ASCII = "a non-ASCII character without UTF"


def short(value):
    return ascii(value)[:40]


def rejection(dialect, pattern):
    """Return our reason and position for a pattern, which the real engine must reject too."""
    assert not engine(dialect).is_valid(pattern)
    with pytest.raises(rx.PatternError) as raised:
        rx.parse(pattern, dialect=dialect)
    return raised.value.reason, raised.value.position


@pytest.mark.parametrize(
    ("pattern", "reason", "position"),
    [
        ("(*UCP)(?#)(*LF)", "misplaced setting (settings must come first in the pattern)", 10),
        (r"(?=a\K)", r"\K is not allowed in a lookaround, except in the php dialect", 4),
        (r"a\N{", r"bad escape \N{ (a character is \N{U+41})", 1),
        (r"a\N{U+41}", r"bad escape \N{U+41}", 1),
        (r"a\y", r"bad escape \y", 1),
        (r"a\c", r"bad escape \c", 1),
        ("a\\c\x1f", "bad escape \\c\x1f", 1),
        ("a\\c\x7f", "bad escape \\c\x7f", 1),
        (r"a\x", r"bad escape \x", 1),
        (r"a\x{g}", r"bad escape \x{g}", 1),
        (r"a\o{18}", r"bad escape \o{18}", 1),
        (r"a\o", r"bad escape \o", 1),
        (r"a\400", r"there is no character \400 without UTF (the flag u)", 1),
        (r"(*UTF)\x{110000}", r"there is no character \x{110000}", 6),
        (r"a\p{" + "x" * 70 + "}", f"unknown property '{'x' * 60}'", 1),
        ("(*UTF)\\p{\u212aana}", "unknown property '\u212aana'", 6),
        (r"a\p{}", "unknown property ''", 1),
        ("a[:alpha:]", "POSIX class outside a class (write it as in [[:alpha:]])", 1),
        ("a[[.alpha.]]", "unknown POSIX class [.alpha.]", 2),
        ("a[[:" + "x" * 50 + ":]]", "unknown POSIX class [:" + "x" * 38, 2),
        (r"[\Qaz\E-b]", "bad character range", 4),
        (r"[a\d-z]", "bad character range", 2),
        ("a(?q)", "unknown option letter", 1),
        ("a(?i-q:b)", "unknown option letter", 1),
        ("a(?^-i)", "unknown option letter", 1),
        ("a(*nope:b)", "unknown kind of group", 1),
        ("a(?<1a>b)", "bad group name", 1),
        ("a(?<é>b)", "bad group name", 1),
        (r"(a)\k<1>", "bad group name", 3),
        (r"(a)\k{1}", "bad group name", 3),
        (r"(?<n>a)\k< n >", "bad group name", 7),
        ("(a)(?&1)", "bad group name", 3),
        ("(a)(?(<1>)b)", "bad group name", 3),
        ("(?|(?<n>a)|(?<m>b))", "two names for one group number", 11),
        ("(?<n>a)(?<n>b)", "duplicate group name (the flag J allows it)", 7),
        *((f"(a){text}", NO_GROUP, 3) for text in (r"\2", r"\g0", r"\g-2", r"\g+0", r"\g-0")),
        *((f"(a){text}", NO_GROUP, 3) for text in (r"\81", r"\k<n>", "(?2)", "(?(2)a)", "(?-2)")),
        (r"\1", NO_GROUP, 0),
        ("a(?(DEFINE)b|c)", "DEFINE has only one branch", 1),
        ("(a)(?(1)b|c|d)", "a conditional has at most two branches", 3),
        ("a(?(?:b)c)", "expected an assertion as the condition", 1),
        ("(" * 251 + ")" * 251, "parentheses nest deeper than 250", 250),
        ("a(?<=b+)", TOO_LONG, 1),
        ("(?=(?<!(b*)))", TOO_LONG, 3),
        ("a(?<=(?<=b)*)", TOO_LONG, 1),
        ("a(?<=(?:b+){0})", TOO_LONG, 1),
        ("a(?<=b{65535}c)", TOO_LONG, 1),
        ("a(?<=b|c{1,256})", TOO_LONG, 1),
        ("a(?<=b{256}|c?)", TOO_LONG, 1),
        (r"(a+)(?<=\1)", TOO_LONG, 4),
        (r"(a+)(?<=b\1{0})", TOO_LONG, 4),
        (r"(a+)(?<=(?1))", TOO_LONG, 4),
        (r"(?|(a))(?:)(?<=b\1)(?=c)", TOO_LONG, 11),
    ],
    ids=short,
)
def test_what_the_engine_rejects_is_an_error(pattern, reason, position):
    assert rejection("pcre2", pattern) == (reason, position)


def test_a_lone_surrogate_is_an_error_with_utf():
    with pytest.raises(rx.PatternError, match="lone surrogate"):
        rx.parse("a\ud800", dialect="pcre2", flags="u")


@pytest.mark.parametrize(
    "pattern",
    [
        "(" * 250 + ")" * 250,
        "(?<=a{65535})",
        "(?<=(?=a+)b)",
        "(?<=(?=a)*b)",
        "(?<=(?(DEFINE)a+)b)",
        "(?<=a)b+(?=c{1,300})",
        "(?|(a))(?<=b)",
        r"(?:(a))(?<=\1)",
        r"(?|(a))(?<=(?=\1))",
        "(?^i)(?-)",
    ],
    ids=short,
)
def test_a_pattern_that_only_resembles_an_error_is_read(pattern):
    assert engine("pcre2").is_valid(pattern)
    assert rx.parse(pattern, dialect="pcre2").pattern == pattern


@pytest.mark.parametrize(
    ("pattern", "construct", "position"),
    [
        ("(*CR)a", "the setting (*CR)", 0),
        (f"(*LIMIT_MATCH={'0' * 40}9)", "the setting (*LIMIT_MATCH=" + "0" * 26, 0),
        ("a(*SKIP)", "a backtracking verb, (*SKIP)", 1),
        ("a(*:m)", "a backtracking verb, (*:", 1),
        ("a(*sr:b)", "this kind of group, (*sr:", 1),
        ("a(?C1)", "this kind of group, (?C", 1),
        ("a(?(VERSION>=10)b)", "this kind of group, (?(VERSION>", 1),
        ("a(?(R)b)", "recursion, or a condition on it, (?(R)", 1),
        (f"(?&{'n' * 50}(1))(?<{'n' * 50}>)", "recursion, or a condition on it, (?&" + "n" * 37, 0),
        *((f"a{call}?", "recursion", 1) for call in ("(?R)", "(?0)", r"\g<00>")),
        ("(a(?2)?)(b(?1))", "recursion", 2),
        (r"a\X", r"\X", 1),
        ("a.bcé", NOT_ASCII, 4),
        (r"a\Qbé\E", NOT_ASCII, 4),
        (r"a\é", NOT_ASCII, 2),
        ("[aé]", NOT_ASCII, 2),
        (r"[\Qaé\E]", NOT_ASCII, 4),
        ("(?xx)[ ^a]", "white space before the ^ of a class", 5),
        (r"[a-\Qcd\E-f]", "quoted text between two ranges", 5),
        (r"(?J)(?<n>a)(?<n>b)\k<n>", "reference to a name that several groups have", 18),
        ("(?(?=(?(?=a)b))c)", "a conditional inside a condition", 0),
        (r"((a)\2)(?1)", "this subroutine call", 7),
        ("((a)?(?(2)b))(?1)", "this subroutine call", 13),
        (r"(a\Kb)(?1)", "this subroutine call", 6),
        (r"((a))((?1)\2)(?3)", "this subroutine call", 13),
        (r"a(?<=b\1)(a)", "this backreference in a lookbehind", 1),
    ],
    ids=short,
)
def test_a_valid_construct_that_is_not_modelled_is_named(pattern, construct, position):
    assert engine("pcre2").is_valid(pattern)
    with pytest.raises(rx.Unsupported) as raised:
        rx.parse(pattern, dialect="pcre2")
    assert (raised.value.construct, raised.value.position) == (construct, position)
