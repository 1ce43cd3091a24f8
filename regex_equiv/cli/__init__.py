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
from ..runtime.files import file_error
from ..text import escape
from .hints import hint_if_like_command
from .output import BAD_INPUT, CLOSED_PIPE, INTERRUPTED, UNDECIDED, ClosedPipe, discard, warn

# Each command's module and summary. The module loads only when that command runs.
_COMMANDS = {
    "check": ("verdicts", "Decide whether two patterns are equivalent."),
    "relate": ("verdicts", "Show how the strings that two patterns match are related."),
    "complexity": ("timing", "Show how a pattern's matching time grows with the input."),
    "optimize": ("optimizing", "Suggest an equivalent pattern that is faster."),
    "diff": ("changes", "Check the regexes that changed in a git diff."),
    "rules": ("rules", "Find dead, duplicate and overlapping rules in a list."),
    "grade": ("grading", "Grade students' answers against a model answer."),
    "dfa": ("automata", "Build a DFA from a pattern."),
    "nfa": ("automata", "Build an NFA without ε-moves from a pattern."),
    "minimize": ("automata", "Minimise the automaton in a file."),
    "examples": ("automata", "List and count the strings that a pattern matches."),
    "batch": ("batch", "Check many pairs of patterns from a file."),
    "fuzz": ("fuzzing", "Find the smallest pattern that a regex rewriter breaks."),
}
_TOP_LEVEL_OPTIONS = ("--help", "-h", "--version")


class _LazyGroup(click.Group):
    """A command group that imports commands on demand and runs `check` if none is named."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        command: click.Command = getattr(
            import_module(f"{__name__}.{_COMMANDS[cmd_name][0]}"), cmd_name
        )
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, summary) for name, (_, summary) in _COMMANDS.items()])

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0] not in _COMMANDS and args[0] not in _TOP_LEVEL_OPTIONS:
            if (first := _first_pattern(args)) is not None:
                hint_if_like_command(first, _COMMANDS)
            args = ["check", *args]
        return super().parse_args(ctx, args)


def _first_pattern(args: list[str]) -> str | None:
    """Return the first pattern among the arguments of `check`, unless -- marks it as one."""
    if not args[0].startswith("-"):
        return args[0]
    if "--" in args or not any(argument.isalpha() for argument in args):
        return None
    from .verdicts import check

    patterns = check.make_context("check", list(args), resilient_parsing=True).params["patterns"]
    return patterns[0] if patterns else None


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="regex-equiv %(version)s")
def commands() -> None:
    """Decide whether two regular expressions are equivalent.

    `regex-equiv LEFT RIGHT` is short for `regex-equiv check LEFT RIGHT`.

    Exit status: 0 equivalent or success, 1 different or a fault was found, 2 bad input,
    3 undecided.
    """


def main() -> NoReturn:
    """Run the command line and exit with its status."""
    _replace_closed_streams()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    if sys.getfilesystemencoding() == "ascii":
        # In the C locale, Python leaves non-ASCII arguments undecoded, so decode them as UTF-8.
        sys.argv = [
            os.fsencode(argument).decode("utf-8", "surrogateescape") for argument in sys.argv
        ]
    try:
        status = _run()
    except (click.Abort, KeyboardInterrupt):
        status = INTERRUPTED
    except (ClosedPipe, BrokenPipeError):
        discard(1)
        status = CLOSED_PIPE
    sys.exit(status)


def _replace_closed_streams() -> None:
    """Attach the null device to each standard stream that was closed at start-up.

    Otherwise the next file to be opened would take the stream's descriptor. The device is opened in
    the wrong direction on purpose, so that using the stream still fails.
    """
    for descriptor, name in enumerate(("stdin", "stdout", "stderr")):
        if getattr(sys, name) is None:
            os.open(os.devnull, os.O_RDONLY if descriptor else os.O_WRONLY)
            setattr(sys, name, os.fdopen(descriptor, "w" if descriptor else "r", closefd=False))


def _run() -> int:
    """Run the requested command, report any error, and return the exit status."""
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
        if isinstance(error, click.BadParameter) and "dialect" in error.format_message():
            warn("For grep and sed use posix-bre, or posix-ere with -E. For Go use go.")
        if isinstance(error, click.NoSuchOption) and _takes_patterns(error.ctx):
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
        # click prints --help and --version itself, so `say` does not catch those write errors.
        discard(1)
        warn(f"error: {file_error('write', 'standard output', error)}")
        return BAD_INPUT
    return status or 0


def _takes_patterns(context: click.Context | None) -> bool:
    """Return whether the context's command has an argument that is a pattern."""
    parameters = context.command.params if context else []
    return any(parameter.name in ("patterns", "model") for parameter in parameters)
