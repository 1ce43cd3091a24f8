"""Reading lines of a name, white space and a pattern."""

import re

from ..pattern_lists import numbered_lines
from .entries import name_keys, pattern_keys
from .reading import Items, Reading

# After a tab, a space belongs to the pattern.
_NAMED = re.compile(r"[ \t]*+(?P<name>\w[\w.-]*+):?(?P<gap> *+\t++| ++)(?P<pattern>.+)")
_OPERATOR = re.compile(r" *(?:::=|:=|->|=>|[:=])[ \t]++(?=.)")


def named_items(text: str, reading: Reading) -> Items:
    """Return the pair [name, pattern] of each line, without comments and without a header."""
    rows = []
    for place, line in uncommented_lines(text):
        match = _NAMED.fullmatch(line)
        if match is None or "\t" in match["pattern"].rstrip("\t"):
            raise reading.error("expected a name, white space and a pattern without tabs", place)
        rows.append((place, match["name"], match["pattern"].rstrip("\t")))
    if (
        rows
        and name_keys(rows[0][1:2], reading.layout)
        and pattern_keys(rows[0][2:], reading.layout)
    ):
        del rows[0]
    if all(_OPERATOR.match(pattern) for *_, pattern in rows) and "\t" not in text:
        rows = [(place, name, _OPERATOR.split(pattern, 1)[1]) for place, name, pattern in rows]
    return [(place, [name, pattern]) for place, name, pattern in rows]


def is_tab_separated(text: str) -> bool:
    """Return True if every line is a name, tabs and a pattern. Spaces alone do not count."""
    matches = [_NAMED.fullmatch(line.rstrip("\t")) for _, line in uncommented_lines(text)]
    return bool(matches) and all(
        match and "\t" in match["gap"] and "\t" not in match["pattern"] for match in matches
    )


def may_be_named(text: str) -> bool:
    """Return True if at least half of the lines begin with a name and white space."""
    lines = uncommented_lines(text)
    return 2 * sum(bool(_NAMED.fullmatch(line)) for _, line in lines) >= len(lines) > 0


def uncommented_lines(text: str) -> list[tuple[str, str]]:
    """Return the place and the text of each line that is not blank or a comment."""
    lines = numbered_lines(text)
    return [(place, line) for place, line in lines if not line.lstrip().startswith(("#", "//"))]
