"""Loading JSON, YAML and TOML as dicts, lists and scalars of bounded depth and size."""

import json
import re
from collections import Counter
from math import inf

from ...text import escape, shorten
from ..documents import TooDeep, Value, read_json, read_yaml
from .reading import PossibleClass, Reading

# Real files have a few levels. The limit keeps recursive passes within Python's stack.
_MAX_DEPTH = 50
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
    except (ValueError, OverflowError, RecursionError) as error:
        problem = escape(str(TooDeep(_MAX_DEPTH) if isinstance(error, RecursionError) else error))
        if format != "json" and reading.layout.format is None:
            problem += ". If the file is one pattern on each line, use --format lines"
        raise reading.error(f"is not valid {format.upper()}: {problem}") from None
    return document


def _check_depth(value: object, depth: int) -> None:
    if depth > _MAX_DEPTH:
        raise TooDeep(_MAX_DEPTH)
    if isinstance(value, dict | list):
        for member in value.values() if isinstance(value, dict) else value:
            _check_depth(member, depth + 1)


def _load_json(text: str) -> object:
    return _Converter().value(read_json(text, _MAX_DEPTH), 0)


class _Number(float):
    """A number that prints as it was written, so that a rule named 1.10 keeps its name."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return self._text


def _without_repeated_keys(pairs: list[tuple[str, object]], place: str) -> dict[str, object]:
    """Return `pairs` as a dict. Raise ValueError if a value that may matter would be lost."""
    for key, count in Counter(key for key, _ in pairs).items():
        if count > 1 and not re.fullmatch(_COMMENT_KEY, key[:100]):
            raise ValueError(f"the key '{shorten(key)}' is repeated in one object{place}")
    return dict(pairs)


def _load_toml(text: str) -> object:
    import tomllib

    # The time that tomllib takes is quadratic in the number of parts of a key.
    if re.search(rf"""(?m)^[ \t\[]*+(?:[\w"' -]++\.){{{_MAX_DEPTH}}}""", text):
        raise TooDeep(_MAX_DEPTH)
    document = tomllib.loads(text, parse_float=_Number)
    _check_depth(document, 0)
    return document


def _load_yaml(text: str) -> object:
    """Return a YAML file with every scalar as text. Several documents become one dict."""
    if len(text) > _MAX_YAML_CHARS:
        raise ValueError(f"it is longer than the limit of {_MAX_YAML_CHARS:,} characters")
    converter = _Converter(_MAX_YAML_SIZE)
    values = (converter.value(document, 0) for document in read_yaml(text, _MAX_DEPTH))
    documents = [value for value in values if value is not None]
    if len(documents) == 1:
        return documents[0]
    return {f"document{number}": value for number, value in enumerate(documents, 1)}


class _Converter:
    """Turns trees into dicts, lists and scalars, and limits the size to which aliases expand."""

    def __init__(self, max_size: float = inf) -> None:
        self._max_size = max_size
        self._size = 0

    def value(self, node: Value, depth: int) -> object:
        """Return a dict, a list, a scalar, or None for a value that is left out."""
        self._size += _YAML_NODE_SIZE + len(node.scalar or "")
        if self._size > self._max_size:
            raise ValueError(
                f"it expands to over {self._max_size:,} characters at line {node.line}"
            )
        if depth > _MAX_DEPTH:
            raise TooDeep(_MAX_DEPTH, node.line)
        if (kind := node.tag.removeprefix(_YAML_TAG)) not in ("", "!", *_YAML_TYPES):
            place = f"at line {node.line}"
            raise ValueError(f"the tag {shorten(kind)} {place} is not read; quote a leading !")
        if node.scalar is None:
            return self._mapping(node, depth) if node.is_mapping else self._list(node, depth)
        if node.is_json:
            return json.loads(node.scalar, parse_float=_Number)
        return node.scalar if node.scalar or node.is_quoted else None

    def _mapping(self, node: Value, depth: int) -> dict[str, object]:
        place = f" at line {node.line}"
        merged: dict[str, object] = {}
        pairs = []
        for key, member in node.members():
            if key.scalar is None:
                raise ValueError(f"a key in the object{place} is not text; quote it")
            self._size += len(key.scalar)
            value = self.value(member, depth + 1)
            if key.scalar != "<<" or key.is_quoted:
                pairs.append((key.scalar, value))
                continue
            for source in value[::-1] if isinstance(value, list) else [value]:
                if not isinstance(source, dict):
                    raise ValueError(f"<< in the object{place} must merge objects; or quote it")
                merged |= source
        return merged | _without_repeated_keys(pairs, place)

    def _list(self, node: Value, depth: int) -> list[object]:
        items = [self.value(item, depth + 1) for item in node.children]
        is_unquoted = all(item.scalar is not None and not item.is_quoted for item in node.children)
        if not (items and is_unquoted and _LIKE_A_CLASS.match(node.flow_source)):
            return items
        possible_class = PossibleClass(items)
        possible_class.source = node.flow_source
        return possible_class
