"""The tools that are timed, each in a process that can be ended at a time limit."""

import json
import os
import select
import shutil
import signal
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from ..families import Problem
from .translation import Inexpressible, request_for

HERE = Path(__file__).parent
OURS = "regex-equiv"
SECONDS = 2
_JAR = os.environ.get("BRICS_JAR", "/usr/share/java/automaton.jar")
# z3's time depends greatly on how a problem is put to it, and neither way is always the faster.
_Z3_ENCODINGS = ("memberships", "one-expression")
_MODULES = {
    OURS: "regex_equiv",
    "z3": "z3",
    "libmata": "libmata",
    "automata-lib": "automata",
    "FAdo": "FAdo",
    "interegular": "interegular",
    "greenery": "greenery",
    "regexbench": "regexbench",
}


class Answer(NamedTuple):
    verdict: bool | None
    """None if the tool failed or ran out of time."""
    seconds: float


def installed() -> dict[str, list[str]]:
    """The command that starts each tool that is at hand."""
    serve = [sys.executable, "-m", f"{__name__}.serve"]
    commands = {tool: [*serve, tool] for tool, module in _MODULES.items() if find_spec(module)}
    if shutil.which("java") and os.path.exists(_JAR):
        commands["dk.brics"] = ["java", "-Xss512m", "-cp", _JAR, str(HERE / "BricsTimer.java")]
    if shutil.which("node") and (HERE / "node_modules" / "refa").exists():
        commands["refa"] = ["node", str(HERE / "refa.js")]
    return commands


def answers(tool: str, command: list[str], problems: list[Problem]) -> list[Answer | None]:
    """Return the tool's answers, with None for each problem that cannot be put to it."""
    if tool != "z3":
        return _run(tool, command, problems)
    runs = [_run(tool, [*command, encoding], problems) for encoding in _Z3_ENCODINGS]
    return [
        min(filter(None, both), key=lambda answer: answer.seconds, default=None)
        for both in zip(*runs, strict=True)
    ]


def _run(tool: str, command: list[str], problems: list[Problem]) -> list[Answer | None]:
    process: subprocess.Popen[str] | None = None
    found: list[Answer | None] = []
    for problem in problems:
        try:
            request: Any = problem if tool == OURS else request_for(tool, problem)
        except Inexpressible:
            found.append(None)
            continue
        process = process or _started(command)
        line = "\t".join(request) if tool == "dk.brics" else json.dumps(request)
        print(line, file=process.stdin, flush=True)
        is_done = select.select([process.stdout], [], [], SECONDS + 0.3)[0]
        if is_done and (reply := process.stdout.readline()):
            verdict, seconds = json.loads(reply)
        else:
            process, verdict, seconds = _ended(process), None, SECONDS
        is_solved = verdict is not None and seconds < SECONDS
        found.append(Answer(verdict, seconds) if is_solved else Answer(None, SECONDS))
    if process is not None:
        _ended(process)
    return found


def _started(command: list[str]) -> "subprocess.Popen[str]":
    pipe = subprocess.PIPE
    process = subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, start_new_session=True)
    if process.stdout.readline() != "ready\n":
        raise SystemExit(f"{command} did not start")
    return process


def _ended(process: "subprocess.Popen[str]") -> None:
    # The command may be a wrapper, with the tool as its child.
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
