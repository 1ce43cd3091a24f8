"""Choosing the format of a file of rules from its name and its text."""

import json
import os
import re
from collections.abc import Iterable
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
from .entries import entries_of, name_keys, pattern_keys
from .flags import looks_like_flags
from .lines import is_tab_separated, may_be_named, named_items, uncommented_lines
from .loading import load
from .nesting import is_rule, listed_items
from .other_text import check_for_lexer_source, note_comments, without_comments
from .reading import Items, Layout, Reading, listing

FORMATS = ("lines", "named", "table", "json", "yaml", "toml")

_SUFFIXES = {".json": "json", ".yaml": "yaml", ".yml": "yaml", ".toml": "toml"}
# Matches a first line of column names, but not `name|pattern`, which is also an alternation.
_HEADER = r'\s*+(?:sep=.\s*+)?[\w "-]++[,;\t][\w \t",;-]++(?:[\r\n]|$)'
_ROW = r'(?:[\w -]++|"[^"]++")[,;].'
_MAX_LINES_TO_HEADER = 10
# Keys are looked for in this many characters at the start of a line.
_MAX_KEY_CHARS = 200
# For each format, a line that is typical of it, and a line that opens a nested value.
_TYPICAL_LINES = {
    "toml": (r"""[ \t]*+[\w."'-]++ *= *["'\[{]""", r"(?m)^\[\[[\w.]+\]\]|= *\[\s*$"),
    "yaml": (r"""[ \t]*+(?:- |[\w."'-]++:(?: |$))""", r"(?m)^[\w.-]++: *\r?\n(?:  +\S| *- )"),
}
# In a file that is named as YAML or TOML, these lines suggest that it is meant as such.
_POSSIBLE_LINES = {
    "toml": r"""\s|.*\s=|[\w."'-]++=["'\[{ ]|\[\[\w|\[\w+$""",
    "yaml": r"""\s|-(?:\s|--|$)|.*:(?:\s|$)|[\w-]++:["'\[]|[\[{]$|\[[\w"'].*, |&\w+ """,
}
_DOCUMENT_STARTS = {"toml": r"\[[\w.-]++\]\s*\n[\w-]++ *=", "yaml": r"(?m)---\s*$|- |[\w-]++:\s*$"}


def read_rules(text: str, path: str, layout: Layout) -> tuple[list[Entry], list[Note]]:
    """Return the rules in a file, and notes on how it was read. Raise FileError if it is invalid.

    The flags of an entry are None unless the file gives flags for that rule.
    """
    reading = Reading(path, layout)
    text = without_comments(text, layout.comment_markers)
    format = layout.format or _format_of(text, reading)
    if layout.format is None and format in ("lines", "named"):
        check_for_lexer_source(text, format, reading)
    if format == "json" and not _is_json_lines(text, path):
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
    note_comments(text, items, reading)
    return entries_of(items, reading), reading.notes


def _format_of(text: str, reading: Reading) -> str:
    """Return the likeliest format, with a note if another one is plausible."""
    if re.match(JSON_START, text) and _is_json(text):
        return "json"
    if named_as := _SUFFIXES.get(os.path.splitext(reading.path)[1].lower()):
        if named_as == "json" or _is_meant_as(named_as, text, reading):
            return named_as
        reading.note(
            "other-reading",
            f"the file has no {named_as.upper()} list of rules, so its extension was ignored; "
            f"if it is meant as {named_as.upper()}, --format {named_as} shows the fault",
        )
    lines = [line for _, line in numbered_lines(text)]
    if _opens_json_document(text) or any(map(_starts_json_object, lines[:1])):
        return "json"
    is_table = is_named_as_table(reading.path)
    may_have_header = is_table or reading.layout.pattern_key or re.match(_HEADER, text)
    if may_have_header and _rows(text, reading, needs_other_columns=not is_table):
        return "table"
    if not is_table and (format := _document_format(text, lines, reading)):
        _note_format(reading, format.upper(), "one pattern on each line", "lines")
        return format
    if is_tab_separated(text):
        if not all(re.match(r"\w+\t", line) for line in lines):
            _note_format(reading, "names and patterns", "one pattern on each line", "lines")
        return "named"
    if is_table and lines:
        return "table"
    if any(map(_is_json_line, lines)):
        if not any(map(_starts_json_object, lines)):
            _note_format(reading, "lines with JSON arrays", "one pattern on each line", "lines")
        return "json"
    _note_alternatives_to_lines(text, lines, reading)
    return "lines"


def _is_meant_as(format: str, text: str, reading: Reading) -> bool:
    """Return True if a file that is named as YAML or TOML is such a document, valid or not."""
    lines = [line for _, line in uncommented_lines(text)]
    possible = sum(bool(re.match(_POSSIBLE_LINES[format], line)) for line in lines)
    typical_line, opening = _TYPICAL_LINES[format]
    typical = sum(bool(re.match(typical_line, line)) for line in lines)
    if 2 * typical >= len(lines) or 2 * possible > len(lines) or re.search(opening, text):
        return True
    if re.match(_DOCUMENT_STARTS[format], "\n".join(lines[:2])):
        return True
    try:
        document = load(text, format, reading)
    except FileError:
        return False
    # A class such as [a-z] is also a YAML list of one item, and an empty TOML table.
    if isinstance(document, list) and len(document) > 1:
        _note_format(reading, "YAML", "one pattern on each line", "lines")
        return True
    return isinstance(document, dict) and any(document.values())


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
    rows = sum("\t" in line or bool(re.match(_ROW, line)) for line in lines)
    if has_header or 2 * rows > len(lines) > 1:
        others["table"] = "a table, which needs a header"
    for format, description in others.items():
        _note_format(reading, "one pattern on each line", description, format)


def _document_format(text: str, lines: list[str], reading: Reading) -> str | None:
    """Return "toml" or "yaml" if the text has the nested structure of such a list of rules."""
    for format, (typical, opening) in _TYPICAL_LINES.items():
        typical_lines = [line for line in lines if re.match(typical, line)]
        keys = (
            key
            for line in typical_lines
            for key in re.findall(r"\b([\w.-]++)\W? *[:=]", line[:_MAX_KEY_CHARS])
        )
        has_pattern_key = bool(pattern_keys(keys, reading.layout))
        is_nested = bool(typical_lines and re.search(opening, text))
        if is_nested and has_pattern_key:
            return format
        if is_nested or has_pattern_key:
            with suppress(FileError):
                document = load(text, format, reading)
                members = document.values() if isinstance(document, dict) else document
                if isinstance(members, Iterable) and any(
                    isinstance(m, dict | list) for m in members
                ):
                    return format
    return None


def _rows(text: str, reading: Reading, needs_other_columns: bool) -> Items:
    """Return the rows under a header with a column of patterns, or [] if there is none."""
    layout = reading.layout

    def suffices(columns: set[str]) -> bool:
        if not columns or not pattern_keys(columns, layout):
            return False
        has_others = name_keys(columns, layout) or any(map(looks_like_flags, columns))
        is_named = len(columns) > 1 and (layout.pattern_key or layout.flags_key)
        return bool(has_others or is_named or not needs_other_columns)

    return table_rows(text, reading.path, suffices)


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


def _is_json_line(line: str) -> bool:
    return _starts_json_object(line) or bool(re.match(JSON_START, line) and _is_json(line))


def _opens_json_document(text: str) -> bool:
    """Return True if the first line begins JSON that continues on the next line."""
    first = re.split("[\r\n]", text.lstrip(), maxsplit=1)[0].rstrip()
    return first.endswith(("[", "{", '",', "},")) and re.match(JSON_START, text) is not None


def _is_json_lines(text: str, path: str) -> bool:
    """Return True if the text is not one JSON document, but has JSON on single lines."""
    lines = [line for _, line in numbered_lines(text)]
    telling_lines = lines[:1] if path.lower().endswith(".json") else lines
    has_json = len(lines) > 1 and any(map(_is_json_line, telling_lines))
    return has_json and not _opens_json_document(text) and not _is_json(text)


def _json_line_items(text: str, reading: Reading) -> Items:
    """Return the items in each line that is JSON, and each other line as a pattern."""
    items: Items = []
    for place, line in numbered_lines(text):
        if not _is_json_line(line):
            items.append((place, line))
            continue
        in_line = Reading(f"{reading.path}, {place},", reading.layout)
        value = load(line, "json", in_line) if _is_json(line) else {}
        if isinstance(value, dict) and not is_rule(value, reading.layout):
            problem = (
                'expected a JSON object with a "pattern"; see --pattern-key and --format lines'
            )
            raise reading.error(problem, place)
        items += ((place, item) for item in (value if isinstance(value, list) else [value]))
    return items
