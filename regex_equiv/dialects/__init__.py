"""The table of dialects.

Each dialect has a `Dialect` record here, and a module with a `read` function that is imported on
first use.
"""

import sys
from collections.abc import Callable
from enum import Enum
from functools import cache
from importlib import import_module
from typing import NamedTuple

from ..charset import CharSet
from ..errors import PatternError, UsageError
from ..parsing.arguments import require_text
from ..parsing.basic_syntax import toggle_operator_escapes
from ..parsing.literals import Delimited, find_slash_literal, java_string
from ..runtime.budget import Budget
from ..syntax.pattern import Pattern
from . import engines
from .engines import Engine

DEFAULT_DIALECT = "python"
_PCRE2_DEFAULT_LIMITS = ("-dpcre.backtrack_limit=10000000", "-dpcre.recursion_limit=10000000")


class Literals(Enum):
    """How a dialect interprets a pattern when `literal=True`."""

    NONE = "the dialect has no literals"
    OPTIONAL = "the language has no literals, so text without slashes is a plain pattern"
    REQUIRED = "the text must be /pattern/flags"
    QUOTED = "the text is a Java string literal, with or without its quotes"
    ALWAYS = "the dialect always parses its own delimiters, even without literal=True"


class Escapes(Enum):
    """How a dialect writes a character outside ASCII by its number."""

    PYTHON = r"as in Python's strings: \xe9, \u20ac or \U0001f600"
    CODE_UNITS = r"the same, but as UTF-16 code units: \ud83d\ude00"
    BRACES = r"with braces: \x{1f600}"


class Timer(NamedTuple):
    """How timing/measuring.py runs a dialect's real engine."""

    name: str
    """The name of the engine in the report."""
    script: str
    """A file in timing/timers/."""
    command: tuple[str, ...] = ()
    """The program that runs the script, with its options, unless there is a `python_module`."""
    default_stack_arguments: tuple[str, ...] = ()
    """The arguments with which the script does not enlarge the engine's stack."""
    python_module: str = ""
    """The module that has the engine, if the running interpreter runs the script."""
    takes_utf8: bool = False
    """Whether the script takes UTF-8 bytes, with the flags inside the pattern."""
    takes_php_pattern: bool = False
    """Whether the script takes a pattern with delimiters, with the flags and the mode inside."""


class Dialect(NamedTuple):
    """Everything that higher layers know about a dialect, apart from its parsed patterns."""

    name: str
    literals: Literals = Literals.OPTIONAL
    guesses_literals: bool = False
    """Whether the command line treats `/pattern/flags` as a literal without `--literal`."""
    is_formal: bool = False
    """Whether patterns are only sets of strings, with no order of matches and no captures."""
    needs_alphabet: bool = False
    """Whether the meaning of some symbols depends on the alphabet."""
    notation: str = DEFAULT_DIALECT
    """The dialect used to print derivatives, and patterns that are built from automata."""
    misreads: tuple[str, ...] = ()
    """Other dialects' syntax that this one treats as plain characters: see notes/appearance.py."""
    family: str = "perl"
    """The family of dialects whose constructs this one mostly has: see fuzz/vocabulary.py."""
    escapes_operators: bool = False
    """Whether `( ) { } | + ?` are operators only after a backslash."""
    newline_flag: str = ""
    """The flag, if any, needed for `\\n` to mean a newline. `within` and `excluding` get it."""
    engine: Engine | None = None
    """None if the engine's matching time is not modelled."""
    timer: Timer | None = None
    """None if there is no `engine`."""

    # Syntax
    is_mathematical: bool = False
    """Whether patterns are written as in lecture notes: + is union, and white space is ignored."""
    has_flag_g: bool = False
    """Whether g, which asks for every match, is one of a pattern's own flags."""
    has_flag_x: bool = False
    """Whether the flag x makes the parser skip white space and comments."""
    sets_nest: bool = False
    """Whether a `[` inside a set opens another set, without any flag."""
    has_empty_set: bool = False
    """Whether `[]` is a complete set. Otherwise that `]` is the first member."""
    splits_sets: bool = False
    """Whether the tree of a set can be a choice, whose later alternatives are for surrogates."""
    escapes: Escapes = Escapes.BRACES
    """How `optimize` prints an unprintable character of a pattern."""

    # Faults and versions of the engine
    fails_on_invalid_utf8: bool = False
    """Whether a pattern with the flag u can be given any bytes, and fails unless they are UTF-8."""
    has_possessive_group_fault: bool = False
    """Whether a possessive repeat of a group can give wrong matches, as in Python 3.11."""
    has_anchored_replace_fault: bool = False
    """Whether replacing can stop after an empty match of a pattern with the flag A."""
    note_if_atomic: str = ""
    """The version that a new atomic group or possessive repeat needs, as the text of a note."""
    note_if_lookbehind: str = ""
    """The version that a new lookbehind needs, as the text of a note."""

    def read(
        self,
        source: str | bytes,
        flags: str | int,
        budget: Budget,
        literal: bool = False,
        alphabet: CharSet | None = None,
    ) -> Pattern:
        """Parse `source` in this dialect, first unwrapping it as a literal if `literal` is set."""
        slashes = None
        if literal and self.literals is Literals.QUOTED:
            source = java_string(require_text(source, self.name))
        elif literal and self.literals is not Literals.ALWAYS:
            slashes = find_slash_literal(source)
            source, flags = self._split_literal(source, slashes, flags)
        context = (alphabet,) if self.needs_alphabet else ()
        pattern = _parse_function(self.name)(source, flags, budget, *context)
        pattern.origin = *pattern.identity, *context
        if self.has_flag_g:
            pattern.has_global_flag = "g" in pattern.flags
        elif slashes is not None:
            pattern.has_global_flag = "g" in slashes.letters
        return pattern

    def _split_literal(
        self, source: str | bytes, found: Delimited | None, flags: str | int
    ) -> tuple[str | bytes, str | int]:
        """Return the pattern inside `/pattern/flags`, and its flags combined with `flags`."""
        if self.literals is Literals.NONE:
            raise UsageError(f"the {self.name} dialect has no /pattern/flags literals")
        if found is None and self.literals is Literals.REQUIRED:
            raise PatternError("expected a literal, as in /pattern/flags", source, 0)
        if found is None:
            return source, flags
        # Outside JavaScript, g is not a flag. It says only how the pattern is applied.
        literal_flags = found.letters if self.has_flag_g else found.letters.replace("g", "")
        if literal_flags and flags and not isinstance(flags, str):
            raise UsageError("give flags as letters when the literal also has flags")
        extra = "".join(letter for letter in str(flags or "") if letter not in literal_flags)
        return source[found.start : found.end], literal_flags + extra if literal_flags else flags

    def is_literal_by_default(self, text: str) -> bool:
        """Return True if `text`, typed by a user, counts as `/pattern/flags` by default."""
        found = find_slash_literal(text) if self.guesses_literals and text == text.strip() else None
        return found is not None and set(found.letters) <= set("dgimsuvy")

    def looks_like_literal(self, text: str | bytes) -> bool:
        """Return True if `text` has the form of a Java string (in java) or of `/pattern/flags`."""
        if self.literals is Literals.QUOTED:
            return isinstance(text, str) and text.startswith('"') and text.endswith('"')
        return find_slash_literal(text) is not None

    def format_pattern(self, body: str) -> str:
        """Return `body` as a complete pattern, with the escapes or delimiters of this dialect.

        The operators in `body` must be written without backslashes.
        """
        if self.escapes_operators:
            return toggle_operator_escapes(body)
        delimiter = "%" if "/" in body else "/"
        return delimiter + body + delimiter if self.literals is Literals.ALWAYS else body


@cache
def _parse_function(name: str) -> Callable[..., Pattern]:
    """Import the module of the dialect `name` and return its `read` function."""
    read: Callable[..., Pattern] = import_module(f"{__name__}.{name.replace('-', '_')}").read
    return read


DIALECTS = {
    dialect.name: dialect
    for dialect in (
        Dialect(
            "python",
            misreads=("POSIX class", "set operation"),
            engine=engines.RE,
            timer=Timer(
                "Python {}.{}.{}".format(*sys.version_info), "timer.py", python_module="re"
            ),
            has_flag_x=True,
            escapes=Escapes.PYTHON,
            has_possessive_group_fault=True,
            note_if_atomic="possessive repeats and atomic groups need Python 3.11 or later",
        ),
        Dialect(
            "textbook",
            Literals.NONE,
            is_formal=True,
            needs_alphabet=True,
            notation="textbook",
            family="textbook",
            is_mathematical=True,
        ),
        Dialect(
            "javascript",
            Literals.REQUIRED,
            guesses_literals=True,
            misreads=("POSIX class", "open count"),
            engine=engines.NODE,
            timer=Timer("Node", "timer.js", ("node",)),
            has_flag_g=True,
            has_empty_set=True,
            escapes=Escapes.CODE_UNITS,
            note_if_lookbehind="lookbehind needs ES2018, and Safari 16.4 or later",
        ),
        Dialect(
            "pcre2",
            Literals.REQUIRED,
            misreads=("set operation",),
            engine=engines.PCRE2,
            timer=Timer(
                "PHP's PCRE2, without the JIT",
                "timer.php",
                ("php", "-dmemory_limit=-1", "-dpcre.jit=0", *_PCRE2_DEFAULT_LIMITS),
                takes_php_pattern=True,
            ),
            has_flag_x=True,
            has_anchored_replace_fault=True,
        ),
        Dialect(
            "php",
            Literals.ALWAYS,
            misreads=("set operation",),
            engine=engines.PHP,
            timer=Timer("PHP", "timer.php", ("php", "-dmemory_limit=-1"), takes_php_pattern=True),
            has_flag_x=True,
            fails_on_invalid_utf8=True,
        ),
        Dialect(
            "re2",
            misreads=("open count", "set operation"),
            engine=engines.RE2,
            timer=Timer("RE2", "timer.py", python_module="re2", takes_utf8=True),
        ),
        Dialect(
            "go",
            misreads=("open count", "set operation"),
            engine=engines.GO,
            timer=Timer("Go", "timer.go", ("go", "run"), takes_utf8=True),
        ),
        Dialect("brics", Literals.NONE, is_formal=True, family="brics"),
        Dialect(
            "java",
            Literals.QUOTED,
            misreads=("POSIX class",),
            family="java",
            engine=engines.JAVA,
            timer=Timer("Java", "Timer.java", ("java",), ("default-stack",)),
            has_flag_x=True,
            sets_nest=True,
            splits_sets=True,
        ),
        Dialect("posix-ere", family="posix", newline_flag="S"),
        Dialect("posix-bre", family="posix", newline_flag="S", escapes_operators=True),
    )
}
DIALECT_NAMES = tuple(DIALECTS)


def notation_of(*patterns: Pattern) -> str:
    """Return the notation for printing terms of `patterns`. Automata do not affect the choice."""
    notations = {
        DIALECTS[pattern.dialect].notation for pattern in patterns if pattern.dialect in DIALECTS
    }
    return min(notations - {DEFAULT_DIALECT}, default=DEFAULT_DIALECT)
