"""`diff`."""

from typing import Any

import click

from ..changes import check_changes, report
from ..changes.review import DEFAULT_TIMEOUT
from ..charset import ASCII
from ..results.rows import overall_status
from ..syntax.pattern import COMPARISON_LEVELS, MODES
from . import shared_options as shared
from .output import say, say_json, say_verdict, warn


class _WithPaths(click.Command):
    """click drops the `--` that tells paths from revisions."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        split = args.index("--") if "--" in args else len(args)
        rest = super().parse_args(ctx, args[:split])
        ctx.params["paths"] = args[split + 1 :]
        return rest


@click.command(cls=_WithPaths)
@click.argument("revisions", nargs=-1, metavar="[REV [REV]] [-- PATH...]")
@click.option("--staged", "--cached", "staged", is_flag=True, help="What is about to be committed.")
@click.option("--mode", type=click.Choice(MODES), help="Ask this, not what each use implies.")
@click.option("--same", type=click.Choice(COMPARISON_LEVELS), help="What must then agree.")
@shared.ascii_option()
@shared.limit_options(DEFAULT_TIMEOUT)
@shared.choice("--format", ("text", "github"), "github: annotations for a workflow.")
@shared.json_option("Print one JSON line for each change.")
def diff(
    revisions: tuple[str, ...], is_ascii: bool, format: str, as_json: bool, **arguments: Any
) -> int:
    """Check every regex that changed, with revisions as git diff takes them.

    Reads Python, JavaScript, TypeScript and Java files.

    \b
    A new comment on a pattern's line accepts its change:
      # regex-equiv: accept

    Exit status: 0 all safe or accepted; 1 if one differs, or else 2 bad input, 3 undecided.
    """
    changes = check_changes(*revisions, alphabet=ASCII if is_ascii else None, **arguments)
    for change in changes:
        if as_json:
            say_json(change.as_dict())
        elif change.finding is not None and format == "github":
            say(report.annotation(change))
        elif change.finding is not None:
            say_verdict(report.description(change), f"{report.place(change)}: ")
    (warn if as_json else say)(report.summary(changes))
    return overall_status(change.outcome for change in changes if not change.accepted)
