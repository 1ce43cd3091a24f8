"""Find changed lines that look like regex code, in files or places that were not understood."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable

from ..sources.occurrences import Occurrence
from ..sources.resemblance import looks_like_regex_code, regex_strings
from ..sources.source_text import source_text
from ..text import common_prefix_length

Lines = dict[int, str]
"""The text of some lines of a file, by their numbers."""


def changed_lines(old: bytes, new: bytes) -> tuple[Lines, Lines]:
    """Return the lines that only `old` has and those that only `new` has, ignoring indentation."""
    sides = [[line.strip() for line in source_text(data).split("\n")] for data in (old, new)]
    # Leave out the common start and end, so that an unchanged copy of a line is rarely included.
    start = common_prefix_length(*sides)
    end = common_prefix_length(*(reversed(lines[start:]) for lines in sides))
    sides = [lines[start : len(lines) - end] for lines in sides]
    counts = list(map(Counter, sides))
    removed, added = (
        {
            number: line
            for number, line in enumerate(lines, start + 1)
            if line and own[line] > other[line]
        }
        for lines, own, other in zip(sides, counts, counts[::-1], strict=True)
    )
    return removed, added


def has_regex_code(removed: Lines, added: Lines) -> bool:
    """Return True if a changed line looks like regex code."""
    return any(map(looks_like_regex_code, {*added.values(), *removed.values()}))


def may_edit_a_regex(removed: Lines, added: Lines) -> bool:
    """Return True if a changed line looks like regex code, unless lines only came or only went."""
    return bool(removed and added) and has_regex_code(removed, added)


def lines_within(numbers: list[int], ranges: Iterable[tuple[int, int]]) -> tuple[int, ...]:
    """Return those of the sorted line `numbers` that are in one of the inclusive `ranges`."""
    slices = (numbers[bisect_left(numbers, a) : bisect_right(numbers, b)] for a, b in ranges)
    return tuple(sorted({number for found in slices for number in found}))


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
