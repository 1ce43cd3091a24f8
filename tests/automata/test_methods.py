"""The attributes, results and errors of the methods of DFA and NFA."""

from itertools import count, islice

import pytest

import regex_equiv as rx
from regex_equiv.automata import loads

from ..support.automata import WORDS, language

# Accepts a(ba)*, lacks two moves, and cannot reach the state "x".
PARTIAL = rx.DFA(
    {"x": {"a": "p"}, "p": {"a": "q"}, "q": {"b": "p"}},
    "p",
    {"q", "x"},
    labels={"x": "lost", "q": "odd"},
)
ENDS_IN_B = rx.NFA({0: {("a", "b"): 0, "": 1}, 1: {"b": 2}}, 0, 2)


def test_the_parts_of_an_automaton():
    assert (ENDS_IN_B.states, ENDS_IN_B.starts, ENDS_IN_B.finals) == ((0, 1, 2), {0}, {2})
    assert ENDS_IN_B.alphabet == rx.CharSet.of("ab")
    assert set(ENDS_IN_B.transitions) == {
        (0, rx.CharSet.of("ab"), 0),
        (0, None, 1),
        (1, rx.CharSet.of("b"), 2),
    }
    assert (PARTIAL.start, PARTIAL.labels) == ("p", {"x": "lost", "q": "odd"})
    assert PARTIAL.merged == {"x": ("x",), "p": ("p",), "q": ("q",)}
    assert repr(PARTIAL) == "<DFA with 3 states over 2 characters>"
    assert repr(rx.NFA({0: {"a": 0}}, 0)) == "<NFA with 1 state over 1 character>"
    assert PARTIAL != "a(ba)*"


def test_an_attribute_cannot_be_deleted():
    with pytest.raises(AttributeError, match="immutable"):
        del PARTIAL.states


def test_accepts_takes_text_or_bytes_and_rejects_foreign_characters():
    found = [ENDS_IN_B.accepts(text) for text in ("ab", b"ab", "a", "cb", "c")]
    assert found == [True, True, False, False, False]


def test_operations_combine_the_accepted_strings():
    left, right = rx.to_dfa("a.*", alphabet="ab"), ENDS_IN_B
    a, b = {word for word in WORDS if word[:1] == "a"}, {word for word in WORDS if word[-1:] == "b"}
    machines = left | right, left & right, left - right, ~left
    assert [set(language(machine)) for machine in machines] == [a | b, a & b, a - b, {*WORDS} - a]


def test_reachable_keeps_the_names_and_labels_of_the_other_states():
    kept = PARTIAL.reachable()
    assert kept == rx.DFA({"p": {"a": "q"}, "q": {"b": "p"}}, "p", "q")
    assert kept.labels == {"q": "odd"}


def test_minimize_names_only_states_that_exist_and_are_reachable():
    minimal = PARTIAL.minimize()
    assert minimal.merged == {0: ("p",), 1: ("q",), 2: ()}
    assert minimal.labels == {0: "{p}", 1: "{q}", 2: "{}"}
    assert loads(minimal.dumps()).merged == minimal.merged


def test_minimize_counts_each_state_once_against_the_limit():
    machine = rx.to_dfa("aaa", alphabet="a")
    assert len(machine.minimize(max_states=5).states) == 5
    with pytest.raises(rx.LimitExceeded):
        machine.minimize(max_states=4)


def test_a_deterministic_nfa_can_become_a_dfa():
    moves = {0: {"a": 1}, 1: {}}
    assert rx.NFA(moves, 0, 1).is_deterministic()
    assert rx.NFA(moves, 0, 1).as_dfa() == rx.DFA(moves, 0, 1)
    assert rx.NFA(moves, 0, 1).as_dfa({0: ("p", "q")}).merged == {0: ("p", "q")}


def test_a_state_may_be_named_as_it_prints():
    machine = rx.DFA({"1": {"a": 1}, 1: {"a": 2}, 2: {}}, "1", 2)
    assert machine.distinguishing_word("1", 1) == "a"
    assert machine.distinguishing_word(1, "2") == ""
    assert machine.distinguishing_word("2", 2) is None


def test_strings_are_compared_by_the_states_that_they_lead_to():
    assert (PARTIAL.in_same_class("", "ab"), PARTIAL.in_same_class("", "a")) == (True, False)
    assert (PARTIAL.are_congruent("a", "aba"), PARTIAL.are_congruent("a", "b")) == (True, False)
    assert PARTIAL.pump("aba") == ("", "ab", "a")


def test_counts_of_strings():
    assert [ENDS_IN_B.count(length) for length in (None, 0, 1, 3)] == [None, 0, 1, 4]


def test_an_isomorphism_needs_the_same_alphabet_and_as_many_states():
    one, two = rx.DFA({0: {"a": 0}}, 0), rx.DFA({"p": {"a": "q"}, "q": {"a": "p"}}, "p")
    assert one.isomorphism_to(rx.DFA({"p": {"a": "p"}}, "p")) == {0: "p"}
    assert two.morphism_to(one) == {"p": 0, "q": 0}
    assert one.morphism_to(two) is one.isomorphism_to(two) is two.isomorphism_to(one) is None
    assert rx.DFA({0: {}}, 0, alphabet="a").isomorphism_to(rx.DFA({0: {}}, 0, alphabet="b")) is None


def test_only_an_explicit_timeout_covers_all_the_examples(monkeypatch):
    clock = count()
    monkeypatch.setattr("regex_equiv.runtime.budget.perf_counter", lambda: next(clock) / 10)
    machine = rx.DFA({0: {("a", "b"): 0}}, 0, 0)
    assert len(list(islice(machine.examples(), 1000))) == 1000
    with pytest.raises(rx.LimitExceeded):
        list(islice(machine.examples(timeout=30), 1000))


def test_only_a_drawing_has_a_default_timeout_when_it_is_written(monkeypatch):
    clock = count()
    monkeypatch.setattr("regex_equiv.runtime.budget.perf_counter", lambda: next(clock) * 1000)
    assert loads(PARTIAL.dumps()) == PARTIAL
    with pytest.raises(rx.LimitExceeded):
        PARTIAL.dumps(timeout=60)


def test_a_pattern_is_written_as_one_line():
    assert ENDS_IN_B.dumps("regex") == "[ab]*b\n"


def test_every_letter_of_an_automaton_belongs_to_a_textbook_alphabet():
    nothing = rx.DFA({0: {}}, 0, alphabet="b")
    found = rx.counterexamples(nothing, "a", dialect="textbook", mode="match")
    assert list(islice(found, 3)) == ["a", "aa", "ab"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rx.DFA({0: {}, 1: {}}, {0, 1}), "a DFA has exactly one start state"),
        (lambda: ENDS_IN_B.as_dfa(), "state 0 has an ε-move or a choice of moves"),
        (lambda: PARTIAL.accepts(["a"]), "an automaton reads a string, not list"),
        (lambda: PARTIAL | "a", "expected an automaton, not str; see to_dfa"),
        (lambda: PARTIAL.count(-1), "a length cannot be -1"),
        (lambda: PARTIAL.to_regex("java"), "dialect must be one of"),
        (lambda: PARTIAL.minimize("fast"), "algorithm must be one of hopcroft"),
        (lambda: PARTIAL.distinguishing_word("p", "z"), "there is no state 'z'"),
        (lambda: PARTIAL.state_after("azb"), "'z' is not in the automaton's alphabet"),
        (lambda: PARTIAL.pump("abab"), "only an accepted string can be pumped, and 'abab' is not"),
        (lambda: PARTIAL.pump("a"), "'a' visits no state twice; any accepted string of 3 or more"),
        (lambda: rx.to_nfa("a", construction="thompson"), "construction must be one of"),
    ],
    ids=lambda value: ascii(value) if isinstance(value, str) else "",
)
def test_misuse_is_explained(call, message):
    with pytest.raises(rx.UsageError, match=message):
        call()
