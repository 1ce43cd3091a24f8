"""Each heuristic is forced on small questions, and checked by a published algorithm or engine."""

import os
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from random import Random

import pytest

import regex_equiv as rx
from regex_equiv.decide.heuristics import antichains, conjunctions
from regex_equiv.decide.heuristics.explicit import Explicit
from regex_equiv.matching.matcher import Matcher, TooMuchBacktracking
from regex_equiv.matching.observing import visible
from regex_equiv.questions.heuristics import Heuristics
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax.normalization import Normalizer
from regex_equiv.syntax.pattern import COMPARISON_LEVELS, MODES
from regex_equiv.syntax.tree_facts import have_same_structure

from ..support import generate
from ..support.engines import engine
from ..support.heuristics import counting, taking_heuristics
from ..support.near_misses import check_near_misses
from ..support.oracle import PYTHON, strings

SCALE = int(os.environ.get("PROPERTY_TEST_SCALE", "1"))
# The rules of normalisation apply to these far more often than to random trees.
RUNS = ("a", "a", "b", "ab", "[ab]", "a*", "a+?", "a?", "a??", "a{2}", "(?:ab)*", "(?:abab){1,2}")
WORDS = ("(?:ab|b|a)", "(?:a|ba|aa|)", "(?:[ab]a|ab|[ab])", "(?:aa|(b)|ab)", "(?:aa){5}")
LOOKS = ("(?<=ab)", "(?<!ba)", "(?<!a[ab])", "(?<!bb)", "(?=a*b)", "(?=[^b]*b)", "(?!ab)", "^", "$")
ATOMS = tuple(atom if atom in "ab" else f"(?:{atom})" for atom in RUNS) + WORDS
NORMALIZABLE = generate.Syntax(atoms=ATOMS, anchors=LOOKS, fixed_lookbehind=False)
RULES = ".*a .*b .*c [^a]*a (?:.*b){2} .*ab .{2,4}$ .{3} .{4,5}$ a.*c$ [ab]*$ .*c.$ .*(?<=a)c"


def lengths(relation):
    found = relation.only_left, relation.only_right, relation.both
    return [None if string is None else len(string) for string in found]


def check_against_published(left, right, **options):
    """Check the verdicts, the witnesses and their lengths against a published algorithm."""
    with taking_heuristics():
        relation, result = rx.relate(left, right, **options), rx.compare(left, right, **options)
    expected = lengths(rx.relate(left, right, algorithm="equiv-uf-p", **options))
    assert lengths(relation) == expected, (left, right)
    shortest = min((length for length in expected[:2] if length is not None), default=None)
    assert (None if result else len(result.counterexample)) == shortest, (left, right)
    shown = [relation.only_left, relation.only_right, relation.both, result.counterexample]
    claims = [(True, False), (False, True), (True, True), (bool(result.left), bool(result.right))]
    for string, claim in zip(shown, claims, strict=True):
        if string is not None:
            sides = [side.accepts(string, **options) for side in (left, right)]
            assert tuple(sides) == claim, (left, right, string)
    return "equivalent" if result else "different"


@pytest.mark.parametrize("references", [(), (r"\1", r"\1+", r"\1{2}", r"(?:\1a|\1)")])
def test_normalization_keeps_every_match(references):
    rng, changed = Random(len(references)), 0
    syntax = replace(NORMALIZABLE, references=references, openers=(*NORMALIZABLE.openers, "(?>"))
    for _ in range(150 * SCALE):
        mode, same = rng.choice(MODES), rng.choice(COMPARISON_LEVELS)
        dialect, normalizer = rng.choice(["javascript", "python"]), Normalizer(Budget())
        for text in generate.near_miss_pair(rng, syntax, 6):
            try:
                pattern = rx.parse(text, dialect=dialect)._pattern
            except rx.PatternError:
                continue
            normalized = normalizer.of(pattern, mode, same)
            with suppress(TooMuchBacktracking):
                for string in strings("ab", 4):
                    matchers = [
                        Matcher(version, string, Budget(), 3000)
                        for version in (pattern, normalized)
                    ]
                    first, second = (visible(pattern, m.matches(mode), same) for m in matchers)
                    assert first == second, (text, dialect, mode, same, string)
                changed += not have_same_structure(pattern.tree, normalized.tree, Budget())
    assert changed > 100


@pytest.mark.parametrize(
    ("mode", "same"), [("search", "strings"), ("fullmatch", "groups"), ("finditer", "spans")]
)
@pytest.mark.parametrize("dialect", ["python", "javascript"])
def test_normalized_automata_against_the_engine(dialect, mode, same):
    real = PYTHON if dialect == "python" else engine(dialect)
    with taking_heuristics():
        check_near_misses(
            real, NORMALIZABLE, mode, same, 60 * SCALE, texts=strings("ab", 6)
        ).require(0.1)


def test_conjunctions():
    rng, tally = Random(0), Counter()

    def rule():
        return f"(?{rng.choice('===!')}{rng.choice(RULES.split())})"

    with (
        counting(tally, conjunctions, "shortest_common"),
        counting(tally, conjunctions, "product"),
    ):
        for _ in range(120 * SCALE):
            rules = [rule() for _ in range(rng.randint(1, 4))]
            others = [*rng.sample(rules, len(rules))[rng.randrange(2) :], rule() * rng.randrange(2)]
            bodies = rng.choices([".*", ".*", ".{2,6}", "[abc]+$"], k=2)
            start, mode = rng.choice([("", "fullmatch"), ("^", "search"), ("", "search")])
            left, right = (
                rx.parse(start + "".join(lookaheads) + body)
                for lookaheads, body in zip((rules, others), bodies, strict=True)
            )
            tally[check_against_published(left, right, mode=mode)] += 1
    assert min(tally[key] for key in ("shortest_common", "product", "equivalent", "different")) > 5


def test_merged_word_lists():
    rng, tally = Random(4), Counter()
    words = strings("ab", 3)[1:]
    for _ in range(40 * SCALE):
        before, after = rng.choice(["", ".*"]), rng.choice(["", "$", r"\b", "c?$"])
        chosen = rng.sample(words, 6)
        left = f"(?!{before}(?:{'|'.join(chosen)}){after})[a-c]*"
        looks = [f"(?!{before}{word}{after})" for word in chosen[rng.randrange(2) :]]
        right = "".join(looks) + rng.choice(["", "(?!c)", "(?!abc$)"]) + "[a-c]*"
        tally[check_against_published(rx.parse(left), rx.parse(right))] += 1
    assert min(tally["equivalent"], tally["different"]) > 5


def test_length_checks_as_conjuncts():
    rng, tally = Random(5), Counter()
    bodies = [".{1,6}a.{1,6}", "(?:a{1,3}b){1,4}", "[ab]{3,13}\n?", "(?s:.){0,13}", "a+"]
    with counting(tally, Explicit, "restricted"):
        for _ in range(50 * SCALE):
            body, end = rng.choice(bodies), rng.choice(["$", r"\Z"])
            check = f"(?=.{{{rng.randint(1, 4)},{rng.randint(12, 14)}}}{end})"
            sides = (rx.parse(f"^{start}{body}$") for start in ("", check))
            tally[check_against_published(*sides, mode=rng.choice(["search", "fullmatch"]))] += 1
    assert tally["restricted"] > 20


def test_conjuncts_too_large_for_a_dfa(monkeypatch):
    monkeypatch.setattr(conjunctions, "_BYTES_PER_DFA", 1500)
    rng, tally = Random(1), Counter()
    parts = [".*a.{2}", ".*b.*", "(ab|c)*", ".{3,5}", ".*a.*a.*", "[ab]*", "a&.", ".&~(bc)"]
    with counting(tally, conjunctions.ConjunctionSearch, "_nfa"):
        for _ in range(100 * SCALE):
            left, right = (
                rx.parse(
                    "&".join(f"{rng.choice(['', '', '~'])}({p})" for p in rng.sample(parts, size)),
                    dialect="brics",
                )
                for size in (rng.randint(1, 3), rng.randint(1, 2))
            )
            check_against_published(left, right)
    assert tally["_nfa"] > 50


def test_shared_parts_as_letters():
    rng, tally = Random(2), Counter()
    atoms = ("(a{1,12})", "(b[ab]{0,12})", "(ca{12}|)", "a", "b", "c", "(?=a)", "(?<!b)")
    syntax = replace(generate.CLASSICAL, atoms=atoms, quantifiers=("*", "?", "{2}", "{1,3}", "+"))
    with counting(tally, Heuristics, "_by_abstraction"):
        for _ in range(60 * SCALE):
            left, right = map(rx.parse, generate.near_miss_pair(rng, syntax, 4))
            tally[check_against_published(left, right)] += 1
    assert min(tally[key] for key in ("_by_abstraction", "equivalent", "different")) > 10


@pytest.mark.parametrize("crowd", [-99, 100])
def test_antichains(monkeypatch, crowd):
    monkeypatch.setattr(antichains, "_MAX_PAIRS_SCANNED", crowd)
    rng, tally, states = Random(3), Counter(), range(7)

    def nfa():
        moves = {s: {c: rng.sample(states, rng.randint(0, 3)) for c in "ab"} for s in states}
        return rx.NFA(moves, rng.sample(states, 2), rng.sample(states, 5))

    with counting(tally, conjunctions, "shortest_not_included"):
        for _ in range(100 * SCALE):
            check_against_published(nfa(), nfa())
    assert tally["shortest_not_included"] > 100
