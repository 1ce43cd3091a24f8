"""The python dialect: the `re` module of the running interpreter."""

from ...runtime.budget import Budget
from ...syntax.pattern import Pattern
from .flags import checked_flag_letters
from .parser import PythonParser


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    """Parse a pattern as `re.compile(source, flags)` would."""
    return PythonParser(source, checked_flag_letters(flags, source), budget).pattern()
