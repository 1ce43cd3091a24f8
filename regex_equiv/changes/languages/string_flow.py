"""Follow the strings of a Java or JavaScript file into its patterns, and out of the file.

A string is *compiled* if it is a part of a pattern that was found. It *leaks* if it is also
exported or passed to other code, which may make it a part of another pattern.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import ClassVar

from tree_sitter import Language, Node

from ..occurrences import Occurrence, Unreadable
from ..resemblance import is_named_like_pattern, looks_like_regex, seems_to_be_regex
from ..uses import (
    ALL_GROUPS,
    UNKNOWN_TEXT_USAGE,
    Access,
    GroupsRead,
    Usage,
    merge_groups_read,
    merge_usages,
    single_use,
)
from ..wrappers import Wrapper
from .parsed import field, parts_of, text_of, tokens_of
from .string_parts import StringPartsFile

# A longer list is not taken for a row, and a larger cell is not compared. This bounds the cost.
_MAX_ROW_CELLS = 12
_MAX_CELL_BYTES = 2_000
_ASSUMPTION = "this string is assumed to be a regex without flags; the file does not compile it"
_PROSE = re.compile(r"[a-z] [a-z]+ [a-z]")


def cells_of(row: Node) -> list[Node]:
    """Return the cells of a row of a table, or none if it is too long to be one."""
    return parts_of(row) if row.named_child_count <= _MAX_ROW_CELLS else []


def unknown_read(code: str, target: str) -> GroupsRead:
    """Return the result of an access that may read any group. Changing `code` counts as an edit."""
    return ALL_GROUPS._replace(accesses=(Access(code, 0, target),))


def unknown_call(call: str, arguments: str, groups_read: GroupsRead = ALL_GROUPS) -> Usage:
    """Return the usage of a call that is not modelled. Changing the call counts as an edit."""
    groups_read = merge_groups_read([groups_read, ALL_GROUPS])
    return single_use("finditer", groups_read, call=call, arguments=arguments)._replace(
        escapes=True
    )


class StringFlowFile(StringPartsFile):
    """A parsed file whose patterns also come from wrappers, tables and string constants."""

    string_values: ClassVar[str]
    """A query for the expressions that may be strings and are assigned, passed or listed."""
    mutators: ClassVar[tuple[str, ...]]
    """The methods that change the object on which they are called."""

    def __init__(self, language: Language, data: bytes, wrappers: tuple[Wrapper, ...]) -> None:
        super().__init__(language, data)
        self._wrappers = wrappers
        self._leaks: dict[Node, Usage | None] = {}
        self.wrapped: dict[Node, Wrapper] = {}
        """The wrapper to which each of these arguments is passed as the pattern."""
        self.compiled: set[Node] = set()
        """The expressions that are a part of some pattern."""

    def flag_letters(self, flags: Node) -> str:
        """Return the sorted letters of the flags in an expression, or raise Unreadable."""
        raise NotImplementedError

    def row_of(self, cell: Node) -> list[Node]:
        """Return the cells of the row of a table that `cell` is in, if there is one."""
        raise NotImplementedError

    def wrapper_arguments(self, wrapper: Wrapper, name: Node) -> Iterator[tuple[Node, Node | None]]:
        """Yield the pattern and the flags, if the mention `name` is a call of `wrapper`."""
        raise NotImplementedError

    def shared_names(self, declarations: list[Node]) -> list[str]:
        """Return the declared names that other files can use although they are not exported."""
        return []

    def occurrences(self) -> list[Occurrence]:
        found = super().occurrences()
        found += self._wrapper_patterns()
        compiled = set(self.compiled)
        values = (node for node in self.run_query(self.string_values) if node not in compiled)
        found += filter(None, map(self._uncompiled_pattern, values))
        self.compiled = compiled
        return found

    def occurrence(
        self, node: Node, evaluate: Callable[[], tuple[str, str]], use: Callable[[], Usage]
    ) -> Occurrence:
        occurrence = super().occurrence(node, evaluate, use)
        self.compiled |= self.followed
        if constants := list(self.sources)[1:]:
            occurrence.use = lambda: merge_usages(
                [use(), *filter(None, map(self._leak_of, constants))]
            )
        occurrence.companions = ", ".join(
            tokens_of(cell) if cell.end_byte - cell.start_byte <= _MAX_CELL_BYTES else cell.type
            for cell in self.row_of(node)
            if node not in (cell, field(cell, "value"))
        )
        return occurrence

    def text_occurrence(
        self, node: Node, use: Callable[[], Usage], pattern: Node, flags: Node | None = None
    ) -> Occurrence:
        """Return the Occurrence at `node` of a pattern that is given as a string, with flags."""
        letters = partial(self.flag_letters, flags) if flags else str
        occurrence = self.occurrence(node, lambda: (self.value(pattern), letters()), use)
        if occurrence.unreadable:
            with suppress(Unreadable, RecursionError):
                occurrence.pieces, occurrence.flags = self.pieces(pattern), letters()
        return occurrence

    def _wrapper_patterns(self) -> Iterator[Occurrence]:
        """Yield the strings that are passed to wrappers, and record all such arguments."""
        for wrapper in self._wrappers:
            for name in self.mentions(wrapper.name.rpartition(".")[2]):
                for pattern, flags in self.wrapper_arguments(wrapper, name):
                    is_new = self.wrapped.setdefault(pattern, wrapper) is wrapper
                    if is_new and not self.is_compiled(pattern):
                        use = partial(self.located, wrapper.usage, name)
                        yield self._wrapped_pattern(use, pattern, flags)

    def _wrapped_pattern(
        self, use: Callable[[], Usage], pattern: Node, flags: Node | None
    ) -> Occurrence:
        occurrence = self.text_occurrence(pattern, use, pattern, flags)
        if occurrence.unreadable and flags is not None:
            occurrence.source = f"{occurrence.source!s}; {tokens_of(flags)}"
        return occurrence

    def _uncompiled_pattern(self, value: Node) -> Occurrence | None:
        """Return the pattern in a string that seems to be a regex, or None."""
        holder = value.parent
        assert holder is not None
        with suppress(Unreadable, RecursionError):
            label = self.labels.get(holder.type)
            name = text_of(field(holder, label)).strip("'\"").rpartition(".")[2] if label else ""
            if not label and _PROSE.search(text_of(value)):
                return None
            is_likely = is_named_like_pattern(name) or looks_like_regex(text_of(value))
            if is_likely and self.has_text(value) and seems_to_be_regex(name, self.value(value)):
                occurrence = self.text_occurrence(value, lambda: UNKNOWN_TEXT_USAGE, value)
                occurrence.assumption = _ASSUMPTION
                return occurrence
        return None

    def _leak_of(self, constant: Node) -> Usage | None:
        """Return what other code may do with a compiled string, or None if it can do nothing."""
        if constant not in self._leaks:
            self._leaks[constant] = None
            if self.value_or_none(constant) is not None and self.is_text(constant):
                places, declarations = self.destinations(constant)
                is_passed_on = not self.compiled.issuperset(places)
                if is_passed_on or any(map(self.is_exported, declarations)):
                    self._leaks[constant] = UNKNOWN_TEXT_USAGE
                elif names := self.shared_names(declarations):
                    self._leaks[constant] = Usage(shared_names=tuple(names))
        return self._leaks[constant]
