import json
import os
import signal
import subprocess

import pytest

import regex_equiv as rx

from ..support.command import COMMAND, environment, run
from .in_process import run_in_process


def test_a_difference():
    done = run(r"\d+", "[0-9]+")
    assert done.returncode == 1
    assert done.stderr.startswith("note: they agree on every ASCII string")
    assert done.stdout == (
        "different (python, fullmatch, same strings)\n"
        "  on '٠' (U+0660 ARABIC-INDIC DIGIT ZERO)\n"
        "  left   \\d+      matches\n"
        "  right  [0-9]+   does not match\n"
    )


@pytest.mark.parametrize(
    ("arguments", "status", "expected"),
    [
        (["check", "--", "-?a", "a|-a"], 0, "equivalent (python, fullmatch, same strings)"),
        (["--mode", "search", "a+", "a"], 0, "equivalent (python, search"),
        (["--bytes", r"\d", "[0-9]"], 0, "equivalent"),
        (["relate", "a", "a+"], 1, "subset"),
        (["relate", "a", "a"], 0, "equal"),
        (["a(", "a"], 2, "at position 1\n  a(\n   ^"),
        (["a"], 2, "expected 2 patterns"),
        (["-?a", "a"], 2, "goes after --"),
        (["a", "a", "--flags", "q"], 2, "unknown flag"),
        (["a", "a", "--timeout", "-1"], 2, "neither a number"),
        (["--left-file", "missing.txt", "a"], 2, "cannot read missing.txt"),
        (["a{900}", "a{901}", "--max-states", "10"], 3, "undecided"),
        (["--version"], 0, f"regex-equiv {rx.__version__}"),
    ],
    ids=str,
)
def test_exit_status(arguments, status, expected):
    done = run_in_process(*arguments)
    assert done.status == status
    assert expected in (done.stderr if status == 2 else done.stdout)


def test_json():
    found = json.loads(
        run_in_process("(a|ab)", "(ab|a)", "--mode", "match", "--same", "groups", "--json").stdout
    )
    assert (found["equivalent"], found["counterexample"], found["mode"]) == (False, "ab", "match")
    assert found["right"]["groups"] == [{"name": None, "span": [0, 2], "text": "ab"}]
    undecided = json.loads(
        run_in_process("a{900}", "a{901}", "--max-states", "10", "--json").stdout
    )
    assert undecided["equivalent"] is None
    assert "max_states" in undecided["reason"]


@pytest.mark.parametrize(
    ("left", "right", "hint"),
    [
        ("(a+b)*", "(a*b*)*", "--dialect textbook"),
        ("a∪ε", "a", "--dialect textbook"),
        ("/abc/i", "abc", "slashes"),
        ("a+", "aa*", None),
        (r"(\w+\.)+", "x+y", None),
    ],
)
def test_hints(left, right, hint):
    lines = run_in_process(left, right).stderr.splitlines()
    assert [hint in line for line in lines] == ([True] if hint else [])


@pytest.mark.parametrize("ending", ["", "\n", "\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_pattern_files_as_people_save_them(tmp_path, encoding, ending):
    (tmp_path / "left").write_bytes(f"é+ {ending}".encode(encoding))
    assert run_in_process("--left-file", tmp_path / "left", "éé* ").status == 0


def test_only_one_line_break_is_dropped():
    assert run_in_process("--right-file", "-", r"a\n", input="a\n\n").status == 0


def test_a_file_in_a_legacy_code_page_is_refused(tmp_path):
    (tmp_path / "left").write_bytes(b"caf\xe9")
    assert "0xE9 is not valid UTF-8" in run_in_process("--left-file", tmp_path / "left", "a").stderr


def test_control_characters_are_never_printed():
    for done in (
        run_in_process("\x1b[31m]", "x"),
        run_in_process("\x1b(", "x"),
        run_in_process("--\x1b", "x"),
    ):
        assert "\x1b" not in done.stdout + done.stderr


def test_arguments_are_utf_8_in_the_c_locale():
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert run("é", r"\xe9", **locale).returncode == 0


def test_a_terminal_without_unicode():
    assert r"\u0660" in run(r"\d", "[0-9]", PYTHONIOENCODING="latin-1").stdout


def test_the_counterexample_does_not_depend_on_the_hash_seed():
    arguments = r"(\w|[.-]|x\s)+@(foo|bar)", r"([\w.]|x\s)+@(foo|baz)", "--same", "groups"
    assert len({run(*arguments, PYTHONHASHSEED=seed).stdout for seed in "123"}) == 1


def test_a_closed_pipe_has_a_distinct_exit_status():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*COMMAND, "a", "a"],
        stdout=writer,
        stderr=subprocess.PIPE,
        env=environment(PYTHONUNBUFFERED=""),
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_ctrl_c():
    arguments = [*COMMAND, "a{4000000000}", "a{4000000001}", "--mode", "finditer"]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, env=environment()) as process:
        assert process.stderr.readline().startswith(b"hint")
        process.send_signal(signal.SIGINT)
        assert b"Traceback" not in process.stderr.read()
    # CPython ends by the signal itself if it came while a class was being generated with `exec`.
    # A shell reports 130 in both cases.
    assert process.returncode in (130, -signal.SIGINT)


def test_javascript_literals_and_a_dialect_for_each_side():
    assert run_in_process("--dialect", "javascript", "/a[/]/i", r"[aA]\/").status == 0
    done = run_in_process(
        "--left-dialect", "python", "--right-dialect", "javascript", r"^\d+$", r"^\d+$"
    )
    assert "different (python against javascript" in done.stdout
    assert run_in_process("--left-flags", "a", "--right-dialect", "re2", r"\d", r"\d").status == 0
