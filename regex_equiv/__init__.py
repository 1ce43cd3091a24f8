"""Decide whether two regular expressions are equivalent, and show where they differ."""

from importlib import import_module
from typing import TYPE_CHECKING

from .api import assert_equivalent, compare, equivalent, is_subset, overlaps, relate
from .charset import ASCII, CharSet
from .errors import (
    FileError,
    FileWarning,
    InternalError,
    LimitExceeded,
    PatternError,
    RegexEquivError,
    Undecided,
    Unsupported,
    UsageError,
)
from .regex import Regex, parse
from .results import Comparison, Match, Note, Relation

if TYPE_CHECKING:
    from .automata import DFA, NFA, Automaton, load, to_dfa, to_nfa
    from .batch import Row, compare_many

__version__ = "0.1.0"

__all__ = [
    "ASCII",
    "DFA",
    "NFA",
    "Automaton",
    "CharSet",
    "Comparison",
    "FileError",
    "FileWarning",
    "InternalError",
    "LimitExceeded",
    "Match",
    "Note",
    "PatternError",
    "Regex",
    "RegexEquivError",
    "Relation",
    "Row",
    "Undecided",
    "Unsupported",
    "UsageError",
    "assert_equivalent",
    "compare",
    "compare_many",
    "equivalent",
    "is_subset",
    "load",
    "overlaps",
    "parse",
    "relate",
    "to_dfa",
    "to_nfa",
]


if not TYPE_CHECKING:
    # Hidden from type checkers, which would otherwise accept any name.

    def __getattr__(name: str) -> object:
        """The names that most callers never use load on first use."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        package = ".batch" if name in ("compare_many", "Row") else ".automata"
        return getattr(import_module(package, __name__), name)
