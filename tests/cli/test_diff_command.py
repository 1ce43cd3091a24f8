"""Test the arguments, the formats and the exit status of `diff`."""

import json

import pytest

from ..support.repository import Repository
from .in_process import run_in_process

# Each file has one pattern, before and after.
EDITS = {"digits.py": (r"\d", "[0-9]"), "same.py": ("a+", "aa*"), "accepted.py": ("x", "y")}


def source(pattern, comment=""):
    return f"import re\nif re.fullmatch(r'{pattern}', text): pass{comment}\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    repository = Repository(tmp_path_factory.mktemp("repository"))
    repository.commit({name: source(old) for name, (old, _) in EDITS.items()} | {"added.py": ""})
    repository.write({name: source(new) for name, (_, new) in EDITS.items()})
    repository.write({"accepted.py": source("y", "  # regex-equiv: accept")})
    repository.write({"added.py": source("new")})
    return repository.folder


@pytest.fixture(autouse=True)
def in_repository(folder, monkeypatch):
    monkeypatch.chdir(folder)


@pytest.mark.parametrize(
    ("arguments", "status", "start"),
    [
        ("-- digits.py", 1, "digits.py:2: different (it matches"),
        ("--ascii -- digits.py", 0, "digits.py:2: equivalent for this use (python, fullmatch"),
        ("HEAD -- accepted.py", 0, "accepted.py:2: different (it matches"),
        ("--format=github -- same.py", 0, "::notice file=same.py,line=2,"),
        ("-- added.py", 0, "added.py:2: added: new\nno regex changed (1 added)\n"),
        ("--format=github -- added.py", 0, "added.py:2: added: new\nno regex changed (1 added)\n"),
        ("-- --staged same.py", 0, "same.py:2: equivalent"),
        ("HEAD --", 1, "accepted.py:2: "),
        ("--staged", 0, "no regex changed\n"),
    ],
)
def test_the_report_on_the_chosen_files(arguments, status, start):
    done = run_in_process("diff", *arguments.split())
    assert (done.status, done.stdout[: len(start)], done.stderr) == (status, start, "")


def test_json_lines_leave_the_summary_to_standard_error():
    done = run_in_process("diff", "--json")
    paths = {json.loads(line)["path"] for line in done.stdout.splitlines()}
    assert (done.status, paths) == (1, {*EDITS, "added.py"})
    assert done.stderr.startswith("3 regexes changed")


def test_exit_zero_does_not_hide_a_failure_of_the_command():
    assert run_in_process("diff", "--exit-zero", "nonsense").status == 2
