"""The base class of every dialect's parser, with the callbacks for grammar/skeleton.lark."""

import re
from bisect import bisect_right
from functools import cached_property
from typing import Any, ClassVar

from ..charset import ALL_CHARS, CharSet
from ..errors import LimitExceeded, PatternError, Unsupported
from ..runtime.budget import Budget
from ..syntax.nodes import EMPTY, Chars, Choice, Node, Sequence
from ..syntax.pattern import ConditionalNote
from ..text import as_text
from .driver import driver_for

# The most characters in a pattern, and the most brackets that may be open at once.
MAX_LENGTH = 1_000_000
MAX_DEPTH = 1_000
_SHORT_QUANTIFIERS = {
    operator + suffix: (least, most, suffix)
    for operator, least, most in (("*", 0, None), ("+", 1, None), ("?", 0, 1))
    for suffix in ("", "?", "+")
}


class PatternParser:
    """A parser for one pattern. Each dialect subclasses it and sets `grammar`.

    The driver calls `on_TERMINAL(text, position)` as it shifts each token, and so in the order of
    the text. It calls `on_rule(*values)`, by the rule's alias if there is one, with a value for
    every symbol of the rule. Without such a method, a token's value is its text, and a rule of one
    symbol passes its value on. Grammars must write lists as recursive rules, not with lark's `*`
    and `+`.
    """

    grammar: ClassVar[str]

    def __init__(self, source: str | bytes, budget: Budget) -> None:
        if len(source) > MAX_LENGTH:
            raise LimitExceeded(
                "pattern length",
                f"the pattern has {len(source):,} characters; the fixed limit is {MAX_LENGTH:,}",
            )
        self.source = source
        self.text = as_text(source)
        self.budget = budget
        self.gap: re.Pattern[str] | None = None
        """Matches the text to skip before the next token, such as comments and free spacing."""
        self.start = 0
        """The position in `text` at which the pattern begins."""
        self.atom_start = 0
        """The position of the atom before the latest QUANTIFIER, which the driver sets."""
        self.open_positions: list[int] = []
        self.conditional_notes: dict[ConditionalNote, None] = {}

    def read(self) -> Any:
        """Parse the pattern and return the value of the grammar's start rule."""
        return driver_for(type(self)).parse(self)

    def terminal(self, name: str) -> re.Pattern[str]:
        """Return the compiled regex of a terminal of the grammar.

        A terminal that no other rule uses must be listed in the grammar's `gaps` rule.
        """
        return re.compile(driver_for(type(self)).terminals[name])

    def error(self, reason: str, position: int) -> PatternError:
        """Return a PatternError for `position` in `text`.

        `reason` must read well both alone and when followed by "at position N".
        """
        return PatternError(reason, self.source, self.source_position(position))

    def add_note(self, kind: str, text: str, only_with: CharSet = ALL_CHARS) -> None:
        """Record a note that applies if inputs can contain a character of `only_with`."""
        self.conditional_notes[ConditionalNote(kind, text, only_with)] = None

    def source_position(self, position: int) -> int:
        """Convert a position in `text`, which may be in UTF-16 code units, to one in `source`."""
        if len(self.text) > len(self.source):
            return position - bisect_right(self._pair_ends, position)
        return position

    @cached_property
    def _pair_ends(self) -> list[int]:
        """Return the position after each surrogate pair in `text`."""
        return [pair.end() for pair in re.finditer("[\ud800-\udbff][\udc00-\udfff]", self.text)]

    def require_utf8(self) -> None:
        """Raise PatternError if the pattern contains a lone surrogate."""
        try:
            self.text.encode()
        except UnicodeEncodeError as error:
            raise self.error("a lone surrogate has no UTF-8 form", error.start) from None

    def unsupported(self, construct: str, position: int, why: str = "") -> Unsupported:
        """Return an Unsupported error for the `construct` at `position` in `text`."""
        return Unsupported(construct, self.source, self.source_position(position), why)

    def unexpected(self, position: int) -> PatternError:
        """Return the error for text that the grammar does not allow at `position`."""
        if position < len(self.text):
            char = self.text[position]
            if char == ")" and not self.open_positions:
                return self.error("unbalanced parenthesis", position)
            return self.error(f"unexpected {char!r}", position)
        if self.open_positions:
            return self.error("missing ) for the group that opens", self.open_positions[-1])
        return self.error("unexpected end of pattern", position)

    def enter(self, position: int) -> None:
        """Record a bracket that opens at `position`; raise LimitExceeded if it nests too deeply."""
        if len(self.open_positions) >= MAX_DEPTH:
            raise LimitExceeded(
                "nesting depth",
                f"the pattern nests deeper than the fixed limit of {MAX_DEPTH:,} "
                f"at position {position}",
            )
        self.open_positions.append(position)

    def leave(self) -> None:
        """Record that the innermost open bracket has closed."""
        self.open_positions.pop()

    def chars(self, chars: CharSet) -> Node:
        """Return a node for a newly built set, and charge the set's memory to the budget."""
        self.budget.hold(chars.size_in_bytes)
        return Chars(chars)

    def count(self, digits: str, limit: int, position: int) -> int:
        """Return `digits` as an integer, or raise PatternError if it exceeds `limit`."""
        digits = digits.lstrip("0") or "0"
        if len(digits) > len(str(limit)) or int(digits) > limit:
            raise self.error("the repetition number is too large", position)
        return int(digits)

    def quantifier(self, text: str, position: int, limit: int) -> tuple[int, int | None, str]:
        """Return a quantifier's minimum, maximum (None if unbounded) and suffix: "?", "+" or ""."""
        if text[0] != "{":
            return _SHORT_QUANTIFIERS[text]
        counts, _, suffix = text[1:].partition("}")
        first, comma, second = counts.partition(",")
        least = self.count(first, limit, position)
        most = self.count(second, limit, position) if second else None if comma else least
        if most is not None and most < least:
            raise self.error("min repeat greater than max repeat", position + 1)
        return least, most, suffix

    def on_no_items(self) -> list[Any]:
        return []

    def on_first_item(self, item: Any) -> list[Any]:
        return [item]

    def on_next_item(self, items: list[Any], item: Any) -> list[Any]:
        items.append(item)
        return items

    def on_first_branch(self, items: list[Node]) -> list[Node]:
        return [sequence(items)]

    def on_next_branch(self, branches: list[Node], _bar: str, items: list[Node]) -> list[Node]:
        branches.append(sequence(items))
        return branches


def sequence(items: list[Node]) -> Node:
    """Return the concatenation of `items`, without a wrapper if there are fewer than two."""
    return items[0] if len(items) == 1 else Sequence(*items) if items else EMPTY


def choice(branches: list[Node]) -> Node:
    """Return the alternation of `branches`, without a wrapper if there is only one."""
    return branches[0] if len(branches) == 1 else Choice(*branches)
