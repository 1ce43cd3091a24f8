"""Streaming rows from JSON, CSV and TSV files, including files saved by spreadsheets."""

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
from ..runtime.files import detect_encoding, file_error
from ..text import shorten

_MAX_LINE_CHARS = 32_000_000
_MAX_LINES_ABOVE_HEADER = 10
_ENCODING_SAMPLE_BYTES = 400
# This is below the csv module's default limit on the size of a field.
_MAX_HEADER_CHARS = 100_000
# The error handler "surrogateescape" turns invalid bytes into these characters.
_UNDECODED_BYTE = re.compile("[\udc80-\udcff]")
_COUNT_WITH_COMMA = re.compile(r"\{[0-9]*,[0-9]*\}")
_ARRAY_START = re.compile(r'\s*+\[\s*+(?:$|\{\s*+(?:"|$))')
_ITEM_START = re.compile(r"[^\s,]")
_NOT_UTF8 = "a byte is not valid UTF-8; save the file as UTF-8 (in Excel, as CSV UTF-8)"


ColumnsCheck = Callable[[set[str]], bool]
"""A function that returns True if a set of column names includes all that the caller needs."""


class NoHeader(Exception):
    """The file begins with neither JSON objects nor a header that has the needed columns."""


class Record(NamedTuple):
    """One row of a file, with the number of the line on which it begins.

    `fields` may still be JSON text, so that a worker process can decode it. `problem` says why the
    row is invalid, or is None.
    """

    line: int
    fields: dict[str, Any] | str
    problem: str | None = None

    def decoded(self) -> "Record":
        """Return this record with any JSON text decoded, or with a `problem` if that fails."""
        if not isinstance(self.fields, str):
            return self
        try:
            fields = json.loads(
                self.fields.rstrip(), parse_constant=str, parse_float=_float_or_text
            )
        except json.JSONDecodeError as error:
            return Record(self.line, {}, f"not valid JSON: {error.msg} at column {error.pos + 1}")
        except (ValueError, RecursionError) as error:
            return Record(self.line, {}, f"not valid JSON: {error}")
        if not isinstance(fields, dict):
            return Record(self.line, {}, "expected a JSON object")
        return Record(self.line, fields)


def _float_or_text(text: str) -> float | str:
    """Parse a JSON number. One too large for a float stays text, since JSON has no infinity."""
    return float(text) if isfinite(float(text)) else text


def column_of(key: str) -> str:
    """Return the canonical name of a column: trimmed, in lower case, with _ for - and space."""
    return key if key.isidentifier() and key.islower() else re.sub("[- ]", "_", key.strip().lower())


def records_in(stream: io.BufferedReader, name: str, suffices: ColumnsCheck) -> Iterator[Record]:
    """Yield the rows of `stream`, whose format and encoding are inferred from its content.

    A table's header is the first line whose column names `suffices` accepts. Raise NoHeader if
    neither a header nor a JSON object is near the top of the file.
    """
    try:
        encoding = detect_encoding(stream.peek(_ENCODING_SAMPLE_BYTES)[:_ENCODING_SAMPLE_BYTES])
    except OSError as error:
        raise file_error("read", name, error) from None
    errors = "surrogateescape" if encoding.startswith("utf-8") else "strict"
    lines = _lines(io.TextIOWrapper(stream, encoding, errors, newline=""), name)
    above: list[tuple[int, str]] = []
    for number, line in enumerate(lines, 1):
        if not above and _ARRAY_START.match(line):
            yield from _array_records(chain([line], lines), number, name)
            return
        if line.lstrip().startswith("{"):
            for line_number, text in chain(above, enumerate(chain([line], lines), number)):
                if text.strip():
                    yield _json_record(line_number, text)
            return
        for delimiter in "\t,;|":
            header = next(
                csv.reader([line[:_MAX_HEADER_CHARS].rstrip("\r\n")], delimiter=delimiter)
            )
            if suffices(set(map(column_of, header))):
                yield from _table_records(lines, header, delimiter, number, name, suffices)
                return
        if line.strip():
            above.append((number, line))
        if len(above) > _MAX_LINES_ABOVE_HEADER:
            break
    raise NoHeader


def _json_record(line: int, text: str) -> Record:
    return Record(line, {}, _NOT_UTF8) if _UNDECODED_BYTE.search(text) else Record(line, text)


def _array_records(lines: Iterator[str], number: int, name: str) -> Iterator[Record]:
    """Yield a Record for each item of the JSON array in `lines`, which begin at line `number`."""
    text = "\n".join(line.rstrip("\r\n") for line in lines)
    try:
        count = len(json.loads(text))
    except json.JSONDecodeError as error:
        place = f"line {number + error.lineno - 1}, column {error.colno}"
        raise FileError(f"{name}, {place}: not a valid JSON array: {error.msg}") from None
    except (ValueError, RecursionError) as error:
        raise FileError(f"{name} is not a valid JSON array: {error}") from None
    if count == 0:
        raise NoHeader
    decoder, start, end = json.JSONDecoder(), 0, text.index("[") + 1
    for _ in range(count):
        item = _ITEM_START.search(text, end)
        assert item is not None
        number += text.count("\n", start, item.start())
        start = item.start()
        _, end = decoder.raw_decode(text, start)
        yield _json_record(number, text[start:end])


def _lines(text: io.TextIOWrapper, name: str) -> Iterator[str]:
    try:
        while line := text.readline(_MAX_LINE_CHARS):
            if len(line) == _MAX_LINE_CHARS:
                raise FileError(f"{name} has a line of over {_MAX_LINE_CHARS:,} characters")
            yield line
    except (UnicodeError, OSError) as error:
        raise FileError(f"cannot read {name}: {error}") from None


def csv_rows(
    lines: Iterator[str], delimiter: str, number: int
) -> Iterator[tuple[int, str, list[str] | csv.Error]]:
    """Yield the line number, text and cells of each row after line `number`.

    A malformed row has the csv.Error in place of its cells, and reading resumes on its second line.
    """
    csv.field_size_limit(max(csv.field_size_limit(), _MAX_LINE_CHARS))
    to_reread: deque[str] = deque()
    taken: list[str] = []

    def take() -> str:
        taken.append(to_reread.popleft() if to_reread else next(lines, ""))
        return taken[-1]

    while True:
        taken.clear()
        cells: list[str] | csv.Error | None
        try:
            cells = next(csv.reader(iter(take, ""), delimiter=delimiter, strict=True), None)
        except csv.Error as error:
            # An unclosed quote may have consumed the rows below, so read those lines again.
            to_reread.extendleft(filter(None, reversed(taken[1:])))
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
    header_line: int,
    name: str,
    suffices: ColumnsCheck,
) -> Iterator[Record]:
    """Yield a Record for each row below `header` that is not blank."""
    while len(header) > 1 and not header[-1].strip():
        header.pop()
    columns = [column_of(key) for key in header if key.strip()]
    if duplicates := [column for column in columns if columns.count(column) > 1]:
        raise FileError(
            f"{name}, line {header_line}: two columns are called '{shorten(duplicates[0])}'"
        )
    if len(header) > 1 and all(key.startswith(" ") for key in header[1:]):
        raise FileError(
            f"{name}, line {header_line}: a space follows each {delimiter!r}, but spaces in a "
            "pattern count; remove those that are only padding"
        )
    for line, text, cells in csv_rows(lines, delimiter, header_line):
        if isinstance(cells, csv.Error):
            yield Record(line, {}, f'{cells}; quote a cell that begins with ", and double its "')
            continue
        if not any(cells) or (len(cells) == 1 and cells[0].isspace()):
            continue
        fields = dict(zip(header, cells, strict=False))
        if any(map(_UNDECODED_BYTE.search, cells)):
            yield Record(line, {}, _NOT_UTF8)
        else:
            is_short = not suffices(set(map(column_of, fields)))
            problem = splitting_problem(text, cells, len(header), delimiter, is_short)
            yield Record(line, fields, problem or None)


def splitting_problem(
    text: str, cells: list[str], width: int, delimiter: str, is_short: bool = False
) -> str:
    """Return the reason why the line `text` seems to be split in the wrong places, or ""."""
    if any(cells[width:]) or is_short:
        counts = f"{len(cells)} cells under {width} columns"
        return f"{counts}; quote a pattern that has {delimiter!r} in it"
    if any(all(count not in cell for cell in cells) for count in _COUNT_WITH_COMMA.findall(text)):
        return "the comma of a count splits a cell; quote that pattern"
    return ""


def records_of(data: bytes, name: str, suffices: ColumnsCheck) -> list[Record]:
    """Return the decoded rows of a file whose bytes are `data`. See `records_in`."""
    stream: Any = io.BufferedReader(io.BytesIO(data))
    return [record.decoded() for record in records_in(stream, name, suffices)]
