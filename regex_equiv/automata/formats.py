"""Read automata from files and from text."""

import os
import warnings

from ..errors import FileError, PatternError, UsageError, check_choice
from ..fileformats import MAX_FILE_BYTES, READABLE, file_text, read
from ..fileformats.description import Expression, ReadContext
from ..options import AlphabetLike, alphabet_chars
from ..runtime.budget import Budget
from ..runtime.files import FilePath, read_bytes
from ..text import escape
from .constructions import to_nfa
from .machines import DFA, NFA, from_description


def load(
    path: FilePath, *, alphabet: AlphabetLike | None = None, timeout: float | None = None
) -> DFA | NFA:
    """Return the automaton in a JFLAP file, a transition table or this library's JSON format.

    The format is detected from the contents. `alphabet` only decides whether a column heading such
    as `e` is a letter or the empty string. `timeout` is in seconds. Raises FileError if the file
    cannot be read, and issues a FileWarning if it may not mean what its author intended.
    """
    name = os.fspath(path)
    text = file_text(read_bytes(path, MAX_FILE_BYTES), name)
    return loads(text, name=name, alphabet=alphabet, timeout=timeout)


# Stored pickles refer to this function by name.
def loads(
    text: str,
    format: str | None = None,
    name: str = "the text",
    *,
    alphabet: AlphabetLike | None = None,
    timeout: float | None = None,
) -> DFA | NFA:
    """Return the automaton in `text`, as `load` does for a file.

    `format` is "table", "json" or "jff"; by default it is detected from the text. Error messages
    call the text `name`.
    """
    if format:
        check_choice("format", format, READABLE)
    letters = None if alphabet is None else alphabet_chars(alphabet)
    return read_automaton(text, format, ReadContext(escape(name), Budget(timeout, None), letters))


def read_automaton(text: str, format: str | None, reading: ReadContext) -> DFA | NFA:
    """Return the automaton in `text`, or raise FileError. A `format` of None is detected.

    A JFLAP file that holds a regular expression gives the NFA of that expression.
    """
    try:
        parsed = read(text, format, reading)
        if isinstance(parsed, Expression):
            return to_nfa(parsed.text, dialect="textbook", timeout=reading.budget.seconds_left)
        return from_description(parsed)
    except (UsageError, PatternError) as error:
        raise FileError(f"{reading.name}: {error}") from None


def read_automaton_with_warnings(text: str, reading: ReadContext) -> tuple[DFA | NFA, list[str]]:
    """Return the automaton in `text` and the messages of any warnings, which are not shown."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        machine = read_automaton(text, None, reading)
    return machine, [str(warning.message) for warning in caught or ()]
