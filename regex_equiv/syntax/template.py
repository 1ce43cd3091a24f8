"""The model of a replacement template."""

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

from .pattern import Spans


class Surroundings(Enum):
    """A part of the input outside the match."""

    BEFORE = "the text before the match"
    AFTER = "the text after the match"


Piece = str | int | Surroundings
"""Fixed text, the number of a group (0 for the whole match), or a part of the input."""


class Template(NamedTuple):
    """What a match is replaced with. A group that took no part in the match gives no text."""

    pieces: tuple[Piece, ...]
    """Fixed text is in the units of the template's pattern. It is never empty or beside more."""
    notes: tuple[str, ...] = ()
    """Warnings that the template may not mean what its author thinks."""

    @property
    def groups(self) -> tuple[int, ...]:
        """Return the groups that are inserted, in order, without the whole match."""
        return tuple(piece for piece in self.pieces if isinstance(piece, int) and piece)

    def substituted(self, text: str, matches: Iterable[Spans]) -> str:
        """Return `text` with each of `matches` replaced."""
        parts, copied = [], 0
        for spans in matches:
            assert spans[0] is not None
            start, end = spans[0]
            parts.append(text[copied:start])
            for piece in self.pieces:
                if isinstance(piece, int):
                    parts.append(text[slice(*spans[piece] or (0, 0))])
                elif isinstance(piece, str):
                    parts.append(piece)
                else:
                    parts.append(text[:start] if piece is Surroundings.BEFORE else text[end:])
            copied = end
        return "".join(parts) + text[copied:]
