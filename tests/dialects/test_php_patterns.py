"""Where the php dialect differs from pcre2: delimiters, modifiers and `\\K` in a lookaround."""

import pytest

import regex_equiv as rx

from .test_pcre2_errors import rejection
from .test_pcre2_faults import obstacle
from .test_pcre2_syntax import check_matches
from .test_pcre2_versions import version_notes


@pytest.mark.parametrize(
    ("pattern", "flags"),
    [("/a./i", "s"), ("/a./ s\r\n", ""), (" {(*UTF)(*UCP)\\w+}", ""), ("/a?/", ""), ("/a?/u", "")],
)
def test_modifiers_and_flags_apply_together(pattern, flags):
    check_matches("php", pattern, flags, ["A\n", "a\nab"], "finditer")


def test_a_single_byte_can_be_matched_only_without_utf():
    check_matches("php", r"/\C/", "", ["a\n"], "finditer")
    with pytest.raises(rx.Unsupported, match=r"\\C at position 1"):
        rx.parse(r"/\C/u", dialect="php")


def test_the_flags_are_only_those_given_outside_the_text():
    assert rx.parse("/a/i", dialect="php", flags="sm").flags == "ms"


@pytest.mark.parametrize(
    ("pattern", "reason", "position"),
    [
        ("/a/ie", "unknown modifier 'e'", 4),
        ("/a/g", "unknown modifier 'g' (preg_match_all is the mode finditer)", 3),
        (" /a(/i", "missing ) for the group that opens", 3),
    ],
)
def test_an_error_is_located_in_the_text_with_its_delimiters(pattern, reason, position):
    assert rejection("php", pattern) == (reason, position)


def test_the_modifier_r_keeps_ascii_apart_and_needs_a_recent_php():
    assert not rx.parse("/k/iur", dialect="php").accepts("\u212a")
    assert version_notes("php", "/k/r") == ["PHP before 8.4 rejects the modifier r; check yours"]


def test_the_modifier_u_gets_no_note_about_grep():
    assert version_notes("php", r"/\d/u") == []


@pytest.mark.parametrize(
    ("pattern", "is_acceptance_known"),
    [
        (r"/(?=\K)a/", True),
        (r"/(?<=\Kb)a/", True),
        (r"/(?=a\K)/", False),
        (r"/(?=a(?=\K))/", False),
    ],
)
def test_k_in_a_lookaround_hides_the_span_and_may_hide_the_match(pattern, is_acceptance_known):
    assert obstacle("php", pattern) == (r"\K in a lookaround", pattern.index(r"\K"))
    regex = rx.parse(pattern, dialect="php")
    if is_acceptance_known:
        assert regex.accepts("ba", mode="search")
    else:
        with pytest.raises(rx.Unsupported):
            regex.accepts("ba", mode="search")


def test_empty_matches_in_wide_text_are_undecided_only_for_utf_without_the_modifier():
    assert obstacle("php", "/(*UTF)a*/", "é", "finditer") == ("(*UTF) without the modifier u", 1)
    check_matches("php", "/(*UTF)a*/", "", ["ba"], "finditer")
    check_matches("php", "/(*UTF)a+/", "", ["éa"], "finditer")
    check_matches("php", "/(*UTF)a*/u", "", ["éa"], "finditer")
    check_matches("pcre2", "(*UTF)a*", "", ["éa"], "finditer")
