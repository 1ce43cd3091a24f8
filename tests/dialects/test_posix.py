"""The longest-match rule and GNU's special cases, tested against grep and sed."""

from contextlib import nullcontext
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


# A dialect, flags, a pattern, and lines on which the special case changes the matches.
@pytest.mark.parametrize(
    ("dialect", "flags", "pattern", "texts"),
    [
        (EXTENDED, "", r"\<.|.\>\.", ["ab é_1 cd.", "-."]),
        (EXTENDED, "", r"\`a|b\'|\Bc", ["aa bb", "c cc"]),
        (EXTENDED, "", r"\w\W\s\S", ["é-\u2003a", "_- a", "ab a", "a-  "]),
        (EXTENDED, "", r"^a|b$|c.[^x]", ["x\na", "b\nx", "c\n\n"]),
        (EXTENDED, "", "a*", ["baac"]),
        (EXTENDED, "", "a{,2}b{2}{2}", ["aaabbbbb"]),
        (EXTENDED, "", "[^]a][[.-.][=b=]][+--]", ["x-,", "]b+", "xb-"]),
        (EXTENDED, "", r"((a)|b)c\2|(x)\30", ["aca", "bc", "xx0"]),
        (EXTENDED, "i", r"[a-c][^d]é|[[:lower:]]1", ["BxÉ", "bDé", "A1"]),
        (EXTENDED, "i", r"(a)\1|[0-a]", ["aA", "_", "b"]),
        (EXTENDED, "", "[[:upper:]][-a][a-][é]", ["A--é", "a--é"]),
        (EXTENDED, "i", "[[:digit:]]", ["a1"]),
        (EXTENDED, "S", r"a\tb\n[\\t]", ["a\tb\n\\", "a\tb\nt", "atbnt"]),
        (EXTENDED, "S", r"\d065\o102\x43[\t]", ["ABC\t", "ABCt"]),
        (BASIC, "", r"\(^a\|b$\)\|\(*c\)", ["aa bb", "^a b$ *c"]),
        (BASIC, "", r"\?a\+b\{2\}c+", ["?aabbc+", "abbcc"]),
    ],
    ids=ascii,
)
def test_matches_are_those_of_sed(dialect, flags, pattern, texts):
    regex = rx.parse(pattern, dialect=dialect, flags=flags)
    found = [[(match.span,) for match in regex.matches(text, mode="finditer")] for text in texts]
    assert found == engine(dialect).run(pattern, flags, "finditer", texts)


@pytest.mark.parametrize(
    ("dialect", "pattern"),
    [
        *((EXTENDED, text) for text in ("a{", "a)", "*a", "a{}", "a{1,2,3}", "a{32768}")),
        *((EXTENDED, text) for text in ("[[:alpha:]-z]", "[[:word:]]", "[[.ab.]]", "[b-a]")),
        *((EXTENDED, text) for text in ("[a-é]", "[[.é.]]", "[:[.a.]:]")),
        *((EXTENDED, text) for text in ("[::]", "[:a-b:]", r"(a\1)", r"((a)|b)\2")),
        *((BASIC, text) for text in ("a**", r"a*\+", r"\{1\}", r"a\{", r"a\)")),
    ],
)
@pytest.mark.parametrize("tool", ["G", "S"])
def test_a_pattern_is_rejected_exactly_if_the_chosen_tool_rejects_it(dialect, pattern, tool):
    is_valid = engine(dialect).is_valid(pattern, tool)
    with nullcontext() if is_valid else pytest.raises(rx.PatternError):
        rx.parse(pattern, dialect=dialect, flags=tool)


# Each fault of glibc in docs/posix.md, and a similar pattern that glibc gets right.
@pytest.mark.parametrize(
    ("faulty", "safe"),
    [
        ("(^a)+", "(^a)*"),
        ("(^a){2}", "(^a)?"),
        (r"(\<a){2}", r"(a\>){2}"),
        (r"(\<a)+", r"(\<(a))+"),
        (r"(\sa?)^b", r"(\sa)^b"),
        (r"(a?\s)^b", r"(a?\s)\`b"),
        (r"(\s)a\1^b", "a?b?^c"),
        (r"(^a|\s){,}", r"(^a|\s)?"),
        (r"\sa?^b", r"\sa^b"),
        (r"a$b?\s", r"a$b\s"),
        (r"(^a|\s)*", "(^a|b)*"),
        (r"(a)*\1", r"(a)*(b)?\2"),
        (r"(^a)\1", r"^(a)\1"),
        (r"((a?)*)\1", r"(a*)\1"),
        (r"((a|bb)|c)\2", r"((a|b)|c)\2"),
        (r"(a|bb)\1+", r"(a|b)\1+"),
        (r"(a)(\1?)*", r"(a)(\1b)*"),
    ],
)
def test_only_the_patterns_that_glibc_gets_wrong_have_quirks(faulty, safe):
    assert rx.parse(faulty, dialect=EXTENDED)._pattern.quirks
    assert not rx.parse(safe, dialect=EXTENDED)._pattern.quirks


@pytest.mark.parametrize(
    ("tool", "left", "right", "mode", "kind"),
    [
        ("G", "a{", r"a\{", "search", "engine-version"),
        ("G", r"[\t]", r"t|\\", "search", "engine-version"),
        ("G", "é*", "(é+)?", "finditer", "engine-version"),
        ("S", "a*", "a+", "finditer", "empty-matches"),
    ],
)
def test_naming_the_tool_removes_the_note(tool, left, right, mode, kind):
    def note_kinds(flags):
        result = rx.compare(left, right, dialect=EXTENDED, flags=flags, mode=mode, same="spans")
        return {note.kind for note in result.notes}

    assert kind in note_kinds("")
    assert kind not in note_kinds(tool)


@pytest.mark.parametrize(
    ("flags", "pattern"),
    [("S", r"\x2a"), ("S", r"\xe9"), ("S", r"\cA"), ("", "a\nb"), ("G", "{1}a"), ("G", "(*)")],
)
def test_constructs_that_are_not_modelled_are_unsupported(flags, pattern):
    with pytest.raises(rx.Unsupported):
        rx.parse(pattern, dialect=EXTENDED, flags=flags)


def test_a_dollar_before_a_literal_bar_has_a_quirk_in_basic_syntax():
    assert rx.parse("a$|b", dialect=BASIC)._pattern.quirks
    assert not rx.parse("a$b|c", dialect=BASIC)._pattern.quirks
