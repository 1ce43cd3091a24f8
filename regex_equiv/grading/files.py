"""Read the answers in one file: a spreadsheet, an expression or an automaton."""

import os
import re
from collections.abc import Iterator

from ..automata.formats import read_automaton_with_warnings
from ..errors import FileError
from ..fileformats import MAX_FILE_BYTES, file_text, holds_automaton
from ..fileformats.description import ReadContext
from ..options import Options
from ..questions.operands import Operand
from ..results import Note
from ..runtime.files import FilePath, detect_encoding, read_bytes
from ..text import escape, shorten
from .answers import Answer, Collecting
from .archives import Archive
from .grids import DELIMITERS, Row, delimited_rows, json_rows
from .html_text import text_of_html
from .sheets import Header, answers_under, column_problem, evidence_for, likely_header

WORKBOOK_EXTENSIONS = (".xlsx", ".xlsm")
_SHEET_EXTENSIONS = (".csv", ".tsv", ".jsonl")
# The signatures of PDF, ZIP (as in DOCX and ODS), PNG, JPEG, GIF, RTF and old Office files.
_DOCUMENTS = (b"%PDF", b"PK\3\4", b"\x89PNG", b"\xff\xd8", b"GIF8", b"{\\rtf", b"\xd0\xcf")
# The character for each surrogate that stands for an undecoded byte.
_WINDOWS_1252 = dict(enumerate(bytes(range(0x80, 0x100)).decode("cp1252", "replace"), 0xDC80))
_TABLE_OF_GRADES = re.compile(r"answer +mark +wrongly accepts")


def answers_in_file(
    data: bytes, path: str, name: str, collecting: Collecting, may_be_grades: bool
) -> list[Answer]:
    """Return an answer for each row of a sheet, or the one answer in any other file.

    With `may_be_grades`, a file that `grade` has written is skipped.
    """
    place, extension = escape(path), os.path.splitext(path)[1].lower()
    text = _plain_text(data, path, collecting)
    if extension in (".html", ".htm"):
        return [Answer(name, path, text_of_html(text, collecting.options.dialect))]
    is_sheet = extension in _SHEET_EXTENSIONS
    header = _header_of(text, place, is_sheet, collecting)
    if may_be_grades and ((header and header.is_of_grades) or _TABLE_OF_GRADES.match(text)):
        collecting.warn(f"skipped {place}, which holds grades")
        return []
    problem = column_problem(header, collecting) if header else "is empty"
    has_rows = is_sheet or re.search(r"\S\s*[\r\n]\s*\S", text[:10_000])
    if header and has_rows and (header.is_certain or (is_sheet and header.answers)):
        if problem:
            raise FileError(f"{place} {problem}")
        delimiter = header.row.delimiter
        rows = list(delimited_rows(text, delimiter)) if delimiter else json_rows(text, place)
        return _answers_in_sheet(header, rows, path, place, collecting)
    budget = collecting.options.budget()
    if is_sheet and (collecting.column or not holds_automaton(text, "", False, budget)):
        raise FileError(f"{place} is not a transition table, and {problem}")
    content, notes = _operand_from_text(text, path, collecting.options)
    return [Answer(name, path, content, None, notes)]


def _header_of(text: str, place: str, is_sheet: bool, collecting: Collecting) -> Header | None:
    """Return the most likely header of `text`, with whichever delimiter suits it best."""
    if is_sheet and re.match(r'\s*\{\s*"', text):
        return likely_header(json_rows(text, place)[:1], collecting)
    found = (likely_header(delimited_rows(text, each), collecting) for each in DELIMITERS)
    valid = (header for header in found if header and not header.row.problem)
    return max(valid, key=lambda each: (evidence_for(each), len(each.row.cells)), default=None)


def _answers_in_sheet(
    header: Header, rows: list[Row], path: str, place: str, collecting: Collecting
) -> list[Answer]:
    if not (answers := list(answers_under(header, rows, path, place, collecting))):
        collecting.warn(f"{place} has no students")
    return answers


def answers_in_workbook(
    archive: Archive, path: str, collecting: Collecting, may_be_grades: bool
) -> Iterator[Answer]:
    """Yield the answers on each visible sheet that has a column of them, and warn of the rest."""
    from .workbooks import sheets_in

    problems, graded_count = [], 0
    for sheet in sheets_in(archive, path):
        title = f"the sheet '{shorten(sheet.title)}'"
        place = f"{title} of {escape(path)}"
        if (header := likely_header(sheet.rows, collecting)) is None:
            continue
        if may_be_grades and header.is_of_grades:
            collecting.warn(f"skipped {place}, which holds grades")
            graded_count += 1
        elif problem := "is hidden" if sheet.is_hidden else column_problem(header, collecting):
            problems.append(f"{place} {problem}")
        else:
            notes = (Note("sheet", f"it is on {title}"),) if graded_count else ()
            if graded_count:
                collecting.warn(f"{place} was graded too, against the same model")
            graded_count += 1
            for answer in _answers_in_sheet(header, sheet.rows, path, place, collecting):
                yield answer._replace(notes=notes + answer.notes)
    if not graded_count:
        raise FileError("\n".join(problems) or f"{escape(path)} is empty")
    for problem in problems:
        collecting.warn(f"not graded: {problem}")


def _plain_text(data: bytes, path: str, collecting: Collecting) -> str:
    """Decode a file. A byte that is not valid UTF-8 is taken to be in Windows-1252."""
    if data.startswith(_DOCUMENTS):
        raise FileError(f"{escape(path)} is a document or a picture, not plain text")
    try:
        return file_text(data, path)
    except FileError:
        if detect_encoding(data) != "utf-8":
            raise
        if b"\0" in data:
            raise FileError(f"{escape(path)} is not plain text") from None
    collecting.warn(f"{escape(path)} is not UTF-8, so it was read as Windows-1252")
    return data.decode(errors="surrogateescape").translate(_WINDOWS_1252)


def _operand_from_text(text: str, path: str, options: Options) -> tuple[Operand, tuple[Note, ...]]:
    """Return the pattern or automaton in a file's text, and notes on how it was read."""
    budget = options.budget()
    if not holds_automaton(text, path, "x" in str(options.flags), budget):
        return text.strip("\r\n"), ()
    reading = ReadContext(escape(path), budget, options.alphabet_chars)
    machine, messages = read_automaton_with_warnings(text, reading)
    return machine, tuple(Note("notation", message) for message in messages)


def read_model(path: FilePath, collecting: Collecting) -> tuple[Operand, tuple[Note, ...]]:
    """Return the pattern or automaton in the file at `path`, and notes on how it was read."""
    name = os.fspath(path)
    text = _plain_text(read_bytes(name, MAX_FILE_BYTES), name, collecting)
    return _operand_from_text(text, name, collecting.options)
