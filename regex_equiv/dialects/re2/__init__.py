"""The re2 dialect: the C++ library in its default UTF-8 mode, with leftmost-first matching."""

from ...parsing.arguments import flag_letters, require_text
from ...runtime.budget import Budget
from ...syntax.pattern import Pattern
from .parser import Re2Parser
from .syntax import FLAGS


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    """Parse an RE2 pattern."""
    letters = flag_letters(flags, FLAGS, "re2")
    return Re2Parser(require_text(source, "re2"), letters, budget).pattern("re2")
