"""What is being asked, checked once."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypedDict

from .charset import CharSet
from .decide.algorithms import ALGORITHMS
from .dialects import DIALECT_NAMES
from .errors import UsageError, check_choice
from .runtime.budget import DEFAULT_MAX_STATES, DEFAULT_TIMEOUT, Budget, check_limits
from .syntax.pattern import MODES, SAMENESS
from .text import as_text

ALGORITHM_NAMES = ("auto", *ALGORITHMS)
AlphabetLike = str | bytes | Iterable[str] | CharSet


class OptionsBesideMode(TypedDict, total=False):
    """The mode is apart because it decides the type of a result's matches."""

    dialect: str
    flags: str | int
    same: str
    alphabet: AlphabetLike | None
    algorithm: str
    timeout: float | None
    max_states: int | None


class OptionArguments(OptionsBesideMode, total=False):
    """The keyword options of every question; docs/library.md has their values and defaults."""

    mode: str


@dataclass(frozen=True)
class Options:
    dialect: str = "python"
    flags: str | int = ""
    mode: str = "fullmatch"
    same: str = "strings"
    alphabet: AlphabetLike | None = None
    algorithm: str = "auto"
    timeout: float | None = DEFAULT_TIMEOUT
    max_states: int | None = DEFAULT_MAX_STATES

    def __post_init__(self) -> None:
        check_choice("dialect", self.dialect, DIALECT_NAMES)
        check_choice("mode", self.mode, MODES)
        check_choice("same", self.same, SAMENESS)
        check_choice("algorithm", self.algorithm, ALGORITHM_NAMES)
        check_limits(self.timeout, self.max_states)
        if not isinstance(self.flags, str | int):
            raise UsageError(f"flags must be letters or re's flags, not {self.flags!r}")
        if self.alphabet is not None:
            object.__setattr__(self, "alphabet", alphabet_chars(self.alphabet))

    @property
    def alphabet_chars(self) -> CharSet | None:
        return None if self.alphabet is None else alphabet_chars(self.alphabet)

    def budget(self) -> Budget:
        return Budget(self.timeout, self.max_states)


def alphabet_chars(alphabet: AlphabetLike) -> CharSet:
    if isinstance(alphabet, CharSet):
        return alphabet
    try:
        return CharSet.of(as_text(alphabet) if isinstance(alphabet, bytes) else alphabet)
    except TypeError:
        raise UsageError(
            "alphabet must be a string, or a collection of single characters"
        ) from None
