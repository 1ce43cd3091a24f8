"""Automata from files and from text."""

import os

from ..fileformats import MAX_FILE_BYTES, file_text
from ..runtime.files import FilePath, read_bytes
from .machines import DFA, NFA, from_text


def load(path: FilePath) -> DFA | NFA:
    """The automaton in a JFLAP file, a transition table or this library's JSON."""
    name = os.fspath(path)
    text = file_text(read_bytes(path, MAX_FILE_BYTES), name)
    return loads(text, name=name)


def loads(text: str, format: str | None = None, name: str = "the text") -> DFA | NFA:
    """Without `format`, the text itself says which it is. Stored pickles name this function."""
    return from_text(text, format, name)
