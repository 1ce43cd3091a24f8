"""The worked examples of the paper and the lecture notes that docs/automata.md names."""

import pytest

import regex_equiv as rx
from regex_equiv.graphs.minimization import MINIMIZERS


def dfa(rows, start, finals):
    moves = {state: dict(zip("ab", targets, strict=False)) for state, targets in rows.items()}
    return rx.DFA(moves, start, finals)


ENDS_IN_ABB = dfa({"A": "BC", "B": "BD", "C": "BC", "D": "BE", "E": "BC"}, "A", "E")
LENGTH_ONE_OR_THREE_UP = dfa(
    {0: (1, 2), 1: (3, 4), 2: (4, 3), 3: (5, 5), 4: (5, 5), 5: (5, 5)}, 0, {1, 2, 5}
)
CYCLE_OF_SIX = dfa({state: [(state + 1) % 6] for state in range(6)}, 0, {1, 4})
A_OR_BS = dfa({1: (2, 3), 2: (4, 4), 3: (4, 3), 4: (5, 5), 5: (5, 5)}, 1, {2, 3})
NINE_ROWS = [(2, 3), (2, 4), (2, 3), (2, 5), (2, 3), (7, 6), (7, 8), (7, 9), (7, 6)]
NINE_STATES = dfa(dict(enumerate(NINE_ROWS, 1)), 1, {5, 9})


@pytest.mark.parametrize("algorithm", MINIMIZERS)
@pytest.mark.parametrize(
    ("machine", "merged"),
    [
        (ENDS_IN_ABB, [("A", "C"), ("B",), ("D",), ("E",)]),
        (LENGTH_ONE_OR_THREE_UP, [(0,), (1, 2), (3, 4), (5,)]),
        (CYCLE_OF_SIX, [(0, 3), (1, 4), (2, 5)]),
        (A_OR_BS, [(1,), (2,), (3,), (4, 5)]),
    ],
)
def test_which_states_merge(machine, merged, algorithm):
    assert list(machine.minimize(algorithm).merged.values()) == merged


def test_their_languages():
    assert rx.equivalent(ENDS_IN_ABB, "(a|b)*abb")
    assert rx.equivalent(A_OR_BS, "a|b+")
    assert rx.equivalent(CYCLE_OF_SIX, "a(aaa)*")
    assert ENDS_IN_ABB.to_regex() == "[ab]*abb"
    assert ENDS_IN_ABB.to_regex("textbook") == "(a+b)*abb"


def test_the_nine_state_forward_closure():
    assert NINE_STATES.forward_closure(1, 6) == [(1, 3, 6), (2, 7), (4, 8), (5, 9)]
    assert NINE_STATES.distinguishing_word(1, 6) is None
    assert NINE_STATES.forward_closure(1, 7) is None
    assert NINE_STATES.distinguishing_word(1, 7) == "bb"


@pytest.mark.parametrize("alphabet", [None, "ab"])
@pytest.mark.parametrize("n", range(1, 7))
def test_the_exponential_family(n, alphabet):
    pattern = f"(a|b)*a(a|b){{{n}}}"
    assert len(rx.to_nfa(pattern, alphabet=alphabet).states) == n + 2
    assert len(rx.to_nfa(pattern, construction="glushkov").states) == 2 * n + 4
    assert len(rx.to_dfa(pattern, alphabet="ab").minimize().states) == 2 ** (n + 1)


def test_the_subset_construction_reaches_six_of_sixteen_subsets():
    both = ("a", "b")
    moves = {"s": {both: "s", "a": "t"}, "t": {"b": "u"}, "u": {"a": "v"}, "v": {both: "v"}}
    subsets = rx.NFA(moves, "s", "v").determinize()
    assert set(subsets.labels.values()) == {"{s}", "{s,t}", "{s,u}", "{s,t,v}", "{s,u,v}", "{s,v}"}
    assert len(subsets.minimize().states) == 4


def test_the_three_classes_of_zeros_then_ones():
    machine = rx.to_dfa("0*1*", dialect="textbook")
    assert machine.nerode_classes() == ["", "1", "10"]
    assert machine.separating_suffix("000", "001") == "0"
    assert machine.in_same_class("01", "111")


def test_states_are_labelled_with_their_derivatives():
    labels = rx.to_dfa("(a+b)*abb", dialect="textbook").labels
    assert list(labels.values()) == ["(a+b)*abb", "(a+b)*abb+bb", "(a+b)*abb+b", "(a+b)*abb+ε"]


def test_hk_merges_everything_and_the_others_stop_at_once():
    rejecting = dfa({state: [(state + 1) % 5] for state in range(5)}, 0, {1})
    accepting = dfa({state: [(state + 1) % 4] for state in range(4)}, 0, {0})
    counts = {
        name: rx.compare(rejecting, accepting, algorithm=name).stats.iterations
        for name in ("hk", "hki", "hke", "hks", "hkn")
    }
    assert counts == {"hk": 8, "hki": 1, "hke": 1, "hks": 1, "hkn": 1}
