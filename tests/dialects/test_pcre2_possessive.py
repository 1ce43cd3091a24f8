"""Repeats are possessive exactly where PCRE2's optimiser makes them so, rightly or wrongly."""

from functools import cache

import pytest

import regex_equiv as rx

from ..support.engines import engine
from .test_pcre2_errors import short
from .test_pcre2_faults import obstacle
from .test_pcre2_syntax import check_matches, words

ESCAPES = words(r"\d \D \s \S \w \W . [\s\S] \R \h \H \v \V")
ANCHORS = words(r"$ \Z \z (?m:$)")
PROPERTIES = words(r"""
    \pL \PL \pN \pP \pZ \pC \p{Lu} \P{Lu} \p{Ll} \p{Nd} \p{Po} \p{Pc} \p{Cc} \p{L&} \P{L&}
    \p{Xan} \p{Xsp} \P{Xsp} \p{Xwd} \P{Xwd} \p{Greek} \P{Greek} \p{Han} \p{Xuc} \p{Alpha}
""")


@cache
def member_of(item, flags):
    """Return a character that `item` matches in the real engine, or None."""
    candidates = "aA1 \n!_\x01\xe9@" + "λĀ一" * bool(flags)
    found = engine("pcre2").run(item, flags, "fullmatch", candidates)
    return next((char for char, matches in zip(candidates, found, strict=True) if matches), None)


def check_judgement(repeated, following, flags=""):
    """Fail unless we agree with the engine on whether two items have nothing in common.

    The optimiser looks no further than the atomic group, which never consumes anything. So the
    pattern fails on two equal characters exactly if the repeat has become possessive.
    """
    pattern, text = f"{repeated}+(?>|{following})(?s).", member_of(repeated, flags) * 2
    (expected,) = engine("pcre2").run(pattern, flags, "fullmatch", [text])
    assert rx.parse(pattern, dialect="pcre2", flags=flags).accepts(text) == bool(expected), pattern


@pytest.mark.parametrize("repeated", [*ESCAPES, "a", r"\n", "[^a]", "[a-c]", "[^a-c]", r"\pL"])
def test_items_are_judged_disjoint_as_by_the_engine(repeated):
    for following in [*ESCAPES, *ANCHORS, "a", "1", "[^a]", "[1-3]", r"[^\w]", r"\pN"]:
        check_judgement(repeated, following)


@pytest.mark.parametrize("repeated", PROPERTIES)
def test_properties_are_judged_disjoint_as_by_the_engine(repeated):
    for following in PROPERTIES:
        check_judgement(repeated, following, "u")


@pytest.mark.parametrize(
    ("repeated", "following"),
    [
        *((item, char) for item in (r"\w", r"\W") for char in ("_", "a", "-", "‿")),
        *((item, "1") for item in (r"\p{Alpha}", r"\p{Xuc}", r"\p{Greek}", r"\p{bc=L}")),
        (r"\p{sc=Greek}", r"\p{Han}"),
        (r"\p{Xps}", r"\p{Lc}"),
        (r"\p{Xuc}", r"\P{Xuc}"),
        (r"\p{Alpha}", r"\P{Alpha}"),
        (r"\p{bc=L}", r"\p{Han}"),
        (r"\P{Xan}", r"\p{Nl}"),
        (r"\p{Xan}", r"\p{Nl}"),
        (r"\d", r"\P{Any}"),
        ("[a-c]", r"\P{Any}"),
        (r"\p{Any}", r"\z"),
        (r"\p{Any}", r"\P{Any}"),
    ],
    ids=ascii,
)
def test_rare_properties_are_judged_as_by_the_engine(repeated, following):
    check_judgement(repeated, following, "u")


def test_a_pattern_of_nothing_but_properties_can_be_misjudged():
    check_matches("pcre2", r"\p{Xwd}+\p{Pc}", "u", ["a_"])


@pytest.mark.parametrize(
    ("flags", "item"),
    [
        *(("", item) for item in words(r"[a] [^a] [aa] [aA] [ab] [^aA] [aAb] [a-a] [aA\t-\n]")),
        *(("", item) for item in words(r"[\xe9\xc9] [\s\S] [^\W] [a\pL] [\0-\xff] [a\h]")),
        *(("(*UCP)", item) for item in words(r"[\xe9\xc9] [[:alpha:]] [[:blank:]]")),
        *(("(*UTF)", item) for item in words(r"[éÉ] [kK] [a-c] [^a-c] [aλ] [λĀ] [^aλ] [^λĀ]")),
        *(("(*UTF)", item) for item in words(r"[\s\S] [\0-\xff] [^\0-\xff] [^\W] [\D] [a\pL]")),
        *(("(*UTF)", item) for item in words(r"[\D\pL] [^\D\pL] [^\x{100}-\x{10ffff}]")),
    ],
    ids=ascii,
)
def test_a_class_is_judged_by_what_it_compiles_to(flags, item):
    for other in ("[5-7]", r"\d", r"\h", "5", r"[^\0-\x{fe}]", r"\z", r"\P{Any}"):
        for repeated, following in ((item, other), (other, item)):
            text = member_of(flags + repeated, "u" * (flags == "(*UTF)")) or "5"
            pattern = f"{flags}{repeated}+(?>|{following})(?s)."
            if repeated not in (r"\z", r"\P{Any}"):
                check_matches("pcre2", pattern, "", [text * 2], "fullmatch")


@pytest.mark.parametrize(
    "pattern",
    words("""
        [a-c]+[^λĀ] [a-c]+[^λĀ]? [a-c]+[^λĀ]?1 [a-c]+[^λĀ]{0,2}(?<!aa) [^λĀ]+[a-c]?1
        a+[^λĀ]?1 λ+[^λĀ]a [^λĀ]+λ [^a-c]+[^λĀ]?a [a-c]+(?>|[^λĀ]?1)a [a-c]+[^λ1]?1
        [^λĀ]+(?>|[a-c]?λ)a [a-c]+(?>|[λĀ]?1)a
    """),
    ids=ascii,
)
def test_a_negated_class_of_wide_characters_is_not_examined_if_the_scan_goes_on(pattern):
    check_matches("pcre2", pattern, "u", ["aa", "aa1", "a1a", "11a"])


# PCRE2 believes that \S and \R are disjoint, though both match \x85.
@pytest.mark.parametrize(
    "pattern",
    words(r"""
        \S+\R \S*\R \S?\R \S{1,3}\R \S{2}\R \S+?\R \S++\R \S+\R? \S+\R+ \S+\R{0}\R \S+a{0}\R
        \S+\n?\R \S+a?\R \S+\n*+\R \S+\R|b b|\S+\R \S+\n\R \S+(?:\n|\R) \S+(?:\R|\n) \S+(?:a|\R)
        \S+(?:\R|a) \S+(?:\n|a|\R) \S+(?:|\n)\R \S+(?:\n|)\R \S+(?:)\R \S+(?:\R|) (\S+)\R
        (?:\S+|b)\R (?:b|\S+)\R (?:\S+|b|c)\R (\S+?)\R \S+(\R) \S+(?>\R) \S+?(?:\R) \S+(?=\R)
        \S+(?!a)\R \S+(?<=a)\R \S+\b\R \S+\K\R (a)?\S+(?(1)\R|\R) (a)?\S+\1?\R (?=\S+\R) (?>\S+\R)
        (?=\S+)\R (?>\S+)\R (?=(\S+?)\R?) (?>\S+?\R?) \S+(?>\n?)\R (?<=\S{1,2}\R) (?<=^\S{1,2}\R?)
        (?<=^\S{1,2}(?:\R|)) (?!\S+\R). (\S+)\R(?1)? (?:\S+)\R(b)?(?1)? \S+(\R)(?1)?
        (b)?(?(1)b|\S+)\R (?(?=a)\S+|b)\R (?(?=\S+\R)a|b) (?(?=b)b|\S+\R) (?(?=a)\S+\R|b)
        (?(DEFINE)(\S+\R))(?1) \S+(?:\n)?\R \S+(?:a)?\R \S+(?:\R)?a \S+(?:\R)?\n \S+(?:\n)*\R
        \S+(?:\R)* \S+(?:\R)+ \S+(?:\R)+a \S+(?:\R)*a \S+(?:\R){1}a \S+(?:\R){2} \S+(?:\R){1,2}a
        \S+(?:\R){0,2}a \S+(?:\n){0,2}\R \S+(?:\n){0,3}\R \S+(?:\n){0}\R (?:\S+\R){0}a
        \S+(?:\n?)+\R \S+(?:\n?){2}\R \S+(?:\R)++ \S+(?:\R){2,}+ \S+(?:\n)*+\R \S+(?:\R){1}+
        \S+(?:\R)?+a (?:\S+\R)+ (?:\S+\R)++ (?:\S+\R){2} (?:\S+\R){2,} (?:\S+\R){1,3}
        (?:\S+\R){0}|\S+\R (?:\S+)?\R (?:\S+)+\R (?:\S+)*\R (?:\S+){1}\R (?:\S+)++\R (?:\S+\R?)++a
        (?>\S+\R?)++a (?>\S+\R?)+a (?:\S+\R?){1}+a (\S+\R?)++a(?1)? (\S+\R?)++a (?:\S{2}){2}\R
        (?:\S++){2}\R \S+(?:\R){0}a (?:a+){2}b\R? \S+(?:\R|a)?\R \S+(?:a|\R)?\R
    """),
)
def test_the_scan_follows_the_paths_that_the_engine_follows(pattern):
    check_matches("pcre2", pattern, "", ["a\x85", "a\x85a", "a\x85\x85a", "a\x85a\x85a"])


@pytest.mark.parametrize(
    "pattern",
    [
        *words("""
            a+(?:b)?+a a+(?:b){0,2}+a a+(?:b)*+a a+(?:b){1}+a a+(?:b?){1}+a a+(?:b?){2,}+a
            a+(?:b?)++a a+(?:b|){1}+a a+(?:|b){1}+a a+(?:|b){2}+a a+(?:|b){1,2}+a a+b?+a
            a+(?>|b)a a+(?>b|)a a+(?>(?:b)?)a a+(?>b?)a a+?(?>|b)b a{2}(?>|b)a a+(?>|ab)a
            a+(?>|bac)a a+(?>|(?i)b)a a+(?>|(?i)A)a a+(?>(?:|b)c?)a a+(?:|b)++a
            a+(?>|b)+a a+(?>|b)++a a+(?>|b)*a a+(?>|b){2}a a+(?:|b){2,}+a a+(?:|b){0}+a
            a+(?>|b{0})a a+(?>|b{2})a a+(?>|b+)a (?>a+(?:b)?)a (?>a+|b)a (?:a+){1,2}+b
        """),
        "(*NO_AUTO_POSSESS)a+(?:b)?+a",
    ],
)
def test_the_end_of_a_later_atomic_group_can_end_the_scan(pattern):
    check_matches("pcre2", pattern, "", ["aa", "aaa", "aab", "aaba"])


@pytest.mark.parametrize(
    ("pattern", "position"),
    [
        (r"(?:.+){2}\R", 4),
        (r"(?:.+){1,2}\R", 4),
        (r"(?:.+){0,2}\R", 4),
        (r"(?:\R.+){2,}", 6),
        (r"(?:\R.+){2}(?=a)", 6),
        (r"((?:\R.+){2})(?1)", 7),
    ],
)
def test_a_repeat_that_is_possessive_in_only_some_copies_is_undecided(pattern, position):
    assert obstacle("pcre2", pattern) == ("this repeat", position)


@pytest.mark.parametrize(
    ("pattern", "position"),
    [
        (r"(?:.+\R){901}", 4),
        (r"(?:.+\R){0,901}", 4),
        (r"(?:(?:.+\R){31}){30}", 7),
        (".+(?:" + "|" * 999 + r")\R", 1),
    ],
    ids=short,
)
def test_a_repeat_is_undecided_if_the_optimiser_may_have_stopped_before_it(pattern, position):
    assert obstacle("pcre2", pattern) == ("this repeat", position)


@pytest.mark.parametrize(
    "pattern",
    [
        r"(?:.+\R){1,300}",
        r"(?:(?:.+\R)+){1,200}",
        ".+" + "(?:|)" * 9 + r"\R",
        ".+(?:" + "|" * 1000 + r")\R",
        r"(?:(?>a+)b){0,1000}\h?",
    ],
    ids=short,
)
def test_a_large_pattern_is_decided_if_the_optimiser_is_predictable(pattern):
    check_matches("pcre2", pattern, "", ["a\ra"])
