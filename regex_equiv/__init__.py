"""Decide whether two regular expressions are equivalent, and show where they differ."""

from .api import assert_equivalent, compare, equivalent, is_subset, overlaps, relate
from .errors import (
    FileError,
    LimitExceeded,
    PatternError,
    RegexEquivError,
    Undecided,
    Unsupported,
    UsageError,
)
from .regex import Regex, parse
from .results import Comparison, Match, Relation

__version__ = "0.1.0"

__all__ = [
    "Comparison",
    "FileError",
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
    "equivalent",
    "is_subset",
    "overlaps",
    "parse",
    "relate",
]
