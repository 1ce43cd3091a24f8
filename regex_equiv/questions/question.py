"""One question about two patterns: choosing how it can be answered, and checking the answer."""

from dataclasses import dataclass
from functools import cached_property

from ..budget import Budget
from ..charset import NO_CHARS, CharSet
from ..errors import OperandTypeError, Unsupported
from ..options import Options
from ..syntax.nodes import Boundary, Look
from ..syntax.pattern import Caveat, Pattern, Spans, Units
from .exact import Goal, Search
from .observing import is_delicate, observe, visible
from .space import Space, universe_of

FEW_CAPTURED_CHARS = 16
"""Each captured character is a class of its own; past this many, samples are tried first."""


@dataclass(frozen=True)
class Witness:
    """A string of the kind sought, and each side's matches on it if they had to be worked out."""

    text: str
    matches: list[list[Spans]] | None = None
    left_matches: bool = False
    is_shortest: bool = True


class Question:
    def __init__(self, left: Pattern, right: Pattern, options: Options, budget: Budget) -> None:
        if (left.units is Units.BYTES) != (right.units is Units.BYTES):
            raise OperandTypeError("cannot compare a bytes pattern with a str pattern")
        self.options = options
        self.budget = budget
        self.originals = self.patterns = [left, right]
        self.universe = universe_of(self.patterns, options.alphabet_chars)
        self.domain: Pattern | None = None
        self.iterations = 0
        self.same = self._sameness_that_can_differ()
        self.shapes_differ = self.same == "groups" and (
            left.group_count != right.group_count or left.group_names != right.group_names
        )
        if self.shapes_differ:
            self.same = "strings"
        self.captured = NO_CHARS
        self.crosses_lookaround = False
        self.doubts: list[tuple[Caveat, Pattern]] = []
        """Why the automata may not be exact; with none, they are."""
        self.patterns = [self._prepared(pattern) for pattern in self.patterns]

    def _sameness_that_can_differ(self) -> str:
        same, mode = self.options.same, self.options.mode
        if same == "groups" and not any(pattern.group_count for pattern in self.patterns):
            same = "spans"
        moves_start = any(Boundary in pattern.node_types for pattern in self.patterns)
        if same == "spans" and mode == "fullmatch" and not moves_start:
            return "strings"
        if same != "strings" and mode != "fullmatch":
            for pattern in self.patterns:
                pattern.require_order(mode)
        return same

    def _prepared(self, pattern: Pattern) -> Pattern:
        """`pattern` in a form that derivatives can follow, with its doubts noted."""
        if pattern.referenced_groups or (self.same == "groups" and Look in pattern.node_types):
            from ..syntax import rewrites
            from .references import survey

            if pattern.referenced_groups:
                pattern = rewrites.with_atomic_idiom_resolved(pattern)
                references = survey(pattern, self.universe, self.budget)
                self.captured |= references.chars
                for caveat in filter(
                    None, (references.across_lookaround, references.too_many_values)
                ):
                    self.doubts.append((caveat, pattern))
                self.crosses_lookaround |= references.across_lookaround is not None
            if self.same == "groups":
                pattern = rewrites.with_lookbehind_groups_hoisted(pattern, self.budget)
        if pattern.caveats and (own := pattern.caveat(self.options.mode, self.same)):
            self.doubts.append((own, pattern))
        return pattern

    def search(
        self, universe: CharSet, isolated: CharSet, max_capture: int | None = None
    ) -> tuple[Space, Search]:
        space = Space(self.patterns, universe, self.budget, isolated, self.domain)
        mode, algorithm = self.options.mode, self.options.algorithm
        return space, Search(space, self.patterns, mode, self.same, algorithm, max_capture)

    @cached_property
    def _exact(self) -> tuple[Space, Search]:
        return self.search(self.universe, self.captured)

    def sought(self, goal: Goal) -> Goal:
        # Groups that differ in number or name differ on every match.
        return Goal.EITHER if self.shapes_differ else goal

    def find(self, goal: Goal) -> Witness | None:
        """A string of that kind, or None if there is none. Raises Undecided if neither is shown."""
        if self.doubts or len(self.captured) > FEW_CAPTURED_CHARS:
            from .tentative import Inquiry

            return Inquiry(self, goal).find()
        return self.find_exactly(goal)

    def find_exactly(self, goal: Goal) -> Witness | None:
        space, search = self._exact
        word = search.find(self.sought(goal))
        self.iterations = search.iterations
        if word is None:
            return None
        text = space.alphabet.spell(word)
        if self.options.same == "strings" and not any(map(is_delicate, self.originals)):
            return Witness(text, left_matches=search.left_accepts(word))
        witness = self.confirmed(text, goal)
        if witness is None:
            raise Unsupported(
                "a pattern on which the engine departs from its documentation",
                why=f"it should settle the question on {text[:200]!r}, and does not",
            )
        return witness

    def confirmed(self, text: str, goal: Goal, is_shortest: bool = True) -> Witness | None:
        """`text` as a witness, if really matching it shows it to be one."""
        mode, same = self.options.mode, "strings" if self.shapes_differ else self.options.same
        matches = [observe(pattern, text, mode, same, self.budget) for pattern in self.originals]
        left, right = (
            visible(pattern, found, self.options.same)
            for pattern, found in zip(self.originals, matches, strict=True)
        )
        holds = {
            Goal.DIFFERENT: left != right,
            Goal.ONLY_LEFT: left and not right,
            Goal.ONLY_RIGHT: right and not left,
            Goal.BOTH: left and right,
        }[goal]
        return Witness(text, matches, bool(left), is_shortest) if holds else None

    def is_input(self, text: str) -> bool:
        return True
