"""Test automata, minimisers and decision procedures against each other and brute force."""

import itertools
import pickle
import re

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import regex_equiv as rx
from regex_equiv.automata.pictures import for_drawing
from regex_equiv.graphs.minimization import MINIMIZERS
from regex_equiv.options import ALGORITHM_NAMES

from ..support import generate
from ..support.automata import (
    SPECS,
    WORDS,
    build,
    dfa_specs,
    language,
    naive_accepts,
    naive_language,
)
from ..support.near_misses import check_near_misses
from ..support.oracle import PYTHON, strings


@given(SPECS)
def test_the_minimisers_agree_and_leave_no_equivalent_states(spec):
    machine = build(spec)
    minimal, *others = (machine.minimize(algorithm) for algorithm in MINIMIZERS)
    assert all(other == minimal and other.merged == minimal.merged for other in others)
    assert language(minimal) == language(machine) == naive_language(spec)
    representatives = minimal.nerode_classes()
    assert len(representatives) == len(minimal.states)
    for first, second in itertools.combinations(representatives, 2):
        suffix = minimal.separating_suffix(first, second)
        assert naive_accepts(spec, first + suffix) != naive_accepts(spec, second + suffix)


@settings(max_examples=100)
@given(SPECS, SPECS)
def test_every_procedure_finds_a_shortest_difference(first, second):
    expected = next((w for w in WORDS if naive_accepts(first, w) != naive_accepts(second, w)), None)
    left, right = build(first), build(second)
    for algorithm in ALGORITHM_NAMES:
        found = rx.compare(left, right, algorithm=algorithm).counterexample
        assert found == expected or (expected is None and len(found) > 6), algorithm
        assert rx.equivalent(left, left.minimize(), algorithm=algorithm)


@pytest.mark.parametrize("algorithm", ALGORITHM_NAMES[1:])
def test_every_procedure_takes_patterns(algorithm):
    for mode, same in [("fullmatch", "strings"), ("search", "strings"), ("search", "groups")]:
        check_near_misses(PYTHON, generate.ATOMIC, mode, same, 20, algorithm=algorithm).require(0.1)


@settings(max_examples=100)
@given(SPECS, SPECS)
def test_boolean_operations_and_reversal(first, second):
    left, right = build(first), build(second)
    a, b = set(naive_language(first)), set(naive_language(second))
    machines = left | right, left & right, left - right, ~left, left.reverse(), left.reachable()
    expected = a | b, a & b, a - b, set(WORDS) - a, {word[::-1] for word in a}, a
    assert [set(language(machine)) for machine in machines] == list(expected)


def test_operations_across_alphabets():
    only_a, only_b = rx.to_dfa("a*", alphabet="a"), rx.to_dfa("b+", alphabet="b")
    assert rx.equivalent(only_a | only_b, "a*|b+")
    assert only_a.complement().is_empty()
    assert rx.equivalent(only_a.complement("b"), "a*b[ab]*")
    assert rx.relate(only_a, only_b).kind == "disjoint"
    assert rx.compare(only_b, "b", mode="search").equivalent


@given(SPECS)
def test_to_regex_keeps_the_language(spec):
    machine = build(spec)
    pattern = machine.to_regex()
    assert [word for word in WORDS if re.fullmatch(pattern, word)] == naive_language(spec)
    assert rx.equivalent(machine, pattern)
    assert rx.equivalent(machine, machine.to_regex("textbook"), dialect="textbook")


@pytest.mark.parametrize("pattern", [r"\w+\.\d", r"[^\W\d]\S", r"[\]\\^-]\n[^\0]", "a{40}"])
def test_to_regex_keeps_classes_and_long_chains_short(pattern):
    converted = rx.to_dfa(pattern).to_regex()
    assert rx.equivalent(converted, pattern)
    assert len(converted) <= 40


@given(SPECS)
def test_enumeration_counting_and_pumping(spec):
    machine, expected = build(spec).minimize(), naive_language(spec)
    assert list(itertools.takewhile(lambda word: len(word) <= 6, machine.examples())) == expected
    assert machine.count(4) == sum(len(word) == 4 for word in expected)
    long_words = [word for word in expected if len(word) >= len(machine.states)]
    if machine.is_finite():
        assert not long_words
        assert machine.count() == len(list(machine.examples()))
        assert machine.is_empty() == (not expected)
    else:
        assert machine.count() is None
        word = next(word for word in machine.examples() if len(word) >= len(machine.states))
        u, x, v = machine.pump(word)
        assert (u + x + v, bool(x), len(u + x) <= len(machine.states)) == (word, True, True)
        assert all(naive_accepts(spec, u + x * times + v) for times in (0, 2, 3))


@given(dfa_specs())
def test_morphisms(spec):
    machine = build(spec).reachable().complete()
    minimal = machine.minimize()
    onto = machine.morphism_to(minimal, "proper")
    assert onto == {old: new for new, olds in minimal.merged.items() for old in olds}
    is_minimal = len(minimal.states) == len(machine.states)
    assert (machine.isomorphism_to(minimal) is not None) == is_minimal
    everything = rx.DFA({0: {("a", "b"): 0}}, 0, 0)
    assert machine.morphism_to(everything, "F-map") is not None
    assert (machine.morphism_to(everything, "B-map") is None) == (not (~machine).is_empty())


@pytest.mark.parametrize("mode", ["fullmatch", "search"])
@pytest.mark.parametrize("syntax", [generate.CLASSICAL, generate.ATOMIC], ids=["plain", "engine"])
@settings(max_examples=80)
@given(st.randoms(use_true_random=False))
def test_constructions_match_as_re_does(syntax, mode, rng):
    pattern = generate.spell(generate.tree(rng, syntax, 6))
    assume(PYTHON.is_valid(pattern) and not ("+" in pattern and re.compile(pattern).groups))
    machines = [rx.to_dfa(pattern, mode=mode), rx.to_nfa(pattern, mode=mode)]
    if syntax is generate.CLASSICAL:
        machines.append(rx.to_nfa(pattern, mode=mode, construction="glushkov"))
    for text in strings("ab\n", 3):
        expected = bool(getattr(re, mode)(pattern, text))
        assert [machine.accepts(text) for machine in machines] == [expected] * len(machines)


def test_constructions_refuse_unsupported_patterns():
    assert rx.to_dfa(r"(['\"])a\1").accepts("'a'")
    with pytest.raises(rx.Unsupported, match="Glushkov"):
        rx.to_nfa("a(?=b)", construction="glushkov")
    with pytest.raises(rx.Unsupported, match="backreference"):
        rx.to_dfa(r"(a+)\1")
    with pytest.raises(rx.LimitExceeded):
        rx.to_dfa("[ab]*a[ab]{30}", max_states=500)


def test_automata_are_immutable_values():
    machine = rx.DFA(
        {"p": {"a": "q"}, "q": {"a": "p", rx.CharSet.of("bc"): "q"}}, "p", "q"
    ).minimize()
    copy = pickle.loads(pickle.dumps(machine))
    assert (copy, hash(copy), copy.merged) == (machine, hash(machine), machine.merged)
    with pytest.raises(AttributeError):
        machine.states = ()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (({0: {"ab": 0}}, 0), "one character"),
        (({0: {"a": 0}}, 0, {1}), "final state 1"),
        (({0: {"a": {0, 1}}}, 0), "use an NFA"),
        (({0: {"": 0}}, 0), "use an NFA"),
        (({0: ["a"]}, 0), "must map"),
    ],
)
def test_mistakes_in_writing_a_dfa(arguments, message):
    with pytest.raises(rx.UsageError, match=message):
        rx.DFA(*arguments)


@given(dfa_specs(max_states=3), st.text("ab", max_size=4), st.text("ab", max_size=4))
def test_the_congruence_joins_the_strings_that_act_alike(spec, first, second):
    machine = build(spec)
    moves, start, _ = spec

    def after(state, word):
        for char in word:
            state = moves.get(state, {}).get(char)
        return state

    reachable = sorted({after(start, word) for word in WORDS} - {None})

    def action(word):
        return tuple(after(state, word) for state in reachable)

    assert machine.are_congruent(first, second) == (action(first) == action(second))
    shortest = {action(word): word for word in reversed(WORDS)}
    classes = machine.congruence_classes()
    assert len(set(map(action, classes))) == len(classes)
    assert [word for word in classes if len(word) <= 6] == sorted(
        shortest.values(), key=lambda word: (len(word), word)
    )


@pytest.mark.parametrize(
    ("pattern", "dead_state", "drawn"),
    [("abc", None, 5), ("abcd", None, 5), ("abc", False, 4), ("abcd", True, 6)],
)
def test_a_drawing_omits_the_dead_state_from_five_arrows_on(pattern, dead_state, drawn):
    assert len(for_drawing(rx.to_dfa(pattern)._description(), dead_state).states) == drawn


def test_a_partial_dfa():
    machine = rx.DFA({"p": {"a": "∅"}, "∅": {"b": "p"}}, "p", "∅")
    assert [machine.state_after(text) for text in ("", "a", "ab", "b")] == ["p", "∅", "p", None]
    assert machine.complete().states == ("p", "∅", "∅'")
    assert not machine.accepts("z")
    assert machine.count(0) == 0


@pytest.mark.parametrize(
    "other",
    [
        rx.DFA({0: {"a": 1}, 1: {"a": 0}}, 1, 1),
        rx.DFA({0: {"a": 1}, 1: {"a": 0}}, 0, 0),
        rx.DFA({0: {"a": 1}, 1: {"a": 1}}, 0, 1),
        rx.DFA({0: {"a": 1}, 1: {"a": 0}}, 0, 1, alphabet=("a", "b")),
        rx.NFA({0: {"a": 1}, 1: {"a": 0}}, 0, 1),
    ],
    ids=["start", "finals", "moves", "alphabet", "type"],
)
def test_automata_that_differ_in_one_part_are_not_equal(other):
    assert other != rx.DFA({0: {"a": 1}, 1: {"a": 0}}, 0, 1)
