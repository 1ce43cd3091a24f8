"""The values that results are made of."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from ..syntax.pattern import Span, Spans


@dataclass(frozen=True)
class Match:
    """A match in `string`. It has only what was compared.

    So `span` is None if a search was asked only whether it matches, and `groups` (the span of
    each, or None if it took no part) and `names` (a name or None for each) go with same="groups".
    """

    string: str | Any
    """Bytes, if the pattern reads bytes."""
    span: Span | Any = None
    groups: tuple[Span | None, ...] = ()
    names: tuple[str | None, ...] = ()

    @classmethod
    def of(cls, string: str | bytes, spans: Spans, names: Mapping[int, str]) -> "Match":
        return cls(string, spans[0], spans[1:], tuple(map(names.get, range(1, len(spans)))))

    @property
    def text(self) -> str | Any:
        return None if self.span is None else self.string[self.span[0] : self.span[1]]


Behaviour = Match | tuple[Match, ...] | None
"""What a pattern does on a string: None for no match, and all matches under "finditer"."""


class Side(NamedTuple):
    """An operand, as it is named in a report."""

    dialect: str
    pattern: str | bytes
    flags: str


class Stats(NamedTuple):
    algorithm: str
    pairs_visited: int
    seconds: float

    @property
    def iterations(self) -> int:
        """The name that the literature has for `pairs_visited`."""
        return self.pairs_visited


PAIRING = "group-pairing"
"""The kind of note that the report itself shows."""


class Note(NamedTuple):
    """A reason to think that a verdict does not answer what the user meant, and what to do."""

    kind: str
    text: str


class WithNotes:
    """Notes are worked out when they are first read, or when their result is pickled."""

    def _with_notes(self, work_out: Callable[[], tuple[Note, ...]]) -> Self:
        vars(self)["_notes"] = work_out
        return self

    @property
    def notes(self) -> tuple[Note, ...]:
        notes: tuple[Note, ...] | Callable[[], tuple[Note, ...]] = vars(self).get("_notes", ())
        if callable(notes):
            notes = vars(self)["_notes"] = notes()
        return notes

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_notes": self.notes}
