"""Reading and writing automaton files. Each format's module is imported when it is first used.

`rows`, `pattern_lists` and `rule_lists` read files of rows, corpora and lists of rules.
"""

import os
import re
from importlib import import_module
from types import ModuleType

from ..errors import FileError, UsageError
from ..runtime.budget import Budget
from ..runtime.files import FilePath, decode, detect_encoding
from ..text import escape
from .description import Description, Expression, ReadContext

MAX_FILE_BYTES = 64_000_000
READABLE = ("table", "json", "jff")
DRAWINGS = ("svg", "png")
WRITABLE = (*READABLE, "dot", *DRAWINGS, "regex")

_MODULES = {"table": "table", "json": "json_form", "jff": "jflap", "dot": "graphviz"}
_EXTENSIONS = {
    ".txt": "table",
    ".tsv": "table",
    ".gv": "dot",
    **{f".{name}": name for name in WRITABLE},
}


def file_text(data: bytes, name: str) -> str:
    """Decode the bytes of the file `name`, respecting an XML declaration of its encoding."""
    declared = re.match(
        rb"""\s*<\?xml[^>]*encoding=["'](ISO-8859-\d+|windows-125\d)["']""", data, re.I
    )
    if declared and detect_encoding(data) == "utf-8":
        try:
            return data.decode(declared[1].decode())
        except (LookupError, UnicodeDecodeError):
            pass
    return decode(data, name)


def read(text: str, format: str | None, reading: ReadContext) -> Description | Expression:
    """Return the automaton or expression in `text`. If `format` is None, infer it from the text."""
    if not text.strip():
        raise FileError(f"{reading.name} is empty")
    format = format or {"<": "jff", "{": "json"}.get(text.lstrip()[:1], "table")
    found: Description | Expression = _module(format).read(text, reading)
    return found


def write(automaton: Description, format: str, budget: Budget) -> bytes:
    """Return the contents of a file that holds `automaton` in `format`, one of WRITABLE."""
    if format in DRAWINGS:
        return bytes(_module("dot").draw(automaton, format, budget))
    return str(_module(format).write(automaton, budget)).encode()


def _module(format: str) -> ModuleType:
    return import_module(f"{__name__}.{_MODULES[format]}")


def holds_automaton(text: str, name: str, is_verbose: bool, budget: Budget) -> bool:
    """Return True if the file `name`, which could hold a pattern, holds an automaton instead.

    If `is_verbose`, a pattern can span several lines as a table does. Only JFLAP and JSON contents
    then count as an automaton.
    """
    head = text.lstrip()[:2000]
    if head.startswith("<") and "<structure" in head and "</structure>" in text:
        return True
    if head.startswith("{") and '"regex-equiv automaton"' in text:
        return True
    if is_verbose:
        return False
    if os.path.splitext(name)[1].lower() in (".jff", ".json", ".table", ".csv", ".tsv"):
        return True
    has_lines = re.search(r"[\r\n]", text.strip()) and not head.startswith("(?")
    return bool(has_lines and _module("table").is_table(text, budget))


def format_of(path: FilePath) -> str:
    """Return the format that the extension of `path` stands for, or raise UsageError."""
    extension = os.path.splitext(path)[1].lower()
    if extension not in _EXTENSIONS:
        raise UsageError(
            f"cannot tell the format from the name {escape(os.fspath(path))}; "
            f"give format= or --format, with one of {', '.join(WRITABLE)}"
        )
    return _EXTENSIONS[extension]
