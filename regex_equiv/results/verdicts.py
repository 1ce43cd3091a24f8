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
"""Stands for None in a union, without making callers who know the verdict test for None."""


@dataclass(frozen=True, repr=False)
class Comparison(WithNotes, Generic[String, Matches]):
    """The result of `compare`. It is true if the operands are equivalent, and prints as a report.

    Attributes:
        equivalent: True or False.
        counterexample: A string on which the operands differ, or None if they are equivalent.
        is_shortest: False if a shorter counterexample may exist, because the search that found
            this one was not exhaustive.
        left, right: What each operand does on the counterexample: None for no match, else a
            `Match`, or under "finditer" a tuple of matches.
        left_output, right_output: With `replace`, the result of each substitution on the
            counterexample. Otherwise None.
        notes: Warnings that the verdict may not answer what was meant, each a `Note`.
        stats: The `algorithm`, the number of `pairs_visited` and the `seconds` taken.
        options: The options of the comparison.
        sides: The `dialect`, `pattern` and `flags` of each operand.
    """

    equivalent: bool
    counterexample: String | MaybeNone
    left: Matches | MaybeNone
    right: Matches | MaybeNone
    stats: Stats = field(compare=False)
    options: Options
    sides: tuple[Side, Side]
    is_shortest: bool = True
    left_output: String | MaybeNone = None
    right_output: String | MaybeNone = None

    def __bool__(self) -> bool:
        return self.equivalent

    def __str__(self) -> str:
        if self.counterexample is None:
            return f"equivalent ({report.question_text(self.options, self.sides)})"
        text = self._difference_text()
        may_pair = self.options.same == "groups" and self.options.groups is None
        pairings = [note.text for note in self.notes if note.kind == PAIRING] if may_pair else []
        return "\n  ".join([text, *pairings])

    def _difference_text(self, labels: tuple[str, str] = ("left ", "right")) -> str:
        """Return the report of the counterexample, without advice on pairing groups."""
        descriptions = self._descriptions()
        return report.difference_text(
            self.counterexample, self.is_shortest, descriptions, self.options, self.sides, labels
        )

    def _descriptions(self) -> list[report.Description]:
        """Return what each operand does on the counterexample, if there is one."""
        if self.counterexample is None:
            return []
        if self.options.replace is not None:
            return report.contrast_outputs((self.left_output, self.right_output), self.options)
        return report.contrast((self.left, self.right), self.options)

    def __repr__(self) -> str:
        verdict = "equivalent" if self else f"different on {report.brief(self.counterexample)}"
        return f"<Comparison: {verdict}>"

    def _repr_html_(self) -> str:
        footnotes = [] if self.is_shortest else ["a shorter string may also tell them apart"]
        footnotes += (note.text for note in self.notes)
        return html.comparison_html(
            self.counterexample, self._descriptions(), self.options, self.sides, footnotes
        )

    def as_dict(self) -> dict[str, Any]:
        """Return the result as the JSON object that the command line prints with `--json`."""
        return {
            "equivalent": self.equivalent,
            "counterexample": json_report.string(self.counterexample),
            "left": json_report.behaviour(self.left),
            "right": json_report.behaviour(self.right),
            "left_output": json_report.string(self.left_output),
            "right_output": json_report.string(self.right_output),
            "is_shortest": self.is_shortest,
            "notes": [note._asdict() for note in self.notes],
            **json_report.common_json(self.options, self.sides, self.stats),
        }


@dataclass(frozen=True, repr=False)
class Relation(WithNotes, Generic[String]):
    """The result of `relate`: how the sets of strings that two operands match are related.

    Attributes:
        kind: The first that holds of "equal", "subset" (the left is a subset of the right),
            "superset", "overlap" and "disjoint".
        only_left: A string that only the left operand matches, or None if there is none.
        only_right: A string that only the right operand matches, or None if there is none.
        both: A string that both operands match, or None if there is none.
        notes, stats, options, sides: As in `Comparison`.
    """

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
        footnotes = [note.text for note in self.notes]
        return html.relation_html(self.kind, regions, self.options, self.sides, footnotes)

    def as_dict(self) -> dict[str, Any]:
        """Return the result as the JSON object that the command line prints with `--json`."""
        return {
            "kind": self.kind,
            "equivalent": self.kind == "equal",
            "only_left": json_report.string(self.only_left),
            "only_right": json_report.string(self.only_right),
            "both": json_report.string(self.both),
            "notes": [note._asdict() for note in self.notes],
            **json_report.common_json(self.options, self.sides, self.stats),
        }
