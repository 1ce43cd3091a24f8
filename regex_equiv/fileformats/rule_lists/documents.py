"""Loading JSON, YAML and TOML as dicts, lists and scalars of bounded depth and size."""

import json
import re
from collections import Counter
from typing import TYPE_CHECKING

from ...text import escape, shorten
from .reading import PossibleClass, Reading

if TYPE_CHECKING:
    import yaml

# Real files have a few levels. The limit keeps recursive passes within Python's stack.
_MAX_DEPTH = 50
_TOO_DEEP = f"it is nested more than {_MAX_DEPTH} levels deep"
# PyYAML needs several seconds for a file of this size.
_MAX_YAML_CHARS = 2_000_000
# With its aliases expanded, a YAML file may have this many nodes and characters together.
_MAX_YAML_SIZE = 2 * _MAX_YAML_CHARS
_YAML_NODE_SIZE = 5
_YAML_TAG = "tag:yaml.org,2002:"
_YAML_TYPES = ("map", "seq", "str", "int", "float", "bool", "null", "timestamp", "merge", "value")
# Brackets around one item, a range, punctuation, or a comma without a space after it.
_LIKE_A_CLASS = re.compile(r"\[(?:[^,]*\]|\W|.*(?:,\S|a-[fz]|A-[FZ]|[01]-[79]))")
# JSON has no comments, so people repeat keys such as these.
_COMMENT_KEY = r"(?i)[\W_]*(?:comments?|notes?|description)?[\W_]*"


def load(text: str, format: str, reading: Reading) -> object:
    """Return the document in `text`, or raise FileError. `format` is "json", "yaml" or "toml"."""
    try:
        document = {"json": _load_json, "yaml": _load_yaml, "toml": _load_toml}[format](text)
        _check_depth(document, 0)
    except (ValueError, OverflowError, RecursionError) as error:
        problem = _TOO_DEEP if isinstance(error, RecursionError) else escape(str(error))
        if format != "json" and reading.layout.format is None:
            problem += ". If the file is one pattern on each line, use --format lines"
        raise reading.error(f"is not valid {format.upper()}: {problem}") from None
    return document


def _check_depth(value: object, depth: int) -> None:
    if depth > _MAX_DEPTH:
        raise ValueError(_TOO_DEEP)
    if isinstance(value, dict | list):
        for member in value.values() if isinstance(value, dict) else value:
            _check_depth(member, depth + 1)


def _load_json(text: str) -> object:
    return json.loads(text, object_pairs_hook=_without_repeated_keys, parse_float=_Number)


class _Number(float):
    """A number that prints as it was written, so that a rule named 1.10 keeps its name."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return self._text


def _without_repeated_keys(pairs: list[tuple[str, object]], place: str = "") -> dict[str, object]:
    """Return `pairs` as a dict. Raise ValueError if a value that may matter would be lost."""
    for key, count in Counter(key for key, _ in pairs).items():
        if count > 1 and not re.fullmatch(_COMMENT_KEY, key[:100]):
            raise ValueError(f"the key '{shorten(key)}' is repeated in one object{place}")
    return dict(pairs)


def _load_toml(text: str) -> object:
    import tomllib

    # The time that tomllib takes is quadratic in the number of parts of a key.
    if re.search(rf"""(?m)^[ \t\[]*+(?:[\w"' -]++\.){{{_MAX_DEPTH}}}""", text):
        raise ValueError(_TOO_DEEP)
    return tomllib.loads(text, parse_float=_Number)


def _load_yaml(text: str) -> object:
    """Return a YAML file with every scalar as text. Several documents become one dict."""
    import yaml

    if len(text) > _MAX_YAML_CHARS:
        raise ValueError(f"it is longer than the limit of {_MAX_YAML_CHARS:,} characters")
    try:
        nodes = list(yaml.compose_all(text, yaml.SafeLoader))
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        place = f" at line {mark.line + 1}, column {mark.column + 1}" if mark else ""
        raise ValueError(f"{error.problem}{place}; a pattern is safest in single quotes") from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise ValueError(f"{error.reason} at line {line}") from None
    converter = _YamlConverter(text)
    documents = [value for node in nodes if (value := converter.value(node, 0)) is not None]
    if len(documents) == 1:
        return documents[0]
    return {f"document{number}": value for number, value in enumerate(documents, 1)}


class _YamlConverter:
    """Turns YAML nodes into values, and limits the size to which aliases expand."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._size = 0

    def value(self, node: "yaml.Node", depth: int) -> object:
        """Return a dict, a list, the text of a scalar, or None for a value that is left out."""
        place = f" at line {node.start_mark.line + 1}"
        is_scalar = isinstance(node.value, str)
        self._size += _YAML_NODE_SIZE + (len(node.value) if is_scalar else 0)
        if self._size > _MAX_YAML_SIZE:
            raise ValueError(f"it expands to over {_MAX_YAML_SIZE:,} characters{place}")
        if depth > _MAX_DEPTH:
            raise ValueError(_TOO_DEEP + place)
        kind = node.tag.removeprefix(_YAML_TAG)
        if kind not in _YAML_TYPES:
            raise ValueError(f"the tag {shorten(kind)}{place} is not read; quote a leading !")
        if is_scalar:
            return None if kind == "null" and not node.value else node.value
        if not node.value or not isinstance(node.value[0], tuple):
            return {} if kind == "map" else self._list(node, depth)
        merged: dict[str, object] = {}
        pairs = []
        for key, member in node.value:
            if not isinstance(key.value, str):
                raise ValueError(f"a key in the object{place} is not text; quote it")
            self._size += len(key.value)
            value = self.value(member, depth + 1)
            if key.tag != _YAML_TAG + "merge":
                pairs.append((key.value, value))
                continue
            for source in value[::-1] if isinstance(value, list) else [value]:
                if not isinstance(source, dict):
                    raise ValueError(f"<< in the object{place} must merge objects; or quote it")
                merged |= source
        return merged | _without_repeated_keys(pairs, place)

    def _list(self, node: "yaml.Node", depth: int) -> list[object]:
        items = [self.value(item, depth + 1) for item in node.value]
        is_unquoted = all(isinstance(item.value, str) and not item.style for item in node.value)
        source = self._text[node.start_mark.index : node.end_mark.index]
        if not (items and is_unquoted and "\n" not in source and _LIKE_A_CLASS.match(source)):
            return items
        possible_class = PossibleClass(items)
        possible_class.source = source
        return possible_class
