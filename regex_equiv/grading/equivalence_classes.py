"""Group the wrong answers that match the same strings."""

from collections import defaultdict
from collections.abc import Hashable
from contextlib import suppress

from ..automata.constructions import canonical_form
from ..errors import Undecided
from ..options import Options
from ..questions.answering import WitnessFinder
from ..questions.operands import ParsedOperand
from ..questions.question import Goal, Question
from ..runtime.budget import step_budget
from ..syntax.pattern import Pattern

# The steps for one automaton or one comparison.
_MAX_STEPS = 1_000_000
# Homework has small automata. An answer with a larger one is compared in pairs instead.
_MAX_DFA_STATES = 2_000


def equivalence_classes(
    answers: list[tuple[Pattern, Hashable]], options: Options
) -> list[list[int]]:
    """Return the indexes of `answers` in groups of equivalent ones, the largest group first.

    Each answer is a pattern, and a key that equivalent patterns share. Patterns are grouped by
    their minimal DFA. One that has none is compared with the groups that have its key.
    """
    options = options.updated(flags="")
    by_form: dict[Hashable, list[int]] = defaultdict(list)
    without_form = []
    for index, (pattern, _) in enumerate(answers):
        try:
            budget = step_budget(_MAX_STEPS, _MAX_DFA_STATES)
            by_form[canonical_form(ParsedOperand(pattern), options, budget)].append(index)
        except Undecided:
            without_form.append(index)
    by_key: dict[Hashable, list[list[int]]] = defaultdict(list)
    for group in by_form.values():
        by_key[answers[group[0]][1]].append(group)
    for index in without_form:
        pattern, key = answers[index]
        equivalent = (g for g in by_key[key] if _are_equivalent(answers[g[0]][0], pattern, options))
        if found := next(equivalent, None):
            found.append(index)
        else:
            by_key[key].append([index])
    groups = (group for groups in by_key.values() for group in groups)
    return sorted(groups, key=lambda group: (-len(group), min(group)))


def _are_equivalent(first: Pattern, second: Pattern, options: Options) -> bool:
    """Return True if two patterns match the same strings. False may mean that it is unknown."""
    with suppress(Undecided):
        budget = step_budget(_MAX_STEPS, options.max_states)
        question = Question(ParsedOperand(first), ParsedOperand(second), options, budget)
        return WitnessFinder(question).find(Goal.DIFFERENT) is None
    return False
