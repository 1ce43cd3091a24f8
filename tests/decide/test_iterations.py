"""The iterations that the procedures count, and the work that pruning saves."""

import pytest

import regex_equiv as rx
from regex_equiv.runtime.budget import Budget
from regex_equiv.terms.forms import ANY_CHAR
from regex_equiv.terms.table import TermTable


@pytest.mark.parametrize("algorithm", ["auto", "antimirov-mosses", "equiv-uf"])
@pytest.mark.parametrize(
    ("left", "right", "pairs"),
    [("a", "a", 1), ("a*", "(?:aa)*a?", 2), ("(?:ab)*", "|a(?:ba)*b", 2), ("ab", "abb", 3)],
)
def test_pairs_visited(algorithm, left, right, pairs):
    assert rx.compare(left, right, algorithm=algorithm).stats.iterations == pairs


def test_a_pair_in_a_cycle_is_visited_once():
    assert rx.compare("(?:ab)*a", "a(?:ba)*", algorithm="equiv-uf").stats.iterations == 2


def test_threads_that_cannot_win_are_dropped():
    result = rx.compare(r"a\n", r".\n", dialect="javascript", mode="finditer", same="groups")
    assert result.stats.iterations <= 11
    assert rx.compare("(a)b{50}", "(a)b{50}|cc", same="groups").stats.iterations < 10


def test_new_terms_are_charged():
    table = TermTable(12, Budget(timeout=0))
    with pytest.raises(rx.LimitExceeded):
        list(map(table.one_of, range(1 << 12)))


def test_new_concatenations_are_charged():
    table = TermTable(1, Budget(timeout=0))
    with pytest.raises(rx.LimitExceeded):
        table.sequence([ANY_CHAR] * 300)


def test_a_thousand_terms_are_charged_less_than_a_megabyte():
    table = TermTable(9, Budget())
    assert table.budget.attempt(10**6, lambda: table.sequence([*map(table.one_of, range(1, 500))]))
