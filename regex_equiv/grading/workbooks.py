"""Read the sheets of an XLSX workbook as the text that their cells show."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.utils.escape import unescape

from ..errors import FileError
from ..text import escape, shorten
from .archives import Archive
from .grids import Cell, Row

# A sheet of a few bytes can have a cell in its last row and column.
_MAX_CELLS = 2_000_000
# A spreadsheet keeps 15 digits of a number.
_MAX_EXACT_NUMBER = 10**15
_RAISED_OR_LOWERED = ("superscript", "subscript")
_ADVICE = "format the column as text, and enter the answer again"


class Sheet(NamedTuple):
    """One sheet of a workbook, without its blank rows."""

    title: str
    rows: list[Row]
    is_hidden: bool


def sheets_in(archive: Archive, path: str) -> list[Sheet]:
    """Return the sheets of a workbook. Raise FileError if it is invalid or too large."""
    # openpyxl expands a member in full, whatever size it declares, so it gets a checked copy.
    copy = io.BytesIO()
    try:
        with warnings.catch_warnings(action="ignore"):
            with zipfile.ZipFile(copy, "w") as file:
                for member in archive.members:
                    if b"<!ENTITY" in (data := archive.read(member)):
                        raise ValueError("it defines XML entities")
                    file.writestr(member.filename, data)
            return list(_sheets(copy))
    except FileError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise.
        raise FileError(f"cannot read the workbook {escape(path)}: {escape(str(error))}") from None


def _sheets(file: io.BytesIO) -> Iterator[Sheet]:
    books: list[Any] = [
        openpyxl.load_workbook(file, read_only=True, data_only=wants_values, rich_text=True)
        for wants_values in (False, True)
    ]
    cell_count = 0
    for stored, computed in zip(*(book.worksheets for book in books), strict=True):
        # The size that a sheet declares is often out of date.
        stored.reset_dimensions()
        computed.reset_dimensions()
        rows = []
        for line, pair in enumerate(zip(stored.rows, computed.rows, strict=True), 1):
            if (cell_count := cell_count + 1 + len(pair[0])) > _MAX_CELLS:
                raise ValueError(f"it has more than {_MAX_CELLS:,} cells")
            cells = list(map(_shown, *pair))
            if any(cell.text.strip() for cell in cells):
                rows.append(Row(line, cells))
        yield Sheet(stored.title, rows, stored.sheet_state != "visible")


def _shown(stored: Any, computed: Any) -> Cell:
    """Return what a cell shows, given its stored form and its computed value."""
    value = computed.value
    if stored.data_type == "f" and (
        not isinstance(value, str | CellRichText) or computed.data_type == "e"
    ):
        return _converted(str(getattr(stored.value, "text", stored.value)), "a formula")
    if computed.data_type == "e":
        return _converted(str(value), "an error")
    if value is None:
        return Cell("")
    if isinstance(value, str | CellRichText):
        fonts = [computed.font, *(part.font for part in value if isinstance(part, TextBlock))]
        is_altered = any(font.strike or font.vertAlign in _RAISED_OR_LOWERED for font in fonts)
        problem = "a part of it is struck out, raised or lowered" if is_altered else ""
        return Cell(unescape(str(value)), problem=problem)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return _converted(str(value).removesuffix(" 00:00:00"), "a date or a time")
    number_format = computed.number_format
    is_plain = re.fullmatch("General|@|#*0*", number_format) and not isinstance(value, bool)
    if is_plain and value % 1 == 0 and 0 <= value < _MAX_EXACT_NUMBER:
        return Cell(str(int(value)).zfill(number_format.count("0")), is_number=True)
    return _converted(str(value), "a truth value" if isinstance(value, bool) else "a number")


def _converted(text: str, kind: str) -> Cell:
    return Cell(text, problem=f"the spreadsheet stored it as {kind}, {shorten(text)}; {_ADVICE}")
