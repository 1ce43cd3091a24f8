"""The `regex-equiv` command."""

import io
import os
import sys
from importlib import import_module
from typing import NoReturn

import click

from .. import __version__
from ..errors import InternalError, RegexEquivError, Undecided
from ..runtime.budget import within_memory
from ..runtime.files import failure
from ..text import escape
from .output import BAD_INPUT, CLOSED_PIPE, INTERRUPTED, UNDECIDED, ClosedPipe, discard, warn

# Each command's module loads only when that command runs.
_MODULES = {
    "check": "verdicts",
    "relate": "verdicts",
    "diff": "changes",
    "rules": "rules",
    "grade": "grading",
    "dfa": "automata",
    "nfa": "automata",
    "minimize": "automata",
    "examples": "automata",
    "batch": "batch",
    "fuzz": "fuzzing",
}
_OWN_OPTIONS = ("--help", "-h", "--version")


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        command: click.Command = getattr(
            import_module(f"{__name__}.{_MODULES[cmd_name]}"), cmd_name
        )
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0] not in _MODULES and args[0] not in _OWN_OPTIONS:
            args = ["check", *args]
        return super().parse_args(ctx, args)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="regex-equiv %(version)s")
def commands() -> None:
    """Decide whether two regular expressions are equivalent.

    `regex-equiv LEFT RIGHT` is short for `regex-equiv check LEFT RIGHT`.

    Exit status: 0 equivalent or done, 1 different or a fault found, 2 bad input, 3 undecided.
    """


def main() -> NoReturn:
    _occupy_closed_streams()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    if sys.getfilesystemencoding() == "ascii":
        # In the C locale, Python hands over the bytes of a pattern without decoding them.
        sys.argv = [os.fsencode(word).decode("utf-8", "surrogateescape") for word in sys.argv]
    try:
        status = _run()
    except (click.Abort, KeyboardInterrupt):
        status = INTERRUPTED
    except (ClosedPipe, BrokenPipeError):
        discard(1)
        status = CLOSED_PIPE
    sys.exit(status)


def _occupy_closed_streams() -> None:
    """A stream that was closed must fail when used, and no file that we open may take its place."""
    for descriptor, name in enumerate(("stdin", "stdout", "stderr")):
        if getattr(sys, name) is None:
            os.open(os.devnull, os.O_RDONLY if descriptor else os.O_WRONLY)
            setattr(sys, name, os.fdopen(descriptor, "w" if descriptor else "r", closefd=False))


def _run() -> int:
    try:
        status: int = within_memory(
            lambda: commands.main(
                prog_name="regex-equiv", standalone_mode=False, windows_expand_args=False
            )
        )
    except click.exceptions.NoArgsIsHelpError as error:
        warn(error.format_message())
        return BAD_INPUT
    except click.UsageError as error:
        warn(f"error: {escape(error.format_message())}")
        if isinstance(error, click.NoSuchOption):
            warn("A pattern that begins with - goes after --.")
        warn(f"See '{error.ctx.command_path if error.ctx else 'regex-equiv'} --help'.")
        return BAD_INPUT
    except Undecided as error:
        warn(f"undecided: {error}")
        return UNDECIDED
    except InternalError as error:
        warn(f"internal error: {error}")
        return UNDECIDED
    except RegexEquivError as error:
        warn(f"error: {error}")
        return BAD_INPUT
    except BrokenPipeError:
        raise
    except OSError as error:
        # click writes --help and --version itself.
        discard(1)
        warn(f"error: {failure('write', 'standard output', error)}")
        return BAD_INPUT
    return status or 0
