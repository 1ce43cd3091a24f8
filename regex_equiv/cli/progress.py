"""A line on the terminal that says how a long comparison is getting on."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..questions.question import Question

_SECONDS_BEFORE = 1.0
_SECONDS_BETWEEN = 0.25
_CLEAR_LINE = "\r\x1b[K"


@contextmanager
def progress_of(question: Question) -> Iterator[None]:
    if not sys.stderr.isatty() or os.environ.get("TERM") == "dumb":
        yield
        return
    done = threading.Event()
    thread = threading.Thread(target=_show, args=(question, done), daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _show(question: Question, done: threading.Event) -> None:
    budget = question.budget
    if done.wait(max(_SECONDS_BEFORE - budget.seconds, 0)):
        return
    with suppress(OSError):
        # A line that wraps could not be written over.
        width = (os.get_terminal_size(2).columns or 80) - 1
        while True:
            parts = [f"{budget.seconds:.0f} s", f"{budget.states:,} states", question.known_so_far]
            _write(", ".join(filter(None, parts))[:width])
            if done.wait(_SECONDS_BETWEEN):
                break
        _write("")


def _write(line: str) -> None:
    print(_CLEAR_LINE + line, end="", file=sys.stderr, flush=True)
