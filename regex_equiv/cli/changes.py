"""The `diff` command, which checks the regexes that changed in a git repository."""

import os
from typing import Any

import click

from ..changes import report, review
from ..changes.folding import folded
from ..changes.git import Diff
from ..charset import ASCII
from ..results.rows import overall_status
from ..syntax.pattern import COMPARISON_LEVELS, MODES
from . import shared_options as shared
from .output import DONE, print_json, print_verdict, say, warn

_NOTHING_STAGED = (
    "nothing was checked, because no change is staged; to check commits, use "
    "`pre-commit run --from-ref REV --to-ref REV`"
)


class _CommandWithPaths(click.Command):
    """A command that takes the arguments after `--` as paths. click itself would drop the `--`."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        split = args.index("--") if "--" in args else len(args)
        rest = super().parse_args(ctx, args[:split])
        ctx.params["paths"] = args[split + 1 :]
        return rest


@click.command(cls=_CommandWithPaths)
@click.argument("revisions", nargs=-1, metavar="[REV [REV]] [-- PATH...]")
@click.option("--staged", "--cached", "staged", is_flag=True, help="Check the staged changes.")
@click.option(
    "--mode",
    type=click.Choice(MODES),
    help="Compare every pattern in this mode, however the code uses it.",
)
@click.option(
    "--same",
    type=click.Choice(COMPARISON_LEVELS),
    help="Require this to agree for every pattern, however the code uses it.",
)
@shared.ascii_option()
@shared.limit_options(review.DEFAULT_TIMEOUT, "Give up on a comparison as 'undecided'")
@click.option("--strict", is_flag=True, help="Count a file that was not checked as undecided.")
@click.option("--exit-zero", is_flag=True, help="Exit with 0 unless the command itself fails.")
@shared.choice("--format", ("text", "github"), "Print text, or annotations for a GitHub workflow.")
@shared.json_option("Print one JSON line for each change.")
def diff(
    revisions: tuple[str, ...],
    is_ascii: bool,
    format: str,
    as_json: bool,
    exit_zero: bool,
    strict: bool,
    staged: bool,
    paths: list[str],
    **arguments: Any,
) -> int:
    """Check the regexes that changed in a git diff.

    Takes revisions and paths as git diff does. Reads Python, JavaScript, TypeScript, Java, Go, PHP,
    Vue, Svelte, JSON Schema and OpenAPI files.

    \b
    A new comment on a pattern's line accepts its change:
      # regex-equiv: accept

    Exit status: 0 if every change is equivalent for its use or accepted, and 1 if any differs or is
    slower. Otherwise 2 for bad input, or 3 if a change is undecided.
    """
    is_hook = staged and not revisions and "PRE_COMMIT" in os.environ
    if is_hook and (commits := _pre_commit_range()):
        revisions, staged = (commits,), False
    git_diff = Diff(revisions, staged, paths, ".")
    changes, unchecked = review.review_changes(
        git_diff, alphabet=ASCII if is_ascii else None, **arguments
    )
    if as_json:
        for change in changes:
            print_json(change.as_dict())
    else:
        for change, *copies in folded(changes):
            if format == "github":
                say(report.annotation(change, copies))
            else:
                print_verdict(report.description(change, copies), f"{report.place(change)}: ")
        for change in changes:
            if change.finding is None:
                say(report.added_or_removed(change))
    summary = report.summary(changes, len(unchecked))
    if is_hook and staged and git_diff.is_empty():
        summary = _NOTHING_STAGED
    for line in [*map(report.unchecked, unchecked, unchecked.values()), summary]:
        (warn if as_json else say)(line)
    outcomes = ["different" if c.slower else c.outcome for c in changes if not c.accepted]
    if strict and unchecked:
        outcomes.append("undecided")
    return DONE if exit_zero else overall_status(outcomes)


def _pre_commit_range() -> str:
    """Return the commits that pre-commit was asked to check, or "" if it was given none."""
    start, end = (os.environ.get(f"PRE_COMMIT_{side}_REF") for side in ("FROM", "TO"))
    return f"{start}...{end}" if start and end else ""
