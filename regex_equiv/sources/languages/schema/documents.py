"""Read JSON and YAML into trees that keep line numbers. Nothing is constructed from YAML tags."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ...occurrences import Unreadable

# Real documents are far shallower, and YAML parsers take quadratic time in the depth.
_MAX_DEPTH = 200
_JSON_TOKEN = re.compile(
    r'(?P<skip>[\s,:]+|//[^\n]*|/\*.*?\*/)|"(?:[^"\\\n]++|\\.)*+"|[\w.+-]+|.', re.DOTALL
)


@dataclass(eq=False)
class Value:
    """A scalar, a list or a mapping. A YAML alias is the same object as its anchor."""

    line: int
    last_line: int
    text: str | None = None
    is_mapping: bool = False
    children: list["Value"] = field(default_factory=list)
    """The items of a list, or the keys and values of a mapping in turn."""

    def members(self) -> Iterator[tuple["Value", "Value"]]:
        """Yield the keys and values of a mapping."""
        if self.is_mapping:
            yield from zip(self.children[::2], self.children[1::2], strict=False)


class _Builder:
    def __init__(self) -> None:
        self._open = [Value(1, 1)]

    def add(self, value: Value, is_open: bool = False) -> None:
        self._open[-1].children.append(value)
        self._open += [value] * is_open
        if len(self._open) > _MAX_DEPTH:
            raise Unreadable("it nests too deeply")

    def close(self) -> None:
        if len(self._open) == 1:
            raise Unreadable("it has an unmatched bracket")
        self._open.pop()

    def documents(self) -> list[Value]:
        if len(self._open) > 1:
            raise Unreadable("it has an unmatched bracket")
        return self._open[0].children


def read_json(text: str) -> list[Value]:
    """Return the documents in JSON text, which may have comments. Raise Unreadable if it is bad."""
    builder, line = _Builder(), 1
    for match in _JSON_TOKEN.finditer(text):
        token = match[0]
        if match["skip"]:
            line += token.count("\n")
        elif token in ("{", "["):
            builder.add(Value(line, line, is_mapping=token == "{"), is_open=True)
        elif token in ("}", "]"):
            builder.close()
        else:
            try:
                scalar = json.loads(token)
            except ValueError:
                raise Unreadable("it is not valid JSON") from None
            builder.add(Value(line, line, scalar if isinstance(scalar, str) else None))
    return builder.documents()


def read_yaml(text: str) -> list[Value]:
    """Return the documents in YAML text. Raise Unreadable if it is not valid."""
    import yaml

    builder = _Builder()
    anchors: dict[str | None, Value] = {}
    try:
        for event in yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)):
            assert event.start_mark is not None and event.end_mark is not None
            line = event.start_mark.line + 1
            # A block scalar ends at the start of the next line.
            value = Value(line, max(line, event.end_mark.line + bool(event.end_mark.column)))
            if isinstance(event, yaml.CollectionEndEvent):
                builder.close()
            elif isinstance(event, yaml.AliasEvent):
                builder.add(anchors.get(event.anchor, value))
            elif isinstance(event, yaml.NodeEvent):
                if isinstance(event, yaml.ScalarEvent):
                    is_null = not event.style and event.value in ("", "~", "null", "Null", "NULL")
                    value.text = None if is_null else event.value
                value.is_mapping = isinstance(event, yaml.MappingStartEvent)
                anchors[event.anchor] = value
                builder.add(value, isinstance(event, yaml.CollectionStartEvent))
    except (yaml.YAMLError, ValueError):
        raise Unreadable("it is not valid YAML") from None
    return builder.documents()
