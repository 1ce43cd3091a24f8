"""Reading and writing descriptions of automata. Each format's module loads when it is used."""

import os
import re
from importlib import import_module
from types import ModuleType

from ..errors import FileError, UsageError
from ..runtime.budget import Budget
from ..runtime.files import FilePath, decode, detect_encoding
from ..text import escape
from .description import Description, Expression, Reading

MAX_FILE_BYTES = 64_000_000
READABLE = ("table", "json", "jff")
DRAWINGS = ("svg", "png")
WRITABLE = (*READABLE, "dot", *DRAWINGS, "regex")

_MODULES = {"table": "table", "json": "json_form", "jff": "jflap", "dot": "graphviz"}
_EXTENSIONS = {".txt": "table", ".tsv": "table", ".gv": "dot", **{f".{f}": f for f in WRITABLE}}


def file_text(data: bytes, name: str) -> str:
    declared = re.match(
        rb"""\s*<\?xml[^>]*encoding=["'](ISO-8859-\d+|windows-125\d)["']""", data, re.I
    )
    if declared and detect_encoding(data) == "utf-8":
        try:
            return data.decode(declared[1].decode())
        except (LookupError, UnicodeDecodeError):
            pass
    return decode(data, name)


def read(text: str, format: str | None, reading: Reading) -> Description | Expression:
    """Without `format`, the text itself says which it is."""
    if not text.strip():
        raise FileError(f"{reading.name} is empty")
    format = format or {"<": "jff", "{": "json"}.get(text.lstrip()[:1], "table")
    found: Description | Expression = _module(format).read(text, reading)
    return found


def write(automaton: Description, format: str, budget: Budget) -> bytes:
    if format in DRAWINGS:
        return bytes(_module("dot").draw(automaton, format, budget))
    return str(_module(format).write(automaton, budget)).encode()


def _module(format: str) -> ModuleType:
    return import_module(f"{__name__}.{_MODULES[format]}")


def holds_automaton(text: str, name: str, is_verbose: bool, budget: Budget) -> bool:
    """Whether a file that could also hold a pattern does not. A verbose pattern has lines too."""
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
    extension = os.path.splitext(path)[1].lower()
    if extension not in _EXTENSIONS:
        raise UsageError(
            f"cannot tell the format from the name {escape(os.fspath(path))}; "
            f"give one of {', '.join(WRITABLE)}"
        )
    return _EXTENSIONS[extension]
