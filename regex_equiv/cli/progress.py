"""Show the progress of a long task in one line on the terminal."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from ..questions.question import Question

_SECONDS_BEFORE_SHOWING = 1.0
_SECONDS_BETWEEN_UPDATES = 0.25
_CLEAR_LINE = "\r\x1b[K"


@contextmanager
def counting(unit: str) -> Iterator[Callable[[int, int], None]]:
    """Yield a function that takes the numbers of items done and in all, and shows them as a bar.

    `unit` is a plural such as "rules". The bar appears after a second, only if standard error is a
    terminal, and is erased when the block ends.
    """
    if not _can_redraw():
        yield lambda done, total: None
        return
    from tqdm import tqdm

    with tqdm(unit=f" {unit}", leave=False, delay=_SECONDS_BEFORE_SHOWING, miniters=0) as bar:

        def show(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield show


@contextmanager
def progress_of(question: Question) -> Iterator[None]:
    """Show the progress of `question` while the block runs, if standard error is a terminal."""
    if not _can_redraw():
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


def _can_redraw() -> bool:
    """Return True if standard error is a terminal that can overwrite a line."""
    return sys.stderr.isatty() and os.environ.get("TERM") != "dumb"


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
