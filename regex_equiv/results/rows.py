"""Reporting a result or an error as one row among many, as in a batch."""

from collections.abc import Iterable
from typing import Any

from ..errors import InternalError, RegexEquivError, Undecided
from ..options import TEMPLATE_KEYS
from .json_report import failure_json
from .verdicts import Comparison

OUTCOMES = ("equivalent", "different", "bad", "undecided")
"""The index of an outcome is its exit status."""
# Only rows about substitutions have these keys, because users' columns may have the same names.
_REPLACEMENT_KEYS = (*TEMPLATE_KEYS, "left_output", "right_output", "part")


def outcome_of(answer: Comparison | RegexEquivError) -> str:
    """Return the word in OUTCOMES that describes `answer`."""
    if isinstance(answer, Comparison):
        return "equivalent" if answer else "different"
    return "undecided" if isinstance(answer, Undecided | InternalError) else "bad"


def row_json(answer: Comparison | RegexEquivError) -> dict[str, Any]:
    """Return `answer` as the JSON object of one row.

    The matches are under `left_match` and `right_match`, which leaves `left` and `right` free for
    the patterns.
    """
    row = answer.as_dict() if isinstance(answer, Comparison) else failure_json(answer, None)
    row["left_match"], row["right_match"] = row.pop("left"), row.pop("right")
    if getattr(answer, "part", row.get("same")) not in ("output", "template"):
        for key in _REPLACEMENT_KEYS:
            row.pop(key, None)
    return {"outcome": outcome_of(answer), **row}


def overall_status(outcomes: Iterable[str]) -> int:
    """Return the exit status for many rows: the lowest non-zero status among them, or else 0.

    A difference comes first because it shows that not all rows are equivalent, even if others are
    bad or undecided.
    """
    return min(
        (OUTCOMES.index(outcome) for outcome in outcomes if outcome in OUTCOMES[1:]), default=0
    )


def without_traceback(error: RegexEquivError) -> RegexEquivError:
    """Return `error` without its traceback and context, which would keep the automata in memory."""
    error.__context__ = None
    return error.with_traceback(None)
