"""Find the patterns in JSON Schema and OpenAPI documents, written in JSON or YAML."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from ...fileformats.documents import DocumentError, Value, read_json, read_yaml
from ..occurrences import FileScan, Occurrence, SourceFile, acceptance_lines, acceptances_within
from ..uses import ONLY_TESTED, Application, Usage, Use

_MAX_PATH_KEYS = 200
_SCHEMA_FILE_NAME = re.compile(r"(?i)(?:^|[/._-])schema\.\w+$")
# A file is parsed only if its name or one of these signs suggests that it has a schema.
_SIGNS = re.compile(
    rb"json-schema\.org|openAPIV3Schema|(?:openapi|swagger)[\"']?\s*:\s*[\"']?[0-9]"
    rb"|type[\"']?\s*:\s*[\"']?(?:object|string)\b"
)
_PATTERN_KEY = re.compile(r"""\bpattern(?:Properties)?["']?\s*:""")
_YAML_COMMENT = re.compile(r"(?<!\S)#.*")
_NEEDS_FLAG_U = re.compile(r"(?<!\\)(?:\\\\)*\\[pPu]\{|[\U00010000-\U0010ffff]")
_GO_SYNTAX = re.compile(r"\(\?(?!:)|\[:\^?[a-z]+:\]|\\[AzQ]|\\[pP][A-Z]|\\x\{")
_NAMED_SCHEMAS = {
    *("properties", "patternProperties", "$defs", "definitions"),
    *("dependentSchemas", "dependencies"),
}
_SUBSCHEMAS = {
    *("allOf", "anyOf", "oneOf", "not", "if", "then", "else", "contentSchema", "propertyNames"),
    *("items", "prefixItems", "additionalItems", "unevaluatedItems", "contains"),
    *("additionalProperties", "unevaluatedProperties"),
}
# Under these keywords, a pattern is not simply a requirement on the value.
_CONDITIONS = ("not", "if", "then", "else", "propertyNames")
_DATA_KEYS = ("example", "examples", "x-example", "x-examples", "default", "const", "enum")
_STRING_KEYWORDS = {
    *("type", "pattern", "format", "minLength", "maxLength", "title", "description", "nullable"),
    *_DATA_KEYS,
}


class _Role(Enum):
    """What a value in a document is known to be."""

    UNKNOWN = auto()
    API = auto()
    """A part of an OpenAPI document that is outside its schemas."""
    SCHEMA = auto()
    NAMED_SCHEMAS = auto()
    """A mapping whose values are schemas."""


class _Place(NamedTuple):
    """Where a value is in a document."""

    path: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    """The enclosing keywords and keys of `patternProperties` that decide what a match means."""

    def within(self, key: str, is_condition: bool = False) -> "_Place":
        """Return the place of the value under `key`."""
        # Aliases can chain to any depth, and longer paths would make the cost quadratic.
        conditions = (*self.conditions, key) if is_condition else self.conditions
        return _Place((*self.path, key)[-_MAX_PATH_KEYS:], conditions[-_MAX_PATH_KEYS:])


def read(file: SourceFile) -> FileScan:
    """Return the patterns in the schemas of a JSON or YAML file."""
    is_named_schema = bool(_SCHEMA_FILE_NAME.search(file.path))
    if not is_named_schema and not _SIGNS.search(file.data):
        return FileScan([])
    text = file.data.decode(errors="replace")
    lines = list(enumerate(text.split("\n"), 1))
    is_json = file.path.lower().endswith(".json")
    try:
        documents = [read_json(text, is_lenient=True)] if is_json else read_yaml(text)
    except DocumentError:
        # Templates of YAML files rarely parse. That matters only if a pattern's line changed.
        return FileScan([], {line.strip(): n for n, line in lines if _PATTERN_KEY.search(line)})
    acceptances = acceptance_lines(
        (number, comment[0], line.lstrip().startswith("#"))
        for number, line in lines
        if not is_json and (comment := _YAML_COMMENT.search(line))
    )
    return FileScan(
        [
            _occurrence(place, key, pattern, acceptances)
            for document in documents
            for place, key, pattern in _patterns(document, _role_of_root(document, is_named_schema))
        ]
    )


def _occurrence(
    place: _Place, key: Value, pattern: Value, acceptances: dict[int, str]
) -> Occurrence:
    source = pattern.text or ""
    ranges = (key.line, key.line), (pattern.line, pattern.last_line)
    has_flag_u = bool(_NEEDS_FLAG_U.search(source))
    is_for_go = "openAPIV3Schema" in place.path and _GO_SYNTAX.search(source)
    call = f"a search under {' > '.join(place.conditions)}" if place.conditions else ""
    return Occurrence(
        key.line,
        ".".join(place.path),
        source,
        "u" if has_flag_u else "",
        Usage((Use(Application("search"), ONLY_TESTED, call, line=key.line),)),
        acceptances_within(acceptances, ranges),
        "it has syntax that Kubernetes reads as Go does, not as JavaScript" if is_for_go else "",
        "the validator was assumed to use JavaScript's syntax "
        + ("with the flag u, which the pattern needs" if has_flag_u else "without the flag u"),
        line_ranges=ranges,
    )


def _scalars(value: Value) -> dict[str | None, str | None]:
    """Return the keys of a mapping, each with its value if that is a scalar."""
    return {key.text: member.text for key, member in value.members()}


def _role_of_root(document: Value, is_named_schema: bool) -> _Role:
    scalars = _scalars(document)
    if scalars.get("openapi") or scalars.get("swagger"):
        return _Role.API
    # A configuration file may have `$schema` too, but it then names the tool's own schema.
    if dialect := scalars.get("$schema"):
        return _Role.SCHEMA if "json-schema.org" in dialect else _Role.UNKNOWN
    return _Role.SCHEMA if is_named_schema else _Role.UNKNOWN


def _has_shape_of_schema(value: Value, role: _Role) -> bool:
    """Return True if a mapping in a place that does not call for a schema is one all the same."""
    scalars = _scalars(value)
    kind = scalars.get("type")
    if role is _Role.API:
        # In Swagger 2, parameters and headers have the keywords of a schema.
        return kind in ("string", "array", "object")
    return (kind == "object" and not _NAMED_SCHEMAS.isdisjoint(scalars)) or (
        kind == "string" and scalars.keys() <= _STRING_KEYWORDS
    )


def _role_of_member(role: _Role, parent_key: str, key: str) -> _Role | None:
    """Return the role of the value under `key` in a mapping, or None if it has no schemas."""
    if role is _Role.NAMED_SCHEMAS or key == "openAPIV3Schema":
        return _Role.SCHEMA
    if role is _Role.SCHEMA:
        return (
            _Role.NAMED_SCHEMAS if key in _NAMED_SCHEMAS else role if key in _SUBSCHEMAS else None
        )
    if key in _DATA_KEYS and parent_key != "responses":
        return None
    if role is _Role.API and key in ("schema", "schemas", "definitions"):
        return _Role.SCHEMA if key == "schema" else _Role.NAMED_SCHEMAS
    return role


def _place_of_key(place: _Place, schema: Value) -> _Place:
    """Return the place of a key of `patternProperties`, which is named after its schema's type.

    Two keys that swap their schemas are then seen to change.
    """
    scalars = _scalars(schema)
    kind = scalars.get("$ref") or scalars.get("type")
    return place.within(kind) if kind else place


def _patterns(root: Value, root_role: _Role) -> Iterator[tuple[_Place, Value, Value]]:
    """Yield the place, the key and the value of each pattern. An alias is followed only once."""
    pending = [(root, root_role, _Place())]
    seen = set()
    while pending:
        value, role, place = pending.pop()
        if (value, role) in seen:
            continue
        seen.add((value, role))
        if role is _Role.API and "in" in (scalars := _scalars(value)):
            place = place.within(scalars.get("name") or "")
        if role in (_Role.UNKNOWN, _Role.API) and _has_shape_of_schema(value, role):
            pending.append((value, _Role.SCHEMA, place))
            continue
        parent_key, inner = "".join(place.path[-1:]), []
        for index, item in enumerate([] if value.is_mapping else value.children):
            # An index would change with each insertion, so it is used only where it has a meaning.
            has_index = parent_key in ("items", "prefixItems")
            inner.append((item, role, place.within(str(index)) if has_index else place))
        has_pattern_keys = role is _Role.NAMED_SCHEMAS and parent_key == "patternProperties"
        for key, member in value.members():
            if key.text is None:
                continue
            if key.text == "<<":
                inner.append((member, role, place))
                continue
            if has_pattern_keys:
                yield _place_of_key(place, member), key, key
            is_condition = has_pattern_keys or (role is _Role.SCHEMA and key.text in _CONDITIONS)
            if role is _Role.SCHEMA and key.text == "pattern" and member.text is not None:
                yield place.within(key.text), key, member
            elif member_role := _role_of_member(role, parent_key, key.text):
                inner.append((member, member_role, place.within(key.text, is_condition)))
        pending += reversed(inner)
