"""The longest-match rule and GNU's special cases, tested against grep and sed."""

from random import Random

import pytest

import regex_equiv as rx

from ..support.engines import engine
from ..support.generate import GREEDY, Syntax, near_miss_pair
from ..support.oracle import Tally, check_pair, strings

BASIC = "posix-bre"
EXTENDED = "posix-ere"


def test_the_longest_match_against_the_first():
    result = rx.compare("a|ab", rx.parse("a|ab", dialect=EXTENDED), mode="search", same="spans")
    assert (result.counterexample, result.left.span, result.right.span) == ("ab", (0, 1), (0, 2))
    assert rx.equivalent("ab|a", rx.parse("a|ab", dialect=EXTENDED), mode="search", same="spans")


@pytest.mark.parametrize("mode", ["match", "search", "finditer"])
def test_spans_against_sed(mode):
    syntax = Syntax(("a", "a", "b", ".", "()"), (r"\<", r"\b"), GREEDY, ("(",))
    rng, tally, texts = Random(mode), Tally(), strings("ab ", 4)
    for _ in range(80):
        left, right = (pattern.replace("(?:", "(") for pattern in near_miss_pair(rng, syntax, 7))
        tally[check_pair(engine(EXTENDED), left, right, mode, "spans", texts)] += 1
    tally.require(max_undecided=0.08)


@pytest.mark.parametrize(
    ("dialect", "flags", "left", "right", "text"),
    [
        (BASIC, "", r"*a\|^*b\|\(\+\)", r"[*]a\|^[*]b\|+", "*b"),
        (BASIC, "", "a^b$c", r"a\^b\$c", "a^b$c"),
        (BASIC, "", r"(a|b){2}", r"[(]a[|]b[)][{]2[}]", "(a|b){2}"),
        (EXTENDED, "", r"[\w]", r"\\|w", "\\"),
        (EXTENDED, "", "[]a-]", r"]|a|-", "-"),
        (EXTENDED, "i", "[A-z]", "[a-z]", "_"),
        (EXTENDED, "i", "[[:upper:]]", "[[:alpha:]]", "あ"),
        (EXTENDED, "S", r"\t[\n]\x41", "\t\\nA", "\t\nA"),
        (EXTENDED, "S", r"[\d][\o][\x][\\d]", r"dox(d|\\)", "\\oxd"),
        (EXTENDED, "G", r"\t[\n]", r"t(n|\\)", "tn"),
        (EXTENDED, "G", "*a{)", r"a\{\)", "a{)"),
    ],
)
def test_special_syntax_is_equivalent_to_its_plain_form(dialect, flags, left, right, text):
    real = engine(dialect, False)
    assert check_pair(real, left, right, "search", "strings", [text], flags) == "equivalent"
    found = rx.parse(left, dialect=dialect, flags=flags).accepts(text, mode="search")
    assert found == bool(real.run(left, flags, "search", [text])[0])


@pytest.mark.parametrize("pattern", ["[é-ü]", "[:alpha:]", "[a-c-e]", r"(a)|\1", "a{2,1}", "[a"])
def test_patterns_that_both_tools_reject_are_errors(pattern):
    assert not engine(EXTENDED).is_valid(pattern)
    with pytest.raises(rx.PatternError):
        rx.parse(pattern, dialect=EXTENDED)


@pytest.mark.parametrize(
    ("flags", "left", "right"),
    [
        ("", r"\t", "t"),
        ("i", r"\q", "q"),
        ("", "^*a", "a"),
        ("", r"(a*){2}\1", "a*"),
        ("", r"(a)((\1*)*)+", "a+"),
        ("", r"\s^a", r"\s\`a"),
        ("", r"(^a){0,2}", "(^a)?"),
    ],
)
def test_undecided_where_the_tools_disagree_or_err(flags, left, right):
    with pytest.raises(rx.Unsupported):
        rx.compare(left, right, dialect=EXTENDED, flags=flags)


def test_groups_are_unsupported():
    with pytest.raises(rx.Unsupported, match="groups"):
        rx.compare("(a)", "(a|a)", dialect=EXTENDED, same="groups")


@pytest.mark.parametrize(
    ("option", "left", "right", "text"),
    [
        ("-o", "{x}", r"\{x\}", "{x}"),
        ("-o", "y|{x", r"y|\{x", "{x"),
        ("-o", "*{x", r"\{x", "{x"),
        ("-x", "x)y", r"x\)y", "x)y"),
    ],
)
def test_undecided_where_an_option_of_grep_changes_the_reading(option, left, right, text):
    real = engine(EXTENDED, False)
    assert real.grep(left, "", [text], option) != real.grep(right, "", [text], option)
    question = {"mode": "finditer", "same": "spans"} if option == "-o" else {"mode": "fullmatch"}
    with pytest.raises(rx.Unsupported):
        rx.compare(left, right, dialect=EXTENDED, flags="G", **question)
    assert rx.equivalent(left, right, dialect=EXTENDED, flags="G", mode="search")


@pytest.mark.parametrize("pattern", ["x{1,,", r"x{1,\,"])
def test_an_unfinished_count_that_grep_rejects_gets_no_verdict(pattern):
    assert not engine(EXTENDED).is_valid(pattern)
    with pytest.raises(rx.Unsupported):
        rx.parse(pattern, dialect=EXTENDED)
