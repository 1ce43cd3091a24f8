"""Running a rewriter as a child process, which answers each line of input with one line."""

import json
from collections.abc import Callable
from contextlib import suppress
from queue import Empty

from ..runtime.process import Crash, LineProcess, TooLong
from .findings import Hang

# A new process gets this much extra time for its first answer.
_SECONDS_TO_START = 5
# A fresh process is watched this long for a second line after its answer.
_SECONDS_FOR_SURPLUS = 0.3


class Child:
    """A rewriter that runs as a command.

    The command is started without a shell on first use, and again after a crash or a hang.
    """

    def __init__(self, command: list[str], uses_json: bool, hang_seconds: float) -> None:
        self._command = command
        self._uses_json = uses_json
        self._hang_seconds = hang_seconds
        self._process: LineProcess | None = None
        self._startup_seconds: float = _SECONDS_TO_START

    def check_starts(self, request: str) -> None:
        """Check that the command runs, by sending `request` to a fresh process.

        Any single line is accepted as the answer. Raise Crash or Hang if there is none.
        """
        with suppress(TooLong):
            self._exchange_with_fresh_process(request, self._hang_seconds + self._startup_seconds)

    def stop(self) -> None:
        """Kill the long-running process, if there is one. The next call starts another."""
        if self._process is not None:
            self._process.stop()
            self._process = None

    def __call__(self, pattern: str, flags: str = "") -> object:
        return self._ask(pattern, flags, self._exchange)

    def call_fresh_process(self, pattern: str, flags: str = "") -> object:
        """Return the rewrite of `pattern` from a new process that gets no other request."""
        return self._ask(pattern, flags, self._exchange_with_fresh_process)

    def _exchange(self, request: str) -> str:
        """Send `request` to the long-running process, and return the line that it answers."""
        seconds = self._hang_seconds + (self._startup_seconds if self._process is None else 0)
        self._process = self._process or LineProcess(self._command, "the rewriter")
        try:
            self._process.reject_surplus(0)
            return self._answer(self._process, request, seconds)
        except BaseException:
            self.stop()
            raise

    def _exchange_with_fresh_process(self, request: str, wait: float = _SECONDS_FOR_SURPLUS) -> str:
        """Send `request` to a new process, and return the line that it answers.

        The process is then watched for `wait` seconds for a surplus line, and stopped.
        """
        process = LineProcess(self._command, "the rewriter")
        try:
            line = self._answer(process, request, self._hang_seconds + self._startup_seconds)
            process.end_input()
            process.reject_surplus(wait)
            return line
        finally:
            process.stop()

    def _answer(self, process: LineProcess, request: str, seconds: float) -> str:
        """Return the answer of `process` to `request`, or raise Hang after `seconds`."""
        try:
            return process.answer(request, seconds)
        except Empty:
            self._startup_seconds = min(self._startup_seconds, self._hang_seconds)
            raise Hang(f"no answer in {self._hang_seconds:g} s (is its output flushed?)") from None

    def _ask(self, pattern: str, flags: str, exchange: Callable[[str], str]) -> object:
        """Encode a request, send it through `exchange`, and decode the answer as a `Rewrite` does.

        A malformed JSON answer is returned inside a list, which `Judge` reports as invalid output.
        """
        if not self._uses_json:
            return None if "\n" in pattern or "\r" in pattern else exchange(pattern)
        line = exchange(json.dumps({"pattern": pattern, "flags": flags}))
        try:
            answer = json.loads(line)
        except (ValueError, RecursionError):
            return [line]
        if isinstance(answer, dict) and answer.get("error") is not None:
            raise Crash(str(answer["error"]))
        if not isinstance(answer, dict) or "pattern" not in answer:
            return [line]
        has_flags = "flags" in answer and answer["pattern"] is not None
        return (answer["pattern"], answer["flags"]) if has_flags else answer["pattern"]
