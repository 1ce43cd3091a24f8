"""Showing users' text on a terminal without letting it act on the terminal."""

import unicodedata

_EXCERPT_RADIUS = 60


def as_text(string: str | bytes) -> str:
    """Bytes are handled throughout as the code points 0 to 255."""
    return string.decode("latin-1") if isinstance(string, bytes) else string


def code_units(text: str) -> str:
    """`text` with each character above U+FFFF as its pair of surrogates."""
    if text.isascii() or max(text) <= "\uffff":
        return text
    return "".join(map(chr, memoryview(text.encode("utf-16", "surrogatepass")).cast("H")[1:]))


def code_points(text: str) -> str:
    """`text` with each pair of surrogates as one character."""
    if text.isascii():
        return text
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")


def escape(text: str) -> str:
    """Spell out control characters, lone surrogates and other invisible characters."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def shorten(text: str, limit: int = 60) -> str:
    """`text` escaped, and cut to about `limit` characters."""
    return escape(text if len(text) <= limit else text[: limit - 3] + "...")


def columns(text: str) -> int:
    """How many terminal columns printable `text` takes."""
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(char) else 2 if unicodedata.east_asian_width(char) in "WF" else 1
        for char in text
    )


def point_at(text: str, position: int) -> str:
    """Two lines: the part of `text` around `position`, and a caret below that place."""
    start, end = max(0, position - _EXCERPT_RADIUS), position + _EXCERPT_RADIUS
    before = ("..." if start else "") + escape(text[start:position])
    after = escape(text[position:end]) + ("..." if end < len(text) else "")
    return f"  {before}{after}\n  {' ' * columns(before)}^"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
