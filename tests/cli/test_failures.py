"""Test the command when a stream fails, or when memory or time runs out."""

import json
import os
import shlex
import subprocess
import sys
from itertools import islice

import pytest

import regex_equiv as rx

from ..support.command import COMMAND, environment, run
from .in_process import run_in_process

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and ulimit -v")


def in_shell(rest, before=""):
    command = f"{before} {shlex.join(COMMAND)} {rest}"
    settings = environment(PYTHONUNBUFFERED="")
    done = subprocess.run(command, shell=True, env=settings, capture_output=True, text=True)
    assert "Traceback" not in done.stderr
    return done


@pytest.mark.parametrize(
    ("rest", "status", "message"),
    [
        ("abc '^abc$' 2>/dev/full", 0, ""),
        ("'(' a 2>/dev/full", 2, ""),
        ("a a 2>&-", 0, ""),
        ("--help >/dev/full", 2, "cannot write standard output"),
        ("a b >/dev/full", 2, "cannot write standard output"),
        ("a b >&-", 2, "cannot write standard output"),
        ("--left-file - a <&-", 2, "cannot read standard input"),
        ("batch <&-", 2, "cannot read standard input"),
    ],
)
def test_streams(rest, status, message):
    done = in_shell(rest)
    assert done.returncode == status
    assert message in done.stderr


def test_out_of_memory_is_still_json():
    pair = "'[ab]*a[ab]{24}' 'c' --algorithm minimize --max-states 100000000"
    done = in_shell(f"--json {pair}", "ulimit -v 150000;")
    assert done.returncode == 3
    assert "out of memory" in json.loads(done.stdout)["reason"]


def test_the_timeout_holds_around_automata(tmp_path):
    rows = "".join(f"q{n} q{n + 1}\n" for n in range(200_000))
    (tmp_path / "long.txt").write_text(f" a\n-> {rows}* q200000 -\n")
    for arguments in (
        ["examples", "(a{3000})*", "-n", "400"],
        ["dfa", "[ab]*a[ab]{10}", "-o", tmp_path / "out.svg"],
        ["--left-file", tmp_path / "long.txt", "a"],
    ):
        done = run_in_process(*arguments, "--timeout", "0.3")
        assert (done.status, "--timeout" in done.stdout + done.stderr) == (3, True)
    with pytest.raises(rx.LimitExceeded):
        list(islice(rx.to_dfa("(a{3000})*").examples(timeout=0.1), 400))


def test_long_patterns_are_shown_where_they_differ():
    start, end = "x" * 200, "y" * 200
    lines = str(rx.compare(f"{start}[ab]{end}", f"{start}[ac]{end}")).splitlines()
    assert "[ab]" in next(line for line in lines if line.startswith("  left"))
    assert "[ac]" in next(line for line in lines if line.startswith("  right"))


def test_an_error_names_its_side():
    assert run_in_process("a", "(").stderr.startswith("error: in the right pattern: ")
    assert json.loads(run_in_process("--json", "(", "a").stdout)["side"] == "left"


def test_progress_shows_only_on_a_terminal():
    arguments = ["a{9000000}", "a{9000001}", "--timeout=1.6"]
    assert run(*arguments).stderr == ""
    terminal, device = os.openpty()
    command, settings = [*COMMAND, *arguments], environment(TERM="xterm")
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=device, env=settings)
    os.set_blocking(terminal, False)
    shown = os.read(terminal, 10_000).decode()
    os.close(terminal)
    os.close(device)
    assert done.returncode == 3
    assert "1 s, " in shown
    assert "agree on every string of up to" in shown
    assert shown.endswith("\r\x1b[K")
