"""The groups, repeats, classes and errors that the dialects' parsers share."""

import pytest

import regex_equiv as rx
from regex_equiv.parsing.basic_syntax import toggle_operator_escapes


@pytest.mark.parametrize(
    ("dialect", "pattern", "in_python"),
    [
        ("pcre2", "abc+d", "ab(?:c)+d"),
        ("pcre2", r"\Qabc\E+\Qd\E", "abc+d"),
        ("pcre2", r"a\Q\E+", "a+"),
        ("pcre2", "(?i)a1b+", "[aA]1[bB]+"),
        ("pcre2", r"(?i)[a-c\d][^x]", "[a-cA-C0-9][^xX]"),
        ("pcre2", r"[\d\sa-a][^\w-]", r"(?a)[\d\sa][^\w-]"),
        ("pcre2", "(?x)[a b] c", "[a b]c"),
        ("pcre2", "(a(?i)b)c", "a[bB]c"),
        ("re2", r"\Qabc\E+(?i:d)e", "abc+[dD]e"),
        ("javascript", "(?s:.).", r"(?s:.)[^\n\r\u2028\u2029]"),
        ("re2", "[^a-c][d]", "[^abc]d"),
        ("pcre2", "(?(?=a)ab|c)d++", "(?:ab|c)d+"),
        ("posix-ere", "a*b+?", "a*b*"),
        ("java", r"\Qabc\E+[d-f]", "abc+[def]"),
    ],
)
def test_a_pattern_means_the_same_as_its_translation(dialect, pattern, in_python):
    assert rx.equivalent(rx.parse(pattern, dialect=dialect), in_python, alphabet=rx.ASCII)


@pytest.mark.parametrize(
    ("dialect", "pattern", "position", "reason"),
    [
        ("javascript", "a(?$)", 1, "unknown or unterminated group syntax"),
        ("javascript", "😀😀(a", 2, "missing ) for the group that opens"),
        ("javascript", "😀)", 1, "unbalanced parenthesis"),
        ("re2", "a\ud800", 1, "a lone surrogate has no UTF-8 form"),
        ("re2", "a{1001}", 1, "the repetition number is too large"),
        ("re2", r"\Q\E*", 4, "nothing to repeat"),
        ("pcre2", "(?x) *", 5, "nothing to repeat"),
    ],
    ids=ascii,
)
def test_an_error_points_into_the_pattern_as_it_was_given(dialect, pattern, position, reason):
    with pytest.raises(rx.PatternError) as raised:
        rx.parse(pattern, dialect=dialect)
    assert (raised.value.position, raised.value.reason) == (position, reason)


def test_a_character_that_a_class_cannot_hold_is_named():
    with pytest.raises(rx.PatternError, match=r"unexpected '\(' in a class at position 2"):
        rx.parse("[a(", dialect="javascript", flags="v")


def test_free_space_before_a_first_quantifier_is_not_a_repeat():
    with pytest.raises(rx.PatternError, match="nothing to repeat at position 2"):
        rx.parse("  *", flags="x")


@pytest.mark.parametrize(
    ("extended", "basic"),
    [
        ("(a|b)+c?d{2}", r"\(a\|b\)\+c\?d\{2\}"),
        (r"\(a\.\\*", r"(a\.\\*"),
        ("[](|][[:alpha:]+]+", r"[](|][[:alpha:]+]\+"),
    ],
)
def test_posix_operators_are_converted_in_both_directions(extended, basic):
    assert (toggle_operator_escapes(extended), toggle_operator_escapes(basic)) == (basic, extended)
