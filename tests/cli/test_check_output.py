"""Test what `check` and `relate` print, and on which stream."""

import json
import shlex

import pytest

import regex_equiv as rx
from regex_equiv.cli import verdicts

from .in_process import run_in_process


def run_line(line, **settings):
    return run_in_process(*shlex.split(line), **settings)


def failing_with(error):
    def fail(*arguments):
        raise error

    return fail


@pytest.mark.parametrize(
    ("line", "result"),
    [
        ("a a", lambda: rx.compare("a", "a")),
        ("a a -n 2", lambda: rx.compare("a", "a")),
        ("a b", lambda: rx.compare("a", "b")),
        ("relate a b", lambda: rx.relate("a", "b")),
        ("'(a)' a --same groups", lambda: rx.compare("(a)", "a", same="groups")),
    ],
)
def test_the_output_is_the_report_of_the_library(line, result):
    assert run_line(line)[1:] == (f"{result()}\n", "")


@pytest.mark.parametrize(
    ("options", "extra_keys"),
    [("", set()), ("-n 2", {"counterexamples", "stopped_by"}), ("--explain", {"explanation"})],
)
def test_an_option_adds_only_its_own_json_keys(options, extra_keys):
    report = json.loads(run_line(f"a b --json {options}").stdout)
    assert report.keys() == rx.compare("a", "b").as_dict().keys() | extra_keys


def test_further_counterexamples_have_no_heading():
    assert run_line("a b -n 3").stdout == (
        "different (python, fullmatch, same strings)\n"
        "  on 'a'\n  left   a   matches\n  right  b   does not match\n"
        "  on 'b'\n  left   a   does not match\n  right  b   matches\n"
        "  there are no others, up to swapping characters that both patterns treat alike\n"
    )


def test_a_single_counterexample_is_said_to_be_the_only_one():
    assert "there are no others" in run_line("a '(?!)' -n 2").stdout


def test_a_limit_cuts_the_list_of_counterexamples_short():
    line = "'b|a{900}' 'a{901}' -n 2 --max-states 30"
    report = json.loads(run_line(f"{line} --json").stdout)
    assert (report["counterexamples"], "max_states" in report["stopped_by"]) == (["b"], True)
    assert "\n  there may be more: no verdict within max_states" in run_line(line).stdout
    assert run_line(line.replace("b|", "")).status == 3


def test_described_regions_follow_their_examples():
    assert run_line("relate a 'a|bc' --describe").stdout.splitlines()[1:] == [
        "  only left   none",
        "  only right  'bc'",
        "              all: bc",
        "  both        'a'",
        "              all: a",
    ]


@pytest.mark.parametrize(
    ("options", "has_hint"),
    [
        ("--mode finditer", True),
        ("--mode search", False),
        ("--mode finditer --same spans", False),
        ("--mode finditer --groups 1", False),
    ],
)
def test_finditer_gets_a_hint_if_its_matches_are_not_compared(options, has_hint):
    assert run_line(f"'(a)' '(a)' {options}").stderr.startswith("hint: ") == has_hint


def test_undecided_is_a_verdict_on_standard_output():
    status, stdout, stderr = run_line("a{900} a{901} --max-states 10")
    assert (status, stderr) == (3, "")
    assert stdout.startswith("undecided (python, fullmatch, same strings)\n  no verdict within max")


def test_an_error_in_json_is_also_printed_on_standard_error():
    status, stdout, stderr = run_line("a 'a(' --json")
    assert (status, stderr) == (2, f"error: {json.loads(stdout)['reason']}\n")


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (rx.InternalError("oops"), 3, "internal error: oops; this is a bug in regex-equiv"),
        (KeyboardInterrupt(), 130, ""),
    ],
)
def test_a_failure_while_deciding_is_no_verdict(monkeypatch, error, status, message):
    monkeypatch.setattr(verdicts, "comparison_of", failing_with(error))
    done = run_line("a b")
    assert (done.status, done.stdout, done.stderr.startswith(message)) == (status, "", True)


@pytest.mark.parametrize(
    ("line", "command", "mentions_dashes"),
    [("-x a", "check", True), ("a", "check", False), ("dfa a --mode x", "dfa", False)],
)
def test_a_usage_error_points_to_the_help_of_its_command(line, command, mentions_dashes):
    first, *others, last = run_line(line).stderr.splitlines()
    assert (first[:7], last) == ("error: ", f"See 'regex-equiv {command} --help'.")
    assert others == ["A pattern that begins with - goes after --."] * mentions_dashes


def test_a_missing_value_points_to_the_general_help():
    assert run_line("a a --mode").stderr.endswith("--help'.\n")


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("a a", "\x1b[32m\x1b[1mequivalent\x1b[0m (python"),
        ("a b", "\x1b[31m\x1b[1mdifferent\x1b[0m (python"),
        ("relate a a+", "\x1b[1msubset\x1b[0m (python"),
    ],
)
def test_a_terminal_shows_the_verdict_in_colour(monkeypatch, line, start):
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert run_line(line, on_terminal=True).stdout.startswith(start)


def test_no_color_turns_colours_off(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    assert run_line("a a", on_terminal=True).stdout == f"{rx.compare('a', 'a')}\n"


def test_a_region_without_a_short_pattern_says_so():
    word = "".join(map(chr, range(0x100, 0x180)))
    assert "(no short pattern)" in run_in_process("relate", word, "(?!)", "--describe").stdout


def test_a_memory_error_that_the_interpreter_loses_is_undecided(monkeypatch):
    error = SystemError("error return without exception set")
    monkeypatch.setattr(verdicts, "comparison_of", failing_with(error))
    done = run_line("a b")
    assert (done.status, "out of memory" in done.stdout) == (3, True)
