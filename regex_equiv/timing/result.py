"""The result of `complexity`, with its text, HTML and JSON forms."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple
from unicodedata import category

from ..errors import UsageError
from ..options import Options
from ..results import Note, Side, html, json_report, report
from ..syntax.pattern import Span
from ..text import as_text, columns, escape

# A longer pattern is shown as one excerpt around each repeat.
_MAX_SHOWN_LENGTH = 100


class Cause(NamedTuple):
    """One reason why a pattern is slow.

    If `kind` is "repeat", `span` is the (start, end) in the pattern of a repeat that competes for
    the same text with itself or with the other causes, and `text` is that part of the pattern.
    If `kind` is "restart", `span` is None and `text` says when the search restarts.
    """

    kind: str
    span: Span | None
    text: str


@dataclass(frozen=True, repr=False)
class Complexity:
    """The worst-case matching time of a pattern, as a function of the length n of the input.

    Attributes:
        kind: "linear", "polynomial" or "exponential".
        degree: 1 if linear, k if the time grows as n^k, and None if exponential.
        mode: The mode that this result is for.
        causes: Why the time is not linear, each a `Cause`.
        notes: Warnings about the result, each a `Note`.
        slow_parts: The parts of the slow input. Those at odd indexes are repeated.
        is_upper_bound: True if the slow input shows a lower degree, though still more than 1.
        side: The `dialect`, `pattern` and `flags` of the pattern.
        options: The options of the question.
        covers_every_mode: True if all four modes were checked. `mode` is then the worst.
    """

    kind: str
    degree: int | None
    mode: str
    causes: tuple[Cause, ...]
    notes: tuple[Note, ...]
    slow_parts: tuple[Any, ...]
    is_upper_bound: bool
    side: Side
    options: Options
    covers_every_mode: bool = field(default=False, compare=False)

    def slow_input(self, n: int) -> Any:
        """Return an input that shows the growth, with each repeated part repeated `n` times.

        The input is bytes if the pattern is. Return None if the time is linear.
        """
        if not isinstance(n, int) or n < 0:
            raise UsageError(f"n must be a whole number, not {n!r}")
        parts = [part * n if index % 2 else part for index, part in enumerate(self.slow_parts)]
        return parts[0][:0].join(parts) if parts else None

    @property
    def slow_expression(self) -> str | None:
        """Return the slow input as a Python expression such as `'a' * n + '!'`, or None."""
        terms = (
            _with_marks_escaped(_repeated(part) if index % 2 else report.expression(part))
            for index, part in enumerate(self.slow_parts)
            if part
        )
        return " + ".join(terms) or None

    @property
    def name(self) -> str:
        """Return the class in words: "linear", "exponential", or such as "polynomial, n^2"."""
        if self.kind != "polynomial":
            return self.kind
        at_most = "at most " if self.is_upper_bound else ""
        return f"polynomial, {at_most}n^{self.degree}"

    def is_worse_than(self, other: "Complexity") -> bool:
        """Return True if this result is known to be in a slower class than `other`."""
        least_degree = 2 if self.is_upper_bound else self.degree
        return other.degree is not None and (least_degree is None or least_degree > other.degree)

    @property
    def explanation(self) -> str:
        """Return one sentence that says why the time grows as it does."""
        restarts = " and ".join(cause.text for cause in self.causes if cause.span is None)
        count = len(self._spans)
        if self.kind == "linear":
            return "the time grows no faster than the input"
        if self.kind == "exponential":
            subject = "repeats" if count > 1 else "repeat"
            return (
                f"the underlined {subject} can match the same text in many ways, "
                "and the engine tries them all"
            )
        if restarts and self.degree == 2:
            reader = "the underlined repeat" if count else "each attempt"
            return (
                f"it is quadratic only because {restarts}, and {reader} reads the same text again"
            )
        competition = {
            0: "a part of the pattern reads the same text again and again",
            1: "the underlined repeat reads the same text again and again",
        }.get(count, "the underlined repeats compete for the same text")
        return f"{competition}, and {restarts}" if restarts else competition

    @property
    def _spans(self) -> list[Span]:
        return [cause.span for cause in self.causes if cause.span is not None]

    @property
    def _question(self) -> str:
        mode = self.mode
        if self.covers_every_mode:
            mode = "every mode" if self.kind == "linear" else f"every mode, worst under {mode}"
        sides = self.side, self.side
        return report.question_text(self.options, sides, with_level=False, mode=mode)

    def details(self) -> list[str]:
        """Return the lines of the report after its heading."""
        if self.kind == "linear":
            return [self.explanation]
        underlined = _underlined(as_text(self.side.pattern), self._spans)
        return [*underlined, self.explanation, f"slow input: {self.slow_expression}"]

    def __str__(self) -> str:
        return "\n  ".join([f"{self.name} ({self._question})", *self.details()])

    def __repr__(self) -> str:
        is_for_all = self.covers_every_mode and self.kind == "linear"
        return f"<Complexity: {self.name} under {'every mode' if is_for_all else self.mode}>"

    def _repr_html_(self) -> str:
        rows = [["pattern", html.underlined(as_text(self.side.pattern), self._spans)]]
        if self.slow_expression is not None:
            rows.append(["slow input", html.code(self.slow_expression)])
        heading = f"({self._question}): {self.explanation}"
        return html.block(self.name, heading, rows, [note.text for note in self.notes])

    def as_dict(self) -> dict[str, Any]:
        """Return the result as the JSON object that the command line prints with `--json`."""
        parts = [
            {"text": as_text(part), "is_repeated": bool(index % 2)}
            for index, part in enumerate(self.slow_parts)
            if part
        ]
        return {
            "kind": self.kind,
            "degree": self.degree,
            "is_upper_bound": self.is_upper_bound,
            "covers_every_mode": self.covers_every_mode,
            "slow_input": parts or None,
            "causes": [
                {"kind": kind, "span": span and list(span), "text": text}
                for kind, span, text in self.causes
            ],
            "notes": [note._asdict() for note in self.notes],
            **json_report.pattern_options_json(self.options),
            "dialect": self.side.dialect,
            "flags": self.side.flags,
        }


def _repeated(part: str | bytes) -> str:
    code = report.expression(part)
    return f"{code} * n" if code == repr(part) else f"({code}) * n"


def _with_marks_escaped(code: str) -> str:
    """Return `code` with an escape for each combining mark, which would attach to a quote."""
    return "".join(ascii(char)[1:-1] if category(char)[0] == "M" else char for char in code)


def _underlined(pattern: str, spans: list[Span]) -> list[str]:
    """Return `pattern` and lines with ~ under each span. Touching spans get separate lines."""
    if len(pattern) > _MAX_SHOWN_LENGTH:
        return [line for span in spans for line in report.underlined(pattern, span)]
    rows: list[str] = []
    for start, end in sorted(spans, key=lambda span: span[0] - span[1]):
        first, last = (columns(escape(pattern[:position])) for position in (start, end))
        free = (i for i, row in enumerate(rows) if "~" not in row[max(first - 1, 0) : last + 1])
        if (index := next(free, len(rows))) == len(rows):
            rows.append("")
        rows[index] = rows[index][:first].ljust(first) + "~" * (last - first) + rows[index][last:]
    return [escape(pattern), *rows]
