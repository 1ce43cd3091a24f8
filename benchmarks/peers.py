"""Each tool's whole call, parsing included, in a process that can be ended at a time limit."""

import json
import os
import select
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from time import perf_counter

OURS = "regex-equiv"
PYTHON_PEERS = ("automata-lib", "FAdo", "interegular", "greenery", "regexbench")
TOOLS = (OURS, *PYTHON_PEERS, "dk.brics")
Answer = tuple[bool | str, float]
"""The verdict, "refused" or "time-out", and the seconds."""


def _decider(tool: str) -> Callable[[str, str], bool | None]:
    if tool == OURS:
        import regex_equiv

        return regex_equiv.equivalent
    if tool == "automata-lib":
        from automata.fa.nfa import NFA

        def decide(left: str, right: str) -> bool:
            text = left + right
            letters = set(text) - set("()|*?[]{},-0123456789")
            letters |= set("abcdefghijklmnopqrstuvwxyz" * ("a-z" in text))
            return NFA.from_regex(left, input_symbols=letters) == NFA.from_regex(
                right, input_symbols=letters
            )

        return decide
    if tool == "FAdo":
        from FAdo.reex import str2regexp

        return lambda left, right: str2regexp(left).equivP(str2regexp(right))
    if tool == "interegular":
        from interegular import parse_pattern

        return lambda left, right: (
            parse_pattern(left).to_fsm().equivalent(parse_pattern(right).to_fsm())
        )
    if tool == "greenery":
        from greenery import parse

        return lambda left, right: parse(left).equivalent(parse(right))
    import regexbench

    verdicts = {regexbench.Verdict.EQUIVALENT: True, regexbench.Verdict.DIFFERENT: False}
    return lambda left, right: verdicts.get(regexbench.equivalent(left, right).verdict)


def _serve(tool: str) -> None:
    decide = _decider(tool)
    decide("(x|y)*z", "x*")
    print("ready", flush=True)
    for line in sys.stdin:
        pair = json.loads(line)
        started = perf_counter()
        try:
            verdict = decide(*pair)
        except Exception:
            verdict = None
        print(
            json.dumps(["refused" if verdict is None else bool(verdict), perf_counter() - started]),
            flush=True,
        )


class Worker:
    def __init__(self, tool: str) -> None:
        self._is_java = tool == "dk.brics"
        jar = os.environ.get("BRICS_JAR", "/usr/share/java/automaton.jar")
        java = ["java", "-Xss512m", "-cp", jar, str(Path(__file__).with_name("BricsTimer.java"))]
        self._command = java if self._is_java else [sys.executable, "-m", __name__, tool]
        self._process: subprocess.Popen[str] | None = None

    def ask(self, left: str, right: str, limit: float) -> Answer:
        if self._process is None:
            self._process = subprocess.Popen(
                self._command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
            )
            if self._process.stdout.readline() != "ready\n":
                raise SystemExit(f"{self._command} did not start; see benchmarks/requirements.txt")
        line = f"{left}\t{right}" if self._is_java else json.dumps([left, right])
        print(line, file=self._process.stdin, flush=True)
        is_done = select.select([self._process.stdout], [], [], limit)[0]
        if is_done and (reply := self._process.stdout.readline()):
            return tuple(json.loads(reply))
        self.stop()
        return "refused" if is_done else "time-out", limit

    def stop(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.communicate()
            self._process = None


if __name__ == "__main__":
    _serve(sys.argv[1])
