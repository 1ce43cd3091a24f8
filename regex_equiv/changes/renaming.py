"""Recognise renamed variables, so that a renaming does not count as a change to a regex."""

import re
from collections import defaultdict
from collections.abc import Iterator

from ..sources.occurrences import Occurrence, UnknownPart
from ..sources.resemblance import STRING
from .changed_lines import Lines

_NAME = re.compile(r"[^\W\d]\w*")
_NAME_OR_STRING = re.compile(f"{_NAME.pattern}|{STRING.pattern}")
_INTERPOLATION = re.compile(r"\{[^{}]*\}|\$\w+")
_DECLARES_NAMES = re.compile(
    r"\b(?:def|func|function|for|foreach|public|protected|private|static)\b|=>"
)
# Longer lines are minified, and use each short name for many variables.
_MAX_LINE_LENGTH = 500


def renamed_variables(removed: Lines, added: Lines) -> dict[str, str]:
    """Return the new name of each variable that was renamed on all changed lines that have it.

    The first of those lines must bind the name. Otherwise the code may now use another variable.
    """
    old_lines, new_lines = (_lines_by_name(lines) for lines in (removed, added))
    gained = {
        _shapes(name, lines): name for name, lines in new_lines.items() if name not in old_lines
    }
    return {
        name: gained[shapes]
        for name, lines in old_lines.items()
        if name not in new_lines
        and _NAME.findall(" ".join(lines)).count(name) > 1
        and _binds(lines[0], name)
        and (shapes := _shapes(name, lines)) in gained
    }


def _lines_by_name(lines: Lines) -> dict[str, list[str]]:
    """Return the lines that have each name, without the fixed text of their strings."""
    found = defaultdict(list)
    for line in lines.values():
        if len(line) <= _MAX_LINE_LENGTH:
            code = STRING.sub(lambda match: " ".join(_INTERPOLATION.findall(match[0])), line)
            for name in set(_NAME.findall(code)):
                found[name].append(code)
    return found


def _shapes(name: str, lines: list[str]) -> tuple[str, ...]:
    """Return `lines` with one mark for `name`, and another for every other name."""
    return tuple(
        _NAME.sub(lambda match: "\1" if match[0] == name else "\0", line) for line in lines
    )


def _binds(line: str, name: str) -> bool:
    assignment = rf"[^(=]*\b{name}\b[^(=]*=[^=]"
    return bool(_DECLARES_NAMES.search(line) or re.match(assignment, line))


def apply_renaming(occurrence: Occurrence, names: dict[str, str]) -> None:
    """Rewrite the code that an old pattern and its uses hold, so that it has the new names."""

    def renamed(code: str) -> str:
        return _NAME_OR_STRING.sub(lambda match: names.get(match[0], match[0]), code)

    def pieces() -> Iterator[str | UnknownPart]:
        for piece in occurrence.pieces:
            if isinstance(piece, UnknownPart):
                piece = piece._replace(code=renamed(piece.code), origin=renamed(piece.origin))
            yield piece

    uses = (use._replace(arguments=renamed(use.arguments)) for use in occurrence.usage.uses)
    occurrence.usage = occurrence.usage._replace(uses=tuple(uses))
    occurrence.pieces, occurrence.code = tuple(pieces()), renamed(occurrence.code)
