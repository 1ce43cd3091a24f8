"""Reading Java's escapes and classes."""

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
from .quoting import unquoted
from .sets import Set

_CONTROL_ESCAPES = dict(zip("aefnrtv", "\a\x1b\f\n\r\t\v", strict=True))
_GAPS = {
    is_unix: re.compile(rf"(?:[ \t-\r]|#[^\0{ends}]*)+")
    for is_unix, ends in ((True, "\n"), (False, "\n\r\x85\u2028\u2029"))
}
_GAP_INSIDE = "white space or a comment inside this construct"


class _And(NamedTuple):
    position: int


class _Nested(NamedTuple):
    members: Set


_Member = Member | Set | _And | _Nested


class CharacterParser(GroupingParser):
    def __init__(self, source: str, letters: str, budget: Budget) -> None:
        super().__init__(source, budget)
        self.text = code_points(source)
        self._places: list[int] | None = None
        if "\\Q" in source and "q" not in letters:
            budget.hold(100 * len(source))
            self.text, self._places = unquoted(self.text)
        self.strides_over_pairs = any(char not in sets.NARROW for char in set(source))
        """The engine's search keeps out of pairs only if it has seen a sign that they matter."""
        self._class_depth = 0
        self.set_flags(frozenset(letters + "u" * ("U" in letters)))

    def in_source(self, position: int) -> int:
        return position if self._places is None else self._places[position]

    def set_flags(self, flags: frozenset[str]) -> None:
        self.flags = flags
        self.gap = _GAPS["d" in flags] if "x" in flags else None

    def gap_at(self, position: int) -> str:
        found = self.gap and self.gap.match(self.text, position)
        return found[0] if found else ""

    def refuse_gap(self, text: str, position: int, continuation: str) -> None:
        """The engine skips gaps in the middle of most constructs; our tokens have none."""
        end = position + len(text)
        gap = self.gap_at(end)
        goes_on = gap and re.compile(continuation).match(self.text, end + len(gap))
        if goes_on or (self.gap and self.gap.search(text, 2)):
            raise self.unsupported(_GAP_INSIDE, position)

    def unexpected(self, position: int) -> PatternError:
        if self.text.startswith("(?", position) and self.gap and not self._class_depth:
            self.refuse_gap(self.text[position:].partition(")")[0], position, "(?!)")
        if self.text.startswith("{", position):
            return self.error("expected a count, as in {2,5}; a brace itself is \\{", position)
        return super().unexpected(position)

    def note_jdk_11(self, does: str) -> None:
        self.add_note("engine-version", f"JDK 11 {does}; check your version")

    def note_unicode(self) -> None:
        text = "the counterexample has a character that JDK 17 does not know; later ones may"
        self.conditional_notes[
            ConditionalNote("engine-version", text, ~sets.table("is=ASSIGNED"), True)
        ] = None

    # Escapes

    def escaped_char(self, text: str, position: int) -> str:
        letter, rest = text[1], text[2:]
        if self.gap and letter in "0cxuNk":
            is_whole = rest and letter != "0" and not re.fullmatch("(?i)d[89ab]..", rest)
            self.refuse_gap(text, position, "(?!)" if is_whole else r"[0-7\\]" if rest else "")
            if not rest and self.gap.search(self.text, position, position + 12):
                raise self.unsupported(_GAP_INSIDE, position)
        if letter in _CONTROL_ESCAPES:
            return _CONTROL_ESCAPES[letter]
        if not (letter.isascii() and letter.isalnum()):
            return letter
        if rest and letter in "cN":
            return chr(ord(rest) ^ 64) if letter == "c" else self._named_char(rest[1:-1], position)
        codes = [
            int(own.strip("{}"), 8 if letter == "0" else 16) for own in rest.split("\\u") if own
        ]
        if not codes or codes[0] > MAX_CODE_POINT:
            raise self.error(f"bad escape {text[:20]}", position)
        return code_points("".join(map(chr, codes)))

    def _named_char(self, name: str, position: int) -> str:
        name = name.strip().upper()
        try:
            char = unicodedata.lookup(name)
        except (KeyError, UnicodeError):
            char = ""
        is_made_up = name.startswith(("CJK UNIFIED", "HANGUL SYLLABLE"))
        if len(char) != 1 or unicodedata.name(char, "") != name or is_made_up:
            raise self.unsupported("a name that is not a character's own in Unicode", position)
        if char not in sets.table("is=ASSIGNED"):
            raise self.error("unknown character name", position)
        return char

    def named_set(self, text: str, position: int) -> Set:
        if text[1] not in "pP":
            if "U" in self.flags:
                self.note_unicode()
            return sets.escape_set(text[1], self.flags)
        self.refuse_gap(text, position, "(?!)")
        name = text[3:-1] if len(text) > 3 else text[2]
        found = sets.property_set(name, self.flags)
        if found is None:
            raise self.error(f"unknown property {text[:40]}", position)
        if "i" in self.flags and found != sets.property_set(name, self.flags - {"i"}):
            self.note_jdk_11(f"does not ignore case in {escape(text[:40])}")
        if not found.chars <= ASCII:
            self.note_unicode()
        self.budget.hold(found.chars.size_in_bytes)
        self.strides_over_pairs |= text[1] == "P"
        return found.negated() if text[1] == "P" else found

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
            self.refuse_gap(text, position, "")
        return super().on_CLASS_CHAR(text, position)

    def on_RANGE_DASH(self, text: str, position: int) -> str:
        self.refuse_gap(text, position, r"[\[\]]")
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
        self.budget.tick(3_000 if {"i", "u"} <= self.flags else 1)
        return sets.char_range(start.first, end.last, self.flags)

    def on_class(  # type: ignore[override]
        self, opening: tuple[bool, int], members: list[_Member], _close: None
    ) -> Set:
        """After `&&`, a bare member takes all that follows with it: [A&&[B]c&&D] is A∩(B∪(c∩D))."""
        operands: list[list[_Member]] = [[]]
        for member in members:
            if isinstance(member, _And):
                operands.append([])
            else:
                operands[-1].append(member)
        if not any(operands):
            raise self.error("&& has no operands", opening[1])
        later: Set | None = None
        for operand in reversed(operands[1:]):
            split = next((n for n, own in enumerate(operand) if type(own) is not _Nested), None)
            first = None if split is None else operand[split]
            if not operand or (type(first) is Member and self.text[first.position] == "&"):
                raise self.unsupported("&& without a plain operand after it", opening[1])
            if split:
                self.note_jdk_11("drops a class after && if plain members follow it")
            later = self._meeting(operand[split or 0 :], later)
            later = self._meeting(operand[:split], None).union(later) if split else later
        found = later if later and not operands[0] else self._meeting(operands[0], later)
        return found.negated() if opening[0] else found

    def _meeting(self, members: list[_Member], other: Set | None) -> Set:
        self.budget.hold(1_000 * len(members))
        whole = reduce(Set.union, map(self._as_set, members))
        return whole if other is None else whole.intersection(other)

    def _as_set(self, member: _Member) -> Set:
        if isinstance(member, Member):
            return sets.letter_in_class(chr(member.first), self.flags)
        assert not isinstance(member, _And)
        return member.members if isinstance(member, _Nested) else member
