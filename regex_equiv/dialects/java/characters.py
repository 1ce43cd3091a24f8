"""The part of the Java parser that handles escapes and character classes.

A "gap" is white space or a comment, which the engine skips under the flag x.
"""

import re
import unicodedata
from functools import reduce
from typing import NamedTuple

from ...charset import ASCII, MAX_CODE_POINT
from ...errors import PatternError
from ...parsing.grouping import GroupingParser, Member
from ...runtime.budget import Budget
from ...syntax.pattern import ConditionalNote
from ...text import code_points, escape
from . import sets
from .quoting import expand_quotes
from .sets import Set

_CONTROL_ESCAPES = dict(zip("aefnrtv", "\a\x1b\f\n\r\t\v", strict=True))
# The key is whether the flag d (UNIX_LINES) is set, which changes where a comment ends.
_GAPS = {
    is_unix: re.compile(rf"(?:[ \t-\r]|#[^\0{ends}]*)+")
    for is_unix, ends in ((True, "\n"), (False, "\n\r\x85\u2028\u2029"))
}
_GAP_INSIDE = "white space or a comment inside the construct"
_UNFINISHED_ESCAPE = re.compile(r"\\.[{<]?[0-9a-zA-Z]*")

# Estimates of memory use, for the budget.
_BYTES_PER_QUOTED_CHAR = 100
_BYTES_PER_CLASS_MEMBER = 1_000
# Folding a range by Unicode's rules scans every character that has a case.
_STEPS_PER_CASELESS_RANGE = 3_000


class _And(NamedTuple):
    """The operator `&&` in a class."""

    position: int


class _Nested(NamedTuple):
    """A class inside another class."""

    members: Set


_Member = Member | Set | _And | _Nested


class CharacterParser(GroupingParser):
    """The base of `JavaParser`, which translates escapes and classes to sets of characters."""

    def __init__(self, source: str, letters: str, budget: Budget) -> None:
        super().__init__(source, budget)
        self.text = code_points(source)
        self._source_positions: list[int] | None = None
        if "\\Q" in source and "q" not in letters:
            budget.hold(_BYTES_PER_QUOTED_CHAR * len(source))
            self.text, self._source_positions = expand_quotes(self.text)
        self.strides_over_pairs = any(char not in sets.NARROW for char in set(source))
        """Whether a search steps over whole pairs instead of single code units.

        The engine does so only if the pattern has a character or a set that may not be narrow.
        """
        self._class_depth = 0
        self.set_flags(frozenset(letters + "u" if "U" in letters else letters))

    def source_position(self, position: int) -> int:
        """Convert a position in the text without `\\Q…\\E` to a position in the source."""
        return position if self._source_positions is None else self._source_positions[position]

    def set_flags(self, flags: frozenset[str]) -> None:
        """Make `flags` the current flags, and choose the gaps that are skipped under them."""
        self.flags = flags
        self.gap = _GAPS["d" in flags] if "x" in flags else None

    def gap_at(self, position: int) -> str:
        """Return the gap that starts at `position`, or "" if there is none."""
        found = self.gap and self.gap.match(self.text, position)
        return found[0] if found else ""

    def reject_gap(self, text: str, position: int, continuation: str) -> None:
        """Raise Unsupported if a gap interrupts the construct whose token is `text`.

        The engine skips gaps in the middle of most constructs, but our tokens cannot contain gaps.
        A construct is interrupted if its token has a gap after the first two characters, or if the
        token is followed by a gap and then by a match of the regex `continuation`.
        """
        end = position + len(text)
        gap = self.gap_at(end)
        continues = gap and re.compile(continuation).match(self.text, end + len(gap))
        if continues or (self.gap and self.gap.search(text, 2)):
            raise self.unsupported(_GAP_INSIDE, position)

    def unexpected(self, position: int) -> PatternError:
        """Return the error for text that the grammar does not allow at `position`."""
        if self.text.startswith("(?", position) and self.gap and not self._class_depth:
            self.reject_gap(self.text[position:].partition(")")[0], position, "(?!)")
        if self.text.startswith("{", position):
            reason = "expected a count such as {2,5} (a literal brace is written \\{)"
            return self.error(reason, position)
        return super().unexpected(position)

    def note_jdk_11(self, behavior: str) -> None:
        """Add a note that JDK 11 behaves differently; `behavior` completes "JDK 11 ..."."""
        self.add_note("engine-version", f"JDK 11 {behavior}; check your version")

    def note_unicode(self) -> None:
        """Add a note that applies if a counterexample has a character unassigned in JDK 17."""
        text = "the counterexample has a character that JDK 17 does not know; later ones may"
        self.conditional_notes[
            ConditionalNote("engine-version", text, ~sets.table("is=ASSIGNED"), True)
        ] = None

    # Escapes

    def escaped_char(self, text: str, position: int) -> str:
        """Return the character that the escape `text` stands for."""
        letter, rest = text[1], text[2:]
        if self.gap and letter in "0cxuNk":
            is_high = re.fullmatch("(?i)d[89ab]..", rest)
            is_complete = rest and letter != "0" and not is_high
            self.reject_gap(text, position, "(?!)" if is_complete else r"[0-7\\]" if rest else "")
            if is_high and self.text.startswith("\\", position + len(text)):
                # The escape of a low surrogate may have a gap after its backslash.
                self.reject_gap(text + "\\", position, "u")
            if not rest and (unfinished := _UNFINISHED_ESCAPE.match(self.text, position)):
                self.reject_gap(unfinished[0], position, "")
        if letter in _CONTROL_ESCAPES:
            return _CONTROL_ESCAPES[letter]
        if not (letter.isascii() and letter.isalnum()):
            return letter
        if rest and letter in "cN":
            return chr(ord(rest) ^ 64) if letter == "c" else self._named_char(rest[1:-1], position)
        codes = [
            int(digits.strip("{}"), 8 if letter == "0" else 16)
            for digits in rest.split("\\u")
            if digits
        ]
        if not codes or codes[0] > MAX_CODE_POINT:
            raise self.error(f"bad escape {text[:20]}", position)
        return code_points("".join(map(chr, codes)))

    def _named_char(self, name: str, position: int) -> str:
        """Return the character of `\\N{name}`. Aliases and computed names are unsupported."""
        name = name.strip().upper()
        try:
            char = unicodedata.lookup(name)
        except (KeyError, UnicodeError):
            char = ""
        is_computed_name = name.startswith(("CJK UNIFIED", "HANGUL SYLLABLE"))
        if len(char) != 1 or unicodedata.name(char, "") != name or is_computed_name:
            raise self.unsupported(
                "a character name that is an alias, computed or unknown", position
            )
        if char not in sets.table("is=ASSIGNED"):
            raise self.error("unknown character name", position)
        return char

    def named_set(self, text: str, position: int) -> Set:
        """Return the set for a class escape such as `\\d`, or for a property such as `\\p{L}`."""
        if text[1] not in "pP":
            if "U" in self.flags:
                self.note_unicode()
            return sets.escape_set(text[1], self.flags)
        self.reject_gap(text, position, "(?!)")
        name = text[3:-1] if len(text) > 3 else text[2]
        members = sets.property_set(name, self.flags)
        if members is None:
            raise self.error(f"unknown property {text[:40]}", position)
        if "i" in self.flags and members != sets.property_set(name, self.flags - {"i"}):
            self.note_jdk_11(f"does not ignore case in {escape(text[:40])}")
        if not members.chars <= ASCII:
            self.note_unicode()
        self.budget.hold(members.chars.size_in_bytes)
        self.strides_over_pairs |= text[1] == "P"
        return members.negated() if text[1] == "P" else members

    # Classes

    def on_CLASS_OPEN(self, text: str, position: int) -> tuple[bool, int]:
        self.enter(position)
        self._class_depth += 1
        self.class_position = position
        return text.endswith("^"), position

    def on_CLASS_CLOSE(self, _text: str, _position: int) -> None:
        self.leave()
        self._class_depth -= 1
        self.class_position = self.open_positions[-1] if self._class_depth else None

    def on_CLASS_CHAR(self, text: str, position: int) -> Member:
        if text == "&":
            self.reject_gap(text, position, "")
        return super().on_CLASS_CHAR(text, position)

    def on_RANGE_DASH(self, text: str, position: int) -> str:
        self.reject_gap(text, position, r"[\[\]]")
        return text

    def on_CLASS_ESCAPE(self, text: str, position: int) -> Member:
        return super().on_CLASS_CHAR(self.escaped_char(text, position), position)

    def on_CLASS_SET(self, text: str, position: int) -> Set:
        return self.named_set(text, position)

    def on_AND(self, _text: str, position: int) -> _And:
        return _And(position)

    def on_nested_class(
        self, opening: tuple[bool, int], members: list[_Member], close: None
    ) -> _Nested:
        return _Nested(self.on_class(opening, members, close))

    def on_range(self, start: Member, dash: str, end: Member) -> Set:  # type: ignore[override]
        super().on_range(start, dash, end)
        self.budget.tick(_STEPS_PER_CASELESS_RANGE if {"i", "u"} <= self.flags else 1)
        return sets.char_range(start.first, end.last, self.flags)

    def on_class(  # type: ignore[override]
        self, opening: tuple[bool, int], members: list[_Member], _close: None
    ) -> Set:
        """Return the set of a class, with its `&&` operators applied from right to left.

        After `&&`, the first member that is not a nested class starts an implicit class, which runs
        to the end: [A&&[B]c&&D] is A∩(B∪(c∩D)).
        """
        operands: list[list[_Member]] = [[]]
        for member in members:
            if isinstance(member, _And):
                operands.append([])
            else:
                operands[-1].append(member)
        if not any(operands):
            raise self.error("&& has no operands in the class", opening[1])
        right: Set | None = None
        for operand in reversed(operands[1:]):
            plain_start = next(
                (index for index, member in enumerate(operand) if type(member) is not _Nested), None
            )
            first_plain = None if plain_start is None else operand[plain_start]
            if not operand or (
                type(first_plain) is Member and self.text[first_plain.position] == "&"
            ):
                raise self.unsupported("&& without a plain operand after it", opening[1])
            if plain_start:
                self.note_jdk_11("drops a class after && if plain members follow it")
            right = self._union_within(operand[plain_start or 0 :], right)
            right = (
                self._union_within(operand[:plain_start], None).union(right)
                if plain_start
                else right
            )
        result = right if right and not operands[0] else self._union_within(operands[0], right)
        return result.negated() if opening[0] else result

    def _union_within(self, members: list[_Member], other: Set | None) -> Set:
        """Return the union of `members`, intersected with `other` unless `other` is None."""
        self.budget.hold(_BYTES_PER_CLASS_MEMBER * len(members))
        union = reduce(Set.union, map(self._as_set, members))
        return union if other is None else union.intersection(other)

    def _as_set(self, member: _Member) -> Set:
        if isinstance(member, Member):
            return sets.letter_in_class(chr(member.first), self.flags)
        assert not isinstance(member, _And)
        return member.members if isinstance(member, _Nested) else member
