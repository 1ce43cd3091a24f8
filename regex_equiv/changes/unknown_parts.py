"""Filling the parts of a pattern that are known only at run time with sample values."""

from collections.abc import Iterator
from dataclasses import replace

from ..text import shorten
from .edits import PatternEdit
from .occurrences import Occurrence, UnknownPart

# A letter suits most places. A number is needed in a count, as in `{%d}`.
_SAMPLES = ("a", "2")


def with_samples(edit: PatternEdit) -> Iterator[tuple[PatternEdit, str]]:
    """Yield `edit` with its unknown parts filled in, and a phrase that gives the values.

    Nothing is yielded unless both patterns have the same unknown parts.
    """
    old, new = (
        dict.fromkeys(piece for piece in side.pieces if isinstance(piece, UnknownPart))
        for side in (edit.old, edit.new)
    )
    for sample in _SAMPLES if old and old.keys() == new.keys() else ():
        filled = edit._replace(old=_filled(edit.old, sample), new=_filled(edit.new, sample))
        yield (
            filled,
            "this is when "
            + " and ".join(f"{shorten(part.code, 40)} is {sample!r}" for part in new),
        )


def _filled(occurrence: Occurrence, sample: str) -> Occurrence:
    text = "".join(
        sample if isinstance(piece, UnknownPart) else piece for piece in occurrence.pieces
    )
    return replace(occurrence, source=text, unreadable="", pieces=())
