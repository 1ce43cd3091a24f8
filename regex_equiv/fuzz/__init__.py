"""A fuzzer that finds the smallest pattern that a regex optimiser, printer or translator breaks.

The function under test is the "rewriter". `fuzz` returns what it finds, `check_rewrite` raises it
as an AssertionError, and `patterns` is a hypothesis strategy for tests of your own.
"""

from .campaign import Summary, check_rewrite, fuzz
from .findings import Finding
from .strategy import patterns
from .vocabulary import FEATURES

__all__ = ["FEATURES", "Finding", "Summary", "check_rewrite", "fuzz", "patterns"]
