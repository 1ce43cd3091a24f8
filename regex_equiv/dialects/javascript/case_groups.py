"""V8 and the groups that set or clear the flag i.

V8 keeps "the flags now" in one variable while it walks a pattern's graph, and does not always
put it back after a branch. `(?i:a|[b])` then fails on `B`. What follows is where it cannot stray.
"""

import re
from math import prod
from typing import NamedTuple

from ...charset.engine_tables import case_folding
from ...parsing.pattern_parser import PatternParser
from ...syntax.nodes import Choice, Look, Node, Repeat, postorder
from ...syntax.pattern import Quirk

# Past these, V8 puts off parts of the graph and compiles them under whatever flags come last.
_MAX_PATHS = 9
_MAX_LENGTH = 100

_ESCAPE_OR_CLASS = re.compile(r"\\.|\[(?:\\.|[^\]\\])*+", re.DOTALL)
_UNCASED_CLASS = re.compile(r"\[(?:[0-9]-[0-9]|\\[ds]|[\x00-,./:-@^_`{-\x7f0-9])*+-?")
# On Latin-1 text, V8 drops a wider letter without asking the group whether it has a case there.
_MAYBE_WIDE = re.compile(r"[^\x00-\xff]|\\u")


class CaseGroup(NamedTuple):
    body: Node
    position: int
    text: str


def case_group_quirks(
    groups: list[CaseGroup], tree: Node, parser: PatternParser, is_unicode: bool
) -> list[Quirk]:
    has_class = _has_cased_class(parser.text, is_unicode)
    is_large = len(parser.text) > _MAX_LENGTH or _paths(tree) > _MAX_PATHS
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
            construct = "this group that sets or clears the flag i"
            cased = case_folding("javascript", "case" if is_unicode else "legacy-case").cased
            return [Quirk(construct, group.position, why, only_with=cased)]
        if branching:
            text = "V8 can misread a group that changes the flag i once a process has compiled"
            parser.add_note("engine-version", f"{text} many patterns; write out the cases")
    return []


def _has_cased_class(text: str, is_unicode: bool) -> bool:
    return any(
        not _UNCASED_CLASS.fullmatch(part) if part[0] == "[" else is_unicode and part[1] in "pPwWbB"
        for part in _ESCAPE_OR_CLASS.findall(text)
    )


def _paths(tree: Node) -> int:
    """At most how many copies V8 makes of a part: it unrolls up to three repeats."""
    paths: dict[Node, int] = {}
    for node in postorder(tree):
        inner = [paths[child] for child in node.children]
        count = sum(inner) if isinstance(node, Choice) else prod(inner)
        if isinstance(node, Repeat):
            optional = 1 if node.most is None else min(node.most - node.least, 3)
            count = count ** min(node.least, 3) * sum(count**n for n in range(optional + 1))
        paths[node] = min(max(count, 1), _MAX_PATHS + 1)
    return paths[tree]


def _is_simple_repeat(node: Node) -> bool:
    return isinstance(node, Repeat) and not node.lazy and not node.children[0].children
