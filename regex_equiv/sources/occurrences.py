"""Describe the patterns found in a source file.

- An *occurrence* is one pattern at one place in a file. uses.py describes its uses.
- An *acceptance* is a comment with ACCEPT_MARKER, by which the author accepts a change.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from .uses import Usage
from .wrappers import Wrapper

ACCEPT_MARKER = "regex-equiv: accept"


class Unreadable(Exception):
    """Raised when a value or a whole file cannot be analysed without running the code.

    The message gives the reason.
    """


class UnknownPart(NamedTuple):
    """A part of a pattern that is known only at run time, such as `re.escape(name)`."""

    code: str
    """The expression that gives the value, without the call that escapes it."""
    origin: str = ""
    """The code elsewhere that builds the value from regex text. A change to it is a change here."""
    is_escaped: bool = False
    """Whether the value goes through the language's function that makes it match literally."""
    escaping: str = ""
    """How it is escaped, if there is more than one way."""


class Repository:
    """One version of the files of a project, by their paths from its root. This one is empty."""

    def __init__(self) -> None:
        self.projects: dict[object, Any] = {}
        """For each language, the Project with the files that were lowered last."""

    def read(self, path: str) -> bytes | None:
        """Return the contents of a file, or None if there is no such file."""
        return None

    def files_in(self, folder: str) -> list[str]:
        """Return the paths of the files that are directly in `folder`."""
        return []

    def files_mentioning(self, word: str, extensions: Sequence[str]) -> list[str]:
        """Return the paths of the files that have `word` and one of `extensions`."""
        return []


class SourceFile(NamedTuple):
    """A file that is to be searched for patterns."""

    path: str
    data: bytes
    repository: Repository | None = None
    wrappers: tuple[Wrapper, ...] = ()
    """The project's own wrappers."""
    changed_lines: Sequence[int] = ()
    """In order, the lines near which calls are listed although they have no known pattern."""


@dataclass(eq=False)
class Occurrence:
    """A pattern at one place in a source file.

    If the pattern's text cannot be determined, `unreadable` gives the reason and `source` is the
    expression as it is written. `assumption` says which flags were assumed, if the file does not
    show them.
    """

    line: int
    name: str
    """The names of the enclosing classes, functions, variables and keys, joined by dots."""
    source: str | bytes
    flags: str
    usage: Usage
    """What its own file does with it."""
    acceptances: tuple[str, ...] = ()
    unreadable: str = ""
    assumption: str = ""
    path: str = ""
    line_ranges: tuple[tuple[int, int], ...] = ()
    """The first and last line of the pattern, and of each constant that it is built from."""
    edited_lines: tuple[int, ...] = ()
    """The lines in `line_ranges` that the other version of the file does not have."""
    companions: str = ""
    """If the pattern is a cell in a row of a table, the code of the row's other cells."""
    pieces: tuple[str | UnknownPart, ...] = ()
    """If only some parts of the pattern are unknown, all its parts. `flags` are then known."""
    numbers: frozenset[str] = frozenset()
    """The code of the unknown parts that are formatted as integers."""
    is_open: bool = True
    """Whether run-time data goes into each unknown part, so that a sample can stand for it."""
    code: str = ""
    """If it cannot be read, all the code that builds it, in a form that layout does not affect."""
    places: tuple[tuple[Hashable, int], ...] = ()
    """For each expression that has the pattern: a key for its role in the code, and its line."""
    is_listed: bool = False
    """Whether it is an element of a list, or in a row of a table."""
    is_conditional: bool = False
    """Whether a branch chooses between this text and another for the same call."""
    is_loose: bool = False
    """Whether it is a string that only seems to be a pattern."""
    is_doubtful: bool = False
    """Whether only its name suggests a pattern. It counts only if its other version is one."""
    is_auxiliary: bool = False
    """Whether it matters only if it changes, so that it is not news when it comes or goes."""
    in_repository: "Callable[[], Occurrence | None] | None" = None
    """Returns it with what other files show: their uses of it, or its definition."""

    def use(self) -> Usage:
        """Return `usage`."""
        return self.usage

    @property
    def identity(self) -> tuple[object, str, bool]:
        """Return a key that is equal for two occurrences if the pattern itself is unchanged."""
        return self.pieces or self.code or self.source, self.flags, bool(self.unreadable)


class FileScan(NamedTuple):
    """What was found in one source file."""

    occurrences: list[Occurrence]
    """The patterns, in the order of the file."""
    syntax_errors: Mapping[str, int] = {}
    """The text of each piece of the file that does not parse, mapped to its line."""
    unlinked: Sequence[Occurrence] = ()
    """The receivers and arguments of regex calls that are not among the patterns of the file."""
    text_calls: Sequence[Occurrence] = ()
    """The calls of string functions that do what a regex call would, each with that pattern."""


def acceptances_within(
    acceptances: Mapping[int, str], line_ranges: Iterable[tuple[int, int]]
) -> tuple[str, ...]:
    """Return the acceptances that apply to a line in one of the inclusive `line_ranges`."""
    return tuple(
        text
        for first, last in line_ranges
        for line, text in acceptances.items()
        if first <= line <= last
    )


def acceptance_lines(comments: Iterable[tuple[int, str, bool]]) -> dict[int, str]:
    """Return the acceptances among `comments`, keyed by the line that each applies to.

    Each comment is (line, text, whether it is alone on its line). A comment that is alone applies
    to the line below.
    """
    return {line + is_alone: text for line, text, is_alone in comments if ACCEPT_MARKER in text}
