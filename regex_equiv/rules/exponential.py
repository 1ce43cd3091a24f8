"""Finding the rules that a backtracking engine can take exponential time to try."""

from collections.abc import Iterable
from math import inf

from ..dialects import DIALECTS
from ..options import Options
from ..runtime.budget import Budget
from ..syntax.pattern import Pattern
from ..timing import Complexity
from ..timing.classifying import Analysis


def exponential_time(
    pattern: Pattern, modes: Iterable[str], options: Options, budget: Budget
) -> Complexity | None:
    """Return the complexity under the first of `modes` in which it is exponential, or None.

    Also return None if the dialect has no backtracking engine. Raise Undecided if the time is
    unknown.
    """
    dialect = DIALECTS.get(pattern.dialect)
    if dialect is None or dialect.engine is None or not dialect.engine.backtracks:
        return None
    analysis = Analysis(pattern, options, budget)
    results = (analysis.result(mode) for mode in modes if analysis.upper_bound(mode) == inf)
    return next((result for result in results if result.kind == "exponential"), None)
