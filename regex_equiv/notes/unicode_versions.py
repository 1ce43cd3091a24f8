"""The note on a verdict that does not hold on releases of an engine with older Unicode data."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from ..results import Note
from ..syntax.nodes import Node, replaced
from ..syntax.pattern import Pattern


def about_unicode_versions(
    patterns: list[Pattern], is_contradicted: Callable[[list[Pattern]], bool]
) -> Iterator[Note]:
    """Yield a note for the newest release on which the result is known not to hold.

    `is_contradicted` is given the patterns as that release reads them.
    """
    by_release: defaultdict[str, dict[Node, Node]] = defaultdict(dict)
    for pattern in patterns:
        for reading in pattern.older_readings() if pattern.older_readings else ():
            by_release[reading.release].update(reading.replacements)
    for release, replacements in by_release.items():
        older = [replace(side, tree=replaced(side.tree, replacements)) for side in patterns]
        if is_contradicted(older):
            text = f"this result does not hold in {release}, whose Unicode data is older"
            yield Note("engine-version", f"{text}; check your version")
            return
