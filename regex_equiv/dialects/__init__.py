"""The dialects. Each module has `read(source, flags, budget) -> Pattern` and loads on first use."""

from collections.abc import Callable
from functools import cache
from importlib import import_module

from ..budget import Budget
from ..syntax.pattern import Pattern

DIALECTS = ("python", "textbook", "javascript", "pcre2", "re2", "brics")


@cache
def reader_of(dialect: str) -> Callable[[str | bytes, str | int, Budget], Pattern]:
    read: Callable[[str | bytes, str | int, Budget], Pattern]
    read = import_module(f"{__name__}.{dialect}").read
    return read
