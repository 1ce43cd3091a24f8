"""From a record to its line of output. Workers do this, so the parent only reads and writes."""

import json
from typing import NamedTuple

from ..errors import FileError
from ..fileformats.rows import Record
from ..options import Options
from ..results.rows import OUTCOMES, row_json
from .many import Row, compare_row, lost_row
from .reading import COLUMNS, pair_of, unread_columns

# Keys that only some kinds of answer have.
_RESERVED = ("reason", "undecided", "position", "side", "is_shortest", "stats")


class Line(NamedTuple):
    status: int
    text: str
    has_notes: bool


def answer_line(defaults: Options, record: Record) -> Line:
    record = record.decoded()
    assert isinstance(record.fields, dict)
    if record.problem is not None:
        return _line(record, Row(0, None, FileError(record.problem)))
    return _line(record, compare_row(defaults, (0, pair_of(record.fields))))


def lost_line(record: Record, cause: Exception) -> Line:
    return _line(record.decoded(), lost_row((0, None), cause))


def _line(record: Record, row: Row) -> Line:
    assert isinstance(record.fields, dict)
    found = row.error if row.result is None else row.result
    assert found is not None
    answer = {"line": record.line, **row_json(found)}
    answer["notes"] += (note._asdict() for note in unread_columns(record.fields))
    passed = {}
    for key, value in record.fields.items():
        # A column such as `equivalent` is kept, but must not pose as the verdict.
        if key in _RESERVED or (key in answer and (key not in COLUMNS or answer[key] != value)):
            key = f"input_{key}"
            while key in record.fields:
                key = f"input_{key}"
        passed[key] = value
    return Line(
        OUTCOMES.index(answer["outcome"]), json.dumps(passed | answer), bool(answer["notes"])
    )
