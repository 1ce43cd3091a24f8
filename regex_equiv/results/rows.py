"""A result or a failure as one line among many."""

from collections.abc import Iterable
from typing import Any

from ..errors import InternalError, RegexEquivError, Undecided
from .json_report import failure_json
from .verdicts import Comparison

OUTCOMES = ("equivalent", "different", "bad", "undecided")
"""In the order of their exit statuses."""


def outcome_of(answer: Comparison | RegexEquivError) -> str:
    if isinstance(answer, Comparison):
        return OUTCOMES[not answer]
    return OUTCOMES[2 + isinstance(answer, Undecided | InternalError)]


def row_json(answer: Comparison | RegexEquivError) -> dict[str, Any]:
    """The keys `left` and `right` are left free for the patterns."""
    row = answer.as_dict() if isinstance(answer, Comparison) else failure_json(answer, None)
    row["left_match"], row["right_match"] = row.pop("left"), row.pop("right")
    return {"outcome": outcome_of(answer), **row}


def overall_status(outcomes: Iterable[str]) -> int:
    """One difference answers "are they all the same?", whatever else stays open."""
    return min((OUTCOMES.index(own) for own in outcomes if own in OUTCOMES[1:]), default=0)


def bare(error: RegexEquivError) -> RegexEquivError:
    """`error` without its traceback, which would keep the automata alive."""
    error.__context__ = None
    return error.with_traceback(None)
