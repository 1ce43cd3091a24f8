"""The pcre2 dialect: PCRE2 10.47 as its interpreter (not its JIT) runs, with LF as the newline."""

from ...parsing.arguments import flag_letters
from ...runtime.budget import Budget
from ...syntax.pattern import Pattern
from .parser import Pcre2Parser


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    """Parse a PCRE2 pattern. The flags are PHP's modifiers, so u turns on both UTF and UCP."""
    letters = flag_letters(flags, "imsxnuADJSUX", "pcre2")
    if isinstance(flags, str) and flags.count("x") > 1:
        letters = letters.replace("x", "xx")
    return Pcre2Parser(source, letters, budget).pattern("pcre2", letters)
