"""What string functions compute. A language's library gives these functions its own names.

Each function takes Values and returns data. It raises NotKnown where it cannot be certain, which
includes the cases in which the languages disagree.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from .values import (
    Builder,
    Entries,
    Items,
    NotKnown,
    Repeated,
    Text,
    Unknown,
    Value,
    check_size,
    data_as,
    pieces_of,
    text_from,
)

_PLAIN_SPACE = " \t\r\n"
_PLAIN_ASCII = re.compile(r"[ -~\t\r\n]*")
_BRACE_FIELD = re.compile(r"\{\{|\}\}|\{(\w*)(?::[ds]?|!s)?\}|[{}]")


def plain_text(value: Value) -> str:
    """Return a string whose length, letter case and white space are alike in every language."""
    text: str = data_as(value, str)
    if not _PLAIN_ASCII.fullmatch(text):
        raise NotKnown
    return text


def concatenate(*parts: Value) -> Any:
    """Return `parts` as one string."""
    if parts and all(isinstance(part.data, bytes) for part in parts):
        check_size(sum(len(part.data) for part in parts))
        return b"".join(part.data for part in parts)
    return text_from(piece for part in parts for piece in pieces_of(part.data))


def to_text(value: Value) -> Any:
    """Return `value` as a string."""
    return value.data if isinstance(value.data, Unknown) else concatenate(value)


def join(separator: Value, *parts: Value) -> Any:
    """Return the elements of a list, or else several strings, with `separator` between them."""
    if len(parts) == 1:
        if isinstance(data := parts[0].data, Unknown):
            return _joined_unknowns(separator, parts[0])
        if isinstance(data, Repeated):
            return _joined_unknowns(separator, data.element)
        if isinstance(data, Entries) and data.pairs:
            raise NotKnown
        parts = () if isinstance(data, Entries) else data_as(parts[0], Items).values
    return concatenate(*[each for part in parts for each in (separator, part)][1:])


def _joined_unknowns(separator: Value, element: Value) -> Any:
    """Return the text of a list with one `element`, and remark on how further ones are added."""
    pieces = pieces_of(element.data)
    lengths = [len(piece) if isinstance(piece, str) else None for piece in pieces]
    if None not in lengths:
        raise NotKnown
    remark = f"repeated with {data_as(separator, str)!r} between pieces of the lengths {lengths}"
    return text_from(
        piece if isinstance(piece, str) else replace(piece, remark=piece.remark + remark)
        for piece in pieces
    )


def join_list(parts: Value, separator: Value = Value(",")) -> Any:
    """Do what `join` does, with the list first."""
    return join(separator, parts)


def repeat(text: Value, count: Value) -> Any:
    """Return `text`, `count` times."""
    if data_as(count, int) < 0:
        raise NotKnown
    check_size(count.data)
    return concatenate(*[text] * count.data)


def replace_all(text: Value, old: Value, new: Value, count: Value = Value(-1)) -> Any:
    """Return `text` with `new` for each `old`, or for the first `count` if that is not negative."""
    if not data_as(old, str):
        raise NotKnown
    parts = data_as(text, str).split(old.data, data_as(count, int))
    if isinstance(new.data, str):
        check_size(len(text.data) + (len(parts) - 1) * (len(new.data) - len(old.data)))
        return new.data.join(parts)
    return join(new, Value(Items(tuple(map(Value, parts)))))


def is_plain_word(pattern: Value) -> bool:
    """Return True for a regex that matches only its own text."""
    return isinstance(pattern.data, str) and bool(re.fullmatch(r"[\w<>~@#%-]+", pattern.data))


def replace_word(text: Value, pattern: Value, template: Value) -> Any:
    """Do a substitution whose pattern and template have no special characters."""
    if not is_plain_word(pattern) or re.search(r"[$\\]", data_as(template, str)):
        raise NotKnown
    return replace_all(text, pattern, template)


def split(text: Value, separator: Value = Value(None)) -> Items:
    """Return the parts of `text` between each fixed `separator`, or else between white space."""
    if separator.data is None:
        return Items(tuple(map(Value, plain_text(text).split())))
    if not data_as(separator, str):
        raise NotKnown
    return Items(tuple(map(Value, data_as(text, str).split(separator.data))))


def lower(text: Value) -> str:
    """Return `text` in lower case."""
    return plain_text(text).lower()


def upper(text: Value) -> str:
    """Return `text` in upper case."""
    return plain_text(text).upper()


def stripping(method: Callable[[str, str], str]) -> Callable[..., str]:
    """Return a function that strips white space, or given characters, as `method` of `str` does."""

    def strip(text: Value, characters: Value = Value(_PLAIN_SPACE)) -> str:
        # In PHP, two dots stand for a range.
        if ".." in plain_text(characters):
            raise NotKnown
        return method(plain_text(text), characters.data)

    return strip


def starts_with(text: Value, prefix: Value) -> bool:
    """Return True if `text` begins with `prefix`."""
    return bool(data_as(text, str).startswith(data_as(prefix, str)))


def ends_with(text: Value, suffix: Value) -> bool:
    """Return True if `text` ends with `suffix`."""
    return bool(data_as(text, str).endswith(data_as(suffix, str)))


def quoted(text: Value, quote: Callable[[str], str], escaping: str = "") -> Any:
    """Return a pattern that matches `text`, given the language's function that makes one."""
    pieces = pieces_of(text.data)
    if any(isinstance(piece, Unknown) and piece.is_escaped for piece in pieces):
        raise NotKnown
    return text_from(
        quote(piece)
        if isinstance(piece, str)
        else replace(piece, is_escaped=True, escaping=escaping)
        for piece in pieces
    )


def quoting(quote: Callable[[str], str]) -> Callable[[Value], Any]:
    """Return the function that applies `quote` to a Value."""
    return lambda text: quoted(text, quote)


def formatting(verbs: str, continues_after_index: bool = False) -> Callable[..., Any]:
    """Return a function like `sprintf` that knows the verbs which match the regex `verbs`.

    The regex has the group `letter`, and may have `index`, which counts from 1, and `key`.
    """
    field = re.compile(f"%(?:%|{verbs}|)")

    def format_(template: Value, *arguments: Value) -> Any:
        used: set[int] = set()
        following = 0

        def value_for(match: re.Match[str]) -> Value:
            nonlocal following
            parts = match.groupdict()
            if not parts["letter"]:
                return _fixed_text(match[0], "%%")
            position = int(parts["index"]) - 1 if parts.get("index") else following
            if parts.get("key"):
                position = 0
            elif continues_after_index or not parts.get("index"):
                following = position + 1
            if position not in range(len(arguments)):
                raise NotKnown
            used.add(position)
            value = arguments[position]
            if parts.get("key"):
                value = _entry(value, parts["key"])
            if parts["letter"] in "di":
                value = _number(value)
            return value

        parts = list(_substituted(field, data_as(template, str), value_for))
        if len(used) < len(arguments):
            raise NotKnown
        return concatenate(*parts)

    return format_


def _number(value: Value) -> Value:
    if isinstance(value.data, Unknown):
        return Value(replace(value.data, is_number=True))
    return Value(data_as(value, int))


def _entry(table: Value, key: str) -> Value:
    if key not in data_as(table, Entries).pairs:
        raise NotKnown
    value: Value = table.data.pairs[key][1]
    return value


def format_with_braces(template: Value, /, *arguments: Value, **keywords: Value) -> Any:
    """Do what Python's `str.format` does."""
    by_name = {str(position): value for position, value in enumerate(arguments)} | keywords
    positions = map(str, range(len(arguments)))

    def value_for(match: re.Match[str]) -> Value:
        if match[1] is None:
            return _fixed_text(match[0], "{{", "}}")
        if (name := match[1] or next(positions, "")) not in by_name:
            raise NotKnown
        return _number(by_name[name]) if match[0].endswith(":d}") else by_name[name]

    return concatenate(*_substituted(_BRACE_FIELD, data_as(template, str), value_for))


def _fixed_text(field: str, *doubled: str) -> Value:
    if field not in doubled:
        raise NotKnown
    return Value(field[0])


def _substituted(
    field: re.Pattern[str], template: str, value_for: Callable[[re.Match[str]], Value]
) -> Iterator[Value]:
    position = 0
    for match in field.finditer(template):
        yield Value(template[position : match.start()])
        yield value_for(match)
        position = match.end()
    yield Value(template[position:])


def new_builder(start: Value = Value("")) -> Builder:
    """Return a builder that holds `start`, unless that is its capacity."""
    if type(start.data) is int:
        return Builder("")
    if isinstance(start.data, Unknown):
        raise NotKnown
    return Builder(concatenate(start))


def write(builder: Value, text: Value) -> Builder:
    """Return `builder` with `text` at its end."""
    data_as(builder, Builder)
    return Builder(concatenate(builder, text))


def built_text(builder: Value) -> Any:
    """Return the text in a builder, or a string itself."""
    data_as(builder, (Builder, str, Text))
    return concatenate(builder)
