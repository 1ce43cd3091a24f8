"""Find changed lines that look like regex code, in files or places that were not understood."""

from collections import Counter
from collections.abc import Iterable

from ..runtime.files import detect_encoding
from .occurrences import Occurrence
from .resemblance import looks_like_regex_code, regex_strings

Lines = dict[int, str]
"""The text of some lines of a file, by their numbers."""


def changed_lines(old: bytes, new: bytes) -> tuple[Lines, Lines]:
    """Return the lines that only `old` has and those that only `new` has, ignoring indentation."""
    sides = [
        [line.strip() for line in data.decode(detect_encoding(data), "replace").split("\n")]
        for data in (old, new)
    ]
    counts = list(map(Counter, sides))
    removed, added = (
        {number: line for number, line in enumerate(lines, 1) if own[line] > other[line]}
        for lines, own, other in zip(sides, counts, counts[::-1], strict=True)
    )
    return removed, added


def first_regex_line(removed: Lines, added: Lines) -> int | None:
    """Return the number of a changed line that looks like regex code, or None if there is none."""
    lines = (item for side in (added, removed) for item in side.items())
    return next((number for number, line in lines if looks_like_regex_code(line)), None)


def unexplained_strings(lines: Lines, occurrences: Iterable[Occurrence]) -> dict[str, int]:
    """Return the regex-like strings on those `lines` that no occurrence is on, with their lines."""
    found = {number: strings for number, line in lines.items() if (strings := regex_strings(line))}
    ranges = (
        {span for occurrence in occurrences for span in occurrence.line_ranges} if found else ()
    )
    for first, last in ranges:
        for number in range(first, last + 1):
            found.pop(number, None)
    return {text: number for number, strings in found.items() for text in strings}
