"""Describe what code does with a pattern.

- An *application* is a way to run a pattern, such as `search` from the start of the text.
- An *access* is one place where the code reads a part of a match.
- A *use* is one call: its application, its other arguments, and what is read from its result.
- The *usage* of a pattern is all of its uses that could be followed.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from ..options import GroupKey
from ..syntax.pattern import COMPARISON_LEVELS

LAST_GROUP = "last group"
"""The kind of access that asks which group closed last, as `lastindex` does."""


class Access(NamedTuple):
    """One place where the code reads a part of a match."""

    kind: str
    """What is read: "text", "start", "end", "span" or LAST_GROUP."""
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


ONLY_TESTED = GroupsRead("strings", only_accesses=True)
SPAN_ONLY = GroupsRead("spans")
ALL_GROUPS = GroupsRead("groups", None)
READS_LAST_GROUP = GroupsRead("groups", None, (Access(LAST_GROUP, 0),))


def merge_groups_read(parts: Iterable[GroupsRead]) -> GroupsRead:
    """Return a GroupsRead that covers everything that any of `parts` covers."""
    parts = [ONLY_TESTED, *parts]
    keys = dict.fromkeys(key for part in parts for key in part.groups or ())
    return GroupsRead(
        max((part.same for part in parts), key=COMPARISON_LEVELS.index),
        None if any(part.groups is None for part in parts) else tuple(keys),
        tuple(access for part in parts for access in part.accesses),
        all(part.only_accesses for part in parts),
    )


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

    @property
    def is_substitution(self) -> bool:
        """Return True if the call replaces what it matches."""
        return "sub" in self.call or "replace" in self.call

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
    """The names by which another file could refer to the pattern's text, or to a part of it."""

    def at(self, place: str, line: int) -> "Usage":
        """Return this usage, with the given location for each use that has none."""
        return self._replace(
            uses=tuple(
                use if use.line else use._replace(place=place, line=line) for use in self.uses
            )
        )


UNKNOWN_USAGE = Usage(escapes=True)
UNKNOWN_TEXT_USAGE = Usage(escapes=True, escapes_as_text=True)


def single_use(
    mode: str,
    groups_read: GroupsRead,
    at_any_position: bool = False,
    *,
    call: str = "",
    template: str | bytes | None = None,
    arguments: str = "",
) -> Usage:
    """Return the usage of a pattern that is applied in one call. Use describes the keywords."""
    return Usage((Use(Application(mode, at_any_position), groups_read, call, template, arguments),))


def merge_usages(usages: Iterable[Usage], shared_names: Iterable[str] = ()) -> Usage:
    """Combine the usages of one pattern.

    The pattern escapes if it has no use, since one that seems unused is probably used elsewhere.
    """
    usages = list(usages)
    uses = sorted((use for usage in usages for use in usage.uses), key=lambda use: use.line)
    names = dict.fromkeys([*shared_names, *(n for usage in usages for n in usage.shared_names)])
    return Usage(
        tuple(uses),
        tuple(names),
        not uses or any(usage.escapes for usage in usages),
        any(usage.escapes_as_text for usage in usages),
        tuple(dict.fromkeys(name for usage in usages for name in usage.shared_text_names)),
    )
