"""A model of the engine's static analysis of a pattern (`study` in the JDK), mistakes included.

The analysis decides which kind of loop a repeated group gets, and how far back a lookbehind is
tried. A "shape" is what the analysis sees of a part of the pattern.
"""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from ...runtime.trampoline import Call, run
from ...syntax.nodes import Node

MAX_COUNT = 2**31 - 1


class Kind(Enum):
    """The kinds of shape that the analysis tells apart."""

    FIXED = "from `least` to `most` characters"
    CHAIN = "its parts one after another"
    BRANCH = "one of its parts"
    OPTION = "its part or nothing, which the engine does not compile as a branch"
    RUN = "a greedy repeat of one character, without a bound"
    COUNT = "its part from `least` to `most` times"
    REFERENCE = "a backreference"
    LOOP = "a repeat of a group that is not deterministic"


class Shape(NamedTuple):
    """What the analysis sees of a part of a pattern.

    `is_deterministic` is True if the engine believes that the part can match in only one way.
    """

    kind: Kind
    is_deterministic: bool
    parts: Sequence["Shape"] = ()
    least: int = 0
    most: int = 0


class Item(NamedTuple):
    """A parsed part of a pattern: its tree and its shape.

    `is_group` is True for capturing and non-capturing groups, which the engine repeats differently
    from other atoms. It is False for lookarounds and atomic groups.
    """

    node: Node
    shape: Shape
    is_group: bool = False


ZERO_WIDTH, ONE_CHARACTER = Shape(Kind.FIXED, True), Shape(Kind.FIXED, True, (), 1, 1)


def chain(parts: Sequence[Shape]) -> Shape:
    """Return the shape of a sequence of `parts`."""
    return Shape(Kind.CHAIN, all(part.is_deterministic for part in parts), parts)


class Lengths(NamedTuple):
    """The minimum and maximum length that the engine computes. `most` may have overflowed."""

    least: int
    most: int


class _NoMaximum(Exception):
    """The engine finds no maximum length for the shape."""


def lengths(shape: Shape) -> Lengths | None:
    """Return the lengths that the engine computes for `shape`, or None if it finds no maximum."""
    try:
        found: Lengths = run(_lengths(shape, 0))
    except _NoMaximum:
        return None
    return found


def _to_int32(number: int) -> int:
    """Return `number` wrapped around as in Java's 32-bit `int`."""
    return (number + 2**31) % 2**32 - 2**31


def _lengths(shape: Shape, most: int) -> Call[Lengths]:
    """Compute the lengths of `shape`, adding its maximum to the running total `most`.

    The engine notices an overflow only in a counted repeat, by comparing with the total since the
    last alternation.
    """
    least = earlier_most = 0
    pending = [shape]
    while pending:
        current = pending.pop()
        if current.kind in (Kind.REFERENCE, Kind.LOOP):
            raise _NoMaximum
        if current.kind is Kind.CHAIN:
            pending += reversed(current.parts)
        elif current.kind is Kind.OPTION:
            most = (yield _lengths(current.parts[0], most)).most
        elif current.kind is Kind.BRANCH:
            options = []
            for part in current.parts:
                options.append((yield _lengths(part, 0)))
            least += min(option.least for option in options)
            earlier_most, most = (
                earlier_most + most + max(-1, *(option.most for option in options)),
                0,
            )
        elif current.kind is Kind.COUNT:
            body = yield _lengths(current.parts[0], 0)
            if (total := _to_int32(most + body.most * current.most)) < most:
                raise _NoMaximum
            least, most = least + body.least * current.least, total
        else:
            least, most = least + current.least, _to_int32(most + current.most)
    return Lengths(least, _to_int32(earlier_most + most))
