"""POSIX's extended regular expressions, as `grep -E` and `sed -E` take them in C.UTF-8."""

from ..runtime.budget import Budget
from ..syntax.pattern import Pattern
from .posix.parser import ExtendedParser


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    """Parse an extended regular expression. The flags are i, and G for grep or S for sed."""
    return ExtendedParser(source, flags, budget).pattern()
