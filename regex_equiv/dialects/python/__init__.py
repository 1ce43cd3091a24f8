"""What the running interpreter's `re` does."""

from ...runtime.budget import Budget
from ...syntax.pattern import Pattern
from .flags import letters_of
from .reader import PythonReader


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    return PythonReader(source, letters_of(flags, source), budget).pattern()
