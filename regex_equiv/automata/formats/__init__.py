"""Reading and writing automata. Each format's module loads when it is used."""

import os
import re
from importlib import import_module

from ...errors import FileError, UsageError, check_choice
from ...files import FilePath, decode, detect_encoding, read_bytes, write_atomically
from ...text import escape
from ..machines import DFA, NFA, Automaton

MAX_FILE_BYTES = 64_000_000
READABLE = ("table", "json", "jff")
WRITABLE = (*READABLE, "dot", "svg", "png", "regex")

_MODULES = {"table": "table", "json": "json_form", "jff": "jflap", "dot": "graphviz"}
_EXTENSIONS = {".txt": "table", ".tsv": "table", ".gv": "dot", **{f".{f}": f for f in WRITABLE}}
_START_MARK = re.compile(r'\n[\s|,;"]*(?:[*F][\s,;]*)?(?:→|->)')


def load(path: FilePath) -> DFA | NFA:
    """The automaton in a JFLAP file, a transition table or this library's JSON."""
    name = os.fspath(path)
    return loads(file_text(read_bytes(path, MAX_FILE_BYTES), name), name=name)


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


def loads(text: str, format: str | None = None, name: str = "the text") -> DFA | NFA:
    """Without `format`, the text itself says which it is."""
    format = format or {"<": "jff", "{": "json"}.get(text.lstrip()[:1], "table")
    check_choice("format", format, READABLE)
    try:
        machine: DFA | NFA = import_module(f"{__name__}.{_MODULES[format]}").read(
            text, escape(name)
        )
    except UsageError as error:
        raise FileError(f"{escape(name)}: {error}") from None
    return machine


def looks_like_automaton(text: str, name: str) -> bool:
    """Whether a file that could also hold a pattern holds an automaton."""
    head = text.lstrip()[:2000]
    return (
        os.path.splitext(name)[1].lower() in (".jff", ".json", ".table", ".csv", ".tsv")
        or (head.startswith("<") and "<structure>" in head and "</structure>" in text)
        or (head.startswith("{") and '"regex-equiv automaton"' in text)
        or (not head.startswith("(?") and _START_MARK.search(text) is not None)
    )


def dumps(machine: Automaton, format: str) -> str:
    check_choice("format", format, tuple(name for name in WRITABLE if name != "png"))
    return rendered(machine, format).decode()


def rendered(machine: Automaton, format: str) -> bytes:
    check_choice("format", format, WRITABLE)
    if format == "regex":
        return (machine.to_regex() + "\n").encode()
    if format in ("svg", "png"):
        from .graphviz import draw

        return draw(machine, format)
    text: str = import_module(f"{__name__}.{_MODULES[format]}").write(machine)
    return text.encode()


def format_of(path: FilePath) -> str:
    extension = os.path.splitext(path)[1].lower()
    if extension not in _EXTENSIONS:
        raise UsageError(
            f"cannot tell the format from the name {escape(os.fspath(path))}; "
            f"give one of {', '.join(WRITABLE)}"
        )
    return _EXTENSIONS[extension]


def save(machine: Automaton, path: FilePath, format: str | None) -> None:
    write_atomically(path, rendered(machine, format or format_of(path)))
