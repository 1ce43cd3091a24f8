"""Suggest a faster form of a pattern that a change has made slower."""

from collections.abc import Collection
from contextlib import suppress

from ..errors import Undecided
from ..optimizing import Rewrite
from ..optimizing.search import Search
from ..options import Options
from ..questions.answering import WitnessFinder
from ..questions.question import Goal
from ..runtime.budget import step_budget
from ..sources.uses import Application
from ..syntax.pattern import Pattern
from .checks import RequiredCheck, comparisons_for

_MAX_STEPS = 2_000_000


def faster_pattern(
    pattern: Pattern, applications: Collection[Application], options: Options
) -> Rewrite | None:
    """Return a faster pattern with the same matches and groups in all `applications`, or None."""
    modes = {application.mode for application in applications}
    shifted = [application for application in applications if application.at_any_position]
    budget = step_budget(_MAX_STEPS, options.max_states)
    with suppress(Undecided):
        mode = modes.pop() if len(modes) == 1 else None
        search = Search(pattern, mode, "groups", options, budget, not shifted)
        # The search proves the equivalence only for a start at position 0.
        if (rewrite := search.rewrite()) and not any(
            WitnessFinder(comparison.question(_MAX_STEPS)).find(Goal.DIFFERENT)
            for each in shifted
            for comparison in comparisons_for(
                RequiredCheck(each, each, "groups"), (pattern, search.best), options
            )
        ):
            return rewrite
    return None
