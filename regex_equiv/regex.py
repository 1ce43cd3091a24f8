"""A parsed pattern."""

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
    """A pattern with its dialect and flags; made by `parse`. Equal if those three are equal."""

    __slots__ = ("_pattern",)
    _pattern: Pattern

    def __init__(self, pattern: Pattern) -> None:
        object.__setattr__(self, "_pattern", pattern)

    @property
    def pattern(self) -> str | bytes:
        return self._pattern.source

    @property
    def dialect(self) -> str:
        return self._pattern.dialect

    @property
    def flags(self) -> str:
        """The letters of the flags that were given from outside the pattern."""
        return self._pattern.flags

    def accepts(
        self,
        string: str | bytes,
        *,
        mode: str = "fullmatch",
        timeout: float | None = DEFAULT_TIMEOUT,
        max_states: int | None = DEFAULT_MAX_STATES,
    ) -> bool:
        """Whether the pattern, applied as `mode` says, finds a match in `string`."""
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
        """The matches in `string`, with their groups: at most one, except under "finditer"."""
        if mode != "fullmatch":
            self._pattern.require_order(mode)
        return self._matches(string, mode, "groups", Budget(timeout, max_states))

    def _matches(self, string: str | bytes, mode: str, same: str, budget: Budget) -> list[Match]:
        check_choice("mode", mode, MODES)
        pattern = self._pattern
        # A str pattern over bytes, as in PCRE2 without UTF, takes both.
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
        return _restore, self._pattern.identity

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
    """Read `pattern`. Raises PatternError if the dialect's engine would reject it."""
    options = Options(dialect, flags, timeout=timeout, max_states=max_states, literal=literal)
    check_flags_apply(flags, pattern)
    if not isinstance(pattern, str | bytes | re.Pattern | Regex):
        raise OperandTypeError(f"a pattern must be a str or bytes, not {type(pattern).__name__}")
    return Regex(pattern_of(pattern, options, options.budget()))


def _restore(dialect: str, source: str | bytes, flags: str) -> Regex:
    """Stored pickles name this function, so it keeps its name and arguments."""
    return parse(source, dialect=dialect, flags=flags, timeout=None, max_states=None)
