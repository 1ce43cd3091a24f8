"""Where an engine departs from its documentation, we follow the engine or give no verdict."""

import re

import pytest

import regex_equiv as rx

from ..support.engines import EngineFailed, engine
from ..support.oracle import PYTHON, check_pair

HANGUL = "가각간갇갈감갑강개"
# The dialect, its flags, two patterns, and a text that shows what the engine does.
FOLLOWED = [
    ("pcre2", "", r".*x?\R", r"[^\n]*x?\R", "b\rb"),
    ("pcre2", "", r"\R+\s", r"(?:\R)+\s", "\n\n"),
    ("pcre2", "", r"\S*\h", r"[\S]*\h", "x\xa0"),
    ("pcre2", "u", r"\w+\p{Pc}", r"(?:\w)+\p{Pc}", "x_"),
    ("pcre2", "u", r"\PN+\PL", r"[\PN]+\PL", "--"),
    ("pcre2", "u", r"\p{Katakana}+\p{Hiragana}", r"[\p{Katakana}]+\p{Hiragana}", "アー"),
    ("pcre2", "", r"\d+(?:em)?+\d", r"\d+(?:em)?\d", "77"),
    ("pcre2", "", r"(*NO_AUTO_POSSESS)\d+(?:em)?+\d", r"\d+(?:em)?\d", "77"),
    ("pcre2", "", "x+(?>|y)x", "x+x", "xx"),
    ("pcre2", "u", f"[é-ž{HANGUL}]", f"[é-ž]|[{HANGUL}]", "ł"),
    ("pcre2", "", r"(*UCP)[^\p{Any}\d]", "(?!)", "x"),
    ("pcre2", "i", "x(?^)y", "x(?-i)y", "XY"),
    ("pcre2", "u", r"(?a)\d\w", "[0-9][0-9a-zA-Z_]", "٣é"),
    ("pcre2", "iu", "(?r)k", "(?-i)[kK]", "\u212a"),
    ("pcre2", "", r"(?(DEFINE)(?<n>\d{1,2}))(?&n):(?&n)", r"\d\d?:\d\d?", "1:23"),
    ("pcre2", "", "^(x|xy)(?1)z", "^(x|xy)(?>x|xy)z", "xxyz"),
    ("pcre2", "", "(?<=x(?(DEFINE)(a+))y)z", "(?<=xy)z", "xyz"),
    ("pcre2", "", r"(*NO_START_OPT)(xx|y\1?)", "xx", "y"),
    ("pcre2", "", r"^(x|y\1)+$", "^x+$", "xyx"),
    ("re2", "", "[sS]|y", "[sSy]", "ſ"),
    ("re2", "", "y|[kK]", "[kKy]", "\u212a"),
    ("re2", "", "[sS]|(?:)y", "[sSy]", "ſ"),
    ("javascript", "", "(?i:x)y", "[xX]y", "XY"),
    ("javascript", "", "(?i:get|put)s", "(?:[gG][eE]|[pP][uU])[tT]s", "PUTs"),
    ("javascript", "i", "(?-i:[a-z]+)1", "[a-z]+1", "A1"),
    ("javascript", "", "(?s-m:.$)", ".$", "\n"),
    ("javascript", "", r"(?:(?<n>x)|(?<n>y))\k<n>", "xx|yy", "yy"),
    ("javascript", "iv", r"[\w--[k\d]]", "[a-jl-z_]", "\u212a"),
    ("javascript", "iv", r"\P{ASCII}", r"[^\x00-\x7f]", "ſ"),
]
UNDECIDED = [
    ("javascript", "i", "ſ|sx|sy", "ſ|s[xy]", "sx"),
    ("javascript", "", "^(?i:x|[y1])$", "^[xXyY1]$", "Y"),
    ("javascript", "v", "(?i:x)[y]", "[xX]y", "xY"),
    ("javascript", "", "(?i:μ)", "[μΜµ]", "µ"),
    ("javascript", "u", r"()(?!\1)", "(?!)", "😀"),
    ("pcre2", "", "(?:x|.*){0}y", "y", "zy"),
    ("pcre2", "", "((?(?=x)x))(?<=(?1))", "((?(?=x)x))", ""),
    ("pcre2", "i", "(?=a)x?A", "(?=a)x?a", "AK"),
    ("pcre2", "", "(?=a|[aA]).", "[aA]", "A"),
    ("pcre2", "", r"(xx|y\1?)", r"(y\1?|xx)", "y"),
    ("pcre2", "", r"(xxx|y\2*)(\1)", r"(y\2*|xxx)(\1)", "yy"),
    ("pcre2", "", r"((?(?=x)xx|y\1?))", r"((?(?!x)y\1?|xx))", "y"),
    ("re2", "", "x[Ss]|xy", "x[Ssy]", "xſ"),
]


@pytest.mark.parametrize(("dialect", "flags", "left", "right", "text"), FOLLOWED, ids=ascii)
def test_verdicts_follow_the_engine(dialect, flags, left, right, text):
    real = engine(dialect)
    assert check_pair(real, left, right, "search", "strings", [text], flags) != "undecided"
    for pattern in (left, right):
        found = rx.parse(pattern, dialect=dialect, flags=flags).accepts(text, mode="search")
        assert found == bool(real.run(pattern, flags, "search", [text])[0])


@pytest.mark.parametrize(("dialect", "flags", "left", "right", "text"), UNDECIDED, ids=ascii)
def test_undecided_where_the_documentation_would_mislead(dialect, flags, left, right, text):
    runs = [engine(dialect).run(pattern, flags, "search", [text]) for pattern in (left, right)]
    assert bool(runs[0][0]) != bool(runs[1][0])
    with pytest.raises(rx.Unsupported):
        rx.compare(left, right, dialect=dialect, flags=flags, mode="search")
    assert rx.equivalent(left, left, dialect=dialect, flags=flags, mode="search")


def test_an_astral_capital_before_an_empty_group():
    outcome = check_pair(PYTHON, "𐐂(?:)|x", "𐐪|x", "fullmatch", "strings", ["𐐂", "𐐪"], "i")
    assert (outcome == "equivalent") == bool(re.fullmatch("(?i)𐐂(?:)|x", "𐐪"))


@pytest.mark.parametrize("pattern", ["(?<=(?:)*)x", "(?<=(?:^)+)x", r"\N{", r"(x)\g{{1}", "(?2)()"])
def test_what_pcre2_rejects(pattern):
    assert not engine("pcre2").is_valid(pattern)
    with pytest.raises(rx.PatternError):
        rx.parse(pattern, dialect="pcre2")


def test_the_anchored_flag_applies_to_every_search_of_finditer():
    outcome = check_pair(engine("pcre2"), "x?", "^x?", "finditer", "spans", ["", "x", "y"], "A")
    assert outcome == "different"


def test_one_tree_is_equivalent_to_itself_whatever_its_quirk():
    options = {"dialect": "javascript", "flags": "u", "mode": "finditer", "same": "spans"}
    assert rx.equivalent(r"(?!\.)[a-z.]*", "(?![.])[.a-z]*", **options)


def test_a_duplicate_name_that_only_v8_accepts():
    pattern = "(?<n>a)|(?<n>b)(?<n>c|d)"
    assert engine("javascript").is_valid(pattern)
    with pytest.raises(rx.Unsupported):
        rx.parse(pattern, dialect="javascript")


def test_php_steps_into_a_character_without_the_modifier_u():
    options = {"dialect": "php", "mode": "finditer", "same": "spans"}
    with pytest.raises(EngineFailed, match="inside a character"):
        engine("php").run("/(*UTF)y*/", "", "finditer", ["üz"])
    with pytest.raises(rx.Unsupported, match="modifier u"):
        rx.compare("/(*UTF)y*/", "/y*/u", **options)
    assert rx.equivalent("/(*UTF)y*/", "/y*/u", alphabet=rx.ASCII, **options)
    assert rx.equivalent("/(*UTF)y+/", "/y+/u", **options)


@pytest.mark.parametrize(
    ("dialect", "flags", "left", "right"),
    [
        ("pcre2", "", "(?:.*){0}y", "y"),
        ("pcre2", "", "(?:x|z*){0}y", "y"),
        ("pcre2", "", "(?=a)x?a", "a"),
        ("python", "i", "x𐐂", "x𐐪"),
        ("re2", "", "(?:(?:a|)b?)*", "[ab]*"),
    ],
    ids=ascii,
)
def test_a_pattern_that_only_resembles_a_fault_is_decided(dialect, flags, left, right):
    assert rx.equivalent(left, right, dialect=dialect, flags=flags, mode="search", same="spans")


@pytest.mark.parametrize("loop", ["(?:(?:|a)b?)*", "(?:(?:a?|c)b?)*", "(?:a??b?)*"])
def test_re2_spans_are_undecided_if_a_loop_prefers_to_match_nothing_midway(loop):
    with pytest.raises(rx.Unsupported, match="match nothing midway"):
        rx.compare(loop, "[ab]*", dialect="re2", mode="search", same="spans")
