"""Inputs that are given as parts, of which those at odd indexes are repeated."""

from collections.abc import Sequence
from typing import Any
from unicodedata import category

from ..results import report


def joined(parts: Sequence[Any], n: int) -> Any:
    """Return the str or bytes in which each repeated part is repeated `n` times."""
    return parts[0][:0].join(part * n if index % 2 else part for index, part in enumerate(parts))


def expression_of(parts: Sequence[Any], count: str) -> str:
    """Return a Python expression such as `'a' * n + '!'`, with `count` in the place of n."""
    terms = (
        _with_marks_escaped(_repeated(part, count) if index % 2 else report.expression(part))
        for index, part in enumerate(parts)
        if part
    )
    return " + ".join(terms)


def _repeated(part: str | bytes, count: str) -> str:
    code = report.expression(part)
    return f"{code} * {count}" if code == repr(part) else f"({code}) * {count}"


def _with_marks_escaped(code: str) -> str:
    """Return `code` with an escape for each combining mark, which would attach to a quote."""
    return "".join(ascii(char)[1:-1] if category(char)[0] == "M" else char for char in code)
