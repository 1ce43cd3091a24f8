"""Comparing groups without the whole match, and the whole match with a group."""

import json
from itertools import product
from random import Random

import pytest

import regex_equiv as rx
from regex_equiv.fuzz import fuzz
from regex_equiv.syntax.pattern import MODES

from ..cli.in_process import run_in_process
from ..support import generate
from ..support.engines import engine
from ..support.heuristics import taking_heuristics
from ..support.oracle import PYTHON, Tally, strings

TEXTS = strings("abc", 5)
CONTEXTS = ("", "", "a", "b", "[ab]", "c", "ab")


def check(left, right, mode, pairs, dialect="python", texts=TEXTS):
    """Compare `pairs` of groups alone, check the verdict on the engine, and return the outcome."""
    real = PYTHON if dialect == "python" else engine(dialect)

    def seen(side, inputs):
        found = real.run((left, right)[side], "", mode, inputs)
        return [[[spans[pair[side]] for pair in pairs] for spans in each] for each in found]

    try:
        result = rx.compare(
            left, right, dialect=dialect, mode=mode, groups=pairs, whole_match=False
        )
    except rx.Undecided:
        return "undecided"
    behaviours = zip(texts, seen(0, texts), seen(1, texts), strict=True)
    first = next((text for text, one, other in behaviours if one != other), None)
    case = left, right, mode, pairs, result.counterexample, first
    if result:
        assert first is None, case
        return "equivalent"
    assert seen(0, [result.counterexample]) != seen(1, [result.counterexample]), case
    assert first is None or not result.is_shortest or len(result.counterexample) <= len(first), case
    assert str(result).startswith("different")
    return "different"


def port(rng, syntax):
    """A pattern with lookaround at its ends, and one that consumes that context instead."""
    tree = generate.tree(rng, syntax, rng.randint(1, 4))
    other = generate.near_miss(rng, syntax, tree) if rng.random() < 0.2 else tree
    before, after = rng.choices(CONTEXTS, k=2)
    left = f"(?<={before})(?:{generate.spell(tree)})(?={after})"
    right = f"{before}({generate.spell(other)}){after}"
    if rng.random() < 0.5:
        return left, right, [(0, 1)]
    left = f"(?<={before})({generate.spell(tree)})(?={after})"
    return left, right, rng.choice([[(1, 1)], [(1, 1)], [], [(0, 1), (1, 1)], [(1, 0)]])


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("dialect", ["python", "javascript", "pcre2"])
def test_ports_that_remove_lookaround(dialect, mode):
    rng = Random(f"{dialect} {mode}")
    syntax = generate.Syntax(openers=("(?:",))
    cases = (port(rng, syntax) for _ in range(120 if mode == "finditer" else 30))
    tally = Tally(check(left, right, mode, pairs, dialect) for left, right, pairs in cases)
    tally.require(max_undecided=0.07)


@pytest.mark.parametrize("mode", ["search", "finditer"])
def test_ports_with_large_bounds(mode):
    rng = Random(mode)
    syntax = generate.Syntax(("a", "[ab]"), (), ("{1,30}", "{0,30}", "{0,30}?", "+"), ("(?:",))
    cases = (port(rng, syntax) for _ in range(40))
    Tally(check(left, right, mode, pairs) for left, right, pairs in cases).require(0.1)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("uses_heuristics", [False, True])
def test_unrelated_patterns(mode, uses_heuristics):
    patterns = r"(a) (a)b? b*(a) (a)b* (a)|b (?=(a)) (a)? (a+) (a)a* (?=(a))a ()a|() (a)\1? (a)$"
    with taking_heuristics() if uses_heuristics else pytest.MonkeyPatch.context():
        tally = Tally(
            check(left, right, mode, [(1, 1)], texts=strings("ab", 5))
            for left, right in product(patterns.split(), repeat=2)
        )
    tally.require(max_undecided=0.02)


@pytest.mark.parametrize(
    ("left", "right", "dialect", "outcome"),
    [
        (r"(?<=#)\d+", r"#(\d+)", "python", "equivalent"),
        (r"\d+(?=px)", r"(\d+)px", "python", "equivalent"),
        (r"(?<=\[)[^][]*(?=\])", r"\[([^][]*)\]", "python", "equivalent"),
        (r"(?<=,)\w+(?=,)", r",(\w+),", "python", "different"),
        (r"(?<=#)\d{1,300}", r"#(\d{1,300})", "python", "equivalent"),
        (r"(?<=#)(a)\1", r"#((a)\2)", "python", "equivalent"),
        (r"a\Kb", r"a(b)", "pcre2", "undecided"),
        (r"a[ab]{0,60}", r"a[ab]{0,60}(c){0}", "python", "different"),
    ],
)
def test_every_match_of_a_port(left, right, dialect, outcome):
    texts = ["#1#22", "1px2px", "[a][]", ",a,b,", "#aa#aa", "abab"]
    assert check(left, right, "finditer", [(0, 1)], dialect, texts) == outcome


def test_the_start_of_a_match_can_be_moved():
    assert check(r"a\Kb", "a(b)", "search", [(0, 1)], "pcre2") == "equivalent"
    assert check(r"a\Kb", "(ab)", "search", [(0, 1)], "pcre2") == "different"


def test_equal_counts_of_matches_that_lie_far_apart_are_undecided():
    with pytest.raises(rx.Unsupported, match="several matches ahead"):
        rx.compare("a", "b", mode="finditer", whole_match=False, within="a{6}b{6}")


def test_the_whole_matches_are_compared_only_as_the_mapping_says():
    left, right = r"(?<=#)\d+", r"#(\d+)"
    assert rx.equivalent(left, right, mode="search", groups={0: 1})
    assert not rx.equivalent(left, right, mode="search", groups="0,0=1")
    assert not rx.equivalent("#(a)", "(?<=#)(a)", mode="search", groups=[1])
    assert not rx.equivalent("#(a)", "(?<=#)(a)", mode="search", groups=[0, 1], whole_match=False)
    assert rx.equivalent("#(a)", "(?<=#)(a)", mode="search", whole_match=False)
    assert not rx.equivalent("#(a)", "(?<=#)(?P<n>a)", mode="search", whole_match=False)
    assert rx.equivalent("#a", "(?<=#)(a)", mode="search", groups=[], whole_match=False)
    sed = rx.parse("a|ab", dialect="posix-ere")
    assert rx.equivalent(sed, "(ab?)c?", mode="search", groups={0: 1})


def test_the_report_names_the_question_and_the_whole_match():
    done = run_in_process(
        "--mode", "finditer", "--groups", "0=n", "(?<=,)a(?=,|b)", ",(?P<n>ab?)[,b]"
    )
    heading, example, left, *_ = done.stdout.splitlines()
    assert heading == "different (python, finditer, same groups 0=n, not the whole match)"
    assert (example, done.status) == ("  on ',ab,'", 1)
    assert left.endswith("in match 1, the whole match is 'a' at 1..2")


def test_the_report_skips_matches_that_differ_only_in_the_names_of_groups():
    result = rx.compare("(?P<x>.)", "^(.)|(?<=.)()(?:.)", mode="finditer", groups={"x": 1})
    assert "in match 2, group 1 did not take part" in str(result)


def test_the_flag_the_json_key_and_the_column():
    arguments = "--mode", "search", "--json", "#(a)", "(?<=#)(a)"
    for flags, expected in ((["--only-groups"], False), (["--same", "groups"], True)):
        row = json.loads(run_in_process(*flags, *arguments).stdout)
        assert (row["whole_match"], row["equivalent"]) == (expected, not expected)
    rows = "left,right,mode,same,whole_match\n#(a),(?<=#)(a),search,groups,no\n"
    assert run_in_process("batch", input=rows).status == 1
    assert run_in_process("batch", "--option-column", "whole_match", input=rows).status == 0
    assert run_in_process("--only-groups", "--replace", "", "a", "a").status == 2


@pytest.mark.parametrize(("rewritten", "kinds"), [("#({})", []), ("(#{})", ["group"])])
def test_fuzzing_a_rewriter_that_moves_the_match(rewritten, kinds):
    def rewrite(pattern):
        return rewritten.format(pattern[6:]) if pattern == "(?<=#)a+" else None

    summary = fuzz(rewrite, corpus=["(?<=#)a+"], examples=0, groups={0: 1})
    assert [finding.kind for finding in summary.findings] == kinds


def test_fuzzing_ignores_the_whole_match_even_if_a_pattern_lacks_the_group():
    summary = fuzz(lambda pattern: pattern + "b?", corpus=["a"], examples=0, groups="1=0")
    assert not summary.findings
