"""Java's anchors and word boundaries, and one of its characters, as trees over code units."""

from functools import cache, lru_cache

from ...charset import ALL_CHARS, SURROGATES, CharSet
from ...charset.ascii_classes import NEWLINE
from ...runtime.budget import Budget
from ...syntax.encoding import HIGH_SURROGATES, LOW_SURROGATES, NOT_BEFORE_LOW, encoded_chars
from ...syntax.nodes import (
    ANY,
    TEXT_END,
    TEXT_END_OR_FINAL_NEWLINE,
    Chars,
    Choice,
    Literal,
    Look,
    Node,
    Repeat,
    Sequence,
    line_end,
    line_start,
)
from ...syntax.pattern import Units
from .sets import NARROW, Flags, table

_TERMINATORS = CharSet.of("\n\r\x85\u2028\u2029")
_NOT_INSIDE_CRLF = Look(Sequence(Look(Literal("\r"), behind=True), Literal("\n")), negative=True)
_FINAL_TERMINATOR = Repeat(Choice(Literal("\r\n"), Chars(_TERMINATORS)), 0, 1)
_END = Sequence(_NOT_INSIDE_CRLF, Look(Sequence(_FINAL_TERMINATOR, TEXT_END)))


@lru_cache(maxsize=64)
def one_character(chars: CharSet) -> Node:
    """The code point that begins here. A low surrogate is one, even if a high one came before."""
    if chars <= NARROW:
        return Chars(chars)
    whole = encoded_chars(chars, Units.CODE_UNITS, False, Budget(None, None), False)
    options = [Chars(chars & (NARROW | LOW_SURROGATES)), *whole.children[1:]]
    if chars & HIGH_SURROGATES:
        options.append(Sequence(Chars(chars & HIGH_SURROGATES), NOT_BEFORE_LOW))
    return Choice(*options)


def one_unit(chars: CharSet) -> Node:
    """Those ways through `one_character` that take a single unit."""
    return one_character(chars & (NARROW | SURROGATES))


ANY_CHARACTER = one_character(ALL_CHARS)


def terminators(flags: Flags) -> CharSet:
    return NEWLINE if "d" in flags else _TERMINATORS


def start_of_line(flags: Flags) -> Node:
    """No line starts at the end of the text, even of an empty one."""
    is_unix = "d" in flags
    return Sequence(line_start(terminators(flags)), Look(ANY), *[_NOT_INSIDE_CRLF] * (not is_unix))


def end(flags: Flags, of_line: bool) -> Node:
    if "d" in flags:
        return line_end(NEWLINE) if of_line else TEXT_END_OR_FINAL_NEWLINE
    return Sequence(_NOT_INSIDE_CRLF, line_end(_TERMINATORS)) if of_line else _END


@cache
def word_boundary(is_unicode: bool, negative: bool) -> Node:
    """Letters and digits of all scripts count, and so do the marks that follow them."""
    base, marks = table("gc=javaLetterOrDigit"), table("gc=Mn")
    word = one_character(table("is=WORD") if is_unicode else base | CharSet.of("_"))
    before = after = word
    if not is_unicode:
        # The engine looks for the base unit by unit, and so sees no astral one.
        based = Sequence(Chars(base & NARROW), Repeat(Chars(marks & NARROW), 0, None))
        before = Choice(word, based)
        after = Choice(word, Sequence(Look(based, behind=True), one_character(marks)))
    return Choice(
        Sequence(Look(before, behind=True), Look(after, negative=not negative)),
        Sequence(Look(before, behind=True, negative=True), Look(after, negative=negative)),
    )
