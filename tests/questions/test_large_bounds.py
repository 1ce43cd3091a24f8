"""The heuristics for large bounded repeats, against a published algorithm and `re`."""

import os
from collections import Counter
from random import Random

import pytest

import regex_equiv as rx
from regex_equiv.questions.large_bounds import LargeBounds
from regex_equiv.runtime.budget import Budget
from regex_equiv.syntax import bounds
from regex_equiv.syntax.pattern import COMPARISON_LEVELS, MODES

from ..support import generate
from ..support.engines import engine
from ..support.heuristics import counting, scaling_bounds_at_once, taking_heuristics
from ..support.oracle import PYTHON, check_pair

SCALE = int(os.environ.get("PROPERTY_TEST_SCALE", "1"))
LABEL = "[a-z](?:[a-z-]{0,61}[a-z])?"
# § stands for a quantifier that the two sides choose separately.
REPEATED = ("a", "[ab]", "[^c]", "(?:ab)", "(?:a|bc)", "(a)")
SYNTAX = generate.Syntax(
    atoms=("a", "b", "c", "ab", "[ab]", *(f"(?:{body}§)" for body in REPEATED)),
    anchors=("^", "$", r"\Z"),
    quantifiers=("?", "{2}", "{2,3}", "+"),
    openers=("(", "(?:", "(?=", "(?!", "(?>"),
)
QUANTIFIERS = ("+", "{1,12}", "{1,13}", "+?", "{1,12}?", "{1,12}+", "{12}", "{12,}", "{0,12}")
LENGTH_CHECKS = ("(?=.{1,13}$)", r"(?=[ab]{2,14}\Z)", "(?!.{14})", "(?=(?s:.){0,12}$)", "(?=.{2})")


def random_pair(rng, max_size=4):
    template = ""
    while not 1 <= template.count("§") <= 2:
        template = generate.spell(generate.tree(rng, SYNTAX, rng.randint(1, max_size), loops=1))
    shared = rng.choices(QUANTIFIERS, k=2)
    other = [
        rng.choice([quantifier, *QUANTIFIERS[:3], rng.choice(QUANTIFIERS)]) for quantifier in shared
    ]
    return [
        template.replace("§", first, 1).replace("§", second) for first, second in (shared, other)
    ]


def check_against_exact(left, right, mode, same, **options):
    """Return the outcome, after checking it against automata that use no heuristic."""
    options |= {"alphabet": "abc\n", "max_states": 4_000}
    try:
        exact = rx.compare(left, right, mode=mode, same=same, algorithm="equiv-uf-p", **options)
    except rx.LimitExceeded:
        return "too large to check"
    with scaling_bounds_at_once(), taking_heuristics():
        options["max_states"] = None
        result = rx.compare(left, right, mode=mode, same=same, **options)
    assert bool(result) == bool(exact), (left, right, mode, same)
    if result:
        return "equivalent"
    length, shortest = len(result.counterexample), len(exact.counterexample)
    assert length == shortest or not result.is_shortest, (left, right, mode, same)
    return "different"


def test_scaled_bounds():
    rng, tally = Random(0), Counter()
    with counting(tally, LargeBounds, "settle"):
        for _ in range(120 * SCALE):
            question = *random_pair(rng), rng.choice(MODES), rng.choice(COMPARISON_LEVELS)
            tally[check_against_exact(*question)] += 1
    assert min(tally["settle"], tally["equivalent"], tally["different"]) > 25
    assert tally["too large to check"] < tally.total() / 10


def test_length_limits():
    rng, tally = Random(1), Counter()
    for _ in range(70 * SCALE):
        checks = [rng.choice(LENGTH_CHECKS)] * 2
        checks[1] = rng.choice([checks[1], checks[1], "", rng.choice(LENGTH_CHECKS)])
        end = rng.choice(["", "$", r"\Z"])
        left, right = (
            f"{c}(?:{body}){end}" for c, body in zip(checks, random_pair(rng, 2), strict=True)
        )
        within = rng.choice([None, None, "(?s).{0,12}", "(?s).{0,13}"])
        question = rng.choice(MODES), rng.choice(COMPARISON_LEVELS)
        tally[
            check_against_exact(
                left, rng.choice([right, left[len(checks[0]) :]]), *question, within=within
            )
        ] += 1
    assert min(tally["equivalent"], tally["different"]) > 10
    assert tally["too large to check"] < tally.total() / 5


def test_inclusion():
    rng, tally = Random(2), Counter()
    for _ in range(80 * SCALE):
        pair, options = random_pair(rng), {"mode": rng.choice(MODES), "alphabet": "abc\n"}
        exact = rx.relate(*pair, algorithm="equiv-uf-p", **options)
        with scaling_bounds_at_once():
            assert rx.relate(*pair, **options).kind == exact.kind, (pair, options)
        tally[exact.kind] += 1
    assert min(tally["subset"], tally["superset"], tally["equal"]) > 3


@pytest.mark.parametrize(
    ("pattern", "length"),
    [
        ("ab{0,20}cd", 24),
        ("a(?:bc){1,20}|d", 43),
        ("(?:ab{1,20}){3}", 26),
        ("(?:ab{1,20})*c", 23),
        ("a(?>b{0,20}c)d", 23),
        ("a(?!b{0,20}c)d", 23),
        ("a(?<=b{20})d", 21),
        ("a(?:b?){0,20}", None),
    ],
)
def test_the_length_at_which_a_bound_matters(pattern, length):
    lengths = bounds.lengths_to_exceed(rx.parse(pattern)._pattern, Budget())
    assert list(lengths.values()) == [length] * (length is not None)


@pytest.mark.parametrize(
    ("dialect", "left", "right", "mode", "same", "length"),
    [
        ("python", "<b[^>]*>", "<b[^>]{0,10000}>", "finditer", "spans", 10_004),
        ("python", r"#(\w+):(.*?);", r"#(\w{1,900}):(.{0,600}?);", "finditer", "groups", 605),
        ("python", r"\s{1,3000}$", r"\s{1,4000}$", "search", "spans", 3_001),
        ("python", r"(?:\d+,)+x", r"(?:\d+,){1,500}x", "search", "spans", 1_003),
        ("python", "a.*b.*c", "a.{0,999}b.{0,999}c", "search", "strings", 1_003),
        ("python", r"x\d{700}", r"x\d{701}", "finditer", "spans", 701),
        ("python", r"\{(\w+)[^}]*\}\1", r"\{(\w+)[^}]{0,300}\}\1", "search", "groups", None),
        ("python", r"(\w+)=\1", r"(\w{1,300})=\1", "finditer", "groups", None),
        ("javascript", "<b[^>]*>", "<b[^>]{0,2000}>", "finditer", "spans", 2_004),
        ("java", "<b[^>]*>", "<b[^>]{0,500}>", "finditer", "spans", 504),
        ("re2", "<b[^>]*>", "<b[^>]{0,1000}>", "finditer", "spans", 1_004),
    ],
)
def test_a_bound_in_place_of_a_star(dialect, left, right, mode, same, length):
    real = PYTHON if dialect == "python" else engine(dialect)
    assert check_pair(real, left, right, mode, same, []) == "different"
    if length is not None:
        result = rx.compare(left, right, dialect=dialect, mode=mode, same=same)
        assert (len(result.counterexample), result.is_shortest) == (length, True)


def test_a_witness_is_not_called_shortest_without_proof():
    result = rx.compare("(?<=x)a+", "(?<=x)a{1,3000}", mode="search", same="spans")
    assert (len(result.counterexample), result.is_shortest) == (3_002, False)


@pytest.mark.parametrize(
    ("left", "right", "options"),
    [
        ("<([^>]{0,9000}?)>", "<([^>]{0,9000}+)>", {"mode": "finditer", "same": "groups"}),
        (r"<(?:a|b)\b.{0,9000}>", r"<[ab](?!\w).{0,9000}>", {"mode": "search", "same": "spans"}),
        ("<[^>]*>", "<[^>]{0,900}>", {"mode": "search", "same": "spans", "within": ".{0,902}"}),
        (
            "^(?=.{1,301}$)(.{1,150})@.{1,150}$",
            "^(.{1,150})@.{1,150}$",
            {"mode": "search", "same": "groups"},
        ),
        ("(?!.{302}).{1,150}@.{1,150}", ".{1,150}@.{1,150}", {}),
        (rf"(?=.{{1,253}}$)(?:{LABEL}\.){{1,126}}a", rf"(?=.{{1,253}}$)(?:{LABEL}\.)+a", {}),
    ],
    ids=lambda value: str(value)[:30],
)
def test_equivalent_despite_large_bounds(left, right, options):
    assert rx.equivalent(left, right, max_states=20_000, **options)


@pytest.mark.parametrize(
    ("left", "right", "options", "length"),
    [
        (
            "<[^>]*>",
            "<[^>]{0,900}>",
            {"mode": "search", "same": "spans", "within": ".{0,903}"},
            903,
        ),
        ("^(?=.{1,300}$).{1,150}@.{1,150}$", "^.{1,150}@.{1,150}$", {"mode": "search"}, 301),
        (
            "^(?=.{1,300}$).{1,150}@.{1,150}$",
            "^.{1,150}@.{1,150}$",
            {"mode": "search", "same": "spans"},
            301,
        ),
        (rf"(?=.{{1,253}}$)(?:{LABEL}\.){{1,125}}a", rf"(?=.{{1,253}}$)(?:{LABEL}\.)+a", {}, 253),
    ],
    ids=lambda value: str(value)[:30],
)
def test_different_just_at_a_length_limit(left, right, options, length):
    assert len(rx.compare(left, right, max_states=20_000, **options).counterexample) == length


def test_a_bound_only_narrows():
    relation = rx.relate("<b[^>]*>", "<b[^>]{0,10000}>", mode="search", max_states=9_000)
    assert (relation.kind, len(relation.only_left)) == ("superset", 10_004)


@pytest.mark.parametrize(
    ("left", "right", "shown"),
    [
        ("<a[b]*>", "<a[b]{0,2048}>", "'<a' + 'b' * 2049 + '>'"),
        (rb"(?:\n\xff)+", rb"(?:\n\xff){1,300}", r"b'\n\xff' * 301"),
        ("x{300}aaaay{300}", "(?!)", "'x' * 300 + 'aaaa' + 'y' * 300"),
        ("x{100}", "(?!)", repr("x" * 100)),
    ],
)
def test_a_long_counterexample_is_reported_as_an_expression(left, right, shown):
    result = rx.compare(left, right)
    assert str(result).splitlines()[1] == f"  on {shown}"
    assert eval(shown) == result.counterexample


def test_only_within_limits_the_length_of_an_input():
    assert not rx.equivalent("a*", "a{0,3000}", excluding="b")
    assert rx.equivalent("a*", "a{0,3000}", within="(?s).{0,3000}")


def test_a_final_newline_counts_towards_a_length_check():
    result = rx.compare("(?s)(?!.{301})a{0,300}$", "a{0,300}$", mode="match")
    assert result.counterexample == "a" * 300 + "\n"
