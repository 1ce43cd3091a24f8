"""What the parsers of all template syntaxes have in common."""

import re
from abc import ABC, abstractmethod
from itertools import groupby
from typing import ClassVar

from ...errors import OperandTypeError, PatternError, Unsupported
from ...syntax.pattern import Pattern, Units
from ...syntax.template import Piece, Template
from ...text import as_text, counted, shorten

Token = re.Match[str]

# No engine has a group with a longer number, and int() refuses very long ones.
_MAX_DIGITS = 9


class TemplateReader(ABC):
    """Parses one template. A subclass says what its special tokens mean; all else is text."""

    special: ClassVar[str]
    """A regex for the tokens that `meaning` is called for."""
    foreign: ClassVar[str]
    """A regex for other engines' tokens, which are plain text here and so get a note."""
    advice: ClassVar[str]
    """How a group is inserted."""

    def __init__(self, source: str | bytes, pattern: Pattern) -> None:
        if isinstance(source, bytes) and pattern.units is not Units.BYTES:
            raise OperandTypeError("it is bytes, but the pattern matches text")
        if isinstance(source, str) and pattern.units not in (
            Units.CODE_UNITS,
            Units.PAIRED_CODE_UNITS,
        ):
            source = _checked_for_utf8(source, pattern)
        self.source = source
        self.text = as_text(source)
        self.pattern = pattern
        self._notes: dict[str, None] = {}

    @abstractmethod
    def meaning(self, token: Token) -> list[Piece]:
        """Return the pieces that a match of `special` stands for."""

    def template(self) -> Template:
        """Parse the whole template."""
        pieces: list[Piece] = []
        position = 0
        for token in re.finditer(f"(?s)(?P<special>{self.special})|{self.foreign}", self.text):
            if token["special"] is None:
                self.note_as_text(token[0], token[0])
                continue
            pieces += self.text[position : token.start()], *self.meaning(token)
            position = token.end()
        pieces.append(self.text[position:])
        joined: list[Piece] = []
        for is_text, group in groupby(filter(lambda p: p != "", pieces), lambda p: type(p) is str):
            run = list(group)
            joined += [self.pattern.units.split("".join(map(str, run)))] if is_text else run
        return Template(tuple(joined), tuple(self._notes))

    def note(self, text: str) -> None:
        """Record a warning that the template may not mean what its author thinks."""
        self._notes[text] = None

    def note_as_text(self, written: str, text: str) -> list[Piece]:
        """Note that `written` looks special but stands for `text`, and return that text."""
        is_escape = written[0] == "\\" and written[1].isalpha() and written[1] not in "gk"
        advice = "write the character itself" if is_escape else self.advice
        self.note(f"{shorten(written)} stands for the plain text {shorten(text)}; {advice}")
        return [text]

    def error(self, reason: str, token: Token) -> PatternError:
        """Return the error for a token that the engine rejects."""
        return PatternError(reason, self.source, token.start())

    def unsupported(self, construct: str, token: Token, why: str = "") -> Unsupported:
        """Return the error for a token whose effect is not modelled."""
        return Unsupported(construct, self.source, token.start(), why)

    def has_group(self, digits: str) -> bool:
        """Return True if `digits` is 0 or the number of a group."""
        digits = digits.lstrip("0") or "0"
        return len(digits) <= _MAX_DIGITS and int(digits) <= self.pattern.group_count

    def numbered(self, digits: str, token: Token) -> list[Piece]:
        """Return the group with the number `digits`, or raise PatternError if there is none."""
        if not self.has_group(digits):
            groups = counted(self.pattern.group_count, "group")
            raise self.error(f"the pattern has {groups}, so there is no {shorten(token[0])}", token)
        return [int(digits.lstrip("0") or "0")]

    def named(self, name: str, token: Token) -> list[Piece]:
        """Return the one group called `name`, or raise PatternError if there is none."""
        numbers = self.pattern.numbers_of(name)
        if not numbers:
            raise self.error(f"unknown group name {shorten(name)!r}", token)
        if len(numbers) > 1:
            raise self.unsupported("a name that several groups have", token)
        return [*numbers]


def _checked_for_utf8(source: str, pattern: Pattern) -> str | bytes:
    """Return `source`, encoded as UTF-8 if the pattern matches bytes."""
    try:
        if pattern.units is Units.BYTES and not source.isascii():
            # The command line gives bytes that are not UTF-8 as lone surrogates.
            return source.encode("utf-8", "surrogateescape")
        if pattern.dialect != "python":
            source.encode()
    except UnicodeEncodeError as error:
        raise PatternError("a lone surrogate has no UTF-8 form", source, error.start) from None
    return source
