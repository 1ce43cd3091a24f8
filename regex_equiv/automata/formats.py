"""Automata from files and from text."""

import os

from ..errors import FileError, PatternError, UsageError, check_choice
from ..fileformats import MAX_FILE_BYTES, READABLE, file_text, read
from ..fileformats.description import Expression, Reading
from ..options import AlphabetLike, alphabet_chars
from ..runtime.budget import Budget
from ..runtime.files import FilePath, read_bytes
from ..text import escape
from .constructions import to_nfa
from .machines import DFA, NFA, from_description


def load(
    path: FilePath, *, alphabet: AlphabetLike | None = None, timeout: float | None = None
) -> DFA | NFA:
    """The automaton in a JFLAP file, a transition table or this library's JSON.

    `alphabet` only says whether a table's heading such as `e` is a letter or the empty string.
    """
    name = os.fspath(path)
    text = file_text(read_bytes(path, MAX_FILE_BYTES), name)
    return loads(text, name=name, alphabet=alphabet, timeout=timeout)


def loads(
    text: str,
    format: str | None = None,
    name: str = "the text",
    *,
    alphabet: AlphabetLike | None = None,
    timeout: float | None = None,
) -> DFA | NFA:
    """Without `format`, the text itself says which it is. Stored pickles name this function."""
    if format:
        check_choice("format", format, READABLE)
    letters = None if alphabet is None else alphabet_chars(alphabet)
    return read_automaton(text, format, Reading(escape(name), Budget(timeout, None), letters))


def read_automaton(text: str, format: str | None, reading: Reading) -> DFA | NFA:
    try:
        found = read(text, format, reading)
        if isinstance(found, Expression):
            return to_nfa(found.text, dialect="textbook", timeout=reading.budget.seconds_left)
        return from_description(found)
    except (UsageError, PatternError) as error:
        raise FileError(f"{reading.name}: {error}") from None
