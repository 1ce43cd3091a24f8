"""Format changes as text for a terminal and as GitHub workflow annotations."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from ..results import report
from ..text import as_text, counted, escape, shorten
from .files import UnreadFile
from .judging import Change, Judgment

_LABELS = ("old  ", "new  ")
_MODE_PHRASES = {"fullmatch": "", "match": "at the start of ", "search": "in "}
_ANNOTATION_LEVELS = {"equivalent": "notice", "undecided": "warning"}
_ESCAPES = {ord(char): f"%{ord(char):02X}" for char in "%\r\n"}
_PROPERTY_ESCAPES = _ESCAPES | {ord(char): f"%{ord(char):02X}" for char in ":,"}


def place(change: Change) -> str:
    """Return the location of a change as "path:line"."""
    return f"{escape(change.path)}:{change.line}"


def description(change: Change, copies: Sequence[Change] = ()) -> str:
    """Return the report on a change and its identical `copies`. Its first word is the outcome."""
    heading, *details = _lines(change)
    if change.edited_lines and change.line not in change.edited_lines:
        details.append(f"  the edit is at line {change.edited_lines[0]}")
    if copies:
        details.append(f"  the same change is at {', '.join(dict.fromkeys(map(place, copies)))}")
    return "\n".join([heading + (", accepted" if _needed_acceptance(change) else ""), *details])


def _needed_acceptance(change: Change) -> bool:
    """Return True if the change is accepted and would not have passed otherwise."""
    return change.accepted and (change.outcome != "equivalent" or change.slower)


def _lines(change: Change) -> Iterator[str]:
    judgment, result = change.finding, change.result
    assert judgment is not None
    if result is None:
        yield change.outcome
        for label, occurrence in zip(_LABELS, (change.old, change.new), strict=True):
            if occurrence is not None:
                yield f"  {label}  {shorten(as_text(occurrence.source))}"
        yield "  " + re.sub("^in the (left|right)", _old_or_new_phrase, str(judgment.answer))
    elif result:
        question = report.question_text(result.options, result.sides)
        if change.is_use_visible:
            yield f"equivalent for this use ({question})"
        else:
            yield f"equivalent ({question}: the strictest question)"
    else:
        yield from _effect_lines(judgment)
        shown = result if judgment.example is None else judgment.example
        _, example, *behaviours = shown._difference_text(_LABELS).split("\n")
        yield f"  compared ({report.question_text(result.options, result.sides)}) {example.strip()}"
        yield from behaviours
    yield from (f"  {text}" for text in (judgment.remark, judgment.slower) if text)
    if rewrite := judgment.suggestion:
        yield "  " + rewrite._labelled("this is equivalent to the new pattern, and faster")
        yield from (f"    note: {note.text}" for note in rewrite.notes)
    if result is not None and not result and not change.is_use_visible:
        yield "  not all of its uses could be followed, so the strictest question was asked"
    if judgment.holds:
        weaker = ", ".join(f"{same} under {mode}" for mode, same in judgment.holds)
        yield f"  they still have the same {weaker}"
    yield from (f"  note: {note.text}" for note in judgment.notes)


def _old_or_new_phrase(side: re.Match[str]) -> str:
    return "in the old" if side[1] == "left" else "in the new"


def _effect_lines(judgment: Judgment) -> Iterator[str]:
    """Yield the heading of a difference, and a line each for what was lost and gained."""
    if (direction := judgment.direction) is None:
        yield "different"
    elif direction.name == "neither":
        yield f"different (it {_same_strings(direction.mode)})"
    else:
        amount = "both more and less" if direction.name == "both" else direction.name
        yield f"different (it matches {amount})"
        yield from (f"  it {phrase}" for phrase in _examples(judgment, report.quoted))


def _examples(judgment: Judgment, show: Callable[[str | bytes], str]) -> list[str]:
    """Return phrases such as "no longer matches 'a'", for what was lost and what was gained."""
    if (direction := judgment.direction) is None:
        return ["differs"]
    is_shifted = judgment.remark and direction.mode == "match"
    where = _MODE_PHRASES["search" if is_shifted else direction.mode]
    return [
        f"{when} matches {where}{show(example)}"
        for when, example in (("no longer", direction.lost), ("now", direction.gained))
        if example is not None
    ] or [_same_strings(direction.mode)]


def _same_strings(mode: str) -> str:
    """Return the phrase for a pattern that matches on the same inputs under `mode`."""
    return f"matches {_MODE_PHRASES[mode]}the same strings, but in another way"


def unchecked(path: str, reason: str) -> str:
    """Return the line that names a file that was not checked."""
    return f"{escape(path)}: not checked: {reason}"


def summary(changes: list[Change], unchecked_files: int = 0) -> str:
    """Return the last line of the report, which counts the changes by outcome."""
    counts = Counter(
        "accepted" if _needed_acceptance(change) else change.outcome for change in changes
    )
    judged = [(change, change.finding.answer) for change in changes if change.finding]
    patterns = [change for change, answer in judged if not isinstance(answer, UnreadFile)]
    unread_files = len(judged) - len(patterns)
    differing = [
        change for change in patterns if change.outcome == "different" and not change.accepted
    ]
    counts["undecided"] -= unread_files
    parts = [
        f"{counts[kind]:,} {'is' if counts[kind] == 1 else 'are'} {word}"
        for kind, word in (
            ("equivalent", "equivalent"),
            ("accepted", "accepted"),
            ("bad", "not valid"),
            ("undecided", "undecided"),
        )
        if counts[kind]
    ]
    if len(differing) == 1 and differing[0].finding is not None:
        effect = ", and ".join(_examples(differing[0].finding, report.brief))
        parts.append(f"the one at {place(differing[0])} {effect}")
    elif differing:
        parts.append(f"{len(differing):,} differ")
    if slower := sum(change.slower and not change.accepted for change in changes):
        parts.append(f"{slower:,} became slower")
    count = "1 regex" if len(patterns) == 1 else f"{len(patterns):,} regexes"
    text = f"{count} changed: {'; '.join(parts)}" if patterns else "no regex changed"
    others = [f"{counts[kind]:,} {kind}" for kind in ("added", "removed") if counts[kind]]
    others += [f"{counted(unread_files, 'file')} not read in full"] if unread_files else []
    others += [f"{counted(unchecked_files, 'file')} not checked"] if unchecked_files else []
    if not patterns and (unread_files or unchecked_files):
        text = "no regex was compared"
    return text + (f" ({', '.join(others)})" if others else "")


def annotation(change: Change, copies: Sequence[Change] = ()) -> str:
    """Return the GitHub workflow command that shows a change on its line of a pull request."""
    level = "error" if change.slower else _ANNOTATION_LEVELS.get(change.outcome, "error")
    level = "notice" if change.accepted else level
    file = change.path.translate(_PROPERTY_ESCAPES)
    message = description(change, copies).translate(_ESCAPES)
    # The review page shows only the lines around an edit.
    line = min(change.edited_lines, default=change.line)
    return f"::{level} file={escape(file)},line={line},title=regex-equiv::{message}"


def added_or_removed(change: Change) -> str:
    """Return the line that names a pattern that was only added or removed."""
    pattern = change.new or change.old
    assert pattern is not None
    line = f"{place(change)}: {change.outcome}: {shorten(as_text(pattern.source))}"
    step = next((use for use in pattern.usage.uses if use.is_substitution), None)
    if step is None:
        return line
    return f"{line} (a substitution{f' in {escape(step.place)}' if step.place else ''})"
