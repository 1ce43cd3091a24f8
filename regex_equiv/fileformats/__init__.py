"""Reading and writing descriptions of automata. Each format's module loads when it is used."""

import os
import re
from importlib import import_module
from types import ModuleType

from ..errors import UsageError
from ..runtime.files import FilePath, decode, detect_encoding
from ..text import escape
from .description import Description

MAX_FILE_BYTES = 64_000_000
READABLE = ("table", "json", "jff")
WRITABLE = (*READABLE, "dot", "svg", "png", "regex")

_MODULES = {"table": "table", "json": "json_form", "jff": "jflap", "dot": "graphviz"}
_EXTENSIONS = {".txt": "table", ".tsv": "table", ".gv": "dot", **{f".{f}": f for f in WRITABLE}}
_START_MARK = re.compile(r'\n[\s|,;"]*(?:[*F][\s,;]*)?(?:→|->)')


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


def read(text: str, format: str | None, name: str) -> Description:
    """Without `format`, the text itself says which it is."""
    format = format or {"<": "jff", "{": "json"}.get(text.lstrip()[:1], "table")
    description: Description = _module(format).read(text, escape(name))
    return description


def write(automaton: Description, format: str) -> bytes:
    if format in ("svg", "png"):
        return bytes(_module("dot").draw(automaton, format))
    return str(_module(format).write(automaton)).encode()


def _module(format: str) -> ModuleType:
    return import_module(f"{__name__}.{_MODULES[format]}")


def looks_like_automaton(text: str, name: str) -> bool:
    """Whether a file that could also hold a pattern holds an automaton."""
    head = text.lstrip()[:2000]
    return (
        os.path.splitext(name)[1].lower() in (".jff", ".json", ".table", ".csv", ".tsv")
        or (head.startswith("<") and "<structure>" in head and "</structure>" in text)
        or (head.startswith("{") and '"regex-equiv automaton"' in text)
        or (not head.startswith("(?") and _START_MARK.search(text) is not None)
    )


def format_of(path: FilePath) -> str:
    extension = os.path.splitext(path)[1].lower()
    if extension not in _EXTENSIONS:
        raise UsageError(
            f"cannot tell the format from the name {escape(os.fspath(path))}; "
            f"give one of {', '.join(WRITABLE)}"
        )
    return _EXTENSIONS[extension]
