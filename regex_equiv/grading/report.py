"""Marks as a table for the terminal, and as CSV for a spreadsheet."""

import csv
import io
import re
from collections import Counter, defaultdict

from ..results import Comparison
from ..text import as_text, columns, counted, escape, shorten
from .marking import Mark

_WORDS = {
    "equivalent": "right",
    "different": "wrong",
    "bad": "unreadable",
    "undecided": "undecided",
}
# A spreadsheet may also split a line at semicolons, whatever the quotes say.
_START_OF_A_FORMULA = r"""(?:^|(?<=;))(?=[\s"]*[-=+@＝＋－＠])"""


def _shown(string: str | bytes | None) -> str:
    """In quotes, or a spreadsheet would make 11 of 0011."""
    return "" if string is None else repr(string) if string else "ε"


def _remarks(mark: Mark) -> list[str]:
    reasons = [] if isinstance(mark.result, Comparison) else [str(mark.result)]
    return reasons + [f"note: {note.text}" for note in mark.notes]


def table(marks: list[Mark]) -> str:
    rows = [["answer", "mark", "wrongly accepts", "wrongly rejects"]]
    for mark in marks:
        faults = map(_shown, (mark.wrongly_accepted, mark.wrongly_rejected))
        rows.append([shorten(mark.name), _WORDS[mark.outcome], *map(shorten, faults)])
    widths = [max(map(columns, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row, remarks in zip(rows, [[], *map(_remarks, marks)], strict=True):
        cells = (
            cell + " " * (width - columns(cell)) for cell, width in zip(row, widths, strict=True)
        )
        lines.append("  ".join(cells).rstrip())
        lines += (f"    {line}" for remark in remarks for line in remark.split("\n"))
    groups = defaultdict(list)
    for mark in marks:
        if mark.group is not None:
            groups[mark.group].append(shorten(mark.name))
    alike = [names for _, names in sorted(groups.items()) if names[1:]]
    lines += [""] + [f"the same wrong answer: {', '.join(names)}" for names in alike]
    return "\n".join(lines)


def summary(marks: list[Mark]) -> str:
    tally = Counter(mark.outcome for mark in marks)
    parts = (f"{tally[outcome]:,} {word}" for outcome, word in _WORDS.items() if tally[outcome])
    return f"{counted(len(marks), 'answer')}: {', '.join(parts)}"


def as_csv(marks: list[Mark]) -> bytes:
    """With a byte-order mark, by which Excel knows UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(
        ["name", "mark", "answer", "wrongly accepts", "wrongly rejects", "group", "notes", "path"]
    )
    for mark in marks:
        cells = [
            mark.name,
            _WORDS[mark.outcome],
            as_text(mark.answer or ""),
            _shown(mark.wrongly_accepted),
            _shown(mark.wrongly_rejected),
            str(mark.group or ""),
            " / ".join(remark.partition("\n")[0] for remark in _remarks(mark)),
            mark.path or "",
        ]
        writer.writerow(re.sub(_START_OF_A_FORMULA, "'", escape(cell)) for cell in cells)
    return text.getvalue().encode("utf-8-sig")
