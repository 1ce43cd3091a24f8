"""State elimination gives patterns that are right and as short as a person would write them."""

import re
from random import Random

import pytest

import regex_equiv as rx

from ..support.automata import WORDS, build, naive_language


@pytest.mark.parametrize(
    "pattern",
    [
        "",
        "aa",
        "a+",
        "a*b*",
        "a?b",
        "a{2,}",
        "a{1,3}",
        "[ab]{3,}",
        "a[ab]{4}",
        "(?:ab)*",
        "(?:ab)?",
        "a[bc]d",
        "ab(?:cd|ef)gh",
        "abc?de",
        "[ab]*abb",
        "abb[ab]*",
        "(?:a|bc)*d",
        "a(?:b+c)?",
    ],
)
def test_a_tidy_pattern_comes_back_no_longer(pattern):
    for machine in (rx.to_nfa(pattern), rx.to_dfa(pattern)):
        converted = machine.to_regex()
        assert rx.equivalent(converted, pattern)
        assert len(converted) <= max(len(pattern), len("(?:)") * (not pattern)), converted


@pytest.mark.parametrize("seed", range(12))
def test_the_pattern_of_a_tangled_nfa_matches_what_the_nfa_accepts(seed):
    rng = Random(seed)
    moves = {
        state: {symbol: {rng.randrange(4)} for symbol in rng.sample(["a", "b", ""], 2)}
        for state in range(4)
    }
    spec = moves, {0, rng.randrange(4)}, {rng.randrange(4)}
    matches = re.compile(build(spec).to_regex()).fullmatch
    assert list(filter(matches, WORDS)) == naive_language(spec)


def test_the_empty_language():
    assert rx.DFA({0: {"a": 0}}, 0).to_regex("textbook") == "∅"


def test_alternatives_with_a_very_long_common_prefix_keep_their_ends():
    pattern = "ab" * 22 + "(?:cd|ef)"
    words = rx.to_nfa("|".join("ab" * 22 + end for end in ("cd", "ef")), construction="glushkov")
    assert rx.equivalent(words.to_regex(), pattern)


def test_a_pattern_is_found_even_if_every_attempt_runs_out_of_memory(monkeypatch):
    monkeypatch.setattr("regex_equiv.automata.elimination._MAX_BYTES_PER_ATTEMPT", 0)
    assert rx.to_nfa("[ab]*abb").to_regex() == "[ab]*abb"


@pytest.mark.parametrize(
    ("source", "pattern"), [("acde|bcde", "[ab]cde"), ("xa|xa{1,3}|x", "xa{0,3}")]
)
def test_alternatives_share_their_common_parts(source, pattern):
    assert rx.to_nfa(source, construction="glushkov").to_regex() == pattern


def test_an_optional_loop_stays_a_loop(monkeypatch):
    monkeypatch.setattr("regex_equiv.automata.elimination._MAX_BYTES_PER_ATTEMPT", 0)
    assert rx.NFA({0: {"": {1, 2}}, 1: {"a": 1, "": 2}}, 0, 2).to_regex() == "a*"
