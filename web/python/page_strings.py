"""Strings and matches as the page shows them."""

import unicodedata
from contextlib import suppress
from itertools import groupby, pairwise

from regex_equiv.errors import Undecided
from regex_equiv.questions.question import Question
from regex_equiv.syntax.pattern import Span, Spans
from regex_equiv.text import as_text, code_points

_MAX_LENGTH = 2_000
_MAX_MATCHES_LISTED = 8
_MAX_NAMES = 6
_KEYS = {"\n": "\\n", "\r": "\\r", "\t": "\\t", " ": "␣"}


def _is_unseen(char: str) -> bool:
    return char == " " or not char.isprintable() or unicodedata.category(char)[0] == "M"


def pieces(string: str | bytes) -> list[dict]:
    """Runs of plain text, and a stand-in for each character that could not be seen."""
    is_bytes = isinstance(string, bytes)
    text, found = code_points(as_text(string)), []
    for is_unseen, run in groupby(
        text[:_MAX_LENGTH], lambda c: _is_unseen(c) or (is_bytes and c > "~")
    ):
        if not is_unseen:
            found.append({"text": "".join(run)})
            continue
        code = "\\x{:02X}" if is_bytes else "U+{:04X}"
        found += ({"text": _KEYS.get(c) or code.format(ord(c)), "unseen": True} for c in run)
    if len(text) > _MAX_LENGTH:
        found.append({"text": f"and {len(text) - _MAX_LENGTH:,} more", "unseen": True})
    return found


def named(string: str | bytes) -> dict:
    """With the names of the characters that may be hard to recognise."""
    unusual = [] if isinstance(string, bytes) else [c for c in dict.fromkeys(string) if c > "~"]
    names = [f"U+{ord(c):04X} {unicodedata.name(c, '')}".strip() for c in unusual[:_MAX_NAMES]]
    return {"string": pieces(string), "names": names}


def behaviour(question: Question, side: int, text: str) -> dict:
    """What one side does on `text`, which is in the question's units, as far as is known."""
    pattern, mode = question.originals[side], question.options.mode
    has_order = pattern.ordered or mode == "fullmatch"
    for same in ("groups", "spans") if has_order else ():
        with suppress(Undecided):
            matches = question.inputs.matches(side, text, mode, same)
            kept = matches if same == "groups" else [spans[:1] for spans in matches]
            return _shown(question.inputs.indexed(text), kept, pattern.group_names, mode)
    is_match = bool(
        question.inputs.matches(side, text, mode.replace("finditer", "search"), "strings")
    )
    return {"matches": is_match, "says": "matches" if is_match else "does not match"}


def _shown(string: str | bytes, matches: list[Spans], names: dict, mode: str) -> dict:
    if not matches:
        return {"matches": False, "says": "does not match"}

    def row(label: str, span: Span | None) -> dict:
        text = span and pieces(string[span[0] : span[1]])
        return {"label": label, "span": span and f"{span[0]}..{span[1]}", "text": text}

    rows = []
    for count, spans in enumerate(matches[:_MAX_MATCHES_LISTED], 1):
        rows.append(row(f"Match {count}" if mode == "finditer" else "Match", spans[0]))
        for number, span in enumerate(spans[1:], 1):
            name = f" ({names[number]})" if number in names else ""
            rows.append(row(f"Group {number}{name}", span) | {"isGroup": True})
    edges = [0, *(edge for spans in matches[:_MAX_LENGTH] for edge in spans[0]), len(string)]
    marked = [
        {"isMatch": bool(index % 2), "pieces": pieces(string[start:end])}
        for index, (start, end) in enumerate(pairwise(edges))
    ]
    says = f"matches {len(matches):,} times" if matches[1:] else "matches"
    is_plain = mode == "fullmatch" and len(rows) == 1
    return {"matches": True, "says": says, "marked": marked, "rows": [] if is_plain else rows}
