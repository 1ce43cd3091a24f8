"""What the running interpreter's `re` does."""

from ...runtime.budget import Budget
from ...syntax.pattern import Pattern
from .flags import letters_of
from .parser import PythonParser


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    return PythonParser(source, letters_of(flags, source), budget).pattern()
