"""Normalising text pasted from PDFs and LaTeX to the symbols of grammar/textbook.lark.

Every replacement is padded with spaces to its old length, so that errors point to the right place.
"""

import re
from collections.abc import Iterator

from ...charset import CharSet
from ...charset.lookalikes import MEANINGS, SIGNS_OR_LETTERS, intended_symbol, plain
from ...parsing.pattern_parser import PatternParser

_LATEX_COMMANDS = {
    name: symbol
    for symbol, names in {
        "+": "cup bigcup vee lor mid vert",
        "·": "cdot circ bullet",
        "*": "ast star",
        "Σ": "Sigma",
        "ε": "Lambda",
        "∅": "phi varphi Phi O",
        " ": "left right big bigl bigr Big Bigl Bigr quad qquad tt rm bf",
    }.items()
    for name in names.split()
}
_FONT = re.compile(r"\\(?:math(?:tt|rm|bf|it|sf)|text(?:tt|rm|bf|it|sf)?|boldsymbol)\{([^{}]*)\}")
# In `$+a$` the first `$` is an operand, so it does not open LaTeX's math mode.
_MATH = re.compile(r"(?s)\s*(?P<open>\$\$?|\\\(|\\\[)(?P<body>(?!\s*[+|∪*]).+?)(?:\$\$?|\\\)|\\\])")
_TOKEN = re.compile(rf"\\(?:{'|'.join(_LATEX_COMMANDS)})(?![a-zA-Z])|[\\@][a-z_]+|\\?.", re.DOTALL)
_COUNT = re.compile(r"\{([0-9]+)(?:,([0-9]*))?\}")
# After a backslash, these characters are letters in the grammar, but spaces or braces in LaTeX.
_ESCAPED = {**dict.fromkeys(",;:! ", " "), "{": "{", "}": "}"}
_DOLLAR_NOTE = "'$' is read as a letter; if it is the empty string, as in some courses, write ε"


def normalize_pasted(parser: PatternParser, alphabet: CharSet | None) -> str:
    """Return `parser.text` in the grammar's symbols, and add notes about ambiguous symbols."""
    text = _FONT.sub(lambda font: f"{font[1]} ".rjust(len(font[0])), parser.text)
    return "".join(
        _normalized_tokens(parser, _without_math_delimiters(parser, text, alphabet), alphabet)
    )


def _without_math_delimiters(parser: PatternParser, text: str, alphabet: CharSet | None) -> str:
    """Blank out the LaTeX math delimiters around `text`, unless they could be letters."""
    math = _MATH.fullmatch(text.rstrip())
    if math is None or (alphabet is not None and math["open"][-1] in alphabet):
        return text
    if alphabet is None:
        parser.add_note("notation", _letter_note(math["open"], "the start of LaTeX's math mode"))
        return text
    return (" " * math.start("body") + math["body"]).ljust(len(text))


def _normalized_tokens(parser: PatternParser, text: str, alphabet: CharSet | None) -> Iterator[str]:
    """Yield the replacement for each character, escape or LaTeX command of `text`."""
    letters = set(text)
    is_math = _MATH.fullmatch(text.rstrip()) is not None
    open_braces = 0
    previous = ""
    for found in _TOKEN.finditer(text):
        parser.budget.tick(2)
        token = found[0]
        if len(token) == 1:
            symbol = intended_symbol(token, alphabet)
            if (
                alphabet is None
                and symbol in SIGNS_OR_LETTERS
                and _may_be_notation(symbol, letters)
            ):
                parser.add_note(
                    "notation", _letter_note(symbol, MEANINGS[SIGNS_OR_LETTERS[symbol]])
                )
            if symbol == "$" and not is_math and (alphabet is None or symbol not in alphabet):
                parser.add_note("notation", _DOLLAR_NOTE)
            if symbol == "." and (alphabet is None or symbol not in alphabet):
                symbol = "·"
            elif symbol == "," and open_braces:
                symbol = "+"
            elif symbol == "{" and previous not in ("", *"(+|∪{·^"):
                _check_for_count(parser, found.start(), text, alphabet)
        elif token[1:] in _ESCAPED and alphabet is None:
            symbol = token
            parser.add_note("notation", _letter_note(token, "LaTeX's space or brace"))
        elif token[1:] in _ESCAPED and alphabet is not None and token[1] not in alphabet:
            symbol = _ESCAPED[token[1]]
        else:
            symbol = _LATEX_COMMANDS.get(token[1:], token) if token[0] == "\\" else token
        open_braces += (symbol == "{") - (symbol == "}")
        previous = symbol.strip() or previous
        yield symbol.ljust(len(token))


def _may_be_notation(char: str, letters: set[str]) -> bool:
    """Return False if `char` continues a run of letters in use, as e does when d is used too."""
    return not (char.isalpha() and chr(ord(char) - 1) in set(map(plain, letters)))


def _letter_note(symbol: str, meaning: str) -> str:
    """Return the text of a note that `symbol` was taken as a letter and not as `meaning`."""
    return f"'{symbol}' is read as a letter; if it is {meaning}, give an alphabet that lacks it"


def _check_for_count(
    parser: PatternParser, position: int, text: str, alphabet: CharSet | None
) -> None:
    """Raise PatternError or add a note if the braces at `position` look like a repeat count.

    After an operand, {0,1} is a set of letters in a textbook but a count to a programmer.
    """
    count = _COUNT.match(text, position)
    if count is None:
        return
    digits = CharSet.of(count[1] + (count[2] or ""))
    is_set = digits <= (CharSet.of("01") if alphabet is None else alphabet)
    if not is_set or (alphabet is None and not count[2]):
        raise parser.error("a count is not textbook notation (a power is ^3 or ^{12})", position)
    if alphabet is None:
        parser.add_note("notation", f"{count[0]} is read as a set of letters; a power is ^3")
