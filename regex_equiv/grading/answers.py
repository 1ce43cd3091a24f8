"""Collect students' answers from files, folders and the rows of spreadsheets."""

import csv
import io
import os
import warnings
from collections.abc import Iterator
from importlib import import_module
from typing import NamedTuple

from ..automata.formats import read_automaton_with_warnings
from ..errors import FileError, RegexEquivError
from ..fileformats import MAX_FILE_BYTES, file_text, holds_automaton
from ..fileformats.description import ReadContext
from ..fileformats.rows import NoHeader, column_of, records_of
from ..options import Options
from ..questions.operands import Operand
from ..results import Note
from ..results.rows import without_traceback
from ..runtime.files import FilePath, file_error, read_bytes
from ..text import escape, shorten

# Both lists of column headings are in order of preference.
_ANSWER_COLUMNS = ("answer", "regex", "regular_expression", "expression", "pattern", "response")
_NAME_COLUMNS = ("name", "student", "full_name", "student_name", "id", "student_id", "email")
_SYSTEM_FILES = ("__MACOSX", "Thumbs.db", "desktop.ini")
# A small XLSX file can unpack to a huge sheet.
_MAX_CELLS = 5_000_000


class Answer(NamedTuple):
    """One student's answer before it is graded.

    `content` is the pattern or automaton, or the error that prevented reading it. `line` is the
    answer's row if `path` is a spreadsheet.
    """

    name: str
    path: str | None
    content: Operand | RegexEquivError
    line: int | None = None
    notes: tuple[Note, ...] = ()


def answers_at(path: FilePath, options: Options, column: str | None) -> Iterator[Answer]:
    """Yield the answers in a file, or in a folder and its subfolders, sorted by file name.

    `column` names the answer column of any spreadsheets. A file that cannot be read gives an Answer
    that holds the error, but a `path` that does not exist raises FileError.
    """
    path = os.fspath(path)
    if not os.path.isdir(path):
        if not os.path.exists(path):
            raise FileError(f"there is no file or folder {escape(path)}")
        yield from _answers_in_file(path, path, options, column)
        return
    walk_errors: list[OSError] = []
    for folder, subfolders, files in os.walk(path, onerror=walk_errors.append):
        subfolders[:] = sorted(filter(_may_hold_answers, subfolders))
        for file in sorted(filter(_may_hold_answers, files)):
            file_path = os.path.join(folder, file)
            if os.path.isfile(file_path) or os.path.islink(file_path):
                yield from _answers_in_file(
                    file_path, os.path.relpath(file_path, path), options, column
                )
    for error in walk_errors:
        yield Answer(error.filename, error.filename, file_error("read", error.filename, error))


def _may_hold_answers(name: str) -> bool:
    """Return False for hidden files, Office lock files and files that operating systems add."""
    return not name.startswith((".", "~$")) and name not in _SYSTEM_FILES


def _answers_in_file(path: str, name: str, options: Options, column: str | None) -> list[Answer]:
    """Return an answer for each row of a spreadsheet, or the one answer in any other file."""
    try:
        data = read_bytes(path, MAX_FILE_BYTES)
        extension = os.path.splitext(path)[1].lower()
        data = _sheet_as_csv(data, path).encode() if extension == ".xlsx" else data
        if extension in (".csv", ".tsv", ".xlsx", ".jsonl"):
            try:
                return list(_answers_in_rows(data, path, column))
            except NoHeader:
                text = _plain_text(data, path)
                if column is not None or not holds_automaton(text, "", False, options.budget()):
                    wanted = f"'{shorten(column)}'" if column else "answer; name it with --column"
                    raise FileError(
                        f"{escape(path)} is not a transition table, "
                        f"and has no column called {wanted}"
                    ) from None
        content, notes = _operand_from_text(_plain_text(data, path), path, options)
        return [Answer(name, path, content, None, notes)]
    except RegexEquivError as error:
        return [Answer(name, path, without_traceback(error))]


def _plain_text(data: bytes, path: str) -> str:
    """Decode a file's contents, or raise FileError if it is a document or a picture."""
    # These are the signatures of PDF, ZIP (as in DOCX), PNG, JPEG, RTF and old Office files.
    if data.startswith((b"%PDF", b"PK\3\4", b"\x89PNG", b"\xff\xd8", b"{\\rtf", b"\xd0\xcf")):
        raise FileError(f"{escape(path)} is a document or a picture, not plain text")
    return file_text(data, path)


def _operand_from_text(text: str, path: str, options: Options) -> tuple[Operand, tuple[Note, ...]]:
    """Return the pattern or automaton in a file's text, and notes on how it was read."""
    budget = options.budget()
    if not holds_automaton(text, path, "x" in str(options.flags), budget):
        return text.strip("\r\n"), ()
    reading = ReadContext(escape(path), budget, options.alphabet_chars)
    machine, messages = read_automaton_with_warnings(text, reading)
    return machine, tuple(Note("notation", message) for message in messages)


def _answers_in_rows(data: bytes, path: str, column: str | None) -> Iterator[Answer]:
    """Yield an answer for each row, or raise NoHeader if there is no answer column."""
    answer_columns = _ANSWER_COLUMNS if column is None else (column_of(column),)
    for record in records_of(
        data, escape(path), lambda columns: not columns.isdisjoint(answer_columns)
    ):
        assert isinstance(record.fields, dict)
        cells = {
            column_of(key): "" if value is None else str(value)
            for key, value in record.fields.items()
        }
        answer_column = next((heading for heading in answer_columns if heading in cells), None)
        # The name comes from a known column, or else from all the columns such as "first name"
        # and "last name", or else from the first other column.
        other_columns = [
            heading for heading in cells if heading != answer_column and heading != "timestamp"
        ]
        name_columns = [heading for heading in _NAME_COLUMNS if heading in other_columns]
        name_columns = (
            name_columns[:1]
            or [heading for heading in other_columns if heading.endswith("name")]
            or other_columns[:1]
        )
        name = (
            " ".join(cells[heading].strip() for heading in name_columns).strip()
            or f"line {record.line}"
        )
        content = (
            FileError(record.problem) if record.problem else cells.get(answer_column or "", "")
        )
        yield Answer(name, path, content, record.line)


def _sheet_as_csv(data: bytes, path: str) -> str:
    """Return the first sheet of an XLSX workbook as CSV text."""
    text, cell_count = io.StringIO(), 0
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    try:
        with warnings.catch_warnings(action="ignore"):
            book = import_module("openpyxl").load_workbook(io.BytesIO(data), read_only=True)
            for row in book.worksheets[0].iter_rows(values_only=True):
                writer.writerow("" if cell is None else cell for cell in row)
                if (
                    cell_count := cell_count + 1 + len(row)
                ) > _MAX_CELLS or text.tell() > MAX_FILE_BYTES:
                    raise ValueError("it is too large")
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise.
        raise FileError(f"cannot read the workbook {escape(path)}: {escape(str(error))}") from None
    return text.getvalue()


def read_operand(path: FilePath, options: Options) -> tuple[Operand, tuple[Note, ...]]:
    """Return the pattern or automaton in the file at `path`, and notes on how it was read."""
    name = os.fspath(path)
    return _operand_from_text(_plain_text(read_bytes(name, MAX_FILE_BYTES), name), name, options)
