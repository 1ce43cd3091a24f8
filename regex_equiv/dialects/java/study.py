"""What the engine's own analysis makes of a part of a pattern, mistakes included.

It decides which loop a repeated group gets, and how far back a lookbehind is tried.
"""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from ...runtime.trampoline import Call, run
from ...syntax.nodes import Node

MAX_COUNT = 2**31 - 1


class Kind(Enum):
    FIXED = "from `least` to `most` characters"
    CHAIN = "its parts one after another"
    BRANCH = "one of its parts"
    OPTION = "its part or nothing, not as a branch"
    RUN = "a greedy repeat of one character, without a bound"
    COUNT = "its part from `least` to `most` times"
    REFERENCE = "a backreference"
    LOOP = "a repeat of a group through which there are several ways"


class Shape(NamedTuple):
    kind: Kind
    is_deterministic: bool
    parts: Sequence["Shape"] = ()
    least: int = 0
    most: int = 0


class Item(NamedTuple):
    """`is_group` if a repeat of it is a repeat of a group, as that of a lookaround is not."""

    node: Node
    shape: Shape
    is_group: bool = False


ZERO_WIDTH, ONE_CHARACTER = Shape(Kind.FIXED, True), Shape(Kind.FIXED, True, (), 1, 1)


def chain(parts: Sequence[Shape]) -> Shape:
    return Shape(Kind.CHAIN, all(part.is_deterministic for part in parts), parts)


class Lengths(NamedTuple):
    """`most` may have overflowed."""

    least: int
    most: int


class _NoMaximum(Exception):
    pass


def lengths(shape: Shape) -> Lengths | None:
    """None if the engine sees no maximum."""
    try:
        found: Lengths = run(_lengths(shape, 0))
    except _NoMaximum:
        return None
    return found


def _wrapped(number: int) -> int:
    return (number + 2**31) % 2**32 - 2**31


def _lengths(shape: Shape, most: int) -> Call[Lengths]:
    """The engine notices an overflow only in a count, against the sum since the last branch."""
    least = before = 0
    pending = [shape]
    while pending:
        own = pending.pop()
        if own.kind in (Kind.REFERENCE, Kind.LOOP):
            raise _NoMaximum
        if own.kind is Kind.CHAIN:
            pending += reversed(own.parts)
        elif own.kind is Kind.OPTION:
            most = (yield _lengths(own.parts[0], most)).most
        elif own.kind is Kind.BRANCH:
            options = []
            for part in own.parts:
                options.append((yield _lengths(part, 0)))
            least += min(option.least for option in options)
            before, most = before + most + max(-1, *(option.most for option in options)), 0
        elif own.kind is Kind.COUNT:
            body = yield _lengths(own.parts[0], 0)
            if (total := _wrapped(most + body.most * own.most)) < most:
                raise _NoMaximum
            least, most = least + body.least * own.least, total
        else:
            least, most = least + own.least, _wrapped(most + own.most)
    return Lengths(least, _wrapped(before + most))
