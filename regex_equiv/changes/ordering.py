"""Find patterns that changed their order, where the order affects the result."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise

from ..sources.occurrences import Occurrence
from .pairing import Pair
from .use_pairing import paired_uses

Reordering = tuple[Occurrence, int, str]
"""A new pattern, the line at which to report it, and the reason."""


def reordered_rules(pairs: list[Pair], ranks: Mapping[Occurrence, int]) -> Iterator[Reordering]:
    """Yield one rule of each table whose rules changed their order, which decides who wins.

    `ranks` numbers the old patterns, and the new ones, in the order of their file.
    """
    rules = sorted(
        (pair for pair in pairs if _is_rule(*pair)),
        key=lambda pair: (pair[1].name, ranks[pair[1]]),
    )
    moved = {
        new.name: (new, old.line)
        for (old, new), (next_old, next_new) in pairwise(rules)
        if (old.name, new.name) == (next_old.name, next_new.name) and ranks[old] > ranks[next_old]
    }
    for new, old_line in moved.values():
        reason = f"the rule from old line {old_line} now comes before one that it used to follow"
        yield new, new.line, reason


def _is_rule(old: Occurrence, new: Occurrence) -> bool:
    """Return True for a listed pattern. If it was edited too, it must be seen to be used."""
    is_listed = old.is_listed and new.is_listed and not new.is_loose
    return is_listed and (old.identity == new.identity or bool(new.usage.uses))


def reordered_substitutions(pairs: list[Pair]) -> Iterator[Reordering]:
    """Yield one substitution of each function in which substitutions changed their order."""
    by_function = defaultdict(list)
    for old, new in (pair for pair in pairs if not pair[1].is_listed):
        for before, after in paired_uses(old.usage.uses, new.usage.uses):
            if before is not after and before.place == after.place and after.is_substitution:
                by_function[after.place].append((before, after, new))
    for calls in by_function.values():
        calls.sort(key=lambda call: (call[1].order, call[0].order))
        for (before, after, new), (next_before, _, _) in pairwise(calls):
            if before.order > next_before.order:
                reason = (
                    f"the substitution from old line {before.line} now comes before one that "
                    "it used to follow"
                )
                yield new, after.line, reason
                break
