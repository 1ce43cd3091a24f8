"""The options and the notes of reading one file of rules."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from ...errors import FileError
from ...results import Note
from ...text import escape, shorten

_MAX_NAMES_SHOWN = 12

Items = list[tuple[str, object]]
"""The items of a list, each after its place, which is text such as "line 3" or "entry 3"."""


class Layout(NamedTuple):
    """What the user has said about a file. `flags` are those of a rule that has none of its own."""

    format: str | None = None
    list_name: str | None = None
    pattern_key: str | None = None
    name_key: str | None = None
    flags_key: str | None = None
    flags: str = ""
    comment_markers: tuple[str, ...] = ()


class PossibleClass(list[object]):
    """A YAML list such as [a-z,0-9], whose text `source` may be meant as a character class."""

    source: str


@dataclass
class Reading:
    """A file that is being read, and the notes about it so far."""

    path: str
    layout: Layout
    notes: list[Note] = field(default_factory=list)

    def error(self, problem: str, place: str | None = None) -> FileError:
        """Return an error about a place in the file. Without one, `problem` starts with a verb."""
        return FileError(f"{escape(self.path)}{f', {place}:' if place else ''} {problem}")

    def note(self, kind: str, text: str) -> None:
        """Add a note about the whole file."""
        self.notes.append(Note(kind, text))

    def note_possible_classes(self, values: Iterable[object]) -> None:
        """Add a note if any of `values`, which were read as lists, may be character classes."""
        if sources := [f"'{value.source}'" for value in values if isinstance(value, PossibleClass)]:
            advice = f"to use one as a pattern, quote it: {listing(sources)}"
            self.note("other-reading", f"text in brackets was read as a YAML list; {advice}")


@lru_cache(maxsize=1024)
def canonical(key: str) -> str:
    """Return `key` in lower case, without white space, hyphens and underscores between words."""
    return re.sub(r"(?<=[^\s_-])[\s_-]+(?=[^\s_-])", "", key.strip().lower())


def listing(names: Iterable[str]) -> str:
    """Return the first few distinct `names`, escaped and separated by commas."""
    distinct = list(dict.fromkeys(names))
    shown = ", ".join(map(shorten, distinct[:_MAX_NAMES_SHOWN]))
    more = len(distinct) - _MAX_NAMES_SHOWN
    return f"{shown} and {more:,} more" if more > 0 else shown
