"""The record of one student's answer, and the settings for collecting answers."""

from collections.abc import Callable
from typing import NamedTuple

from ..errors import RegexEquivError, UsageError
from ..options import Options
from ..questions.operands import Operand
from ..results import Note

NO_ANSWER = "no answer"
"""The start of the reason, for a student who handed in nothing."""


class Answer(NamedTuple):
    """One student's answer before it is graded.

    `content` is the pattern or automaton, or the error that prevented reading it. `line` is the
    answer's row if `path` is a spreadsheet.
    """

    name: str
    path: str | None
    content: Operand | RegexEquivError
    line: int | None = None
    notes: tuple[Note, ...] = ()
    is_number: bool = False
    """Whether a spreadsheet stored the answer as a number, which drops any leading zeros."""


class Collecting(NamedTuple):
    """How answers are to be read from files."""

    options: Options
    column: str | None
    name_column: str | None
    warn: Callable[[str], None]
    """Receives a message about each row, sheet or file that gives no Answer."""


def no_answer(reason: str) -> UsageError:
    """Return the error for a student who handed in nothing."""
    return UsageError(f"{NO_ANSWER}: {reason}")
