"""The result of `optimize`, with its text, HTML and JSON forms."""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..dialects import DIALECTS, Escapes
from ..results import Note, html, json_report, report
from ..syntax.pattern import Span
from ..text import as_text, code_units, escape, shorten
from ..timing import Complexity


class Edit(NamedTuple):
    """One change to a pattern: the text `old` at `span` becomes `new`, for the given `reason`."""

    span: Span
    old: str
    new: str
    reason: str


@dataclass(frozen=True, repr=False)
class Rewrite:
    """A pattern that is proved equivalent to another, and has a better class or no failure.

    Attributes:
        pattern: The new pattern, in the same dialect and for the same flags.
        before: The `Complexity` of the original pattern.
        after: The `Complexity` of the new pattern.
        edits: The changes to the original text in order, each an `Edit`.
        mode: The mode in which the patterns are equivalent, or None for every mode.
        same: What the patterns agree on: "strings", "spans" or "groups".
        faster_in: The modes in which the new pattern is in a better class, or no longer fails.
        notes: What to know before using the new pattern, each a `Note`.
    """

    pattern: Any
    before: Complexity
    after: Complexity
    edits: tuple[Edit, ...]
    mode: str | None
    same: str
    faster_in: tuple[str, ...]
    notes: tuple[Note, ...]

    @property
    def _heading(self) -> str:
        before, after = self.before, self.after
        remaining = f", but {after.failure}" if after.failure else ""
        if before.is_worse_than(after):
            return f"{after.name} instead of {before.name}{remaining}"
        if before.failure and before.failure.limit != getattr(after.failure, "limit", None):
            return f"{after.summary}; it no longer {before.failure.event}"
        if before.kind == "linear" and not after.slow_length:
            return f"linear, and no longer slow{remaining}"
        return f"faster under {' and '.join(self.faster_in)}"

    @property
    def _question(self) -> str:
        return question_text(self.before, self.mode, self.same)

    def _labelled(self, label: str) -> str:
        """Return `label` and the new pattern, in a form that can be copied from a terminal.

        Line breaks and tabs are kept, because an escape would not be layout in a verbose pattern.
        """
        layout = rb"(\r?\n|\t)" if isinstance(self.pattern, bytes) else r"(\r?\n|\t)"
        text = "".join(
            as_text(part) if index % 2 else _printable(part, self.after.side.dialect)
            for index, part in enumerate(re.split(layout, self.pattern))
        )
        return f"{label}:\n{text}" if "\n" in text else f"{label}: {text}"

    def details(self) -> list[str]:
        """Return the lines of the report that list the edits, and say what is still slow."""
        lines = [
            f"at {edit.span[0]}, {shorten(edit.old)} "
            + (f"becomes {shorten(edit.new)}" if edit.new else "is removed")
            + f": {escape(edit.reason)}"
            for edit in self.edits
        ]
        if self.after.kind != "linear":
            lines.append(f"it is still {self.after.name} under {self.after.mode}:")
        if self.after.summary != "linear":
            lines += (f"  {line}" for line in self.after.details())
        return lines

    def __str__(self) -> str:
        return "\n  ".join(
            [f"{self._heading} ({self._question})", self._labelled("new pattern"), *self.details()]
        )

    def __repr__(self) -> str:
        return f"<Rewrite: {self.pattern!r}, {self._heading}>"

    def _repr_html_(self) -> str:
        rows = [["new", html.code(as_text(self.pattern))]]
        rows += (
            [html.code(edit.old), html.code(edit.new), html.html(edit.reason)]
            for edit in self.edits
        )
        notes = [note.text for note in self.notes]
        return html.block(self._heading, f"({self._question})", rows, notes)

    def as_dict(self) -> dict[str, Any]:
        """Return the result as the JSON object that the command line prints with `--json`."""
        return {
            "pattern": json_report.string(self.pattern),
            "before": self.before.as_dict(),
            "after": self.after.as_dict(),
            "edits": [edit._asdict() | {"span": list(edit.span)} for edit in self.edits],
            "mode": self.mode,
            "same": self.same,
            "faster_in": list(self.faster_in),
            "notes": [note._asdict() for note in self.notes],
        }


def question_text(time: Complexity, mode: str | None, same: str) -> str:
    """Return a summary such as "python, every mode, same groups" for the pattern of `time`."""
    options = time.options.updated(same=same)
    return report.question_text(options, (time.side, time.side), mode=mode or "every mode")


def _printable(pattern: str | bytes, dialect: str) -> str:
    """Return a pattern with each unprintable character as an escape of its own dialect."""

    def escaped(char: str) -> str:
        if char.isascii():
            return escape(char)
        if isinstance(pattern, bytes):
            return f"\\x{ord(char):02x}"
        if DIALECTS[dialect].escapes is Escapes.PYTHON:
            return escape(char)
        if DIALECTS[dialect].escapes is Escapes.CODE_UNITS:
            return escape(code_units(char))
        return f"\\x{{{ord(char):x}}}"

    def shown(token: re.Match[str]) -> str:
        char = token[1]
        is_plain = char.isprintable() and (isinstance(pattern, str) or char.isascii())
        return token[0] if is_plain else escaped(char)

    # An escape replaces a character together with any backslash before it.
    return re.sub(r"(?s)\\?(.)", shown, as_text(pattern))
