"""Turn a record of a batch file into its line of output.

These functions run in the workers, so that the parent process only reads and writes.
"""

import json
from typing import Any, NamedTuple

from ..errors import FileError, RegexEquivError
from ..fileformats.rows import Record
from ..options import Options
from ..results.rows import OUTCOMES, row_json
from ..runtime.budget import within_memory
from .many import Row, compare_row, lost_row, question_for
from .reading import Columns

# Only some kinds of answer have these keys, but an input column may never use them.
_RESERVED_KEYS = ("reason", "undecided", "position", "side", "is_shortest", "stats")


class Line(NamedTuple):
    """One row's JSON output, with its exit status and what the summary needs to know."""

    status: int
    text: str
    has_notes: bool
    options_read: dict[str, str]
    """The option that each column of the row gave."""


def answer_line(defaults: Options, columns: Columns, with_time: bool, record: Record) -> Line:
    """Compare the pair in `record` and return its line, with both matching times if `with_time`."""
    record = record.decoded()
    assert isinstance(record.fields, dict)
    if record.problem is not None:
        return _format_line(columns, record, Row(0, None, FileError(record.problem)))
    pair = columns.pair(record.fields)
    extra = {"complexity": _matching_times(pair, defaults)} if with_time else {}
    return _format_line(columns, record, compare_row(defaults, (0, pair)), extra)


def _matching_times(pair: dict[str, Any], defaults: Options) -> dict[str, Any] | None:
    """Return the JSON for the matching times of a pair, or None if the pair cannot be read."""
    from ..timing.sides import side_time, sides_json

    try:
        question = within_memory(lambda: question_for(pair, defaults))
    except RegexEquivError:
        return None
    return sides_json([side_time(pattern, question.options) for pattern in question.originals])


def lost_line(columns: Columns, record: Record, cause: Exception) -> Line:
    """Return the undecided line for a record that no worker could process."""
    return _format_line(columns, record.decoded(), lost_row((0, None), cause))


def _format_line(
    columns: Columns, record: Record, row: Row, extra: dict[str, Any] | None = None
) -> Line:
    """Return the line that combines the input columns of `record` with the outcome in `row`."""
    assert isinstance(record.fields, dict)
    result_or_error = row.error if row.result is None else row.result
    assert result_or_error is not None
    answer = {"line": record.line, **row_json(result_or_error), **(extra or {})}
    answer["notes"] += (note._asdict() for note in columns.notes(record.fields))
    passed_through = {}
    for key, value in record.fields.items():
        # Rename an input column such as `equivalent`, so that it is not mistaken for the verdict.
        if key in _RESERVED_KEYS or (
            key in answer and (not columns.is_read(key) or answer[key] != value)
        ):
            key = f"input_{key}"
            while key in record.fields:
                key = f"input_{key}"
        passed_through[key] = value
    status, text = OUTCOMES.index(answer["outcome"]), json.dumps(passed_through | answer)
    return Line(status, text, bool(answer["notes"]), columns.options_read(record.fields))
