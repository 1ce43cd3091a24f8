"""The dialects: a record of each, and a module with its `read`, which loads on first use."""

from collections.abc import Callable
from enum import Enum
from functools import cache
from importlib import import_module
from typing import NamedTuple

from ..charset import CharSet
from ..errors import PatternError, UsageError
from ..parsing.arguments import require_text
from ..parsing.basic_syntax import with_signs_swapped
from ..parsing.literals import java_string, slashed
from ..runtime.budget import Budget
from ..syntax.pattern import Pattern

DEFAULT_DIALECT = "python"


class Literals(Enum):
    """What `literal=True` makes of a text."""

    NONE = "there is no such form"
    OPTIONAL = "the language has no such form, so text without slashes is read as it stands"
    REQUIRED = "it must be /pattern/flags"
    QUOTED = "it is a string literal of Java's, with or without its quotes"
    ALWAYS = "the dialect reads its own delimiters, whatever is asked"


class Dialect(NamedTuple):
    """All that the layers above know of a dialect, beside what its patterns say."""

    name: str
    literals: Literals = Literals.OPTIONAL
    guesses_literals: bool = False
    """Whether the command line takes `/pattern/flags` for a literal without being told."""
    is_formal: bool = False
    """Its patterns are sets of strings: no match is the first, and parentheses only group."""
    needs_alphabet: bool = False
    """Whether some of its signs depend on the alphabet."""
    notation: str = DEFAULT_DIALECT
    """The dialect in which derivatives, and patterns made from automata, are written for it."""
    misreads: tuple[str, ...] = ()
    """The syntax of other dialects that it takes for plain characters: see notes/appearance.py."""
    family: str = "perl"
    """Whose constructs it has, in the main: see fuzz/vocabulary.py."""
    escapes_signs: bool = False
    """Whether `( ) { } | + ?` are signs only after a backslash."""
    newline_flag: str = ""
    """The flag that makes `\\n` a newline, if one is needed. `within` and `excluding` get it."""

    def read(
        self,
        source: str | bytes,
        flags: str | int,
        budget: Budget,
        literal: bool = False,
        alphabet: CharSet | None = None,
    ) -> Pattern:
        if literal and self.literals is Literals.QUOTED:
            source = java_string(require_text(source, self.name))
        elif literal and self.literals is not Literals.ALWAYS:
            source, flags = self._without_slashes(source, flags)
        context = (alphabet,) if self.needs_alphabet else ()
        pattern = _parse_function(self.name)(source, flags, budget, *context)
        pattern.origin = *pattern.identity, *context
        return pattern

    def _without_slashes(
        self, source: str | bytes, flags: str | int
    ) -> tuple[str | bytes, str | int]:
        if self.literals is Literals.NONE:
            raise UsageError(f"the {self.name} dialect has no /pattern/flags literals")
        found = slashed(source)
        if found is None and self.literals is Literals.REQUIRED:
            raise PatternError("expected a literal, as in /pattern/flags", source, 0)
        if found is None:
            return source, flags
        # Elsewhere g is no flag, but how the pattern is applied: that is for the mode to say.
        own = found.letters if self.guesses_literals else found.letters.replace("g", "")
        if own and flags and not isinstance(flags, str):
            raise UsageError("beside a literal's own flags, give flags as letters")
        more = "".join(letter for letter in str(flags or "") if letter not in own)
        return source[found.start : found.end], own + more if own else flags

    def takes_for_literal(self, text: str) -> bool:
        """Whether a person who types `text` is taken to mean /pattern/flags without saying so."""
        found = slashed(text) if self.guesses_literals and text == text.strip() else None
        return found is not None and set(found.letters) <= set("dgimsuvy")

    def looks_like_literal(self, text: str | bytes) -> bool:
        if self.literals is Literals.QUOTED:
            return isinstance(text, str) and text.startswith('"') and text.endswith('"')
        return slashed(text) is not None

    def written(self, body: str) -> str:
        """`body`, in which signs have no backslash, as a whole pattern of this dialect."""
        if self.escapes_signs:
            return with_signs_swapped(body)
        delimiter = "%" if "/" in body else "/"
        return delimiter + body + delimiter if self.literals is Literals.ALWAYS else body


@cache
def _parse_function(name: str) -> Callable[..., Pattern]:
    read: Callable[..., Pattern] = import_module(f"{__name__}.{name.replace('-', '_')}").read
    return read


DIALECTS = {
    dialect.name: dialect
    for dialect in (
        Dialect("python", misreads=("POSIX class", "set operation")),
        Dialect(
            "textbook",
            Literals.NONE,
            is_formal=True,
            needs_alphabet=True,
            notation="textbook",
            family="textbook",
        ),
        Dialect(
            "javascript",
            Literals.REQUIRED,
            guesses_literals=True,
            misreads=("POSIX class", "open count"),
        ),
        Dialect("pcre2", Literals.REQUIRED, misreads=("set operation",)),
        Dialect("php", Literals.ALWAYS, misreads=("set operation",)),
        Dialect(
            "re2",
            misreads=("open count", "set operation"),
        ),
        Dialect("brics", Literals.NONE, is_formal=True, family="brics"),
        Dialect("java", Literals.QUOTED, misreads=("POSIX class",), family="java"),
        Dialect("posix-ere", family="posix", newline_flag="S"),
        Dialect("posix-bre", family="posix", newline_flag="S", escapes_signs=True),
    )
}
DIALECT_NAMES = tuple(DIALECTS)


def notation_of(*patterns: Pattern) -> str:
    """The notation for terms of these patterns. An automaton has none of its own."""
    own = {
        DIALECTS[pattern.dialect].notation for pattern in patterns if pattern.dialect in DIALECTS
    }
    return min(own - {DEFAULT_DIALECT}, default=DEFAULT_DIALECT)
