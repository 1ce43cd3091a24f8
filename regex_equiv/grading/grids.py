"""Read the rows of CSV, TSV and JSON Lines files as grids of cells."""

import csv
import io
from collections.abc import Iterator
from typing import NamedTuple

from ..fileformats.rows import csv_rows, records_of, splitting_problem

DELIMITERS = "\t,;|"


class Cell(NamedTuple):
    """The text that a cell shows. `problem` says why that may not be what was typed."""

    text: str
    is_number: bool = False
    problem: str = ""


class Row(NamedTuple):
    """A row that is not blank. `text` is its line of CSV, and `problem` says why it is invalid."""

    line: int
    cells: list[Cell]
    text: str = ""
    delimiter: str = ""
    problem: str = ""

    def problem_under(self, header: "Row") -> str:
        """Return the reason why the cells may not line up with those of `header`, or ""."""
        if self.problem or not self.delimiter:
            return self.problem
        width = max(index for index, cell in enumerate(header.cells, 1) if cell.text.strip())
        cells = [cell.text for cell in self.cells]
        return splitting_problem(self.text, cells, width, self.delimiter)


def delimited_rows(text: str, delimiter: str) -> Iterator[Row]:
    """Yield the rows of CSV text whose cells are separated by `delimiter`."""
    for line, row_text, cells in csv_rows(io.StringIO(text, newline=""), delimiter, 0):
        if isinstance(cells, csv.Error):
            name = Cell(row_text.partition(delimiter)[0].strip('"\r\n'))
            yield Row(line, [name], problem=f'{cells}; quote a cell that has ", and double its "')
        elif any(map(str.strip, cells)) and not (line == 1 and row_text.startswith("sep=")):
            yield Row(line, list(map(Cell, cells)), row_text, delimiter)


def json_rows(text: str, name: str) -> list[Row]:
    """Return the objects of JSON Lines as rows, after a header that has all their keys."""
    records = records_of(text.encode(errors="replace"), name, lambda _: False)
    objects = [record.fields if isinstance(record.fields, dict) else {} for record in records]
    keys = list(dict.fromkeys(key for fields in objects for key in fields))
    rows = [Row(0, list(map(Cell, keys)))]
    for record, fields in zip(records, objects, strict=True):
        cells = [Cell("" if value is None else str(value)) for value in map(fields.get, keys)]
        rows.append(Row(record.line, cells, problem=record.problem or ""))
    return rows
