"""Strongly connected components and shortest paths, against plain reachability."""

from itertools import pairwise
from random import Random

import pytest

from regex_equiv.graphs.numbered import reach
from regex_equiv.graphs.paths import components, has_cycle, shortest_path


def random_graph(seed):
    rng = Random(seed)
    size = rng.randint(1, 12)
    return [rng.sample(range(size), rng.randint(0, min(size, 2))) for _ in range(size)]


@pytest.mark.parametrize("seed", range(60))
def test_components_are_the_mutually_reachable_states_in_order(seed):
    graph = random_graph(seed)
    later = [reach(targets, graph.__getitem__) for targets in graph]
    found = components(graph)
    assert sorted(state for part in found for state in part) == list(range(len(graph)))
    for index, part in enumerate(found):
        first = part[0]
        assert part == sorted({first} | {other for other in later[first] if first in later[other]})
        assert has_cycle(part, graph) == (first in later[first])
        assert not any(later[first].intersection(earlier) for earlier in found[:index])


@pytest.mark.parametrize("seed", range(30))
def test_a_path_is_shortest_and_has_the_labels_of_its_moves(seed):
    graph, goal = random_graph(seed), seed % 3
    path = shortest_path(0, lambda p: [((p, q), q) for q in graph[p]], goal.__eq__)
    levels = [{0}]
    for _ in graph:
        levels.append({target for state in levels[-1] for target in graph[state]})
    distance = next((index for index, level in enumerate(levels) if goal in level), None)
    assert (None if path is None else len(path)) == distance
    states = [0, *(state for _, state in path or ())]
    assert [label for label, _ in path or ()] == list(pairwise(states))
