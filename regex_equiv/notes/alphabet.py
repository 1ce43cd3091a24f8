"""Notes on an alphabet that may not be the one meant."""

import re
from collections.abc import Iterator, Sequence

from ..charset import ASCII, NO_CHARS, CharSet
from ..charset.notation import class_text
from ..options import Options
from ..results import Note
from ..syntax.nodes import Chars, GivenAutomaton, Literal
from ..syntax.pattern import Pattern
from ..text import code_points, code_units, shorten

_NAMES = (
    r"(?i)ascii|unicode|utf-?(?:8|16)|latin-?1|bytes|binary|digits?|letters|alpha|alnum|hex|all|any"
    r"|none|printable|lower(?:case)?|upper(?:case)?"
)
_RANGE = r"[0-9]-[0-9]|[a-z]-[a-z]|[A-Z]-[A-Z]|\w\.\.\w|\\[dwsxu]|\[:\w+:\]|^ -~$"
_LIST = r"(?s)\{.+\}|\[.+\]|(?:\w[,;] ?)+\w|(?:\w )+\w"
# A caseless letter is a set of its few cases.
_MAX_CASES = 4


def about_alphabet(options: Options, patterns: Sequence[Pattern]) -> Iterator[Note]:
    alphabet, written = options.alphabet_chars, options.alphabet_as_written
    if alphabet is None:
        return
    listed = f"the alphabet is the characters {shorten(class_text(alphabet))}"
    if not alphabet:
        text = "the alphabet is empty, so only the empty string was compared; leave it out"
    elif re.fullmatch(_NAMES, written):
        text = f"{listed}, not a name; list each character, or use --ascii (rx.ASCII)"
    elif re.search(_RANGE, written):
        text = f"{listed}: it has no ranges or escapes; list each character"
    elif re.fullmatch(_LIST, written):
        text = f"{listed}, brackets and separators included; list only the letters, as in ab"
    elif missing := _missing_letters(alphabet, patterns):
        text = (
            f"the alphabet lacks {shorten(class_text(missing))}, so the parts of a pattern that "
            f"need {'it' if len(missing) == 1 else 'them'} were not compared; "
            + ("drop --ascii" if alphabet == ASCII else "add to it")
            + " if they matter"
        )
    else:
        return
    yield Note("outside-alphabet", text)


def _missing_letters(alphabet: CharSet, patterns: Sequence[Pattern]) -> CharSet:
    missing = NO_CHARS
    for pattern in patterns:
        for node in pattern.nodes:
            if isinstance(node, Literal):
                missing |= CharSet.of(code_points(node.text))
            elif isinstance(node, Chars | GivenAutomaton):
                for chars in [node.chars] if isinstance(node, Chars) else node.labels:
                    if len(chars) <= _MAX_CASES and not chars & alphabet:
                        missing |= chars
    # A pattern over UTF-16 may spell a character of the alphabet half by half.
    halves = CharSet.of(code_units("".join(alphabet))) if len(alphabet) < 1000 else NO_CHARS
    return missing - alphabet - halves
