"""Write grades as CSV or XLSX, so that a spreadsheet shows every cell as the text that it is."""

import csv
import io
import re

from ..text import as_text, escape
from .marking import Mark
from .report import grade_word, messages, witness_text

_HEADINGS = [
    "name",
    "mark",
    "answer",
    "wrongly accepts",
    "wrongly rejects",
    "group",
    "notes",
    "path",
]
# A formula can begin at the start of a cell or after a semicolon, because a spreadsheet program
# may split a line at semicolons even inside quotes.
_FORMULA_START = r"""(?:^|(?<=;))(?=[\s"]*[-=+@＝＋－＠])"""
# A spreadsheet changes any number or date but a short integer without leading zeros. It also reads
# (1) as a negative number.
_CHANGED_NUMBER = re.compile(
    r"\s*(?![1-9][0-9]{0,10}\Z|0\Z)\(?[0-9.][0-9.,:/ -]*(?:[eE]\+?[0-9]+|%)?\)?\s*"
    r"|(?i:true|false|(?:[0-9]+[ -])?(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)[ -][0-9]+)"
)


def _rows(grades: list[Mark]) -> list[list[str]]:
    rows = [
        [
            graded.name,
            grade_word(graded),
            as_text(graded.answer or ""),
            witness_text(graded.wrongly_accepted),
            witness_text(graded.wrongly_rejected),
            str(graded.group or ""),
            " / ".join(message.partition("\n")[0] for message in messages(graded)),
            graded.path or "",
        ]
        for graded in grades
    ]
    return [_HEADINGS, *(list(map(escape, row)) for row in rows)]


def as_csv(grades: list[Mark]) -> str:
    """Return the grades as CSV, with an apostrophe before text that a spreadsheet would change."""
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(
        [
            "'" + cell if _CHANGED_NUMBER.fullmatch(cell) else re.sub(_FORMULA_START, "'", cell)
            for cell in row
        ]
        for row in _rows(grades)
    )
    return text.getvalue()


def as_xlsx(grades: list[Mark]) -> bytes:
    """Return the grades as a workbook in which every cell is text."""
    import openpyxl

    book, file = openpyxl.Workbook(), io.BytesIO()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Grades", "A2"
    for line, row in enumerate(_rows(grades), 1):
        for column, text in enumerate(row, 1):
            cell = sheet.cell(line, column, text or None)
            cell.number_format = "@"
            if text:
                cell.data_type = "s"
    book.save(file)
    return file.getvalue()
