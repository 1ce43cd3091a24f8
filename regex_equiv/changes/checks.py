"""Work out which comparisons show whether the code can notice a change to a pattern.

Each pair of an old and a new use gives one *required check*. A check takes one
comparison, or several if the pattern can be applied at any position.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from ..dialects.templates import read_template
from ..errors import RegexEquivError, Unsupported
from ..options import GroupPairs, Options
from ..questions.operands import ParsedOperand
from ..questions.question import Question
from ..runtime.budget import step_budget
from ..sources.resemblance import has_group_reference
from ..sources.uses import (
    ALL_GROUPS,
    KNOWN_KINDS,
    Access,
    Application,
    GroupsRead,
    Use,
    merge_groups_read,
)
from ..syntax.applying import as_search, max_lookbehind_distance, shifted, with_first_match_only
from ..syntax.pattern import COMPARISON_LEVELS, Pattern
from ..text import as_text, shorten
from .use_pairing import UsePair, paired_accesses

# Each character that a pattern can look behind its start costs one more comparison.
_MAX_LOOKBEHIND_CHARS = 64
_SOUGHT = {
    "fullmatch": "a match of the whole text",
    "match": "a match at the start",
    "search": "the first match",
    "finditer": "every match",
}


class RequiredCheck(NamedTuple):
    """A requirement that the old and the new pattern agree, each applied in the given way.

    `same` is the comparison level. `groups` pairs old groups with new ones; None compares all.
    """

    old: Application
    new: Application
    same: str
    groups: GroupPairs | None = None
    only_groups: bool = False
    """Whether the code reads nothing but `groups`, so that the whole match need not agree."""
    templates: tuple[str | bytes, str | bytes] | None = None


class PlannedComparison(NamedTuple):
    """One of the comparisons that a required check takes.

    If the mode or the start position has been built into `patterns`, `remark` tells the user so.
    """

    patterns: tuple[Pattern, Pattern]
    options: Options
    remark: str = ""

    def question(self, max_steps: int | None = None, **overrides: object) -> Question:
        """Return the comparison as a Question, with any options replaced by `overrides`.

        With `max_steps`, that limits the work instead of the timeout.
        """
        left, right = map(ParsedOperand, self.patterns)
        budget = None if max_steps is None else step_budget(max_steps, self.options.max_states)
        return Question(left, right, self.options.updated(**overrides), budget)


def is_edited(old: Use, new: Use) -> bool:
    """Return True if a call was changed in a way that counts even if its pattern was not.

    Reading more of a match, or less, is an ordinary change to the code around the call.
    """
    if old.call_signature != new.call_signature or _reads_another_kind_of_value(old, new):
        return True
    if old.groups_read.group_counts != new.groups_read.group_counts:
        return True
    accesses = old.groups_read.accesses, new.groups_read.accesses
    if (pairs := paired_accesses(*accesses)) is None:
        return _has_replaced_access(*accesses)
    return any(before[:2] != after[:2] for before, after in pairs)


def is_plainly_edited(old: Use, new: Use) -> bool:
    """Return True if `is_edited` holds in a way that suggests a regex, although none was found."""
    is_doubtful = old.is_doubtful and new.is_doubtful
    if not is_doubtful and (old.application.mode, old.call) != (new.application.mode, new.call):
        return True
    templates = [as_text(use.template or "") for use in (old, new)]
    if templates[0] != templates[1] and all(use.template is not None for use in (old, new)):
        return not is_doubtful or any(map(has_group_reference, templates))
    before, after = (
        Use(old.application, GroupsRead("groups", None, _known_accesses(use))) for use in (old, new)
    )
    return is_edited(before, after)


def _reads_another_kind_of_value(old: Use, new: Use) -> bool:
    """Return True if, for example, code that got the text of one group now gets all groups."""
    before, after = (defaultdict[Hashable, set[Hashable]](set) for _ in range(2))
    for kinds, use in ((before, old), (after, new)):
        for place, kind in use.readings:
            kinds[place].add(kind)
    return any(
        place and place in after and kinds != after[place] for place, kinds in before.items()
    )


def _known_accesses(use: Use) -> tuple[Access, ...]:
    return tuple(access for access in use.groups_read.accesses if access.kind in KNOWN_KINDS)


def _has_replaced_access(old: Iterable[Access], new: Iterable[Access]) -> bool:
    """Return True if something is no longer read and something else is, overall or for a target."""
    read: list[defaultdict[str | None, set[tuple[object, ...]]]] = []
    for accesses in (old, new):
        read.append(defaultdict(set))
        for access in accesses:
            for target in (None, access.target):
                read[-1][target].add(access[:2])
    before, after = read
    # A value that has moved into a new variable, or out of one that is gone, is still read.
    into_variables = {part for target in after.keys() - before.keys() for part in after[target]}
    out_of_variables = {part for target in before.keys() - after.keys() for part in before[target]}
    before[""] -= into_variables
    after[""] -= out_of_variables
    return any(parts - after[target] and after[target] - parts for target, parts in before.items())


def unchecked_difference(old: Use, new: Use) -> str:
    """Return a phrase for a difference between two uses that no comparison covers, or ""."""
    before, after = old.application, new.application
    if before.mode != after.mode and not _can_be_compared_directly(old, new):
        return f"the call looked for {_SOUGHT[before.mode]}, and now for {_SOUGHT[after.mode]}"
    if old.call != new.call:
        return f"the call changed from {old.call or before.mode} to {new.call or after.mode}"
    if (old.template is None) != (new.template is None):
        return "only one of the replacements is a constant that can be compared"
    if old.arguments != new.arguments or before.at_any_position != after.at_any_position:
        first, second = (shorten(use.arguments) or "none" for use in (old, new))
        return f"the call's other arguments changed from {first} to {second}"
    accesses = old.groups_read.accesses, new.groups_read.accesses
    is_renumbering_checked = all(
        use.groups_read.groups is not None and not use.groups_read.sees_other_groups
        for use in (old, new)
    )
    if (pairs := paired_accesses(*accesses)) is None:
        is_alike = {access[:2] for access in accesses[0]} == {access[:2] for access in accesses[1]}
        is_alike &= not _has_replaced_access(*accesses)
    else:
        is_alike = all(
            first.kind == second.kind
            and (
                first.key == second.key
                or (
                    is_renumbering_checked
                    and (_can_be_searches(old, new) or 0 not in (first.key, second.key))
                )
            )
            for first, second in pairs
        )
    is_alike &= not _reads_another_kind_of_value(old, new)
    if not is_alike or (old.groups_read.groups is None) != (new.groups_read.groups is None):
        return "the code reads other parts of the match than before"
    return ""


def _can_be_searches(old: Use, new: Use) -> bool:
    """Return True if both uses can be expressed as a search from the start of the text."""
    return not any(
        use.application.mode == "finditer" or use.application.at_any_position for use in (old, new)
    )


def _can_be_compared_directly(old: Use, new: Use) -> bool:
    """Return True if one comparison covers two uses that apply their patterns differently."""
    are_substitutions = all(
        use.template is not None and not use.application.at_any_position for use in (old, new)
    )
    return are_substitutions or _can_be_searches(old, new)


def _differ_in_scope(old: Use, new: Use) -> bool:
    """Return True if one call gives the first match and the other all, and the code sees that."""
    applications = {old.application, new.application}
    return (
        applications == {Application("search"), Application("finditer")}
        and old.call == new.call == ""
        and not any(_known_accesses(use) or use.groups_read.only_accesses for use in (old, new))
    )


def required_checks(
    pairs: Iterable[UsePair], patterns: tuple[Pattern, Pattern]
) -> list[RequiredCheck]:
    """Return the checks that must all pass for each old use to do what its new use does."""
    checks = []
    for old, new in pairs:
        is_direct = _can_be_compared_directly(old, new) or _differ_in_scope(old, new)
        if old.application == new.application or is_direct:
            checks.append(_required_check(old, new, patterns))
        else:
            checks += (
                _required_check(
                    old._replace(application=how), new._replace(application=how), patterns
                )
                for how in (new.application, old.application)
            )
    return list(dict.fromkeys(checks))


def _required_check(old: Use, new: Use, patterns: tuple[Pattern, Pattern]) -> RequiredCheck:
    """Return the check for one pair of uses.

    The stricter of the two comparison levels applies. All groups are compared unless the groups
    read can be paired and each is exactly one group of its pattern.
    """
    applications = old.application, new.application
    if old.template is not None and new.template is not None:
        return RequiredCheck(*applications, "output", templates=(old.template, new.template))
    before, after = (
        _read_from(old.groups_read, patterns[0]),
        _read_from(new.groups_read, patterns[1]),
    )
    # If other groups are read than before, a difference is best looked for in those.
    if (before.sees_other_groups or after.sees_other_groups) and not _has_replaced_access(
        before.accesses, after.accesses
    ):
        return RequiredCheck(*applications, "groups")
    same = max(before.same, after.same, key=COMPARISON_LEVELS.index)
    pairs = _paired_groups(before, after)
    all_groups_exist = pairs is not None and all(
        key == 0 or len(pattern.numbers_of(key)) == 1
        for pair in pairs
        for pattern, key in zip(patterns, pair, strict=True)
    )
    if same != "groups" or pairs is None or not all_groups_exist:
        return RequiredCheck(*applications, same)
    only_groups = before.only_accesses and after.only_accesses and _can_be_searches(old, new)
    return RequiredCheck(*applications, same, pairs, only_groups and (0, 0) not in pairs)


def _read_from(groups_read: GroupsRead, pattern: Pattern) -> GroupsRead:
    """Return `groups_read` with the groups of `pattern` that its templates refer to.

    All groups count as read if a template is invalid, or if the code cannot unpack the match.
    """
    if not groups_read.can_unpack(pattern.group_count):
        return merge_groups_read([groups_read, ALL_GROUPS])
    try:
        templates = [read_template(template, pattern) for template in groups_read.templates]
    except RegexEquivError:
        return merge_groups_read([groups_read, ALL_GROUPS])
    return merge_groups_read([groups_read, *(GroupsRead.of(each.groups) for each in templates)])


def _paired_groups(old: GroupsRead, new: GroupsRead) -> GroupPairs | None:
    """Return the pairs (old group, new group) that must agree, or None for all groups."""
    access_pairs = paired_accesses(old.accesses, new.accesses) or []
    pairs = [(before.key, after.key) for before, after in access_pairs]
    if old.groups is None or new.groups is None:
        return None
    if access_pairs and old.only_accesses and new.only_accesses:
        return tuple(dict.fromkeys(pairs))
    shorter, longer = sorted([old.groups, new.groups], key=len)
    if any(before != after for before, after in pairs):
        unaccessed = set(shorter) - {key for pair in pairs for key in pair}
        return tuple(dict.fromkeys([*pairs, *((key, key) for key in shorter if key in unaccessed)]))
    if set(shorter) <= set(longer):
        return ((0, 0), *((key, key) for key in shorter))
    # Assume that the groups were renumbered, and the code that reads them was updated to match.
    is_renumbered = len(shorter) == len(longer)
    return ((0, 0), *zip(old.groups, new.groups, strict=True)) if is_renumbered else None


def comparisons_for(
    check: RequiredCheck, patterns: tuple[Pattern, Pattern], options: Options
) -> Iterator[PlannedComparison]:
    """Yield the comparisons that make up `check`.

    Raise Unsupported, after the last one, if there are too many start positions to try them all.
    """
    old, new = patterns
    mode = check.new.mode
    groups = check.groups if check.same == "groups" else None
    if groups is not None and not check.only_groups:
        groups = (0, 0), *groups
    options = options.updated(
        mode=mode,
        same=check.same,
        groups=groups,
        whole_match=not check.only_groups,
        replace=check.templates,
    )
    if check.old != check.new and (check.templates or "finditer" in (check.old.mode, mode)):
        yield _comparison_of_scopes(check, patterns, options)
        return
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


def _comparison_of_scopes(
    check: RequiredCheck, patterns: tuple[Pattern, Pattern], options: Options
) -> PlannedComparison:
    """Return the comparison of a call that takes the first match with one that takes all."""
    modes = check.old.mode, check.new.mode
    old, new = (
        with_first_match_only(pattern) if mode == "search" else pattern
        for pattern, mode in zip(patterns, modes, strict=True)
    )
    verb = "replaces" if check.templates else "finds"
    remark = f"the old call {verb} {_SOUGHT[modes[0]]}, and the new one {_SOUGHT[modes[1]]}"
    return PlannedComparison((old, new), options.updated(mode="finditer"), remark)
