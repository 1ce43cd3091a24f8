"""Rarely used syntax and exact limits, which random patterns seldom reach."""

import pytest

import regex_equiv as rx

from ..support.engines import engine
from ..support.oracle import PYTHON, reported


def real_engine(dialect):
    return PYTHON if dialect == "python" else engine(dialect)


@pytest.mark.parametrize(
    ("dialect", "flags", "pattern", "texts"),
    [
        ("pcre2", "m", "^$", ["a\n", "a\n\n"]),
        ("pcre2", "D", "a$", ["a\n", "a"]),
        ("pcre2", "mD", "a$", ["a\nb"]),
        ("pcre2", "U", "(a+)(a+?)(a++)?", ["aaaa"]),
        ("pcre2", "", "(?xx)[a b](?x)[c d]", [" c", "a "]),
        ("pcre2", "n", "(a)(?<n>b)", ["ab"]),
        ("pcre2", "", r"(?|(a)(b)|(c))(d)\g{-1}", ["cdd", "abdb"]),
        ("pcre2", "", "(?+1)(a|b)(?-1)", ["aba", "ab"]),
        ("pcre2", "", "(?|(a)|(b))(?1)", ["ba", "bb"]),
        ("pcre2", "", "(?(?!a)b|ac)", ["b", "ac", "a"]),
        ("pcre2", "", r"(a)\11\18", ["a\t\x018", "aa1a8"]),
        ("pcre2", "", r"[\Qac\E-\Qeg\E]", [*"abdfg-"]),
        ("pcre2", "", "[[:<:]]a|b[[:>:]]", ["ca", " a", "bc", "cb"]),
        ("pcre2", "u", r"(?aT)[[:digit:]][[:alpha:]]", ["1é", "٣é"]),
        ("pcre2", "u", r"\P{^Lu}", ["a", "A"]),
        ("pcre2", "i", r"\p{Nd}", ["1", "a"]),
        ("pcre2", "i", r"\p{Lu}\p{Ll}\p{Lt}", ["aAa", "1Aa"]),
        ("pcre2", "", r"\ba\B", ["ab", "ba", "a"]),
        ("pcre2", "", r"(a)(b)\g1\g-1\g{1}\g{ 2 }", ["ababab", "abaaab"]),
        ("pcre2", "", r"(?<n>a|b)\k<n>\k'n'\k{n}\k{ n }(?P=n)", ["aaaaaa", "aaaaab"]),
        ("pcre2", "", r"^(?:(\S*)++\h|y(?1)\xa0)", ["y\xa0", "y"]),
        ("python", "", "(?i:a(?-i:b))(?s-i:.)", ["Ab\n", "AB\n"]),
        ("re2", "", r"\P{^Greek}", ["a", "λ"]),
        ("re2", "U", "(a+)(a+?)", ["aaa"]),
        ("re2", "", "a(?i)*b", ["aaB", "AB"]),
        ("re2", "", "a{01}", ["a", "a{01}"]),
        ("python", "", r"(?i)(s)\1", ["sS", "sſ"]),
        ("python", "", r"(?ai)(k)\1", ["kK", "k\u212a"]),
        ("python", "", "(?:a|ab){2}+c", ["abac", "aac"]),
    ],
    ids=ascii,
)
def test_matches_are_those_of_the_engine(dialect, flags, pattern, texts):
    regex = rx.parse(pattern, dialect=dialect, flags=flags)
    ours = [reported(regex.matches(text, mode="search"), "groups") for text in texts]
    assert ours == real_engine(dialect).run(pattern, flags, "search", texts)


@pytest.mark.parametrize(
    ("dialect", "accepted", "rejected"),
    [
        ("pcre2", "a{65535}", "a{65536}"),
        ("pcre2", "(?<=a{1,255})", "(?<=a{1,256})"),
        ("pcre2", "(?<=a{256}|b)", "(?<=(?:a{256}|b))"),
        ("pcre2", r"(a)(?<=\1)", r"(?|(a))(?<=\1)"),
        ("pcre2", f"(?<{'n' * 128}>)", f"(?<{'n' * 129}>)"),
        ("pcre2", "(?J)(?<n>a)(?<n>b)", "(?<n>a)(?<n>b)"),
        ("pcre2", "(?|(?<n>a)|(?<n>b))", "(?|(?<n>a)|(?<m>b))"),
        ("pcre2", r"\x{ff}", r"\x{100}"),
        ("re2", "(?:a{10}){100}", "(?:a{11}){91}"),
        ("re2", "(?:a{10,}){100}", "(?:a{11,}){91}"),
        ("python", r"(a)(?<=\1)", r"(?<=(a)\1)"),
        ("python", r"\377", r"\400"),
    ],
    ids=lambda value: value[:20],
)
def test_limits_are_those_of_the_engine(dialect, accepted, rejected):
    assert real_engine(dialect).is_valid(accepted)
    assert not real_engine(dialect).is_valid(rejected)
    rx.parse(accepted, dialect=dialect)
    with pytest.raises(rx.PatternError):
        rx.parse(rejected, dialect=dialect)


@pytest.mark.parametrize(
    ("interval", "numerals"),
    [
        ("<08-12>", "08|09|10|11|12"),
        ("<12-8>", "0*(8|9|10|11|12)"),
        ("<007-011>", "00[7-9]|01[01]"),
        ("<0-100>", "0*([0-9]|[1-9][0-9]|100)"),
        ("<123-456>", "12[3-9]|1[3-9][0-9]|[23][0-9][0-9]|4[0-4][0-9]|45[0-6]"),
    ],
)
def test_a_brics_interval_is_the_numerals_between_its_ends(interval, numerals):
    assert rx.equivalent(interval, numerals, dialect="brics")


@pytest.mark.parametrize(
    ("pattern", "warning", "is_noted"),
    [
        ("(?=a)a+", "one letter after a lookahead", True),
        ("(?=[aA])a+", "one letter after a lookahead", True),
        ("(?=a)a", "one letter after a lookahead", False),
        ("(?=a)aa+", "one letter after a lookahead", False),
        (r"(?=\w)a+", "one letter after a lookahead", False),
        ("(?!(?=b))a+", "one letter after a lookahead", False),
        ("(?:ab|a)b+b", "uneven alternatives", True),
        ("(?:ab|cd)b+b", "uneven alternatives", False),
        ("((?:ab|a)b+b)", "uneven alternatives", True),
        ("((?:ab|a)b+b)+", "uneven alternatives", True),
        ("c{2}(?:ab|a)b+b", "uneven alternatives", True),
        ("c*(?:ab|a)b+b", "uneven alternatives", False),
        ("(?:ab|a)b{1,2}b", "uneven alternatives", False),
        ("(?<=ab?)c", "varying length", True),
        ("(?<=a|ab)c", "varying length", False),
    ],
)
def test_notes_about_older_pcre2_versions(pattern, warning, is_noted):
    notes = rx.compare(pattern, "x", dialect="pcre2", mode="search").notes
    assert any(warning in note.text for note in notes) == is_noted


@pytest.mark.parametrize(
    ("dialect", "pattern", "reason", "position"),
    [
        ("python", "a(b(c)", "missing ) for the group that opens", 1),
        ("python", "a(?#b", "missing ) to close the comment", 1),
        ("php", " {a{2}", "missing } to close the delimiter", 1),
        ("brics", '😀"b', 'missing " to close the string', 1),
        ("brics", "a\\", "missing character after the backslash", 1),
    ],
    ids=ascii,
)
def test_an_unfinished_construct_is_reported_where_it_starts(dialect, pattern, reason, position):
    with pytest.raises(rx.PatternError) as raised:
        rx.parse(pattern, dialect=dialect)
    assert (raised.value.reason, raised.value.position) == (reason, position)


@pytest.mark.parametrize(
    ("dialect", "pattern", "reason"),
    [
        ("re2", r"(a)\1", r"bad escape \1 (RE2 has no backreferences)"),
        ("re2", r"\9", r"bad escape \9 (RE2 has no backreferences)"),
        ("re2", r"\y", r"bad escape \y"),
        ("pcre2", r"\o{" + "9" * 30 + "}", r"bad escape \o{" + "9" * 17),
        ("pcre2", r"\x{100}", r"there is no character \x{100} without UTF (the flag u)"),
        ("pcre2", r"(*UTF)\x{d800}", r"there is no character \x{d800}"),
        ("pcre2", r"(*UTF)\x{" + "0" * 30 + "d800}", r"there is no character \x{" + "0" * 17),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_escape_is_quoted_briefly_with_advice_only_where_it_helps(dialect, pattern, reason):
    with pytest.raises(rx.PatternError) as raised:
        rx.parse(pattern, dialect=dialect)
    assert raised.value.reason == reason


@pytest.mark.parametrize(
    ("pattern", "words"),
    [("(?<=a{%s1,})b", "can reject %s in a lookbehind"), ("{%s1}b", "%s follows nothing")],
)
def test_java_notes_quote_only_the_start_of_a_long_count(pattern, words):
    notes = rx.compare(pattern % ("0" * 30), "b", dialect="java").notes
    assert any(words % "{".ljust(20, "0") in note.text for note in notes)
