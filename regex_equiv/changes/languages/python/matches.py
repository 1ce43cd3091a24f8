"""Work out which parts of a match Python code reads."""

import ast
from collections.abc import Callable, Iterable

from ...uses import (
    ALL_GROUPS,
    ONLY_TESTED,
    READS_LAST_GROUP,
    SPAN_ONLY,
    Access,
    GroupsRead,
    Usage,
    Use,
    merge_groups_read,
)
from .destinations import destinations, is_only_tested, loop_target, target_of, unpacked_into
from .names import Names
from .values import Values

# The kind of access that stands for unpacking all groups. Its key is the number of targets.
_UNPACKING = "unpacking"


def with_group_count(usage: Usage, group_count: Callable[[], int | None]) -> Usage:
    """Return `usage` for a pattern with the given number of groups, which is None if unknown.

    Unpacking fails unless there is one target for each group. All groups are compared in that case.
    """

    def resolved(use: Use) -> Use:
        read = use.groups_read
        counts = {access.key for access in read.accesses if access.kind == _UNPACKING}
        if not counts:
            return use
        accesses = tuple(access for access in read.accesses if access.kind != _UNPACKING)
        read = read if counts == {group_count()} else ALL_GROUPS
        return use._replace(groups_read=read._replace(accesses=accesses))

    return usage._replace(uses=tuple(map(resolved, usage.uses))) if usage.uses else usage


class MatchReader:
    """Follows match objects, and their groups, through the variables of one file."""

    def __init__(self, names: Names, values: Values) -> None:
        self._names = names
        self._values = values

    def read_from(self, match: ast.expr) -> GroupsRead:
        """Return the groups read from a match object, in all the places that it reaches."""
        return self._read_everywhere(match, self._read_from_match)

    def read_from_each(self, matches: ast.expr) -> GroupsRead:
        """Return the groups read from the result of `finditer`."""
        target = loop_target(self._names, matches)
        if not isinstance(target, ast.Name) or self._names.is_crowded(target):
            return ALL_GROUPS
        return merge_groups_read([SPAN_ONLY, *map(self.read_from, self._names.loads_of(target))])

    def read_from_rows(self, rows: ast.expr) -> GroupsRead:
        """Return the groups read from the result of `findall`."""
        read = self._read_everywhere(rows, self._read_from_rows)
        return read if read.accesses else ALL_GROUPS

    def _read_everywhere(
        self, value: ast.expr, read_at: Callable[[ast.expr], GroupsRead]
    ) -> GroupsRead:
        places, shared_names = destinations(self._names, value)
        is_stored = any(isinstance(place, ast.Attribute) for place in places)
        if is_stored or (shared_names and not places):
            return ALL_GROUPS
        return merge_groups_read(map(read_at, places))

    def _read_from_match(self, match: ast.expr) -> GroupsRead:
        names = self._names
        match parent := names.parents[match]:
            case ast.Subscript() if parent.value is match:
                return self._read_by("text", [parent.slice], parent)
            case ast.Attribute(attr="lastindex" | "lastgroup"):
                return READS_LAST_GROUP
            case ast.Attribute(attr=method):
                call = names.parents[parent]
                if not isinstance(call, ast.Call) or call.func is not parent:
                    return ALL_GROUPS
                if method in ("group", "start", "end", "span"):
                    return self._read_by(method.replace("group", "text"), call.args, call)
                readers = {"groups": self._read_from_tuple, "groupdict": self._read_from_dict}
                if method in readers:
                    read = self._read_everywhere(call, readers[method])
                    # With a default, a group that did not match can look like one that did.
                    is_plain = not call.args and not call.keywords
                    return read if is_plain else merge_groups_read([read, ALL_GROUPS])
        return ONLY_TESTED if is_only_tested(names, match) else ALL_GROUPS

    def _read_by(self, kind: str, keys: list[ast.expr], access: ast.AST) -> GroupsRead:
        """Return what `access` reads, which is a `kind` of the groups in `keys`."""
        values = list(map(self._values.value_or_none, keys))
        if not all(type(value) in (int, str) for value in values):
            return ALL_GROUPS
        targets = unpacked_into(self._names, access)
        if kind == "span" and len(targets) == 2:
            ends = zip(("start", "end"), map(ast.unparse, targets), strict=True)
            return merge_groups_read(GroupsRead.by(end, values, target) for end, target in ends)
        # A starred target receives all the values that the other targets leave.
        extra = len(values) - len(targets)
        targets = [t for t in targets for _ in range(1 + extra * isinstance(t, ast.Starred))]
        if len(targets) == len(values) > 1:
            return _read_into(values, targets)
        return GroupsRead.by(kind, values, target_of(self._names, access))

    def _read_from_tuple(self, groups: ast.expr) -> GroupsRead:
        parent = self._names.parents[groups]
        if isinstance(parent, ast.Subscript) and parent.value is groups:
            index = self._values.value_or_none(parent.slice)
            if type(index) is int and index >= 0:
                return GroupsRead.by("text", [index + 1], target_of(self._names, parent))
        return _unpacking(unpacked_into(self._names, groups))

    def _read_from_dict(self, groups: ast.expr) -> GroupsRead:
        access, key = self._names.parents[groups], None
        if isinstance(access, ast.Subscript) and isinstance(access.ctx, ast.Load):
            key = access.slice
        elif isinstance(access, ast.Attribute) and access.attr == "get":
            access = self._names.parents[access]
            key = access.args[0] if isinstance(access, ast.Call) and access.args else None
        name = key and self._values.value_or_none(key)
        if not isinstance(name, str):
            return ALL_GROUPS
        return GroupsRead.by("text", [name], target_of(self._names, access))

    def _read_from_rows(self, rows: ast.expr) -> GroupsRead:
        target = loop_target(self._names, rows)
        # With fewer than two groups, `findall` gives strings and not tuples.
        is_unpacked = isinstance(target, ast.Tuple | ast.List) and len(target.elts) > 1
        return _unpacking(getattr(target, "elts", []) if is_unpacked else [])


def _read_into(keys: Iterable[int | str], targets: list[ast.expr]) -> GroupsRead:
    return merge_groups_read(
        GroupsRead.by("text", [key], ast.unparse(target))
        for key, target in zip(keys, targets, strict=True)
    )


def _unpacking(targets: list[ast.expr]) -> GroupsRead:
    """Return what is read by distributing all groups among `targets`, which may be unknown."""
    read = _read_into(range(1, len(targets) + 1), targets)
    if not targets or any(isinstance(target, ast.Starred) for target in targets):
        return merge_groups_read([read, ALL_GROUPS])
    return read._replace(accesses=(*read.accesses, Access(_UNPACKING, len(targets))))
