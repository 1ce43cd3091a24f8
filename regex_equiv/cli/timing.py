"""The `complexity` command, and what it shares with `optimize`."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import click

from ..errors import RegexEquivError, UsageError
from ..options import DEFAULTS, Options
from ..results import Note
from ..results.json_report import error_json, pattern_options_json
from ..runtime.budget import within_memory
from ..syntax.pattern import MODES
from . import shared_options as shared
from .hints import hint_if_command_matches
from .misreading import require_plain_pattern
from .operands import Source, notes_on_reading, texts_for
from .output import (
    DIFFERENT,
    DONE,
    print_json,
    print_verdict,
    report_failure,
    say,
    warn,
    warn_of,
)

if TYPE_CHECKING:
    from ..timing import Complexity

# Inputs grow until one run takes the first of these times, and a run is stopped at the second.
_ENOUGH_SECONDS = 0.25
_MAX_SECONDS = 5.0
_MAX_ROWS = 5

one_pattern = shared.together(
    click.argument("patterns", nargs=-1, metavar="PATTERN"),
    click.option(
        "--file", metavar="FILE", help="Read the pattern from FILE ('-' for standard input)."
    ),
    shared.syntax_options(),
    click.option("--bytes", "is_bytes", is_flag=True, help="The pattern matches bytes, not text."),
    click.option(
        "--as-typed",
        is_flag=True,
        help="PATTERN is the pattern itself, although it looks like a literal, a quoted string "
        "or a file name.",
    ),
)
max_length_option = click.option(
    "--max-length",
    type=click.IntRange(min=0),
    metavar="N",
    help="Inputs have at most N characters. Exit with 1 only if such an input is slow or fails.",
)


def source_and_options(arguments: dict[str, Any]) -> tuple[Source, Options]:
    """Return the pattern and the options in the arguments that `one_pattern` declares."""
    (text,) = texts_for(arguments["patterns"], [arguments["file"]])
    if arguments["as_typed"] and arguments["literal"]:
        raise click.UsageError("give only one of --as-typed and --literal")
    keys = "dialect", "flags", "file", "is_bytes", "as_typed"
    source = Source(text, *(arguments[key] for key in keys))
    return source, DEFAULTS.updated(**shared.given_options(arguments))


def notes_for(source: Source, notes: Iterable[Note]) -> list[Note]:
    """Return `notes`, without those on how the pattern looks if it was given with --as-typed."""
    return [note for note in notes if not (source.as_typed and note.kind == "looks-like-literal")]


def failed(
    error: RegexEquivError, source: Source, options: Options, mode: str | None, json_key: str | None
) -> int:
    """Report that there is no answer. With a `json_key`, print JSON in which that key is null."""
    notes = notes_for(source, notes_on_reading([source], options))
    if json_key:
        given = pattern_options_json(options) | {"mode": mode}
        print_json({json_key: None, **error_json(error, notes), **given})
    question = f"{options.dialect}, {mode or 'every mode'}"
    return report_failure(error, question, notes, bool(json_key))


@click.command()
@one_pattern
@click.option(
    "--mode",
    type=click.Choice(MODES),
    help="How the pattern is applied, as in Python's re. Default: the worst of the four.",
)
@click.option(
    "--measure",
    is_flag=True,
    help="Also run the slow input and the failing input on the real engine, if installed.",
)
@max_length_option
@shared.limit_options()
@shared.json_option()
def complexity(measure: bool, as_json: bool, max_length: int | None, **arguments: Any) -> int:
    """Show how a pattern's matching time grows with the input.

    The worst case is linear, polynomial or exponential. Unless it is linear, the report underlines
    the repeats that cause it and gives a slow input. It also says at which length the engine takes
    a second, and at which it overflows its stack or gives up.

    Exit status: 0 linear, 1 slower than linear or slow within 1,000 characters, 2 bad input,
    3 undecided or probably misread.
    """
    from ..timing.classifying import Analysis

    source, options = source_and_options(arguments)
    budget = options.budget()

    def answer() -> "Complexity":
        pattern = source._as_pattern(options, budget)
        result = Analysis(pattern, options, budget).estimated(arguments["mode"], max_length)
        if result.is_acceptable:
            require_plain_pattern(source, options, arguments["mode"])
        return result

    try:
        result = within_memory(answer)
    except RegexEquivError as error:
        return failed(error, source, options, arguments["mode"], "kind" if as_json else None)
    if not as_json:
        print_verdict(str(result))
    measured = _measure(result, as_json) if measure else None
    if as_json:
        print_json(result.as_dict() | {"measure": measured})
    warn_of(notes_for(source, result.notes))
    hint_if_command_matches(source)
    if (result.failure or not result.is_acceptable) and not as_json:
        better = "is faster" if result.slow_parts else "does not fail"
        warn(f"hint: `regex-equiv optimize` looks for an equivalent pattern that {better}")
    return DONE if result.is_acceptable else DIFFERENT


def _measure(result: "Complexity", as_json: bool) -> dict[str, Any] | None:
    """Run the slow and the failing input. Print the results unless `as_json`, and return JSON.

    Return None, with a warning, if there is nothing to time or no engine to time it on.
    """
    from ..timing.measuring import EngineTimer, confirmed_failure

    if not result.slow_parts and result.failure is None:
        warn("warning: nothing was timed, because a linear pattern has no slow input")
        return None
    try:
        with EngineTimer(result.side.dialect) as timer:
            rows = list(timer.timings(result, _ENOUGH_SECONDS, _MAX_SECONDS))[-_MAX_ROWS:]
        problem = confirmed_failure(result, _MAX_SECONDS)
    except UsageError as error:
        warn(f"warning: nothing was timed: {error}")
        return None
    if rows and rows[-1].seconds is not None and rows[-1].seconds < _ENOUGH_SECONDS:
        warn(f"warning: {timer.name} was not slow on this input, up to the largest size tried")
    if result.failure and problem is None:
        warn(f"warning: {timer.name} was not seen to fail on the failing input")
    if rows and not as_json:
        say(f"  measured on {timer.name}:\n  {'n':>9}{'length':>11}{'time':>13}")
        for row in rows:
            time = f"   {row.problem}" if row.seconds is None else f"{row.seconds * 1000:10,.2f} ms"
            say(f"  {row.n:9,}{row.length:11,}{time}")
    if problem and not as_json:
        say(f"  on the failing input, the engine gives up: {problem}")
    return {"engine": timer.name, "timings": [row._asdict() for row in rows], "failure": problem}
