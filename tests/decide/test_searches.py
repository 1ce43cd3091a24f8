"""The limits and bounds of the searches, on automata that are small enough to check on paper."""

from math import inf

import pytest

from regex_equiv.decide.emptiness import Overlap, shortest_accepted
from regex_equiv.decide.heuristics.a_star import shortest_common
from regex_equiv.decide.heuristics.auto import shortest_difference
from regex_equiv.decide.heuristics.conjunctions import Conjunct, ConjunctionSearch
from regex_equiv.decide.heuristics.dijkstra import least_weight_difference
from regex_equiv.decide.heuristics.explicit import Explicit, product
from regex_equiv.decide.heuristics.thread_sets import ThreadSets
from regex_equiv.decide.machines import SearchProgress
from regex_equiv.decide.published.congruence import Congruence
from regex_equiv.runtime.budget import Budget

EMPTY, START, ANYTHING = 0, 1, 5


class Machine:
    """From START, it accepts the words [1, 1] and [0, 0, 0]. Each state is one thread."""

    rows = ((0, 0), (2, 3), (6, 0), (0, 4), (0, 0), (5, 5), (4, 0))
    all_classes = 0b11

    def accepts(self, state):
        return state in (4, ANYTHING)

    def accepts_all(self, thread):
        return False

    def successors(self, state):
        return self.rows[state]

    def parts(self, state):
        return [state] if state else []

    def moves(self, state):
        return [(1 << index, target) for index, target in enumerate(self.rows[state])]

    def thread_moves(self, thread):
        return [(mask, target) for mask, target in self.moves(thread) if target]


def by_union_find(**limits):
    return shortest_difference(Machine(), START, EMPTY, Budget(), **limits)


def by_product(**limits):
    return shortest_accepted(Overlap(Machine(), START, ANYTHING, 2, Budget()), Budget(), **limits)


def by_antichains(**limits):
    goal = [Conjunct(START)], Conjunct(EMPTY)
    return ConjunctionSearch(Machine(), Budget()).shortest([goal], **limits)


def by_a_star(**limits):
    goal = [Conjunct(START), Conjunct(ANYTHING)], None
    return ConjunctionSearch(Machine(), Budget()).shortest([goal], **limits)


@pytest.mark.parametrize("search", [by_union_find, by_product, by_antichains, by_a_star])
@pytest.mark.parametrize(
    ("limits", "word"),
    [
        ({"max_length": 2}, [1, 1]),
        ({"max_length": 1}, None),
        ({"classes": 1}, [0, 0, 0]),
        ({"classes": 1, "max_length": 2}, None),
    ],
)
def test_a_search_keeps_to_its_length_and_classes(search, limits, word):
    assert search(**limits).word == word


@pytest.mark.parametrize("search", [by_union_find, by_product])
def test_progress_stops_just_below_the_length_of_the_witness(search):
    progress = SearchProgress()
    search(progress=progress)
    assert progress.length == 1


@pytest.mark.parametrize(("weights", "word"), [([1, 1], [1, 1]), ([1, 2], [0, 0, 0])])
def test_dijkstra_search_minimizes_weight_and_not_length(weights, word):
    assert least_weight_difference(Machine(), START, EMPTY, weights, Budget()).word == word


@pytest.mark.parametrize(
    ("edges", "shortest", "longest"),
    [
        ([[(1, 1), (2, 2)], [(1, 2)], []], 1, 2),
        ([[(1, 1), (2, 2)], [(1, 1)], []], 1, 1),
        ([[(1, 1)], [(1, 1), (2, 2)], []], 2, inf),
    ],
)
def test_only_a_cycle_that_can_accept_makes_words_unbounded(edges, shortest, longest):
    automaton = Explicit(range(3), 1, edges, [2])
    assert (automaton.min_lengths[0], automaton.max_lengths[0]) == (shortest, longest)


@pytest.mark.parametrize(("classes", "length"), [(0b111, 1), (0b010, 1), (0b101, inf)])
def test_a_product_reads_only_common_and_allowed_classes(classes, length):
    first, second = (Explicit(range(2), 1, [[(mask, 1)], []], [1]) for mask in (0b011, 0b110))
    assert product(first, second, classes, Budget()).shortest_length == length


@pytest.mark.parametrize(
    ("left", "right", "is_related"),
    [({1, 3}, {2, 4, 5}, True), ({1, 6}, {1}, True), ({3}, {4}, False), ({4}, {3}, False)],
)
def test_congruence_is_closed_under_union_and_no_more(left, right, is_related):
    congruence = Congruence(Budget())
    for pair in [({1}, {2}), ({3}, {4, 5}), (set(), {6})]:
        congruence.add(*map(frozenset, pair))
    assert congruence.relates(frozenset(left), frozenset(right)) == is_related


@pytest.mark.parametrize(
    ("inner", "last", "length"), [(0b011, 0, 1), (0b001, 0b010, 1), (0b001, 0b100, 2), (0, 1, inf)]
)
def test_a_restricted_automaton_counts_only_the_words_that_remain(inner, last, length):
    # It accepts the words [1] and [0, 0].
    automaton = Explicit("pqr", 1, [[(0b010, 2), (0b001, 1)], [(0b001, 2)], []], [2])
    assert automaton.restricted(inner, last).shortest_length == length


@pytest.mark.parametrize(
    ("forbidden", "word"), [([], [1, 1]), ([START], [1, 1, 1]), ([ANYTHING], None)]
)
def test_a_common_word_is_one_that_no_forbidden_thread_accepts(forbidden, word):
    two_or_more_ones = Explicit("pqr", 1, [[(0b10, 1)], [(0b10, 2)], [(0b10, 2)]], [2])
    sets = ThreadSets(Machine(), Budget())
    found = shortest_common([two_or_more_ones], sets, sets.of(forbidden), 0b11, Budget(), inf).word
    assert (found and list(found)) == word


def test_a_restricted_automaton_keeps_every_start_and_reads_a_last_class_only_at_the_end():
    edges = [[(0b0111, 1)], [(0b0111, 2)], []]
    restricted = Explicit("pqr", 2, edges, [2]).restricted(0b0001, 0b1011)
    assert restricted.edges == [[(0b0001, 1)], [(0b0001, 2), (0b0010, 3)], [], []]
    assert (restricted.starts, len(restricted.names), restricted.shortest_length) == ([0, 1], 4, 1)


def test_a_start_that_accepts_nothing_is_dropped():
    automaton = Explicit("pqr", 2, [[], [(0b10, 2)], []], [2])
    assert (automaton.starts, automaton.non_final_classes()) == ([1], 0)


def test_a_product_has_no_move_on_a_class_that_is_not_allowed():
    automaton = Explicit("pq", 1, [[(0b011, 1)], []], [1])
    assert product(automaton, automaton, 0b110, Budget()).classes() == 0b010


def test_a_rule_of_congruence_applies_once_its_whole_premise_is_reached():
    congruence = Congruence(Budget())
    for pair in [({1, 2}, {9}), ({1}, {1, 3}), ({3}, {2, 3})]:
        congruence.add(*map(frozenset, pair))
    assert congruence.relates(frozenset({1}), frozenset({1, 9}))


class Forbidding:
    """Class 0 forbids thread 1 and class 1 forbids thread 2. Only the second can then accept."""

    starts, end = (("start", 0, 1),), 0b100

    def forbidden_parts(self, forbidden):
        return frozenset([forbidden])

    def expand(self, configuration):
        if configuration[0] == "start":
            yield from [(0b01, ("next", 1, 1)), (0b10, ("next", 2, 1))]
        elif configuration[1] == 2:
            yield self.end, configuration


def test_a_configuration_is_not_covered_by_one_that_forbids_other_threads():
    assert shortest_accepted(Forbidding(), Budget()) == ([1], 3)


@pytest.mark.parametrize("search", [by_union_find, by_product])
def test_progress_never_goes_back(search):
    progress = SearchProgress()
    progress.length = 7
    search(progress=progress)
    assert progress.length == 7


def test_antichains_count_the_sets_that_they_visit():
    # Those are the states 1, 2, 3, 6 and 4.
    assert by_antichains().iterations == 5
    assert by_antichains(max_length=1) == (None, 3)
