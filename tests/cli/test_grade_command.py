"""Test which files `grade` reads and writes, and its exit status."""

import json
from pathlib import Path

import pytest

from .in_process import run_in_process

FILES = {"class/model": "a*", "class/ann": "(a*)*", "class/bob": "a", "alone/model": "a*"}


@pytest.fixture(autouse=True)
def in_folder_of_answers(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text)


@pytest.mark.parametrize(
    ("arguments", "status", "summary"),
    [
        ("a* class/ann", 0, "1 answer: 1 right"),
        ("a* class", 1, "3 answers: 2 right, 1 wrong"),
        ("class/model class", 1, "2 answers: 1 right, 1 wrong"),
        ("class/model class/model", 0, "1 answer: 1 right"),
        ("a+ class/bob --dialect=python", 1, "1 answer: 1 wrong"),
    ],
)
def test_the_table_ends_with_a_summary(arguments, status, summary):
    done = run_in_process("grade", *arguments.split())
    lines = done.stdout.splitlines()
    assert (done.status, lines[0].split()[:2], lines[-1]) == (status, ["answer", "mark"], summary)


def test_json_lines_leave_the_summary_to_standard_error():
    done = run_in_process("grade", "class/model", "class", "--json")
    outcomes = [json.loads(line)["outcome"] for line in done.stdout.splitlines()]
    assert outcomes == ["equivalent", "different"]
    assert done.stderr.splitlines() == [
        "warning: skipped class/model, which is the model",
        "2 answers: 1 right, 1 wrong",
    ]


def test_the_grades_of_an_earlier_run_are_no_answers():
    arguments = "grade", "class/model", "class", "-o", "class/grades"
    assert run_in_process(*arguments).stdout == run_in_process(*arguments).stdout
    assert len(Path("class/grades").read_text("utf-8").splitlines()) == 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("MISSING.JFF class", "cannot read MISSING.JFF"),
        ("alone/model alone", "there are no answers in alone"),
        ("class/model class -o ./class/model", "the grades would overwrite ./class/model"),
        ("a* class/ann class/bob -o class/bob", "the grades would overwrite class/bob"),
    ],
)
def test_arguments_that_are_refused(arguments, message):
    done = run_in_process("grade", *arguments.split())
    assert (done.status, f"error: {message}" in done.stderr) == (2, True)
    assert {name: Path(name).read_text() for name in FILES} == FILES
