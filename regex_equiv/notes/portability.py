"""Notes on POSIX patterns whose verdict depends on the locale or on GNU's extensions.

Each function below rewrites a pattern to approximate how another tool or locale reads it. A note is
given only if the rewritten pair gets the opposite verdict, which keeps these notes rare.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from string import ascii_lowercase, ascii_uppercase, digits

from ..dialects import DIALECTS
from ..errors import RegexEquivError
from ..parsing.basic_syntax import TOKEN
from ..results import Note
from ..runtime.budget import step_budget
from ..syntax.pattern import Pattern
from ..text import as_text

_MAX_PARSING_STEPS = 1_000_000
_BRACKET_ELEMENT = r"(?s)^\[\^?|\[([:=.]).*?\1\]|(?P<first>.)-(?P<last>[^\[\]])|."
# GNU's tools ignore the locale in a bracket expression whose only ranges are of digits.
_ONLY_DIGIT_RANGES = r"\[(?!\^)-?(?:[0-9]-[0-9]|[^-\[])*-?\]"
# Fullwidth forms stand for accented letters and other digits: all sort just after the ASCII ones.
_FULLWIDTH_OFFSET = 0xFEE0
# Private-use characters stand for the bytes of a multibyte character.
_BYTE_OFFSET = 0xE000

_GNU_NOTE = Note(
    "gnu-extension",
    "this verdict relies on a GNU extension, such as \\w, \\b, \\+ or \\|; awk, BSD's tools "
    "and sed --posix can read those differently",
)
_RANGE_NOTE = Note(
    "locale",
    "this verdict is for LC_ALL=C.UTF-8; in a locale such as en_US.UTF-8 a range follows the "
    "sorting order and holds other characters, so set the locale or list the characters",
)
_BYTES_NOTE = Note(
    "locale",
    "this verdict is for LC_ALL=C.UTF-8; with LC_ALL=C, or with no locale set, a non-ASCII "
    "character is several bytes and the verdict can change",
)


def about_portability(
    patterns: list[Pattern], are_different: bool, differ: Callable[[list[Pattern]], bool | None]
) -> Iterator[Note]:
    """Yield a note for each other tool or locale under which the verdict changes.

    `differ` compares two patterns, and returns None if it cannot tell.
    """
    posix = [p for p in patterns if p.dialect in DIALECTS and DIALECTS[p.dialect].family == "posix"]
    if not posix:
        return
    rewrites = {
        _GNU_NOTE: _without_extensions,
        _RANGE_NOTE: _with_collated_ranges,
        # Beside another dialect, plain text is the same bytes on both sides.
        _BYTES_NOTE: _as_bytes if posix == patterns else _with_brackets_as_bytes,
    }
    for note, rewrite in rewrites.items():
        with suppress(RegexEquivError):
            rewritten = [_reparse(p, rewrite(p)) if p in posix else p for p in patterns]
            if rewritten != patterns and differ(rewritten) is (not are_different):
                yield note


def _reparse(pattern: Pattern, text: str) -> Pattern:
    if text == pattern.source:
        return pattern
    return DIALECTS[pattern.dialect].read(text, pattern.flags, step_budget(_MAX_PARSING_STEPS))


def _without_extensions(pattern: Pattern) -> str:
    """Return the pattern's text, with each escape that POSIX lacks as its plain character."""
    undefined = "wWsSbB<>`'" + (
        "+?|" if DIALECTS[pattern.dialect].escapes_operators else "123456789"
    )

    def plain(token: re.Match[str]) -> str:
        is_extension = token[0][0] == "\\" and token[0][-1] in undefined
        return token[0][-1] if is_extension else token[0]

    return re.sub(TOKEN, plain, as_text(pattern.source))


def _with_collated_ranges(pattern: Pattern) -> str:
    """Return the pattern's text, with its ranges changed as a locale's collation may change them.

    A range of letters or digits gains non-ASCII ones. Any other range keeps only its two ends.
    """

    def collated_element(element: re.Match[str]) -> str:
        first, last = element["first"], element["last"]
        if first is None:
            return element[0]
        if not any(
            {first, last} <= set(kind) for kind in (ascii_lowercase, ascii_uppercase, digits)
        ):
            return f"[.{first}.][.{last}.]"
        others = (chr(code + _FULLWIDTH_OFFSET) for code in range(ord(first), ord(last)))
        return element[0] + "".join(others)

    def collated(bracket: str) -> str:
        is_portable = re.fullmatch(_ONLY_DIGIT_RANGES, bracket)
        return bracket if is_portable else re.sub(_BRACKET_ELEMENT, collated_element, bracket)

    return _in_brackets(pattern, collated)


def _as_bytes(pattern: Pattern) -> str:
    return _split_into_bytes(as_text(pattern.source))


def _with_brackets_as_bytes(pattern: Pattern) -> str:
    return _in_brackets(pattern, _split_into_bytes)


def _split_into_bytes(text: str) -> str:
    """Return `text` with one character for each byte of its UTF-8 encoding."""
    return "".join(chr(byte if byte < 0x80 else _BYTE_OFFSET + byte) for byte in text.encode())


def _in_brackets(pattern: Pattern, rewrite: Callable[[str], str]) -> str:
    """Return the pattern's text with `rewrite` applied to each bracket expression."""
    return re.sub(
        TOKEN,
        lambda token: rewrite(token[0]) if token[0][0] == "[" else token[0],
        as_text(pattern.source),
    )
