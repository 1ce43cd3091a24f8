"""Finding the smallest pattern that a regex optimiser, printer or translator breaks."""

from .campaign import Summary, check_rewrite, fuzz
from .findings import Finding
from .strategy import patterns
from .vocabulary import FEATURES

__all__ = ["FEATURES", "Finding", "Summary", "check_rewrite", "fuzz", "patterns"]
