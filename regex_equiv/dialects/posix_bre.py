"""POSIX's basic regular expressions, as `grep` and `sed` take them in C.UTF-8."""

from ..runtime.budget import Budget
from ..syntax.pattern import Pattern
from .posix.reader import BasicReader


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    return BasicReader(source, flags, budget).pattern()
