"""Read the rows of a batch file, and interpret their columns as operands and options."""

import io
import re
from collections.abc import Iterable, Iterator
from typing import Any

from ..errors import FileError, UsageError, check_choice
from ..fileformats.rows import NoHeader, Record, column_of, records_in
from ..options import OPTION_NAMES, RESTRICTIONS, TEMPLATE_KEYS
from ..results import Note
from ..text import shorten

_SIDE_OPTIONS = ("left_dialect", "right_dialect", "left_flags", "right_flags")
_OPTIONS = ("ascii", *OPTION_NAMES, *_SIDE_OPTIONS, *TEMPLATE_KEYS[1:])
# This list never grows. Users' files may already have a column with the name of a later option, so
# such an option is read only from a column that --option-column names.
_READ_BY_NAME = (
    *("dialect", "flags", "mode", "same", "alphabet", "ascii", "literal", "algorithm"),
    *("within", "excluding", "groups", "timeout", "max_states", *_SIDE_OPTIONS),
)
_BOOLEANS = dict.fromkeys(("true", "yes", "1"), True) | dict.fromkeys(("false", "no", "0"), False)
# Flags that only the other commands have, and near misses of the names of option columns.
_LOOKS_LIKE_AN_OPTION = re.compile(
    r"(?:left|right)_?(?:file|path|mode|same|alphabet|literal|flag|dialects?|flags)"
    r"|flag|modifiers|dialects|flavou?r|engine|modes|group|exclude|except|bytes|ignore_?case|max_?states?|time_out"
)


class Columns:
    """The mapping from columns to options. Column names are normalised by `column_of`."""

    def __init__(self, assignments: Iterable[str] = ()) -> None:
        """Each assignment is OPTION or OPTION=COLUMN. With OPTION=, no column gives that option."""
        self.assigned: dict[str, str] = {}
        """The column of each option that an assignment names."""
        for assignment in assignments:
            option_text, equals, column = assignment.partition("=")
            option = column_of(option_text)
            check_choice("the option of --option-column", option, _OPTIONS)
            column = column_of(column) if equals else option
            flag = f"--option-column {shorten(assignment)}"
            if option in self.assigned:
                raise UsageError(f"{flag}: the option {option} is given twice")
            if column in ("left", "right", *filter(None, self.assigned.values())):
                raise UsageError(f"{flag}: the column '{shorten(column)}' is already in use")
            self.assigned[option] = column
        self._options = {name: name for name in _READ_BY_NAME if name not in self.assigned}
        self._options |= {column: option for option, column in self.assigned.items() if column}

    def is_read(self, key: str) -> bool:
        """Return True if the column `key` holds an operand or an option."""
        return (name := column_of(key)) in self._options or name in ("left", "right")

    def options_read(self, fields: dict[str, Any]) -> dict[str, str]:
        """Return the option that each column of a row gives. Only a template may be empty."""
        return {
            key: self._options[name]
            for key, value in fields.items()
            if (name := column_of(key)) in self._options
            and value is not None
            and (value != "" or self._options[name] in TEMPLATE_KEYS)
        }

    def pair(self, fields: dict[str, Any]) -> dict[str, Any]:
        """Return the operands and options among a row's fields."""
        pair = {
            name: value
            for key, value in fields.items()
            if (name := column_of(key)) in ("left", "right")
        }
        for key, option in self.options_read(fields).items():
            value = fields[key]
            pair[option] = _parse_option(option, value) if isinstance(value, str) else value
        return pair

    def notes(self, fields: dict[str, Any]) -> Iterator[Note]:
        """Yield a note for each column that is passed through but looks like an option."""
        for key, value in fields.items():
            name = column_of(key)
            if self.is_read(key) or name in self.assigned or value in ("", None):
                continue
            if name in (*TEMPLATE_KEYS, "whole_match"):
                aim = "the output of substitutions" if name in TEMPLATE_KEYS else "only groups"
                advice = f"to compare {aim}, add --option-column {name}"
                yield Note(
                    "unread-column",
                    f"the column '{shorten(key)}' is passed through, not read; {advice}",
                )
            elif _LOOKS_LIKE_AN_OPTION.fullmatch(name):
                advice = (
                    "use check for files"
                    if name.endswith(("file", "path"))
                    else f"options are {', '.join(OPTION_NAMES)}; see --option-column"
                )
                yield Note(
                    "unread-column",
                    f"the column '{shorten(key)}' is passed through, not read; {advice}",
                )


def _parse_option(name: str, text: str) -> object:
    """Convert a cell to the value of option `name`. Invalid text is left for Options to reject."""
    if name in ("alphabet", "groups", *RESTRICTIONS, *TEMPLATE_KEYS):
        return text
    text = text.strip()
    if name in ("literal", "ascii", "whole_match"):
        return _BOOLEANS.get(text.lower(), text)
    if name not in ("timeout", "max_states"):
        return text if name.endswith("flags") else text.lower()
    if re.fullmatch(r"[0-9]{1,15}(\.0*)?", text):
        return int(float(text))
    if re.fullmatch(r"[0-9]*\.[0-9]+", text):
        return float(text)
    return None if text == "none" else text


def records(stream: io.BufferedReader, name: str) -> Iterator[Record]:
    """Yield the rows of a batch file. `name` identifies the file in error messages."""
    try:
        yield from records_in(stream, name, {"left", "right"}.issubset)
    except NoHeader:
        raise FileError(
            f"{name} has neither JSON objects nor a header with left and right"
        ) from None
