"""The `grade` command."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ..errors import FileError, UsageError
from ..grading import report
from ..grading.marking import DEFAULT_TIMEOUT, Mark, grade_answers
from ..grading.spreadsheet_output import as_csv, as_xlsx
from ..results.rows import overall_status
from ..runtime.files import write_atomically
from ..text import escape
from . import shared_options as shared
from .output import print_json, say, warn
from .progress import counting

_MODEL_FILE_EXTENSIONS = (".jff", ".txt", ".json", ".table", ".csv", ".tsv")


@click.command()
@click.argument("model")
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@shared.syntax_options("textbook")
@shared.mode_option()
@shared.restriction_options()
@click.option(
    "--column",
    metavar="COLUMN",
    help="The column of answers: its heading, the start of its heading, or its number.",
)
@click.option("--name-column", metavar="COLUMN", help="The column of names, given in the same way.")
@click.option(
    "-o",
    "--output",
    "--csv",
    "output",
    metavar="FILE",
    help="Also write the grades to FILE: XLSX if its name ends so, and otherwise CSV. "
    "With -, print the CSV instead of the table.",
)
@shared.limit_options(DEFAULT_TIMEOUT, "Give up on an answer as 'undecided'")
@shared.json_option("Print one JSON line for each answer.")
def grade(
    model: str,
    paths: tuple[str, ...],
    column: str | None,
    name_column: str | None,
    output: str | None,
    as_json: bool,
    **arguments: Any,
) -> int:
    """Grade students' answers against a model answer.

    MODEL is an expression or a file. Each PATH is a file (an expression, a JFLAP file or a
    transition table), a folder or zip archive of such files, or a spreadsheet (CSV, TSV or XLSX)
    with a row for each student, such as an export from Canvas, Moodle or Google Forms.

    Exit status: 0 if every answer is right, 1 if any is wrong; otherwise 2 if any is unreadable or
    missing, or 3 if any is undecided.
    """
    is_file = os.path.isfile(model) or model.lower().endswith(_MODEL_FILE_EXTENSIONS)
    if output == "-" and as_json:
        raise UsageError("-o - and --json both write to standard output; choose one")
    if output and output != "-" and any(_is_same_file(output, path) for path in (model, *paths)):
        raise UsageError(f"the grades would overwrite {escape(output)}")
    given, messages = shared.given_options(arguments), list[str]()
    with counting("answers") as show_progress:
        source, columns = Path(model) if is_file else model, (column, name_column)
        grades = grade_answers(source, paths, columns, given, messages.append, show_progress)
    kept = _without_own_files(grades, paths, model, output or "", messages.append)
    if kept:
        _write(kept, output, as_json)
    for message in messages:
        warn(f"warning: {message}")
    if not kept:
        raise FileError(f"there are no answers in {escape(', '.join(paths))}")
    (warn if as_json or output == "-" else say)(report.summary(kept))
    return overall_status(graded.outcome for graded in kept)


def _without_own_files(
    grades: list[Mark], paths: tuple[str, ...], model: str, output: str, skip: Callable[[str], None]
) -> list[Mark]:
    """Return `grades` without those of the model and the output file, if a folder has them."""
    kept = []
    for graded in grades:
        path = "" if graded.path in paths else graded.path or ""
        if _is_same_file(path, model):
            skip(f"skipped {escape(path)}, which is the model")
        elif not _is_same_file(path, output):
            kept.append(graded)
        elif graded.outcome == "bad":
            skip(f"skipped {escape(path)}, which is the output file")
        else:
            raise UsageError(f"the grades would overwrite {escape(output)}, which has answers")
    return kept


def _write(grades: list[Mark], output: str | None, as_json: bool) -> None:
    """Print the grades, and write them to the file `output` if there is one."""
    if output == "-":
        say(as_csv(grades).encode(), newline=False)
        return
    if output is not None:
        is_xlsx = output.lower().endswith(".xlsx")
        # Excel needs the byte order mark to detect UTF-8.
        write_atomically(output, as_xlsx(grades) if is_xlsx else as_csv(grades).encode("utf-8-sig"))
    if as_json:
        for graded in grades:
            print_json(graded.as_dict())
    else:
        say(report.table(grades))


def _is_same_file(first: str, second: str) -> bool:
    """Return True if both paths lead to the same existing file."""
    return os.path.isfile(first) and os.path.isfile(second) and os.path.samefile(first, second)
