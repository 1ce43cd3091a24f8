"""Format grades as a table for the terminal, or as CSV for a spreadsheet."""

import csv
import io
import re
from collections import Counter, defaultdict

from ..results import Comparison
from ..text import as_text, columns, counted, escape, shorten
from .marking import Mark

_GRADE_BY_OUTCOME = {
    "equivalent": "right",
    "different": "wrong",
    "bad": "unreadable",
    "undecided": "undecided",
}
# A formula can begin at the start of a cell or after a semicolon, because a spreadsheet program
# may split a line at semicolons even inside quotes.
_FORMULA_START = r"""(?:^|(?<=;))(?=[\s"]*[-=+@＝＋－＠])"""


def _witness_text(string: str | bytes | None) -> str:
    """Return a witness in quotes, so that a spreadsheet does not turn 0011 into the number 11.

    The empty string is shown as ε, and None as an empty cell.
    """
    return "" if string is None else repr(string) if string else "ε"


def _messages(graded: Mark) -> list[str]:
    """Return the error that prevented grading the answer, if any, followed by its notes."""
    reasons = [] if isinstance(graded.result, Comparison) else [str(graded.result)]
    return reasons + [f"note: {note.text}" for note in graded.notes]


def table(grades: list[Mark]) -> str:
    """Return a table with a row for each answer, then the groups of equivalent wrong answers."""
    rows = [["answer", "mark", "wrongly accepts", "wrongly rejects"]]
    for graded in grades:
        witnesses = map(_witness_text, (graded.wrongly_accepted, graded.wrongly_rejected))
        rows.append(
            [shorten(graded.name), _GRADE_BY_OUTCOME[graded.outcome], *map(shorten, witnesses)]
        )
    widths = [max(map(columns, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row, messages in zip(rows, [[], *map(_messages, grades)], strict=True):
        cells = (
            cell + " " * (width - columns(cell)) for cell, width in zip(row, widths, strict=True)
        )
        lines.append("  ".join(cells).rstrip())
        lines += (f"    {line}" for message in messages for line in message.split("\n"))
    groups = defaultdict(list)
    for graded in grades:
        if graded.group is not None:
            groups[graded.group].append(shorten(graded.name))
    shared_mistakes = [names for _, names in sorted(groups.items()) if names[1:]]
    lines += [""] + [f"the same wrong answer: {', '.join(names)}" for names in shared_mistakes]
    return "\n".join(lines)


def summary(grades: list[Mark]) -> str:
    """Return a line that counts the right, wrong, unreadable and undecided answers."""
    tally = Counter(graded.outcome for graded in grades)
    parts = (
        f"{tally[outcome]:,} {word}"
        for outcome, word in _GRADE_BY_OUTCOME.items()
        if tally[outcome]
    )
    return f"{counted(len(grades), 'answer')}: {', '.join(parts)}"


def as_csv(grades: list[Mark]) -> bytes:
    """Return the grades as UTF-8 CSV, with the byte-order mark that Excel needs to detect UTF-8.

    An apostrophe is inserted before any text that a spreadsheet could run as a formula.
    """
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(
        ["name", "mark", "answer", "wrongly accepts", "wrongly rejects", "group", "notes", "path"]
    )
    for graded in grades:
        cells = [
            graded.name,
            _GRADE_BY_OUTCOME[graded.outcome],
            as_text(graded.answer or ""),
            _witness_text(graded.wrongly_accepted),
            _witness_text(graded.wrongly_rejected),
            str(graded.group or ""),
            " / ".join(message.partition("\n")[0] for message in _messages(graded)),
            graded.path or "",
        ]
        writer.writerow(re.sub(_FORMULA_START, "'", escape(cell)) for cell in cells)
    return text.getvalue().encode("utf-8-sig")
