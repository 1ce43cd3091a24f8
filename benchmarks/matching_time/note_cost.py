"""What the note `slower` adds to `check` and `batch` on real edits."""

import json
import subprocess
import sys
from argparse import Namespace
from random import Random
from resource import RUSAGE_CHILDREN, getrusage

from ..targets import Targets
from .common import SECONDS, rows

# Runs the command. With "off", no pattern seems to be slower, so nothing is analysed or imported.
_COMMAND = """
import sys
from regex_equiv import api, cli
if sys.argv.pop(1) == "off":
    api._may_be_slower = lambda *_: False
cli.main()
"""
_CHECKED_EDITS = 60


def _cpu_seconds(note: str, arguments: list[str], text: str = "") -> float:
    before = sum(getrusage(RUSAGE_CHILDREN)[:2])
    command = [sys.executable, "-c", _COMMAND, note, *arguments]
    done = subprocess.run(command, input=text, capture_output=True, text=True)
    assert "Traceback" not in done.stderr, done.stderr
    return sum(getrusage(RUSAGE_CHILDREN)[:2]) - before


def note_cost(arguments: Namespace, targets: Targets) -> None:
    """Run the commands with and without the note, in turns, and keep the best of three runs."""
    keys = ("left", "right", "dialect", "left_flags", "right_flags")
    edits = [{key: row[key] for key in keys} for row in rows(arguments, "history-pairs")]
    common = ["--mode", "search", "--timeout", str(SECONDS)]
    checks = [
        [
            "check",
            *common,
            *(f"--{key.replace('_', '-')}={edit[key]}" for key in keys[2:]),
            "--",
            edit["left"],
            edit["right"],
        ]
        for edit in Random(arguments.seed).sample(edits, _CHECKED_EDITS)
    ]
    batch = [(["batch", *common], "\n".join(map(json.dumps, edits)))]
    for name, runs in (("check", [(words, "") for words in checks]), ("batch", batch)):
        total = {"on": 0.0, "off": 0.0}
        for words, text in runs:
            turns = [{note: _cpu_seconds(note, words, text) for note in total} for _ in range(3)]
            for note in total:
                total[note] += min(turn[note] for turn in turns)
        added = total["on"] / total["off"] - 1
        targets.check(f"the note adds {added:.1%} to {name} (target 20%)", added <= 0.2)
