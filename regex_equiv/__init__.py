"""Decide whether two regular expressions are equivalent, and show where they differ."""

from importlib import import_module
from typing import TYPE_CHECKING

from .api import assert_equivalent, compare, equivalent, is_subset, overlaps, relate
from .charset import CharSet
from .errors import (
    FileError,
    FileWarning,
    LimitExceeded,
    PatternError,
    RegexEquivError,
    Undecided,
    Unsupported,
    UsageError,
)
from .regex import Regex, parse
from .results import Comparison, Match, Relation

if TYPE_CHECKING:
    from .automata import DFA, NFA, load, to_dfa, to_nfa
    from .batch import compare_many

__version__ = "0.1.0"

__all__ = [
    "DFA",
    "NFA",
    "CharSet",
    "Comparison",
    "FileError",
    "FileWarning",
    "LimitExceeded",
    "Match",
    "PatternError",
    "Regex",
    "RegexEquivError",
    "Relation",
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


def __getattr__(name: str) -> object:
    """The names that most callers never use load on first use."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(
        import_module(".batch" if name == "compare_many" else ".automata", __name__), name
    )
