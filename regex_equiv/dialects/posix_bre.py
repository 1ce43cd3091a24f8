"""POSIX's basic regular expressions, as `grep` and `sed` take them in C.UTF-8."""

from ..runtime.budget import Budget
from ..syntax.pattern import Pattern
from .posix.parser import BasicParser


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    """Parse a basic regular expression. The flags are i, and G for grep or S for sed."""
    return BasicParser(source, flags, budget).pattern()
