"""The published algorithms count and trace the pairs that a run on paper visits."""

from random import Random

import pytest

import regex_equiv as rx
from regex_equiv.decide.algorithms import ALGORITHMS
from regex_equiv.decide.heuristics import auto
from regex_equiv.decide.heuristics.dijkstra import least_weight_difference
from regex_equiv.decide.machines import state_after
from regex_equiv.decide.published.antimirov_mosses import antimirov_mosses, equiv_uf
from regex_equiv.runtime.budget import Budget

from .test_algorithms import SIZE, Powerset


class Cycles:
    """A DFA on one letter, with the cycles 0 1 and 2 3 4. Each state is one thread."""

    def __init__(self, *rejecting):
        self.rejecting = rejecting

    def accepts(self, state):
        return state not in self.rejecting

    def successors(self, state):
        return [(1, 0, 3, 4, 2)[state]]

    def parts(self, state):
        return [state]


@pytest.mark.parametrize(
    ("name", "if_equivalent", "if_different", "if_identical"),
    [
        ("antimirov-mosses", 6, 3, 1),
        ("equiv-uf", 4, 3, 1),
        ("hk", 4, 4, 2),
        ("hki", 4, 3, 2),
        ("hks", 4, 3, 2),
        ("hke", 4, 3, 1),
        ("hkn", 6, 3, 2),
        ("hkc", 4, 3, 1),
        ("minimize", 5, 5, 4),
    ],
)
def test_iterations_on_cycles_of_two_and_three(name, if_equivalent, if_different, if_identical):
    decide = ALGORITHMS[name].decide
    assert decide(Cycles(), 0, 2, Budget()).iterations == if_equivalent
    assert decide(Cycles(4), 0, 2, Budget()).iterations == if_different
    assert decide(Cycles(), 0, 0, Budget()).iterations == if_identical


@pytest.mark.parametrize(
    ("loop", "ending"),
    [
        (equiv_uf, [(3, (0, 3), None)]),
        (antimirov_mosses, [(3, (0, 3), 4), (4, (1, 4), 5), (5, (0, 2), None)]),
    ],
)
def test_a_trace_has_each_pair_with_its_parent_and_number(loop, ending):
    trace, identical = [], []
    loop(Cycles(), 0, 2, Budget(), trace)
    loop(Cycles(), 0, 0, Budget(), identical)
    assert trace == [(0, (1, 3), 1), (1, (0, 4), 2), (2, (1, 2), 3), *ending]
    assert identical == []


@pytest.mark.parametrize(
    ("rejecting", "outcome"), [((), (None, 4)), ((4,), ([0, 0], 3)), ((2,), ([], 1))]
)
def test_auto_counts_pairs_as_union_find_does(rejecting, outcome):
    assert auto.shortest_difference(Cycles(*rejecting), 0, 2, Budget()) == outcome


def by_dijkstra(machine, left, right, budget):
    return least_weight_difference(machine, left, right, [1, 1], budget)


@pytest.mark.parametrize("search", [auto.shortest_difference, by_dijkstra])
def test_words_stay_shortest_when_pairs_are_skipped_from_the_start(monkeypatch, search):
    monkeypatch.setattr(auto, "_PAIRS_BEFORE_CONGRUENCE", 0)
    for seed in range(200):
        rng = Random(seed)
        machine, pair = Powerset(rng), rng.sample(range(1 << SIZE), 2)
        word = search(machine, *pair, Budget()).word
        assert (None if word is None else len(word)) == machine.distance(*pair), seed
        if word is not None:
            assert len({machine.accepts(state_after(machine, state, word)) for state in pair}) == 2


def test_auto_and_dijkstra_count_each_pair_once():
    assert auto.shortest_difference(Cycles(), 0, 0, Budget()) == (None, 1)
    assert least_weight_difference(Cycles(), 0, 2, [1], Budget()) == (None, 6)


@pytest.mark.parametrize("algorithm", ["hk", "hks", "hkc", "equiv-uf"])
@pytest.mark.parametrize(("right", "counterexample"), [("(a)b|(?!)", None), ("(ab)", "ab")])
def test_named_algorithms_compare_groups(algorithm, right, counterexample):
    result = rx.compare("(a)b", right, same="groups", algorithm=algorithm)
    assert result.counterexample == counterexample
