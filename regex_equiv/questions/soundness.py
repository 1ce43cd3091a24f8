"""The rules for concluding that there is no witness, although the automata may be inexact.

Each function is one rule. A witness that is found needs no rule, as it is confirmed by matching.
"""

from dataclasses import fields
from functools import partial

from ..decide.heuristics.auto import shortest_difference
from ..derivatives.automaton import PartialDerivativeAutomaton
from ..lowering.abstraction import Abstraction
from ..lowering.builder import TermBuilder
from ..syntax.pattern import Pattern
from ..syntax.tree_facts import have_same_structure
from .question import Goal, Question

_BYTES_FOR_ABSTRACTION = 5_000_000
# The fields of a pattern that only describe it, or that the rules below compare by other means.
_DESCRIPTIVE_FIELDS = {
    "source",
    "flags",
    "origin",
    "conditional_notes",
    "engine",
    "optimizer",
    "compiled_loops",
    "searched_tail",
    "older_readings",
    "tree",
    "quirks",
    "group_names",
    "has_global_flag",
}
# A field that is added to Pattern is compared unless it is listed above.
_SETTING_FIELDS = [field.name for field in fields(Pattern) if field.name not in _DESCRIPTIVE_FIELDS]
# The settings that do not affect how a search applies a tree that is in the question's units.
_FIELDS_IRRELEVANT_TO_SEARCH = {"dialect", "group_count", "chosen_groups", "units", "universe"}


def trees_decide(question: Question, goal: Goal) -> bool:
    """Return True if the engines have a witness for `goal` exactly when the automata have one."""
    if question.crosses_lookaround:
        return False
    has_quirks = any(pattern.quirks for pattern in question.patterns)
    return not has_quirks or _extra_matches_cancel(question, goal)


def _extra_matches_cancel(question: Question, goal: Goal) -> bool:
    """Return True if each side's only quirk adds the same matches, so that none is a witness.

    The engines then differ only where the trees do.
    """
    left, right = (pattern.quirks for pattern in question.patterns)
    if not (
        len(left) == len(right) == 1
        and left[0].only_adds_empty_matches
        and right[0].only_adds_empty_matches
    ):
        return False
    # An extra match has its own groups and moves the matches after it, so neither may be compared.
    # It is also a match on both sides, so it would be a witness for Goal.BOTH.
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
    have the same tree and settings, and every quirk says that the tree decides the behaviour.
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
        and [q.construct for q in left_quirks] == [q.construct for q in right_quirks]
        and not question.group_lists_differ
        and all(getattr(left, name) == getattr(right, name) for name in _SETTING_FIELDS)
        and have_same_structure(left.tree, right.tree, question.budget)
    )


def are_applied_alike(left: Pattern, right: Pattern) -> bool:
    """Return True if two patterns in the same units find the same matches when their trees do."""
    names = set(_SETTING_FIELDS) - _FIELDS_IRRELEVANT_TO_SEARCH
    return all(getattr(left, name) == getattr(right, name) for name in names)


def have_one_normal_form(
    question: Question, patterns: list[Pattern], builder: TermBuilder, by_language: bool
) -> bool:
    """Return True if the patterns' terms show them to be equivalent. False means unknown.

    Equal terms match alike, even if they have no finite automaton. `patterns` are the question's
    patterns after normalisation. If `by_language` is True, the terms may ignore the order of
    alternatives. It is then enough that they are equivalent when their groups and references are
    treated as letters.
    """
    mode, same = question.options.mode, question.same
    if question.group_lists_differ or question.has_engine_quirks:
        return False
    bodies = [builder.lower(pattern, same, opaque=not by_language).term for pattern in patterns]
    if not by_language:
        first, second = map(builder.searches, patterns, bodies, (mode, mode))
        if first == second and question.may_restart_apart:
            first, second = map(builder.scans, patterns, bodies)
        return first == second
    left, right = map(builder.language, patterns, bodies, (mode, mode))
    abstraction = Abstraction(builder.table, left, right)
    machine = PartialDerivativeAutomaton(abstraction.table)
    search = partial(shortest_difference, machine, *abstraction.terms, question.budget)
    outcome = question.budget.attempt(_BYTES_FOR_ABSTRACTION, search)
    return outcome is not None and outcome.word is None
