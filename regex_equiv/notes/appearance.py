"""Notes on a pattern whose text looks like a literal from code, or like another notation."""

import re
from collections.abc import Iterator, Sequence

from ..dialects import DEFAULT_DIALECT, DIALECTS, Literals
from ..errors import SIDE_NAMES, PatternError
from ..lowering.builder import Restriction
from ..parsing.literals import php_delimited
from ..results import Note, Side
from ..text import as_text, escape, shorten
from .pasted import CODE, DELIMITED, DOUBLED_ESCAPE, QUOTED

_MAX_CHARS_SEARCHED = 5_000
# These regexes are left uncompiled, to be used after a cheaper test where there is one, because
# every command runs this module.
_ONLY_WILDCARDS = r"(?:[().*+?:|]|\\n|\\[sSwW](?=.*\])|[\[\]])*"
_TEXTBOOK_SIGNS = r"[εϵɛλ∅∪·]"
_ONLY_TEXTBOOK_SYNTAX = r"[\w()+*| ∅∪·]*"
_TRAILING_PLUS = r"\+ *(?:[)|+*]|$)"
_BRE_COUNT = r"[\w\].]\\\{[0-9]+(?:,[0-9]*)?\\\}"
_BRE_OPERATORS = (
    r"\\\(.*\\\|.*\\\)",
    r"\\\(.+\\\)(?:\\[+?{]|.*\\[1-9])",
    r"[\].]\\[+?]",
    r"\w\w\\\|\w\w",
)
_ERE_OPERATORS = r"\([^()]*\|[^()]*\)|\][+?]|[\].]\{[0-9]+(?:,[0-9]*)?\}|^[\w -]+\|[\w |-]+$"
_WORD_EDGES = r"\\<\w+\\>"
# For each construct of other dialects: a substring to test first, a regex for it, and advice.
_FOREIGN_SYNTAX = {
    "POSIX class": ("[:", r"\[[^\]\[]*\[:\^?[a-z]{4,6}:\]", "list the characters, as in [a-z]"),
    "set operation": (
        "&&",
        r"(?<!\\)\[(?:[^\]\[\\]|\\.)+&&\[",
        "use a lookahead, or list the characters",
    ),
    "open count": ("{,", r"(?<!\\)\{,[0-9]+\}", "write the 0, as in {0,3}"),
}
_INLINE_VERBOSE = r"\(\?[a-zA-Z]*x"


def about_texts(sides: Sequence[Side]) -> Iterator[Note]:
    """Yield the notes on the text of one or two patterns. A single one is called "the pattern"."""
    names = [f"the {name} pattern" for name in SIDE_NAMES] if sides[1:] else ["the pattern"]
    for name, side in zip(names, sides, strict=True):
        if side.dialect in DIALECTS:
            yield from _about_text(name, side)
    default_dialect_texts = [
        as_text(side.pattern) for side in sides if side.dialect == DEFAULT_DIALECT
    ]
    if _look_like_textbook(default_dialect_texts):
        yield Note(
            "notation",
            "in this dialect + means one or more, and ε, ∅ and ∪ are letters; "
            "for the notation of lecture notes use --dialect textbook",
        )
    if sides[1:] and not any(side.pattern for side in sides):
        yield Note("notation", "both patterns are empty; check that they were filled in")


def about_restrictions(restrictions: Sequence[Restriction]) -> Iterator[Note]:
    """Yield a note for each `within` or `excluding` that looks like a literal from code."""
    for restriction in restrictions:
        if restriction.pattern.dialect in DIALECTS:
            side = Side(*restriction.pattern.identity)
            notes = _about_text(f"the {restriction.option} pattern", side)
            yield from (note for note in notes if note.kind == "looks-like-literal")


def _about_text(name: str, side: Side) -> Iterator[Note]:
    """Yield the notes on the text of one pattern, which the notes call `name`."""
    text, dialect = as_text(side.pattern), DIALECTS[side.dialect]
    flags = side.flags
    if dialect.literals is Literals.ALWAYS:
        start, end, letters = php_delimited(text)
        if text[start - 1] in "'\"" and _is_delimited(text[start:end]):
            yield Note(
                "looks-like-literal",
                f"{name} has quotes for its delimiters; if they belong to a PHP string, drop them",
            )
        text, flags = text[start:end], flags + letters
    elif not dialect.is_formal and (advice := _literal_advice(text, dialect.literals)):
        yield Note("looks-like-literal", f"{name} was read as it stands, {advice}")
    ignores_space = "x" in flags or ("(?" in text and re.search(_INLINE_VERBOSE, text))
    if dialect.is_mathematical or ignores_space:
        return
    if "\n" in text.rstrip() or "\r" in text.rstrip():
        advice = "; to ignore them, use the flag x" if dialect.has_flag_x else ""
        yield Note("notation", f"{name} has line breaks, which must match{advice}")
    elif _ends_in_invisible_char(text):
        yield Note(
            "notation",
            f"{name} ends in '{escape(text[-1])}', which must match; remove it if it is padding",
        )
    if dialect.is_formal:
        return
    are_all_doubled = "\\" in text and "\\" not in text.replace("\\\\", "")
    if are_all_doubled and (doubled := re.search(DOUBLED_ESCAPE, text)):
        yield Note(
            "notation",
            f"in {name}, {doubled[0][:3]} is a backslash and a letter; "
            "if it was copied from a string in code, "
            + ("use --literal" if dialect.literals is Literals.QUOTED else "halve the backslashes"),
        )
    for construct in dialect.misreads:
        substring, regex, advice = _FOREIGN_SYNTAX[construct]
        if substring in text and re.search(regex, text[:_MAX_CHARS_SEARCHED]):
            yield Note(
                "notation",
                f"the {construct} in {name} is plain characters to {dialect.name}; {advice}",
            )
    if dialect.escapes_operators:
        if not re.search(r"\\[(){|+?]", text) and (found := re.search(_ERE_OPERATORS, text)):
            yield Note(
                "notation",
                f"in {name}, {shorten(found[0])} is plain characters; for grep -E and sed -E "
                "use --dialect posix-ere",
            )
    elif "\\" in text and (
        bre_operator := _find_bre_operator(text[:_MAX_CHARS_SEARCHED], dialect.family)
    ):
        yield Note(
            "notation",
            f"in {name}, {shorten(bre_operator)} is plain characters; for grep and sed without -E "
            "use --dialect posix-bre",
        )


def _is_delimited(text: str) -> bool:
    """Return True if `text` is itself a PHP pattern, with delimiters and perhaps modifiers."""
    try:
        return re.fullmatch("[a-zA-Z]*", php_delimited(text).letters) is not None
    except PatternError:
        return False


def _find_bre_operator(text: str, family: str) -> str | None:
    """Return a part of `text` that looks like the syntax of POSIX basic regexes, or None.

    Escaped parentheses are common as literal characters, so they count only beside another
    operator.
    """
    regexes = [_BRE_COUNT] if family == "posix" else [_BRE_COUNT, _WORD_EDGES]
    if not re.search(r"[(|+?{]", re.sub(r"(?s)\\.|\[\^?\]?[^\]]*\]", "a", text)):
        regexes += _BRE_OPERATORS
    return next((found[0] for regex in regexes if (found := re.search(regex, text))), None)


def _ends_in_invisible_char(text: str) -> bool:
    """Return True if non-blank `text` ends in an unescaped space or unprintable character."""
    last, before = text[-1:], text[:-1]
    if not last or (last.isprintable() and last != " ") or not before.strip():
        return False
    return (len(before) - len(before.rstrip("\\"))) % 2 == 0


def _literal_advice(text: str, literals: Literals) -> str | None:
    """Return the end of a note if `text` looks like a literal or a call from code, or else None."""
    if literals is Literals.QUOTED and re.fullmatch(r'(?s)"(?:[^"\\]|\\["\\])+"', text):
        return "including its quotes; if it is a string in code, use --literal (literal=True)"
    if text.endswith((")", "}")) and re.fullmatch(CODE, text):
        return "including the code around it; give only the pattern"
    if set(text.lstrip()[:3]).isdisjoint("/#~@%!`'\""):
        return None
    if (found := re.fullmatch(DELIMITED, text.strip())) and _looks_like_whole_pattern(
        found[2], found[1]
    ):
        if found[1] == "/" and literals is Literals.QUOTED:
            return "including its slashes; Java has no /pattern/flags, so drop them"
        if found[1] == "/":
            return "including its slashes; if it is /pattern/flags, use --literal (literal=True)"
        if found[1] == "`":
            return "including its backticks; if it was copied from code, drop them"
        return f"with its {found[1]} signs; if they are delimiters, drop them or use --dialect php"
    found = re.fullmatch(QUOTED, text.strip())
    if (
        found
        and _looks_like_whole_pattern(found[3], found[2][0])
        and (found[1] or _is_anchored(found[3]))
    ):
        return "including its quotes; if it was copied from code, drop them"
    return None


def _is_anchored(body: str) -> bool:
    return body.startswith(("^", "\\A")) or (body.endswith("$") and not body.endswith("\\$"))


def _looks_like_whole_pattern(body: str, delimiter: str) -> bool:
    """Return True if the delimiters around `body` seem not to be part of the pattern.

    A lexer's pattern for a string or a comment also starts and ends with a delimiter, which it is
    meant to match.
    """
    if _is_anchored(body):
        return True
    unescaped = re.sub(r"(?s)\\.", "a", body)
    is_about_the_delimiter = delimiter in unescaped or "\\" in unescaped
    is_comment = body.startswith(("\\*", "[*]", "\\+", "*", "+", "?", "|"))
    has_bare_bar = body.endswith("|") and not body.endswith("\\|")
    return not (
        is_about_the_delimiter or is_comment or has_bare_bar or re.fullmatch(_ONLY_WILDCARDS, body)
    )


def _look_like_textbook(patterns: list[str]) -> bool:
    """Return True if the patterns seem to use textbook notation, such as ε, or + for union."""
    plain = [pattern for pattern in patterns if re.fullmatch(_ONLY_TEXTBOOK_SYNTAX, pattern)]
    if any(re.search(_TEXTBOOK_SIGNS, pattern) for pattern in plain):
        return True
    if any(re.search(_TRAILING_PLUS, pattern) for pattern in plain):
        return False
    unions = [pattern for pattern in plain if "+" in pattern and "|" not in pattern]
    return len(unions) > 1 or any("(" in pattern or " + " in pattern for pattern in unions)
