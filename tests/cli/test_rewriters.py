"""Test how `fuzz` talks to a rewriter in another process."""

import json
import os
import shlex
import subprocess
import sys

import pytest

from ..support.command import environment
from .in_process import run_in_process

# This rewriter declines every pattern, and logs its process id with each request.
DECLINER = """
import json, os, sys
for line in sys.stdin:
    with open("log", "a") as log:
        print(json.dumps([os.getpid(), json.loads(line)]), file=log)
    print('{"pattern": null}', flush=True)
"""


@pytest.fixture(autouse=True)
def in_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_jsonl_command_gets_the_flags_and_ends_with_the_run(tmp_path):
    command = shlex.join([sys.executable, "-c", DECLINER])
    run_in_process("fuzz", "--command", command, "--jsonl", "--flags=i", "--examples=1")
    process_id, request = json.loads((tmp_path / "log").read_text().splitlines()[-1])
    assert request["flags"] == "i"
    with pytest.raises(ProcessLookupError):
        os.getpgid(process_id)


@pytest.mark.parametrize(("answer", "status"), [("'A', 'i'", 1), ("'[a]', ''", 0)])
def test_a_function_may_return_flags_with_its_pattern(tmp_path, answer, status):
    (tmp_path / "rewriter.py").write_text(f"def f(p): return ({answer}) if p == 'a' else p")
    (tmp_path / "corpus").write_text("a\n")
    done = run_in_process(
        "fuzz", "--function=rewriter:f", "--corpus=corpus", "--examples=0", "--json"
    )
    kinds = [finding["kind"] for finding in json.loads(done.stdout)["findings"]]
    assert (done.status, kinds) == (status, ["language"] * status)


def test_only_a_pair_is_a_pattern_with_flags_and_printing_is_no_answer(tmp_path):
    (tmp_path / "rewriter.py").write_text("def f(text): print('noise'); return eval(text)")
    answers = {
        "'ab'": {"pattern": "ab"},
        "'a', 'i'": {"pattern": "a", "flags": "i"},
        "'a', 'i', 'x'": {"pattern": ["a", "i", "x"]},
        "b'a'": {"pattern": ["b'a'"]},
        "{}['key']": {"error": "KeyError: 'key'"},
    }
    done = subprocess.run(
        [sys.executable, "-m", "regex_equiv.cli.function_server", "rewriter:f"],
        input="".join(json.dumps({"pattern": text}) + "\n" for text in answers),
        env=environment(),
        capture_output=True,
        text=True,
    )
    assert list(map(json.loads, done.stdout.splitlines())) == list(answers.values())
    assert done.stderr == "noise\n" * len(answers)
