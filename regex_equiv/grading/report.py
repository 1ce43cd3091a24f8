"""Format grades as a table for the terminal."""

from collections import Counter, defaultdict

from ..results import Comparison
from ..text import columns, counted, shorten
from .answers import NO_ANSWER
from .marking import Mark

_GRADE_BY_OUTCOME = {
    "equivalent": "right",
    "different": "wrong",
    "bad": "unreadable",
    "undecided": "undecided",
}


def grade_word(graded: Mark) -> str:
    """Return "right", "wrong", "no answer", "unreadable" or "undecided"."""
    is_missing = graded.outcome == "bad" and str(graded.result).startswith(f"{NO_ANSWER}:")
    return NO_ANSWER if is_missing else _GRADE_BY_OUTCOME[graded.outcome]


def witness_text(string: str | bytes | None) -> str:
    """Return a witness in quotes, so that a spreadsheet does not turn 0011 into the number 11.

    The empty string is shown as ε, and None as an empty cell.
    """
    return "" if string is None else repr(string) if string else "ε"


def messages(graded: Mark) -> list[str]:
    """Return the error that prevented grading the answer, if any, followed by its notes."""
    reasons = [] if isinstance(graded.result, Comparison) else [str(graded.result)]
    return reasons + [f"note: {note.text}" for note in graded.notes]


def table(grades: list[Mark]) -> str:
    """Return a table with a row for each answer, then the groups of equivalent wrong answers."""
    rows = [["answer", "mark", "wrongly accepts", "wrongly rejects"]]
    for graded in grades:
        witnesses = map(witness_text, (graded.wrongly_accepted, graded.wrongly_rejected))
        rows.append([shorten(graded.name), grade_word(graded), *map(shorten, witnesses)])
    widths = [max(map(columns, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row, details in zip(rows, [[], *map(messages, grades)], strict=True):
        cells = (
            cell + " " * (width - columns(cell)) for cell, width in zip(row, widths, strict=True)
        )
        lines.append("  ".join(cells).rstrip())
        details = [message.removeprefix(f"{NO_ANSWER}: ") for message in details]
        lines += (f"    {line}" for message in details for line in message.split("\n"))
    groups = defaultdict(list)
    for graded in grades:
        if graded.group is not None:
            groups[graded.group].append(shorten(graded.name))
    shared_mistakes = [names for _, names in sorted(groups.items()) if names[1:]]
    lines += [""] + [f"the same wrong answer: {', '.join(names)}" for names in shared_mistakes]
    return "\n".join(lines)


def summary(grades: list[Mark]) -> str:
    """Return a line that counts the answers with each grade."""
    tally = Counter(map(grade_word, grades))
    words = (*_GRADE_BY_OUTCOME.values(), NO_ANSWER)
    parts = (f"{tally[word]:,} {word}" for word in words if tally[word])
    return f"{counted(len(grades), 'answer')}: {', '.join(parts)}"
