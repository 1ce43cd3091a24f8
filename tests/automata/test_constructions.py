"""The languages, sizes, numbering and labels of the automata that are built from patterns."""

import re

import pytest

import regex_equiv as rx

from ..support.oracle import strings


@pytest.mark.parametrize("mode", ["fullmatch", "match", "search"])
@pytest.mark.parametrize(
    ("pattern", "positions"),
    [
        ("ab|c", 3),
        ("[ab]c*", 2),
        ("(ab)+", 2),
        ("a*|b", 2),
        ("a{2,}b", 3),
        ("a{3,}", 3),
        ("ba{1,3}", 4),
        ("b(a|c){0,2}", 5),
        ("(a*)*b", 2),
        ("a{0}b|", 1),
    ],
)
def test_glushkovs_nfa_has_a_state_for_each_position_and_matches_as_re_does(
    pattern, positions, mode
):
    machine = rx.to_nfa(pattern, construction="glushkov", mode=mode, alphabet="abc")
    assert len(machine.states) == 1 + positions + ["fullmatch", "match", "search"].index(mode)
    for text in strings("abc", 4):
        assert machine.accepts(text) == bool(getattr(re, mode)(pattern, text)), text


def test_glushkovs_nfa_of_a_sticky_pattern_starts_at_the_start():
    machine = rx.to_nfa(
        "a", construction="glushkov", dialect="javascript", flags="y", mode="search"
    )
    assert (machine.accepts("ab"), machine.accepts("ba")) == (True, False)


@pytest.mark.parametrize("construction", ["partial-derivatives", "glushkov"])
def test_a_letter_outside_the_alphabet_is_never_read(construction):
    machine = rx.to_nfa("a|bz", construction=construction, alphabet="ab")
    assert list(machine.examples()) == ["a"]


@pytest.mark.parametrize("construction", ["partial-derivatives", "glushkov"])
def test_states_are_numbered_in_code_point_order_and_labelled_with_what_remains(construction):
    machine = rx.to_nfa("cx|[ad]y|bz|dx", construction=construction)
    assert list(machine.labels.values())[1:4] == ["y", "z", "x"]


@pytest.mark.parametrize(
    "pattern", ["(?=a).b|c", r"[ab]\b", "a(?<!b)c?", "(?>a|ab)c", "[ab]|b[ac]"]
)
def test_derivatives_give_automata_that_match_as_re_does(pattern):
    machines = rx.to_nfa(pattern), rx.to_dfa(pattern)
    for text in strings("abc", 3):
        expected = bool(re.fullmatch(pattern, text))
        assert [machine.accepts(text) for machine in machines] == [expected] * 2, text


def test_an_nfa_may_have_exactly_max_states():
    assert len(rx.to_nfa("abc", max_states=4).states) == 4
    with pytest.raises(rx.LimitExceeded):
        rx.to_nfa("abc", max_states=3)


def test_an_unsupported_pattern_is_not_called_the_left_one():
    with pytest.raises(rx.Unsupported, match=r"^unsupported"):
        rx.to_dfa(r"(a+)\1")
