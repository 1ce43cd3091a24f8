"""Changes as text for a terminal, and as GitHub's annotations."""

import re
from collections import Counter
from collections.abc import Iterator

from ..results import report
from ..text import as_text, counted, escape, shorten
from .judging import Change, Finding

_LABELS = ("old  ", "new  ")
_WHERE = {"fullmatch": "", "match": "at the start of ", "search": "in "}
_LEVELS = {"equivalent": "notice", "undecided": "warning"}
_ESCAPES = {ord(sign): f"%{ord(sign):02X}" for sign in "%\r\n"}
_PROPERTY_ESCAPES = _ESCAPES | {ord(sign): f"%{ord(sign):02X}" for sign in ":,"}


def place(change: Change) -> str:
    return f"{escape(change.path)}:{change.line}"


def description(change: Change) -> str:
    """It begins with the outcome."""
    heading, *details = _lines(change)
    return "\n".join([heading + (", accepted" if _is_excused(change) else ""), *details])


def _is_excused(change: Change) -> bool:
    return change.accepted and change.outcome != "equivalent"


def _lines(change: Change) -> Iterator[str]:
    finding, result = change.finding, change.result
    assert finding is not None
    if result is None:
        yield change.outcome
        for label, own in zip(_LABELS, (change.old, change.new), strict=True):
            if own is not None:
                yield f"  {label}  {shorten(as_text(own.source))}"
        yield "  " + re.sub("^in the (left|right)", _as_age, str(finding.answer))
    elif result:
        question = report.question_text(result.options, result.sides)
        strictness = "" if change.is_use_visible else ": the strictest question"
        yield f"equivalent ({question}{strictness})"
    else:
        behaviours = result.left, result.right
        yield from report.difference_text(
            result.counterexample,
            result.is_shortest,
            behaviours,
            result.options,
            result.sides,
            _LABELS,
        ).split("\n")
    if finding.remark:
        yield f"  {finding.remark}"
    if finding.direction is not None:
        yield f"  it {_direction_text(finding)}"
    if result is not None and not result and not change.is_use_visible:
        yield "  its use is not all visible, so the strictest question was asked"
    if finding.holds:
        weaker = ", ".join(f"{same} under {mode}" for mode, same in finding.holds)
        yield f"  they still have the same {weaker}"
    yield from (f"  note: {note.text}" for note in finding.notes)


def _as_age(side: re.Match[str]) -> str:
    return "in the old" if side[1] == "left" else "in the new"


def _direction_text(finding: Finding, is_brief: bool = False) -> str:
    if (direction := finding.direction) is None:
        return "differs"
    is_shifted = finding.remark and direction.mode == "match"
    where = _WHERE["search" if is_shifted else direction.mode]
    show = report.brief if is_brief else report.quoted
    parts = [
        f"{when} matches {where}{show(example)}"
        for when, example in (("no longer", direction.lost), ("now", direction.gained))
        if example is not None
    ]
    if not parts:
        return "matches the same strings, but in another way"
    amount = "both more and less" if direction.name == "both" else direction.name
    return ("" if is_brief else f"matches {amount}: it ") + ", and ".join(parts)


def summary(changes: list[Change]) -> str:
    kinds = Counter("accepted" if _is_excused(own) else own.outcome for own in changes)
    patterns = [own for own in changes if own.finding and own.old]
    files = sum(own.finding is not None and own.old is None for own in changes)
    differing = [own for own in patterns if own.outcome == "different" and not own.accepted]
    kinds["undecided"] -= files
    parts = [
        f"{kinds[kind]:,} {'is' if kinds[kind] == 1 else 'are'} {word}"
        for kind, word in (
            ("equivalent", "safe"),
            ("accepted", "accepted"),
            ("bad", "not valid"),
            ("undecided", "undecided"),
        )
        if kinds[kind]
    ]
    if len(differing) == 1 and differing[0].finding is not None:
        does = _direction_text(differing[0].finding, is_brief=True)
        parts.append(f"the one at {place(differing[0])} {does}")
    elif differing:
        parts.append(f"{len(differing):,} differ")
    count = "1 regex" if len(patterns) == 1 else f"{len(patterns):,} regexes"
    text = f"{count} changed: {'; '.join(parts)}" if patterns else "no regex changed"
    others = [f"{kinds[kind]:,} {kind}" for kind in ("added", "removed") if kinds[kind]]
    others += [f"{counted(files, 'file')} not read in full"] if files else []
    return text + (f" ({', '.join(others)})" if others else "")


def annotation(change: Change) -> str:
    level = "notice" if change.accepted else _LEVELS.get(change.outcome, "error")
    file = change.path.translate(_PROPERTY_ESCAPES)
    message = description(change).translate(_ESCAPES)
    return f"::{level} file={escape(file)},line={change.line},title=regex-equiv::{message}"
