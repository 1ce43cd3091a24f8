"""Work out which comparisons show whether the code can notice a change to a pattern.

Each way in which the code applies the pattern gives one *required check*. A check takes one
comparison, or several if the pattern can be applied at any position.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..errors import Unsupported
from ..options import GroupPairs, Options
from ..questions.groups import numbers_of
from ..questions.operands import ParsedOperand
from ..questions.question import Question
from ..syntax.applying import as_search, max_lookbehind_distance, shifted
from ..syntax.pattern import COMPARISON_LEVELS, Pattern
from .occurrences import ONLY_TESTED, Application, GroupsRead, Uses

# Each character that a pattern can look behind its start costs one more comparison.
_MAX_LOOKBEHIND_CHARS = 64


class RequiredCheck(NamedTuple):
    """A requirement that the old and the new pattern agree, each applied in the given way.

    `same` is the comparison level. `groups` pairs old groups with new ones; None compares all.
    """

    old: Application
    new: Application
    same: str
    groups: GroupPairs | None = None


class PlannedComparison(NamedTuple):
    """One of the comparisons that a required check takes.

    If the mode or the start position has been built into `patterns`, `remark` tells the user so.
    """

    patterns: tuple[Pattern, Pattern]
    options: Options
    remark: str = ""

    def question(self, **overrides: object) -> Question:
        """Return the comparison as a Question, with any options replaced by `overrides`."""
        left, right = map(ParsedOperand, self.patterns)
        return Question(left, right, self.options.updated(**overrides))


def change_of_mode(old: Uses, new: Uses) -> tuple[Application, Application] | None:
    """Return the old and the new application if the code switched from one mode to another.

    Return None unless each side has exactly one application and both can be expressed as a search
    from the start of the text.
    """
    applications = [*old, *new]
    can_be_searches = all(
        application.mode != "finditer" and not application.at_any_position
        for application in applications
    )
    return (
        (applications[0], applications[1])
        if len(old) == len(new) == 1 and old.keys() != new.keys() and can_be_searches
        else None
    )


def required_checks(old: Uses, new: Uses, patterns: tuple[Pattern, Pattern]) -> list[RequiredCheck]:
    """Return the checks that must all pass for a change to be safe, given the old and new uses."""
    mode_change = change_of_mode(old, new)
    return [
        _required_check(
            before,
            after,
            old.get(before),
            new.get(after),
            patterns,
        )
        for before, after in (
            [mode_change]
            if mode_change
            else [(application, application) for application in new | old]
        )
    ]


def _required_check(
    old_application: Application,
    new_application: Application,
    old: GroupsRead | None,
    new: GroupsRead | None,
    patterns: tuple[Pattern, Pattern],
) -> RequiredCheck:
    """Return the check for one pair of applications, given the groups read before and after.

    The stricter of the two comparison levels applies. All groups are compared unless the groups
    read can be paired and each is exactly one group of its pattern.
    """
    old, new = old or new or ONLY_TESTED, new or old or ONLY_TESTED
    same = max(old.same, new.same, key=COMPARISON_LEVELS.index)
    if same != "groups" or old.groups is None or new.groups is None:
        return RequiredCheck(old_application, new_application, same)
    shorter, longer = sorted([old.groups, new.groups], key=len)
    if set(shorter) <= set(longer):
        pairs = tuple((key, key) for key in shorter)
    elif len(shorter) == len(longer):
        # Assume that the groups were renumbered, and the code that reads them was updated to match.
        pairs = tuple(zip(old.groups, new.groups, strict=True))
    else:
        return RequiredCheck(old_application, new_application, same)
    all_groups_exist = all(
        len(numbers_of(pattern, key)) == 1
        for pair in pairs
        for pattern, key in zip(patterns, pair, strict=True)
    )
    return RequiredCheck(
        old_application, new_application, same, pairs if all_groups_exist else None
    )


def comparisons_for(
    check: RequiredCheck, patterns: tuple[Pattern, Pattern], options: Options
) -> Iterator[PlannedComparison]:
    """Yield the comparisons that make up `check`.

    Raise Unsupported, after the last one, if there are too many start positions to try them all.
    """
    old, new = patterns
    mode = check.new.mode
    options = options.updated(mode=mode, same=check.same, groups=check.groups)
    if check.old != check.new:
        searches = as_search(old, check.old.mode), as_search(new, mode)
        remark = f"the old pattern is applied with {check.old.mode}, and the new one with {mode}"
        yield PlannedComparison(searches, options.updated(mode="search"), remark)
        return
    yield PlannedComparison(patterns, options)
    if check.new.at_any_position:
        # A pattern sees at most `reach` earlier characters, so later positions add nothing new.
        reach = max(max_lookbehind_distance(pattern, options.budget()) for pattern in patterns)
        options = options.updated(mode="search") if mode == "finditer" else options
        for position in range(1, min(reach, _MAX_LOOKBEHIND_CHARS) + 1):
            remark = f"this is when they are tried from position {position}, as in a lexer"
            yield PlannedComparison(
                (shifted(old, position), shifted(new, position)), options, remark
            )
        if reach > _MAX_LOOKBEHIND_CHARS:
            raise Unsupported("a very long lookbehind in a pattern that is tried at any position")
