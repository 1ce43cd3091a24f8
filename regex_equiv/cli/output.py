"""Writing to the terminal, and the exit statuses."""

import os
from collections.abc import Iterable
from typing import Any

import click

from ..results import Note
from ..runtime.files import failure

DONE, DIFFERENT, BAD_INPUT, UNDECIDED = range(4)
INTERRUPTED = 130
CLOSED_PIPE = 141

_COLOURS = {"equivalent": "green", "equal": "green", "different": "red", "undecided": "yellow"}


class ClosedPipe(Exception):
    """Not an OSError, which click would turn into status 1: that means "different"."""


def say(text: str | bytes, newline: bool = True) -> None:
    try:
        click.echo(text, nl=newline)
    except BrokenPipeError:
        raise ClosedPipe from None
    except OSError as error:
        discard(1)
        raise failure("write", "standard output", error) from None


def say_verdict(text: str, prefix: str = "") -> None:
    """Print a report with its first word in colour; click drops colour off a terminal."""
    word = text.split(maxsplit=1)[0].rstrip(",")
    rest = text[len(word) :]
    if not os.environ.get("NO_COLOR"):
        word = click.style(word, fg=_COLOURS.get(word), bold=True)
    say(prefix + word + rest)


def say_json(value: Any) -> None:
    import json

    say(json.dumps(value))


def warn(text: str) -> None:
    """A message that cannot be written must not change the exit status."""
    try:
        click.echo(text, err=True)
    except OSError:
        discard(2)


def warn_of(notes: Iterable[Note]) -> None:
    for note in notes:
        warn(f"note: {note.text}")


def discard(descriptor: int) -> None:
    """Otherwise the interpreter fails again as it flushes the stream on its way out."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
