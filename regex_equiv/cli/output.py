"""Write to standard output and standard error, and define the exit statuses."""

import os
from collections.abc import Iterable
from typing import Any

import click

from ..errors import InternalError, RegexEquivError, Undecided
from ..results import Note
from ..runtime.files import file_error

DONE, DIFFERENT, BAD_INPUT, UNDECIDED = range(4)
INTERRUPTED = 130
CLOSED_PIPE = 141

_COLOURS = {
    **dict.fromkeys(("equivalent", "equal", "linear"), "green"),
    **dict.fromkeys(("different", "polynomial", "exponential"), "red"),
    "undecided": "yellow",
}


class ClosedPipe(Exception):
    """Raised when the reader of standard output has closed the pipe.

    This is not an OSError, because click would turn that into exit status 1, which means
    "different".
    """


def say(text: str | bytes, newline: bool = True) -> None:
    """Print to standard output. Raise ClosedPipe or FileError if the write fails."""
    try:
        click.echo(text, nl=newline)
    except BrokenPipeError:
        raise ClosedPipe from None
    except OSError as error:
        discard(1)
        raise file_error("write", "standard output", error) from None


def print_verdict(text: str, prefix: str = "") -> None:
    """Print a report with its first word in colour, if standard output is a terminal."""
    word = text.split(maxsplit=1)[0].rstrip(",")
    rest = text[len(word) :]
    if not os.environ.get("NO_COLOR"):
        word = click.style(word, fg=_COLOURS.get(word), bold=True)
    say(prefix + word + rest)


def print_json(value: Any) -> None:
    """Print `value` as one line of JSON."""
    import json

    say(json.dumps(value))


def warn(text: str) -> None:
    """Print to standard error, ignoring a failed write so that the exit status is unchanged."""
    try:
        click.echo(text, err=True)
    except OSError:
        discard(2)


def warn_of(notes: Iterable[Note]) -> None:
    """Print each note to standard error."""
    for note in notes:
        warn(f"note: {note.text}")


def report_failure(error: RegexEquivError, question: str, notes: list[Note], as_json: bool) -> int:
    """Print why `question` has no answer and return the exit status. Re-raise an InternalError.

    With `as_json`, nothing goes to standard output, where the caller has printed the reason.
    """
    if isinstance(error, InternalError):
        raise error
    if not isinstance(error, Undecided):
        warn(f"error: {error}")
    elif not as_json:
        print_verdict(f"undecided ({question})\n  {error}")
    warn_of(notes)
    return UNDECIDED if isinstance(error, Undecided) else BAD_INPUT


def discard(descriptor: int) -> None:
    """Redirect a file descriptor to the null device after a write to it has failed.

    Otherwise the interpreter would fail again when it flushes the stream at exit.
    """
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
