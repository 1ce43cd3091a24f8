"""Filling the parts of a pattern that are known only at run time with sample values."""

from collections.abc import Iterator
from dataclasses import replace

from ..text import shorten
from .edits import PatternEdit
from .occurrences import Occurrence, UnknownPart

# Each sample, and how every dialect escapes it. A letter suits most places, a number is needed in
# a count such as `{%d}`, and a dot shows whether the value is escaped.
_SAMPLES = {"a": "a", "2": "2", ".": r"\."}


def with_samples(edit: PatternEdit) -> Iterator[tuple[PatternEdit, str]]:
    """Yield `edit` with its unknown parts filled in, and a phrase that gives the values.

    Nothing is yielded unless both patterns have the same unknown values, escaped or not.
    """
    old, new = (
        dict.fromkeys(piece[:2] for piece in side.pieces if isinstance(piece, UnknownPart))
        for side in (edit.old, edit.new)
    )
    for sample in _SAMPLES if old and old.keys() == new.keys() else ():
        filled = edit._replace(old=_filled(edit.old, sample), new=_filled(edit.new, sample))
        values = (f"{shorten(code, 40)} is {sample!r}" for code, _ in new)
        yield filled, "this is when " + " and ".join(dict.fromkeys(values))


def _filled(occurrence: Occurrence, sample: str) -> Occurrence:
    text = "".join(
        piece if isinstance(piece, str) else _SAMPLES[sample] if piece.is_escaped else sample
        for piece in occurrence.pieces
    )
    return replace(occurrence, source=text, unreadable="", pieces=())
