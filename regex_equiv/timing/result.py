"""The result of `complexity`, with its text, HTML and JSON forms."""

from dataclasses import dataclass, field
from math import inf
from typing import Any, NamedTuple

from ..errors import UsageError
from ..options import Options
from ..results import Note, Side, html, json_report, report
from ..syntax.pattern import Span
from ..text import as_text, columns, counted, escape
from .failure import Failure
from .input_parts import expression_of, joined

# A longer pattern is shown as one excerpt around each repeat.
_MAX_SHOWN_LENGTH = 100
MAX_SLOW_LENGTH = 100_000
"""Longer inputs are not tried for slowness, unless `max_length` says that inputs can be longer."""
# Without `max_length`, a linear pattern is acceptable unless it is slow within this length.
_SHORT_LENGTH = 1_000
NOT_ESTIMATED = "not-estimated"
"""The kind of note which says that `slow_length` and `failure` were not worked out."""
_CAUSES = {
    "stack": "each iteration of the underlined repeat takes space on the stack",
    "steps": "each attempt to go on after the underlined repeat counts towards the limit",
}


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
        slow_length: About the length at which the slow input takes the engine a second, or None
            if no input of up to 100,000 characters, or `max_length`, was found to be that slow.
        failure: How the engine with its default settings gives up on a long input, or None.
        max_length: The greatest length that inputs can have, if it was given.
        is_linear_by_default: True if PHP's JIT makes the time linear, whatever `kind` says.
        is_estimated: False if `slow_length` and `failure` were not worked out.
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
    slow_length: int | None = field(default=None, compare=False)
    failure: Failure | None = field(default=None, compare=False)
    max_length: int | None = field(default=None, compare=False)
    is_linear_by_default: bool = field(default=False, compare=False)
    is_estimated: bool = field(default=False, compare=False)

    def slow_input(self, n: int) -> Any:
        """Return an input that shows the growth, with each repeated part repeated `n` times.

        The input is bytes if the pattern is. Return None if the time is linear and not slow.
        """
        if not isinstance(n, int) or n < 0:
            raise UsageError(f"n must be a whole number, not {n!r}")
        return joined(self.slow_parts, n) if self.slow_parts else None

    @property
    def slow_expression(self) -> str | None:
        """Return the slow input as a Python expression such as `'a' * n + '!'`, or None."""
        return expression_of(self.slow_parts, "n") or None

    @property
    def name(self) -> str:
        """Return the class in words: "linear", "exponential", or such as "polynomial, n^2"."""
        if self.kind != "polynomial":
            return self.kind
        at_most = "at most " if self.is_upper_bound else ""
        return f"polynomial, {at_most}n^{self.degree}"

    @property
    def summary(self) -> str:
        """Return the class, with the lengths at which the engine becomes slow or gives up."""
        name = "quadratic" if self.degree == 2 and not self.is_upper_bound else self.name
        problems = [str(self.failure)] if self.failure else []
        if self.slow_length:
            problems.insert(0, f"about a second at {counted(self.slow_length, 'character')}")
        if self.is_linear_by_default:
            name = f"linear with PHP's JIT and {name} without it"
        if not problems:
            return name
        if self.kind == "linear" or self.is_linear_by_default:
            return f"{name}, but {'takes ' if self.slow_length else ''}{', and '.join(problems)}"
        # An overflow of the stack is not caused by the class.
        is_separate = not self.slow_length and self.failure and self.failure.kind == "stack"
        return f"{name}{', and' if is_separate else ':'} {', and '.join(problems)}"

    @property
    def is_acceptable(self) -> bool:
        """Return True if `regex-equiv complexity` exits with 0.

        With `max_length`, no input within it was found to be slow or to fail. Without it, the time
        is linear, and no input of up to 1,000 characters was found to be slow.
        """
        if self.max_length is None:
            return self.kind == "linear" and (self.slow_length or inf) > _SHORT_LENGTH
        lengths = self.slow_length, self.failure.length if self.failure else None
        return all(length is None or length > self.max_length for length in lengths)

    def is_worse_than(self, other: "Complexity") -> bool:
        """Return True if this result is known to be in a slower class than `other`."""
        least_degree = 2 if self.is_upper_bound else self.degree
        return other.degree is not None and (least_degree is None or least_degree > other.degree)

    @property
    def explanation(self) -> str:
        """Return one sentence that says why the time grows as it does."""
        restarts = " and ".join(cause.text for cause in self.causes if cause.span is None)
        count = len(self._spans)
        if self.kind == "linear" and self.slow_length:
            return "the time grows no faster than the input, but its constant factor is huge"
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
            mode = f"every mode, worst under {mode}" if self.slow_parts else "every mode"
        sides = self.side, self.side
        return report.question_text(self.options, sides, with_level=False, mode=mode)

    def details(self) -> list[str]:
        """Return the lines of the report after its heading."""
        source = as_text(self.side.pattern)
        lines = [] if self.kind == "linear" else _underlined(source, self._spans)
        lines.append(self.explanation)
        if self.slow_parts:
            lines.append(f"slow input: {self.slow_expression}")
        if failure := self.failure:
            if not set(failure.spans) <= set(self._spans):
                lines += *_underlined(source, list(failure.spans)), _CAUSES[failure.kind]
            under = f" under {failure.mode}" if self.covers_every_mode else ""
            lines.append(f"failing input{under}: {failure.expression}")
        if self.max_length is not None and self.is_acceptable:
            within = counted(self.max_length, "character")
            lines.append(f"no input of up to {within} was found to be slow or to fail")
        elif self.kind != "linear" and self.is_estimated and not (self.slow_length or failure):
            longest = max(MAX_SLOW_LENGTH, self.max_length or 0)
            lines.append(f"no input of up to {longest:,} characters was found to take a second")
        return lines

    def __str__(self) -> str:
        return "\n  ".join([f"{self.summary} ({self._question})", *self.details()])

    def __repr__(self) -> str:
        is_for_all = self.covers_every_mode and self.kind == "linear"
        return f"<Complexity: {self.name} under {'every mode' if is_for_all else self.mode}>"

    def _repr_html_(self) -> str:
        rows = [["pattern", html.underlined(as_text(self.side.pattern), self._spans)]]
        if self.slow_expression is not None:
            rows.append(["slow input", html.code(self.slow_expression)])
        if self.failure is not None:
            rows.append(["failing input", html.code(self.failure.expression)])
        heading = f"({self._question}): {self.explanation}"
        return html.block(self.summary, heading, rows, [note.text for note in self.notes])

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
            "is_linear_by_default": self.is_linear_by_default,
            "is_estimated": self.is_estimated,
            "is_acceptable": self.is_acceptable,
            "slow_input": parts or None,
            "slow_length": self.slow_length,
            "failure": self.failure and self.failure.as_dict(),
            "max_length": self.max_length,
            "causes": [
                {"kind": kind, "span": span and list(span), "text": text}
                for kind, span, text in self.causes
            ],
            "notes": [note._asdict() for note in self.notes],
            **json_report.pattern_options_json(self.options),
            "dialect": self.side.dialect,
            "flags": self.side.flags,
        }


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
