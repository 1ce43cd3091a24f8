"""PCRE2 10.47, as its interpreter runs it, with LF as the newline."""

from ...parsing.arguments import flag_letters
from ...runtime.budget import Budget
from ...syntax.pattern import Pattern
from .parser import Pcre2Parser


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    """The flags are PHP's modifiers: u is UTF and UCP together."""
    letters = flag_letters(flags, "imsxnuADJSUX", "pcre2")
    if isinstance(flags, str) and flags.count("x") > 1:
        letters = letters.replace("x", "xx")
    return Pcre2Parser(source, letters, budget).pattern("pcre2", letters)
