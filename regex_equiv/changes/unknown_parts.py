"""Filling the parts of a pattern that are known only at run time with sample values."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ..sources.occurrences import Occurrence, UnknownPart
from ..text import shorten
from .edits import PatternEdit

# Each sample, and how every dialect escapes it. A letter suits most places, a number is needed in
# a count such as `{%d}`, and a dot shows whether the value is escaped.
_SAMPLES = {"a": "a", "2": "2", ".": r"\."}
_COUNT_SAMPLE = "2"
_OPEN_COUNT = re.compile(r"(?<![\\pPN])\{[0-9]*,?\Z")
_MAX_COUNT_LENGTH = 20


def with_samples(edit: PatternEdit) -> Iterator[tuple[PatternEdit, str]]:
    """Yield `edit` with its unknown parts filled in, and a phrase that gives the values.

    Nothing is yielded unless both patterns have the same unknown values, escaped or not.
    """
    old, new = (
        dict.fromkeys(piece[:2] for piece in side.pieces if isinstance(piece, UnknownPart))
        for side in (edit.old, edit.new)
    )
    counts = {*_numbers(edit.old), *_numbers(edit.new)}
    for sample in _SAMPLES if old and old.keys() == new.keys() else ():
        values = {code: _COUNT_SAMPLE if code in counts else sample for code, _ in new}
        filled = edit._replace(old=_filled(edit.old, values), new=_filled(edit.new, values))
        phrases = (f"{shorten(code, 40)} is {value!r}" for code, value in values.items())
        yield filled, "this is when " + " and ".join(phrases)
        if values.keys() <= counts:
            return


def _numbers(occurrence: Occurrence) -> Iterator[str]:
    """Yield the code of each unknown part that is a bound of a repeat, or may be an integer."""
    yield from occurrence.numbers
    text = ""
    for piece in occurrence.pieces:
        if isinstance(piece, UnknownPart) and _OPEN_COUNT.search(text):
            yield piece.code
        text = text[-_MAX_COUNT_LENGTH:] + (piece if isinstance(piece, str) else _COUNT_SAMPLE)


def _filled(occurrence: Occurrence, values: dict[str, str]) -> Occurrence:
    def text_of(piece: str | UnknownPart) -> str:
        if isinstance(piece, str):
            return piece
        return _SAMPLES[values[piece.code]] if piece.is_escaped else values[piece.code]

    source = "".join(map(text_of, occurrence.pieces))
    return replace(occurrence, source=source, unreadable="", pieces=(), code="")
