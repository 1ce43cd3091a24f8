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
_TRUTH_OR_ERROR = re.compile(r"(?i)true|false|#(?:n/a|name\?|[a-z/0]+!)")
_UNCHANGED_INTEGER = re.compile("0|[1-9][0-9]{0,10}")
# The words and signs that a date, a time, an amount of money or a number may have among its digits.
_NUMBER_WORD = re.compile(
    r"(?i)(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}"
    r"|(?<=\d)(?: ?[ap]\.?m| [ap]|st|nd|rd|th|t|z|e[+-]?(?=\d))|(?<=:\d\d)[ap+]"
    r"|usd|eur|gbp|chf|kr|zł|[a-z]{0,2}\$|[¢-¥₠-⃀]"
)
# A spreadsheet reads (1) as a negative number.
_NUMBER = re.compile(r"(?=.*\d)\s*+\(?[\d\s.,:/%-]++\)?\s*")
# In a workbook, _x0041_ stands for A unless its first underscore is escaped in the same way.
_XLSX_ESCAPE_START = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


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


def _is_converted(cell: str) -> bool:
    """Return True if a spreadsheet may read `cell` as a value, and show it in another form."""
    if _UNCHANGED_INTEGER.fullmatch(cell):
        return False
    without_words = _NUMBER_WORD.sub(" ", cell)
    return bool(_NUMBER.fullmatch(without_words) or _TRUTH_OR_ERROR.fullmatch(cell.strip()))


def as_csv(grades: list[Mark]) -> str:
    """Return the grades as CSV, with an apostrophe before text that a spreadsheet would change."""
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(
        ["'" + cell if _is_converted(cell) else re.sub(_FORMULA_START, "'", cell) for cell in row]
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
            cell = sheet.cell(line, column, _XLSX_ESCAPE_START.sub("_x005F_", text) or None)
            cell.number_format = "@"
            if text:
                cell.data_type = "s"
    book.save(file)
    return file.getvalue()
