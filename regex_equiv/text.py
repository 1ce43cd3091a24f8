"""Converting users' text, and displaying it so that it cannot control a terminal."""

import unicodedata
from collections.abc import Iterable
from itertools import takewhile
from operator import eq

# An excerpt shows this many characters on each side of a position.
_EXCERPT_RADIUS = 60


def as_text(string: str | bytes) -> str:
    """Return `string` as a str. The library represents bytes as the code points 0 to 255."""
    return string.decode("latin-1") if isinstance(string, bytes) else string


def code_units(text: str) -> str:
    """Return `text` with each character above U+FFFF replaced by its surrogate pair."""
    if text.isascii() or max(text) <= "\uffff":
        return text
    return "".join(map(chr, memoryview(text.encode("utf-16", "surrogatepass")).cast("H")[1:]))


def code_points(text: str) -> str:
    """Return `text` with each surrogate pair replaced by the character that it encodes."""
    if text.isascii():
        return text
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")


def common_prefix_length(first: Iterable[str], second: Iterable[str]) -> int:
    """Return how many leading characters, or leading items of two iterables, are equal."""
    return sum(takewhile(bool, map(eq, first, second)))


def escape(text: str) -> str:
    """Return `text` with escapes for control characters, surrogates and other unprintable ones."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def shorten(text: str, limit: int = 60) -> str:
    """Return `text` cut to at most `limit` characters, and then escaped."""
    return escape(text if len(text) <= limit else text[: limit - 3] + "...")


def columns(text: str) -> int:
    """Return the number of terminal columns that the printable `text` occupies."""
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(char) else 2 if unicodedata.east_asian_width(char) in "WF" else 1
        for char in text
    )


def point_at(text: str, position: int) -> str:
    """Return two lines: the part of `text` around `position`, and a caret below that position."""
    start, end = max(0, position - _EXCERPT_RADIUS), position + _EXCERPT_RADIUS
    before = ("..." if start else "") + escape(text[start:position])
    after = escape(text[position:end]) + ("..." if end < len(text) else "")
    return f"  {before}{after}\n  {' ' * columns(before)}^"


def counted(number: int, noun: str) -> str:
    """Return a number with its noun, such as "1 group" or "2,000 groups"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
