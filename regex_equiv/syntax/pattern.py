"""A dialect's whole account of one pattern: its tree, and how its engine applies it."""

from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any, NamedTuple

from ..charset import ALL_CHARS, CharSet
from ..errors import Unsupported
from ..text import as_text, code_points, code_units
from .nodes import Backreference, Conditional, Node, postorder

MODES = ("fullmatch", "match", "search", "finditer")
COMPARISON_LEVELS = ("strings", "spans", "groups")

Span = tuple[int, int]
Spans = tuple[Span | None, ...]
"""One match: the span of the whole, then of each group, None where it took no part."""


class Units(Enum):
    """What one character of the input is."""

    BYTES = "bytes"
    CODE_UNITS = "UTF-16 code units"
    CODE_POINTS = "code points"
    PAIRED_CODE_UNITS = "code points, with a pair of surrogates read as one"

    @property
    def size(self) -> "Units":
        return Units.CODE_POINTS if self is Units.PAIRED_CODE_UNITS else self

    def split(self, string: str | bytes) -> str:
        """`string` with one character for each unit. In a str, U+0000 to U+00FF can be bytes."""
        text = as_text(string)
        if self is Units.BYTES and not text.isascii() and max(text) > "\xff":
            return as_text(text.encode("utf-8", "surrogatepass"))
        if self is Units.CODE_UNITS:
            return code_units(text)
        return code_points(text) if self is Units.PAIRED_CODE_UNITS else text


class Restart(Enum):
    """Where `finditer` looks for the next match."""

    RETRY_NONEMPTY = "after an empty match, first for a longer one at the same place"
    ADVANCE = "after an empty match, one character on"
    ADVANCE_AND_SKIP_ADJACENT = "as ADVANCE, and an empty match that touches the last is skipped"


class Quirk(NamedTuple):
    """A construct on which the tree may not do what the engine does.

    It matters for the sameness `affects` and every finer one, in `modes`. There no verdict
    rests on the tree alone.
    """

    construct: str
    position: int
    why: str
    affects: str = "strings"
    modes: tuple[str, ...] = MODES
    only_with: CharSet = ALL_CHARS
    """It matters only on inputs that have one of these characters."""
    finds_more: bool = False
    """Whether the engine merely finds an empty match inside each of those characters."""
    depends_only_on_tree: bool = False
    """Whether the engine is known to treat all patterns with one tree alike at this construct.

    By default the engine's behaviour may depend on any detail of how the pattern is written.
    """

    def applies(self, mode: str, same: str, chars: CharSet) -> bool:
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
    """Return the caveat for `\\G` or `\\K`, which test or move the start of a later search."""
    why = "where the next search starts is not followed past it"
    # Each has a node of its own, and the tree describes any single attempt exactly.
    return Quirk(construct, position, why, "spans", ("finditer",), depends_only_on_tree=True)


class ConditionalNote(NamedTuple):
    """What a reader noticed that may deserve a note, if inputs can have one of `only_with`."""

    kind: str
    text: str
    only_with: CharSet = ALL_CHARS
    needs_counterexample: bool = False
    """Whether it is worth a note only if a counterexample has one of those."""
    modes: tuple[str, ...] = MODES


@dataclass(eq=False, repr=False)
class Pattern:
    """The defaults are those of Python's `re`."""

    dialect: str
    """The name of the dialect, or "automaton"."""
    source: str | bytes
    tree: Node
    flags: str = ""
    """The flags given from outside, as the dialect's letters in a fixed order."""
    group_count: int = 0
    group_names: Mapping[int, str] = field(default_factory=dict)
    chosen_groups: tuple[int, ...] | None = None
    """The numbers of the groups that are compared, in the order of their pairs; None for all."""
    units: Units = Units.CODE_POINTS
    universe: CharSet | None = ALL_CHARS
    """The characters that an input may have; None for those that the operands mention."""
    step: Node | None = None
    """One character, if the tree was rewritten to smaller units than the engine's."""
    stride: Node | None = None
    """What a search steps over after a failed attempt, if that can be more than one character."""
    prefers_longest: bool = False
    """Whether the match at a place is the longest, not the first. Its groups are then unknown."""
    ordered: bool = True
    """False if the pattern is only a set of strings, so that no match is the first."""
    sticky: bool = False
    """Whether a search tries only the place where it begins."""
    search_start: Node | None = None
    """If set, a search tries only the places where this one character follows."""
    restart: Restart = Restart.RETRY_NONEMPTY
    quirks: tuple[Quirk, ...] = ()
    conditional_notes: Collection[ConditionalNote] = ()
    engine: Callable[[str, str], list[Spans]] | None = None
    """The real engine's matches for (text, mode), if it is at hand to settle a caveat."""
    origin: Hashable | None = field(default=None, init=False)
    """Everything that the engine is given. Patterns with equal origins behave alike.

    `dataclasses.replace` resets it to None, so a changed copy never passes for the original.
    """

    def __post_init__(self) -> None:
        self.nodes = postorder(self.tree)
        self.node_types = set(map(type, self.nodes))
        self.referenced_groups: list[int] = []
        """The groups that a backreference or a conditional names."""
        self.repeated_groups: set[int] = set()
        """Those that a backreference names."""
        if Backreference in self.node_types or Conditional in self.node_types:
            self.repeated_groups = {n.number for n in self.nodes if isinstance(n, Backreference)}
            conditions = {n.number for n in self.nodes if isinstance(n, Conditional)}
            self.referenced_groups = sorted(self.repeated_groups | conditions)

    @property
    def identity(self) -> tuple[str, str | bytes, str]:
        return self.dialect, self.source, self.flags

    def used_as(self, use: Hashable, **changes: Any) -> "Pattern":
        """Return a copy with `changes`, which must follow from `use` and this pattern alone."""
        changed = replace(self, **changes)
        changed.origin = None if self.origin is None else (self.origin, use)
        return changed

    def has_origin_of(self, other: "Pattern") -> bool:
        """Return True if both patterns are the same text, given to one engine in the same way."""
        return self.origin is not None and self.origin == other.origin

    def compared_as(self, number: int) -> list[int]:
        """The places at which a group is compared. The whole match is at 0."""
        if self.chosen_groups is None:
            return [number]
        return [place for place, own in enumerate((0, *self.chosen_groups)) if own == number]

    def compared(self, spans: Spans) -> Spans:
        chosen = self.chosen_groups
        return spans if chosen is None else tuple(spans[number] for number in (0, *chosen))

    def quirks_for(self, mode: str, same: str, chars: CharSet) -> tuple[Quirk, ...]:
        return tuple(quirk for quirk in self.quirks if quirk.applies(mode, same, chars))

    def require_order(self, mode: str) -> None:
        if not self.ordered:
            raise Unsupported(
                f"spans under {mode} for an operand of kind {self.dialect}",
                why="it is a set of strings, so no match is the first; ask for the same strings",
            )
