"""Running the real engines on slow inputs. No test here depends on how long a run takes."""

import json
import os
import shutil
from dataclasses import replace
from unittest.mock import Mock

import pytest

import regex_equiv as rx
from regex_equiv.cli import timing as command
from regex_equiv.runtime.process import LineProcess
from regex_equiv.timing import measuring
from regex_equiv.timing.measuring import EngineTimer

from ..cli.in_process import run_in_process
from ..support.engines import go_path, need, node_path, optional_module

HOSTILE = "[\"'`$;%\\\\,]é\n"
# A backtracking engine does not finish (a+)+$ on this input.
ENDLESS = "a" * 200 + "!"


@pytest.fixture
def timer_for(monkeypatch):
    folders = node_path().parent, go_path().parent, os.environ["PATH"]
    monkeypatch.setenv("PATH", os.pathsep.join(map(str, folders)))

    def timer(dialect):
        need(
            shutil.which({"java": "javac", "php": "php", "pcre2": "php"}.get(dialect, "node")),
            dialect,
        )
        optional_module("re2", "google-re2")
        return EngineTimer(dialect)

    return timer


@pytest.mark.parametrize(
    ("dialect", "flags", "pattern"),
    [
        ("python", "i", f"(?:{HOSTILE}|a*b|a)"),
        ("python", "", b"\xff*b|\xff"),
        ("javascript", "gu", f"(?:{HOSTILE}|😀*b|😀)"),
        ("java", "i", f"(?:{HOSTILE}|a*b|a)"),
        ("pcre2", "xu", f"(*UCP)(?:{HOSTILE}|a*b|a) # comment"),
        ("php", "i", f" {{(?:{HOSTILE}|a{{1,}}b|a)}}su"),
        ("re2", "i", f"(?:{HOSTILE}|a*b|a)"),
        ("go", "i", f"(?:{HOSTILE}|a*b|a)"),
    ],
)
def test_each_engine_runs_the_pattern_in_every_mode(timer_for, dialect, flags, pattern):
    result = rx.complexity(pattern, "finditer", dialect=dialect, flags=flags)
    with timer_for(dialect) as timer:
        for mode in ("fullmatch", "match", "search", "finditer"):
            (timing,) = timer.timings(replace(result, mode=mode), 0, 60)
            assert (timing.n, timing.length, timing.problem) == (4, len(result.slow_input(4)), "")


@pytest.mark.parametrize(
    ("dialect", "problem"),
    [("python", "stopped after 0.1 s"), ("javascript", "stopped"), ("pcre2", "")],
)
def test_the_mode_and_the_flags_reach_the_engine(timer_for, dialect, problem):
    result = rx.complexity("(A+)+", "fullmatch", dialect=dialect, flags="i")
    with timer_for(dialect) as timer:
        assert isinstance(timer.time(replace(result, mode="match"), ENDLESS, 60), float)
        answer = timer.time(result, ENDLESS, 0.1)
    assert isinstance(answer, str)
    assert answer.startswith(problem)


@pytest.mark.parametrize(
    ("dialect", "flags", "pattern", "mode", "sent", "text"),
    [
        ("python", "", b"a", "search", b"a", b"\xe9"),
        ("re2", "", "a", "search", b"a", "é".encode()),
        ("re2", "i", "a", "search", b"(?i)a", "é".encode()),
        ("php", "", "/a/i", "search", b"/a/i", b"\xe9"),
        ("php", "", "/a/u", "match", b"/a/uA", "é".encode()),
        ("php", "", "/(*UTF)a/", "search", b"/(*UTF)a/", "é".encode()),
    ],
)
def test_a_request_has_the_pattern_and_the_input_as_the_engine_reads_them(
    monkeypatch, dialect, flags, pattern, mode, sent, text
):
    process = Mock(**{"answer.return_value": "0.5"})
    monkeypatch.setattr(measuring, "LineProcess", lambda *_: process)
    monkeypatch.setattr(measuring, "find_spec", str)
    monkeypatch.setattr(shutil, "which", str)
    result = rx.complexity(pattern, mode, dialect=dialect, flags=flags)
    assert EngineTimer(dialect).time(result, "é", 1) == 0.5
    (_, limit_to_start), (request, limit) = (call.args for call in process.answer.call_args_list)
    assert limit_to_start > limit == 1
    assert list(map(bytes.fromhex, request.split(",")[-2:])) == [sent, text]


def test_re2_is_timed_on_re2(timer_for):
    result = rx.complexity(r"\pL", "search", dialect="re2")
    with timer_for("re2") as timer:
        assert (timer.name, type(timer.time(result, "a", 60))) == ("RE2", float)


def test_an_error_of_the_engine_is_the_problem():
    result = rx.complexity(r"\pL", "search", dialect="re2")
    with EngineTimer("python") as timer:
        assert timer.time(result, "a", 60).startswith("bad escape")


def test_the_child_process_is_always_stopped(monkeypatch):
    started = []

    def start(*arguments):
        started.append(LineProcess(*arguments))
        return started[-1]

    monkeypatch.setattr(measuring, "LineProcess", start)
    result = rx.complexity("(a+)+$")
    with pytest.raises(KeyboardInterrupt), EngineTimer("python") as timer:
        assert timer.time(result, ENDLESS, 0.05) == "stopped after 0.05 s"
        assert isinstance(timer.time(result, "a", 60), float)
        raise KeyboardInterrupt
    children = [child for process in started for child in process._processes]
    assert len(started) == 2
    assert all(child.returncode is not None for child in children)


@pytest.mark.parametrize(
    ("pattern", "answers", "sizes"),
    [
        ("a+b", [0.1, 0.2, 0.3, 0.4], [4, 8, 16]),
        ("(a+)+b", [0.1, 0.2, 0.3, 0.4], [2, 4, 6]),
        ("a+b", [0.1, "an error", 0.1], [4, 8]),
        ("a+b", [0.0] * 30, [4 << power for power in range(18)]),
    ],
)
def test_inputs_grow_until_a_run_is_long_enough(monkeypatch, pattern, answers, sizes):
    remaining = iter(answers)
    monkeypatch.setattr(EngineTimer, "time", lambda *_: next(remaining))
    timings = list(EngineTimer("python").timings(rx.complexity(pattern), 0.3, 1))
    assert [timing.n for timing in timings] == sizes
    assert [timing.problem or timing.seconds for timing in timings] == answers[: len(sizes)]


def test_the_command_prints_the_last_rows(monkeypatch):
    answers = [0.0, 0.0, 0.001, 0.004, 0.016, 0.064, "an error"]
    remaining = iter(answers * 2)
    monkeypatch.setattr(EngineTimer, "time", lambda *_: next(remaining))
    done = run_in_process("complexity", "--measure", "a+$")
    assert done.status == 1
    assert [line.split() for line in done.stdout.splitlines()[-6:]] == [
        ["n", "length", "time"],
        *([f"{n}", f"{n + 1}", f"{n * n / 256:.2f}", "ms"] for n in (16, 32, 64, 128)),
        ["256", "257", "an", "error"],
    ]
    found = json.loads(run_in_process("complexity", "--measure", "--json", "a+$").stdout)["measure"]
    assert found["engine"].startswith("Python 3.")
    assert found["timings"][0] == {"n": 16, "length": 17, "seconds": 0.001, "problem": ""}


def test_the_command_times_the_real_engine(monkeypatch):
    monkeypatch.setattr(command, "_ENOUGH_SECONDS", 0)
    assert run_in_process("complexity", "--measure", "a+$").stdout.endswith(" ms\n")


@pytest.mark.parametrize(
    ("dialect", "pattern", "status", "words"),
    [
        ("python", "a", 0, "a linear pattern has no slow input"),
        ("javascript", "a+b", 1, "needs the command node"),
        ("re2", "a*b|a", 1, "pip install google-re2"),
    ],
)
def test_a_warning_says_why_nothing_was_timed(monkeypatch, dialect, pattern, status, words):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(measuring, "find_spec", lambda name: None)
    done = run_in_process("complexity", "--measure", "--dialect", dialect, pattern)
    assert (done.status, words in done.stderr, "measured" in done.stdout) == (status, True, False)


def test_a_warning_says_if_the_engine_was_not_slow(monkeypatch):
    monkeypatch.setattr(EngineTimer, "time", lambda *_: 0.001)
    assert "was not slow" in run_in_process("complexity", "--measure", "a+$").stderr
