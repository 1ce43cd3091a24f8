"""RE2's departures from its documentation are followed, or leave the matches undecided."""

import pytest

from ..support.oracle import strings
from .test_pcre2_faults import obstacle
from .test_pcre2_syntax import check_matches, words
from .test_pcre2_versions import version_notes

THIRD_CASES = ["ſ", "\u212a", "aſ", "ſa", "s", "K", "a", "b"]


@pytest.mark.parametrize(
    "pattern",
    words("""
        [Ss]|a a|[Kk] [Ss]|[Kk] [Ss]|[ab] ([Ss]|a) bb|[Ss]|a [Ss]|a|bb b|a|[Ss]|c bb|a|[Ss]
        [Ss] [Ss]|ab ab|[Ss] [Ss]|a* [Ss]|(a) [Ss]|[Ss] [Ss]a|b a[Ss]|bc [Ss]a|[Ss]b
        [Ss]|bb|a [Ssa]|b a[Ss]|a[Ss] [Ss]| ab|cc|[Ss]|a [Ss]|a|cc|ab [Ss]|(?:a|b)c
    """),
)
def test_merged_alternatives_gain_the_third_case_of_a_letter(pattern):
    check_matches("re2", pattern, "", THIRD_CASES, "fullmatch")


@pytest.mark.parametrize(
    ("pattern", "position"),
    [
        ("a[Ss]|ab", 0),
        ("ab|a[Ss]", 0),
        ("b(c(a[Ss]|ab))", 3),
        ("(?:ab)[Ss]|abc", 0),
        ("[Ss]|a|ab", 0),
        ("ab|a|[Ss]", 0),
        ("[Ss]b|[Ss]|a", 0),
        ("a|[Ss]|[Ss]b", 0),
        ("[Ss]|(?:a|bc)", 0),
        ("(?:bc|a)|[Ss]", 0),
        ("[Ss]|(?:a|b)", 0),
        ("[Ss]|a|(?:ab|cc)", 0),
        ("a[Ss]|a(?:b|c)", 0),
    ],
)
def test_a_merge_that_depends_on_factoring_is_undecided_for_the_third_case(pattern, position):
    assert obstacle("re2", pattern, "ſ") == ("[Ss] or [Kk] at the end of an alternative", position)
    check_matches("re2", pattern, "", ["as", "S", "\u212a"])


@pytest.mark.parametrize(("alphabet", "count"), [("sſ", 1), ("s\u212a", 0)], ids=ascii)
def test_a_third_case_gets_a_note_about_go_if_it_can_occur(alphabet, count):
    notes = version_notes("re2", "[Ss]|a", alphabet=alphabet)
    assert ["Go does not" in note for note in notes] == [True] * count


def test_an_empty_match_inside_a_character_is_undecided_at_the_first_non_boundary():
    construct = "an empty match that can fall inside a character"
    assert obstacle("re2", r"\ba|\B|\B", "é") == (construct, 4)
    check_matches("re2", r"\b|^", "", ["aéa"], "finditer")


@pytest.mark.parametrize(
    ("pattern", "position"),
    [("(a*?)+", 5), ("((a?)?b?)*", 9), ("b*((|a)b?)+", 10), ("((b|a?|c)b?)*", 12)],
)
def test_spans_are_undecided_if_a_loop_can_prefer_to_match_nothing_midway(pattern, position):
    construct = "loop whose body can prefer to match nothing midway"
    assert obstacle("re2", pattern) == (construct, position)


@pytest.mark.parametrize(
    "pattern",
    words("""
        (a*?){2} (a*?b)+ (a*)+ ((|a))+ ((a|)b?)+ ((^|$)a?)+ ((a?){2})+ ((a|b)?)+
        ((a+)?)* (a{2}?|)+ ((a?b)?)+
    """),
)
def test_other_loops_that_can_match_nothing_are_decided(pattern):
    check_matches("re2", pattern, "", strings("ab", 2))
