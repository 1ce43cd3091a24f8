"""The php dialect: a PCRE2 pattern between delimiters with modifiers, as `preg_match` takes it."""

from ..errors import PatternError
from ..parsing.arguments import flag_letters
from ..parsing.literals import php_delimited
from ..runtime.budget import Budget
from ..syntax.pattern import Pattern
from .pcre2.parser import Pcre2Parser

_MODIFIERS = "imsxnruADJSUX"
_IGNORED_AMONG_MODIFIERS = " \n\r"


def read(source: str | bytes, flags: str | int, budget: Budget) -> Pattern:
    """Parse a delimited PHP pattern. `flags` are added to the modifiers after the delimiter."""
    given = flag_letters(flags, _MODIFIERS, "php")
    start, end, modifiers = php_delimited(source)
    for position, letter in enumerate(modifiers, end + 1):
        if letter not in _MODIFIERS + _IGNORED_AMONG_MODIFIERS:
            advice = " (preg_match_all is the mode finditer)" if letter == "g" else ""
            raise PatternError(f"unknown modifier {letter!r}{advice}", source, position)
    letters = "".join(letter for letter in _MODIFIERS if letter in modifiers + given)
    parser = Pcre2Parser(source, letters, budget, is_php=True)
    parser.text, parser.start = parser.text[:end], start
    return parser.pattern("php", given)
