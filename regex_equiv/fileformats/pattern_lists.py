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


def _in_table(text: str, path: str) -> list[tuple[str, object]]:
    is_table = os.path.splitext(path)[1].lower() in (".csv", ".tsv")

    def suffices(columns: set[str]) -> bool:
        has_pattern = not columns.isdisjoint(_PATTERN_COLUMNS)
        return has_pattern and (is_table or not columns.isdisjoint((*_NAME_COLUMNS, "flags")))

    # Elsewhere `name|pattern` is an alternation, and `{` may begin a pattern.
    if is_table or re.match(r'[\w\s"]+[,;\t][\w\s",;]+(?:[\r\n]|$)', text):
        with suppress(NoHeader):
            records = records_of(text.encode(), escape(path), suffices)
            for record in records:
                if record.problem is not None:
                    raise FileError(f"{escape(path)}, line {record.line}: {record.problem}")
            if not records:
                raise FileError(f"{escape(path)} has no patterns")
            return [(f"line {record.line}", record.fields) for record in records]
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
