"""A program written against the manual of 43ef20c. It passes there, and is never adapted."""

import json
import re
from concurrent.futures import ThreadPoolExecutor

import pytest

import regex_equiv as rx
from regex_equiv.automata import Automaton, CharSet, loads
from regex_equiv.batch import Row
from regex_equiv.fuzz import FEATURES, Finding, Summary, check_rewrite, fuzz, patterns

from ..support.command import ROOT, run

LIMITS = {"timeout": 20.0, "max_states": 100_000}
ALGORITHMS = "auto antimirov-mosses equiv-uf equiv-p hk hki hke hkn hks hkc minimize"
JSON_KEYS = """equivalent counterexample is_shortest left right dialect flags mode same alphabet
    algorithm timeout max_states left_dialect right_dialect left_flags right_flags stats"""


def test_asking():
    options = {"dialect": "python", "flags": re.I, "mode": "match", "alphabet": "aA", **LIMITS}
    result = rx.compare(left="(?P<x>a*)", right="(?P<x>a*?)", same="groups", **options)
    assert (bool(result), result.equivalent, result.is_shortest) == (False, False, True)
    assert result.left == rx.Match(result.counterexample, (0, 1), ((0, 1),), ("x",))
    assert (result.left.text, result.right.span, result.left.string) == ("a", (0, 0), "a")
    algorithm, pairs, seconds = result.stats
    assert (algorithm, pairs, seconds > 0) == ("auto", result.stats.iterations, True)
    assert set(JSON_KEYS.split()) <= result.as_dict().keys()
    assert str(result).startswith("different")
    for name in ALGORITHMS.split():
        rx.assert_equivalent(re.compile("a+"), rx.parse("aa*"), algorithm=name)
    for name in ("python", "textbook", "javascript", "pcre2", "re2", "brics"):
        assert rx.equivalent("(a|b)*", "(a*b*)*", dialect=name)
    relation = rx.relate("a|b", "b|c")
    found = relation.kind, relation.only_left, relation.only_right, relation.both
    assert (found, relation.as_dict()["kind"]) == (("overlap", "a", "c", "b"), "overlap")
    assert (rx.is_subset("a", "a+"), rx.overlaps(b"a", b"b")) == (True, False)


def test_parsed_patterns_and_errors():
    regex = rx.parse(pattern="(a+)b", dialect="python", flags="i", **LIMITS)
    assert isinstance(regex, rx.Regex)
    assert (regex.pattern, regex.dialect, regex.flags) == ("(a+)b", "python", "i")
    assert regex.accepts("xAb", mode="search", **LIMITS)
    assert [match.span for match in regex.matches("abab", mode="finditer")] == [(0, 2), (2, 4)]
    with pytest.raises(rx.PatternError) as bad:
        rx.parse("a)")
    assert (bad.value.pattern, bad.value.position, bool(bad.value.reason)) == ("a)", 1, True)
    with pytest.raises(rx.Unsupported) as unsupported:
        rx.parse(b"(?L)a")
    assert (unsupported.value.construct, unsupported.value.position) == ("the LOCALE flag", 2)
    with pytest.raises(rx.LimitExceeded) as exceeded:
        rx.to_dfa("[ab]*a[ab]{9}", max_states=5)
    assert exceeded.value.limit == "max_states"
    assert all(issubclass(e, ValueError) for e in (rx.PatternError, rx.UsageError, rx.FileError))
    assert issubclass(rx.Undecided, rx.RegexEquivError)


def test_automata(tmp_path):
    dfa = rx.DFA({"p": {"a": "q"}, "q": {CharSet.of("a"): "p"}}, start="p", finals={"q"})
    nfa = rx.NFA({0: {("a",): 1, "": 1}}, start={0}, finals=[1], alphabet="a", labels={0: "x"})
    assert isinstance(nfa, Automaton)
    assert (dfa.states, dfa.start, dfa.starts, dfa.finals) == (("p", "q"), "p", {"p"}, {"q"})
    assert (dfa.transitions[0].target, list(dfa.alphabet), nfa.labels[0]) == ("q", ["a"], "x")
    both = nfa.intersection(dfa, **LIMITS)
    assert (both.count(), both.count(1), both.is_finite(), both.is_empty()) == (1, 1, True, False)
    assert rx.equivalent((dfa | ~dfa) - (nfa & nfa), "aa+")
    assert rx.equivalent(nfa.reverse().reachable().determinize().complete(), "a?")
    assert list(nfa.examples(**LIMITS)) == ["", "a"]
    for algorithm in ("hopcroft", "moore", "table-filling", "brzozowski"):
        assert dfa.minimize(algorithm).merged == {0: ("p",), 1: ("q",)}
    assert (dfa.state_after("a"), dfa.distinguishing_word("p", "q")) == ("q", "")
    assert (dfa.forward_closure("p", "q"), dfa.nerode_classes()) == (None, ["", "a"])
    assert (dfa.separating_suffix("", "a"), dfa.in_same_class("", "aa")) == ("", True)
    assert dfa.pump("aaa") == ("", "aa", "a")
    assert dfa.morphism_to(dfa, "proper") == dfa.isomorphism_to(dfa) == {"p": "p", "q": "q"}
    assert rx.equivalent(dfa, dfa.to_regex("textbook"), dialect="textbook")
    assert len(rx.to_nfa("ab", construction="glushkov", alphabet="ab").states) == 3
    dfa.save(tmp_path / "machine", format="table")
    assert rx.load(tmp_path / "machine") == loads(dfa.dumps("json"), "json") == dfa


def test_batches_and_fuzzing():
    with ThreadPoolExecutor(1) as pool:
        good, bad = rx.compare_many([{"left": "a", "right": "b"}, ("(", "")], executor=pool, jobs=1)
    assert isinstance(good, Row)
    assert (good.index, good.equivalent, good.counterexample, good.error) == (0, False, "a", None)
    assert (bad.result, type(bad.error)) == (None, rx.PatternError)
    strategy = patterns(dialect="python", flags="", features=FEATURES[:2], alphabet="a", max_size=3)
    summary = check_rewrite("(?:{})".format, strategy=strategy, examples=9, hang_seconds=9, seed=1)
    assert isinstance(summary, Summary)
    assert (summary.findings, summary.checked > 0, summary.as_dict()["seed"]) == ([], True, 1)
    options = {"dialect": "python", "output_dialect": "python", "mode": "search", "same": "spans"}
    options |= {"flags": "", "examples": 0, "seconds": 60, "keep_going": True, "timeout": 9}
    (finding,) = fuzz(lambda text: text.replace("a+", "a*"), corpus=["a+"], **options).findings
    assert isinstance(finding, Finding)
    assert (finding.kind, finding.pattern, finding.rewrite) == ("language", "a+", "a*")


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ("a+ aa* --dialect python --flags i --mode search --same spans --alphabet a --json", 0),
        ("check --left-dialect re2 --right-dialect javascript --left-flags i a /a/", 1),
        ("check --right-flags i --bytes --algorithm hk --timeout none --max-states 99 -- a a", 1),
        ("check --explain a a", 0),
        ("relate --left-file dfa.json --right-file nfa.jff", 1),
        ("dfa a --minimize --mode match --format dot", 0),
        ("nfa --file dfa.txt --construction partial-derivatives --format json", 0),
        ("minimize nfa.json --algorithm moore --explain --dialect textbook --format regex", 0),
        ("examples a+ -n 2 --json", 0),
        ("check ( a", 2),
        ("check (?L) a --bytes", 3),
        (
            "fuzz --function builtins:str --dialect python --output-dialect re2 --mode fullmatch "
            "--same strings --features alternation --alphabet ab --max-size 2 --seed 1 "
            "--examples 5 --seconds 60 --keep-going --hang-seconds 9 --timeout 9 --json",
            0,
        ),
    ],
)
def test_commands(command, status):
    folder = ROOT / "tests" / "compatibility" / "43ef20c"
    assert run(*command.split(), cwd=folder).returncode == status


def test_a_batch_line():
    line = json.loads(run("batch", "--jobs", "1", input="left,right,id\na,b,7\n").stdout)
    assert {*JSON_KEYS.split(), "left_match", "right_match", "line", "id"} <= line.keys()
    assert line["outcome"] == "different"
