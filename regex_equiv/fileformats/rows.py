"""Streaming rows from JSON Lines, CSV and TSV, as people and spreadsheets save them."""

import csv
import io
import json
import re
from collections import deque
from collections.abc import Callable, Iterator
from itertools import chain
from math import isfinite
from typing import Any, NamedTuple

from ..errors import FileError
from ..runtime.files import detect_encoding, failure
from ..text import shorten

_MAX_LINE = 32_000_000
_MAX_LINES_ABOVE_HEADER = 10
_UNDECODED = re.compile("[\udc80-\udcff]")
_SPLIT_COUNT = re.compile(r"\{[0-9]*,[0-9]*\}")
_NOT_UTF8 = "a byte is not valid UTF-8; save the file as UTF-8 (in Excel, as CSV UTF-8)"


Suffices = Callable[[set[str]], bool]
"""Whether a header or a row with these columns has all that is needed."""


class NoHeader(Exception):
    """Neither JSON objects nor a header that suffices stand at the top of the file."""


class Record(NamedTuple):
    """A row with the line where it begins. `fields` may be JSON still, for a worker to decode."""

    line: int
    fields: dict[str, Any] | str
    problem: str | None = None

    def decoded(self) -> "Record":
        if not isinstance(self.fields, str):
            return self
        try:
            fields = json.loads(self.fields.rstrip(), parse_constant=str, parse_float=_number)
        except json.JSONDecodeError as error:
            return Record(self.line, {}, f"not valid JSON: {error.msg} at column {error.pos + 1}")
        except (ValueError, RecursionError) as error:
            return Record(self.line, {}, f"not valid JSON: {error}")
        if not isinstance(fields, dict):
            return Record(self.line, {}, "expected a JSON object")
        return Record(self.line, fields)


def _number(text: str) -> float | str:
    """A number too large for a float stays text, since JSON has no infinity to write back."""
    return float(text) if isfinite(float(text)) else text


def column_of(key: str) -> str:
    return key if key.isidentifier() and key.islower() else re.sub("[- ]", "_", key.strip().lower())


def records_in(stream: io.BufferedReader, name: str, suffices: Suffices) -> Iterator[Record]:
    """The content says which format it is."""
    try:
        encoding = detect_encoding(stream.peek(400)[:400])
    except OSError as error:
        raise failure("read", name, error) from None
    errors = "surrogateescape" if encoding.startswith("utf-8") else "strict"
    lines = _lines(io.TextIOWrapper(stream, encoding, errors, newline=""), name)
    above: list[tuple[int, str]] = []
    for number, line in enumerate(lines, 1):
        if line.lstrip().startswith("{"):
            for at, text in chain(above, enumerate(chain([line], lines), number)):
                if text.strip():
                    yield Record(at, {}, _NOT_UTF8) if _UNDECODED.search(text) else Record(at, text)
            return
        for delimiter in "\t,;|":
            header = next(csv.reader([line[:100_000].rstrip("\r\n")], delimiter=delimiter))
            if suffices(set(map(column_of, header))):
                yield from _table_records(lines, header, delimiter, number, name, suffices)
                return
        if line.strip():
            above.append((number, line))
        if len(above) > _MAX_LINES_ABOVE_HEADER:
            break
    raise NoHeader


def _lines(text: io.TextIOWrapper, name: str) -> Iterator[str]:
    try:
        while line := text.readline(_MAX_LINE):
            if len(line) == _MAX_LINE:
                raise FileError(f"{name} has a line of over {_MAX_LINE:,} characters")
            yield line
    except (UnicodeError, OSError) as error:
        raise FileError(f"cannot read {name}: {error}") from None


def _rows(
    lines: Iterator[str], delimiter: str, number: int
) -> Iterator[tuple[int, str, list[str] | csv.Error]]:
    """Each row after line `number`: its line, its text and its cells. A bad one costs one line."""
    again: deque[str] = deque()
    taken: list[str] = []

    def take() -> str:
        taken.append(again.popleft() if again else next(lines, ""))
        return taken[-1]

    while True:
        taken.clear()
        cells: list[str] | csv.Error | None
        try:
            cells = next(csv.reader(iter(take, ""), delimiter=delimiter, strict=True), None)
        except csv.Error as error:
            # An unclosed quote has run on into the rows below; read those afresh.
            again.extendleft(filter(None, reversed(taken[1:])))
            cells = error
            del taken[1:]
        if cells is None:
            return
        yield number + 1, "".join(taken), cells
        number += len(taken)


def _table_records(
    lines: Iterator[str],
    header: list[str],
    delimiter: str,
    offset: int,
    name: str,
    suffices: Suffices,
) -> Iterator[Record]:
    while len(header) > 1 and not header[-1].strip():
        header.pop()
    columns = [column_of(key) for key in header if key.strip()]
    if twice := [column for column in columns if columns.count(column) > 1]:
        raise FileError(f"{name}, line {offset}: two columns are called '{shorten(twice[0])}'")
    if len(header) > 1 and all(key.startswith(" ") for key in header[1:]):
        raise FileError(
            f"{name}, line {offset}: a space follows each {delimiter!r}, but spaces in a pattern "
            "count; remove those that are only padding"
        )
    csv.field_size_limit(max(csv.field_size_limit(), _MAX_LINE))
    for line, text, cells in _rows(lines, delimiter, offset):
        if isinstance(cells, csv.Error):
            yield Record(line, {}, f'{cells}; quote a cell that begins with ", and double its "')
            continue
        if not any(cells) or (len(cells) == 1 and cells[0].isspace()):
            continue
        fields = dict(zip(header, cells, strict=False))
        if any(map(_UNDECODED.search, cells)):
            yield Record(line, {}, _NOT_UTF8)
        elif any(cells[len(header) :]) or not suffices(set(map(column_of, fields))):
            problem = f"{len(cells)} cells under {len(header)} columns"
            yield Record(line, fields, f"{problem}; quote a pattern that has {delimiter!r} in it")
        elif any(all(count not in cell for cell in cells) for count in _SPLIT_COUNT.findall(text)):
            yield Record(line, fields, "the comma of a count splits a cell; quote that pattern")
        else:
            yield Record(line, fields)


def records_of(data: bytes, name: str, suffices: Suffices) -> list[Record]:
    """For a file that has been read whole."""
    stream: Any = io.BufferedReader(io.BytesIO(data))
    return [record.decoded() for record in records_in(stream, name, suffices)]
