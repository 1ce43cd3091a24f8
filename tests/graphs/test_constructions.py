"""Constructions on automata give the states, moves and strings that their definitions give."""

from random import Random

import pytest

import regex_equiv as rx
from regex_equiv.charset import CharSet
from regex_equiv.graphs import language
from regex_equiv.graphs.minimization import MINIMIZERS, marking_rounds
from regex_equiv.graphs.morphisms import transition_monoid
from regex_equiv.graphs.naming import numbered
from regex_equiv.graphs.numbered import MISSING, Graph, TransitionTable
from regex_equiv.graphs.union_find import UnionFind
from regex_equiv.runtime.budget import Budget

from ..support.automata import WORDS, build, naive_accepts
from .test_tables import CLASSES, cycle

SHORT_WORDS = WORDS[:15]


def random_nfa(rng):
    def states(most):
        return set(rng.sample(range(4), rng.randint(0, most)))

    moves = {state: {"a": states(2), "b": states(2), "": states(1)} for state in range(4)}
    return moves, {0} | states(1), states(2)


@pytest.mark.parametrize("seed", range(8))
def test_operations_on_an_nfa_keep_its_strings(seed):
    spec = random_nfa(Random(seed))
    nfa, expected = build(spec), [naive_accepts(spec, word) for word in SHORT_WORDS]
    for machine in (nfa, nfa.determinize(), nfa.minimize(), rx.to_dfa(nfa), rx.to_nfa(nfa)):
        assert list(map(machine.accepts, SHORT_WORDS)) == expected
    assert [nfa.reverse().accepts(word[::-1]) for word in SHORT_WORDS] == expected


def test_removing_empty_moves_copies_the_moves_and_finality_of_the_closure():
    graph = Graph([[(0, 1), (1, 0)], [(2, 2), (0, 2)], [], [(1, 2)]], {0}, frozenset({2}))
    assert graph.without_empty_moves(Budget()) == (
        [[(1, 0), (2, 2)], [(2, 2)], [], [(1, 2)]],
        {0},
        {0, 1, 2},
    )


def test_a_table_and_its_graph_have_the_same_moves():
    table = TransitionTable([(1, MISSING, 1), (0, 1, MISSING)], 1, frozenset({0}))
    assert table.graph() == ([[(0b101, 1)], [(0b001, 0), (0b010, 1)]], {1}, {0})
    assert table.graph().as_table(3) == table
    assert table.completed().rows == [(1, 2, 1), (0, 1, 2), (2, 2, 2)]
    assert table.completed().completed() == table.completed()


@pytest.mark.parametrize(
    ("moves", "state"),
    [
        ([(0b001, 0), (0b010, 1), (0b001, 1)], 1),
        ([(0b001, 0), (0b010, 0), (0b001, 0), (0b010, 0)], None),
        ([(0b010, 0), (0b001, 1), (0b010, 1)], 1),
    ],
)
def test_a_choice_is_found_between_moves_that_are_not_adjacent(moves, state):
    assert Graph([[], moves], frozenset({0}), frozenset()).first_choice() == state


def test_moves_read_characters_tuples_sets_or_nothing():
    nfa = rx.NFA({0: {("b", "c"): 1, CharSet.of("cd"): [2], None: 3, (): 4}}, 0, [1, 3])
    assert nfa.alphabet == CharSet.of("bcd")
    assert list(nfa.examples()) == ["", "b", "c"]
    assert tuple(nfa.states) == (0, 1, 2, 3)


@pytest.mark.parametrize("kind", [set, frozenset])
def test_a_set_of_states_is_numbered_in_sorted_order(kind):
    nfa = rx.NFA({"start": {"a": kind("zyxwvu")}}, "start", "z")
    assert tuple(nfa.states) == ("start", *"uvwxyz")


@pytest.mark.parametrize(
    ("transitions", "finals", "message"),
    [
        ([0], [], "must map each state"),
        ({0: {}, 1: 0}, [], "must map each state"),
        ({0: {1: 0}}, [], "expected single characters or a CharSet, not 1"),
        ({0: {"a": 1.5}}, [], "a string or an integer, not 1.5"),
        ({0: {"a": 0, "c": 0}}, [], "'c' is on a move but not in the alphabet"),
        ({0: {"a": 0}}, [0, 5, 6], "final state 5 is"),
    ],
)
def test_an_error_names_the_part_that_is_wrong(transitions, finals, message):
    with pytest.raises(rx.UsageError, match=message):
        rx.NFA(transitions, 0, finals, alphabet="ab")


def test_automata_over_different_letters_are_combined_over_all_of_them():
    first, second = (rx.DFA({0: {letters: 1}}, 0, [1]) for letters in [("a", "b"), ("b", "c")])
    assert list((first | second).examples()) == ["a", "b", "c"]
    assert list((first & second).examples()) == ["b"]
    assert [first.complement("z").accepts(text) for text in ("z", "a", "az")] == [True, False, True]


def test_strings_are_listed_by_length_even_if_some_lengths_have_none():
    machine = rx.to_dfa("b|[ab]c[ab]|dddd[ab]")
    assert list(machine.examples()) == ["b", "aca", "acb", "bca", "bcb", "dddda", "ddddb"]
    assert machine.count() == 7


def test_a_cycle_that_cannot_be_reached_adds_no_strings():
    table = TransitionTable([(1, 2), (2, 2), (2, 2), (3, 1)], 0, frozenset({1, 3}))
    assert list(language.examples(table, CLASSES, Budget())) == ["a"]


def test_classes_and_separating_words_are_the_first_shortest_strings():
    machine = rx.to_dfa("[ab]*abb", alphabet="ab").minimize()
    assert list(machine.nerode_classes()) == ["", "a", "ab", "abb"]
    assert [machine.separating_suffix("", text) for text in ("b", "a", "ab", "abb")] == [
        None,
        "bb",
        "b",
        "",
    ]
    assert rx.to_dfa("aab|ab*ba", alphabet="ab").separating_suffix("a", "b") == "ab"


def test_words_are_congruent_if_they_act_alike_on_every_state():
    machine = rx.DFA({0: {"a": 1, "b": 0}, 1: {"a": 0, "b": 0}}, 0, [1])
    assert list(machine.congruence_classes()) == ["", "a", "b", "ba"]
    assert machine.are_congruent("aa", "")
    assert not machine.are_congruent("b", "")


def test_each_round_of_table_filling_marks_the_pairs_that_one_more_letter_separates():
    assert list(marking_rounds(cycle(4, 3), Budget())) == [
        [(0, 3, None), (1, 3, None), (2, 3, None)],
        [(0, 2, 0), (1, 2, 0)],
        [(0, 1, 0)],
    ]


@pytest.mark.parametrize("name", MINIMIZERS)
@pytest.mark.parametrize(
    ("table", "first_members"),
    [
        (cycle(3), [0, 0, 0]),
        (cycle(3, 0, 1, 2), [0, 0, 0]),
        (cycle(6, 0, 3), [0, 1, 2, 0, 1, 2]),
        (cycle(8, 0, 1, 2, 4, 6), list(range(8))),
    ],
)
def test_states_of_a_cycle_are_merged_by_its_period(name, table, first_members):
    blocks = MINIMIZERS[name](table, Budget())
    assert list(map(blocks.index, blocks)) == first_members


def test_union_find_keeps_the_same_sets_as_relabelling():
    rng = Random(0)
    for _ in range(10):
        sets, labels = UnionFind(), list(range(16))
        for _ in range(25):
            left, right = rng.randrange(16), rng.randrange(16)
            assert sets.merge(left, right) == (labels[left] != labels[right])
            labels = [labels[left] if label == labels[right] else label for label in labels]
        assert [labels[sets.find(state)] for state in range(16)] == labels
        assert len(set(map(sets.find, range(16)))) == len(set(labels))


def test_a_pair_is_marked_once_with_the_first_class_that_separates_it():
    table = TransitionTable([(1, 1), (2, 2), (2, 2)], 0, frozenset({2}))
    assert list(marking_rounds(table, Budget()))[1:] == [[(0, 1, 0)]]


def test_the_transition_monoid_accepts_the_same_words():
    assert transition_monoid(cycle(3, 1), Budget()) == cycle(3, 1)


def test_one_missing_move_is_enough_to_need_a_sink():
    assert TransitionTable([(1,), (MISSING,)], 0, frozenset()).completed().rows == [
        (1,),
        (2,),
        (2,),
    ]


def test_empty_moves_are_followed_when_there_are_no_others():
    assert rx.NFA({0: {"": 1}}, 0, [1], alphabet="a").determinize().accepts("")


def test_a_state_that_is_only_a_target_has_no_moves():
    names, _, graph = numbered({"p": {"a": "q"}}, "p", "q", None, Budget())
    assert (names, graph.edges) == (("p", "q"), [[(1, 1)], []])
