"""Finding the answers: in files, in folders, and in the rows of a spreadsheet."""

import csv
import io
import os
import warnings
from collections.abc import Iterator
from importlib import import_module
from typing import NamedTuple

from ..automata.formats import read_automaton
from ..errors import FileError, RegexEquivError
from ..fileformats import MAX_FILE_BYTES, file_text, holds_automaton
from ..fileformats.description import Reading
from ..fileformats.rows import NoHeader, column_of, records_of
from ..options import Options
from ..questions.operands import Operand
from ..results import Note
from ..results.rows import bare
from ..runtime.files import FilePath, failure, read_bytes
from ..text import escape, shorten

_ANSWER_COLUMNS = ("answer", "regex", "regular_expression", "expression", "pattern", "response")
_NAME_COLUMNS = ("name", "student", "full_name", "student_name", "id", "student_id", "email")
_LITTER = ("__MACOSX", "Thumbs.db", "desktop.ini")
_MAX_CELLS = 5_000_000


class Answer(NamedTuple):
    """`line` is its row, if `path` is a spreadsheet."""

    name: str
    path: str | None
    content: Operand | RegexEquivError
    line: int | None = None
    notes: tuple[Note, ...] = ()


def answers_at(path: FilePath, options: Options, column: str | None) -> Iterator[Answer]:
    """A folder is read with all below it, in the order of the names."""
    path = os.fspath(path)
    if not os.path.isdir(path):
        if not os.path.exists(path):
            raise FileError(f"there is no file or folder {escape(path)}")
        yield from _in_file(path, path, options, column)
        return
    unread: list[OSError] = []
    for folder, subfolders, files in os.walk(path, onerror=unread.append):
        subfolders[:] = sorted(filter(_is_work, subfolders))
        for file in sorted(filter(_is_work, files)):
            own = os.path.join(folder, file)
            if os.path.isfile(own) or os.path.islink(own):
                yield from _in_file(own, os.path.relpath(own, path), options, column)
    for error in unread:
        yield Answer(error.filename, error.filename, failure("read", error.filename, error))


def _is_work(name: str) -> bool:
    return not name.startswith((".", "~$")) and name not in _LITTER


def _in_file(path: str, name: str, options: Options, column: str | None) -> list[Answer]:
    try:
        data = read_bytes(path, MAX_FILE_BYTES)
        extension = os.path.splitext(path)[1].lower()
        data = _sheet_as_csv(data, path).encode() if extension == ".xlsx" else data
        if extension in (".csv", ".tsv", ".xlsx", ".jsonl"):
            try:
                return list(_in_rows(data, path, column))
            except NoHeader:
                text = _text(data, path)
                if column is not None or not holds_automaton(text, "", False, options.budget()):
                    wanted = f"'{shorten(column)}'" if column else "answer; name it with --column"
                    raise FileError(
                        f"{escape(path)} is no transition table, and has no column called {wanted}"
                    ) from None
        content, notes = _operand_in(_text(data, path), path, options)
        return [Answer(name, path, content, None, notes)]
    except RegexEquivError as error:
        return [Answer(name, path, bare(error))]


def _text(data: bytes, path: str) -> str:
    if data.startswith((b"%PDF", b"PK\3\4", b"\x89PNG", b"\xff\xd8", b"{\\rtf", b"\xd0\xcf")):
        raise FileError(f"{escape(path)} is a document or a picture, not plain text")
    return file_text(data, path)


def _operand_in(text: str, path: str, options: Options) -> tuple[Operand, tuple[Note, ...]]:
    """The pattern or the automaton that a file holds, and the doubts about how it was read."""
    budget = options.budget()
    if not holds_automaton(text, path, "x" in str(options.flags), budget):
        return text.strip("\r\n"), ()
    with warnings.catch_warnings(record=True, action="always") as caught:
        machine = read_automaton(text, None, Reading(escape(path), budget, options.alphabet_chars))
    return machine, tuple(Note("notation", str(own.message)) for own in caught or ())


def _in_rows(data: bytes, path: str, column: str | None) -> Iterator[Answer]:
    wanted = _ANSWER_COLUMNS if column is None else (column_of(column),)
    for record in records_of(data, escape(path), lambda columns: not columns.isdisjoint(wanted)):
        assert isinstance(record.fields, dict)
        cells = {
            column_of(key): "" if value is None else str(value)
            for key, value in record.fields.items()
        }
        key = next((own for own in wanted if own in cells), None)
        others = [own for own in cells if own != key and own != "timestamp"]
        keys = [own for own in _NAME_COLUMNS if own in others]
        keys = keys[:1] or [own for own in others if own.endswith("name")] or others[:1]
        name = " ".join(cells[own].strip() for own in keys).strip() or f"line {record.line}"
        content = FileError(record.problem) if record.problem else cells.get(key or "", "")
        yield Answer(name, path, content, record.line)


def _sheet_as_csv(data: bytes, path: str) -> str:
    """The first sheet of a workbook."""
    text, cells = io.StringIO(), 0
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    try:
        with warnings.catch_warnings(action="ignore"):
            book = import_module("openpyxl").load_workbook(io.BytesIO(data), read_only=True)
            for row in book.worksheets[0].iter_rows(values_only=True):
                writer.writerow("" if cell is None else cell for cell in row)
                if (cells := cells + 1 + len(row)) > _MAX_CELLS or text.tell() > MAX_FILE_BYTES:
                    raise ValueError("it is too large")
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise.
        raise FileError(f"cannot read the workbook {escape(path)}: {escape(str(error))}") from None
    return text.getvalue()


def read_operand(path: FilePath, options: Options) -> tuple[Operand, tuple[Note, ...]]:
    name = os.fspath(path)
    return _operand_in(_text(read_bytes(name, MAX_FILE_BYTES), name), name, options)
