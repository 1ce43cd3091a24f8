"""What can be written in one pattern, found by giving small pieces to its dialect's parser."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, reduce
from operator import or_

from ..charset import NO_CHARS, CharSet
from ..dialects import DIALECTS, Literals
from ..errors import RegexEquivError
from ..parsing.literals import php_delimited
from ..runtime.budget import Budget
from ..syntax.nodes import Choice, factors_of, single_character
from ..syntax.pattern import Pattern
from ..text import as_text
from .outline import Item, Outline

# The characters that a dot may leave out, in one dialect or another.
_LINE_BREAKS = ("", r"\n", r"\n\r\u2028\u2029", r"\n\r\x85\u2028\u2029")
_SET_MEMBER = re.compile(r"(?s)(?:\\.|.)(?:-(?:\\.|.))?")


class Notation:
    """The dialect, flags and delimiters of a pattern."""

    def __init__(self, pattern: Pattern, allows_lookbehind: bool) -> None:
        self._original = pattern
        self._dialect = DIALECTS[pattern.dialect]
        text, self._start, self._tail = as_text(pattern.source), 0, ""
        self._all_flags = pattern.flags
        if self._dialect.literals is Literals.ALWAYS:
            self._start, end, modifiers = php_delimited(pattern.source)
            self._tail, self._all_flags = text[end:], pattern.flags + modifiers
        self._head = text[: self._start]
        self._piece = cache(self._parse_piece)
        self._allows_lookbehind = allows_lookbehind

    @property
    def has_atomic_groups(self) -> bool:
        """Return True if the dialect has atomic groups, and so possessive repeats."""
        return self._piece("(?>a)") is not None

    @property
    def has_lookahead(self) -> bool:
        """Return True if the dialect has lookaheads."""
        return self._piece("(?=a)") is not None

    @property
    def has_lookbehind(self) -> bool:
        """Return True if the dialect has lookbehinds, and an edit may add one."""
        return self._allows_lookbehind and self._piece("(?<=a)") is not None

    @property
    def has_possessive_group_fault(self) -> bool:
        """Return True if a possessive repeat of a group can give wrong matches and groups."""
        return self._dialect.has_possessive_group_fault

    def parse(self, text: str, budget: Budget) -> Pattern:
        """Return the pattern that has `text` in the place of the original's source."""
        source = text.encode("latin-1") if isinstance(self._original.source, bytes) else text
        return self._dialect.read(source, self._original.flags, budget)

    def outline(self, text: str) -> Outline:
        """Return the outline of a version of the pattern."""
        end, flags = len(text) - len(self._tail), self._all_flags
        return Outline(text, self._start, end, "x" in flags, self._dialect, flags)

    def _parse_piece(self, body: str) -> Pattern | None:
        with suppress(RegexEquivError):
            return self.parse(self._head + body + self._tail, Budget())
        return None

    def chars(self, atom: str, place: Item) -> CharSet | None:
        """Return the characters that `atom` matches at `place`, or None if it is not one set."""
        closers = ")" * sum(setting.endswith(":") for setting in place.settings)
        piece = self._piece("".join(place.settings) + atom + closers)
        factors = factors_of(piece.tree) if piece else []
        if len(factors) != 1:
            return None
        is_split = self._dialect.splits_sets and type(factors[0]) is Choice and atom[0] != "("
        return single_character((*factors[0].children, factors[0])[0] if is_split else factors[0])

    def overlap(self, first: str, second: str, place: Item) -> bool:
        """Return True if two atoms are known to have a character in common."""
        one, other = self.chars(first, place), self.chars(second, place)
        return one is not None and other is not None and bool(one & other)

    def difference(self, atom: str, other: str, place: Item) -> str | None:
        """Return an atom for the characters that `atom` has and `other` lacks.

        Return None if that is all of them or none, or if it cannot be written.
        """
        first, second = self.chars(atom, place), self.chars(other, place)
        if first is None or second is None or not first & second or first <= second:
            return None
        for text in self._differences(atom, other, second, place):
            if self.chars(text, place) == first - second:
                return text
        return f"(?:(?!{other}){atom})" if self.has_lookahead else None

    def union(self, atoms: Iterable[str], place: Item) -> str | None:
        """Return one set with the characters of all `atoms`, or None if it cannot be written."""
        sets = {atom: self.chars(atom, place) or NO_CHARS for atom in atoms}
        wanted, covered, needed = reduce(or_, sets.values()), NO_CHARS, []
        # A member is left out if larger ones cover it.
        listed = [m for atom in sets for m in _SET_MEMBER.findall(_escaped(_members(atom)))]
        chars_of = {member: self.chars(f"[{member}]", place) or NO_CHARS for member in listed}
        for member in sorted(chars_of, key=lambda member: -len(chars_of[member])):
            if not chars_of[member] <= covered:
                needed.append(member)
                covered |= chars_of[member]
        text = f"[{''.join(member for member in chars_of if member in needed)}]"
        return text if wanted and self.chars(text, place) == wanted else None

    def _differences(self, atom: str, other: str, unwanted: CharSet, place: Item) -> Iterator[str]:
        """Yield sets that may be `atom` without `other`, the most readable first."""
        if atom.startswith("[") and not atom.startswith("[^"):
            members = _SET_MEMBER.findall(atom[1:-1])
            kept = (m for m in members if not (self.chars(f"[{m}]", place) or unwanted) <= unwanted)
            yield f"[{''.join(kept)}]"
        removed = _escaped(_members(other))
        if atom.startswith("[^"):
            yield f"{atom[:-1]}{removed}]"
            yield f"[^{removed}{atom[2:]}"
        if re.fullmatch(r"\\[dsw]", atom, re.IGNORECASE):
            yield f"[^{atom.swapcase()}{removed}]"
        yield from (f"[^{removed}{breaks}]" for breaks in _LINE_BREAKS)


def _escaped(members: str) -> str:
    """Return the members of a set in a form that can stand beside other members."""
    return re.sub(r"^[-^]|(?<!\\)-$", r"\\\g<0>", members)


def _members(atom: str) -> str:
    """Return text that stands for the characters of `atom` inside a set."""
    if atom.startswith("["):
        return atom[1:-1]
    if re.fullmatch(r"\\[.()*+?{}$|]", atom):
        return atom[1]
    return "\\" + atom if atom == "]" else atom
