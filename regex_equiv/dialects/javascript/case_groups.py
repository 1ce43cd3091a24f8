"""Quirks of V8 in "case groups": the groups that set or clear the flag i.

V8 keeps the current flags in one variable while it compiles a pattern's graph, and does not always
restore them after a branch. `(?i:a|[b])` then fails on `B`. This module gives a quirk to every case
group except those that are simple enough for V8 to compile correctly.
"""

import re
from math import prod
from typing import NamedTuple

from ...charset.engine_tables import case_folding
from ...parsing.pattern_parser import PatternParser
from ...syntax.nodes import Choice, Look, Node, Repeat, postorder
from ...syntax.pattern import Quirk

# Beyond this many paths or characters, V8 defers parts of the graph and compiles them under
# whichever flags were set last.
_MAX_PATHS = 9
_MAX_PATTERN_CHARS = 100

_ESCAPE_OR_CLASS = re.compile(r"\\.|\[(?:\\.|[^\]\\])*+", re.DOTALL)
_UNCASED_CLASS = re.compile(r"\[(?:[0-9]-[0-9]|\\[ds]|[\x00-,./:-@^_`{-\x7f0-9])*+-?")
# On Latin-1 text, V8 drops a letter above U+00FF without checking whether the group's flag i lets
# the letter match a Latin-1 character.
_MAYBE_WIDE = re.compile(r"[^\x00-\xff]|\\u")


class CaseGroup(NamedTuple):
    """A group that sets or clears the flag i. `text` is its source, without the closing `)`."""

    body: Node
    position: int
    text: str


def case_group_quirks(
    groups: list[CaseGroup], tree: Node, parser: PatternParser, is_unicode: bool
) -> list[Quirk]:
    """Return a quirk for the first of `groups` that V8 may compile wrongly, if there is one.

    A group that branches but is otherwise safe adds a note to `parser` instead.
    """
    has_class = _has_cased_class(parser.text, is_unicode)
    is_large = len(parser.text) > _MAX_PATTERN_CHARS or _count_paths(tree) > _MAX_PATHS
    for group in groups:
        parser.budget.tick(len(group.text))
        branching = [
            node for node in postorder(group.body) if isinstance(node, Choice | Repeat | Look)
        ]
        if (
            _MAYBE_WIDE.search(group.text)
            or (branching and is_large)
            or (has_class and (is_unicode or not all(map(_is_simple_repeat, branching))))
        ):
            why = "V8 can lose track of the flag; write out the cases, as in [aA]"
            construct = "a group that sets or clears the flag i"
            cased = case_folding("javascript", "case" if is_unicode else "legacy-case").cased
            return [Quirk(construct, group.position, why, only_with=cased)]
        if branching:
            text = "V8 can misread a group that changes the flag i once a process has compiled"
            parser.add_note("engine-version", f"{text} many patterns; write out the cases")
    return []


def _has_cased_class(text: str, is_unicode: bool) -> bool:
    """Return whether the pattern `text` may have a class or class escape that depends on case."""
    return any(
        not _UNCASED_CLASS.fullmatch(part) if part[0] == "[" else is_unicode and part[1] in "pPwWbB"
        for part in _ESCAPE_OR_CLASS.findall(text)
    )


def _count_paths(tree: Node) -> int:
    """Return an upper bound on how many copies V8 makes of a node, capped at _MAX_PATHS + 1.

    V8 unrolls up to three required and three optional iterations of a repeat.
    """
    paths: dict[Node, int] = {}
    for node in postorder(tree):
        child_paths = [paths[child] for child in node.children]
        count = sum(child_paths) if isinstance(node, Choice) else prod(child_paths)
        if isinstance(node, Repeat):
            optional = 1 if node.most is None else min(node.most - node.least, 3)
            count = count ** min(node.least, 3) * sum(count**n for n in range(optional + 1))
        paths[node] = min(max(count, 1), _MAX_PATHS + 1)
    return paths[tree]


def _is_simple_repeat(node: Node) -> bool:
    """Return whether `node` is a greedy repeat of a leaf, such as a letter or a class."""
    return isinstance(node, Repeat) and not node.lazy and not node.children[0].children
