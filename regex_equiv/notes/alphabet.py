"""Notes on an alphabet that may not be the one that the user meant."""

import re
from collections.abc import Iterator, Sequence

from ..charset import ASCII, NO_CHARS, SURROGATES, CharSet
from ..charset.notation import class_text
from ..options import Options
from ..results import Note
from ..syntax.nodes import Chars, GivenAutomaton, Literal, Look
from ..syntax.pattern import Pattern
from ..text import code_points, code_units, shorten

_LOOKS_LIKE_NAME = (
    r"(?i)ascii|unicode|utf-?(?:8|16)|latin-?1|bytes|binary|digits?|letters|alpha|alnum|hex|all|any"
    r"|none|printable|lower(?:case)?|upper(?:case)?"
)
_LOOKS_LIKE_RANGE = r"[0-9]-[0-9]|[a-z]-[a-z]|[A-Z]-[A-Z]|\w\.\.\w|\\[dwsxu]|\[:\w+:\]|^ -~$"
_LOOKS_LIKE_LIST = r"(?s)\{.+\}|\[.+\]|(?:\w[,;] ?)+\w|(?:\w )+\w"
# A set of at most this many characters counts as a letter, since it may be a caseless one.
_MAX_CASES = 4
# Only an alphabet of fewer characters than this is listed one by one to find its surrogate halves.
_SMALL_ALPHABET_SIZE = 1000


def about_alphabet(options: Options, patterns: Sequence[Pattern]) -> Iterator[Note]:
    """Yield a note if the alphabet is empty, looks like a name, range or list, or lacks letters."""
    alphabet, alphabet_text = options.alphabet_chars, options.alphabet_as_written
    if alphabet is None:
        return
    description = f"the alphabet is the characters {shorten(class_text(alphabet))}"
    if not alphabet:
        text = "the alphabet is empty, so only the empty string was compared; leave it out"
    elif re.fullmatch(_LOOKS_LIKE_NAME, alphabet_text):
        text = f"{description}, not a name; list each character, or use --ascii (rx.ASCII)"
    elif re.search(_LOOKS_LIKE_RANGE, alphabet_text):
        text = f"{description}: it has no ranges or escapes; list each character"
    elif re.fullmatch(_LOOKS_LIKE_LIST, alphabet_text):
        text = f"{description}, brackets and separators included; list only the letters, as in ab"
    elif missing := missing_letters(alphabet, patterns):
        text = (
            f"the alphabet lacks {shorten(class_text(missing))}, so the parts of a pattern that "
            f"need {'it' if len(missing) == 1 else 'them'} were not compared; "
            + ("drop --ascii" if alphabet == ASCII else "add to it")
            + " if they matter"
        )
    else:
        return
    yield Note("outside-alphabet", text)


def missing_letters(alphabet: CharSet, patterns: Sequence[Pattern]) -> CharSet:
    """Return the letters that the patterns name and that `alphabet` does not have."""
    missing = NO_CHARS
    stack = [(pattern.tree, False) for pattern in patterns]
    while stack:
        node, is_in_lookaround = stack.pop()
        stack += ((child, is_in_lookaround or isinstance(node, Look)) for child in node.children)
        if isinstance(node, Literal):
            missing |= CharSet.of(code_points(node.text))
        elif isinstance(node, Chars | GivenAutomaton):
            for chars in [node.chars] if isinstance(node, Chars) else node.labels:
                if len(chars) <= _MAX_CASES and not chars & alphabet:
                    # Java's \b becomes lookarounds with small sets of surrogates in them.
                    missing |= chars - SURROGATES if is_in_lookaround else chars
    # A pattern over UTF-16 may write a character of the alphabet as two surrogates.
    halves = (
        CharSet.of(code_units("".join(alphabet)))
        if len(alphabet) < _SMALL_ALPHABET_SIZE
        else NO_CHARS
    )
    return missing - alphabet - halves
