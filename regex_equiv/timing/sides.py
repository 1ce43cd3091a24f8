"""The matching time of both sides of a comparison."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ..errors import SIDE_NAMES, Undecided
from ..options import Options
from ..results import Note
from ..results.rows import without_traceback
from ..runtime.budget import step_budget, within_memory
from ..syntax.pattern import Pattern
from .classifying import Analysis
from .result import NOT_ESTIMATED, Complexity

# The limits of the analysis behind a note. A note that needs more is left out.
_MAX_STATES = 10_000
_MAX_STEPS = 250_000
# The notes that change the meaning of a class. A comparison shows only these.
TIME_NOTES = ("large-bound", "upper-bound", "not-ascii", "between-searches", NOT_ESTIMATED)

SideTime = Complexity | Undecided


def side_time(pattern: Pattern, options: Options) -> SideTime:
    """Return the complexity of one side under the comparison's mode, or why there is none."""
    try:
        settings, budget = _for_one_side(options), options.budget()
        return within_memory(lambda: Analysis(pattern, settings, budget).estimated(options.mode))
    except Undecided as error:
        without_traceback(error)
        return error


def sides_json(times: Sequence[SideTime]) -> dict[str, Any]:
    """Return the results for the two sides as JSON. A side without one has a `reason`."""
    return {
        name: time.as_dict()
        if isinstance(time, Complexity)
        else {"kind": None, "reason": str(time)}
        for name, time in zip(SIDE_NAMES, times, strict=True)
    }


def sides_lines(times: Sequence[SideTime]) -> list[str]:
    """Return the results for the two sides as the lines of a report."""
    lines: list[str] = []
    for name, time in zip(SIDE_NAMES, times, strict=True):
        if isinstance(time, Undecided):
            heading, details = "undecided", str(time).split("\n")
        else:
            notes = [f"note: {note.text}" for note in time.notes if note.kind in TIME_NOTES]
            heading = time.summary
            details = notes if heading == "linear" else time.details() + notes
        lines += f"  {name:5}  time: {heading}", *(f"{'':9}{line}" for line in details)
    return lines


def slower_note(
    patterns: Sequence[Pattern],
    options: Options,
    max_steps: int = _MAX_STEPS,
    names: tuple[str, str] = SIDE_NAMES,
) -> Note | None:
    """Return a note if the right pattern is known to be in a slower class than the left."""
    budget, settings = step_budget(max_steps, _MAX_STATES), _for_one_side(options)
    with suppress(Undecided):
        left, right = (Analysis(pattern, settings, budget) for pattern in patterns)
        if right.has_paths_of(left) or (ceiling := right.upper_bound(options.mode)) == 1:
            return None
        before = left.result(options.mode)
        if before.degree is None or before.degree >= ceiling:
            return None
        after = right.result(options.mode)
        if after.is_worse_than(before):
            scope = ", which within and excluding may leave out" if options.restrictions else ""
            return Note(
                "slower",
                f"the {names[1]} pattern is slower: its time is {after.name}, and the "
                f"{names[0]} pattern's is {before.name}; "
                f"it is slow on {after.slow_expression}{scope}",
            )
    return None


def _for_one_side(options: Options) -> Options:
    """Return `options` without those that only a comparison has."""
    return options.at_level("strings").updated(within=None, excluding=None)
