"""Find the header of a sheet, and turn each row below it into an answer."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ..errors import FileError
from ..results import Note
from ..text import counted, shorten
from .answers import Answer, Collecting
from .columns import Columns
from .grids import Cell, Row

_MAX_ROWS_ABOVE_HEADER = 20
# Canvas and Moodle put these rows among the students.
_SUMMARY_ROW = re.compile(r"(?i)\s*(?:points possible|overall average|group average)\s*")
# A row with such a label is a total, unless it has an answer that is not a figure.
_TOTAL_LABEL = re.compile(
    r"(?i)\W*(?:(?:class|course|section|group|overall|grand|sub)[ -]?)?"
    r"(?:totals?|sum|summary|count|averages?|avg|mean|median|mode|maximum|minimum|highest|lowest"
    r"|std?\.? ?dev|standard deviation|out of|(?:max|min|possible|number of)(?=\.? \w))"
    r"(?:\W+(?:points?|possible|scores?|marks?|grades?|students|answers|responses|correct))*"
    r"(?: ?\(.*\))?\W*"
)
_FIGURE = re.compile(r"(?i)|-+|n/a|[0-9][\w.,/% ]*|=[a-z.]+\(.*|#.+")
# The cells of the row in which a Canvas gradebook says that grades are hidden.
_POSTING_POLICIES = {"", "Manual Posting", "Muted"}
# A cell with an operator and without a word is an answer, and not a heading.
_EXPRESSION = re.compile(r"(?!.*[c-z]{3}).*[*+|∪].*")
_NUMBER_NOTE = Note("notation", "the spreadsheet stored it as a number, which has no leading zeros")


class Header(NamedTuple):
    """A row that may be the header of a sheet."""

    row: Row
    columns: Columns
    answers: list[int]
    """The columns that may hold the answers."""
    names: list[int]

    @property
    def is_certain(self) -> bool:
        """Return True if the row names both a column of answers and one of students."""
        return bool(self.answers and self.names)

    @property
    def is_of_grades(self) -> bool:
        """Return True if the sheet is one that `grade` has written."""
        return not {"wrongly accepts", "wrongly_accepted"}.isdisjoint(self.columns.headings)


def likely_header(rows: Iterable[Row], collecting: Collecting) -> Header | None:
    """Return the row near the top that looks most like a header, or None if there is no row."""
    headers = []
    for row in islice(rows, _MAX_ROWS_ABOVE_HEADER + 1):
        columns = Columns([cell.text for cell in row.cells])
        answers = columns.chosen(collecting.column) if collecting.column else columns.answers()
        name_column = collecting.name_column
        names = columns.chosen(name_column) if name_column else columns.names()
        headers.append(Header(row, columns, answers, [n for n in names if [n] != answers]))
    return max(headers, key=evidence_for, default=None)


def evidence_for(header: Header) -> tuple[bool, ...]:
    """Return a key that is larger for a row that is more likely to be the header."""
    has_columns = sum(map(bool, header.columns.headings)) > 1
    has_names = bool(header.names or header.columns.names())
    return header.is_certain, has_names and has_columns, bool(header.answers), has_columns


def column_problem(header: Header, collecting: Collecting) -> str:
    """Return a phrase that says why the columns of a sheet cannot be chosen, or ""."""
    columns, column, name_column = header.columns, collecting.column, collecting.name_column
    all_columns = f"Its columns are {columns.listed()}"
    if not header.answers:
        wanted = f"'{shorten(column)}'" if column else "answer; name it with --column"
        return f"has no column called {wanted}. {all_columns}"
    if len(header.answers) > 1:
        return (
            f"may have the answers in any of the columns {columns.listed(header.answers)}; "
            "choose one with --column"
        )
    if header.answers == columns.names() and column and column.isdecimal():
        return f"has the names in column {column}, not the answers. {all_columns}"
    if name_column and len(header.names) != 1:
        return f"has no single column of names called '{shorten(name_column)}'. {all_columns}"
    return ""


def _student_rows(header: Header, rows: list[Row], place: str, collecting: Collecting) -> list[Row]:
    """Return the rows below the header, and warn of those that are left out.

    A sheet whose column was chosen by number may have no header, so that its first row counts too.
    """
    line = header.row.line
    if above := sum(row.line < line for row in rows):
        skipped = counted(above, "row")
        collecting.warn(f"{place}: skipped {skipped} above the header, which is at line {line}")
    if (collecting.column or "").isdecimal() and not header.columns.names():
        if _EXPRESSION.fullmatch(header.columns.headings[header.answers[0]]):
            return rows[above:]
        collecting.warn(f"{place}: line {line} was taken as the header, and is not graded")
    return rows[above + 1 :]


def _is_total(label: str, answer: Cell, follows_total: bool) -> bool:
    """Return True if a row holds a total. Max and Min are names unless they follow a total."""
    is_extreme = follows_total and label.lower() in ("max", "min")
    has_label = is_extreme or _TOTAL_LABEL.fullmatch(label) is not None
    return has_label and _FIGURE.fullmatch(answer.text.strip()) is not None


def answers_under(
    header: Header, rows: list[Row], path: str, place: str, collecting: Collecting
) -> Iterator[Answer]:
    """Yield an answer for each student's row. `place` names the sheet in warnings."""
    (answer_column,) = header.answers
    name_columns = header.names or header.columns.first_other_than(answer_column)
    name_sources = [name_columns, *([index] for index in header.columns.about_student())]
    is_padded = all(cell.text.startswith(" ") for cell in header.row.cells[1:] or [Cell("")])
    students = _student_rows(header, rows, place, collecting)
    has_header = header.row not in students[:1]
    if collecting.column is None and (others := header.columns.like_answers(answer_column)):
        collecting.warn(
            f"{place}: graded the column {header.columns.listed(header.answers)}, and not "
            f"{header.columns.listed(others)}; choose another with --column"
        )
    lines_by_name: dict[str, int] = {}
    follows_total = False
    for row in students:
        cells = dict(enumerate(row.cells))
        texts = [cell.text.strip() for cell in row.cells]
        names = (" ".join(texts[i] for i in each if i in cells).strip() for each in name_sources)
        name = next(filter(None, names), "")
        label = name or next(filter(None, texts), "")
        cell = cells.get(answer_column, Cell(""))
        is_total = _is_total(label, cell, follows_total)
        follows_total = is_total and bool(lines_by_name)
        if (
            is_total
            or _SUMMARY_ROW.fullmatch(label)
            or (has_header and texts == header.columns.headings)
            or (any(texts) and _POSTING_POLICIES.issuperset(texts))
        ):
            label = shorten(label)
            collecting.warn(f"{place}, line {row.line}: skipped '{label}', which is not a student")
            continue
        problem = row.problem_under(header.row) or cell.problem
        text = cell.text.removeprefix(" ") if is_padded else cell.text
        notes = [_NUMBER_NOTE] if cell.is_number and not text.startswith("0") else []
        if name and lines_by_name.setdefault(name, row.line) != row.line:
            notes.append(Note("sheet", f"line {lines_by_name[name]} has the same name"))
        yield Answer(
            name or f"line {row.line}",
            path,
            FileError(problem) if problem else text,
            row.line,
            tuple(notes),
            cell.is_number,
        )
