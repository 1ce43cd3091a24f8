"""The search for words that meet several conditions finds a shortest one, by every route."""

import re
from functools import cache
from itertools import combinations, permutations
from random import Random

import pytest

from regex_equiv.decide.emptiness import Overlap, shortest_accepted
from regex_equiv.decide.heuristics import antichains, conjunctions
from regex_equiv.decide.heuristics.conjunctions import (
    Conjunct,
    ConjunctionSearch,
    TooLarge,
    difference_goals,
)
from regex_equiv.decide.heuristics.thread_sets import ThreadSets
from regex_equiv.derivatives.automaton import PartialDerivativeAutomaton
from regex_equiv.options import Options
from regex_equiv.questions.question import Question

from ..support.oracle import strings

LENGTH = 5
PATTERNS = [
    *(".*", ".*a.*", ".*b.*", ".*c.*", "[bc]*a.*", ".{1,3}", ".{1,4}", ".{2,}", ".{0,2}", ".*a..."),
    *(".*b..", "[ab]*c?", "(?:ab|c)+", "(?:..)*", "a.*|.*b", "[ab]{2}.|c{4}", ".*[ab].*[bc].*"),
    *("a*b*c*", "[ab]+c|[bc]+a", ".*(?:aa|bb).*", "ccc|bb|a"),
]


class Conditions:
    """An automaton over the letters a, b and c, with a state for each of some patterns."""

    def __init__(self, patterns, letters="abc"):
        options = Options(alphabet=letters)
        self.builder = Question("|".join(patterns), letters, options).builder()
        self.budget = self.builder.table.budget
        self.states = {
            pattern: self.builder.lower(Question(pattern, "", options).patterns[0], "strings").term
            for pattern in patterns
        }
        self.machine = PartialDerivativeAutomaton(self.builder.table)
        self.search = ConjunctionSearch(self.machine, self.budget)

    def text(self, word):
        return None if word is None else self.builder.alphabet.spell(word)

    def shortest(self, required, failing=None, is_length_check=False):
        """Return the word that is found, and the number of nodes that were visited."""
        failing = failing and Conjunct(self.states[failing], True, is_length_check)
        goal = [Conjunct(self.states[pattern]) for pattern in required], failing
        word, visited = self.search.shortest([goal])
        return self.text(word), visited


@cache
def language(pattern, holds=True):
    return {text for text in strings("abc", LENGTH) if bool(re.fullmatch(pattern, text)) == holds}


def assert_is_shortest(found, candidates):
    if candidates:
        assert found in candidates
        assert len(found) == min(map(len, candidates))
    else:
        assert found is None


@pytest.mark.parametrize(
    ("module", "limit", "value"),
    [
        (conjunctions, "_BYTES_PER_DFA", 3_000_000),
        (conjunctions, "_BYTES_PER_DFA", 0),
        (conjunctions, "_BYTES_PER_PRODUCT", 0),
        (conjunctions, "_BYTES_PER_COMPARISON", 0),
        (antichains, "_MAX_PAIRS_SCANNED", -100),
    ],
    ids=["usual", "no DFAs", "no products", "no comparisons", "indexed antichains"],
)
@pytest.mark.parametrize("sizes", [(1, 1), (1, 3), (3, 2)], ids=str)
def test_a_shortest_word_meets_one_conjunction_and_not_another(
    monkeypatch, module, limit, value, sizes
):
    monkeypatch.setattr(module, limit, value)
    rng, conditions = Random(f"{limit} {value} {sizes}"), Conditions(PATTERNS)

    def conjunction(size):
        chosen = [(pattern, rng.random() < 0.75) for pattern in rng.sample(PATTERNS, size)]
        conjuncts = [
            Conjunct(conditions.states[p], holds, rng.random() < 0.3) for p, holds in chosen
        ]
        return conjuncts, set.intersection(*(language(*condition) for condition in chosen))

    for _ in range(40):
        (inner, inner_texts), (outer, outer_texts) = map(conjunction, sizes)
        classes, max_length = rng.choice([None, None, 2]), rng.choice([2, LENGTH, LENGTH])
        letters = set(conditions.text(range(classes or 3)))
        for goals, texts in [
            (difference_goals(inner, outer), inner_texts - outer_texts),
            ([(inner + outer, None)], inner_texts & outer_texts),
        ]:
            word = conditions.search.shortest(goals, classes=classes, max_length=max_length).word
            allowed = {text for text in texts if len(text) <= max_length and letters >= set(text)}
            assert_is_shortest(conditions.text(word), allowed)


def test_the_product_of_threads_has_a_shortest_common_word():
    conditions = Conditions(PATTERNS)
    for left, right in zip(PATTERNS * 2, PATTERNS[3:] + PATTERNS[::-1], strict=False):
        states = conditions.states[left], conditions.states[right]
        product = Overlap(conditions.machine, *states, 3, conditions.budget)
        word = shortest_accepted(product, conditions.budget, max_length=LENGTH).word
        assert_is_shortest(conditions.text(word), language(left) & language(right))


def test_a_conjunct_without_room_for_its_nfa_is_too_large(monkeypatch):
    monkeypatch.setattr(conjunctions, "_BYTES_PER_NFA", 0)
    conditions = Conditions([".*a....", ".*b.*", "...b"])
    assert conditions.shortest([".*b.*", "...b"])[0] is not None
    with pytest.raises(TooLarge):
        conditions.shortest([".*a....", ".*b.*"])


@pytest.mark.parametrize(
    ("required", "failing", "length"),
    [
        ([f".*{letter}.*" for letter in "abcdef"], None, 6),
        ([".*a.{12}", ".*b.{11}"], None, 13),
        ([".{1,30}", ".*a.*", ".*b.*"], ".{1,28}", 29),
        (["(?:[ab]{1,3}c)*[ab]{1,3}"], ".{0,30}", 31),
        (["[ab]*c?"], ".{0,20}|[ab]*", 21),
    ],
)
def test_the_lower_bound_leads_straight_to_a_word(required, failing, length):
    conditions = Conditions([*required, failing or ""], "abcdef")
    text, visited = conditions.shortest(required, failing, is_length_check=True)
    assert (len(text), visited) == (length, length + 1)


@pytest.mark.parametrize(
    ("required", "failing"),
    [
        ([".*a.*", ".*b.*", ".*c.*", ".{0,2}"], None),
        ([".*a.*", ".{1,20}"], ".{1,30}"),
        ([".*c.*", ".*a.{8}"], ".*a.{4}.{4}"),
        (["a.*b"], ".*"),
        (["a.*b"], "a.*b|c"),
    ],
)
def test_a_plainly_impossible_goal_is_given_up_at_once(required, failing):
    assert Conditions([*required, failing or ""]).shortest(required, failing) == (None, 1)


@pytest.mark.parametrize("max_scanned", [100, -100])
def test_antichains_avoid_the_exponential_subset_construction(monkeypatch, max_scanned):
    monkeypatch.setattr(antichains, "_MAX_PAIRS_SCANNED", max_scanned)
    inner, outer = "[ab]*a[ab]{10}", ".*a.{10}"
    text, visited = Conditions([inner, outer]).shortest([inner], outer)
    assert text is None
    assert visited < 30


def test_a_later_goal_wins_if_its_word_is_one_shorter():
    conditions = Conditions(["aaa", "bb"])
    goals = [([Conjunct(state)], None) for state in conditions.states.values()]
    assert conditions.text(conditions.search.shortest(goals).word) == "bb"


def test_a_small_and_a_large_negated_conjunct_can_share_a_thread(monkeypatch):
    monkeypatch.setattr(conjunctions, "_BYTES_PER_DFA", 20_000)
    conditions = Conditions(["ab", "ab|.*a.{8}"])
    goal = [Conjunct(state, False) for state in conditions.states.values()], None
    assert conditions.search.shortest([goal]).word == []


@pytest.mark.parametrize("required", list(permutations([".{1,4}", "b.*", ".*c"])), ids=" ".join)
def test_every_conjunct_still_counts_when_two_are_multiplied(required):
    conditions = Conditions([*required, ".{1,3}"])
    assert re.fullmatch("b..c", conditions.shortest(required, ".{1,3}")[0])


def test_the_edges_of_a_set_of_threads_give_each_class_one_set():
    patterns = ["[ab]a", "[bc]b", "bc", "[ac]ab", ".cc", "a"]
    conditions = Conditions(patterns)
    machine = conditions.machine
    for size in (1, 2, 3):
        for states in combinations(conditions.states.values(), size):
            sets = ThreadSets(machine, conditions.budget)
            edges = sets.edges(sets.of(states))
            assert all(0 < mask <= machine.all_classes for mask, _ in edges)
            for index in range(3):
                expected = sets.of(machine.successors(state)[index] for state in states)
                assert [threads for mask, threads in edges if mask >> index & 1] == [expected]
