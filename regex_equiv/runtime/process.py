"""A child process that answers each line of input with one line, and never outlives its parent."""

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
from ..text import escape, shorten

# Reading an answer stops at this length, so that an endless line cannot fill the memory.
_MAX_LINE_BYTES = 16_000_000
# A request of this size fits in an empty pipe. A longer one is written from a thread.
_MAX_NONBLOCKING_BYTES = 4096
# The watchdog waits for its input to close, which happens however the parent ends, and then kills
# the child's process group.
_WATCHDOG = "import os, sys; sys.stdin.read(); os.killpg(int(sys.argv[1]), 9)"


class TooLong(Exception):
    """An answer is longer than the limit."""


class Crash(Exception):
    """A program failed; the message says how."""


class LineProcess:
    """One run of a command, with its watchdog and the threads that read its output.

    Messages call the program `name`.
    """

    def __init__(self, command: list[str], name: str) -> None:
        self._name = name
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
            # A program that prints endlessly must not fill the memory.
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
                f"{self._name} ended with status {self._processes[0].returncode}: {message}"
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
                    f"{self._name} printed more than one line for one pattern: "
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
