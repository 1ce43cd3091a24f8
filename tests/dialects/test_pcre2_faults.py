"""Matches are undecided where PCRE2 has a fault that is not modelled, and decided nearby."""

import pytest

import regex_equiv as rx

from ..support.oracle import strings
from .test_pcre2_syntax import check_matches, words

ASSERTED = "letter that this lookahead asserts"
CONDITIONAL = "conditional in a lookbehind"
CYCLE = "reference that leads back to its own group"
ZERO = "group that is repeated {0} times"


def obstacle(dialect, pattern, text="", mode="search"):
    """Return the construct that leaves the matches in `text` undecided, and its position."""
    regex = rx.parse(pattern, dialect=dialect)
    with pytest.raises(rx.Unsupported) as raised:
        regex.matches(text, mode=mode)
    return raised.value.construct, raised.value.position


@pytest.mark.parametrize(
    ("pattern", "construct", "position"),
    [
        ("(?:a|.*){0}b", ZERO, 8),
        ("(?s)(?:a|.*b|c){0}b", ZERO, 15),
        ("(?:a|^b){0}b", ZERO, 8),
        ("(?=(?:a|b){0})a", ZERO, 10),
        ("(?=(?:(?:a|b){0}))a", ZERO, 13),
        ("(a)?(?<=(?(1)a))", CONDITIONAL, 8),
        ("(a)?(?<!(?:(?(1)a)))", CONDITIONAL, 11),
        (r"(a)(?<=\1)(?(1)b)\1", CONDITIONAL, 10),
        ("(a)(?<=(?1))(?(1)b)(?1)", CONDITIONAL, 12),
        ("(?i)(?=a)b?A", ASSERTED, 4),
        ("(*pla:a)b?[aA]", ASSERTED, 0),
        ("(?=[aA])b?a", ASSERTED, 0),
        ("(?=ab)b?[aA]", ASSERTED, 0),
        ("(?=a)(?=.)b?[aA]", ASSERTED, 0),
        ("(?!b)(?=(?=a))b?[aA]", ASSERTED, 5),
        ("(?=a)(?:b|[aA])", ASSERTED, 0),
        ("(?=a)[aA]?", ASSERTED, 0),
        ("(?=a)(?:)b{0}b?[aA]", ASSERTED, 0),
        ("(?=a|[aA]).", ASSERTED, 0),
        ("(?=a|[aA])[a-z]", ASSERTED, 0),
        ("(*UTF)(?i)(?=θ)b?θ", ASSERTED, 10),
        (r"(aa|b\1?)", CYCLE, 5),
        (r"(aaa|bbb|b\1?)", CYCLE, 10),
        (r"(a)(aaa|\1b\2?)", CYCLE, 11),
        (r"(a)(\1|bb\2?)", CYCLE, 9),
        (r"(aaa|b\2*)(\1)", CYCLE, 6),
        (r"(a)?((?(1)aa|b\2?))", CYCLE, 14),
    ],
    ids=ascii,
)
def test_a_fault_is_reported_at_its_construct(pattern, construct, position):
    assert obstacle("pcre2", pattern) == (construct, position)


@pytest.mark.parametrize(
    "pattern",
    [
        *words(r"""
            (?:.*|a){0}b (?:a|.){0}b (?:a|.?){0}b (?:a|\d*){0}b (?:a|.*)?b (?:a|.*){1}b
            (?!(?:a|b){0}b)a (?:(?:a|b){0})a .{0}b
            (a)?(?<=a)(?(1)b) (a)\1(?<=a)(?(1)b) (a)(?1)(?<=a)(?(1)b)
            (a)?(?!(?(1)b))(?<=a) (a)?(?=(?(1)b))(?<=a)
            (?=a)[aA] (?=[aA])a+ (?=a)[aA]b (?=a)b{0}[aA] (?=a)b?a (?=a)b?[bB]
            (?=a)b?[a-e] (?=[a-e])b?a (?=a). (?=[aA]). (?=a|[bB]). (?=[aA]|[aA]).
            (?=.)(?!a)b?[aA] (?=.)(?<=a)b?[aA] .(?=a)b?[aA] (?=ba)b?.[aA] (?=.a)b?[aA]
            (?=(?!a))b?[aA] (?=ab)a?b (?=a)(?:[aA]){0}. (?=b?) (?=a)(?:)[aA] (?=abb)b?[bB]
            (a|b\1?) (a|bb\1?) (b\1?|aa) (a)(aa|b\1?) (a)(\1)(aa|b\2?) (a\1?)(aa|b)
        """),
        r"(a+|b\1?)",
        r"(*NO_START_OPT)(aa|b\1?)",
    ],
)
def test_a_pattern_that_only_resembles_a_fault_matches_as_in_the_engine(pattern):
    check_matches("pcre2", pattern, "", [*strings("aAb", 2), "aab"])


@pytest.mark.parametrize(("pattern", "construct"), [(r"a\Kb", r"\K"), (r"a\Gb", r"\G")])
def test_later_matches_are_undecided_if_the_start_is_moved_or_tested(pattern, construct):
    assert obstacle("pcre2", pattern, mode="finditer") == (construct, 1)
