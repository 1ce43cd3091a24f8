"""The answers. They are plain values: they hold no automata, and they can be pickled."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .options import Options
from .syntax.pattern import Span, Spans


@dataclass(frozen=True)
class Match:
    """A match in `string`. It has only what was compared.

    So `span` is None if a search was asked only whether it matches, and `groups` (the span of
    each, or None if it took no part) and `names` (a name or None for each) go with same="groups".
    """

    string: str | bytes
    span: Span | None = None
    groups: tuple[Span | None, ...] = ()
    names: tuple[str | None, ...] = ()

    @classmethod
    def of(cls, string: str | bytes, spans: Spans, names: Mapping[int, str]) -> "Match":
        return cls(string, spans[0], spans[1:], tuple(map(names.get, range(1, len(spans)))))

    @property
    def text(self) -> str | bytes | None:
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


@dataclass(frozen=True)
class Comparison:
    """True if the operands are equivalent. Otherwise they differ on `counterexample`."""

    equivalent: bool
    counterexample: str | bytes | None
    left: Behaviour
    right: Behaviour
    stats: Stats = field(compare=False)
    options: Options
    sides: tuple[Side, Side]
    is_shortest: bool = True
    """False where a counterexample was found by a search that is not exhaustive."""

    def __bool__(self) -> bool:
        return self.equivalent

    def __str__(self) -> str:
        from .report import comparison_text

        return comparison_text(self)

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        from .json_report import comparison_json

        return comparison_json(self)


@dataclass(frozen=True)
class Relation:
    """How the strings that two operands match lie to each other, with one for each region."""

    kind: str
    only_left: str | bytes | None
    only_right: str | bytes | None
    both: str | bytes | None
    stats: Stats = field(compare=False)
    options: Options
    sides: tuple[Side, Side]

    def __str__(self) -> str:
        from .report import relation_text

        return relation_text(self)

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        from .json_report import relation_json

        return relation_json(self)
