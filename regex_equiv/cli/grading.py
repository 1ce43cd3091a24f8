"""The `grade` command."""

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
from .output import print_json, say, warn

_MODEL_FILE_EXTENSIONS = (".jff", ".txt", ".json", ".table", ".csv", ".tsv")


@click.command()
@click.argument("model")
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@shared.syntax_options("textbook")
@shared.mode_option()
@shared.restriction_options()
@click.option("--column", metavar="NAME", help="The spreadsheet column that holds the answers.")
@click.option("-o", "--csv", "output", metavar="FILE", help="Also write the grades to FILE as CSV.")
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
    """Grade students' answers against a model answer.

    MODEL is an expression or a file. Each PATH is a file (an expression, a JFLAP file or a
    transition table), a folder of such files, or a spreadsheet (CSV, TSV or XLSX) with the columns
    "name" and "answer".

    Exit status: 0 if every answer is right, 1 if any is wrong; otherwise 2 if any is unreadable, or
    3 if any is undecided.
    """
    is_file = os.path.isfile(model) or model.lower().endswith(_MODEL_FILE_EXTENSIONS)
    if output is not None and any(_is_same_file(output, path) for path in (model, *paths)):
        raise UsageError(f"the grades would overwrite {escape(output)}")
    given = shared.given_options(arguments)
    grades = grading.grade(Path(model) if is_file else model, paths, column=column, **given)
    # A folder of answers may also hold the model and an earlier run's grades. Skip those files
    # unless they were named explicitly.
    grades = [
        graded
        for graded in grades
        if graded.path in paths
        or not any(_is_same_file(graded.path or "", path) for path in (model, output or ""))
    ]
    if not grades:
        raise FileError(f"there are no answers in {escape(', '.join(paths))}")
    if output is not None:
        write_atomically(output, report.as_csv(grades))
    if as_json:
        for graded in grades:
            print_json(graded.as_dict())
    else:
        say(report.table(grades))
    (warn if as_json else say)(report.summary(grades))
    return overall_status(graded.outcome for graded in grades)


def _is_same_file(first: str, second: str) -> bool:
    """Return True if both paths lead to the same existing file."""
    return os.path.isfile(first) and os.path.isfile(second) and os.path.samefile(first, second)
