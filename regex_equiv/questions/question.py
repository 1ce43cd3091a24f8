"""One question about two patterns: choosing how it can be answered, and checking the answer."""

from dataclasses import dataclass, replace

from ..budget import Budget
from ..charset import NO_CHARS, CharSet
from ..errors import Unsupported
from ..options import Options
from ..syntax.analysis import PLAIN_TYPES, matches_empty
from ..syntax.nodes import Boundary, Look
from ..syntax.pattern import Caveat, Pattern, Spans
from .exact import Goal, Search
from .lineup import Lineup
from .observing import is_delicate, visible
from .space import Space

FEW_CAPTURED_CHARS = 16
"""Each captured character is a class of its own; past this many, samples are tried first."""


@dataclass(slots=True)
class Witness:
    """A string of the kind sought, and each side's matches on it if they had to be worked out."""

    text: str
    matches: list[list[Spans]] | None = None
    left_matches: bool = False
    is_shortest: bool = True


class Question:
    """`same` is the finest sameness on which the automata have to compare the two."""

    def __init__(self, left: Pattern, right: Pattern, options: Options, budget: Budget) -> None:
        self.options = options
        self.budget = budget
        self.originals = [left, right]
        self.lineup = Lineup(self.originals, options.alphabet_chars, budget)
        self.iterations = 0
        self.same = "strings" if options.same == "strings" else self._sameness_that_can_differ()
        self.shapes_differ = self.same == "groups" and (
            left.group_count != right.group_count or left.group_names != right.group_names
        )
        if self.shapes_differ:
            self.same = "strings"
        self.captured = NO_CHARS
        self.crosses_lookaround = False
        self.doubts: list[tuple[Caveat, Pattern]] = []
        """Why the automata may not be exact; with none, they are."""
        self.patterns = [self._prepared(pattern) for pattern in self.lineup.patterns]
        self._exact: Search | None = None

    def _sameness_that_can_differ(self) -> str:
        same, mode = self.options.same, self.options.mode
        if same == "groups" and not any(pattern.group_count for pattern in self.originals):
            same = "spans"
        if mode != "fullmatch":
            for pattern in self.originals:
                pattern.require_order(mode)
        elif same == "spans" and not any(Boundary in p.node_types for p in self.originals):
            return "strings"
        return same

    def _prepared(self, pattern: Pattern) -> Pattern:
        """`pattern` in a form that derivatives can follow, with its doubts noted."""
        if pattern.referenced_groups:
            from ..syntax.rewrites import with_atomic_idiom_resolved
            from .references import survey

            pattern = with_atomic_idiom_resolved(pattern)
            references = survey(pattern, self.lineup.universe, self.budget)
            self.captured |= references.chars
            self.crosses_lookaround |= references.across_lookaround is not None
            caveats = references.across_lookaround, references.too_many_values
            self.doubts += [(caveat, pattern) for caveat in caveats if caveat is not None]
        if self.same == "groups" and Look in pattern.node_types:
            from ..syntax.rewrites import with_lookbehind_groups_hoisted

            pattern = with_lookbehind_groups_hoisted(pattern, self.budget)
        if pattern.caveats:
            relevant = pattern.caveats_for(self.options.mode, self.same, self.lineup.chars)
            self.doubts += [(caveat, pattern) for caveat in relevant]
            pattern = replace(pattern, caveats=relevant)
        return pattern

    def space(self, universe: CharSet, isolated: CharSet = NO_CHARS) -> Space:
        return Space(self.patterns, universe, self.budget, isolated, self.lineup.domain)

    def search(self, space: Space, max_capture: int | None = None) -> Search:
        mode, algorithm = self.options.mode, self.options.algorithm
        return Search(space, self.patterns, mode, self.same, algorithm, max_capture)

    def sought(self, goal: Goal) -> Goal:
        # Groups that differ in number or name differ on every match.
        return Goal.EITHER if self.shapes_differ else goal

    def find(self, goal: Goal) -> Witness | None:
        """A string of that kind, or None if there is none. Raises Undecided if neither is shown."""
        if self.doubts or (self.captured.bits and len(self.captured) > FEW_CAPTURED_CHARS):
            from .tentative import Inquiry

            return Inquiry(self, goal).find()
        if goal is Goal.DIFFERENT and self._is_plain():
            # Many pairs differ on the empty string, and that shows before any term is built.
            left, right = self.patterns
            if (left_matches := matches_empty(left.nodes)) != matches_empty(right.nodes):
                self.iterations += 1
                return Witness("", None, left_matches)
        return self.find_exactly(goal)

    def _is_plain(self) -> bool:
        left, right = self.patterns
        return (
            self.options.same == "strings"
            and self.options.algorithm == "auto"
            and left.node_types <= PLAIN_TYPES
            and right.node_types <= PLAIN_TYPES
            and left.search_start is right.search_start is None
        )

    def exact_search(self) -> Search:
        if self._exact is None:
            self._exact = self.search(self.space(self.lineup.universe, self.captured))
        return self._exact

    def find_exactly(self, goal: Goal) -> Witness | None:
        search = self.exact_search()
        word, iterations = search.find(self.sought(goal))
        self.iterations += iterations
        if word is None:
            return None
        text = search.alphabet.spell(word)
        if not text.isascii() and self.lineup.exclude_split_pairs(text):
            self._exact = None
            return self.find_exactly(goal)
        if self.options.same == "strings" and not any(map(is_delicate, self.originals)):
            return Witness(text, left_matches=search.left_accepts(word))
        witness = self.confirmed(text, goal)
        if witness is None:
            raise Unsupported(
                "a pattern on which the engine departs from its documentation",
                why=f"by that, {text[:200]!r} would settle the question, and it does not",
            )
        return witness

    def confirmed(self, text: str, goal: Goal, is_shortest: bool = True) -> Witness | None:
        """`text` as a witness, if really matching it shows it to be one."""
        mode, same = self.options.mode, self.options.same
        needed = "strings" if self.shapes_differ else same
        matches = [self.lineup.matches(side, text, mode, needed) for side in (0, 1)]
        left, right = map(visible, self.originals, matches, (same, same))
        holds = {
            Goal.DIFFERENT: left != right,
            Goal.ONLY_LEFT: left and not right,
            Goal.ONLY_RIGHT: right and not left,
            Goal.BOTH: left and right,
        }[goal]
        return Witness(text, matches, bool(left), is_shortest) if holds else None
