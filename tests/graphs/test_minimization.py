from random import Random

import pytest

from regex_equiv.graphs.minimization import MINIMIZERS, quotient
from regex_equiv.graphs.numbered import TransitionTable, reachable_part
from regex_equiv.runtime.budget import Budget

from ..support.oracle import strings


def accepted_from(table, state, length):
    def accepts(word):
        at = state
        for letter in word:
            at = table.rows[at][int(letter)]
        return at in table.finals

    return tuple(map(accepts, strings("01", length)))


@pytest.mark.parametrize("name", MINIMIZERS)
def test_states_share_a_block_just_if_they_accept_the_same(name):
    merges = 0
    for seed in range(150):
        rng = Random(seed)
        size = rng.randint(1, 8)
        rows = [(rng.randrange(size), rng.randrange(size)) for _ in range(size)]
        finals = frozenset(state for state in range(size) if rng.random() < 0.3)
        table, _ = reachable_part(TransitionTable(rows, 0, finals), Budget())
        blocks = MINIMIZERS[name](table, Budget())
        languages = [accepted_from(table, state, size - 1) for state in range(len(table.rows))]
        assert list(map(blocks.index, blocks)) == list(map(languages.index, languages)), seed
        minimal, members = quotient(table, blocks, Budget())
        kept = [accepted_from(minimal, state, size - 1) for state in range(len(members))]
        assert kept == [languages[block[-1]] for block in members], seed
        merges += len(table.rows) - len(members)
    assert merges > 50
