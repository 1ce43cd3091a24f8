"""The dialect of ECMAScript 2025, as Node 24 runs it."""

from ...errors import UsageError
from ...parsing.arguments import flag_letters, require_text
from ...runtime.budget import Budget
from ...syntax.pattern import Pattern
from .legacy import read_legacy
from .sets import SetsParser
from .strict import StrictParser


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    """Parse a JavaScript pattern, in the syntax that the flags u and v select."""
    text = require_text(source, "javascript")
    letters = flag_letters(flags, "dgimsuvy", "javascript")
    if isinstance(flags, str) and (len(letters) < len(flags) or "uv" in letters):
        raise UsageError(
            f"JavaScript rejects the flags {flags!r}: "
            "no flag may be repeated, and u and v cannot be combined"
        )
    if "v" in letters:
        return SetsParser(text, letters, budget).pattern()
    if "u" in letters:
        return StrictParser(text, letters, budget).pattern()
    return read_legacy(text, letters, budget)
