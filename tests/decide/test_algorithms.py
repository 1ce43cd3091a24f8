"""Each decision procedure, called directly on random automata, against a naive search."""

from random import Random

import pytest

import regex_equiv as rx
from regex_equiv.decide import algorithms
from regex_equiv.decide.heuristics.auto import shortest_difference
from regex_equiv.decide.machines import Verdict
from regex_equiv.runtime.budget import Budget

SIZE = 6


class Powerset:
    """The subset construction of a random NFA, written naively; a state is a bit set."""

    def __init__(self, rng):
        self.moves = [
            [rng.getrandbits(SIZE) & rng.getrandbits(SIZE) for _ in "ab"] for _ in range(SIZE)
        ]
        self.finals = rng.getrandbits(SIZE) | rng.getrandbits(SIZE)

    def parts(self, state):
        return [1 << bit for bit in range(SIZE) if state >> bit & 1]

    def accepts(self, state):
        return bool(state & self.finals)

    def successors(self, state):
        row = [0, 0]
        for bit in range(SIZE):
            if state >> bit & 1:
                row = [old | new for old, new in zip(row, self.moves[bit], strict=True)]
        return row

    def distance(self, left, right):
        """The length of a shortest word that tells two states apart, or None."""
        level, seen, length = {(left, right)}, set(), 0
        while level:
            if any(self.accepts(p) != self.accepts(q) for p, q in level):
                return length
            seen |= level
            rows = (map(self.successors, pair) for pair in level)
            level = {pair for row in rows for pair in zip(*row, strict=True)} - seen
            length += 1
        return None


PROCEDURES = {name: algorithm.decide for name, algorithm in algorithms.ALGORITHMS.items()}


@pytest.mark.parametrize("name", ["auto", *PROCEDURES])
def test_verdicts_and_shortest_words_match_a_naive_search(name):
    decide, distances = PROCEDURES.get(name, shortest_difference), []
    for seed in range(600):
        rng = Random(seed)
        machine, (left, right) = Powerset(rng), rng.sample(range(1 << SIZE), 2)
        distances.append(machine.distance(left, right))
        answer = decide(machine, left, right, Budget())
        if isinstance(answer, Verdict):
            assert answer.equivalent == (distances[-1] is None), seed
        elif answer.word is None:
            assert distances[-1] is None, seed
        else:
            assert len(answer.word) == distances[-1], seed
            for letter in answer.word:
                left, right = (machine.successors(state)[letter] for state in (left, right))
            assert machine.accepts(left) != machine.accepts(right), seed
    assert {None, 0, 1, 2, 3} <= set(distances)


def test_a_contradiction_is_an_error_and_not_a_verdict(monkeypatch):
    always_different = algorithms.Algorithm(lambda *_: Verdict(False, 1))
    monkeypatch.setitem(algorithms.ALGORITHMS, "hk", always_different)
    with pytest.raises(rx.InternalError, match="hk says that the operands differ"):
        rx.compare("a+", "aa*", algorithm="hk")


def test_union_find_saves_pairs_and_partial_derivatives_save_more():
    def pairs(name, left, right):
        return rx.compare(left, right, algorithm=name).stats.iterations

    cycles = "(?:aaaaa)*(?:|a|aa|aaa|aaaa)", "(?:aaaa)*(?:|a|aa|aaa)"
    assert pairs("equiv-uf", *cycles) < pairs("antimirov-mosses", *cycles)
    assert pairs("equiv-uf-p", *cycles) < pairs("equiv-p", *cycles)
    nested = "(?:(?:a*b|ab*)*a?)*b(?:a|b)", "[ab]*b[ab]"
    assert pairs("equiv-uf-p", *nested) < pairs("equiv-uf", *nested)
