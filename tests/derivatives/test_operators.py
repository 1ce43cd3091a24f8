"""Derivatives of intersections, complements and choices whose paths meet again."""

import pytest

import regex_equiv as rx
from regex_equiv.derivatives.automaton import PartialDerivativeAutomaton
from regex_equiv.derivatives.contexts import START_CONTEXT

from ..terms.building import lowered


@pytest.mark.parametrize(
    ("pattern", "plain"),
    [("[ab]&[bc]", "b"), ("(a+&~(aa))b", "(a|aaa+)b"), ("((a|bc)&(a|b.))+", "(a|bc)+")],
)
def test_an_intersection_keeps_the_strings_at_which_an_operand_ends(pattern, plain):
    assert rx.equivalent(pattern, plain, dialect="brics")


def test_paths_that_meet_again_are_followed_once():
    # There are 2**30 ways through the choices before the first character.
    choices = "(?:a??b??|b??)" * 30
    result = rx.compare(
        choices + "c", choices + "c?", mode="match", same="spans", max_states=20_000
    )
    assert result.counterexample == ""


def test_an_operand_of_an_intersection_can_have_two_moves_on_one_letter():
    assert rx.equivalent("(ab|ac)&~(ab|b)&(ab|ad|.c)", "ac", dialect="brics")
    assert rx.compare("(ab|ac)&~(a.|b)", "ac", dialect="brics").counterexample == "ac"


def test_a_given_automaton_can_be_restricted_by_a_pattern():
    any_number = rx.DFA({0: {"a": 0}}, 0, [0])
    assert rx.compare(any_number, "a{0,3}", within="(?:aaa)*").counterexample == "a" * 6


def test_brzozowski_derivatives_are_whole_terms_and_not_sets_of_threads():
    machine = rx.to_dfa("(?:ab|ac)d")
    assert machine.labels[machine.state_after("a")] == "[bc]d"


def test_a_complement_reads_no_character_at_the_end_of_the_input():
    within = rx.parse("(~a)b", dialect="brics")
    assert rx.compare("[ab]*", "(?!)", within=within).counterexample == "b"


def test_the_nfa_of_a_pattern_with_lookahead_has_a_state_for_each_thread():
    assert sorted(rx.to_nfa("(?=a)(?:ab|acd)").labels.values())[1:] == ["b", "cd", "d", "ε"]


def test_the_linear_form_lists_a_step_once_however_many_paths_lead_to_it():
    builder, term = lowered("(?:a??|b??)c", same="spans")
    steps = PartialDerivativeAutomaton(builder.table).derivatives.form(term, START_CONTEXT)
    assert ["".join(builder.alphabet.chars(step.mask)) for step in steps] == ["c", "a", "b"]
