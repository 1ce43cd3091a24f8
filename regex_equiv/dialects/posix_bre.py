"""POSIX's basic regular expressions, as `grep` and `sed` take them in C.UTF-8."""

from ..runtime.budget import Budget
from ..syntax.pattern import Pattern
from .posix.parser import BasicParser


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    return BasicParser(source, flags, budget).pattern()
