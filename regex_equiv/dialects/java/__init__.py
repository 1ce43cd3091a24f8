"""java.util.regex as JDK 17 runs it. It reads UTF-16, and mostly takes a pair for one character."""

from ...errors import Unsupported
from ...parsing.arguments import flag_letters, require_text
from ...runtime.budget import Budget
from ...syntax.pattern import Pattern
from .parser import CANONICAL_EQUIVALENCE, JavaParser


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    """The flags are the inline letters, and q for Pattern.LITERAL."""
    letters = flag_letters(flags, "cdimqsuxU", "java")
    if "c" in letters and "q" not in letters:
        raise Unsupported(CANONICAL_EQUIVALENCE)
    return JavaParser(require_text(source, "java"), letters, budget).pattern()
