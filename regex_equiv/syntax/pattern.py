"""The model of one parsed pattern: its tree, and how its engine applies that tree."""

from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any, NamedTuple

from ..charset import ALL_CHARS, CharSet
from ..errors import Unsupported
from ..text import as_text, code_points, code_units
from .compiled_loops import CompiledLoop
from .nodes import Backreference, Conditional, Node, postorder

MODES = ("fullmatch", "match", "search", "finditer")
COMPARISON_LEVELS = ("strings", "spans", "groups")

Span = tuple[int, int]
Spans = tuple[Span | None, ...]
"""The span of a whole match, then the span of each group, or None if the group took no part."""


class Units(Enum):
    """What an engine counts as one character of the input."""

    BYTES = "bytes"
    CODE_UNITS = "UTF-16 code units"
    CODE_POINTS = "code points"
    PAIRED_CODE_UNITS = "code points, with a pair of surrogates read as one"

    @property
    def size(self) -> "Units":
        """Return the units in which lengths are counted. PAIRED_CODE_UNITS counts code points."""
        return Units.CODE_POINTS if self is Units.PAIRED_CODE_UNITS else self

    def split(self, string: str | bytes) -> str:
        """Return `string` as a str that has one character for each unit.

        For BYTES, a str whose characters are all below U+0100 is taken to be bytes already. Any
        other str is encoded as UTF-8.
        """
        text = as_text(string)
        if self is Units.BYTES and not text.isascii() and max(text) > "\xff":
            return as_text(text.encode("utf-8", "surrogatepass"))
        if self is Units.CODE_UNITS:
            return code_units(text)
        return code_points(text) if self is Units.PAIRED_CODE_UNITS else text


class Preference(Enum):
    """Which match an engine reports when several start at one position."""

    FIRST = "the first that backtracking finds"
    LONGEST = "the longest, whose groups are then unknown"
    NONE = "none in particular, since the pattern is only a set of strings"


class Restart(Enum):
    """Where `finditer` looks for the next match after an empty match."""

    RETRY_NONEMPTY = "after an empty match, first for a longer one at the same place"
    ADVANCE = "after an empty match, one character on"
    ADVANCE_AND_SKIP_ADJACENT = "as ADVANCE, and an empty match that touches the last is skipped"
    NEVER = "nowhere, after any match, as in a substitution that replaces only the first"


class Quirk(NamedTuple):
    """A construct on which our model may differ from the real engine.

    The quirk matters in the given `modes`, at the comparison level `affects` and every finer level.
    Where it matters, no verdict rests on the tree alone.
    """

    construct: str
    position: int
    why: str
    affects: str = "strings"
    modes: tuple[str, ...] = MODES
    only_with: CharSet = ALL_CHARS
    """The quirk matters only on inputs that contain one of these characters."""
    only_adds_empty_matches: bool = False
    """Whether the engine only adds an empty match inside each character of `only_with`."""
    depends_only_on_tree: bool = False
    """Whether the engine is known to treat all patterns with one tree alike at this construct.

    By default the engine's behaviour may depend on any detail of how the pattern is written.
    """

    def applies(self, mode: str, same: str, chars: CharSet) -> bool:
        """Return True if the quirk matters for `mode` and `same`, on inputs made of `chars`."""
        is_observed = mode in self.modes and COMPARISON_LEVELS.index(
            same
        ) >= COMPARISON_LEVELS.index(self.affects)
        return is_observed and (self.only_with == ALL_CHARS or bool(self.only_with & chars))

    def error(self, source: str | bytes, side: str | None = None) -> Unsupported:
        """Return the error that reports this quirk in the pattern `source`."""
        error = Unsupported(self.construct, source, self.position, self.why)
        error.side = side
        return error


def restart_quirk(construct: str, position: int) -> Quirk:
    """Return the quirk for `\\G` or `\\K`, which test or move the start of a later search."""
    why = "its effect on where the next search starts is not modelled"
    # Both constructs have their own nodes, so the tree describes one match attempt exactly.
    return Quirk(construct, position, why, "spans", ("finditer",), depends_only_on_tree=True)


class ConditionalNote(NamedTuple):
    """Something that a parser noticed, which becomes a note if its conditions hold.

    The mode must be one of `modes`, and inputs must be able to contain a character of `only_with`.
    """

    kind: str
    text: str
    only_with: CharSet = ALL_CHARS
    needs_counterexample: bool = False
    """Whether the note also needs a counterexample that contains a character of `only_with`."""
    modes: tuple[str, ...] = MODES


class OlderReading(NamedTuple):
    """How a `release` of an engine that has older Unicode data reads a pattern."""

    release: str
    replacements: Mapping[Node, Node]
    """The nodes that match other characters there, each with the node that it then stands for."""


@dataclass(eq=False, repr=False)
class Pattern:
    """A parsed pattern, with all that later layers need to know about its engine.

    The defaults describe Python's `re`.
    """

    dialect: str
    """The name of the dialect, or "automaton"."""
    source: str | bytes
    tree: Node
    flags: str = ""
    """The flags given outside the pattern's text, as the dialect's letters in a fixed order."""
    group_count: int = 0
    group_names: Mapping[int, str] = field(default_factory=dict)
    chosen_groups: tuple[int, ...] | None = None
    """The numbers of the groups to compare, in the order of the option `groups`; None for all.

    The whole match can be chosen as group 0.
    """
    compares_match: bool = True
    """Whether the span of the whole match is compared with the other side's."""
    has_global_flag: bool | None = None
    """Whether the pattern was written with the flag g, or None if its notation has no such flag."""
    units: Units = Units.CODE_POINTS
    universe: CharSet | None = ALL_CHARS
    """The characters that an input may have; None for those that the operands mention."""
    step: Node | None = None
    """Matches one of the engine's characters. Set if the tree was rewritten to smaller units."""
    stride: Node | None = None
    """What a search steps over after a failed attempt, if that can be more than one character."""
    preference: Preference = Preference.FIRST
    sticky: bool = False
    """Whether a search tries only the position at which it begins."""
    search_start: Node | None = None
    """If set, a search tries only the positions before a character that this node matches."""
    restart: Restart = Restart.RETRY_NONEMPTY
    quirks: tuple[Quirk, ...] = ()
    conditional_notes: Collection[ConditionalNote] = ()
    engine: Callable[[str, str], list[Spans]] | None = None
    """Returns the real engine's matches for (text, mode), if it is available to settle a quirk."""
    optimizer: Callable[["Pattern"], "Pattern"] | None = None
    """Rewrites the pattern as the engine's compiler does, which changes only the matching time."""
    searched_tail: int | None = None
    """Set by `optimizer` if a search looks at only this many characters at the end of the text."""
    compiled_loops: Callable[["Pattern"], Mapping[Span, CompiledLoop]] | None = None
    """Returns how the engine runs the repeat at each span, given the result of `optimizer`."""
    older_readings: Callable[[], list[OlderReading]] | None = None
    """Returns how older releases of the engine read the pattern. Only notes use it."""
    origin: Hashable | None = field(default=None, init=False)
    """Everything that the engine is given. Patterns with equal origins behave alike.

    `dataclasses.replace` resets it to None, so a changed copy never passes for the original.
    """

    def __post_init__(self) -> None:
        self.nodes = postorder(self.tree)
        self.node_types = set(map(type, self.nodes))
        self.referenced_groups: list[int] = []
        """The groups that a backreference or a conditional names."""
        self.backreferenced_groups: set[int] = set()
        """The groups that a backreference names."""
        if Backreference in self.node_types or Conditional in self.node_types:
            self.backreferenced_groups = {
                n.number for n in self.nodes if isinstance(n, Backreference)
            }
            conditions = {n.number for n in self.nodes if isinstance(n, Conditional)}
            self.referenced_groups = sorted(self.backreferenced_groups | conditions)

    @property
    def identity(self) -> tuple[str, str | bytes, str]:
        """Return the dialect, the source and the flags."""
        return self.dialect, self.source, self.flags

    def used_as(self, use: Hashable, **changes: Any) -> "Pattern":
        """Return a copy with `changes` applied, and with `use` recorded in its origin.

        `use` and this pattern must determine the changes, so that equal origins still behave alike.
        """
        changed = replace(self, **changes)
        changed.origin = None if self.origin is None else (self.origin, use)
        return changed

    def has_origin_of(self, other: "Pattern") -> bool:
        """Return True if both patterns are the same text, given to one engine in the same way."""
        return self.origin is not None and self.origin == other.origin

    def numbers_of(self, key: int | str) -> list[int]:
        """Return the numbers of the groups that have the number or name `key`."""
        if isinstance(key, int):
            return [key] if 0 < key <= self.group_count else []
        return [number for number, name in self.group_names.items() if name == key]

    def compared_as(self, number: int) -> list[int]:
        """Return the indexes of group `number` among the compared spans. The whole match is 0."""
        if self.chosen_groups is None:
            places = [number]
        else:
            chosen = (0, *self.chosen_groups)
            places = [index for index, group in enumerate(chosen) if group == number]
        return places if self.compares_match else [place for place in places if place > 0]

    def compared(self, spans: Spans) -> Spans:
        """Return the spans that are compared: the whole match or None, then the chosen groups."""
        chosen = self.chosen_groups
        groups = spans[1:] if chosen is None else [spans[number] for number in chosen]
        return (spans[0] if self.compares_match else None, *groups)

    def quirks_for(self, mode: str, same: str, chars: CharSet) -> tuple[Quirk, ...]:
        """Return the quirks that matter for `mode` and `same`, on inputs made of `chars`."""
        return tuple(quirk for quirk in self.quirks if quirk.applies(mode, same, chars))

    def require_order(self, mode: str) -> None:
        """Raise Unsupported if the pattern does not define which of several matches is found."""
        if self.preference is Preference.NONE:
            raise Unsupported(
                f"spans under {mode} for an operand of kind {self.dialect}",
                why="it is a set of strings, so no match is the first; ask for the same strings",
            )
