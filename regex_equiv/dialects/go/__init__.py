"""The go dialect: the package `regexp` of the current Go, as `regexp.Compile` reads a pattern."""

from functools import partial

from ...parsing.arguments import flag_letters, require_text
from ...runtime.budget import Budget
from ...syntax.pattern import Pattern
from ..re2.syntax import FLAGS
from .parser import GoParser, older_readings


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    """Parse a Go pattern."""
    letters = flag_letters(flags, FLAGS, "go")
    parser = GoParser(require_text(source, "go"), letters, "go", budget)
    pattern = parser.pattern("go")
    if parser.uses_unicode_data:
        pattern.older_readings = partial(older_readings, parser.text, letters, pattern.nodes)
    return pattern
