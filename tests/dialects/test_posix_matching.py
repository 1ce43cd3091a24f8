"""Brackets, escapes and operators of the POSIX dialects match as they do in grep and sed."""

import pytest

import regex_equiv as rx

from ..support.engines import engine
from ..support.oracle import reported

BASIC = "posix-bre"
EXTENDED = "posix-ere"


@pytest.mark.parametrize(
    ("dialect", "flags", "pattern", "text"),
    [
        (EXTENDED, "", "[a-a][a-cx-z0][^^]", "ab1 a0^ ay1 a-1"),
        (EXTENDED, "", "[^a]", "a^["),
        (EXTENDED, "S", r"\d9", "\td9"),
        (EXTENDED, "", "[--/][[.a.]-[.c.]]", ".b ,b -d"),
        (EXTENDED, "", "[:a][a:][:[:digit:]:][:a-b:]", "a:1b"),
        (EXTENDED, "i", "[é][^a][[=b=]]", "ÉxB éAb"),
        (EXTENDED, "i", "[_-~]", "aA_{"),
        (EXTENDED, "", r"(a)\1|\.\y", "aA aa .y"),
        (EXTENDED, "", "(a)" * 8 + r"(b)(c)\9", "a" * 8 + "bcb"),
        (EXTENDED, "", r"(a)(b|c\1)|(x|(y)|z)\4", "aca yy"),
        (EXTENDED, "", r"\<a|b\>|\bc", "aa bb cc _a b_"),
        (EXTENDED, "S", r"\x01\x7f\d[\x41\\]", "\x01\x7fdA \x01\x7fd\\"),
        (BASIC, "", r"\(a\)\1\|^*\|b\{2\}\?c", "*aa * bbc c"),
        (BASIC, "", r"a$b|c^", "a$b|c^"),
    ],
    ids=ascii,
)
def test_spans_are_those_of_sed(dialect, flags, pattern, text):
    matches = rx.parse(pattern, dialect=dialect, flags=flags).matches(text, mode="finditer")
    assert matches
    assert [reported(matches, "groups")] == engine(dialect).run(pattern, flags, "finditer", [text])


@pytest.mark.parametrize(
    ("dialect", "pattern", "lines"),
    [
        (EXTENDED, r"(a))[)]\))", ["a))))", "a)))"]),
        (EXTENDED, r"\x41\t\c", ["x41tc", "A\tc"]),
        (EXTENDED, "a|+?b|(*c)", ["b", "c", "+"]),
        (BASIC, r"\{1\}a", ["{1}a", "a"]),
        (BASIC, r"^\{1\}a", ["{1}a", "a"]),
        (BASIC, r"x\|\{1\}a", ["{1}a", "a"]),
    ],
)
def test_lines_are_those_that_grep_prints(dialect, pattern, lines):
    regex = rx.parse(pattern, dialect=dialect, flags="G")
    printed = engine(dialect, False).run(pattern, "G", "search", lines)
    assert [regex.accepts(line, mode="search") for line in lines] == list(map(bool, printed))


def test_stacked_quantifiers_count_as_nesting_only_while_they_last():
    assert rx.parse("a?+" * 1001, dialect=EXTENDED).dialect == EXTENDED
    with pytest.raises(rx.LimitExceeded, match="nests deeper"):
        rx.parse("a" + "?" * 1001, dialect=EXTENDED)
