"""Where `re` departs from its documentation; docs/python-quirks.md has an example of each."""

import re
import warnings
from contextlib import nullcontext
from functools import cache

from ...charset import CharSet
from ...runtime.budget import Budget
from ...syntax.analysis import groups_always_set, groups_in
from ...syntax.nodes import EMPTY, Chars, Choice, Group, Literal, Node, Sequence, postorder
from ...syntax.pattern import Quirk, Spans
from ...text import as_text
from .characters import CharClass
from .flags import bits_of

_SEARCHES = ("search", "finditer")
_WARNED_ABOUT = re.compile(r"\[\[|--|&&|~~|\|\||\(\?\([^\w]|[\x80-\xff]")


def ask_re(source: str | bytes, letters: str, text: str, mode: str) -> list[Spans]:
    # Silencing warnings is not thread-safe, so it is done only where re may give one.
    may_warn = _WARNED_ABOUT.search(as_text(source))
    with warnings.catch_warnings(action="ignore") if may_warn else nullcontext():
        compiled = re.compile(source, bits_of(letters))
    found = getattr(compiled, mode)(text.encode("latin-1") if isinstance(source, bytes) else text)
    matches = found if mode == "finditer" else [found] if found else []
    return [tuple(None if span[0] < 0 else span for span in match.regs) for match in matches]


@cache
def _misbehaves(pattern: str, text: str, expected: tuple[tuple[int, int], ...]) -> bool:
    match = re.search(pattern, text)
    return match is None or match.regs != expected


def _is_empty(node: Node) -> bool:
    return all(part is EMPTY or type(part) is Sequence for part in postorder(node))


class QuirkCollector:
    """Collects, as a pattern is read, the caveats that the running `re` calls for."""

    def __init__(self, budget: Budget) -> None:
        self.quirks: list[Quirk] = []
        self.has_scoped_charset = False
        self.mismerged: dict[Node, int] = {}
        """Items that change their meaning if `re` merges their alternation into one class."""
        self._budget = budget
        self._classes: dict[Node, tuple[CharClass, int, bool, bool]] = {}
        self._unrestored: dict[int, Quirk] = {}
        self._referenced: set[int] = set()

    def note_possessive(self, body: Node, most: int | None, position: int) -> None:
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
                self._unrestored.update(dict.fromkeys(optional, quirk))
                for number in optional & self._referenced:
                    self.note_reference(number)

    def note_reference(self, number: int) -> None:
        self._referenced.add(number)
        if quirk := self._unrestored.pop(number, None):
            self.quirks.append(Quirk(quirk.construct, quirk.position, quirk.why))

    def note_early_condition(self, position: int) -> None:
        why = "re can see the ends that abandoned attempts left for such a group"
        self.quirks.append(Quirk("condition on a group that is not yet closed", position, why))

    def note_literal(self, node: Node, char: str, position: int) -> None:
        """Note the last character of a run that ignores case."""
        is_astral_capital = char > "\uffff" and char.lower() != char
        if is_astral_capital and _misbehaves("(?i)\U00010400|a", "\U00010400", ((0, 1),)):
            self.mismerged[node] = position

    def note_class(
        self, node: Node, written: CharClass, position: int, is_ascii: bool, ignores_case: bool
    ) -> None:
        self._classes[node] = written, position, is_ascii, ignores_case
        if ignores_case and len(set(written.ranges)) == 1 and not written.negated:
            self.note_literal(node, chr(written.ranges[0][0]), position)

    def note_alternatives(self, branches: list[Node]) -> None:
        for last in branches:
            while isinstance(last, Sequence):
                # `re` drops empty groups before it merges the alternatives.
                last = next((c for c in reversed(last.children) if not _is_empty(c)), EMPTY)
            if last in self.mismerged:
                why = "this Python's re can fail to match it there, even by itself"
                construct = "caseless capital above U+FFFF at the end of an alternative"
                self.quirks.append(Quirk(construct, self.mismerged.pop(last), why))

    def search_starts(self, tree: Node, is_ascii: bool) -> CharSet | None:
        """`re` skips ahead to a pattern's first class, but reads it under the outermost flags."""
        if not _misbehaves(r"(?a:\W)", "é", ((0, 1),)):
            return None
        misread = {
            node: outer
            for node, (written, _, inner_ascii, _) in self._classes.items()
            if not written.chars(inner_ascii, False, self._budget)
            <= (outer := written.chars(is_ascii, False, self._budget))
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
                        Quirk(construct, self._classes[node][1], why, modes=_SEARCHES)
                    )
                    break
        return None
