"""Find changed lines that look like regex code, in files or places that were not understood."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable

from ..text import common_prefix_length
from .occurrences import Occurrence
from .resemblance import is_comment, looks_like_regex_code, regex_strings
from .source_text import source_text

# The methods that say how a pattern is applied, and templates that are passed to a substitution.
_APPLICATION = re.compile(
    r"\.(?:match(?:All|es)?|test|exec|lookingAt|find(?=\(\))|(?:Find|Match)(?:All|String)\w*)(?=\()"
    r"|\.(?:(?:full)?match|search|findall|finditer)(?=[(,)]|$)"
    r"""|\.(?:subn?|expand)\(r?(?:'[^']*'|"[^"]*")"""
    r"""|\.[rR]eplace\w*\((?:[\w.]+, *)?(?:'[^']*\$[1-9&][^']*'|"[^"]*\$[1-9&][^"]*")"""
)
_FLAG = re.compile(r"(?:[,|] *(?:flags=)?)?\b(?:re|Pattern)\.[A-Z_]+\b *")
_LAST_COMMENT = re.compile(r"(?<! ) +(?:#|//) .*")
# Longer lines are minified.
_MAX_CALL_LINE_LENGTH = 500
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


def changed_calls(removed: Lines, added: Lines) -> list[int]:
    """Return the added lines that differ from a removed one only in how they apply a regex."""
    old, new = (
        {
            number: (_APPLICATION.sub("\0", _FLAG.sub("", code)), code)
            for number, line in lines.items()
            if len(line) <= _MAX_CALL_LINE_LENGTH and not is_comment(line)
            if (code := _LAST_COMMENT.sub("", line))
        }
        for lines in (removed, added)
    )
    code_by_shape = dict(old.values())
    return [
        number for number, (shape, code) in new.items() if code_by_shape.get(shape, code) != code
    ]
