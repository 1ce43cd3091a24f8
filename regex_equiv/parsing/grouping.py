"""The base parser for programming dialects, which handles groups, scoped flags and classes."""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..charset import NO_CHARS, CharSet
from ..charset.engine_tables import CaseFolding
from ..errors import PatternError
from ..runtime.budget import Budget
from ..syntax.nodes import Literal, Node
from ..syntax.pattern import Span
from .pattern_parser import PatternParser

_BYTES_PER_CASELESS_CHAR = 200
# Only cased characters take time to fold, and Unicode has about this many.
_MAX_FOLDING_STEPS = 3_000


@dataclass(eq=False, repr=False)
class Opening:
    """An opening parenthesis, with the parser's state just before it.

    `number` is the number of the capturing group, or 0 if the group does not capture.
    """

    text: str
    position: int
    outer_flags: frozenset[str]
    groups_before: int
    number: int = 0
    highest_number: int = 0
    """In a branch reset group, `(?|...)`, the highest group number of the finished alternatives."""


class Quantifier(NamedTuple):
    """A parsed quantifier. `most` is None if unbounded, and `suffix` is "?", "+" or empty."""

    least: int
    most: int | None
    suffix: str
    position: int
    span: Span
    """Where the repeated atom and the quantifier stand in the source."""

    def with_suffix(self, suffix: str) -> "Quantifier":
        """Return the quantifier with a suffix that the grammar reads as a separate token."""
        start, end = self.span
        return self._replace(suffix=suffix, span=(start, end + len(suffix)))


class Member(NamedTuple):
    """A member of a character class: the range from `first` to `last`, or the set `chars`.

    Ignoring case extends a range with its other cases, but leaves a set unchanged.
    """

    position: int
    first: int = -1
    last: int = -1
    chars: CharSet | None = None


class GroupingParser(PatternParser):
    """A parser for a dialect with capturing groups, scoped flags and character classes.

    The value of an atom may be a list of nodes. A quantifier then applies only to the last node.
    """

    max_count: int

    def __init__(self, source: str | bytes, budget: Budget) -> None:
        super().__init__(source, budget)
        self.flags: frozenset[str] = frozenset()
        self.folding: CaseFolding | None = None
        """The case folding in force, or None while matching is case-sensitive."""
        self.openings: list[Opening] = []
        self.group_count = 0
        self.group_names: dict[int, str] = {}
        self.class_position: int | None = None
        self._quantifier_end = -1

    def set_flags(self, flags: frozenset[str]) -> None:
        """Make `flags` the current flags. Subclasses also update whatever depends on them."""
        self.flags = flags

    def unexpected(self, position: int) -> PatternError:
        """Return the syntax error at `position`: a bad escape, class or repeat, or another one."""
        if self.text[position:] == "\\":
            return self.error("bad escape (end of pattern)", position)
        if self.class_position is not None:
            if position < len(self.text):
                return self.error(f"unexpected {self.text[position]!r} in a class", position)
            return self.error("unterminated character set", self.class_position)
        if self.terminal("QUANTIFIER").match(self.text, position):
            gap = self.gap and self.gap.match(self.text, max(self._quantifier_end, 0))
            repeated = position == (
                gap.end() if gap and self._quantifier_end > 0 else self._quantifier_end
            )
            return self.error("multiple repeat" if repeated else "nothing to repeat", position)
        return self.other_syntax_error(position)

    def other_syntax_error(self, position: int) -> PatternError:
        """Return the error for a syntax fault other than a bad escape, class or quantifier."""
        if self.text.startswith("(?", position):
            return self.error("unknown or unterminated group syntax", position)
        return super().unexpected(position)

    def open_group(self, text: str, position: int, captures: bool = False) -> Opening:
        """Record an opening parenthesis and return it, with the next number if it `captures`."""
        self.enter(position)
        opening = Opening(text, position, self.flags, self.group_count)
        if captures:
            opening.number = self.group_count = self.group_count + 1
        self.openings.append(opening)
        return opening

    def on_CLOSE(self, _text: str, position: int) -> Opening:
        if not self.openings:
            raise self.unexpected(position)
        self.leave()
        opening = self.openings.pop()
        if opening.outer_flags is not self.flags:
            self.set_flags(opening.outer_flags)
        return opening

    def on_QUANTIFIER(self, text: str, position: int) -> Quantifier:
        self._quantifier_end = position + len(text)
        start = self.atom_start
        if self.text[start] not in "\\[(" or self.text.startswith("\\Q", start):
            # Of a run of literal characters, only the last one is repeated.
            run = self.text[start:position]
            length = len(re.split(r"[\s#]", run, maxsplit=1)[0] if self.gap else run)
            start += max(length - 1, 0)
        span = self.source_position(start), self.source_position(self._quantifier_end - 1) + 1
        return Quantifier(*self.quantifier(text, position, self.max_count), position, span)

    def on_next_item(self, items: list[Any], item: Any) -> list[Any]:
        if type(item) is list:
            items += item
        else:
            items.append(item)
        return items

    def on_next_repeat(
        self, items: list[Node], atom: Node | list[Node], quantifier: Quantifier
    ) -> list[Node]:
        if isinstance(atom, list):
            items += atom
            if not items:
                raise self.error("nothing to repeat", quantifier.position)
            atom = items.pop()
        items.append(self.repeat(atom, quantifier))
        return items

    def repeat(self, body: Node, quantifier: Quantifier) -> Node:
        """Return the node for `body` repeated as `quantifier` says."""
        raise NotImplementedError

    def letters(self, text: str) -> list[Node]:
        """Return nodes that match `text` literally, ignoring case if the flags say so.

        The last character has its own node, so that a quantifier can apply to it alone.
        """
        folding = self.folding
        if folding is None:
            return [Literal(part) for part in (text[:-1], text[-1:]) if part]
        self.budget.hold(_BYTES_PER_CASELESS_CHAR * len(text))
        sets = {
            char: self.chars(folding.variants(char)) for char in set(text) if folding.is_cased(char)
        }
        return [sets.get(char) or Literal(char) for char in text]

    def folded(self, chars: CharSet) -> CharSet:
        """Return `chars`, extended with their other cases if case is being ignored."""
        if self.folding is None:
            return chars
        self.budget.tick(min(len(chars), _MAX_FOLDING_STEPS))
        return self.folding.closure(chars)

    def on_CLASS_OPEN(self, text: str, position: int) -> tuple[bool, int]:
        """Start a class, and return whether it is negated and its position."""
        self.class_position = position
        self.gap = None
        return text.endswith("^"), position

    def on_CLASS_CLOSE(self, _text: str, _position: int) -> None:
        self.class_position = None
        self.set_flags(self.flags)

    def on_CLASS_CHAR(self, text: str, position: int) -> Member:
        return Member(position, ord(text), ord(text))

    def on_range(self, start: Member, _dash: str, end: Member) -> Member | list[Member]:
        if start.chars is not None or end.chars is not None or end.last < start.first:
            raise self.error("bad character range", start.position)
        return Member(start.position, start.first, end.last)

    def on_first_item(self, item: Any) -> list[Any]:
        return self.on_next_item([], item)

    def class_chars(self, members: list[Member]) -> CharSet:
        """Return the union of `members`, with case folding applied to the ranges only."""
        sets = NO_CHARS
        for chars in {member.chars for member in members}:
            if chars is not None:
                self.budget.tick(chars.size_in_bytes // 1024)
                sets |= chars
        ranges = ((member.first, member.last) for member in members if member.chars is None)
        return self.folded(CharSet.from_ranges(ranges)) | sets

    def on_class(self, opening: tuple[bool, int], members: list[Member], _close: None) -> Node:
        chars = self.class_chars(members)
        return self.chars(~chars if opening[0] else chars)
