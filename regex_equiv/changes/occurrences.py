"""Describe the patterns found in a source file, and what the code does with each.

- An *occurrence* is one pattern at one place in a file.
- An *application* is a way to run a pattern, such as `search` from the start of the text.
- The *groups read* are the parts of a match that the code looks at.
- The *uses* of a pattern map each of its applications to the groups read.
- An *acceptance* is a comment with ACCEPT_MARKER, by which the author accepts a change.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import AnyStr, NamedTuple

from ..options import GroupKey
from ..syntax.pattern import COMPARISON_LEVELS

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


class GroupsRead(NamedTuple):
    """The parts of a match that the code looks at.

    `same` is the comparison level that covers those parts. `groups` lists the groups in the order
    in which they are read, or is None if any group may be read.
    """

    same: str
    groups: tuple[GroupKey, ...] | None = ()

    @classmethod
    def of(cls, keys: Iterable[GroupKey]) -> "GroupsRead":
        """Return the result of reading the groups in `keys`, where group 0 is the whole match."""
        groups = tuple(dict.fromkeys(key for key in keys if key != 0))
        return cls("groups" if groups else "spans", groups)


ONLY_TESTED, SPAN_ONLY, ALL_GROUPS = (
    GroupsRead("strings"),
    GroupsRead("spans"),
    GroupsRead("groups", None),
)


def merge_groups_read(parts: Iterable[GroupsRead]) -> GroupsRead:
    """Return a GroupsRead that covers everything that any of `parts` covers."""
    parts = [ONLY_TESTED, *parts]
    if ALL_GROUPS in parts:
        return ALL_GROUPS
    keys = dict.fromkeys(key for part in parts for key in part.groups or ())
    return GroupsRead(max((part.same for part in parts), key=COMPARISON_LEVELS.index), tuple(keys))


def groups_in_template(template: object, reference_regex: str) -> GroupsRead:
    """Return the groups that a replacement template refers to, or all if it is not known text.

    `reference_regex` matches a group reference and captures its number or name. It also matches the
    template's other escapes, without capturing, so that they are skipped.
    """
    if not isinstance(template, str):
        return ALL_GROUPS
    keys = [
        key for match in re.finditer(reference_regex, template) for key in match.groups() if key
    ]
    # Whether $12 is group 12, or group 1 and a digit, depends on the engine and the pattern.
    if any(key.isdecimal() and len(key) > 1 for key in keys):
        return ALL_GROUPS
    return GroupsRead.of(int(key) if key.isdecimal() else key for key in keys)


class Application(NamedTuple):
    """A way to run a pattern: a mode, and where matching starts."""

    mode: str
    at_any_position: bool = False
    """Whether the code chooses the start position, so that the pattern can see earlier text."""


Uses = dict[Application, GroupsRead]


class Usage(NamedTuple):
    """What the code of a file does with a pattern.

    `uses` is None if the pattern is passed somewhere that the analysis cannot follow.
    """

    uses: Uses | None
    shared_names: tuple[str, ...] = ()
    """The names by which another file could refer to the pattern."""


UNKNOWN_USAGE = Usage(None)


def single_use(mode: str, groups_read: GroupsRead, at_any_position: bool = False) -> Usage:
    """Return the usage of a pattern that is applied in just one way."""
    return Usage({Application(mode, at_any_position): groups_read})


def merge_usages(usages: Iterable[Usage], shared_names: Iterable[str] = ()) -> Usage:
    """Combine the usages of one pattern. The result is unknown if any of them is unknown.

    It is also unknown if there are none: a pattern that seems unused is probably used elsewhere.
    """
    uses: Uses = {}
    names = list(shared_names)
    for usage in usages:
        if usage.uses is None:
            return UNKNOWN_USAGE
        names += usage.shared_names
        for application, groups_read in usage.uses.items():
            uses[application] = merge_groups_read([uses.get(application, ONLY_TESTED), groups_read])
    return Usage(uses or None, tuple(dict.fromkeys(names)))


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

    @property
    def identity(self) -> tuple[str | bytes, str, bool]:
        """Return a key that is equal for two occurrences if the pattern itself is unchanged."""
        return self.source, self.flags, bool(self.unreadable)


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
