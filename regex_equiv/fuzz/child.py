"""A rewriter that is another process: one pattern a line in, and one out."""

import json
import os
import signal
import subprocess
import sys
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from queue import Empty, Queue
from threading import Thread
from typing import IO

from ..errors import UsageError
from ..text import escape
from .findings import Crash, Hang

_MAX_LINE_BYTES = 16_000_000
_SECONDS_TO_START = 5
# Waits for our end of a pipe to close, however we ended, and then ends the rewriter's group.
_WATCHDOG = "import os, sys; sys.stdin.read(); os.killpg(int(sys.argv[1]), 9)"


class Child:
    """Started on first use, without a shell, and again after a crash or a hang."""

    def __init__(
        self, command: list[str], flags: str, uses_json: bool, hang_seconds: float
    ) -> None:
        self._command = command
        self._flags = flags
        self._uses_json = uses_json
        self._hang_seconds = hang_seconds
        self._processes: list[subprocess.Popen[bytes]] = []
        self._patience: float = _SECONDS_TO_START

    def start(self) -> None:
        pipe = subprocess.PIPE
        try:
            child = subprocess.Popen(
                self._command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
            )
        except (OSError, ValueError) as error:
            raise UsageError(
                f"cannot start {escape(self._command[0])}: {escape(str(error))}"
            ) from None
        self._processes = [child]
        if hasattr(os, "killpg"):
            watchdog = [sys.executable, "-IS", "-c", _WATCHDOG, str(child.pid)]
            self._processes.append(
                subprocess.Popen(
                    watchdog, stdin=pipe, stderr=subprocess.DEVNULL, start_new_session=True
                )
            )
        self._answers: Queue[bytes] = Queue()
        self._errors: deque[bytes] = deque(maxlen=20)
        self._listener = Thread(
            target=self._errors.extend, args=(_lines(child.stderr),), daemon=True
        )
        self._listener.start()
        self._is_fresh = True

    def stop(self) -> None:
        for process in reversed(self._processes):
            with suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL) if hasattr(os, "killpg") else process.kill()
            process.wait()
        self._processes = []

    def exchange(self, request: str) -> str:
        if not self._processes:
            self.start()
        child, answers = self._processes[0], self._answers
        # In a thread, because writing blocks too if the rewriter has stopped reading.
        Thread(target=_ask, args=(child, request, answers), daemon=True).start()
        try:
            line = answers.get(timeout=self._hang_seconds + self._patience * self._is_fresh)
        except Empty:
            self.stop()
            self._patience = min(self._patience, self._hang_seconds)
            raise Hang(f"no answer in {self._hang_seconds:g} s (is its output flushed?)") from None
        self._is_fresh = False
        if not line.endswith(b"\n"):
            self._listener.join(1)
            self.stop()
            # A stack's frames are indented; the lines around them name the cause.
            causes = [
                error.strip()
                for error in list(self._errors)
                if not error.startswith((b" ", b"\t", b"Traceback"))
            ]
            said = b" ".join(causes).decode(errors="replace")
            raise Crash(f"it ended with status {child.returncode}: {said}")
        return line.decode("utf-8", "surrogateescape").removesuffix("\n").removesuffix("\r")

    def __call__(self, pattern: str) -> object:
        if not self._uses_json:
            return None if "\n" in pattern or "\r" in pattern else self.exchange(pattern)
        line = self.exchange(json.dumps({"pattern": pattern, "flags": self._flags}))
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


def _lines(stream: IO[bytes] | None) -> Iterator[bytes]:
    assert stream is not None
    with stream:
        yield from iter(lambda: stream.readline(1000), b"")


def _ask(child: "subprocess.Popen[bytes]", request: str, answers: Queue[bytes]) -> None:
    assert child.stdin is not None
    assert child.stdout is not None
    data = request.encode("utf-8", "surrogatepass") + b"\n"
    try:
        while data:
            data = data[os.write(child.stdin.fileno(), data) :]
        answers.put(child.stdout.readline(_MAX_LINE_BYTES))
    except OSError:
        answers.put(b"")
