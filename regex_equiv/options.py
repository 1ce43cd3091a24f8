"""What is being asked, checked once."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, TypedDict

from .charset import CharSet
from .decide.algorithms import ALGORITHMS
from .dialects import DEFAULT_DIALECT, DIALECT_NAMES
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
    literal: bool


class OptionArguments(OptionsBesideMode, total=False):
    """The keyword options of every question; docs/library.md has their values and defaults."""

    mode: str


@dataclass(frozen=True)
class Options:
    dialect: str = DEFAULT_DIALECT
    flags: str | int = ""
    mode: str = "fullmatch"
    same: str = "strings"
    alphabet: AlphabetLike | None = None
    algorithm: str = "auto"
    timeout: float | None = DEFAULT_TIMEOUT
    max_states: int | None = DEFAULT_MAX_STATES
    literal: bool = False
    # How options were given, which only notes care about.
    mode_is_chosen: bool = field(default=False, compare=False, repr=False)
    alphabet_as_written: str = field(default="", compare=False, repr=False)

    def __post_init__(self) -> None:
        check_choice("dialect", self.dialect, DIALECT_NAMES)
        check_choice("mode", self.mode, MODES)
        check_choice("same", self.same, SAMENESS)
        check_choice("algorithm", self.algorithm, ALGORITHM_NAMES)
        check_limits(self.timeout, self.max_states)
        if not isinstance(self.flags, str | int):
            raise UsageError(f"flags must be letters or re's flags, not {self.flags!r}")
        if self.literal not in (False, True):
            raise UsageError(f"literal must be true or false, not {self.literal!r}")
        if self.alphabet is not None:
            object.__setattr__(self, "alphabet", alphabet_chars(self.alphabet))

    def updated(self, **given: Any) -> "Options":
        """These options, overridden by those that a user has given."""
        if "mode" in given:
            given["mode_is_chosen"] = True
        if "alphabet" in given:
            is_text = isinstance(given["alphabet"], str | bytes)
            given["alphabet_as_written"] = as_text(given["alphabet"]) if is_text else ""
        return Options(**vars(self) | given) if given else self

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


DEFAULTS = Options()
OPTION_NAMES = tuple(OptionArguments.__annotations__)
