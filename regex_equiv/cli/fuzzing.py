"""`fuzz`."""

import json
import re
import shlex
import sys
from contextlib import suppress
from typing import Any

import click

from ..dialects import DIALECT_NAMES
from ..errors import FileError, PatternError, Undecided, UsageError
from ..regex import parse
from ..runtime.files import read_text
from ..syntax.pattern import MODES, SAMENESS
from ..text import escape
from . import shared_options as shared
from .output import DIFFERENT, DONE, UNDECIDED, say, say_json, warn

_MAX_CORPUS_BYTES = 64_000_000
_DEFAULT_EXAMPLES = 1_000


@click.command()
@click.option(
    "--function", metavar="MODULE:NAME", help="A Python function from pattern to pattern."
)
@click.option("--command", metavar="COMMAND", help="A program that answers each line with a line.")
@click.option("--jsonl", is_flag=True, help='The lines are {"pattern": ..., "flags": ...}.')
@shared.choice("--dialect", DIALECT_NAMES, "Of the patterns to generate.")
@click.option("--flags", default="", metavar="LETTERS", help="The flags of those patterns.")
@click.option(
    "--output-dialect", type=click.Choice(DIALECT_NAMES), help="If the rewriter translates."
)
@click.option("--mode", type=click.Choice(MODES), help="Default: search.")
@click.option("--same", type=click.Choice(SAMENESS), help="Default: spans.")
@click.option("--features", metavar="LIST", help="Generate only these, such as 'repeats,classes'.")
@click.option(
    "--alphabet", default="abA", show_default=True, help="The letters in generated patterns."
)
@click.option(
    "--max-size", type=click.IntRange(1, 100), default=8, show_default=True, help="Their parts."
)
@click.option(
    "--corpus", metavar="FILE", help="Your own patterns, one a line, to try and to mutate."
)
@click.option("--seed", type=int, default=0, show_default=True, help="The same seed repeats a run.")
@click.option("--examples", type=click.IntRange(0), help="Stop after so many. Default: 1000.")
@click.option("--seconds", type=shared.Limit(float, "number"), help="Stop after so long instead.")
@click.option("--keep-going", is_flag=True, help="Go on after the first finding.")
@click.option(
    "--hang-seconds",
    type=click.FloatRange(0.01, 3600),
    default=2.0,
    show_default=True,
    help="For one answer.",
)
@click.option(
    "--timeout",
    type=shared.Limit(float, "number"),
    default=2.0,
    show_default=True,
    help="For one comparison.",
)
@shared.json_option()
def fuzz(
    function: str | None,
    command: str | None,
    jsonl: bool,
    corpus: str | None,
    as_json: bool,
    **options: Any,
) -> int:
    """Find the smallest pattern that a regex rewriter breaks.

    Exit status: 0 no fault, 1 a fault found, 2 bad input, 3 nothing was decided.
    """
    from ..fuzz import campaign, patterns
    from ..fuzz.child import Child
    from ..fuzz.findings import Crash, Hang

    features = options.pop("features")
    strategy = patterns(
        dialect=options["dialect"],
        flags=options["flags"],
        features=None if features is None else re.findall(r"[^,\s]+", features),
        alphabet=options.pop("alphabet"),
        max_size=options.pop("max_size"),
    )
    if options["examples"] is None and options["seconds"] is None:
        options["examples"] = _DEFAULT_EXAMPLES
    own = [] if corpus is None else _corpus(corpus, options["dialect"], options["flags"])
    child = Child(
        _words(function, command),
        options["flags"],
        jsonl or bool(function),
        options.pop("hang_seconds"),
    )
    try:
        # Any answer shows that the rewriter runs; dying without one is no fault of a pattern.
        try:
            child.exchange("{}" if function else '{"pattern": "", "flags": ""}' if jsonl else "")
        except (Crash, Hang) as error:
            name = escape(function or command or "")
            reason = escape(str(error))
            raise UsageError(f"{name} did not answer its first request: {reason}") from None
        report = None if as_json else lambda finding: say(f"{finding}\n")
        summary = campaign.fuzz(child, strategy=strategy, corpus=own, on_finding=report, **options)
    finally:
        child.stop()
    say_json(summary.as_dict()) if as_json else say(str(summary))
    if summary.findings:
        return DIFFERENT
    if not summary.checked:
        warn("undecided: no rewrite was checked")
    return DONE if summary.checked else UNDECIDED


def _words(function: str | None, command: str | None) -> list[str]:
    if bool(function) == bool(command):
        raise click.UsageError("give one of --function and --command")
    if function:
        if not re.fullmatch(r"[\w.]+:[\w.]+", function):
            raise click.UsageError("--function takes module:name")
        return [sys.executable, "-m", "regex_equiv.cli.function_server", function]
    with suppress(ValueError):
        if words := shlex.split(command or ""):
            return words
    raise click.UsageError("--command is empty, or has a quote that is not closed")


def _corpus(path: str, dialect: str, flags: str) -> list[str]:
    """A line is a pattern as it stands, or a JSON object with a "pattern"."""
    found = []
    for number, line in enumerate(re.split("\r\n|\n|\r", read_text(path, _MAX_CORPUS_BYTES)), 1):
        if line.lstrip().startswith('{"'):
            try:
                found.append("" + json.loads(line)["pattern"])
            except (ValueError, KeyError, TypeError, RecursionError):
                raise FileError(
                    f'{escape(path)}, line {number}: expected JSON with a "pattern"'
                ) from None
        elif line.strip():
            found.append(line)
        else:
            continue
        try:
            parse(found[-1], dialect=dialect, flags=flags)
        except (PatternError, Undecided) as error:
            warn(f"warning: {escape(path)}, line {number} is counted as undecided: {error}")
    if not found:
        raise FileError(f"{escape(path)} has no patterns")
    return found
