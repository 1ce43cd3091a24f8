"""A question about two operands, the goals of a search, and the confirmation of a witness."""

from copy import copy
from dataclasses import replace
from enum import Enum
from typing import NamedTuple

from ..charset import NO_CHARS, CharSet
from ..decide.machines import SearchProgress
from ..errors import SIDE_NAMES, LimitExceeded, RegexEquivError, Unsupported, UsageError
from ..lowering.builder import Restriction, TermBuilder
from ..matching.matcher import Matcher
from ..matching.observing import visible
from ..options import Options
from ..runtime.budget import Budget
from ..syntax.bounds import with_length_limits_applied
from ..syntax.nodes import Boundary, Look
from ..syntax.pattern import Pattern, Preference, Spans, Units
from ..syntax.references import (
    NO_REFERENCES,
    References,
    survey_references,
    without_needless_case_folding,
)
from ..syntax.rewrites import with_atomic_idiom_resolved, with_lookbehind_groups_hoisted
from ..syntax.template import Template
from ..syntax.tree_facts import UNBOUNDED_WIDTH, Widths
from ..text import counted
from .groups import with_chosen_groups
from .inputs import Inputs
from .operands import check_flags_apply, pattern_of, read_restrictions

# Each character that a backreference can repeat is a class of its own. With more characters than
# this, exact automata are large, and a bounded search is tried first.
MAX_CAPTURED_CHARS = 16


class Goal(Enum):
    """The kind of string that a search looks for."""

    DIFFERENT = "the two differ on it"
    ONLY_LEFT = "only the left matches it"
    ONLY_RIGHT = "only the right matches it"
    BOTH = "both match it"
    EITHER = "at least one matches it"


class Witness(NamedTuple):
    """A string that meets a goal.

    `matches` has each side's matches on the string, or is None if they did not have to be computed.
    """

    text: str
    matches: list[list[Spans]] | None = None
    left_matches: bool = False
    is_shortest: bool = True
    outputs: tuple[str | bytes, ...] = ()
    """Each side's output, if the question has templates."""


class Settled(NamedTuple):
    """A definite answer, from a method that returns None when it cannot decide."""

    witness: Witness | None
    """None if it was shown that there is no witness."""


def not_confirmed(text: str) -> Unsupported:
    """Return the error for a string that exact automata found, but that is not a witness."""
    return Unsupported(
        "a pattern on which the engine departs from its documentation",
        why=f"as documented, {text[:200]!r} would settle the question, but it does not",
    )


def _parse_sides(left: object, right: object, options: Options, budget: Budget) -> list[Pattern]:
    """Return the patterns of both operands. An error that one side causes is given its side."""
    side = None if left is right else "left"
    try:
        first = pattern_of(left, options, budget)
        side = "right"
        return [first, first if left is right else pattern_of(right, options, budget)]
    except RegexEquivError as error:
        is_shared = isinstance(error, LimitExceeded) and error.limit in ("timeout", "max_states")
        # An error in flags that apply to both sides is attributed to neither.
        is_shared |= type(error) is UsageError and side == "left" and isinstance(right, str | bytes)
        if side is not None and not is_shared:
            error.side = side
        raise


def _has_compared_group(pattern: Pattern) -> bool:
    """Return True if a group of `pattern` other than the whole match is compared."""
    if pattern.chosen_groups is None:
        return pattern.group_count > 0
    return any(number > 0 for number in pattern.chosen_groups)


def analyze_references(
    pattern: Pattern, inputs: Inputs, budget: Budget
) -> tuple[Pattern, References]:
    """Return `pattern` with its references simplified, and how far automata can follow them."""
    if not pattern.referenced_groups:
        return pattern, NO_REFERENCES
    pattern = without_needless_case_folding(with_atomic_idiom_resolved(pattern), budget)
    return pattern, survey_references(pattern, inputs.universe, budget)


def exact_restriction(
    restriction: Restriction, inputs: Inputs, budget: Budget
) -> tuple[Restriction, CharSet]:
    """Return a restriction in a form that derivatives support, and the characters it captures.

    Raise Unsupported if its automaton would be inexact, since no verdict would then be certain.
    """
    pattern, references = analyze_references(restriction.pattern, inputs, budget)
    for quirk in (*pattern.quirks_for("fullmatch", "strings", inputs.chars), *references.quirks):
        raise quirk.error(pattern.source, restriction.option)
    return restriction._replace(pattern=pattern), references.chars


class Question:
    """Two operands and the options for comparing them, parsed and prepared for the automata.

    `originals` are the operands as parsed. `patterns` are the same two in the common units,
    rewritten so that derivatives can follow them. `same` is the comparison level that the automata
    need, which can be coarser than `options.same`. `group_lists_differ` is True if all groups are
    compared and the sides have different numbers or names of groups, so that every match is a
    difference.
    """

    def __init__(
        self, left: object, right: object, options: Options, budget: Budget | None = None
    ) -> None:
        """Pass `budget` if this question is a step in answering another, to share the limits."""
        self.options = options
        self.budget = budget = budget or options.budget()
        check_flags_apply(options.flags, left, right)
        self.originals = _parse_sides(left, right, options, budget)
        if options.groups is not None or not options.whole_match:
            self.originals = with_chosen_groups(self.originals, options)
        self.templates: list[Template] = []
        """Each side's template, if the question is about the output of substitutions."""
        if options.replace is not None:
            from .templates import with_templates

            self.originals, self.templates = with_templates(self.originals, options, budget)
        first, second = self.originals
        self.given_restrictions = read_restrictions(first, options, budget)
        """`within` and `excluding` as they were parsed, in their own units."""
        self.inputs = Inputs(
            self.originals, self.given_restrictions, options.alphabet_chars, budget
        )
        self.iterations = 0
        self.progress = SearchProgress()
        """How far the exact search for a difference has got."""
        self.same = "strings" if options.same == "strings" else self._effective_comparison_level()
        self.group_lists_differ = (
            self.same == "groups"
            and first.chosen_groups is None
            and (first.group_count != second.group_count or first.group_names != second.group_names)
        )
        if self.group_lists_differ:
            self.same = "strings"
        self.captured = NO_CHARS
        """The characters that a backreference can repeat."""
        self.crosses_lookaround = False
        """Whether a reference reads a group across a lookaround that automata cannot follow."""
        self.unsupported: list[Unsupported] = []
        """The constructs that automata cannot follow. If there are none, the automata are exact."""
        self.has_engine_quirks = False
        """Whether an engine may depart from one of the two trees on this question."""
        self.patterns = list(map(self._prepare, self.inputs.patterns, SIDE_NAMES))
        self.restrictions: list[Restriction] = []
        for restriction in self.inputs.restrictions:
            self.restrict(restriction)

    @property
    def captures_many_chars(self) -> bool:
        """Return True if backreferences can repeat so many characters that automata get large."""
        return self.captured is not NO_CHARS and len(self.captured) > MAX_CAPTURED_CHARS

    @property
    def may_restart_apart(self) -> bool:
        """Return True if the sides can agree although their searches restart at other places."""
        return self.options.mode == "finditer" and not self.originals[0].compares_match

    @property
    def known_so_far(self) -> str:
        """Return a message that says up to what length the sides agree, or "" if none is known."""
        if self.progress.length < 1 or self.restrictions:
            return ""
        units = {Units.BYTES: "byte", Units.CODE_UNITS: "code unit"}
        unit = units.get(self.inputs.units, "character") if self.inputs.domain else "character"
        return f"they agree on every string of up to {counted(self.progress.length, unit)}"

    def undecided(self, cause: Unsupported) -> Unsupported:
        """Return `cause`, saying also that a bounded search found no witness."""
        why = f"{cause.why}; a search for a string that settles the question found none"
        why = "; ".join(filter(None, [why, self.known_so_far]))
        error = Unsupported(cause.construct, cause.pattern, cause.position, why)
        error.side, error.part = cause.side, cause.part
        return error

    def _effective_comparison_level(self) -> str:
        """Return the coarsest comparison level that gives the same answer as `options.same`.

        Raise Unsupported if an operand does not define the spans or groups that are compared.
        """
        same, mode = self.options.same, self.options.mode
        with_groups = list(filter(_has_compared_group, self.originals))
        if same in ("groups", "output"):
            same = "groups" if with_groups else "spans"
        if same == "groups" and any(p.preference is Preference.LONGEST for p in with_groups):
            why = (
                "GNU's tools fill them by no fixed rule where there is a choice; "
                "compare the spans instead"
            )
            raise Unsupported("the groups of a POSIX pattern", why=why)
        if same == "spans" and mode != "finditer" and not self.originals[0].compares_match:
            return "strings"
        if mode != "fullmatch":
            for pattern in self.originals:
                pattern.require_order(mode)
        elif same == "spans" and not any(Boundary in p.node_types for p in self.originals):
            return "strings"
        return same

    def _prepare(self, pattern: Pattern, side: str) -> Pattern:
        """Return `pattern` in a form that derivatives can follow, with only the quirks that apply.

        Record in this question whatever makes the pattern's automaton inexact or large.
        """
        if pattern.quirks:
            engine_quirks = pattern.quirks_for(self.options.mode, self.same, self.inputs.chars)
            self.has_engine_quirks |= bool(engine_quirks)
            pattern = replace(pattern, quirks=engine_quirks)
        pattern, references = analyze_references(pattern, self.inputs, self.budget)
        if self.same == "groups" and Look in pattern.node_types:
            # Hoisting can add quirks. They always apply here, and are not the engine's.
            pattern = with_lookbehind_groups_hoisted(pattern, self.budget)
        for quirk in pattern.quirks:
            self.unsupported.append(quirk.error(pattern.source, side))
        if references is not NO_REFERENCES:
            self.captured |= references.chars
            self.crosses_lookaround |= references.across_lookaround is not None
            self.unsupported += (quirk.error(pattern.source, side) for quirk in references.quirks)
        return pattern

    def restrict(self, restriction: Restriction) -> None:
        """Narrow the inputs by a restriction whose pattern is in the question's units."""
        exact, captured = exact_restriction(restriction, self.inputs, self.budget)
        self.restrictions.append(exact)
        self.captured |= captured

    def with_patterns(self, patterns: list[Pattern], same: str | None = None) -> "Question":
        """Return a copy that compares other patterns, with the same inputs and budget."""
        changed = copy(self)
        changed.patterns, changed.same = patterns, same or self.same
        return changed

    def about_matches(self) -> "Question":
        """Return a copy that compares the matches and the groups that the templates insert."""
        changed = copy(self)
        changed.options = replace(self.options, replace=None, same=self.same)
        changed.templates = []
        return changed

    def with_length_limits_applied(self, patterns: list[Pattern]) -> list[Pattern]:
        """Return `patterns` without the bounds and length checks that cannot affect the answer."""
        widths = Widths(self.budget)
        longest_inputs = [
            widths.of(pattern.tree)[1]
            for pattern, must_match in self.restrictions
            if must_match and not pattern.referenced_groups
        ]
        limit = min(longest_inputs, default=UNBOUNDED_WIDTH)
        return with_length_limits_applied(patterns, self.options.mode, limit, self.budget)

    def builder(self, samples: CharSet | None = None) -> TermBuilder:
        """Return a builder of exact terms, or of terms over only the characters `samples`.

        Each of `samples` is a class of its own.
        """
        universe = self.inputs.universe if samples is None else samples
        isolated = self.captured if samples is None else samples
        return TermBuilder(
            self.patterns, universe, self.budget, isolated, self.inputs.domain, self.restrictions
        )

    def confirmed(
        self, text: str, goal: Goal, is_shortest: bool = True, left_matches: bool | None = None
    ) -> Witness | None:
        """Return `text` as a witness for `goal`, or None if it is not one.

        Every witness is made here, so that each is checked against the alphabet, `within` and
        `excluding`. Both patterns are matched against it too, unless exact automata for the same
        strings have already shown whether the left one matches: that is `left_matches`.
        """
        if not self.is_input(text):
            return None
        if left_matches is not None:
            return Witness(text, None, left_matches, is_shortest)
        mode, same = self.options.mode, self.options.same
        if self.templates:
            return self._confirmed_by_outputs(text, is_shortest)
        level = "strings" if self.group_lists_differ else same
        matches = [self.inputs.matches(side, text, mode, level) for side in (0, 1)]
        left, right = map(visible, self.originals, matches, (same, same))
        meets_goal = {
            Goal.DIFFERENT: left != right,
            Goal.ONLY_LEFT: left and not right,
            Goal.ONLY_RIGHT: right and not left,
            Goal.BOTH: left and right,
        }[goal]
        return Witness(text, matches, bool(left), is_shortest) if meets_goal else None

    def _confirmed_by_outputs(self, text: str, is_shortest: bool) -> Witness | None:
        left, right = (self.output(side, text) for side in (0, 1))
        if left == right:
            return None
        matches = [self.inputs.matches(side, text, self.options.mode, "spans") for side in (0, 1)]
        return Witness(text, matches, bool(matches[0]), is_shortest, (left, right))

    def output(self, side: int, text: str) -> str | bytes:
        """Return the result of one side's substitution on `text`, as users are shown it."""
        return self.inputs.output(side, text, self.options.mode, self.templates[side])

    def is_input(self, text: str) -> bool:
        """Return True if `text` is among the inputs that the question is about."""
        return self.inputs.includes(text) and all(
            bool(Matcher(pattern, text, self.budget).matches("fullmatch")) == must_match
            for pattern, must_match in self.restrictions
        )
