"""Describe what code does with a pattern.

- An *application* is a way to run a pattern, such as `search` from the start of the text.
- An *access* is one place where the code reads a part of a match.
- A *use* is one call: its application, its other arguments, and what is read from its result.
- The *usage* of a pattern is all of its uses that could be followed.
"""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from ..options import GroupKey
from ..syntax.pattern import COMPARISON_LEVELS

KNOWN_KINDS = ("text", "start", "end", "span")
LAST_GROUP = "last group"
"""The kind of access that asks which group closed last, as `lastindex` does."""


class Access(NamedTuple):
    """One place where the code reads a part of a match."""

    kind: str
    """What is read: one of KNOWN_KINDS, LAST_GROUP, or else the code that reads it."""
    key: GroupKey
    """The group's number or name. The whole match is 0."""
    target: str = ""
    """The variable, keyword or key that receives the value, if there is one."""


class GroupsRead(NamedTuple):
    """The parts of a match that the code looks at.

    `same` is the comparison level that covers those parts. `groups` lists the groups in the order
    in which they are read, or is None if any group may be read. `accesses` are in source order.
    """

    same: str
    groups: tuple[GroupKey, ...] | None = ()
    accesses: tuple[Access, ...] = ()
    only_accesses: bool = False
    """Whether nothing is read but `accesses`, and whether there is a match."""
    templates: tuple[str | bytes, ...] = ()
    """Templates whose groups are read as well. Which those are depends on the pattern."""
    sees_other_groups: bool = False
    """Whether what is read from a group also depends on which other groups took part."""
    group_counts: tuple[int, ...] = ()
    """The numbers of groups that the code unpacks. With any other number, it fails."""

    @classmethod
    def of(cls, keys: Iterable[GroupKey]) -> "GroupsRead":
        """Return the result of reading the whole match and the groups in `keys`."""
        groups = tuple(dict.fromkeys(key for key in keys if key != 0))
        return cls("groups" if groups else "spans", groups)

    @classmethod
    def by(cls, kind: str, keys: Iterable[GroupKey], target: str = "") -> "GroupsRead":
        """Return the result of accessing each of `keys`, or the whole match if there are none."""
        accesses = tuple(Access(kind, key, target) for key in list(keys) or [0])
        groups_read = cls.of(access.key for access in accesses)
        return groups_read._replace(accesses=accesses, only_accesses=True)

    def can_unpack(self, group_count: int) -> bool:
        """Return False if the code fails to unpack a match that has this many groups."""
        return all(count == group_count for count in self.group_counts)


ONLY_TESTED = GroupsRead("strings", only_accesses=True)
SPAN_ONLY = GroupsRead("spans")
ALL_GROUPS = GroupsRead("groups", None)


def merge_groups_read(parts: Iterable[GroupsRead]) -> GroupsRead:
    """Return a GroupsRead that covers everything that any of `parts` covers."""
    parts = [ONLY_TESTED, *parts]
    keys = dict.fromkeys(key for part in parts for key in part.groups or ())
    return GroupsRead(
        max((part.same for part in parts), key=COMPARISON_LEVELS.index),
        None if any(part.groups is None for part in parts) else tuple(keys),
        tuple(access for part in parts for access in part.accesses),
        all(part.only_accesses for part in parts),
        tuple(template for part in parts for template in part.templates),
        any(part.sees_other_groups for part in parts),
        tuple(count for part in parts for count in part.group_counts),
    )


class Application(NamedTuple):
    """A way to run a pattern: a mode, and where matching starts."""

    mode: str
    at_any_position: bool = False
    """Whether the code chooses the start position, so that the pattern can see earlier text."""


class Use(NamedTuple):
    """One call that applies a pattern."""

    application: Application
    groups_read: GroupsRead
    call: str = ""
    """The kind of result, such as "split". It is empty for a match or a test."""
    template: str | bytes | None = None
    """The template of a substitution, if it is known and the code sees nothing but the output."""
    arguments: str = ""
    """The code of everything else that affects the result, apart from the text that is searched."""
    place: str = ""
    """The name of the enclosing function."""
    line: int = 0
    order: tuple[int, int] = (0, 0)
    """A key that sorts the calls of a function in the order in which they are evaluated."""
    path: str = ""
    """The file that has the call, if that is not the pattern's own."""
    subject: str = ""
    """The start of the code of the text that is searched."""
    readings: tuple[tuple[Hashable, Hashable], ...] = ()
    """For each place that takes something from the match, the kind of value that it gets."""
    is_doubtful: bool = False
    """Whether objects that have nothing to do with regexes often have such a method."""

    @property
    def is_substitution(self) -> bool:
        """Return True if the call replaces what it matches."""
        return self.call.startswith("replace")

    @property
    def effect(self) -> tuple[object, ...]:
        """Return a key that is equal for two uses if they do the same, wherever they are."""
        return self.call_signature, self.groups_read

    @property
    def call_signature(self) -> tuple[object, ...]:
        """Return a key that is equal for two uses if they differ at most in what they read."""
        return self.application, self.call, self.template, self.arguments


class Usage(NamedTuple):
    """What the code of a file does with a pattern."""

    uses: tuple[Use, ...] = ()
    shared_names: tuple[str, ...] = ()
    """The names by which another file could refer to the pattern."""
    escapes: bool = False
    """Whether the pattern is also passed somewhere that the analysis cannot follow."""
    escapes_as_text: bool = False
    """Whether it is passed there as a string, which may become a part of a longer pattern."""
    shared_text_names: tuple[str, ...] = ()
    """The names by which another file could refer to the pattern's text."""
    is_exported: bool = False
    """Whether the file offers the pattern to other code, and no file was seen to take it."""


UNKNOWN_USAGE = Usage(escapes=True)
UNKNOWN_TEXT_USAGE = Usage(escapes=True, escapes_as_text=True)


def single_use(mode: str, groups_read: GroupsRead, at_any_position: bool = False) -> Usage:
    """Return the usage of a pattern that is applied in one way."""
    return Usage((Use(Application(mode, at_any_position), groups_read),))


def merge_usages(usages: Iterable[Usage]) -> Usage:
    """Combine the usages of one pattern."""
    usages = list(usages)
    uses = (use for usage in usages for use in usage.uses)
    return Usage(
        tuple(sorted(uses, key=lambda use: (use.path, use.line))),
        tuple(dict.fromkeys(name for usage in usages for name in usage.shared_names)),
        any(usage.escapes for usage in usages),
        any(usage.escapes_as_text for usage in usages),
        tuple(dict.fromkeys(name for usage in usages for name in usage.shared_text_names)),
        any(usage.is_exported for usage in usages),
    )
