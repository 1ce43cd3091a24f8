"""From what the code does with two patterns to the questions that settle whether it will notice."""

from collections.abc import Iterator
from typing import NamedTuple

from ..errors import Unsupported
from ..options import GroupPairs, Options
from ..questions.groups import numbers_of
from ..questions.operands import ReadOperand
from ..questions.question import Question
from ..syntax.applying import as_search, reach_behind, shifted
from ..syntax.pattern import COMPARISON_LEVELS, Pattern
from .occurrences import WHETHER, Application, Reads

_MAX_REACH = 64
Asks = dict[Application, Reads]


class Demand(NamedTuple):
    """The old pattern, applied in one way, must agree with the new one applied in another."""

    old: Application
    new: Application
    same: str
    groups: GroupPairs | None = None


class Trial(NamedTuple):
    """One comparison that a demand takes; `remark` says what its patterns have built in."""

    patterns: tuple[Pattern, Pattern]
    options: Options
    remark: str = ""

    def question(self, **changes: object) -> Question:
        left, right = map(ReadOperand, self.patterns)
        return Question(left, right, self.options.updated(**changes))


def change_of_mode(old: Asks, new: Asks) -> tuple[Application, Application] | None:
    """If each side is applied in one way of its own, and a search can stand for both."""
    both = [*old, *new]
    is_simple = all(own.mode != "finditer" and not own.anywhere for own in both)
    return (
        (both[0], both[1])
        if len(old) == len(new) == 1 and old.keys() != new.keys() and is_simple
        else None
    )


def demands(old: Asks, new: Asks, patterns: tuple[Pattern, Pattern]) -> list[Demand]:
    crossed = change_of_mode(old, new)
    return [
        _demand(first, second, old.get(first), new.get(second), patterns)
        for first, second in ([crossed] if crossed else [(own, own) for own in new | old])
    ]


def _demand(
    first: Application,
    second: Application,
    old: Reads | None,
    new: Reads | None,
    patterns: tuple[Pattern, Pattern],
) -> Demand:
    old, new = old or new or WHETHER, new or old or WHETHER
    same = max(old.same, new.same, key=COMPARISON_LEVELS.index)
    if same != "groups" or old.groups is None or new.groups is None:
        return Demand(first, second, same)
    shorter, longer = sorted([old.groups, new.groups], key=len)
    if set(shorter) <= set(longer):
        pairs = tuple((key, key) for key in shorter)
    elif len(shorter) == len(longer):
        # The code that reads them was renumbered along with the groups.
        pairs = tuple(zip(old.groups, new.groups, strict=True))
    else:
        return Demand(first, second, same)
    exist = all(
        len(numbers_of(pattern, key)) == 1
        for pair in pairs
        for pattern, key in zip(patterns, pair, strict=True)
    )
    return Demand(first, second, same, pairs if exist else None)


def trials(demand: Demand, patterns: tuple[Pattern, Pattern], options: Options) -> Iterator[Trial]:
    old, new = patterns
    mode = demand.new.mode
    options = options.updated(mode=mode, same=demand.same, groups=demand.groups)
    if demand.old != demand.new:
        searches = as_search(old, demand.old.mode), as_search(new, mode)
        remark = f"the old one is applied by {demand.old.mode}, and the new one by {mode}"
        yield Trial(searches, options.updated(mode="search"), remark)
        return
    yield Trial(patterns, options)
    if demand.new.anywhere:
        # From further on, nothing of the text before is seen that is not seen from here.
        reach = max(reach_behind(pattern, options.budget()) for pattern in patterns)
        options = options.updated(mode="search") if mode == "finditer" else options
        for position in range(1, min(reach, _MAX_REACH) + 1):
            remark = f"this is when they are tried from position {position}, as in a lexer"
            yield Trial((shifted(old, position), shifted(new, position)), options, remark)
        if reach > _MAX_REACH:
            raise Unsupported("so long a lookbehind, in a pattern that is tried at any position")
