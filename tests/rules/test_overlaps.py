"""The walk that rules out disjoint pairs, against the pairwise search and against `re`."""

import re
from itertools import combinations, product
from random import Random

import pytest

import regex_equiv as rx
from regex_equiv.rules import machine, overlaps

from .test_outcomes import options_for

PIECES = ["a", "b", "/", "/", "ab", "[ab]", "[^/]+", ".*", "(?:a|/b)", "(?:a/)*", "b?"]
PIECES += [r"\b", "^", "$", "(?!b)", "(?<=a)", "(?<!/)"]
TEXTS = ["".join(chars) for n in range(5) for chars in product("ab/", repeat=n)]


def random_routes(rng):
    prefix, suffix = rng.choice(["", "/", "^a/", "[ab]+/"]), rng.choice(["", "$", "/$"])
    return [prefix + "".join(rng.choices(PIECES, k=rng.randint(1, 3))) + suffix for _ in range(8)]


@pytest.mark.parametrize("mode", ["fullmatch", "match", "search", "lexer"])
def test_no_overlap_is_lost_wherever_the_walk_stops(mode, monkeypatch):
    rng = Random(mode)
    starts = (0, 1) if mode == "lexer" else (0,)
    for _ in range(10):
        patterns, results = random_routes(rng), []
        # With no steps, every pair goes to the pairwise search.
        for steps in (0, rng.randint(1, 20), 10_000):
            monkeypatch.setattr(overlaps, "_STEPS_PER_RULE", steps)
            rules = rx.check_rules(patterns, alphabet="ab/", **options_for(mode))
            results.append([(rule.outcome, rule.shadowed_by, [*rule.overlaps]) for rule in rules])
        assert results[0] == results[1] == results[2], patterns
        methods = [getattr(re.compile(p), mode.replace("lexer", "match")) for p in patterns]
        for text, start in product(TEXTS, starts):
            matching = [index for index, method in enumerate(methods) if method(text, start)]
            for earlier, later in combinations(matching, 2):
                assert earlier in rules[later].overlaps, (patterns, text)


@pytest.mark.parametrize(
    ("shape", "mode"),
    [
        (r"/api/v1/x{}/(\d+)", "fullmatch"),
        (r"^/[a-z][a-z]/(\d+)/x{}$", "search"),
        (r"/files/.+\.x{}$", "match"),
        (r"^/[^/]+/x{}/", "lexer"),
    ],
)
def test_disjoint_routes_are_not_compared_in_pairs(shape, mode, monkeypatch):
    searched, search = [], machine.RuleMachine.shortest_overlap

    def recording(self, *pair):
        searched.append(pair)
        return search(self, *pair)

    monkeypatch.setattr(machine.RuleMachine, "shortest_overlap", recording)
    rules = rx.check_rules([shape.format(n) for n in [*range(10, 60), 17]], **options_for(mode))
    assert rules[-1].duplicate_of == 7
    assert len(searched) < len(rules)


def test_progress_counts_the_rules():
    calls = []
    rx.check_rules(["a", "b"], progress=lambda *counts: calls.append(counts))
    assert calls == [(1, 2), (2, 2)]
