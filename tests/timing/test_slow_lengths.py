"""The length at which a pattern becomes slow, and what `max_length` makes of it."""

import json
from contextlib import suppress
from random import Random

import pytest

import regex_equiv as rx
from regex_equiv.matching.matcher import Matcher, TooMuchBacktracking
from regex_equiv.options import DEFAULTS
from regex_equiv.runtime.budget import Budget
from regex_equiv.timing.classifying import Analysis
from regex_equiv.timing.growth import Growth
from regex_equiv.timing.scaling import Scaling

from ..cli.in_process import run_in_process
from ..support.slow_patterns import random_sequence


@pytest.mark.parametrize(
    ("pattern", "mode", "dialect", "kind", "measured"),
    [
        # The last column is where the real engine took a second, on an x86-64 server.
        (r"\s+$", "search", "python", "polynomial", 11_000),
        (r"\s+$", "search", "javascript", "polynomial", 30_000),
        (r"\d+\d*\d*x", "match", "python", "polynomial", 750),
        (r"(\w+\s?)+$", "match", "python", "exponential", 25),
        (r"^(?=.{1,16}$)((\w*)*\s*)*$", "match", "python", "linear", 13),
        ("a?" * 30 + "a{30}", "match", "python", "linear", 30),
        ("x" + "(?:ab|ab|c)" * 30 + "!", "match", "python", "linear", 48),
        ("(?:|){30}b", "match", "python", "linear", 1),
        (r"\s{1,65535}$", "search", "python", "linear", 10_000),
        (r"(?:a|a){1,14}b", "search", "python", "linear", 700),
        (".{0,200}foo.{0,200}bar", "search", "python", "linear", 17_000),
        (r"(?<=\w{1,255}=)\d+", "search", "java", "linear", 900),
        (r"<<(\w+)\n[\s\S]*?\n\1", "search", "python", "polynomial", 15_000),
    ],
)
def test_the_slow_length_is_near_the_measured_one(pattern, mode, dialect, kind, measured):
    result = rx.complexity(pattern, mode, dialect=dialect)
    assert result.kind == kind
    assert measured / 3 <= result.slow_length <= measured * 3
    assert result.slow_input(2) and f"slow input: {result.slow_expression}" in str(result)
    assert f"about a second at {result.slow_length:,} character" in str(result).split("\n")[0]


@pytest.mark.parametrize(
    ("pattern", "mode", "dialect"),
    [
        (r"\s{1,100}$", "search", "javascript"),
        (r"^(?=.{1,254}$)\d+\d*x", "search", "python"),
        (r"(?:a|a){1,14}$", "match", "python"),
        (r"(?:a|a){1,14}$", "search", "javascript"),
        (r"(?:\d{1,3}\.){3}\d{1,3}:(?:[0-9a-f]{1,4}:){7}x", "search", "python"),
        (r"(?s)a.*+b", "search", "python"),
        (r"(?!(?:[^a])*.a)$", "search", "javascript"),
    ],
)
def test_bounds_and_optimisations_that_keep_a_pattern_fast(pattern, mode, dialect):
    result = rx.complexity(pattern, mode, dialect=dialect)
    assert (result.summary, result.slow_length, result.slow_input(2)) == ("linear", None, None)


@pytest.mark.parametrize(
    ("pattern", "parts", "n"),
    [
        (r"\s+$", ("", " ", "x"), 150),
        (r"\d+\d*x", ("", "0", ""), 100),
        (r"\s{1,50}$", ("", " ", "x"), 300),
        (r"a{1,45}a{1,90}b", ("", "a", ""), 200),
        (r"(?:ab){1,50}c", ("", "ab", ""), 150),
        (r"\d{20}\d*x", ("", "0", ""), 150),
    ],
)
def test_the_continued_cost_is_that_of_a_long_input(pattern, parts, n):
    parsed, budget = rx.parse(pattern)._pattern, Budget()
    analysis = Analysis(parsed, DEFAULTS, budget)
    growth = Growth(analysis.result("search").degree, parts)
    scaling = Scaling(parsed, "search", growth, analysis.estimator._prices("search"), budget)
    time = scaling.cost(n).picoseconds
    assert n / 2 <= scaling.first_to_reach(lambda cost: cost.picoseconds, time, 10**6) <= n * 2


def test_the_cost_follows_the_steps_of_a_matcher_that_remembers_nothing():
    rng, budget, checked = Random(0), Budget(None), 0
    for _ in range(150):
        parsed = rx.parse(random_sequence(rng, 0) + "$", dialect="javascript")._pattern
        text, mode = "".join(rng.choices("aab ", k=9)), rng.choice(["match", "search", "finditer"])
        matcher = Matcher(parsed, text, budget, max_steps=20_000)
        with suppress(TooMuchBacktracking):
            matcher.matches(mode)
        steps = 20_000 - matcher.steps_left
        if 100 < steps < 20_000:
            checked += 1
            time = Analysis(parsed, DEFAULTS, budget).estimator.time_on(text, mode)
            assert steps / 8 <= time / 2_200 <= steps * 2, (parsed.source, text, mode)
    assert checked > 30


@pytest.mark.parametrize(
    ("body", "is_linear"),
    [
        # Each was timed on PHP 8.2 with its JIT.
        (r"\w+@\w+", True),
        (r"\s+$", True),
        (r"(\d+)\.(\d+)x", True),
        (r"<[^>]*>x", True),
        (r"(?=a)\w+@", False),
        (r"[a-z]{2,}@", False),
        (r"(?:x|y)?\w+@", False),
    ],
)
def test_the_searches_that_the_jit_of_php_makes_linear(body, is_linear):
    result = rx.complexity(f"~{body}~", "search", dialect="php")
    assert (result.degree, result.is_linear_by_default) == (2, is_linear)
    assert (result.slow_length is None) == is_linear
    assert str(result).startswith("linear with PHP's JIT" if is_linear else "quadratic: about")
    assert rx.complexity(body, "search", dialect="pcre2").slow_length


@pytest.mark.parametrize(
    ("alternatives", "flags", "kind"),
    [
        # Each was timed on Node 20 and 24. Under iu, only Node 24 merges the letters.
        ("a|b|a", "", "linear"),
        ("y|Y|n|N", "i", "linear"),
        ("a|bc|a", "", "linear"),
        ("a|a", "", "exponential"),
        ("a|a|a", "", "exponential"),
        ("a|ab|a", "", "exponential"),
        (r"a|\d|a", "", "exponential"),
        ("a|[a]|b", "i", "exponential"),
        ("a|(?:a)|b", "", "exponential"),
        ("a|A|b", "iu", "exponential"),
    ],
)
def test_the_alternatives_that_v8_merges(alternatives, flags, kind):
    pattern = f"^(?:{alternatives})+$"
    assert rx.complexity(pattern, "search", dialect="javascript", flags=flags).kind == kind


@pytest.mark.parametrize(
    ("pattern", "options", "text", "is_noted"),
    [
        (r"[\s\S]*\d", {"dialect": "pcre2", "mode": "search"}, "10.42", True),
        (r"[\s\S]*\d", {"dialect": "pcre2", "mode": "match"}, "10.42", False),
        (r"(?s).*\d", {"dialect": "pcre2", "mode": "search"}, "10.42", False),
        ("(a|a)*b", {"dialect": "java", "mode": "match"}, "Java 8", True),
        (r'"(?:[^"\\]|\\.)*"', {"dialect": "java", "mode": "match"}, "Java 8", False),
    ],
)
def test_notes_on_versions(pattern, options, text, is_noted):
    assert any(text in note.text for note in rx.complexity(pattern, **options).notes) == is_noted


JAVA = ["--dialect", "java", "--mode", "match"]


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ([r"\s+$"], 1),
        ([r"\s+$", "--max-length", "1000"], 0),
        ([r"\s+$", "--max-length", "50000"], 1),
        (["(?:|){30}b"], 1),
        ([r"\s{1,65535}$"], 0),
        ([r"\s{1,65535}$", "--max-length", "50000"], 1),
        ([*JAVA, "(a|bc)*"], 0),
        ([*JAVA, "(a|bc)*", "--max-length", "200"], 0),
        ([*JAVA, "(a|bc)*", "--max-length", "20000"], 1),
        ([r"\s+$", "--max-length", "1" + "0" * 400], 1),
        (["a", "--max-length", "-1"], 2),
    ],
)
def test_the_exit_status_of_complexity(arguments, status):
    assert run_in_process("complexity", *arguments).status == status


@pytest.mark.parametrize(("max_length", "status"), [(None, 1), (1_000, 0), (100_000, 1)])
def test_the_exit_status_of_optimize(max_length, status):
    limit = [] if max_length is None else ["--max-length", max_length]
    done = run_in_process("optimize", "--mode", "search", "--json", "<[^>]*>", *limit)
    assert (done.status, json.loads(done.stdout)["max_length"]) == (status, max_length)


def test_optimize_does_not_say_that_a_failing_pattern_is_fine():
    done = run_in_process("optimize", *JAVA, "(?:a|bc)*b[a-c]{3}", "--max-length", 20_000)
    assert done.status == 1
    assert "overflows Java's stack" in done.stdout.split("\n")[0]


def test_a_max_length_beyond_the_usual_search_extends_it():
    pattern = "ab" * 60 + "c.*y"
    options = {"mode": "search", "dialect": "javascript"}
    assert rx.complexity(pattern, **options).slow_length is None
    assert not rx.complexity(pattern, max_length=10**7, **options).is_acceptable
    with pytest.raises(rx.UsageError, match="max_length"):
        rx.complexity(pattern, max_length=1.5)


def test_an_estimate_that_takes_too_much_work_gives_no_all_clear(monkeypatch):
    monkeypatch.setattr("regex_equiv.timing.classifying._BYTES_FOR_ESTIMATES", 1_000)
    result = rx.complexity(r"\s+$")
    assert (result.kind, result.is_estimated) == ("polynomial", False)
    assert [note.kind for note in result.notes] == ["not-estimated"]
    assert "no input" not in str(result)
    assert run_in_process("complexity", r"\s+$", "--max-length", 10).status == 3


def test_measure_confirms_a_failure_and_times_a_linear_pattern():
    done = run_in_process("complexity", "--dialect", "php", "--measure", "--json", "/^(a|bc)*$/")
    assert json.loads(done.stdout)["measure"]["failure"] == "JIT stack limit exhausted"
    done = run_in_process("complexity", "--measure", "--json", r"^(?=.{1,16}$)((\w*)*\s*)*$")
    timings = json.loads(done.stdout)["measure"]["timings"]
    assert timings[-1]["length"] <= 16
    assert timings[-1]["seconds"] is None or timings[-1]["seconds"] >= 0.25
