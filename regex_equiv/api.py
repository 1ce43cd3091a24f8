"""The questions that can be asked about two operands."""

import re
from collections.abc import Callable, Iterator
from functools import wraps
from typing import Any, Literal, ParamSpec, TypeAlias, TypeVar, Unpack, overload

from .errors import LimitExceeded, UsageError
from .options import DEFAULTS, OptionArguments, Options, OptionsBesideMode
from .questions.answering import WitnessFinder
from .questions.enumeration import each_difference
from .questions.operands import OffersPattern, Operand
from .questions.question import Goal, Question, Witness
from .results import Behaviour, Comparison, Match, Note, Relation, Side, Stats

_Text: TypeAlias = str | re.Pattern[str] | OffersPattern
_OneMatch: TypeAlias = Literal["fullmatch", "match", "search"]
P = ParamSpec("P")
T = TypeVar("T")


def _releasing_memory(function: Callable[P, T]) -> Callable[P, T]:
    """A traceback would keep the automata alive for as long as a caller keeps the error."""

    @wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> T:
        try:
            return function(*args, **kwargs)
        except LimitExceeded as error:
            bare = LimitExceeded(error.limit, error.message)
            vars(bare).update(vars(error))
        raise bare

    return wrapper


@overload
def compare(
    left: _Text, right: _Text, *, mode: _OneMatch = ..., **options: Unpack[OptionsBesideMode]
) -> Comparison[str, Match]: ...
@overload
def compare(
    left: _Text, right: _Text, *, mode: Literal["finditer"], **options: Unpack[OptionsBesideMode]
) -> Comparison[str, tuple[Match, ...]]: ...
@overload
def compare(
    left: Operand, right: Operand, **options: Unpack[OptionArguments]
) -> Comparison[Any, Any]: ...
@_releasing_memory
def compare(left: Operand, right: Operand, **options: Unpack[OptionArguments]) -> Comparison:
    """Decide whether two operands are equivalent, with a shortest counterexample if not.

    docs/library.md lists the options. Raises PatternError for a bad pattern, and Undecided if
    there is no verdict.
    """
    return comparison_of(Question(left, right, DEFAULTS.updated(**options)))


def comparison_of(question: Question) -> Comparison:
    return comparison_on(question, WitnessFinder(question).find(Goal.DIFFERENT))


def comparison_on(question: Question, witness: Witness | None) -> Comparison:
    setting = _setting(question)
    if witness is None:
        return Comparison(True, None, None, None, *setting)._with_notes(_notes(question, []))
    string = question.inputs.string(witness.text)
    left, right = _behaviour(question, witness, 0), _behaviour(question, witness, 1)
    notes = _notes(question, [string], left is not None, right is not None)
    return Comparison(False, string, left, right, *setting, witness.is_shortest)._with_notes(notes)


@_releasing_memory
def equivalent(left: Operand, right: Operand, **options: Unpack[OptionArguments]) -> bool:
    """Whether `compare` finds the two equivalent."""
    question = Question(left, right, DEFAULTS.updated(**options))
    return not _exists(question, Goal.DIFFERENT)


def counterexamples(
    left: Operand, right: Operand, **options: Unpack[OptionArguments]
) -> Iterator[Any]:
    """Strings on which the two differ, shortest first.

    No two differ only in characters that both treat alike. A `timeout` that is given is for all of
    them together, and the default one for each.
    """
    question = Question(left, right, DEFAULTS.updated(**options))
    strings = (question.inputs.string(witness.text) for witness in each_difference(question))
    return question.budget.on_demand(strings, renew="timeout" not in options)


def assert_equivalent(left: Operand, right: Operand, **options: Unpack[OptionArguments]) -> None:
    """Raise an AssertionError that shows the counterexample, if there is one."""
    __tracebackhide__ = True
    result = compare(left, right, **options)
    if not result:
        raise AssertionError("\n".join([str(result), *(f"note: {n.text}" for n in result.notes)]))


@overload
def relate(left: _Text, right: _Text, **options: Unpack[OptionArguments]) -> Relation[str]: ...
@overload
def relate(left: Operand, right: Operand, **options: Unpack[OptionArguments]) -> Relation[Any]: ...
@_releasing_memory
def relate(left: Operand, right: Operand, **options: Unpack[OptionArguments]) -> Relation:
    """Find a shortest string that only the left matches, only the right, and both."""
    return relation_of(_question_about_strings(left, right, DEFAULTS.updated(**options)))


def relation_of(question: Question) -> Relation:
    finder = WitnessFinder(question)
    only_left, only_right, both = (
        None if (witness := finder.find(goal)) is None else question.inputs.string(witness.text)
        for goal in (Goal.ONLY_LEFT, Goal.ONLY_RIGHT, Goal.BOTH)
    )
    if only_left is None:
        kind = "equal" if only_right is None else "subset"
    elif only_right is None:
        kind = "superset"
    else:
        kind = "disjoint" if both is None else "overlap"
    differences = [string for string in (only_left, only_right) if string is not None]
    known_to_match = (own is not None or both is not None for own in (only_left, only_right))
    notes = _notes(question, differences, *known_to_match)
    return Relation(kind, only_left, only_right, both, *_setting(question))._with_notes(notes)


@_releasing_memory
def is_subset(left: Operand, right: Operand, **options: Unpack[OptionArguments]) -> bool:
    """Whether the right matches every string that the left matches."""
    question = _question_about_strings(left, right, DEFAULTS.updated(**options))
    return not _exists(question, Goal.ONLY_LEFT)


@_releasing_memory
def overlaps(left: Operand, right: Operand, **options: Unpack[OptionArguments]) -> bool:
    """Whether some string is matched by both."""
    question = _question_about_strings(left, right, DEFAULTS.updated(**options))
    return _exists(question, Goal.BOTH)


def _exists(question: Question, goal: Goal) -> bool:
    return WitnessFinder(question, wants_shortest=False).find(goal) is not None


def _question_about_strings(left: Operand, right: Operand, options: Options) -> Question:
    if options.same != "strings":
        raise UsageError(
            f"sets of strings are related; to ask for the same {options.same}, compare"
        )
    return Question(left, right, options)


def _notes(
    question: Question, differences: list[str | bytes], left: bool = False, right: bool = False
) -> Callable[[], tuple[Note, ...]]:
    """`left` and `right` say that a side is known to match something."""
    patterns, options = question.originals, question.options
    restrictions = question.given_restrictions
    leaves_out = question.inputs.leaves_out_surrogates

    def notes() -> tuple[Note, ...]:
        from .notes.verdict import Circumstances

        return Circumstances(
            patterns, restrictions, options, leaves_out, differences, (left, right)
        ).notes()

    return notes


def _setting(question: Question) -> tuple[Stats, Options, tuple[Side, Side]]:
    stats = Stats(question.options.algorithm, question.iterations, question.budget.seconds)
    left, right = question.originals
    return stats, question.options, (Side(*left.identity), Side(*right.identity))


def _behaviour(question: Question, witness: Witness, side: int) -> Behaviour:
    string, options = question.inputs.indexed(witness.text), question.options
    if options.same == "strings":
        if witness.left_matches == bool(side):
            return None
        match = Match(string, (0, len(string)) if options.mode == "fullmatch" else None)
        return (match,) if options.mode == "finditer" else match
    assert witness.matches is not None
    pattern = question.originals[side]
    names = pattern.group_names
    if pattern.chosen_groups is not None:
        names = {at: names[n] for at, n in enumerate(pattern.chosen_groups, 1) if n in names}
    matches = tuple(
        Match.of(string, pattern.compared(spans) if options.same == "groups" else spans[:1], names)
        for spans in witness.matches[side]
    )
    if not matches:
        return None
    return matches if options.mode == "finditer" else matches[0]
