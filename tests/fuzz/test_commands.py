"""Talking to a rewriter that runs as a command, and ending its processes."""

import multiprocessing
import os
import select
import signal
from queue import Empty, Queue

import pytest

import regex_equiv as rx
from regex_equiv.fuzz import Finding, fuzz
from regex_equiv.fuzz.child import Child
from regex_equiv.fuzz.findings import Hang
from regex_equiv.runtime.process import Crash, TooLong

# Answers with its process id, and starts a second process that keeps the pipe "$0" open.
HOLDS_A_PIPE = 'exec 3>"$0"; sleep 30 >&- & while read -r line; do echo $$; done'


@pytest.fixture
def shell():
    """A function that returns the Child for a shell script, which is stopped after the test."""
    children = []

    def start(script, argument="sh", uses_json=False):
        children.append(Child(["sh", "-c", script, str(argument)], uses_json, 20))
        return children[-1]

    yield start
    for child in children:
        child.stop()


@pytest.fixture
def pipe(tmp_path):
    """The reading end of the named pipe `tmp_path / "pipe"`."""
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as file:
        yield file


def loses_its_writers(pipe):
    return bool(select.select([pipe], [], [], 20)[0])


def test_a_pattern_is_one_line_of_any_length(shell):
    child, long = shell("exec cat"), "é" * 200_000
    assert list(map(child, ["a", "", long, "a\nb", "a\rb"])) == ["a", "", long, None, None]


def test_an_answer_may_end_as_on_windows(shell):
    assert shell(r"read -r line; printf 'a\r\n'")("x") == "a"


def test_a_json_request_has_the_pattern_and_the_flags(shell):
    assert shell("exec cat", uses_json=True)("a\n", "i") == ("a\n", "i")


@pytest.mark.parametrize(
    ("line", "answer"),
    [
        ('{"pattern": "b", "error": null}', "b"),
        ('{"pattern": null, "flags": ""}', None),
        *((line, [line]) for line in ("b", '["pattern"]', '{"flags": ""}')),
    ],
)
def test_a_json_answer_is_a_rewrite_or_a_refusal_or_malformed(shell, line, answer):
    assert shell('read -r line; echo "$0"', line, uses_json=True)("a") == answer


@pytest.mark.parametrize(
    ("script", "detail"),
    [
        ("""echo '{"error": "no luck"}'""", "no luck"),
        (
            r"printf 'Traceback:\n  frame\nOops\nagain\n' >&2; printf half; exit 7",
            "the rewriter ended with status 7: Oops again",
        ),
    ],
    ids=["reported", "fatal"],
)
def test_a_crash_is_explained_without_the_frames_of_its_trace(shell, script, detail):
    child = shell(f"read -r line; {script}", uses_json=True)
    assert fuzz(child, corpus=[""]).findings == [Finding("crash", "", None, detail)]


def test_one_process_answers_until_it_crashes_or_is_stopped(shell):
    child = shell('while read -r line && [ "$line" ]; do echo $$; done')
    ids = [child("a"), child.call_fresh_process("a")]
    assert child("a") == ids[0]
    with pytest.raises(Crash):
        child("")
    ids.append(child("a"))
    child.stop()
    assert len({*ids, child("a")}) == 4


def test_a_finding_is_confirmed_on_a_fresh_process(shell):
    child = shell("read -r line; echo; while read -r line; do echo b; done")
    child("")
    assert +fuzz(child, corpus=[""], examples=0).counts == {"unconfirmed": 1}


def test_a_process_gets_extra_time_to_start_until_one_has_hung(monkeypatch):
    waits = []

    class Unhurried(Queue):
        """Records how long each answer may take, and takes the answer "hang" for none."""

        def get(self, timeout):
            if timeout:
                waits.append(timeout)
            if (line := super().get(timeout=timeout and 20)) == b"hang\n":
                raise Empty
            return line

    monkeypatch.setattr("regex_equiv.runtime.process.Queue", Unhurried)
    child = Child(["cat"], False, 2)
    child.check_starts("a")
    assert (child("a"), child("a")) == ("a", "a")
    for _ in range(2):
        with pytest.raises(Hang, match=r"^no answer in 2 s \(is its output flushed\?\)$"):
            child("hang")
    assert waits == [7, 7, 7, 2, 2, 4]


@pytest.mark.parametrize(
    "script", ["echo one; echo two; cat", "read -r l; echo one; cat; echo two"]
)
def test_a_second_line_for_the_first_request_is_an_error(shell, script):
    with pytest.raises(
        rx.UsageError, match="more than one line for one pattern: 'one', then 'two'"
    ):
        shell(script).check_starts("")


def test_a_second_line_is_noticed_at_a_later_request(shell):
    child = shell("while read -r line; do echo one; echo two; done")
    with pytest.raises(rx.UsageError, match="more than one line"):
        list(map(child, "a" * 10_000))


def test_a_process_that_has_ended_is_a_crash_at_the_next_request(shell):
    child = shell("read -r line; echo a; exit 3")
    child("a")
    with pytest.raises(Crash, match="status 3"):
        child("a")


def test_an_endless_line_is_cut_off(shell, monkeypatch):
    monkeypatch.setattr("regex_equiv.runtime.process._MAX_LINE_BYTES", 10)
    child = shell("read -r line; printf 0123456789; cat")
    child.check_starts("")
    with pytest.raises(TooLong):
        child("a")


def test_a_command_that_cannot_start_is_named(tmp_path):
    with pytest.raises(rx.UsageError, match=r"cannot start \S*absent: "):
        Child([str(tmp_path / "absent"), "argument"], False, 2)("a")


@pytest.mark.parametrize("is_fresh", [False, True])
def test_stopping_ends_the_process_and_those_that_it_started(shell, pipe, tmp_path, is_fresh):
    child = shell(HOLDS_A_PIPE, tmp_path / "pipe")
    process_id = int(child.call_fresh_process("a") if is_fresh else child("a"))
    child.stop()
    assert loses_its_writers(pipe)
    with pytest.raises(ChildProcessError):
        os.waitpid(process_id, os.WNOHANG)


@pytest.mark.parametrize("is_killed", [False, True])
def test_the_processes_end_with_a_program_that_does_not_stop_them(shell, pipe, tmp_path, is_killed):
    def program():
        os.setsid()
        shell(HOLDS_A_PIPE, tmp_path / "pipe")("a")
        if is_killed:
            os.killpg(os.getpid(), signal.SIGKILL)

    process = multiprocessing.get_context("fork").Process(target=program, daemon=True)
    process.start()
    assert loses_its_writers(pipe)
    process.join()
    assert process.exitcode == -signal.SIGKILL * is_killed
