"""Group identical changes, which copies, built files and tests of a source file repeat."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable

from .judging import Change

_SECONDARY_PATH = re.compile(
    r"(?:^|/)(?:dist|build|out|target|generated|_?vendor(?:ed)?|third_party|node_modules"
    r"|tests?|__tests__|specs?|testdata|fixtures|examples?|docs?)/"
    r"|(?:^|/)test_[^/]*$|(?:[._-](?:min|bundle|umd|esm|cjs|test|spec)|Tests?)\.\w+$"
)


def folded(changes: Iterable[Change]) -> list[list[Change]]:
    """Return the changes that have a verdict, in groups of identical ones.

    Each group starts with its main change, which is in a source file if there is one. The groups
    are sorted by the places of their main changes.
    """
    groups: dict[Hashable, list[Change]] = defaultdict(list)
    for change in changes:
        if change.finding is not None:
            groups[_key(change)].append(change)
    for group in groups.values():
        group.sort(key=lambda change: bool(_SECONDARY_PATH.search(change.path)))
    return sorted(groups.values(), key=lambda group: (group[0].path, group[0].line))


def _key(change: Change) -> Hashable:
    """Return a key that is equal for changes with the same patterns, flags and verdict."""
    old, new = change.old, change.new
    # If a pattern stays the same, then its use changed, and that can differ from place to place.
    if old is None or new is None or old.identity == new.identity:
        return id(change)
    return old.identity, new.identity, change.outcome, change.slower, change.accepted
