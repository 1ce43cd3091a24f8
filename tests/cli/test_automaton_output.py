"""Test where the commands for automata write, and in which format."""

import json
import os

import pytest

import regex_equiv as rx
from regex_equiv.automata import loads

from .in_process import run_in_process

DFA_TABLE = "a\n-> 0 1\n* 1 0\n"
NFA_TABLE = "a\n-> 0 {0,1}\n* 1 -\n"


@pytest.fixture(autouse=True)
def in_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("name", "options", "format"),
    [("m.json", [], "json"), ("m.dot", [], "dot"), ("m.json", ["--format=table"], "table")],
)
def test_the_extension_chooses_the_format_unless_one_is_named(tmp_path, name, options, format):
    assert run_in_process("dfa", "ab", "-o", name, *options) == (0, "", "")
    printed = run_in_process("dfa", "ab", "--format", format).stdout
    assert printed == (tmp_path / name).read_text("utf-8") == rx.to_dfa("ab").dumps(format)


@pytest.mark.parametrize(
    ("options", "on_terminal", "message"),
    [
        (["--format=png"], True, "cannot be shown on a terminal"),
        (["--format=png"], False, "graphviz"),
        (["-o", "m.png"], True, "graphviz"),
        (["--format=svg"], True, "graphviz"),
    ],
)
def test_only_a_png_is_kept_from_a_terminal(monkeypatch, options, on_terminal, message):
    monkeypatch.setenv("PATH", "")
    assert message in run_in_process("dfa", "a", *options, on_terminal=on_terminal).stderr


@pytest.mark.parametrize(
    ("options", "stream"),
    [
        ([], "stdout"),
        (["--format=table", "-o", "-"], "stdout"),
        (["--format=json", "-o", "m"], "stdout"),
        (["--format=json", "-o", "-"], "stderr"),
    ],
)
def test_the_explanation_shares_standard_output_only_with_a_table(options, stream):
    done = run_in_process("minimize", "-", "--explain", *options, input=DFA_TABLE)
    assert getattr(done, stream).startswith("round 0")
    assert getattr(done, stream).count("\n\n") == 1


def test_a_dash_is_standard_output():
    assert run_in_process("dfa", "ab", "-o", "-") == (0, rx.to_dfa("ab").dumps("table"), "")
    assert os.listdir() == []


def test_an_nfa_is_made_deterministic_first():
    explained = run_in_process("minimize", "-", "--explain", input=NFA_TABLE).stdout
    assert explained.startswith("by the subset construction:\n")
    assert rx.equivalent(loads(run_in_process("minimize", "-", input=NFA_TABLE).stdout), "a+")


@pytest.mark.parametrize(("construction", "states"), [("partial-derivatives", 1), ("glushkov", 3)])
def test_the_construction_decides_the_states_of_an_nfa(construction, states):
    options = "--dialect=textbook", "--format=json", "--construction", construction
    assert len(json.loads(run_in_process("nfa", "(a+b)*", *options).stdout)["states"]) == states


@pytest.mark.parametrize(
    ("option", "message"),
    [("--timeout=0", "the timeout of 0 s"), ("--max-states=2", "max_states (2)")],
)
def test_a_limit_is_reported_as_it_was_given(option, message):
    done = run_in_process("dfa", "a{9}", option, "-o", "m.txt")
    assert (done.status, done.stdout, os.listdir()) == (3, "", [])
    assert done.stderr.startswith(f"undecided: no verdict within {message}")


def test_a_later_stage_reports_the_timeout_of_the_whole_command(monkeypatch):
    def time_out(machine, timeout, max_states):
        raise rx.LimitExceeded("timeout", f"no verdict within the timeout of {timeout} s")

    monkeypatch.setattr(rx.DFA, "minimize", time_out)
    assert "timeout of 99 s" in run_in_process("dfa", "a", "--minimize", "--timeout=99").stderr


def test_the_pattern_is_text_and_not_bytes():
    assert run_in_process("examples", "é").stdout == "1 string\n  'é'\n"
