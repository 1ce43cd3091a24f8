"""What a language's reader reports: the patterns in a file, and what the code does with each."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import AnyStr, NamedTuple

from ..options import GroupKey
from ..syntax.pattern import COMPARISON_LEVELS

ACCEPTANCE = "regex-equiv: accept"
_MAX_TEXT_LENGTH = 1_000_000


class Unreadable(Exception):
    """A value, or a whole file, cannot be known without running the code; the message says why."""


def check_size(size: int) -> None:
    if size > _MAX_TEXT_LENGTH:
        raise Unreadable("it is too long")


def limited(separator: AnyStr, parts: list[AnyStr]) -> AnyStr:
    """`parts` joined. Constants that double each other must not fill the memory."""
    check_size(sum(len(part) + len(separator) for part in parts))
    return separator.join(parts)


class Reads(NamedTuple):
    """What code takes from a match. `groups` is None for all of them, else in the order read."""

    same: str
    groups: tuple[GroupKey, ...] | None = ()

    @classmethod
    def of(cls, keys: Iterable[GroupKey]) -> "Reads":
        groups = tuple(dict.fromkeys(key for key in keys if key != 0))
        return cls("groups" if groups else "spans", groups)


WHETHER, WHERE, EVERYTHING = Reads("strings"), Reads("spans"), Reads("groups", None)


def joined(parts: Iterable[Reads]) -> Reads:
    parts = [WHETHER, *parts]
    if EVERYTHING in parts:
        return EVERYTHING
    keys = dict.fromkeys(key for part in parts for key in part.groups or ())
    return Reads(max((part.same for part in parts), key=COMPARISON_LEVELS.index), tuple(keys))


def template_reads(template: object, reference: str) -> Reads:
    """Of a replacement. `reference` captures a group's number or name, or else skips an escape."""
    if not isinstance(template, str):
        return EVERYTHING
    keys = [key for found in re.finditer(reference, template) for key in found.groups() if key]
    # Whether $12 is group 12, or group 1 and a digit, depends on the engine and the pattern.
    if any(key.isdecimal() and len(key) > 1 for key in keys):
        return EVERYTHING
    return Reads.of(int(key) if key.isdecimal() else key for key in keys)


class Application(NamedTuple):
    mode: str
    anywhere: bool = False
    """Whether it starts at a place that the code chooses, with the text before that in sight."""


class Use(NamedTuple):
    """`asks` is None if the pattern goes where it cannot be followed."""

    asks: dict[Application, Reads] | None
    shared_names: tuple[str, ...] = ()
    """The names by which another file could reach it."""


HIDDEN = Use(None)


def use_of(mode: str, reads: Reads, anywhere: bool = False) -> Use:
    return Use({Application(mode, anywhere): reads})


def merged(uses: Iterable[Use], shared_names: Iterable[str] = ()) -> Use:
    """A pattern that seems to have no use has one that is out of sight."""
    asks: dict[Application, Reads] = {}
    names = list(shared_names)
    for use in uses:
        if use.asks is None:
            return HIDDEN
        names += use.shared_names
        for application, reads in use.asks.items():
            asks[application] = joined([asks.get(application, WHETHER), reads])
    return Use(asks or None, tuple(dict.fromkeys(names)))


@dataclass(eq=False)
class Occurrence:
    """A pattern in a file. If it is `unreadable`, `source` is the code that makes it."""

    line: int
    name: str
    """The classes, functions, variables and keys around it."""
    source: str | bytes
    flags: str
    use: Callable[[], Use]
    acceptances: tuple[str, ...] = ()
    unreadable: str = ""
    assumption: str = ""
    path: str = ""

    @property
    def identity(self) -> tuple[str | bytes, str, bool]:
        return self.source, self.flags, bool(self.unreadable)


class Findings(NamedTuple):
    occurrences: list[Occurrence]
    gaps: dict[str, int] = {}  # noqa: RUF012
    """Each piece of the file that does not parse, with its line."""


def accepting(comments: dict[int, str], spans: Iterable[tuple[int, int]]) -> tuple[str, ...]:
    """The comments on those lines."""
    return tuple(
        text for first, last in spans for line, text in comments.items() if first <= line <= last
    )


def acceptance_lines(comments: Iterable[tuple[int, str, bool]]) -> dict[int, str]:
    """From (line, text, whether it has the line to itself); then it is for the line below."""
    return {line + is_alone: text for line, text, is_alone in comments if ACCEPTANCE in text}
