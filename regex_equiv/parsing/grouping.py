"""What the readers of programming dialects share: groups, scoped flags and classes."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from ..charset import NO_CHARS, CharSet
from ..charset.engine_tables import CaseFolding
from ..errors import PatternError
from ..runtime.budget import Budget
from ..syntax.nodes import Literal, Node
from .pattern_parser import PatternParser


@dataclass(eq=False, repr=False)
class Opening:
    """An open parenthesis: its text and place, what held outside it, and its group's number."""

    text: str
    position: int
    outer_flags: frozenset[str]
    groups_before: int
    number: int = 0
    highest_number: int = 0
    """Where alternatives number their groups afresh, the highest that an earlier one reached."""


class Quantifier(NamedTuple):
    least: int
    most: int | None
    suffix: str
    position: int


class Member(NamedTuple):
    """A member of a class: characters that case may extend, or a set that it leaves alone."""

    position: int
    first: int = -1
    last: int = -1
    chars: CharSet | None = None


class GroupingParser(PatternParser):
    """An atom's value may be a list of nodes: then a quantifier takes only the last item."""

    max_count: int

    def __init__(self, source: str | bytes, budget: Budget) -> None:
        super().__init__(source, budget)
        self.flags: frozenset[str] = frozenset()
        self.folding: CaseFolding | None = None
        """Set while case is ignored."""
        self.openings: list[Opening] = []
        self.group_count = 0
        self.group_names: dict[int, str] = {}
        self.class_position: int | None = None
        self._quantifier_end = -1

    def set_flags(self, flags: frozenset[str]) -> None:
        self.flags = flags

    def unexpected(self, position: int) -> PatternError:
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
        return self.unexpected_otherwise(position)

    def unexpected_otherwise(self, position: int) -> PatternError:
        if self.text.startswith("(?", position):
            return self.error("unknown or unterminated group syntax", position)
        return super().unexpected(position)

    def open_group(self, text: str, position: int, captures: bool = False) -> Opening:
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
        return Quantifier(*self.quantifier(text, position, self.max_count), position)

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
        raise NotImplementedError

    def letters(self, text: str) -> list[Node]:
        """Items for the characters of `text`; the last one has an item to itself."""
        folding = self.folding
        if folding is None:
            return [Literal(part) for part in (text[:-1], text[-1:]) if part]
        self.budget.hold(200 * len(text))
        sets = {
            char: self.chars(folding.variants(char)) for char in set(text) if folding.is_cased(char)
        }
        return [sets.get(char) or Literal(char) for char in text]

    def folded(self, chars: CharSet) -> CharSet:
        if self.folding is None:
            return chars
        self.budget.tick(min(len(chars), 3_000))
        return self.folding.closure(chars)

    def on_CLASS_OPEN(self, text: str, position: int) -> tuple[bool, int]:
        """Whether the class is negated, and its place."""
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
