"""The `fuzz` command."""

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
from .output import DIFFERENT, DONE, UNDECIDED, print_json, say, warn

_DEFAULT_EXAMPLES = 1_000


@click.command()
@click.option(
    "--function",
    metavar="MODULE:NAME",
    help="Test a Python function that takes a pattern and returns its rewrite.",
)
@click.option(
    "--command",
    metavar="COMMAND",
    help="Test a program that reads one pattern per line and prints each rewrite on a line.",
)
@click.option(
    "--jsonl",
    is_flag=True,
    help='Exchange JSON lines with the program: {"pattern": ..., "flags": ...}.',
)
@shared.choice("--dialect", DIALECT_NAMES, "The dialect of the generated patterns.")
@click.option(
    "--flags",
    metavar="LETTERS",
    help="The flags of the generated patterns. Default: none, or varying with --jsonl.",
)
@click.option(
    "--output-dialect",
    type=click.Choice(DIALECT_NAMES),
    help="The dialect of the rewrites, if the rewriter translates between dialects.",
)
@click.option(
    "--mode",
    type=click.Choice(MODES),
    help="How the patterns are applied, as in Python's re. "
    "Default: search, or fullmatch for the textbook and brics dialects.",
)
@click.option(
    "--same",
    type=click.Choice(COMPARISON_LEVELS),
    help="What a rewrite must preserve: whether there is a match (strings), also its position "
    "(spans), or also its groups. Default: spans, or strings for textbook and brics.",
)
@shared.groups_options()
@shared.restriction_options()
@click.option("--ascii", is_flag=True, help="Consider only ASCII inputs.")
@shared.complexity_option("Also report a rewrite whose matching time is in a worse class.")
@click.option(
    "--features",
    metavar="LIST",
    help="Generate only these syntax features, such as 'repeats,classes'.",
)
@click.option(
    "--alphabet", default="abA", show_default=True, help="The letters to use in generated patterns."
)
@click.option(
    "--max-size",
    type=click.IntRange(1, 100),
    default=8,
    show_default=True,
    help="The approximate maximum number of parts in a generated pattern.",
)
@click.option(
    "--corpus",
    metavar="FILE",
    help="Also test and mutate the patterns in FILE (one per line, or JSON).",
)
@click.option(
    "--seed",
    type=int,
    default=0,
    show_default=True,
    help="The random seed. The same seed repeats a run.",
)
@click.option(
    "--examples",
    type=click.IntRange(0),
    help="Stop after this many patterns. Default: 1000, unless --seconds is given.",
)
@click.option("--seconds", type=shared.Limit(float, "number"), help="Stop after this many seconds.")
@click.option("--keep-going", is_flag=True, help="Continue after the first fault is found.")
@click.option(
    "--hang-seconds",
    type=click.FloatRange(0.01, 3600),
    default=2.0,
    show_default=True,
    help="Report a hang if one rewrite takes longer than this many seconds.",
)
@click.option(
    "--timeout",
    type=shared.Limit(float, "number"),
    default=2.0,
    show_default=True,
    help="The time limit in seconds for checking one rewrite, or 'none'.",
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

    A rewriter is an optimiser, printer or translator of patterns. Name it with --function or
    --command.

    Exit status: 0 no fault was found, 1 a fault was found, 2 bad input, 3 no rewrite was checked
    or a fault could not be reproduced.
    """
    from tqdm import tqdm

    from ..fuzz import campaign
    from ..fuzz.child import Child
    from ..fuzz.corpus import read_corpus
    from ..fuzz.findings import Finding, Hang
    from ..fuzz.strategy import Scope
    from ..runtime.process import Crash

    if options["features"] is not None:
        options["features"] = re.findall(r"[^,\s]+", options["features"])
    if options["examples"] is None and options["seconds"] is None:
        options["examples"] = _DEFAULT_EXAMPLES
    uses_json, pass_flags = jsonl or bool(function), jsonl and not function
    flags = options["flags"] if pass_flags else options["flags"] or ""
    # Constructing a Scope validates the options before any process is started.
    Scope(options["dialect"], flags, options["features"], options["alphabet"], options["max_size"])
    corpus_entries = [] if corpus is None else read_corpus(corpus, options["flags"] or "")
    for place, case in corpus_entries:
        try:
            parse(case.pattern, dialect=options["dialect"], flags=case.flags)
        except RegexEquivError as error:
            warn(f"warning: {place} is counted as undecided: {error}")
    child = Child(_rewriter_argv(function, command), uses_json, options["hang_seconds"])
    # A rewriter that fails on its first request is set up wrongly; that is not a finding.
    try:
        child.check_starts("{}" if function else '{"pattern": "", "flags": ""}' if jsonl else "")
    except (Crash, Hang) as error:
        name, reason = escape(function or command or ""), escape(str(error))
        raise UsageError(f"{name} did not answer its first request: {reason}") from None
    with ExitStack() as stack:
        stack.callback(child.stop)
        progress = stack.enter_context(
            tqdm(unit=" patterns", leave=False, delay=0.5, disable=not sys.stderr.isatty())
        )

        def report(finding: Finding) -> None:
            """Print a finding, clearing the progress bar first."""
            progress.clear()
            say(f"{finding}\n")

        summary = campaign.fuzz(
            child,
            corpus=[case for _, case in corpus_entries],
            pass_flags=pass_flags,
            on_finding=None if as_json else report,
            on_pattern=progress.update,
            **options,
        )
    print_json(summary.as_dict()) if as_json else say(f"{summary.reach}\n{summary}")
    if unconfirmed := summary.counts["unconfirmed"]:
        warn(
            f"warning: {counted(unconfirmed, 'fault')} could not be reproduced in a fresh process; "
            "the rewriter's output depends on earlier requests, or is random"
        )
    if summary.findings:
        return DIFFERENT
    if not summary.checked:
        warn("undecided: no rewrite was checked")
    return DONE if summary.checked and not unconfirmed else UNDECIDED


def _rewriter_argv(function: str | None, command: str | None) -> list[str]:
    """Return the program and arguments that start the rewriter's process."""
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
