"""When "there is no such string" may be believed, though the automata may be inexact.

Each function is one rule. A string that is found needs none: it is confirmed by matching it.
"""

from dataclasses import fields
from functools import partial

from ..decide.heuristics.auto import shortest_difference
from ..derivatives.automaton import PartialDerivativeAutomaton
from ..lowering.abstraction import Abstraction
from ..lowering.builder import TermBuilder
from ..syntax.analysis import have_one_shape
from ..syntax.pattern import Pattern
from .question import Goal, Question

_BYTES_OVER_LETTERS = 5_000_000
# The fields of a pattern that only describe it, or that the rules below compare by other means.
_DESCRIPTIVE = {"source", "flags", "origin", "remarks", "engine", "tree", "caveats", "group_names"}
# A field that is added to Pattern is compared unless it is listed above.
_SETTINGS = [field.name for field in fields(Pattern) if field.name not in _DESCRIPTIVE]
# The settings that do not affect how a search applies a tree that is in the question's units.
_ABOUT_THE_TREE = {"dialect", "group_count", "chosen_groups", "units", "universe"}


def trees_decide(question: Question, goal: Goal) -> bool:
    """Whether the engines have a string of that kind exactly where the trees' automata do."""
    if question.crosses_lookaround:
        return False
    has_quirks = any(pattern.quirks for pattern in question.patterns)
    return not has_quirks or _extra_matches_cancel(question, goal)


def _extra_matches_cancel(question: Question, goal: Goal) -> bool:
    """If both engines find the same extra matches, they differ only where the trees do."""
    left, right = (pattern.quirks for pattern in question.patterns)
    if not (len(left) == len(right) == 1 and left[0].finds_more and right[0].finds_more):
        return False
    # An extra match has groups of its own, moves the matches after it, and is one that both share.
    sees_only_one_span = question.options.mode == "search" or question.same == "strings"
    return (
        left[0].only_with == right[0].only_with
        and sees_only_one_span
        and question.options.same != "groups"
        and goal is not Goal.BOTH
    )


def are_the_same_to_the_engine(question: Question) -> bool:
    """Return True if the engine is known to behave alike on both patterns. False means unknown.

    There are two grounds. Either the engine is given the same text in the same way. Or the patterns
    have the same tree and settings, and every caveat says that the tree decides the behaviour.
    """
    left, right = question.originals
    if left.has_origin_of(right):
        return True
    mode, chars = question.options.mode, question.inputs.chars
    left_quirks, right_quirks = (
        pattern.quirks_for(mode, question.same, chars) for pattern in (left, right)
    )
    return (
        all(quirk.depends_only_on_tree for quirk in left_quirks + right_quirks)
        and [c.construct for c in left_quirks] == [c.construct for c in right_quirks]
        and not question.shapes_differ
        and all(getattr(left, name) == getattr(right, name) for name in _SETTINGS)
        and have_one_shape(left.tree, right.tree, question.budget)
    )


def are_applied_alike(left: Pattern, right: Pattern) -> bool:
    """Return True if two patterns in the same units find the same matches when their trees do."""
    names = set(_SETTINGS) - _ABOUT_THE_TREE
    return all(getattr(left, name) == getattr(right, name) for name in names)


def have_one_normal_form(
    question: Question, patterns: list[Pattern], builder: TermBuilder, by_language: bool
) -> bool:
    """Equal terms mean the same, even where they have no finite automaton.

    `patterns` are the question's, respelled. `by_language` says that the terms may forget order;
    it is then enough that they are equivalent with their groups and references taken for letters.
    """
    mode, same = question.options.mode, question.same
    if question.shapes_differ or question.has_engine_quirks:
        return False
    bodies = [builder.lower(pattern, same, opaque=not by_language).term for pattern in patterns]
    if not by_language:
        first, second = map(builder.searches, patterns, bodies, (mode, mode))
        return first == second
    left, right = map(builder.language, patterns, bodies, (mode, mode))
    abstraction = Abstraction(builder.table, left, right)
    machine = PartialDerivativeAutomaton(abstraction.table)
    search = partial(shortest_difference, machine, *abstraction.terms, question.budget)
    outcome = question.budget.attempt(_BYTES_OVER_LETTERS, search)
    return outcome is not None and outcome.word is None
