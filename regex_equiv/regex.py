"""The public class `Regex`, and the function `parse` that creates one."""

import re
from typing import Any, NoReturn

from .dialects import DIALECTS
from .errors import OperandTypeError, check_choice
from .matching.observing import observe
from .options import Options
from .questions.operands import check_flags_apply, pattern_of
from .results import Match
from .runtime.budget import DEFAULT_MAX_STATES, DEFAULT_TIMEOUT, Budget
from .syntax.pattern import MODES, Pattern, Units
from .text import as_text


class Regex:
    """A parsed pattern with its dialect and flags. Create one with `parse`.

    A Regex is immutable, hashable and picklable, and can be an operand of `compare`. Two are equal
    if their text, dialect and flags are equal; use `equivalent` to compare what they match.
    """

    __slots__ = ("_pattern",)
    _pattern: Pattern

    def __init__(self, pattern: Pattern) -> None:
        object.__setattr__(self, "_pattern", pattern)

    @property
    def pattern(self) -> str | bytes:
        """Return the text of the pattern."""
        return self._pattern.source

    @property
    def dialect(self) -> str:
        """Return the name of the pattern's dialect."""
        return self._pattern.dialect

    @property
    def flags(self) -> str:
        """Return the letters of the flags that were given outside the pattern's text."""
        return self._pattern.flags

    def accepts(
        self,
        string: str | bytes,
        *,
        mode: str = "fullmatch",
        timeout: float | None = DEFAULT_TIMEOUT,
        max_states: int | None = DEFAULT_MAX_STATES,
    ) -> bool:
        """Return True if the pattern finds a match in `string`.

        See `compare` for `mode`, `timeout` and `max_states`.
        """
        budget = Budget(timeout, max_states)
        return bool(
            self._matches(string, "search" if mode == "finditer" else mode, "strings", budget)
        )

    def matches(
        self,
        string: str | bytes,
        *,
        mode: str = "fullmatch",
        timeout: float | None = DEFAULT_TIMEOUT,
        max_states: int | None = DEFAULT_MAX_STATES,
    ) -> list[Match]:
        """Return the matches in `string`, with their groups.

        There is at most one match unless `mode` is "finditer". See `compare` for `mode`, `timeout`
        and `max_states`.
        """
        if mode != "fullmatch":
            self._pattern.require_order(mode)
        return self._matches(string, mode, "groups", Budget(timeout, max_states))

    def _matches(self, string: str | bytes, mode: str, same: str, budget: Budget) -> list[Match]:
        check_choice("mode", mode, MODES)
        pattern = self._pattern
        # A str pattern that matches bytes, as in PCRE2 without UTF, accepts both str and bytes.
        if not isinstance(string, str | bytes if pattern.units is Units.BYTES else str) or (
            isinstance(pattern.source, bytes) and isinstance(string, str)
        ):
            wanted = type(pattern.source).__name__
            raise OperandTypeError(f"this pattern matches {wanted}, not {type(string).__name__}")
        text = pattern.units.split(string)
        found = observe(pattern, text, mode, same, budget)
        string = string if isinstance(string, bytes) else text
        return [Match.of(string, spans, pattern.group_names) for spans in found]

    def _as_pattern(self, options: Options, budget: Budget) -> Pattern:
        """Return the Pattern to compare, parsed again if its meaning depends on the alphabet."""
        dialect, alphabet = DIALECTS[self.dialect], options.alphabet_chars
        if dialect.needs_alphabet and alphabet is not None:
            return dialect.read(self.pattern, self.flags, budget, alphabet=alphabet)
        return self._pattern

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Regex is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("a Regex is immutable")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Regex) and self._pattern.identity == other._pattern.identity

    def __hash__(self) -> int:
        return hash(self._pattern.identity)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (*self._pattern.identity, self._pattern.has_global_flag)

    def __repr__(self) -> str:
        return f"parse({self.pattern!r}, dialect={self.dialect!r}, flags={self.flags!r})"

    def __str__(self) -> str:
        return as_text(self.pattern)


def parse(
    pattern: "str | bytes | re.Pattern[Any] | Regex",
    *,
    dialect: str = "python",
    flags: str | int = "",
    literal: bool = False,
    timeout: float | None = DEFAULT_TIMEOUT,
    max_states: int | None = DEFAULT_MAX_STATES,
) -> Regex:
    """Parse `pattern` and return a `Regex`, which keeps its dialect and flags as an operand.

    Use it to compare patterns that have different dialects or flags. See `compare` for the options.
    Raise PatternError if the dialect's engine would reject the pattern.
    """
    options = Options(dialect, flags, timeout=timeout, max_states=max_states, literal=literal)
    check_flags_apply(flags, pattern)
    if not isinstance(pattern, str | bytes | re.Pattern | Regex):
        raise OperandTypeError(f"a pattern must be a str or bytes, not {type(pattern).__name__}")
    return Regex(pattern_of(pattern, options, options.budget()))


def _restore(
    dialect: str, source: str | bytes, flags: str, has_global_flag: bool | None = None
) -> Regex:
    """Unpickle a Regex. Stored pickles name this function, so its name and parameters must stay."""
    regex = parse(source, dialect=dialect, flags=flags, timeout=None, max_states=None)
    if has_global_flag is not None:
        regex._pattern.has_global_flag = has_global_flag
    return regex
