"""The values that results are made of."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from ..syntax.pattern import Span, Spans


@dataclass(frozen=True)
class Match:
    """A match in `string`. It holds only the details that were compared.

    Attributes:
        string: The input in which the match was found.
        span: The pair (start, end). It is None if the question was only whether there is a match,
            except under "fullmatch", and if only groups were compared.
        groups: The span of each group, or None for a group that took no part. It is empty unless
            groups were compared.
        names: The name of each of those groups, or None for a group without a name.
    """

    string: str | Any
    """The input is bytes if the pattern matches bytes."""
    span: Span | Any = None
    groups: tuple[Span | None, ...] = ()
    names: tuple[str | None, ...] = ()

    @classmethod
    def of(cls, string: str | bytes, spans: Spans, names: Mapping[int, str]) -> "Match":
        """Return the Match for `spans`: the span of the whole match, then that of each group."""
        return cls(string, spans[0], spans[1:], tuple(map(names.get, range(1, len(spans)))))

    @property
    def text(self) -> str | Any:
        """Return the matched part of `string`, or None if `span` is None."""
        return None if self.span is None else self.string[self.span[0] : self.span[1]]


Behaviour = Match | tuple[Match, ...] | None
"""What a pattern does on a string: None for no match, and all matches under "finditer"."""


class Side(NamedTuple):
    """An operand as a report describes it."""

    dialect: str
    pattern: str | bytes
    flags: str


class Stats(NamedTuple):
    """The algorithm that was asked for, the pairs of states that it visited, and the time taken."""

    algorithm: str
    pairs_visited: int
    seconds: float

    @property
    def iterations(self) -> int:
        """Return `pairs_visited`, under the name that the literature uses."""
        return self.pairs_visited


PAIRING = "group-pairing"
"""The kind of note that suggests how to pair groups. The text report includes such notes."""


class Note(NamedTuple):
    """A warning that a verdict may not answer what the user meant to ask.

    `kind` is a short name for programs to test. `text` explains the problem and what to do about
    it.
    """

    kind: str
    text: str


class WithNotes:
    """A base class for results whose notes are computed when first read, or when pickled."""

    def _with_notes(self, compute_notes: Callable[[], tuple[Note, ...]]) -> Self:
        vars(self)["_notes"] = compute_notes
        return self

    @property
    def notes(self) -> tuple[Note, ...]:
        """Return the warnings that this result may not answer what the user meant to ask."""
        notes: tuple[Note, ...] | Callable[[], tuple[Note, ...]] = vars(self).get("_notes", ())
        if callable(notes):
            notes = vars(self)["_notes"] = notes()
        return notes

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_notes": self.notes}
