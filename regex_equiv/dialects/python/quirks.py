"""The cases in which `re` departs from its documentation.

docs/engines.md has an example of each.
"""

import re
import warnings
from contextlib import nullcontext
from functools import cache

from ...charset import CharSet
from ...runtime.budget import Budget
from ...syntax.nodes import EMPTY, Chars, Choice, Group, Literal, Node, Sequence, postorder
from ...syntax.pattern import Quirk, Spans
from ...syntax.tree_facts import groups_always_set, groups_in
from ...text import as_text
from .characters import CharClass
from .flags import flag_bits

_SEARCH_MODES = ("search", "finditer")
_MAY_CAUSE_WARNING = re.compile(r"\[\[|--|&&|~~|\|\||\(\?\([^\w]|[\x80-\xff]")


def run_re(source: str | bytes, letters: str, text: str, mode: str) -> list[Spans]:
    """Return the spans of the matches that `re` itself finds in `text` under `mode`."""
    # Silencing warnings is not thread-safe, so it is done only where re may give one.
    may_warn = _MAY_CAUSE_WARNING.search(as_text(source))
    with warnings.catch_warnings(action="ignore") if may_warn else nullcontext():
        compiled = re.compile(source, flag_bits(letters))
    found = getattr(compiled, mode)(text.encode("latin-1") if isinstance(source, bytes) else text)
    matches = found if mode == "finditer" else [found] if found else []
    return [tuple(None if span[0] < 0 else span for span in match.regs) for match in matches]


@cache
def _misbehaves(pattern: str, text: str, expected: tuple[tuple[int, int], ...]) -> bool:
    """Return True if searching `text` with the running `re` does not give the `expected` spans."""
    match = re.search(pattern, text)
    return match is None or match.regs != expected


def _is_empty(node: Node) -> bool:
    return all(part is EMPTY or type(part) is Sequence for part in postorder(node))


class QuirkCollector:
    """Collects, while a pattern is parsed, the quirks that apply to the running `re`."""

    def __init__(self, budget: Budget) -> None:
        self.quirks: list[Quirk] = []
        self.has_scoped_charset = False
        self.unsafe_to_merge: dict[Node, int] = {}
        """The positions of nodes that change meaning if `re` merges alternatives into one class."""
        self._budget = budget
        self._classes: dict[Node, tuple[CharClass, int, bool, bool]] = {}
        """For each class node: the class, its position, and whether the flags a and i are on."""
        self._unrestored_groups: dict[int, Quirk] = {}
        """The quirks of groups whose spans `re` may fail to restore when it backtracks."""
        self._referenced: set[int] = set()

    def check_possessive(self, body: Node, most: int | None, position: int) -> None:
        """Add a quirk if the running `re` mishandles a possessive repeat of `body`."""
        if isinstance(body, Chars) or (isinstance(body, Literal) and len(body.text) == 1):
            return
        if _misbehaves("(?:ab?c)*+", "aca", ((0, 2),)):
            why = "this Python's re loses its place after a failed iteration (fixed in 3.11.5)"
            self.quirks.append(Quirk("possessive repeat of a group", position, why))
        elif most != 1 and _misbehaves("(?:(a)|b)*+", "ab", ((0, 2), (0, 1))):
            groups = groups_in(body, self._budget)
            if groups and (optional := groups - groups_always_set(body, self._budget)):
                why = "this Python's re does not restore such a group when it backtracks"
                quirk = Quirk("optional group in a possessive repeat", position, why, "groups")
                self.quirks.append(quirk)
                self._unrestored_groups.update(dict.fromkeys(optional, quirk))
                for number in optional & self._referenced:
                    self.record_reference(number)

    def record_reference(self, number: int) -> None:
        """Record a reference to a group.

        If `re` may fail to restore that group, add a quirk that affects which strings match.
        """
        self._referenced.add(number)
        if quirk := self._unrestored_groups.pop(number, None):
            self.quirks.append(Quirk(quirk.construct, quirk.position, quirk.why))

    def add_early_condition(self, position: int) -> None:
        """Add the quirk for a conditional that tests a group before the group is closed."""
        why = "re can see group boundaries that are left over from abandoned attempts"
        self.quirks.append(Quirk("condition on a group that is not yet closed", position, why))

    def record_literal(self, node: Node, char: str, position: int) -> None:
        """Record the last character of a caseless run, if `re` would merge it wrongly."""
        is_astral_capital = char > "\uffff" and char.lower() != char
        if is_astral_capital and _misbehaves("(?i)\U00010400|a", "\U00010400", ((0, 1),)):
            self.unsafe_to_merge[node] = position

    def record_class(
        self, node: Node, char_class: CharClass, position: int, is_ascii: bool, ignores_case: bool
    ) -> None:
        """Record a character class and its flags, for `search_starts` and `check_alternatives`."""
        self._classes[node] = char_class, position, is_ascii, ignores_case
        if ignores_case and len(set(char_class.ranges)) == 1 and not char_class.negated:
            self.record_literal(node, chr(char_class.ranges[0][0]), position)

    def check_alternatives(self, branches: list[Node]) -> None:
        """Add a quirk for each alternative that ends in a node that `re` may merge wrongly."""
        for last in branches:
            while isinstance(last, Sequence):
                # `re` drops empty groups before it merges the alternatives.
                last = next(
                    (child for child in reversed(last.children) if not _is_empty(child)), EMPTY
                )
            if last in self.unsafe_to_merge:
                why = "this Python's re can fail to match it there, even by itself"
                construct = "caseless capital above U+FFFF at the end of an alternative"
                self.quirks.append(Quirk(construct, self.unsafe_to_merge.pop(last), why))

    def search_starts(self, tree: Node, is_ascii: bool) -> CharSet | None:
        """Return the characters to which `re` wrongly limits the start of a search, or None.

        `re` skips ahead to a pattern's leading class, but interprets that class under the outermost
        flags. If it is unclear which class leads, add a quirk and return None.
        """
        if not _misbehaves(r"(?a:\W)", "é", ((0, 1),)):
            return None
        misread = {
            node: outer
            for node, (char_class, _, inner_ascii, _) in self._classes.items()
            if not char_class.chars(inner_ascii, False, self._budget)
            <= (outer := char_class.chars(is_ascii, False, self._budget))
        }
        first = tree
        while isinstance(first, Sequence | Group):
            first = first.children[0]
        if first in misread and not self._classes[first][3]:
            return misread[first]
        # Empty groups vanish and alternatives merge, which can bring another class to the front.
        if first in misread or isinstance(first, Choice) or getattr(first, "text", None) == "":
            for node in postorder(first if isinstance(first, Choice) else tree):
                if node in misread:
                    construct = "leading class under a scoped 'a' or 'u' flag"
                    why = "re may look for a match's start with the class under the outer flags"
                    self.quirks.append(
                        Quirk(construct, self._classes[node][1], why, modes=_SEARCH_MODES)
                    )
                    break
        return None
