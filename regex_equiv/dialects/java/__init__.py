"""The dialect of java.util.regex, as JDK 17 runs it.

Java matches UTF-16 text, so the trees are over code units. In most places the engine treats a
surrogate pair as one character. In this package, a "pair" is a surrogate pair, and a "narrow"
character is a single code unit that is not a surrogate.
"""

from ...errors import Unsupported
from ...parsing.arguments import flag_letters, require_text
from ...runtime.budget import Budget
from ...syntax.pattern import Pattern
from .parser import CANONICAL_EQUIVALENCE, JavaParser


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    """Parse a Java pattern. `flags` holds the inline flag letters, and q for Pattern.LITERAL."""
    letters = flag_letters(flags, "cdimqsuxU", "java")
    if "c" in letters and "q" not in letters:
        raise Unsupported(CANONICAL_EQUIVALENCE)
    return JavaParser(require_text(source, "java"), letters, budget).pattern()
