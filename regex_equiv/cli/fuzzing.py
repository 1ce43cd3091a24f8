"""`fuzz`."""

import re
import shlex
import sys
from contextlib import ExitStack, suppress
from typing import Any

import click

from ..dialects import DIALECT_NAMES
from ..errors import RegexEquivError, UsageError
from ..regex import parse
from ..syntax.pattern import COMPARISON_LEVELS, MODES
from ..text import counted, escape
from . import shared_options as shared
from .output import DIFFERENT, DONE, UNDECIDED, say, say_json, warn

_DEFAULT_EXAMPLES = 1_000


@click.command()
@click.option(
    "--function", metavar="MODULE:NAME", help="A Python function from pattern to pattern."
)
@click.option("--command", metavar="COMMAND", help="A program that answers each line with a line.")
@click.option("--jsonl", is_flag=True, help='The lines are {"pattern": ..., "flags": ...}.')
@shared.choice("--dialect", DIALECT_NAMES, "Of the patterns to generate.")
@click.option(
    "--flags", metavar="LETTERS", help="Their flags. Default: none; with --jsonl, they vary."
)
@click.option(
    "--output-dialect", type=click.Choice(DIALECT_NAMES), help="If the rewriter translates."
)
@click.option("--mode", type=click.Choice(MODES), help="Default: search.")
@click.option("--same", type=click.Choice(COMPARISON_LEVELS), help="Default: spans.")
@shared.groups_option()
@shared.restriction_options()
@click.option("--ascii", is_flag=True, help="Consider only ASCII inputs.")
@click.option("--features", metavar="LIST", help="Generate only these, such as 'repeats,classes'.")
@click.option(
    "--alphabet", default="abA", show_default=True, help="The letters in generated patterns."
)
@click.option(
    "--max-size", type=click.IntRange(1, 100), default=8, show_default=True, help="Their parts."
)
@click.option(
    "--corpus",
    metavar="FILE",
    help="Your own patterns, one a line or in JSON, to try and to mutate.",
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
    from tqdm import tqdm

    from ..fuzz import campaign
    from ..fuzz.child import Child
    from ..fuzz.corpus import read_corpus
    from ..fuzz.findings import Crash, Finding, Hang
    from ..fuzz.strategy import Scope

    if options["features"] is not None:
        options["features"] = re.findall(r"[^,\s]+", options["features"])
    if options["examples"] is None and options["seconds"] is None:
        options["examples"] = _DEFAULT_EXAMPLES
    uses_json, pass_flags = jsonl or bool(function), jsonl and not function
    flags = options["flags"] if pass_flags else options["flags"] or ""
    # Bad options are refused before any process is started.
    Scope(options["dialect"], flags, options["features"], options["alphabet"], options["max_size"])
    own = [] if corpus is None else read_corpus(corpus, options["flags"] or "")
    for place, case in own:
        try:
            parse(case.pattern, dialect=options["dialect"], flags=case.flags)
        except RegexEquivError as error:
            warn(f"warning: {place} is counted as undecided: {error}")
    child = Child(_words(function, command), uses_json, options["hang_seconds"])
    # Dying without any answer is no fault of a pattern.
    try:
        child.greet("{}" if function else '{"pattern": "", "flags": ""}' if jsonl else "")
    except (Crash, Hang) as error:
        name, reason = escape(function or command or ""), escape(str(error))
        raise UsageError(f"{name} did not answer its first request: {reason}") from None
    with ExitStack() as stack:
        stack.callback(child.stop)
        progress = stack.enter_context(
            tqdm(unit=" patterns", leave=False, delay=0.5, disable=not sys.stderr.isatty())
        )

        def report(finding: Finding) -> None:
            progress.clear()
            say(f"{finding}\n")

        summary = campaign.fuzz(
            child,
            corpus=[case for _, case in own],
            pass_flags=pass_flags,
            on_finding=None if as_json else report,
            on_pattern=progress.update,
            **options,
        )
    say_json(summary.as_dict()) if as_json else say(f"{summary.reach}\n{summary}")
    if unconfirmed := summary.counts["unconfirmed"]:
        warn(
            f"warning: {counted(unconfirmed, 'fault')} did not come again on a fresh process; "
            "the rewriter's answers depend on what it was asked before, or on chance"
        )
    if summary.findings:
        return DIFFERENT
    if not summary.checked:
        warn("undecided: no rewrite was checked")
    return DONE if summary.checked and not unconfirmed else UNDECIDED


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
