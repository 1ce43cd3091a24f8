"""Withhold the all-clear of `complexity` and `optimize` if the argument was probably misread."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress

from ..dialects import DIALECTS, Literals
from ..errors import RegexEquivError, Undecided, UsageError
from ..notes.pasted import DOUBLED_ESCAPE, Reading, readings_as_code
from ..options import Options
from ..parsing.literals import find_slash_literal
from ..questions.answering import WitnessFinder
from ..questions.operands import ParsedOperand
from ..questions.question import Goal, Question
from ..results.command import shell_word
from ..syntax.pattern import Pattern
from ..text import as_text, shorten
from .operands import Source

_OVERRIDE = "if the argument is the pattern itself, add --as-typed"
# The flags that mean the same in every dialect that has them, without x and then with it.
_COMMON_FLAGS = ("imsx", "ims")


def require_plain_pattern(source: Source, options: Options, mode: str | None) -> None:
    """Raise Undecided, saying what to type, if the parsed `source` seems not to be the pattern."""
    if source.as_typed:
        return
    if source.path is None and not options.literal and os.path.lexists(source.source):
        raise Undecided(
            f"'{shorten(source.source)}' is the name of a file or folder, but was read as a pattern"
            "\n  give the pattern itself, or use --file for a file that holds only the pattern"
            f"\n  {_OVERRIDE}"
        )
    assert source.pattern is not None
    # Delimiters are often a part of the pattern, but a backslash before \w+ hardly ever is.
    is_doubled = re.search(DOUBLED_ESCAPE, source.source) is not None
    doubted_classes = ("exponential", "polynomial") if is_doubled else ("exponential",)
    for reading, pattern in _other_readings(source.pattern, options):
        if _matches_nothing(source.pattern, options):
            problem = "as typed it matches nothing"
        elif (kind := _complexity_class(pattern, options, mode)) in doubted_classes:
            problem = f"the pattern in it is {kind}"
        else:
            continue
        raise Undecided(
            f"the argument looks like {reading.form}, and {problem}"
            f"\n  to check that pattern, {_what_to_type(source, pattern, options)}\n  {_OVERRIDE}"
        )


def _other_readings(typed: Pattern, options: Options) -> Iterator[tuple[Reading, Pattern]]:
    """Yield each valid pattern that the text of `typed` may hold."""
    dialect = DIALECTS[typed.dialect]
    for reading in readings_as_code(as_text(typed.source)):
        text = reading.pattern
        source = text.encode("latin-1") if isinstance(typed.source, bytes) else text
        given = "".join(dict.fromkeys(typed.flags + reading.flags))
        common = ("".join(flag for flag in given if flag in known) for known in _COMMON_FLAGS)
        for flags in (given.replace("g", ""), *common):
            try:
                yield reading, dialect.read(source, flags, options.budget())
            except UsageError:
                # The literal may come from a language with other flags.
                continue
            except RegexEquivError:
                pass
            break


def _matches_nothing(pattern: Pattern, options: Options) -> bool:
    """Return True if a search with `pattern` is shown to fail on every input."""
    operand = ParsedOperand(pattern)
    searching = options.updated(mode="search", flags="", alphabet=None)
    with suppress(Undecided):
        question = Question(operand, operand, searching)
        return WitnessFinder(question, wants_shortest=False).find(Goal.BOTH) is None
    return False


def _complexity_class(pattern: Pattern, options: Options, mode: str | None) -> str:
    """Return the class of the pattern's matching time, or "" if it is undecided."""
    from ..timing.classifying import Analysis

    with suppress(Undecided):
        return Analysis(pattern, options, options.budget()).result(mode).kind
    return ""


def _what_to_type(source: Source, meant: Pattern, options: Options) -> str:
    """Return advice on how to give the pattern `meant` instead of `source`."""
    dialect = DIALECTS[source.dialect]
    if not options.literal:
        with suppress(RegexEquivError):
            is_literal = dialect.looks_like_literal(source.source)
            as_literal = dialect.read(source.source, source.flags, options.budget(), literal=True)
            if is_literal and as_literal.identity == meant.identity:
                return "add --literal"
    text = as_text(meant.source)
    words = [f"--flags {meant.flags}"] if meant.flags else []
    if dialect.literals is not Literals.ALWAYS and find_slash_literal(text):
        words.append("--as-typed")
    if text.startswith("-"):
        words.append("--")
    without_literal = "drop --literal and " if options.literal else ""
    return f"{without_literal}type {' '.join([*words, shell_word(text)])}"
