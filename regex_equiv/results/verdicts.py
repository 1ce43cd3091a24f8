"""The results of `compare` and `relate`."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic

from ..options import Options
from . import html, json_report, report
from .parts import PAIRING, Match, Side, Stats, WithNotes

if TYPE_CHECKING:
    from typing_extensions import TypeVar

    String = TypeVar("String", bound=str | bytes, default=Any, covariant=True)
    Matches = TypeVar("Matches", bound=Match | tuple[Match, ...], default=Any, covariant=True)
else:
    from typing import TypeVar

    String, Matches = TypeVar("String"), TypeVar("Matches")

MaybeNone = Any
"""In a union: None can occur, but callers who know the verdict need not test for it."""


@dataclass(frozen=True, repr=False)
class Comparison(WithNotes, Generic[String, Matches]):
    """True if the operands are equivalent. Otherwise they differ on `counterexample`."""

    equivalent: bool
    counterexample: String | MaybeNone
    left: Matches | MaybeNone
    right: Matches | MaybeNone
    stats: Stats = field(compare=False)
    options: Options
    sides: tuple[Side, Side]
    is_shortest: bool = True
    """False where a counterexample was found by a search that is not exhaustive."""

    def __bool__(self) -> bool:
        return self.equivalent

    def __str__(self) -> str:
        if self.counterexample is None:
            return f"equivalent ({report.question_text(self.options, self.sides)})"
        behaviours = self.left, self.right
        text = report.difference_text(
            self.counterexample, self.is_shortest, behaviours, self.options, self.sides
        )
        may_pair = self.options.same == "groups" and self.options.groups is None
        pairings = [note.text for note in self.notes if note.kind == PAIRING] if may_pair else []
        return "\n  ".join([text, *pairings])

    def __repr__(self) -> str:
        verdict = "equivalent" if self else f"different on {report.brief(self.counterexample)}"
        return f"<Comparison: {verdict}>"

    def _repr_html_(self) -> str:
        remarks = [] if self.is_shortest else ["a shorter string may also tell them apart"]
        remarks += (note.text for note in self.notes)
        behaviours = self.left, self.right
        return html.comparison_html(
            self.counterexample, behaviours, self.options, self.sides, remarks
        )

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {
            "equivalent": self.equivalent,
            "counterexample": json_report.string(self.counterexample),
            "left": json_report.behaviour(self.left),
            "right": json_report.behaviour(self.right),
            "is_shortest": self.is_shortest,
            "notes": [note._asdict() for note in self.notes],
            **json_report.circumstances(self.options, self.sides, self.stats),
        }


@dataclass(frozen=True, repr=False)
class Relation(WithNotes, Generic[String]):
    """How the strings that two operands match lie to each other, with one for each region."""

    kind: str
    only_left: String | MaybeNone
    only_right: String | MaybeNone
    both: String | MaybeNone
    stats: Stats = field(compare=False)
    options: Options
    sides: tuple[Side, Side]

    def __str__(self) -> str:
        regions = self.only_left, self.only_right, self.both
        return report.relation_text(self.kind, regions, self.options, self.sides)

    def __repr__(self) -> str:
        return f"<Relation: {self.kind}>"

    def _repr_html_(self) -> str:
        regions = self.only_left, self.only_right, self.both
        remarks = [note.text for note in self.notes]
        return html.relation_html(self.kind, regions, self.options, self.sides, remarks)

    def as_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return {
            "kind": self.kind,
            "equivalent": self.kind == "equal",
            "only_left": json_report.string(self.only_left),
            "only_right": json_report.string(self.only_right),
            "both": json_report.string(self.both),
            "notes": [note._asdict() for note in self.notes],
            **json_report.circumstances(self.options, self.sides, self.stats),
        }
