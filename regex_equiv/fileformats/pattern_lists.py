"""Reading a corpus of patterns, and the parts of that which `rule_lists` also uses.

The private readers return pairs (place, value), or an empty list if the text is not in their
format. A place is text such as "line 3". `_entry` turns each pair into an Entry, and reports the
value None as an error.
"""

import json
import os
import re
from contextlib import suppress
from typing import NamedTuple

from ..errors import FileError
from ..text import escape
from .rows import ColumnsCheck, NoHeader, column_of, records_of

PATTERN_COLUMNS = ("pattern", "regex", "regexp", "re", "expression", "regular_expression")
NAME_COLUMNS = ("name", "token", "id", "label", "rule", "type")
JSON_START = r'\s*(?:\{\s*"|\[[\s\[]*["{])'
_MAX_TITLE_LINES = 5
# A line that starts like this is meant as JSON, so it is an error if it does not parse.
_BROKEN_JSON = r'\s*(?:\{"|\[\s*\{\s*"pattern"\s*:)'


class Entry(NamedTuple):
    """One pattern in a file.

    `place` is text such as "line 3" or "entry 3". `flags` is None if the entry gives no flags.
    """

    place: str
    pattern: str
    flags: str | None = None
    name: str | None = None


def corpus_patterns(text: str, path: str) -> list[Entry]:
    """Return the entries of a fuzzing corpus, where any line can be a pattern.

    Whatever its name, the file is read as JSON or as a table only if it cannot plausibly be a list
    of patterns.
    """
    found = _read_json_corpus(text) or _read_table_corpus(text, path) or _read_corpus_lines(text)
    if not found:
        raise FileError(f"{escape(path)} has no patterns")
    return [_entry(place, _without_non_text_flags(value), escape(path)) for place, value in found]


def _read_json_corpus(text: str) -> list[tuple[str, object]]:
    """Return the values of a JSON corpus, unless it is one line that could be a pattern."""
    values = _json_values(text) or []
    is_one_line = len(numbered_lines(text)) == 1
    # ["a"] is also a class, and { "a": "b" } is also a pattern.
    is_class = len(values) == 1 and isinstance(values[0], str) and text.lstrip()[0] == "["
    is_braced = re.match(r"\s*\{\s", text) and not any(map(_has_pattern, values))
    if is_one_line and (is_class or is_braced):
        return []
    return [(f"entry {number}", value) for number, value in enumerate(values, 1)]


def _read_table_corpus(text: str, path: str) -> list[tuple[str, object]]:
    """Return the rows of a corpus if it is a valid table with a column of patterns."""
    lines = [line for _, line in numbered_lines(text) if not line.startswith("sep=")]
    titles = _MAX_TITLE_LINES if is_named_as_table(path) else 0
    # A table of one column differs from a list of patterns only if it quotes a cell.
    least_columns = 1 if re.search('[\r\n]"', text) else 2
    if any(_is_header(line, least_columns) for line in lines[: 1 + titles]):
        with suppress(FileError):
            return _rows_under_header(text, path)
    return []


def _is_header(line: str, least_columns: int) -> bool:
    """Return True if `line` names at least `least_columns` columns, one of them for patterns."""
    columns = [column_of(cell.strip('" ')) for cell in re.split("[,;\t]", line)]
    is_plain = re.fullmatch(r'[\w\s",;]+', line) is not None
    return (
        is_plain and len(columns) >= least_columns and not set(columns).isdisjoint(PATTERN_COLUMNS)
    )


def _read_corpus_lines(text: str) -> list[tuple[str, object]]:
    """Return each line as a pattern, unless it is JSON objects that have patterns."""
    found: list[tuple[str, object]] = []
    for place, line in numbered_lines(text):
        values = _json_values(line)
        if values and all(map(_has_pattern, values)):
            found += [(place, value) for value in values]
        else:
            found.append((place, None if re.match(_BROKEN_JSON, line) else line))
    return found


def _has_pattern(value: object) -> bool:
    return isinstance(value, dict) and _column_value(value, PATTERN_COLUMNS) is not None


def _without_non_text_flags(value: object) -> object:
    """Return `value` without flags that are not text, such as the number that `re` uses."""
    if isinstance(value, dict) and not isinstance(value.get("flags", ""), str):
        return {key: field for key, field in value.items() if key != "flags"}
    return value


def _json_values(text: str) -> list[object] | None:
    """Return the entries in the JSON `text`, or None if it is not JSON that lists patterns.

    An array counts only if it begins with a string or an object, perhaps nested, since `[1]` is
    also a class. An object is one entry, or holds one array of entries, or maps names to patterns.
    """
    if re.match(JSON_START, text):
        with suppress(ValueError, RecursionError):
            value = json.loads(text)
            if isinstance(value, list):
                return value
            if _column_value(value, PATTERN_COLUMNS) is not None or "flags" in value:
                return [value]
            lists = [member for member in value.values() if isinstance(member, list)]
            return lists[0] if len(lists) == 1 else list(map(list, value.items()))
    return None


def is_named_as_table(path: str) -> bool:
    return os.path.splitext(path)[1].lower() in (".csv", ".tsv")


def _rows_under_header(text: str, path: str) -> list[tuple[str, object]]:
    """Return the rows of a table with a column of patterns, or [] if it has no such header."""

    def has_needed_columns(columns: set[str]) -> bool:
        has_others = not columns.isdisjoint((*NAME_COLUMNS, "flags"))
        return not columns.isdisjoint(PATTERN_COLUMNS) and (has_others or is_named_as_table(path))

    return table_rows(text, path, has_needed_columns)


def table_rows(text: str, path: str, suffices: ColumnsCheck) -> list[tuple[str, object]]:
    """Return the rows under the first header that `suffices` accepts, or [] if there is none."""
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


def numbered_lines(text: str) -> list[tuple[str, str]]:
    """Return the place and the text of each line that is not blank."""
    lines = enumerate(re.split("\r\n|\n|\r", text), 1)
    return [(f"line {number}", line) for number, line in lines if line.strip()]


def _column_value(fields: dict[str, object], names: tuple[str, ...]) -> object:
    """Return the value of the first of the columns `names` that `fields` has, or None."""
    columns = {column_of(key): value for key, value in fields.items()}
    return next((columns[name] for name in names if name in columns), None)


def _entry(place: str, value: object, file: str) -> Entry:
    """Return the Entry for a pattern, a pair [name, pattern] or an object with a pattern."""
    if isinstance(value, list) and len(value) == 2:
        named = value[1] if isinstance(value[1], dict) else {"pattern": value[1]}
        value = {"name": value[0], **named}
    fields = value if isinstance(value, dict) else {"pattern": value}
    pattern, name = _column_value(fields, PATTERN_COLUMNS), _column_value(fields, NAME_COLUMNS)
    flags = _column_value(fields, ("flags",))
    if not isinstance(pattern, str) or not isinstance(flags, str | None):
        raise FileError(
            f'{file}, {place}: expected JSON with a "pattern" and optional "flags", both as text'
        )
    return Entry(place, pattern, flags, None if name in (None, "") else str(name))
