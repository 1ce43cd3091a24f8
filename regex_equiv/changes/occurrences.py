"""Describe the patterns found in a source file.

- An *occurrence* is one pattern at one place in a file. uses.py describes its uses.
- An *acceptance* is a comment with ACCEPT_MARKER, by which the author accepts a change.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import AnyStr, NamedTuple

from .uses import Usage
from .wrappers import Wrapper

ACCEPT_MARKER = "regex-equiv: accept"
# In characters (items, for a list): far more than any real pattern needs.
_MAX_TEXT_LENGTH = 1_000_000


class Unreadable(Exception):
    """Raised when a value or a whole file cannot be analysed without running the code.

    The message gives the reason.
    """


def check_size(size: int) -> None:
    """Raise Unreadable if a computed string or list of this size is too long to keep."""
    if size > _MAX_TEXT_LENGTH:
        raise Unreadable("it is too long")


def join_limited(separator: AnyStr, parts: list[AnyStr]) -> AnyStr:
    """Return `separator.join(parts)`, or raise Unreadable if the result would be too long.

    Without the limit, a chain of constants that each double the last could fill the memory.
    """
    check_size(sum(len(part) + len(separator) for part in parts))
    return separator.join(parts)


class UnknownPart(NamedTuple):
    """A part of a pattern that is known only at run time, such as `re.escape(name)`."""

    code: str
    """The expression that gives the value, without the call that escapes it."""
    origin: str = ""
    """The code elsewhere that builds the value from regex text. A change to it is a change here."""
    is_escaped: bool = False
    """Whether the value goes through the language's function that makes it match literally."""


class SourceFile(NamedTuple):
    """What a language's module gets to read."""

    path: str
    data: bytes
    wrappers: tuple[Wrapper, ...] = ()
    """The project's own wrappers."""
    read_other: Callable[[str], bytes | None] = lambda _path: None
    """Returns another file of the same version of the repository, or None if there is none."""


@dataclass(eq=False)
class Occurrence:
    """A pattern at one place in a source file.

    If the pattern's text cannot be determined, `unreadable` gives the reason and `source` is the
    code that builds the pattern. `use` computes the usage on demand. `assumption` says which flags
    were assumed, if the file does not show them.
    """

    line: int
    name: str
    """The names of the enclosing classes, functions, variables and keys, joined by dots."""
    source: str | bytes
    flags: str
    use: Callable[[], Usage]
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

    @property
    def identity(self) -> tuple[object, str, bool]:
        """Return a key that is equal for two occurrences if the pattern itself is unchanged."""
        return self.pieces or self.source, self.flags, bool(self.unreadable)


class FileScan(NamedTuple):
    """The patterns and the syntax errors found in one source file."""

    occurrences: list[Occurrence]
    syntax_errors: dict[str, int] = {}  # noqa: RUF012
    """The text of each piece of the file that does not parse, mapped to its line."""


def acceptances_within(
    acceptances: dict[int, str], line_ranges: Iterable[tuple[int, int]]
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
