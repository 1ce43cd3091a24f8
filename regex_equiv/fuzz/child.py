"""Running a rewriter as a child process, which answers each line of input with one line."""

import json
import os
import signal
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from queue import Empty, Queue
from threading import Thread
from typing import IO

from ..errors import UsageError
from ..text import escape, shorten
from .findings import Crash, Hang, TooLong

# Reading an answer stops at this length, so that an endless line cannot fill the memory.
_MAX_LINE_BYTES = 16_000_000
# A new process gets this much extra time for its first answer.
_SECONDS_TO_START = 5
# A fresh process is watched this long for a second line after its answer.
_SECONDS_FOR_SURPLUS = 0.3
# A request of this size fits in an empty pipe. A longer one is written from a thread.
_MAX_NONBLOCKING_BYTES = 4096
# The watchdog waits for its input to close, which happens however the fuzzer ends, and then kills
# the rewriter's process group.
_WATCHDOG = "import os, sys; sys.stdin.read(); os.killpg(int(sys.argv[1]), 9)"


class Child:
    """A rewriter that runs as a command.

    The command is started without a shell on first use, and again after a crash or a hang.
    """

    def __init__(self, command: list[str], uses_json: bool, hang_seconds: float) -> None:
        self._command = command
        self._uses_json = uses_json
        self._hang_seconds = hang_seconds
        self._process: _Process | None = None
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
        self._process = self._process or _Process(self._command)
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
        process = _Process(self._command)
        try:
            line = self._answer(process, request, self._hang_seconds + self._startup_seconds)
            process.end_input()
            process.reject_surplus(wait)
            return line
        finally:
            process.stop()

    def _answer(self, process: "_Process", request: str, seconds: float) -> str:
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


class _Process:
    """One run of the command, with its watchdog and the threads that read its output."""

    def __init__(self, command: list[str]) -> None:
        pipe = subprocess.PIPE
        try:
            child = subprocess.Popen(
                command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except (OSError, ValueError) as error:
            raise UsageError(f"cannot start {escape(command[0])}: {escape(str(error))}") from None
        assert child.stdin is not None
        self._input = child.stdin
        self._processes = [child]
        if hasattr(os, "killpg"):
            watchdog = [sys.executable, "-IS", "-c", _WATCHDOG, str(child.pid)]
            self._processes.append(
                subprocess.Popen(
                    watchdog, stdin=pipe, stderr=subprocess.DEVNULL, start_new_session=True
                )
            )
        self._last_answer = ""
        self._answers: Queue[bytes] = Queue()
        self._errors: deque[bytes] = deque(maxlen=20)
        self._error_reader = Thread(
            target=self._errors.extend, args=(_lines(child.stderr, 1000),), daemon=True
        )
        self._error_reader.start()
        Thread(target=self._collect, args=(child.stdout,), daemon=True).start()

    def _collect(self, output: IO[bytes]) -> None:
        """Queue each line of `output`, and then b"" to mark the end."""
        for line in _lines(output, _MAX_LINE_BYTES):
            self._answers.put(line)
            # A rewriter that prints endlessly must not fill the memory.
            if self._answers.qsize() > 2:
                return
        self._answers.put(b"")

    def _send(self, data: bytes) -> None:
        with suppress(OSError, ValueError):
            while data:
                data = data[os.write(self._input.fileno(), data) :]

    def answer(self, request: str, seconds: float) -> str:
        """Send `request`, and return the line that answers it.

        Raise Empty if no line comes within `seconds`, TooLong if the line is too long, and Crash if
        the process ends.
        """
        data = request.encode("utf-8", "surrogatepass") + b"\n"
        if len(data) <= _MAX_NONBLOCKING_BYTES:
            self._send(data)
        else:
            Thread(target=self._send, args=(data,), daemon=True).start()
        line = self._answers.get(timeout=seconds)
        if len(line) == _MAX_LINE_BYTES:
            raise TooLong
        if not line.endswith(b"\n"):
            self._error_reader.join(1)
            self.stop()
            # The frames of a stack trace are indented; the other lines name the cause.
            frame_prefixes = (b" ", b"\t", b"Traceback")
            causes = [
                error.strip()
                for error in list(self._errors)
                if not error.startswith(frame_prefixes)
            ]
            message = b" ".join(causes).decode(errors="replace")
            raise Crash(
                f"the rewriter ended with status {self._processes[0].returncode}: {message}"
            )
        self._last_answer = (
            line.decode("utf-8", "surrogateescape").removesuffix("\n").removesuffix("\r")
        )
        return self._last_answer

    def reject_surplus(self, seconds: float) -> None:
        """Raise UsageError if the process prints a surplus line within `seconds`.

        A surplus line would pair every later answer with the wrong pattern.
        """
        with suppress(Empty):
            line = self._answers.get(timeout=seconds)
            if line:
                surplus = shorten(line.decode(errors="replace").rstrip("\r\n"))
                raise UsageError(
                    "the rewriter printed more than one line for one pattern: "
                    f"'{shorten(self._last_answer)}', then '{surplus}'; "
                    "send any other output to standard error"
                )
            self._answers.put(line)

    def end_input(self) -> None:
        """Close the standard input of the process."""
        with suppress(OSError):
            self._input.close()

    def stop(self) -> None:
        """Kill the watchdog and the process, with their process groups where those exist."""
        for process in reversed(self._processes):
            if process.returncode is None:
                with suppress(OSError):
                    os.killpg(process.pid, signal.SIGKILL) if hasattr(
                        os, "killpg"
                    ) else process.kill()
                process.wait()
                assert process.stdin is not None
                with suppress(OSError):
                    process.stdin.close()


def _lines(stream: IO[bytes] | None, max_bytes: int) -> Iterator[bytes]:
    """Yield the lines of `stream` in pieces of at most `max_bytes`, and then close it."""
    assert stream is not None
    with stream:
        yield from iter(lambda: stream.readline(max_bytes), b"")
