"""Find patterns that changed their order, where the order affects the result."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from .occurrences import Occurrence
from .pairing import Pair
from .use_pairing import paired_uses

Reordering = tuple[Occurrence, int, str]
"""A new pattern, the line at which to report it, and the reason."""


def reordered_rules(pairs: list[Pair]) -> Iterator[Reordering]:
    """Yield one rule of each table whose rules changed their order, which decides who wins."""
    rules = sorted(
        (pair for pair in pairs if pair[0].companions and pair[0].identity == pair[1].identity),
        key=lambda pair: (pair[1].name, pair[1].line),
    )
    moved = {
        new.name: (new, old.line)
        for (old, new), (next_old, next_new) in pairwise(rules)
        if (old.name, new.name) == (next_old.name, next_new.name) and old.line > next_old.line
    }
    for new, old_line in moved.values():
        reason = f"the rule from old line {old_line} now comes before one that it used to follow"
        yield new, new.line, reason


def reordered_substitutions(
    pairs: list[Pair], occurrences: list[Occurrence]
) -> Iterator[Reordering]:
    """Yield one substitution of each function in which substitutions changed their order.

    `occurrences` has the old and the new patterns, each in the order of its file.
    """
    ranks = {occurrence: rank for rank, occurrence in enumerate(occurrences)}
    by_function = defaultdict(list)
    for old, new in (pair for pair in pairs if not pair[1].companions):
        for before, after in paired_uses(old.use().uses, new.use().uses):
            if before is not after and before.place == after.place and after.is_substitution:
                positions = (after.line, ranks[new]), (before.line, ranks[old])
                by_function[after.place].append((*positions, new))
    for calls in by_function.values():
        calls.sort(key=lambda call: call[:2])
        for ((line, _), old_position, new), (_, next_old_position, _) in pairwise(calls):
            if old_position > next_old_position:
                reason = (
                    f"the substitution from old line {old_position[0]} now comes before one that "
                    "it used to follow"
                )
                yield new, line, reason
                break
