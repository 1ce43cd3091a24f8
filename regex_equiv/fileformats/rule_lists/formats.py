"""Choosing the format of a file of rules from its name and its text."""

import json
import os
import re
from contextlib import suppress

from ...errors import FileError
from ...results import Note
from ..pattern_lists import (
    JSON_START,
    Entry,
    is_named_as_table,
    numbered_lines,
    table_rows,
)
from .documents import load
from .entries import entries_of, name_keys, pattern_keys
from .flags import looks_like_flags
from .lines import is_tab_separated, may_be_named, named_items
from .nesting import has_certain_list, is_rule, listed_items
from .reading import Items, Layout, Reading, listing

FORMATS = ("lines", "named", "table", "json", "yaml", "toml")

_SUFFIXES = {".json": "json", ".yaml": "yaml", ".yml": "yaml", ".toml": "toml"}
# Matches a first line of column names, but not `name|pattern`, which is also an alternation.
_HEADER = r'\s*+(?:sep=.\s*+)?[\w "-]++[,;\t][\w \t",;-]++(?:[\r\n]|$)'
_MAX_LINES_TO_HEADER = 10
# For each format, a line that is typical of it, and a line that opens a nested value.
_TYPICAL_LINES = {
    "toml": (r"""[ \t]*+[\w."'-]++ *= *["'\[{]""", r"(?m)^\[\[[\w.]+\]\]|= *\[\s*$"),
    "yaml": (r"""[ \t]*+(?:- |[\w."'-]++:(?: |$))""", r"(?m)^[\w.-]++: *\r?\n(?:  +\S| *- )"),
}


def read_rules(text: str, path: str, layout: Layout) -> tuple[list[Entry], list[Note]]:
    """Return the rules in a file, and notes on how it was read. Raise FileError if it is invalid.

    The flags of an entry are None unless the file gives flags for that rule.
    """
    reading = Reading(path, layout)
    format = layout.format or _format_of(text, reading)
    if format == "json" and not _is_json_lines(text):
        items = listed_items(load(text, format, reading), reading, is_json=True)
    elif format in _TYPICAL_LINES:
        items = listed_items(load(text, format, reading), reading, is_json=False)
    elif layout.list_name is not None:
        raise reading.error(
            "was not read as JSON, YAML or TOML, so --list does not apply; see --format"
        )
    elif format == "table":
        items = _table_items(text, reading)
    elif format == "named":
        items = named_items(text, reading)
    elif format == "json":
        items = _json_line_items(text, reading)
    elif layout.pattern_key or layout.name_key or layout.flags_key:
        raise reading.error("was read as one pattern on each line, which has no keys; see --format")
    else:
        items = list(numbered_lines(text))
    return entries_of(items, reading), reading.notes


def _format_of(text: str, reading: Reading) -> str:
    """Return the likeliest format, with a note if another one is plausible."""
    if re.match(JSON_START, text) and _is_json(text):
        return "json"
    if (suffix := os.path.splitext(reading.path)[1].lower()) in _SUFFIXES:
        return _SUFFIXES[suffix]
    is_table = is_named_as_table(reading.path)
    may_have_header = is_table or reading.layout.pattern_key or re.match(_HEADER, text)
    if may_have_header and _rows(text, reading, needs_other_columns=not is_table):
        return "table"
    if not is_table and (format := _document_format(text, reading)):
        _note_format(reading, format.upper(), "one pattern on each line", "lines")
        return format
    lines = [line for _, line in numbered_lines(text)]
    if is_tab_separated(text):
        if not all(re.match(r"\w+\t", line) for line in lines):
            _note_format(reading, "names and patterns", "one pattern on each line", "lines")
        return "named"
    if is_table and lines:
        return "table"
    if any(map(_starts_json_object, lines)):
        return "json"
    _note_alternatives_to_lines(text, lines, reading)
    return "lines"


def _note_format(reading: Reading, chosen: str, other: str, option: str) -> None:
    text = f"the file was read as {chosen}; if it is {other}, use --format {option}"
    reading.note("other-reading", text)


def _note_alternatives_to_lines(text: str, lines: list[str], reading: Reading) -> None:
    """Add a note for each other format that a file of one pattern on each line resembles."""
    others = {
        format: format.upper()
        for format, (typical, _) in _TYPICAL_LINES.items()
        if 2 * sum(bool(re.match(typical, line)) for line in lines) >= len(lines) > 0
    }
    if may_be_named(text):
        others["named"] = "lines of a name, white space and a pattern"
    headers = (re.split(r'["|,;\t]', line) for line in lines[:_MAX_LINES_TO_HEADER])
    has_header = any(pattern_keys(cells, reading.layout) for cells in headers)
    if has_header or (len(lines) > 1 and all(re.match(r"[\w -]++[,;].", line) for line in lines)):
        others["table"] = "a table, which needs a header"
    for format, description in others.items():
        _note_format(reading, "one pattern on each line", description, format)


def _document_format(text: str, reading: Reading) -> str | None:
    """Return "toml" or "yaml" if the text has the structure of such a list of rules."""
    lines = [line for _, line in numbered_lines(text)]
    for format, (typical, opening) in _TYPICAL_LINES.items():
        if typical_lines := [line for line in lines if re.match(typical, line)]:
            keys = (re.split("[:=]", line)[0].strip(" -") for line in typical_lines)
            is_nested = re.search(opening, text) is not None
            if is_nested and pattern_keys(keys, reading.layout):
                return format
            with suppress(FileError):
                document = load(text, format, reading)
                if is_nested or has_certain_list(document, reading.layout):
                    return format if isinstance(document, dict | list) else None
    return None


def _rows(text: str, reading: Reading, needs_other_columns: bool) -> Items:
    """Return the rows under a header with a column of patterns, or [] if there is none."""
    layout = reading.layout

    def suffices(columns: set[str]) -> bool:
        has_others = name_keys(columns, layout) or any(map(looks_like_flags, columns))
        is_named = len(columns) > 1 and (layout.pattern_key or layout.flags_key)
        is_enough = has_others or is_named or not needs_other_columns
        return bool(pattern_keys(columns, layout) and is_enough)

    return [] if _is_json_lines(text) else table_rows(text, reading.path, suffices)


def _table_items(text: str, reading: Reading) -> Items:
    if rows := _rows(text, reading, needs_other_columns=False):
        return rows
    wanted = listing([reading.layout.pattern_key or "pattern or regex"])
    first = listing(line for _, line in numbered_lines(text)[:1])
    raise reading.error(
        f"needs a header with a column called {wanted}; --pattern-key can name another. "
        f"Its first line is: {first}"
    )


def _is_json(text: str) -> bool:
    try:
        json.loads(text)
    except (ValueError, RecursionError):
        return False
    return True


def _starts_json_object(line: str) -> bool:
    return re.match(r'\s*+(?:\[\s*+)?\{\s*+"', line) is not None


def _is_json_lines(text: str) -> bool:
    """Return True if the text is not one JSON document, but has JSON objects on single lines."""
    lines = [line for _, line in numbered_lines(text)]
    is_document = (
        lines and lines[0].rstrip().endswith(("[", "{", ",")) and re.match(JSON_START, text)
    )
    has_objects = len(lines) > 1 and any(map(_starts_json_object, lines))
    return has_objects and not is_document and not _is_json(text)


def _json_line_items(text: str, reading: Reading) -> Items:
    """Return the items in each line that is JSON, and each other line as a pattern."""
    items: Items = []
    for place, line in numbered_lines(text):
        is_json = re.match(JSON_START, line) and _is_json(line)
        if not is_json and not _starts_json_object(line):
            items.append((place, line))
            continue
        value = (
            load(line, "json", Reading(f"{reading.path}, {place},", reading.layout))
            if is_json
            else {}
        )
        if isinstance(value, dict) and not is_rule(value, reading.layout):
            problem = (
                'expected a JSON object with a "pattern"; see --pattern-key and --format lines'
            )
            raise reading.error(problem, place)
        items += ((place, item) for item in (value if isinstance(value, list) else [value]))
    return items
