"""Describe strings and matches as JSON for the page to display."""

import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from itertools import groupby, pairwise

from regex_equiv.errors import Undecided
from regex_equiv.questions.question import Question
from regex_equiv.syntax.pattern import Preference, Span, Spans
from regex_equiv.text import as_text, code_points, common_prefix_length

# The most characters shown of one string, and the most matches highlighted in it.
_MAX_LENGTH = 2_000
_MAX_MATCHES_LISTED = 8
_MAX_CHARACTER_NAMES = 6
_WHITESPACE_SYMBOLS = {"\n": "\\n", "\r": "\\r", "\t": "\\t", " ": "␣"}


def _is_invisible(char: str) -> bool:
    """Return True for a space, an unprintable character or a combining mark."""
    return char == " " or not char.isprintable() or unicodedata.category(char)[0] == "M"


def pieces(string: str | bytes) -> list[dict]:
    """Split a string into runs of visible text and a placeholder for each invisible character.

    A long string is cut off, and the last piece says how many characters were left out.
    """
    is_bytes = isinstance(string, bytes)
    text, result = code_points(as_text(string)), []
    for is_invisible, run in groupby(
        text[:_MAX_LENGTH], lambda char: _is_invisible(char) or (is_bytes and char > "~")
    ):
        if not is_invisible:
            result.append({"text": "".join(run)})
            continue
        template = "\\x{:02X}" if is_bytes else "U+{:04X}"
        result += (
            {"text": _WHITESPACE_SYMBOLS.get(char) or template.format(ord(char)), "unseen": True}
            for char in run
        )
    if len(text) > _MAX_LENGTH:
        result.append({"text": f"and {len(text) - _MAX_LENGTH:,} more", "unseen": True})
    return result


def describe_string(string: str | bytes) -> dict:
    """Return a string's pieces, and the Unicode names of its first few non-ASCII characters."""
    non_ascii = (
        [] if isinstance(string, bytes) else [char for char in dict.fromkeys(string) if char > "~"]
    )
    names = [
        f"U+{ord(char):04X} {unicodedata.name(char, '')}".strip()
        for char in non_ascii[:_MAX_CHARACTER_NAMES]
    ]
    return {"string": pieces(string), "names": names}


def describe_outputs(outputs: Sequence[str | bytes]) -> list[dict]:
    """Return each side's output, if there are outputs, with the first difference highlighted."""
    at = common_prefix_length(*map(as_text, outputs)) if outputs else 0
    described = []
    for output in outputs:
        parts = (
            [output]
            if outputs[0] == outputs[1]
            else [output[:at], output[at : at + 1], output[at + 1 :]]
        )
        segments = [
            {"isMatch": index == 1, "pieces": pieces(part)} for index, part in enumerate(parts)
        ]
        described.append({"output": segments if output else []})
    return described


def describe_matches(question: Question, side: int, text: str) -> dict:
    """Return how the pattern on `side` (0 or 1) matches `text`, in as much detail as is known.

    The detail is groups if possible, or else spans, or else only whether there is a match. `text`
    must be in the question's units: code points, UTF-16 code units or bytes.
    """
    pattern, mode = question.originals[side], question.options.mode
    has_order = pattern.preference is not Preference.NONE or mode == "fullmatch"
    for same in ("groups", "spans") if has_order else ():
        with suppress(Undecided):
            matches = question.inputs.matches(side, text, mode, same)
            kept = matches if same == "groups" else [spans[:1] for spans in matches]
            return _match_details(question.inputs.indexed(text), kept, pattern.group_names, mode)
    is_match = bool(
        question.inputs.matches(side, text, mode.replace("finditer", "search"), "strings")
    )
    return {"matches": is_match, "says": "matches" if is_match else "does not match"}


def _match_details(string: str | bytes, matches: list[Spans], group_names: dict, mode: str) -> dict:
    """Return `string` split at its matches for highlighting, and rows for matches and groups."""
    if not matches:
        return {"matches": False, "says": "does not match"}

    def row(label: str, span: Span | None) -> dict:
        """Return the table row of a match or a group. `span` is None if the group is unset."""
        text = span and pieces(string[span[0] : span[1]])
        return {"label": label, "span": span and f"{span[0]}..{span[1]}", "text": text}

    rows = []
    for count, spans in enumerate(matches[:_MAX_MATCHES_LISTED], 1):
        rows.append(row(f"Match {count}" if mode == "finditer" else "Match", spans[0]))
        for number, span in enumerate(spans[1:], 1):
            name = f" ({group_names[number]})" if number in group_names else ""
            rows.append(row(f"Group {number}{name}", span) | {"isGroup": True})
    boundaries = [
        0,
        *(boundary for spans in matches[:_MAX_LENGTH] for boundary in spans[0]),
        len(string),
    ]
    segments = [
        {"isMatch": bool(index % 2), "pieces": pieces(string[start:end])}
        for index, (start, end) in enumerate(pairwise(boundaries))
    ]
    summary = f"matches {len(matches):,} times" if matches[1:] else "matches"
    is_whole_string_only = mode == "fullmatch" and len(rows) == 1
    return {
        "matches": True,
        "says": summary,
        "marked": segments,
        "rows": [] if is_whole_string_only else rows,
    }
