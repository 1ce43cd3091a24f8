"""Files that list patterns: one a line, JSON, or a table with names."""

import json
import os
import re
from contextlib import suppress
from typing import NamedTuple

from ..errors import FileError
from ..text import escape
from .rows import NoHeader, column_of, records_of

_PATTERN_COLUMNS = ("pattern", "regex", "regexp", "re", "expression", "regular_expression")
_NAME_COLUMNS = ("name", "token", "id", "label", "rule", "type")
# A first line of column names. `name|pattern` is left out, since it is also an alternation.
_HEADER = r'[\w\s"]+[,;\t][\w\s",;]+(?:[\r\n]|$)'
_MAX_TITLE_LINES = 5
_BROKEN_JSON = r'\s*(?:\{"|\[\s*\{\s*"pattern"\s*:)'


class Entry(NamedTuple):
    """`place` is such as "line 3" or "entry 3". `flags` is None if it has none of its own."""

    place: str
    pattern: str
    flags: str | None = None
    name: str | None = None


def listed_patterns(text: str, path: str) -> list[Entry]:
    name = escape(path)
    found = _in_json(text, path) or _in_table(text, path) or _in_lines(text)
    if not found:
        raise FileError(f"{name} has no patterns")
    return [_entry(place, value, name) for place, value in found]


def corpus_patterns(text: str, path: str) -> list[Entry]:
    """Read a corpus for the fuzzer, in which any line can be a pattern, whatever the file's name.

    It is read as JSON or as a table only if it cannot plausibly be a list of patterns.
    """
    found = _in_json_corpus(text) or _in_table_corpus(text, path) or _in_corpus_lines(text)
    if not found:
        raise FileError(f"{escape(path)} has no patterns")
    return [_entry(place, _without_odd_flags(value), escape(path)) for place, value in found]


def _in_json_corpus(text: str) -> list[tuple[str, object]]:
    values = _json_values(text) or []
    is_one_line = len(_numbered_lines(text)) == 1
    # ["a"] is also a class, and { "a": "b" } is also a pattern.
    is_class = len(values) == 1 and isinstance(values[0], str) and text.lstrip()[0] == "["
    is_braced = re.match(r"\s*\{\s", text) and not any(map(_has_pattern, values))
    if is_one_line and (is_class or is_braced):
        return []
    return [(f"entry {number}", value) for number, value in enumerate(values, 1)]


def _in_table_corpus(text: str, path: str) -> list[tuple[str, object]]:
    lines = [line for _, line in _numbered_lines(text) if not line.startswith("sep=")]
    titles = _MAX_TITLE_LINES if _is_named_as_table(path) else 0
    # A table of one column differs from a list of patterns only if it quotes a cell.
    least_columns = 1 if re.search('[\r\n]"', text) else 2
    if any(_is_header(line, least_columns) for line in lines[: 1 + titles]):
        with suppress(FileError):
            return _under_header(text, path)
    return []


def _is_header(line: str, least_columns: int) -> bool:
    columns = [column_of(cell.strip('" ')) for cell in re.split("[,;\t]", line)]
    is_plain = re.fullmatch(r'[\w\s",;]+', line) is not None
    return (
        is_plain and len(columns) >= least_columns and not set(columns).isdisjoint(_PATTERN_COLUMNS)
    )


def _in_corpus_lines(text: str) -> list[tuple[str, object]]:
    found: list[tuple[str, object]] = []
    for place, line in _numbered_lines(text):
        values = _json_values(line)
        if values and all(map(_has_pattern, values)):
            found += [(place, value) for value in values]
        else:
            found.append((place, None if re.match(_BROKEN_JSON, line) else line))
    return found


def _has_pattern(value: object) -> bool:
    return isinstance(value, dict) and _column(value, _PATTERN_COLUMNS) is not None


def _without_odd_flags(value: object) -> object:
    """Drop flags that are not text, such as the number that `re` has for them."""
    if isinstance(value, dict) and not isinstance(value.get("flags", ""), str):
        return {key: field for key, field in value.items() if key != "flags"}
    return value


def _in_json(text: str, path: str) -> list[tuple[str, object]]:
    values = _json_values(text)
    if values is None and path.lower().endswith(".json") and not _json_values(text.split("\n")[0]):
        try:
            json.loads(text)
        except (ValueError, RecursionError) as error:
            raise FileError(f"{escape(path)} is not valid JSON: {error}") from None
        raise FileError(f"{escape(path)} has no patterns")
    return [(f"entry {number}", value) for number, value in enumerate(values or (), 1)]


def _json_values(text: str) -> list[object] | None:
    """None unless `text` is a JSON object, or a JSON array that no one would take for a class."""
    if re.match(r'\s*(?:\{\s*"|\[[\s\[]*["{])', text):
        with suppress(ValueError, RecursionError):
            value = json.loads(text)
            if isinstance(value, list):
                return value
            if _column(value, _PATTERN_COLUMNS) is not None or "flags" in value:
                return [value]
            lists = [own for own in value.values() if isinstance(own, list)]
            return lists[0] if len(lists) == 1 else list(map(list, value.items()))
    return None


def _is_named_as_table(path: str) -> bool:
    return os.path.splitext(path)[1].lower() in (".csv", ".tsv")


def _under_header(text: str, path: str) -> list[tuple[str, object]]:
    """Return the rows of a table with a column of patterns, or none if there is no such header."""

    def suffices(columns: set[str]) -> bool:
        has_others = not columns.isdisjoint((*_NAME_COLUMNS, "flags"))
        return not columns.isdisjoint(_PATTERN_COLUMNS) and (has_others or _is_named_as_table(path))

    try:
        records = records_of(text.encode(), escape(path), suffices)
    except NoHeader:
        return []
    for record in records:
        if record.problem is not None:
            raise FileError(f"{escape(path)}, line {record.line}: {record.problem}")
    if not records:
        raise FileError(f"{escape(path)} has no patterns")
    return [(f"line {record.line}", record.fields) for record in records]


def _in_table(text: str, path: str) -> list[tuple[str, object]]:
    is_table = _is_named_as_table(path)
    if (is_table or re.match(_HEADER, text)) and (rows := _under_header(text, path)):
        return rows
    lines = _numbered_lines(text)
    if lines and all(re.match(r"\w+\t+[^\t]+$", line) for _, line in lines):
        return [(place, re.split("\t+", line)) for place, line in lines]
    if is_table and lines:
        raise FileError(f"{escape(path)} needs a header with a column called pattern or regex")
    return []


def _numbered_lines(text: str) -> list[tuple[str, str]]:
    lines = enumerate(re.split("\r\n|\n|\r", text), 1)
    return [(f"line {number}", line) for number, line in lines if line.strip()]


def _in_lines(text: str) -> list[tuple[str, object]]:
    """A line is a pattern as it stands, or JSON."""
    found: list[tuple[str, object]] = []
    for place, line in _numbered_lines(text):
        is_json = re.match(r'\s*(?:\{\s*"|\[\s*\{\s*")', line)
        values = _json_values(line) or ([] if is_json else [line])
        is_map = values and isinstance(values[0], list)
        found += [(place, value) for value in (values if values and not is_map else [None])]
    return found


def _column(fields: dict[str, object], names: tuple[str, ...]) -> object:
    columns = {column_of(key): value for key, value in fields.items()}
    return next((columns[name] for name in names if name in columns), None)


def _entry(place: str, value: object, file: str) -> Entry:
    if isinstance(value, list) and len(value) == 2:
        named = value[1] if isinstance(value[1], dict) else {"pattern": value[1]}
        value = {"name": value[0], **named}
    fields = value if isinstance(value, dict) else {"pattern": value}
    pattern, name = _column(fields, _PATTERN_COLUMNS), _column(fields, _NAME_COLUMNS)
    flags = _column(fields, ("flags",))
    if not isinstance(pattern, str) or not isinstance(flags, str | None):
        raise FileError(
            f'{file}, {place}: expected JSON with a "pattern", and any "flags", as text'
        )
    return Entry(place, pattern, flags, None if name in (None, "") else str(name))
