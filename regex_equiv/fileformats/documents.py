"""Read JSON and YAML into trees that keep line numbers. Nothing is constructed from YAML tags."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ..text import shorten

if TYPE_CHECKING:
    import yaml

# Real documents are far shallower, and YAML parsers take quadratic time in the depth.
MAX_DEPTH = 200
_JSON_STRING = r'"(?:[^"\\\n]++|\\.)*+"'
_JSON_TOKEN = re.compile(rf"{_JSON_STRING}|[\w.+-]+|[][{{}}\n]")
_JSON_COMMENT = re.compile(rf"({_JSON_STRING})|//[^\n]*|/\*(?s:.*?)(?:\*/|\Z)")
_TRAILING_COMMA = re.compile(rf"({_JSON_STRING})|,(?=\s*[\]}}])")
_YAML_NULLS = ("", "~", "null", "Null", "NULL")


class DocumentError(ValueError):
    """Raised for text that is not valid. The message gives the cause, and the place if known."""


class TooDeep(DocumentError):
    """Raised for a document with more levels than the reader allows."""

    def __init__(self, limit: int, line: int | None = None) -> None:
        place = "" if line is None else f" at line {line}"
        super().__init__(f"it is nested more than {limit} levels deep{place}")


@dataclass(eq=False, slots=True)
class Value:
    """A scalar, a list or a mapping. A YAML alias is the same object as its anchor."""

    line: int
    last_line: int
    scalar: str | None = None
    """The text of a scalar, without its quotes and escapes."""
    is_quoted: bool = False
    is_mapping: bool = False
    children: list["Value"] = field(default_factory=list)
    """The items of a list, or the keys and values of a mapping in turn."""
    tag: str = ""
    """The YAML tag, if one is written."""
    flow_source: str = ""
    """For a YAML list in brackets on one line, the list as it is written."""
    is_json: bool = False

    @property
    def text(self) -> str | None:
        """Return the scalar if it can be a string, or else None."""
        is_other = not self.is_quoted and (self.is_json or self.scalar in _YAML_NULLS)
        return None if is_other else self.scalar

    def members(self) -> Iterator[tuple["Value", "Value"]]:
        """Yield the keys and values of a mapping."""
        if self.is_mapping:
            yield from zip(self.children[::2], self.children[1::2], strict=True)


class _Builder:
    def __init__(self, max_depth: int) -> None:
        self._max_depth = max_depth
        self._open = [Value(1, 1)]
        self.documents = self._open[0].children

    def add(self, value: Value) -> None:
        self._open[-1].children.append(value)

    def open(self, value: Value) -> None:
        if len(self._open) > self._max_depth + 1:
            raise TooDeep(self._max_depth, value.line)
        self.add(value)
        self._open.append(value)

    def close(self) -> Value:
        return self._open.pop()


def read_json(text: str, max_depth: int = MAX_DEPTH, is_lenient: bool = False) -> Value:
    """Return the document in JSON text. With `is_lenient`, it may have comments and last commas."""
    for extra in (_JSON_COMMENT, _TRAILING_COMMA) if is_lenient else ():
        text = extra.sub(lambda match: match[1] or "\n" * match[0].count("\n") or " ", text)
    try:
        json.loads(text)
    except RecursionError:
        raise TooDeep(max_depth) from None
    except ValueError as error:
        raise DocumentError(error) from None
    builder, line = _Builder(max_depth), 1
    for token in _JSON_TOKEN.findall(text):
        if token == "\n":
            line += 1
        elif token in "{[":
            builder.open(Value(line, line, is_mapping=token == "{"))
        elif token in "}]":
            builder.close()
        elif token[0] == '"':
            scalar = json.loads(token) if "\\" in token else token[1:-1]
            builder.add(Value(line, line, scalar, is_quoted=True))
        else:
            builder.add(Value(line, line, token, is_json=True))
    return builder.documents[0]


def read_yaml(text: str, max_depth: int = MAX_DEPTH) -> list[Value]:
    """Return the documents in YAML text."""
    import yaml

    try:
        try:
            return _from_events(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader), max_depth)
        except (yaml.YAMLError, UnicodeError):
            # The slower parser explains errors better, and accepts a few more characters.
            return _from_events(text, yaml.SafeLoader, max_depth)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        raise _yaml_error(error.problem, (mark.line, mark.column) if mark else None) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise DocumentError(f"{error.reason} at line {line}") from None


def _yaml_error(problem: str | None, position: tuple[int, int] | None) -> DocumentError:
    place = f" at line {position[0] + 1}, column {position[1] + 1}" if position else ""
    return DocumentError(f"{problem}{place}; a pattern is safest in single quotes")


def _from_events(text: str, loader: "type[yaml.SafeLoader]", max_depth: int) -> list[Value]:
    import yaml

    builder, starts = _Builder(max_depth), list[int]()
    anchors: dict[str | None, Value] = {}
    for event in yaml.parse(text, loader):
        assert event.start_mark is not None and event.end_mark is not None
        line = event.start_mark.line + 1
        # A block scalar ends at the start of the next line.
        last_line = event.end_mark.line + 1 if event.end_mark.column else event.end_mark.line
        value = Value(line, max(line, last_line), tag=getattr(event, "tag", None) or "")
        if isinstance(event, yaml.CollectionEndEvent):
            closed, start = builder.close(), starts.pop()
            if closed.line == line and text.startswith("[", start):
                closed.flow_source = text[start : event.end_mark.index]
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                problem = f"found undefined alias {shorten(event.anchor or '')!r}"
                raise _yaml_error(problem, (event.start_mark.line, event.start_mark.column))
            builder.add(anchors[event.anchor])
        elif isinstance(event, yaml.ScalarEvent):
            value.scalar, value.is_quoted = event.value, bool(event.style)
            builder.add(value)
            anchors[event.anchor] = value
        elif isinstance(event, yaml.CollectionStartEvent):
            value.is_mapping = isinstance(event, yaml.MappingStartEvent)
            builder.open(value)
            starts.append(event.start_mark.index)
            anchors[event.anchor] = value
    return builder.documents
