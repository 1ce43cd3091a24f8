"""Constructions and questions on small tables whose answers can be worked out on paper."""

from itertools import islice

import pytest

import regex_equiv as rx
from regex_equiv.charset import CharSet
from regex_equiv.graphs import language
from regex_equiv.graphs.morphisms import KINDS, morphism
from regex_equiv.graphs.numbered import EMPTY_WORD, Graph, TransitionTable, explore
from regex_equiv.runtime.budget import Budget

CLASSES = CharSet.of("a"), CharSet.of("bc")
A_THEN_OPTIONAL_B_OR_C = TransitionTable([(1, 3), (3, 2), (3, 3), (3, 3)], 0, frozenset({1, 2}))
EVEN_LENGTH = TransitionTable([(1, 1), (0, 0)], 0, frozenset({0}))
UNREACHABLE_FINAL = TransitionTable([(0, 0), (1, 1)], 0, frozenset({1}))


@pytest.mark.parametrize(
    ("table", "counts", "total", "first_strings"),
    [
        (A_THEN_OPTIONAL_B_OR_C, [0, 1, 2, 0], 3, ["a", "ab", "ac"]),
        (EVEN_LENGTH, [1, 0, 9, 0], None, ["", "aa", "ab", "ac", "ba"]),
        (UNREACHABLE_FINAL, [0, 0, 0, 0], 0, []),
    ],
)
def test_strings_are_counted_and_listed(table, counts, total, first_strings):
    assert [language.count(table, CLASSES, length, Budget()) for length in range(4)] == counts
    assert language.count(table, CLASSES, None, Budget()) == total
    assert language.is_finite(table) == (total is not None)
    assert list(islice(language.examples(table, CLASSES, Budget()), 5)) == first_strings


def cycle(size, *finals):
    return TransitionTable([((state + 1) % size,) for state in range(size)], 0, frozenset(finals))


@pytest.mark.parametrize(
    ("source", "target", "kinds"),
    [
        (cycle(4, 0, 2), cycle(2, 0), {"morphism", "F-map", "B-map", "proper"}),
        (cycle(4, 0), cycle(2, 0), {"morphism", "F-map"}),
        (cycle(4, 0, 1, 2), cycle(2, 0), {"morphism", "B-map"}),
        (cycle(4, 1), cycle(2, 0), {"morphism"}),
        (cycle(3, 0), cycle(2, 0), set()),
    ],
)
def test_each_kind_of_morphism_has_its_condition_on_final_states(source, target, kinds):
    assert {kind for kind in KINDS if morphism(source, target, kind) is not None} == kinds


@pytest.mark.parametrize(
    ("moves", "starts", "is_deterministic"),
    [
        ([(0b01, 0), (0b10, 1)], {0}, True),
        ([(0b01, 1), (0b11, 1)], {0}, True),
        ([(0b01, 0), (0b11, 1)], {0}, False),
        ([(EMPTY_WORD, 1)], {0}, False),
        ([], {0, 1}, False),
    ],
)
def test_only_a_real_choice_makes_a_graph_nondeterministic(moves, starts, is_deterministic):
    graph = Graph([moves, []], frozenset(starts), frozenset())
    assert graph.is_deterministic() == is_deterministic


def test_states_are_numbered_breadth_first_after_the_starts():
    successors = {"x": "zw", "y": "vx", "z": "", "w": "ww", "v": "y", "unreachable": "x"}
    states, rows = explore("xy", successors.__getitem__)
    assert (states, rows) == (list("xyzwv"), [(2, 3), (4, 0), (), (3, 3), (1,)])


@pytest.mark.parametrize(
    ("transitions", "finals", "message"),
    [
        ({0: {"ab": 0}}, [], "one character"),
        ({0: {"c": 0}}, [], "not in the alphabet"),
        ({0: {"a": 0}}, [1], "final state 1 is not a state"),
        ({0: {"a": True}}, [], "a string or an integer"),
        ({0: ["a"]}, [], "must map each state"),
    ],
)
def test_a_malformed_automaton_is_refused(transitions, finals, message):
    with pytest.raises(rx.UsageError, match=message):
        rx.NFA(transitions, 0, finals, alphabet="ab")
