"""A rewriter that is another process: one pattern a line in, and one out."""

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

_MAX_LINE_BYTES = 16_000_000
_SECONDS_TO_START = 5
_SECONDS_FOR_SURPLUS = 0.3
_BYTES_THAT_NEVER_BLOCK = 4096
# Waits for our end of a pipe to close, however we ended, and then ends the rewriter's group.
_WATCHDOG = "import os, sys; sys.stdin.read(); os.killpg(int(sys.argv[1]), 9)"


class Child:
    """Started on first use, without a shell, and again after a crash or a hang."""

    def __init__(self, command: list[str], uses_json: bool, hang_seconds: float) -> None:
        self._command = command
        self._uses_json = uses_json
        self._hang_seconds = hang_seconds
        self._process: _Process | None = None
        self._patience: float = _SECONDS_TO_START

    def greet(self, request: str) -> None:
        """Any one line shows that the rewriter runs. Raises Crash or Hang if there is none."""
        with suppress(TooLong):
            self._exchange_afresh(request, self._hang_seconds + self._patience)

    def stop(self) -> None:
        if self._process is not None:
            self._process.stop()
            self._process = None

    def __call__(self, pattern: str, flags: str = "") -> object:
        return self._ask(pattern, flags, self._exchange)

    def afresh(self, pattern: str, flags: str = "") -> object:
        """The answer of a process that is asked nothing else."""
        return self._ask(pattern, flags, self._exchange_afresh)

    def _exchange(self, request: str) -> str:
        seconds = self._hang_seconds + (self._patience if self._process is None else 0)
        self._process = self._process or _Process(self._command)
        try:
            self._process.refuse_surplus(0)
            return self._answer(self._process, request, seconds)
        except BaseException:
            self.stop()
            raise

    def _exchange_afresh(self, request: str, wait: float = _SECONDS_FOR_SURPLUS) -> str:
        process = _Process(self._command)
        try:
            line = self._answer(process, request, self._hang_seconds + self._patience)
            process.end_input()
            process.refuse_surplus(wait)
            return line
        finally:
            process.stop()

    def _answer(self, process: "_Process", request: str, seconds: float) -> str:
        try:
            return process.answer(request, seconds)
        except Empty:
            self._patience = min(self._patience, self._hang_seconds)
            raise Hang(f"no answer in {self._hang_seconds:g} s (is its output flushed?)") from None

    def _ask(self, pattern: str, flags: str, exchange: Callable[[str], str]) -> object:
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
        self._all = [child]
        if hasattr(os, "killpg"):
            watchdog = [sys.executable, "-IS", "-c", _WATCHDOG, str(child.pid)]
            self._all.append(
                subprocess.Popen(
                    watchdog, stdin=pipe, stderr=subprocess.DEVNULL, start_new_session=True
                )
            )
        self._last = ""
        self._answers: Queue[bytes] = Queue()
        self._errors: deque[bytes] = deque(maxlen=20)
        self._listener = Thread(
            target=self._errors.extend, args=(_lines(child.stderr, 1000),), daemon=True
        )
        self._listener.start()
        Thread(target=self._collect, args=(child.stdout,), daemon=True).start()

    def _collect(self, output: IO[bytes]) -> None:
        for line in _lines(output, _MAX_LINE_BYTES):
            self._answers.put(line)
            # One that prints without end must not fill the memory.
            if self._answers.qsize() > 2:
                return
        self._answers.put(b"")

    def _send(self, data: bytes) -> None:
        with suppress(OSError, ValueError):
            while data:
                data = data[os.write(self._input.fileno(), data) :]

    def answer(self, request: str, seconds: float) -> str:
        """Raises Empty if there is none in time."""
        data = request.encode("utf-8", "surrogatepass") + b"\n"
        if len(data) <= _BYTES_THAT_NEVER_BLOCK:
            self._send(data)
        else:
            Thread(target=self._send, args=(data,), daemon=True).start()
        line = self._answers.get(timeout=seconds)
        if len(line) == _MAX_LINE_BYTES:
            raise TooLong
        if not line.endswith(b"\n"):
            self._listener.join(1)
            self.stop()
            # A stack's frames are indented; the lines around them name the cause.
            frames = (b" ", b"\t", b"Traceback")
            causes = [error.strip() for error in list(self._errors) if not error.startswith(frames)]
            said = b" ".join(causes).decode(errors="replace")
            raise Crash(f"it ended with status {self._all[0].returncode}: {said}")
        self._last = line.decode("utf-8", "surrogateescape").removesuffix("\n").removesuffix("\r")
        return self._last

    def refuse_surplus(self, seconds: float) -> None:
        """One line too many would put every later answer beside the wrong pattern."""
        with suppress(Empty):
            line = self._answers.get(timeout=seconds)
            if line:
                surplus = shorten(line.decode(errors="replace").rstrip("\r\n"))
                raise UsageError(
                    "the rewriter printed more than one line for one pattern: "
                    f"'{shorten(self._last)}', then '{surplus}'; "
                    "send all but the answers to standard error"
                )
            self._answers.put(line)

    def end_input(self) -> None:
        with suppress(OSError):
            self._input.close()

    def stop(self) -> None:
        for process in reversed(self._all):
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
    assert stream is not None
    with stream:
        yield from iter(lambda: stream.readline(max_bytes), b"")
