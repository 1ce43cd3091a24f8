"""`grade`."""

import os
from pathlib import Path
from typing import Any

import click

from .. import grading
from ..errors import FileError, UsageError
from ..grading import report
from ..grading.marking import DEFAULT_TIMEOUT
from ..results.rows import overall_status
from ..runtime.files import write_atomically
from ..text import escape
from . import shared_options as shared
from .output import say, say_json, warn

_FILE_ENDINGS = (".jff", ".txt", ".json", ".table", ".csv", ".tsv")


@click.command()
@click.argument("model")
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@shared.syntax_options("textbook")
@shared.mode_option()
@shared.restriction_options()
@click.option("--column", metavar="NAME", help="The spreadsheet's column of answers.")
@click.option("-o", "--csv", "output", metavar="FILE", help="Also write the marks as CSV.")
@shared.limit_options(DEFAULT_TIMEOUT)
@shared.json_option("Print one JSON line for each answer.")
def grade(
    model: str,
    paths: tuple[str, ...],
    column: str | None,
    output: str | None,
    as_json: bool,
    **arguments: Any,
) -> int:
    """Mark answers against MODEL, which is an expression or a file.

    Each PATH is a file (an expression, a JFLAP file or a transition table), a folder of those,
    or a spreadsheet (CSV, TSV or XLSX) with the columns name and answer.

    Exit status: 0 all are right; 1 if one is wrong, or else 2 unreadable, 3 undecided.
    """
    is_file = os.path.isfile(model) or model.lower().endswith(_FILE_ENDINGS)
    if output is not None and any(_are_one_file(output, own) for own in (model, *paths)):
        raise UsageError(f"the marks would overwrite {escape(output)}")
    given = shared.given_options(arguments)
    marks = grading.grade(Path(model) if is_file else model, paths, column=column, **given)
    # The model, and the marks of an earlier run, may lie in the folder of answers.
    marks = [
        mark
        for mark in marks
        if mark.path in paths
        or not any(_are_one_file(mark.path or "", own) for own in (model, output or ""))
    ]
    if not marks:
        raise FileError(f"there are no answers in {escape(', '.join(paths))}")
    if output is not None:
        write_atomically(output, report.as_csv(marks))
    if as_json:
        for mark in marks:
            say_json(mark.as_dict())
    else:
        say(report.table(marks))
    (warn if as_json else say)(report.summary(marks))
    return overall_status(mark.outcome for mark in marks)


def _are_one_file(first: str, second: str) -> bool:
    return os.path.isfile(first) and os.path.isfile(second) and os.path.samefile(first, second)
