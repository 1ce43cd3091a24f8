"""Turning what is pasted from PDFs and LaTeX into the grammar's own signs.

Every replacement is padded with spaces to its old length, so that errors point to the right place.
"""

import re
from collections.abc import Iterator

from ...charset import CharSet
from ...charset.lookalikes import MEANINGS, SIGNS_OR_LETTERS, as_meant, plain
from ...parsing.pattern_parser import PatternParser

_COMMANDS = {
    name: sign
    for sign, names in {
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
_PIECE = re.compile(rf"\\(?:{'|'.join(_COMMANDS)})(?![a-zA-Z])|[\\@][a-z_]+|\\?.", re.DOTALL)
_COUNT = re.compile(r"\{([0-9]+)(?:,([0-9]*))?\}")
# After a backslash these are letters to us, and spaces or braces to LaTeX.
_ESCAPED = {**dict.fromkeys(",;:! ", " "), "{": "{", "}": "}"}
_DOLLAR = "'$' is read as a letter; if it is the empty string, as in some courses, write ε"


def unpasted(parser: PatternParser, alphabet: CharSet | None) -> str:
    text = _FONT.sub(lambda font: f"{font[1]} ".rjust(len(font[0])), parser.text)
    return "".join(_pieces(parser, _without_math_marks(parser, text, alphabet), alphabet))


def _without_math_marks(parser: PatternParser, text: str, alphabet: CharSet | None) -> str:
    math = _MATH.fullmatch(text.rstrip())
    if math is None or (alphabet is not None and math["open"][-1] in alphabet):
        return text
    if alphabet is None:
        parser.add_note("notation", _kept_as_letter(math["open"], "the start of LaTeX's math mode"))
        return text
    return (" " * math.start("body") + math["body"]).ljust(len(text))


def _pieces(parser: PatternParser, text: str, alphabet: CharSet | None) -> Iterator[str]:
    letters = set(text)
    is_math = _MATH.fullmatch(text.rstrip()) is not None
    open_braces = 0
    previous = ""
    for found in _PIECE.finditer(text):
        parser.budget.tick(2)
        piece = found[0]
        if len(piece) == 1:
            sign = as_meant(piece, alphabet)
            if alphabet is None and sign in SIGNS_OR_LETTERS and _may_be_a_sign(sign, letters):
                parser.add_note("notation", _kept_as_letter(sign, MEANINGS[SIGNS_OR_LETTERS[sign]]))
            if sign == "$" and not is_math and (alphabet is None or sign not in alphabet):
                parser.add_note("notation", _DOLLAR)
            if sign == "." and (alphabet is None or sign not in alphabet):
                sign = "·"
            elif sign == "," and open_braces:
                sign = "+"
            elif sign == "{" and previous not in ("", *"(+|∪{·^"):
                _check_for_count(parser, found.start(), text, alphabet)
        elif piece[1:] in _ESCAPED and alphabet is None:
            sign = piece
            parser.add_note("notation", _kept_as_letter(piece, "LaTeX's space or brace"))
        elif piece[1:] in _ESCAPED and alphabet is not None and piece[1] not in alphabet:
            sign = _ESCAPED[piece[1]]
        else:
            sign = _COMMANDS.get(piece[1:], piece) if piece[0] == "\\" else piece
        open_braces += (sign == "{") - (sign == "}")
        previous = sign.strip() or previous
        yield sign.ljust(len(piece))


def _may_be_a_sign(char: str, letters: set[str]) -> bool:
    """Beside d, an e is the next letter."""
    return not (char.isalpha() and chr(ord(char) - 1) in set(map(plain, letters)))


def _kept_as_letter(written: str, meaning: str) -> str:
    return f"'{written}' is read as a letter; if it is {meaning}, give an alphabet that lacks it"


def _check_for_count(
    parser: PatternParser, position: int, text: str, alphabet: CharSet | None
) -> None:
    """After an operand, {0,1} is a set of letters in a textbook and a count to a programmer."""
    count = _COUNT.match(text, position)
    if count is None:
        return
    digits = CharSet.of(count[1] + (count[2] or ""))
    is_set = digits <= (CharSet.of("01") if alphabet is None else alphabet)
    if not is_set or (alphabet is None and not count[2]):
        raise parser.error("a count is not textbook notation (a power is ^3 or ^{12})", position)
    if alphabet is None:
        parser.add_note("notation", f"{count[0]} is read as a set of letters; a power is ^3")
