"""What the columns of a batch file mean."""

import io
import re
from collections.abc import Iterator
from typing import Any

from ..errors import FileError
from ..fileformats.rows import NoHeader, Record, column_of, records_in
from ..options import OPTION_NAMES, RESTRICTIONS
from ..results import Note
from ..text import shorten

_SIDE_OPTIONS = tuple(
    f"{side}_{name}" for side in ("left", "right") for name in ("dialect", "flags")
)
COLUMNS = ("left", "right", "ascii", *OPTION_NAMES, *_SIDE_OPTIONS)
_TRUTH = dict.fromkeys(("true", "yes", "1"), True) | dict.fromkeys(("false", "no", "0"), False)
# Flags that only the other commands have, and near misses of our own columns.
_SEEMS_MEANT_FOR_US = re.compile(
    r"(?:left|right)_?(?:file|path|mode|same|alphabet|literal|flag|dialects?|flags)"
    r"|flag|modifiers|dialects|flavou?r|engine|modes|group|exclude|except|bytes|ignore_?case|max_?states?|time_out"
)


def pair_of(fields: dict[str, Any]) -> dict[str, Any]:
    """The operands and options among a row's fields. An empty option is one left out."""
    pair = {}
    for key, value in fields.items():
        name = column_of(key)
        if name in ("left", "right"):
            pair[name] = value
        elif name in COLUMNS and value not in ("", None):
            pair[name] = _option(name, value) if isinstance(value, str) else value
    return pair


def unread_columns(fields: dict[str, Any]) -> Iterator[Note]:
    for key, value in fields.items():
        name = column_of(key)
        if name not in COLUMNS and value not in ("", None) and _SEEMS_MEANT_FOR_US.fullmatch(name):
            advice = (
                "use check for files"
                if name.endswith(("file", "path"))
                else f"options are {', '.join(OPTION_NAMES)}"
            )
            yield Note(
                "unread-column",
                f"the column '{shorten(key)}' is passed through, not read; {advice}",
            )


def _option(name: str, text: str) -> object:
    if name in ("alphabet", "groups", *RESTRICTIONS):
        return text
    text = text.strip()
    if name in ("literal", "ascii"):
        return _TRUTH.get(text.lower(), text)
    if name not in ("timeout", "max_states"):
        return text if name.endswith("flags") else text.lower()
    if re.fullmatch(r"[0-9]{1,15}(\.0*)?", text):
        return int(float(text))
    if re.fullmatch(r"[0-9]*\.[0-9]+", text):
        return float(text)
    return None if text == "none" else text


def records(stream: io.BufferedReader, name: str) -> Iterator[Record]:
    try:
        yield from records_in(stream, name, {"left", "right"}.issubset)
    except NoHeader:
        raise FileError(
            f"{name} has neither JSON objects, one a line, nor a header with left and right"
        ) from None
