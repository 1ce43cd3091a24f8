"""Substitutions on the command line and in batches."""

import json
import shlex

import pytest

import regex_equiv as rx
from regex_equiv.results.command import check_command
from tests.cli.in_process import run_in_process as run


def test_the_report_marks_the_first_difference():
    done = run("check", "--replace", r"<\1>", "--right-replace", r"<\1\t>", "(a)", "(a)")
    assert done.status == 1
    assert done.stdout.splitlines() == [
        "different (python, finditer, same output)",
        "  on 'a'",
        r"  left   (a)   replaced by '<\1>' gives '<a>'",
        "         <a>",
        "           ~",
        r"  right  (a)   replaced by '<\1\t>' gives '<a\t>'",
        r"         <a\t>",
        "           ~~",
    ]


def test_a_template_cannot_control_the_terminal():
    done = run("check", "--left-replace", "\x1b[2J$1", "--right-replace", "", "a", "a")
    assert "\x1b" not in done.stdout + done.stderr and r"\x1b[2J" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["--replace", ""], 0),
        (["--replace", "", "--mode", "finditer", "--same", "output"], 0),
        (["--replace", "", "--mode", "search"], 1),
        (["--replace", "x", "--left-replace", "", "--right-replace", ""], 0),
        (["--replace", "", "--mode", "fullmatch"], 2),
        (["--left-replace", ""], 2),
        (["--same", "output"], 2),
        (["--replace", "", "--explain"], 2),
        (["--replace", "", "--complexity"], 0),
        (["--replace", "é", "--bytes"], 1),
        (["--replace", r"\U&", "--dialect", "posix-ere"], 3),
    ],
)
def test_exit_status(arguments, status):
    done = run("check", *arguments, "a", "a+")
    assert (done.status, "hint" in done.stderr) == (status, False)


def test_several_counterexamples():
    done = run("check", "--replace", "x", "-n", "2", "--alphabet", "a", "a", "a+")
    assert [line for line in done.stdout.splitlines() if " on " in line] == [
        "  on 'aa'",
        "  on 'aaa'",
    ]
    assert "gives 'xxx'" in done.stdout


def test_an_error_in_json_names_the_template():
    answer = json.loads(run("check", "--json", "--replace", r"a\1", "(a)", "a").stdout)
    keys = ("side", "part", "position", "replace", "left_output", "undecided")
    assert [answer[key] for key in keys] == ["right", "template", 1, r"a\1", None, False]


@pytest.mark.parametrize("templates", [("-x", "-x"), ("", r"\g<0> '")])
def test_the_command_for_a_result_repeats_it(templates):
    result = rx.compare("a", "a+", replace=templates)
    done = run(*shlex.split(check_command(result.options, result.sides))[1:])
    assert done.stdout == f"{result}\n"


def rows(*arguments, input):
    return list(map(json.loads, run("batch", *arguments, input=input).stdout.splitlines()))


def test_a_batch_reads_templates_only_when_asked():
    table = "left,right,replace,part\na,a+,,1\na,a+, ,2\n"
    empty, space = rows("--option-column", "replace", input=table)
    assert (empty["outcome"], space["left_output"], space["replace"]) == ("equivalent", "  ", " ")
    _, unread = rows(input=table)
    assert (unread["same"], unread["replace"], unread["part"]) == ("strings", " ", "2")
    assert "left_output" not in unread and "--option-column replace" in unread["notes"][0]["text"]
    assert [row["right_output"] for row in rows("--replace", "x", input=table)] == ["x", "x"]


def test_a_batch_with_a_template_for_each_side():
    lines = [
        {"left": "(a)b", "right": "ab", "old": r"\1", "new": "a"},
        {"left": "a", "right": "a", "old": None, "new": "b"},
        {"left": "a", "right": "a", "old": r"\1"},
    ]
    columns = ["--option-column=left_replace=old", "--option-column=right_replace=new"]
    same, mixed, bad = rows("--replace", "x", *columns, input="\n".join(map(json.dumps, lines)))
    assert (same["equivalent"], mixed["left_output"], mixed["right_output"]) == (True, "x", "b")
    assert (bad["outcome"], bad["part"]) == ("bad", "template")


def test_compare_many():
    pairs = [("a", "a+"), {"left": "a", "right": "a+", "replace": "x"}]
    assert [row.equivalent for row in rx.compare_many(pairs, replace="")] == [True, False]
