"""Show the progress of a long comparison in one line on the terminal."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..questions.question import Question

_SECONDS_BEFORE_SHOWING = 1.0
_SECONDS_BETWEEN_UPDATES = 0.25
_CLEAR_LINE = "\r\x1b[K"


@contextmanager
def progress_of(question: Question) -> Iterator[None]:
    """Show the progress of `question` while the block runs, if standard error is a terminal."""
    if not sys.stderr.isatty() or os.environ.get("TERM") == "dumb":
        yield
        return
    done = threading.Event()
    thread = threading.Thread(target=_show_until_done, args=(question, done), daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _show_until_done(question: Question, done: threading.Event) -> None:
    """Keep the progress line up to date until `done` is set, then erase the line."""
    budget = question.budget
    if done.wait(max(_SECONDS_BEFORE_SHOWING - budget.seconds, 0)):
        return
    with suppress(OSError):
        # Stay within the terminal width, because a wrapped line cannot be overwritten.
        width = (os.get_terminal_size(2).columns or 80) - 1
        while True:
            parts = [f"{budget.seconds:.0f} s", f"{budget.states:,} states", question.known_so_far]
            _replace_line(", ".join(filter(None, parts))[:width])
            if done.wait(_SECONDS_BETWEEN_UPDATES):
                break
        _replace_line("")


def _replace_line(line: str) -> None:
    print(_CLEAR_LINE + line, end="", file=sys.stderr, flush=True)
