"""The values that expressions evaluate to.

The *data* of a value is a `str`, `bytes`, an `int`, None, or one of the classes in this module.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from .form import Node
from .occurrences import Unreadable

# In characters, or in elements for a list. This is far more than any real pattern needs.
_MAX_SIZE = 1_000_000

Choices = frozenset[tuple[object, int]]
"""The decisions that lead to a value, such as the arm of a branch or the row of a table."""


class NotKnown(Exception):
    """Raised when the result of an operation is not certain."""


class Value(NamedTuple):
    """One of the values that an expression can have."""

    data: Any
    anchor: Node | None = None
    """The expression that made the value. Variables, containers and calls only pass it on."""
    origins: frozenset[Node] = frozenset()
    """The literals that it is built from."""
    choices: Choices = frozenset()

    def under(self, choices: Choices) -> "Value":
        """Return this value with more choices."""
        return self._replace(choices=self.choices | choices) if choices else self


@dataclass(frozen=True)
class Unknown:
    """The value of `node`, which is known only at run time."""

    node: Node
    is_escaped: bool = False
    remark: str = ""
    """Anything else that decides which text it puts into a pattern."""
    is_number: bool = False
    escaping: str = ""
    """How it is escaped, if there is more than one way."""


@dataclass(frozen=True)
class Text:
    """A string with unknown parts. No two of its known pieces are next to each other."""

    pieces: tuple[str | Unknown, ...]


@dataclass(frozen=True)
class Builder:
    """A string that can be changed in place."""

    text: Any


@dataclass(frozen=True)
class Items:
    """A list, or a tuple."""

    values: tuple[Value, ...]
    is_tuple: bool = False


@dataclass(frozen=True)
class Repeated:
    """A list of unknown length. Each element is `element`, with other values for its unknowns."""

    element: Value


@dataclass(frozen=True)
class Entries:
    """A table. `pairs` has the value of each key and what it leads to, under the key's data."""

    pairs: dict[Any, tuple[Value, Value]]


@dataclass(frozen=True)
class Compiled:
    """A pattern that the call `node` has compiled. `flags` is None if they are not known."""

    source: Value
    flags: str | None
    node: Node


@dataclass(frozen=True)
class Callback:
    """A function that is passed as an argument."""

    apply: Callable[[Value], Value]


def are_compatible(first: Choices, second: Choices) -> bool:
    """Return True unless some decision goes one way in `first` and another way in `second`."""
    decided = dict(first)
    return all(decided.get(decision, way) == way for decision, way in second)


def check_size(size: int) -> None:
    """Raise Unreadable if a string or a list of this size is too long to keep."""
    if size > _MAX_SIZE:
        raise Unreadable("it is too long")


def is_text(data: object) -> bool:
    """Return True for a string, even if parts of it are unknown."""
    return isinstance(data, str | bytes | Text)


def pieces_of(data: object) -> tuple[str | Unknown, ...]:
    """Return the text that `data` becomes in a string. Raise NotKnown if languages differ on it."""
    if isinstance(data, Builder):
        return pieces_of(data.text)
    if isinstance(data, Text):
        return data.pieces
    if isinstance(data, Unknown):
        return (data,)
    if isinstance(data, str) or type(data) is int:
        return (str(data),)
    raise NotKnown


def text_from(pieces: Iterable[str | Unknown]) -> str | Text:
    """Return the concatenation of `pieces`."""
    merged: list[str | Unknown] = []
    run: list[str] = []
    size = 0
    for piece in pieces:
        size += len(piece) if isinstance(piece, str) else 1
        check_size(size)
        if isinstance(piece, str):
            run.append(piece)
        else:
            merged += "".join(run), piece
            run = []
    if not merged:
        return "".join(run)
    return Text(tuple(filter(None, [*merged, "".join(run)])))


def unknowns_in(data: object) -> list[Unknown]:
    """Return the unknown parts of a string, or `data` itself if it is unknown."""
    pieces = pieces_of(data) if isinstance(data, Text | Unknown | Builder) else ()
    return [piece for piece in pieces if isinstance(piece, Unknown)]


def data_as(value: Value, kind: type | tuple[type, ...]) -> Any:
    """Return the data of `value`. Raise NotKnown unless it has the class `kind`."""
    if not isinstance(value.data, kind):
        raise NotKnown
    return value.data
