"""Trees over code units for Java's anchors, word boundaries and single characters."""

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
    """Return a node that matches one code point of `chars`, as one or two code units.

    A low surrogate counts as a code point of its own even if a high surrogate precedes it.
    """
    if chars <= NARROW:
        return Chars(chars)
    encoded = encoded_chars(chars, Units.CODE_UNITS, False, Budget(None, None), False)
    options = [Chars(chars & (NARROW | LOW_SURROGATES)), *encoded.children[1:]]
    if chars & HIGH_SURROGATES:
        options.append(Sequence(Chars(chars & HIGH_SURROGATES), NOT_BEFORE_LOW))
    return Choice(*options)


def one_unit(chars: CharSet) -> Node:
    """Return a node for the matches of `one_character(chars)` that are one code unit long."""
    return one_character(chars & (NARROW | SURROGATES))


ANY_CHARACTER = one_character(ALL_CHARS)


def terminators(flags: Flags) -> CharSet:
    """Return the characters that end a line under `flags`."""
    return NEWLINE if "d" in flags else _TERMINATORS


def start_of_line(flags: Flags) -> Node:
    """Return the node for `^` under the flag m.

    No line starts at the end of the text, even if the text is empty.
    """
    start = line_start(terminators(flags))
    if "d" in flags:
        return Sequence(start, Look(ANY))
    return Sequence(start, Look(ANY), _NOT_INSIDE_CRLF)


def end(flags: Flags, of_line: bool) -> Node:
    """Return the node for the end of any line if `of_line`, or else for `\\Z`."""
    if "d" in flags:
        return line_end(NEWLINE) if of_line else TEXT_END_OR_FINAL_NEWLINE
    return Sequence(_NOT_INSIDE_CRLF, line_end(_TERMINATORS)) if of_line else _END


def _behind(body: Node, negative: bool = False) -> Node:
    return Look(body, behind=True, negative=negative, backwards=True)


@cache
def word_boundary(is_unicode: bool, negative: bool) -> Node:
    """Return the node for `\\b`, or for `\\B` if `negative`. `is_unicode` is the flag U.

    Even without U, letters and digits of all scripts are word characters, and so are the
    non-spacing marks that follow them.
    """
    base, marks = table("gc=javaLetterOrDigit"), table("gc=Mn")
    word = one_character(table("is=WORD") if is_unicode else base | CharSet.of("_"))
    before = after = word
    if not is_unicode:
        # The engine scans back from a mark by code units, so it misses an astral base letter.
        base_and_marks = Sequence(Chars(base & NARROW), Repeat(Chars(marks & NARROW), 0, None))
        before = Choice(word, base_and_marks)
        after = Choice(word, Sequence(_behind(base_and_marks), one_character(marks)))
    return Choice(
        Sequence(_behind(before), Look(after, negative=not negative)),
        Sequence(_behind(before, negative=True), Look(after, negative=negative)),
    )
