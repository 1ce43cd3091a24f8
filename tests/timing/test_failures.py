"""When an engine gives up, held against the real engines with their default settings."""

import pickle
from collections import Counter
from dataclasses import replace
from random import Random

import pytest

import regex_equiv as rx
from regex_equiv.dialects import DIALECTS

from ..support.limits import gives_up
from ..support.pumping import pumped_inputs
from ..support.slow_patterns import random_sequence


def complexity(dialect, body, mode="match", **options):
    return rx.complexity(DIALECTS[dialect].format_pattern(body), mode, dialect=dialect, **options)


def shortened(failure, length):
    """The failing input with about `length` characters."""
    repetitions = length // sum(map(len, failure.parts[1::2]))
    return replace(failure, repetitions=repetitions).input


@pytest.mark.parametrize(
    ("dialect", "body", "mode", "kind", "cause"),
    [
        ("java", "(a|b)*", "fullmatch", "stack", "(a|b)*"),
        ("java", r'"(?:[^"\\\n]|\\.)*"', "match", "stack", r'(?:[^"\\\n]|\\.)*'),
        ("java", r"x\w+(?:\.\w+)*?;", "search", "stack", r"(?:\.\w+)*?"),
        ("java", r"(?=(?:a|bc)+;)", "match", "stack", "(?:a|bc)+"),
        ("java", r"(?:[ab]*?a+)*b", "match", "stack", "(?:[ab]*?a+)*"),
        ("java", r"(?:a|bc){1,90000};", "match", "stack", "(?:a|bc){1,90000}"),
        # These recurse only where iterations differ in length, as a letter and an emoji do.
        ("java", r"(?:(?!END).)*END", "match", "stack", "(?:(?!END).)*"),
        ("java", r"(?>a|bc)*;", "match", "stack", "(?>a|bc)*"),
        ("java", "[^<]{1,900000}", "fullmatch", "stack", "[^<]{1,900000}"),
        ("php", r"(.)\1*+$", "match", "stack", r"\1*+"),
        ("php", r"(?s)<<\s*(.+?)\s*>>", "search", "steps", r"\s* .+? \s*"),
        ("php", "(?:a)*$", "match", "stack", "(?:a)*"),
        ("php", "(a|b)*$", "match", "stack", "(a|b)*"),
        ("php", "(?:(a)(b)(c)(d))*$", "match", "stack", "(?:(a)(b)(c)(d))*"),
        ("php", "(?:,a+)*?$", "search", "stack", "(?:,a+)*?"),
        ("php", "(?>(?:a|bc)*)$", "match", "stack", "(?:a|bc)*"),
        ("php", r"x\R*$", "match", "stack", r"\R*"),
        ("php", "<b>.*?</b>", "match", "steps", ".*?"),
        ("php", r"^\d+\.?\d*[a-z0]$", "search", "steps", r"\d+ \d*"),
        ("php", r"^(\w+\s?)+$", "search", "steps", r"(\w+\s?)+ \w+"),
        ("pcre2", r"^(\w+\s?)+$", "search", "steps", r"(\w+\s?)+ \w+"),
    ],
)
def test_the_engine_fails_on_the_input_but_not_well_below_the_length(
    dialect, body, mode, kind, cause
):
    result = complexity(dialect, body, mode)
    failure = result.failure
    assert failure.kind == kind
    assert " ".join(result.side.pattern[start:end] for start, end in failure.spans) == cause
    assert gives_up(result, failure.input)
    # How much stack a call takes in Java depends on how often it has run.
    margin = 4 if dialect == "java" else 2
    assert not gives_up(result, shortened(failure, failure.length // margin))
    if dialect != "java":
        assert gives_up(result, shortened(failure, failure.length * 2))


@pytest.mark.parametrize(("body", "flags"), [("(?:(a)(b)|c)*$", ""), (r"[\p{L}\s]+$", "u")])
def test_v8_overflows_its_backtrack_stack(body, flags):
    result = complexity("javascript", body, flags=flags)
    assert str(result.failure).startswith("overflows V8's backtrack stack from about ")
    assert gives_up(result, result.failure.input)
    assert not gives_up(result, shortened(result.failure, result.failure.length // 2))


@pytest.mark.parametrize(
    ("body", "length"),
    [
        # The lengths were measured on Node 24.
        ("(?:ab)*$", None),
        ("(?:a|b|c)*$", None),
        ("a{3,}$", None),
        (".*?$", None),
        ("(?:a{2})*$", None),
        ("(?:a|b)*$", 8_400_000),
        ("(a)*$", 4_200_000),
        ("(a)*?$", 5_600_000),
        ("(?:(?!x).)*$", 8_400_000),
        ("a{4,}$", 5_600_000),
    ],
)
def test_which_loops_take_stack_in_v8(body, length):
    failure = complexity("javascript", body).failure
    assert (failure is None) == (length is None)
    assert length is None or length / 4 <= failure.length <= length * 4


@pytest.mark.parametrize(
    ("dialect", "body"),
    [
        ("java", '"(?:[^"]|"")*+"'),
        ("java", "(?:ab)*;"),
        ("java", "[^;]*;.+?$"),
        ("java", "(?:a|bc){1,200};"),
        ("java", "(?=.{1,254}$)(?:a|bc)*;"),
        ("java", "a*?|(?:b|cd)*"),
        ("php", "(?:a|bc)*+$"),
        ("php", r"\d+[a-z]*;"),
        ("php", r"[^;]*;x"),
        ("php", "(?:a|bc){1,200};"),
    ],
)
def test_a_pattern_without_a_failure_runs_on_long_inputs(dialect, body):
    result = complexity(dialect, body)
    assert result.is_estimated and result.failure is None
    texts = [text for text in pumped_inputs(body, 0, 12, 50_000) if text.isascii()]
    assert texts and not any(gives_up(result, text) for text in texts)


def test_the_marks_that_a_java_word_boundary_skips_take_no_stack():
    result = complexity("java", r"^#!.*\bpython[23w]?\b\s*$")
    assert result.is_estimated and result.failure is None
    assert not gives_up(result, "#!" + "\u0300" * 20_000)


@pytest.mark.parametrize("dialect", ["java", "php"])
def test_random_linear_patterns(dialect):
    rng, counts = Random(dialect), Counter()
    for _ in range(40):
        loop = f"(?:{random_sequence(rng, 2)}{rng.choice(['|-', ',', ''])})"
        body = loop + rng.choice(["*", "+?", "*+"]) + rng.choice(["", "$", "b"])
        try:
            result = complexity(dialect, body, rng.choice(["match", "fullmatch"]), max_states=500)
        except rx.Undecided:
            counts["undecided"] += 1
            continue
        if result.kind != "linear" or not result.is_estimated:
            counts["left out"] += 1
        elif result.failure and result.failure.length <= 100_000:
            counts["fails"] += 1
            assert gives_up(result, result.failure.input), body
        else:
            counts["works"] += 1
            texts = filter(str.isascii, pumped_inputs(body, 0, 5, 30_000))
            assert not any(gives_up(result, text) for text in texts), body
    assert min(counts["fails"], counts["works"]) >= 4 and counts["undecided"] <= 15, counts


def test_a_failure_in_any_mode_is_reported_with_that_mode():
    body = "(?:a|bc)*?"
    assert complexity("java", body, "match").failure is None
    result = complexity("java", body, None)
    assert result.failure.mode == "fullmatch"
    assert "failing input under fullmatch: " in str(result)
    assert complexity("java", "(?<=x)(?:a|bc)*;", None).failure.mode == "finditer"


def test_an_engine_that_gives_up_first_is_never_slow():
    result = complexity("php", r"^(\w+\s?)+$", "search")
    assert (result.kind, result.slow_length) == ("exponential", None)
    assert str(result).startswith("exponential: reaches PHP's backtrack limit from about ")


def test_the_report_the_json_and_the_pickle():
    result = complexity("java", "x(a|b)*")
    failure = result.failure
    assert str(result).split("\n") == [
        f"linear, but overflows Java's stack from about {failure.length:,} characters "
        "(java, match)",
        "  the time grows no faster than the input",
        "  x(a|b)*",
        "   ~~~~~~",
        "  each iteration of the underlined repeat takes space on the stack",
        f"  failing input: 'x' + 'a' * {failure.repetitions}",
    ]
    found = result.as_dict()["failure"]
    assert "".join(part["text"] * part["count"] for part in found["input"]) == failure.input
    assert (found["kind"], found["length"], found["spans"]) == ("stack", failure.length, [[1, 7]])
    assert pickle.loads(pickle.dumps(result)).failure == failure
    assert failure.expression in result._repr_html_()
