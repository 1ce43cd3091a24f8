"""From a record to its line of output. Workers do this, so the parent only reads and writes."""

import json
from typing import NamedTuple

from ..errors import FileError
from ..fileformats.rows import Record
from ..options import Options
from ..results.rows import OUTCOMES, row_json
from .many import Row, compare_row, lost_row
from .reading import Columns

# Keys that only some kinds of answer have.
_RESERVED = ("reason", "undecided", "position", "side", "is_shortest", "stats")


class Line(NamedTuple):
    status: int
    text: str
    has_notes: bool
    options_read: dict[str, str]
    """The option that each column of the row gave."""


def answer_line(defaults: Options, columns: Columns, record: Record) -> Line:
    record = record.decoded()
    assert isinstance(record.fields, dict)
    if record.problem is not None:
        return _line(columns, record, Row(0, None, FileError(record.problem)))
    return _line(columns, record, compare_row(defaults, (0, columns.pair(record.fields))))


def lost_line(columns: Columns, record: Record, cause: Exception) -> Line:
    return _line(columns, record.decoded(), lost_row((0, None), cause))


def _line(columns: Columns, record: Record, row: Row) -> Line:
    assert isinstance(record.fields, dict)
    found = row.error if row.result is None else row.result
    assert found is not None
    answer = {"line": record.line, **row_json(found)}
    answer["notes"] += (note._asdict() for note in columns.notes(record.fields))
    passed = {}
    for key, value in record.fields.items():
        # A column such as `equivalent` is kept, but must not pose as the verdict.
        if key in _RESERVED or (
            key in answer and (not columns.is_read(key) or answer[key] != value)
        ):
            key = f"input_{key}"
            while key in record.fields:
                key = f"input_{key}"
        passed[key] = value
    status, text = OUTCOMES.index(answer["outcome"]), json.dumps(passed | answer)
    return Line(status, text, bool(answer["notes"]), columns.options_read(record.fields))
