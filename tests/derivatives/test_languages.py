"""Both kinds of derivative accept the words that the definitions of the operators give."""

from itertools import product
from random import Random

import pytest

from regex_equiv.derivatives.automaton import PartialDerivativeAutomaton
from regex_equiv.derivatives.brzozowski import BrzozowskiAutomaton
from regex_equiv.derivatives.partial import partition
from regex_equiv.runtime.budget import Budget
from regex_equiv.terms.engine_table import EngineTable
from regex_equiv.terms.forms import ANYTHING, EPSILON, NOTHING, UNBOUNDED, EmbeddedAutomaton

CLASSES, LENGTH = range(3), 3
WORDS = {word for length in range(LENGTH + 1) for word in product(CLASSES, repeat=length)}
BOUNDS = [(0, 1), (0, 2), (1, 2), (2, 2), (2, 3), (0, UNBOUNDED), (1, UNBOUNDED), (2, UNBOUNDED)]
ZEROS_THEN_A_LETTER = EmbeddedAutomaton([[(0b001, 0), (0b011, 1)], []], frozenset({1}), "pq")


def joined(heads, tails):
    return {head + tail for head in heads for tail in tails if len(head + tail) <= LENGTH}


def random_leaf(rng, table):
    if rng.random() < 0.1:
        return table.embedded(ZEROS_THEN_A_LETTER, [0]), {
            word for word in WORDS if word[-1:] in [(0,), (1,)] and not any(word[:-1])
        }
    if rng.random() < 0.15:
        return rng.choice([(NOTHING, set()), (EPSILON, {()}), (ANYTHING, WORDS)])
    mask = rng.randint(1, 7)
    return table.one_of(mask), {(index,) for index in CLASSES if mask >> index & 1}


def random_term(rng, table, operators, depth):
    """Return a term, and the set of its words of up to LENGTH classes."""
    if not depth or rng.random() < 0.15:
        return random_leaf(rng, table)
    operator = rng.choice(operators)
    term, words = random_term(rng, table, operators, depth - 1)
    if operator == "~":
        return table.complement(term), WORDS - words
    if operator == "*":
        (least, most), powers = rng.choice(BOUNDS), [{()}]
        for _ in range(LENGTH if most == UNBOUNDED else most):
            powers.append(joined(powers[-1], words))
        return table.loop(term, least, most), set().union(*powers[least:])
    other, other_words = random_term(rng, table, operators, depth - 1)
    if operator == ".":
        return table.concat(term, other), joined(words, other_words)
    if operator == "&":
        return table.intersection([term, other]), words & other_words
    return rng.choice([table.union, table.union_merging_chars])([term, other]), words | other_words


def accepted(starts, successors, accepts):
    """Return the words on which `successors(state, class)` can lead to acceptance."""
    reached = {(): set(starts)}
    for word in sorted(WORDS, key=len)[1:]:
        reached[word] = {to for state in reached[word[:-1]] for to in successors(state, word[-1])}
    return {word for word, states in reached.items() if any(map(accepts, states))}


def by_rows(machine, term):
    return accepted([term], lambda state, i: [machine.successors(state)[i]], machine.accepts)


def by_masks(machine, starts, moves):
    def successors(state, index):
        assert all(0 < mask <= machine.all_classes for mask, _ in moves(state))
        return [target for mask, target in moves(state) if mask >> index & 1]

    return accepted(starts, successors, machine.accepts)


@pytest.mark.parametrize("operators", ["..|*", "..|*&~", ".&&~"])
@pytest.mark.parametrize("seed", range(3))
def test_every_automaton_of_a_term_accepts_its_words(operators, seed):
    rng = Random(seed)
    for _ in range(30):
        table = EngineTable(len(CLASSES), Budget())
        term, words = random_term(rng, table, operators, 3)
        machine = PartialDerivativeAutomaton(table)
        assert by_rows(BrzozowskiAutomaton(table), term) == words
        assert by_rows(machine, term) == words
        assert by_masks(machine, [term], machine.moves) == words
        assert by_masks(machine, machine.parts(term), machine.thread_moves) == words
        assert not machine.accepts_all(term) or words == WORDS


def test_blocks_give_each_class_the_union_of_its_targets_once():
    rng, table = Random(0), EngineTable(4, Budget())
    targets = [table.one_of(mask) for mask in range(1, 6)]
    for _ in range(100):
        moves = [(rng.randint(1, 15), target) for target in targets[: rng.randint(0, 5)]]
        blocks = partition(table, moves, 15)
        assert all(0 < mask <= 15 for mask, _ in blocks)
        for bit in (1, 2, 4, 8):
            expected = table.union([target for mask, target in moves if mask & bit])
            assert [target for mask, target in blocks if mask & bit] == [expected]
