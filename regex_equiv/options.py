"""The options of a question, which are validated once, when they are created."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypedDict

from .charset import CharSet
from .decide.algorithms import ALGORITHMS
from .dialects import DEFAULT_DIALECT, DIALECT_NAMES, DIALECTS
from .errors import UsageError, check_choice
from .runtime.budget import DEFAULT_MAX_STATES, DEFAULT_TIMEOUT, Budget, check_limits
from .syntax.pattern import COMPARISON_LEVELS, MODES
from .text import as_text

ALGORITHM_NAMES = ("auto", *ALGORITHMS)
AlphabetLike = str | bytes | Iterable[str] | CharSet
GroupKey = int | str
GroupsLike = GroupKey | Iterable[GroupKey] | Mapping[Any, GroupKey]
GroupPairs = tuple[tuple[GroupKey, GroupKey], ...]
TemplateLike = str | bytes
LEVELS = (*COMPARISON_LEVELS, "output")
"""The values of the option `same`."""
TEMPLATE_KEYS = ("replace", "left_replace", "right_replace")
RESTRICTIONS = ("within", "excluding")


class PatternOptions(TypedDict, total=False):
    """The keyword options of a question about one pattern."""

    dialect: str
    flags: str | int
    alphabet: AlphabetLike | None
    timeout: float | None
    max_states: int | None
    literal: bool


class OptionsBesideMode(PatternOptions, total=False):
    """All keyword options except `mode`, which determines the type of a result's matches."""

    same: str
    algorithm: str
    within: Any
    excluding: Any
    groups: GroupsLike | None
    whole_match: bool
    replace: TemplateLike | tuple[TemplateLike, TemplateLike] | None


class OptionArguments(OptionsBesideMode, total=False):
    """The keyword options of every question. `compare` documents their values and defaults."""

    mode: str


@dataclass(frozen=True)
class Options:
    """The validated options of a question. `compare` documents what each one means."""

    dialect: str = DEFAULT_DIALECT
    flags: str | int = ""
    mode: str = "fullmatch"
    same: str = "strings"
    alphabet: AlphabetLike | None = None
    algorithm: str = "auto"
    timeout: float | None = DEFAULT_TIMEOUT
    max_states: int | None = DEFAULT_MAX_STATES
    literal: bool = False
    within: Any = None
    """An operand, or a tuple of operands that must all match an input."""
    excluding: Any = None
    """An operand, or a tuple of operands of which none may match an input."""
    groups: Any = None
    """The groups to compare. They are given as GroupsLike and stored as GroupPairs."""
    # The next two fields record how options were given. Only notes use them.
    mode_is_chosen: bool = field(default=False, compare=False, repr=False)
    alphabet_as_written: str = field(default="", compare=False, repr=False)
    guesses_literals: bool = field(default=False, compare=False, repr=False)
    """Whether a JavaScript /pattern/flags in `within` or `excluding` is read as a literal."""
    replace: Any = None
    """The replacement templates, which are stored as a pair (left, right)."""
    whole_match: bool = True
    """False if only groups are compared. `groups` can have that effect too."""

    def __post_init__(self) -> None:
        check_choice("dialect", self.dialect, DIALECT_NAMES)
        check_choice("mode", self.mode, MODES)
        check_choice("same", self.same, LEVELS)
        check_choice("algorithm", self.algorithm, ALGORITHM_NAMES)
        check_limits(self.timeout, self.max_states)
        if not isinstance(self.flags, str | int):
            raise UsageError(f"flags must be letters or re's flags, not {self.flags!r}")
        for name, value in (("literal", self.literal), ("whole_match", self.whole_match)):
            if value not in (False, True):
                raise UsageError(f"{name} must be true or false, not {value!r}")
        if self.alphabet is not None:
            object.__setattr__(self, "alphabet", alphabet_chars(self.alphabet))
        for name in RESTRICTIONS:
            if isinstance(operands := getattr(self, name), list | tuple):
                only = operands[0] if operands else None
                object.__setattr__(self, name, tuple(operands) if len(operands) > 1 else only)
        if self.groups is not None:
            object.__setattr__(self, "groups", _group_pairs(self.groups, self.whole_match))
        if self.groups is not None or not self.whole_match:
            object.__setattr__(self, "same", "groups")
        if self.replace is not None or self.same == "output":
            self._set_up_replacement()

    def _set_up_replacement(self) -> None:
        """Validate `replace`, and set the options that it implies."""
        object.__setattr__(self, "replace", _template_pair(self.replace))
        object.__setattr__(self, "same", "output")
        if self.mode == "fullmatch" and not self.mode_is_chosen:
            object.__setattr__(self, "mode", "finditer")
        if self.mode not in ("finditer", "search"):
            raise UsageError(
                "with replace, mode must be finditer (replace every match) or search (replace the "
                f"first); not {self.mode!r}"
            )
        if self.groups is not None:
            raise UsageError("groups does not go with replace: the templates choose the groups")
        if not self.whole_match:
            raise UsageError("with replace, only the output is compared, so drop --only-groups")
        if self.algorithm != "auto":
            raise UsageError("outputs can be compared only by the algorithm auto")

    def flags_for(self, dialect: str, flags: str | int) -> str | int:
        """Return the flags with which to read a pattern. With `replace`, POSIX text is sed's."""
        if self.replace is None or not isinstance(flags, str):
            return flags
        sed_flag = DIALECTS[dialect].newline_flag
        if sed_flag and "G" in flags:
            raise UsageError("the flag G stands for grep, which cannot replace")
        return flags + sed_flag

    def updated(self, **given: Any) -> "Options":
        """Return these options, overridden by the options that a user has `given`."""
        if unknown := given.keys() - self.__dataclass_fields__.keys():
            raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
        if "mode" in given:
            given["mode_is_chosen"] = True
        if "alphabet" in given:
            is_text = isinstance(given["alphabet"], str | bytes)
            given["alphabet_as_written"] = as_text(given["alphabet"]) if is_text else ""
        return Options(**vars(self) | given) if given else self

    def at_level(self, same: str) -> "Options":
        """Return these options for the comparison level `same`, with nothing chosen or replaced."""
        return self.updated(same=same, groups=None, whole_match=True, replace=None)

    @property
    def compares_whole_match(self) -> bool:
        """Return True unless `whole_match` or `groups` lets the two whole matches differ."""
        pairs = self.groups or ()
        return (0, 0) in pairs or (self.whole_match and not _pairs_match_with_group(pairs))

    @property
    def alphabet_chars(self) -> CharSet | None:
        """Return the alphabet as a CharSet, or None if no alphabet was given."""
        return None if self.alphabet is None else alphabet_chars(self.alphabet)

    @property
    def restricting_operands(self) -> list[tuple[str, Any]]:
        """Return a pair (option name, operand) for each operand of `within` and `excluding`."""
        return [
            (name, operand)
            for name in RESTRICTIONS
            if (given := getattr(self, name)) is not None
            for operand in (given if isinstance(given, tuple) else [given])
        ]

    @property
    def restriction_texts(self) -> list[tuple[str, str]]:
        """Return the pairs of `restricting_operands`, with each operand as text."""
        return [(name, _operand_text(operand)) for name, operand in self.restricting_operands]

    @property
    def restrictions(self) -> dict[str, str | list[str]]:
        """Return whichever of `within` and `excluding` are set, as a text or a list of texts."""
        texts: dict[str, list[str]] = {}
        for name, text in self.restriction_texts:
            texts.setdefault(name, []).append(text)
        return {name: given if len(given) > 1 else given[0] for name, given in texts.items()}

    def budget(self) -> Budget:
        """Return a new Budget with the limits `timeout` and `max_states`."""
        return Budget(self.timeout, self.max_states)


def _operand_text(operand: object) -> str:
    source = getattr(operand, "pattern", operand)
    return as_text(source) if isinstance(source, str | bytes) else repr(source)


def alphabet_chars(alphabet: AlphabetLike) -> CharSet:
    """Return `alphabet` as a CharSet. Raise UsageError if it does not consist of characters."""
    if isinstance(alphabet, CharSet):
        return alphabet
    try:
        return CharSet.of(as_text(alphabet) if isinstance(alphabet, bytes) else alphabet)
    except TypeError:
        raise UsageError(
            "alphabet must be a string, or a collection of single characters"
        ) from None


def _template_pair(given: Any) -> tuple[Any, Any]:
    """Return the option `replace` as a pair. A function is accepted here, but is never decided."""
    if given is None:
        raise UsageError("the same output needs a template; give replace= or --replace")
    pair = tuple(given) if isinstance(given, tuple | list) else (given, given)
    if len(pair) == 2 and (pair[0] is None) != (pair[1] is None):
        side = "left" if pair[0] is None else "right"
        raise UsageError(f"there is no {side} template; give --{side}-replace too")
    if len(pair) != 2 or not all(isinstance(t, str | bytes) or callable(t) for t in pair):
        raise UsageError("replace must be a template, or a pair of templates (left, right)")
    return pair[0], pair[1]


def with_side_templates(given: Mapping[str, Any], default: Any = None) -> Any:
    """Return the option `replace`, from the TEMPLATE_KEYS in `given` or else `default`."""
    shared = default if given.get("replace") is None else given["replace"]
    sides = [given.get("left_replace"), given.get("right_replace")]
    if sides == [None, None]:
        return shared
    fallbacks = (None, None) if shared is None else _template_pair(shared)
    return tuple(fallbacks[index] if side is None else side for index, side in enumerate(sides))


def _pairs_match_with_group(pairs: GroupPairs) -> bool:
    """Return True if one side's whole match is compared with a group of the other side."""
    return any((left == 0) != (right == 0) for left, right in pairs)


def _group_pairs(groups: Any, whole_match: bool) -> GroupPairs:
    """Return the option `groups` as distinct pairs (left group, right group).

    Text has the form of the command line: "1,3=2,year". The pair (0, 0) is left out if the whole
    matches are compared without it.
    """
    if isinstance(groups, str):
        groups = [
            part.split("=") if "=" in part else part for part in groups.split(",") if part.strip()
        ]
    elif isinstance(groups, Mapping):
        groups = groups.items()
    elif not isinstance(groups, Iterable):
        groups = [groups]
    pairs = [
        item if isinstance(item, tuple | list) and len(item) == 2 else (item, item)
        for item in groups
    ]
    keyed = tuple(dict.fromkeys((_group_key(left), _group_key(right)) for left, right in pairs))
    if not whole_match or _pairs_match_with_group(keyed):
        return keyed
    return tuple(pair for pair in keyed if pair != (0, 0))


def _group_key(key: object) -> GroupKey:
    """Return `key` as a group's number or name, or raise UsageError."""
    if isinstance(key, str) and (text := key.strip()):
        return int(text) if re.fullmatch("[0-9]{1,9}", text) else text
    if type(key) is not int or key < 0:
        raise UsageError(f"groups takes numbers and names, as in 1,3=2,year; not {key!r}")
    return key


def groups_text(pairs: GroupPairs, whole_match: bool = True) -> str:
    """Return `pairs` as the command line writes them, such as "1,3=2,year"."""
    text = ",".join(str(left) if left == right else f"{left}={right}" for left, right in pairs)
    return "0" if whole_match and not pairs else text


DEFAULTS = Options()
OPTION_NAMES = tuple(name for name in vars(DEFAULTS) if name in OptionArguments.__annotations__)
