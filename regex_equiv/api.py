"""The public functions that compare two operands, and the code that builds their results."""

import re
from collections.abc import Callable, Iterator
from typing import Any, Literal, TypeAlias, Unpack, overload

from .dialects import DIALECTS
from .errors import UsageError
from .options import DEFAULTS, OptionArguments, Options, OptionsBesideMode
from .questions.answering import WitnessFinder
from .questions.enumeration import each_difference
from .questions.operands import OffersPattern, Operand
from .questions.question import Goal, Question, Witness
from .results import Behaviour, Comparison, Match, Note, Relation, Side, Stats
from .runtime.budget import releasing_memory
from .syntax.nodes import Repeat
from .syntax.pattern import Pattern

_Text: TypeAlias = str | re.Pattern[str] | OffersPattern
_SingleMatchMode: TypeAlias = Literal["fullmatch", "match", "search"]


@overload
def compare(
    left: _Text, right: _Text, *, mode: _SingleMatchMode = ..., **options: Unpack[OptionsBesideMode]
) -> Comparison[str, Match]: ...
@overload
def compare(
    left: _Text, right: _Text, *, mode: Literal["finditer"], **options: Unpack[OptionsBesideMode]
) -> Comparison[str, tuple[Match, ...]]: ...
@overload
def compare(
    left: Operand, right: Operand, **options: Unpack[OptionArguments]
) -> Comparison[Any, Any]: ...
@releasing_memory
def compare(left: Operand, right: Operand, **options: Unpack[OptionArguments]) -> Comparison:
    """Decide whether two operands are equivalent, and find a shortest counterexample if not.

    An operand is a str, bytes, a compiled `re.Pattern`, a `Regex` or an automaton. The result is a
    `Comparison`, which is true if the operands are equivalent and prints as a report.

    Options, each with its default:
        dialect="python"
            Whose syntax and behaviour to use: "python", "textbook", "javascript", "pcre2", "php",
            "re2", "go", "java", "posix-ere", "posix-bre" or "brics". Like `flags`, it applies only
            to operands that are given as text.
        flags=""
            The dialect's flag letters, such as "im". For Python, `re.I | re.M` also works.
        literal=False
            If True, text is read as a /pattern/flags literal, or in Java as a string literal.
        mode="fullmatch"
            How the patterns are applied: "fullmatch", "match", "search" or "finditer", as by the
            functions of `re` with those names.
        same="strings"
            What must agree on every input: "strings" (whether there is a match), "spans" (also
            where each match starts and ends), "groups" (also the groups' names and spans) or
            "output" (only the result of the substitution that `replace` describes).
        replace=None
            Compare the output of substitutions. Give one template, or a pair (left, right); each
            is read in its side's dialect. Implies same="output". The mode is then "finditer" to
            replace every match, which is the default, or "search" to replace the first. If no mode
            is given and only one of two literals has the flag g, the other replaces only the first.
        groups=None
            Compare only the whole match and these groups. Give numbers and names, a mapping from
            the left's groups to the right's, or text such as "1,3=2,year". Implies same="groups".
            0 is the whole match. If it is paired with a group, as in {0: 1}, the whole matches are
            compared only as the mapping says.
        whole_match=True
            If False, compare whether there is a match and the groups, but not the whole match.
            Implies same="groups".
        alphabet=None
            Consider only inputs made of these characters, each one listed, or of `ASCII`. None
            means every character of the dialect; with a textbook operand or an automaton, it means
            the letters that occur in either operand.
        within=None
            Consider only inputs that this operand matches in full. With a list, all must match.
            Text is read in the left operand's dialect, without flags.
        excluding=None
            Ignore inputs that this operand, or any in a list, matches in full. Text is read as for
            `within`.
        algorithm="auto"
            The decision procedure: "auto", "antimirov-mosses", "equiv-uf", "equiv-p", "equiv-uf-p",
            "hk", "hki", "hke", "hkn", "hks", "hkc" or "minimize".
        timeout=30.0
            The time limit in seconds, or None for no limit.
        max_states=1_000_000
            The limit on automaton states, which also limits memory, or None for no limit.

    Raises:
        PatternError: the dialect's engine would reject a pattern or a template.
        UsageError: an option is invalid, or does not go with the operands.
        Undecided: there is no verdict, because a construct is not supported (Unsupported) or a
            limit was reached (LimitExceeded).
    """
    return comparison_of(Question(left, right, DEFAULTS.updated(**options)))


def comparison_of(question: Question) -> Comparison:
    """Answer `question`, and return the result as a Comparison."""
    return comparison_from_witness(question, WitnessFinder(question).find(Goal.DIFFERENT))


def comparison_from_witness(question: Question, witness: Witness | None) -> Comparison:
    """Return the Comparison that reports `witness`. None means that the operands are equivalent."""
    common = _common_fields(question)
    if witness is None:
        return Comparison(True, None, None, None, *common)._with_notes(
            _lazy_notes(question, [], checks_time=True)
        )
    string = question.inputs.string(witness.text)
    left, right = _behaviour(question, witness, 0), _behaviour(question, witness, 1)
    notes = _lazy_notes(question, [string], left is not None, right is not None)
    result = Comparison(False, string, left, right, *common, witness.is_shortest, *witness.outputs)
    return result._with_notes(notes)


@releasing_memory
def equivalent(left: Operand, right: Operand, **options: Unpack[OptionArguments]) -> bool:
    """Return True if the two operands are equivalent.

    See `compare` for the operands, options and errors. If there is no verdict, Undecided is raised.
    """
    question = Question(left, right, DEFAULTS.updated(**options))
    return not _has_witness(question, Goal.DIFFERENT)


def counterexamples(
    left: Operand, right: Operand, **options: Unpack[OptionArguments]
) -> Iterator[Any]:
    """Return an iterator of the strings on which the two operands differ, shortest first.

    Each string is computed when it is requested. No two strings differ only in characters that both
    operands treat alike. An explicit `timeout` covers all of the strings together, whereas the
    default timeout applies to each string.

    See `compare` for the operands, options and errors.
    """
    question = Question(left, right, DEFAULTS.updated(**options))
    strings = (question.inputs.string(witness.text) for witness in each_difference(question))
    return question.budget.on_demand(strings, renew="timeout" not in options)


def assert_equivalent(left: Operand, right: Operand, **options: Unpack[OptionArguments]) -> None:
    """Raise an AssertionError that shows a counterexample, unless the operands are equivalent.

    See `compare` for the operands, options and other errors.
    """
    __tracebackhide__ = True
    result = compare(left, right, **options)
    if not result:
        raise AssertionError(
            "\n".join([str(result), *(f"note: {note.text}" for note in result.notes)])
        )


@overload
def relate(left: _Text, right: _Text, **options: Unpack[OptionArguments]) -> Relation[str]: ...
@overload
def relate(left: Operand, right: Operand, **options: Unpack[OptionArguments]) -> Relation[Any]: ...
@releasing_memory
def relate(left: Operand, right: Operand, **options: Unpack[OptionArguments]) -> Relation:
    """Return the `Relation` between the sets of strings that the two operands match.

    The relation holds a shortest string that only the left matches, one that only the right
    matches, and one that both match, where such strings exist.

    See `compare` for the operands, options and errors. `same` must be "strings".
    """
    return relation_of(_question_about_strings(left, right, DEFAULTS.updated(**options)))


def relation_of(question: Question) -> Relation:
    """Answer `question`, and return the result as a Relation."""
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
    known_to_match = (
        only_here is not None or both is not None for only_here in (only_left, only_right)
    )
    notes = _lazy_notes(question, differences, *known_to_match)
    return Relation(kind, only_left, only_right, both, *_common_fields(question))._with_notes(notes)


@releasing_memory
def is_subset(left: Operand, right: Operand, **options: Unpack[OptionArguments]) -> bool:
    """Return True if `right` matches every string that `left` matches.

    See `compare` for the operands, options and errors. `same` must be "strings".
    """
    question = _question_about_strings(left, right, DEFAULTS.updated(**options))
    return not _has_witness(question, Goal.ONLY_LEFT)


@releasing_memory
def overlaps(left: Operand, right: Operand, **options: Unpack[OptionArguments]) -> bool:
    """Return True if some string is matched by both operands.

    See `compare` for the operands, options and errors. `same` must be "strings".
    """
    question = _question_about_strings(left, right, DEFAULTS.updated(**options))
    return _has_witness(question, Goal.BOTH)


def _has_witness(question: Question, goal: Goal) -> bool:
    return WitnessFinder(question, wants_shortest=False).find(goal) is not None


def _question_about_strings(left: Operand, right: Operand, options: Options) -> Question:
    if options.same != "strings":
        raise UsageError(
            f"only sets of strings can be related; use compare to ask for the same {options.same}"
        )
    return Question(left, right, options)


def _lazy_notes(
    question: Question,
    differences: list[str | bytes],
    left_matches: bool = False,
    right_matches: bool = False,
    checks_time: bool = False,
) -> Callable[[], tuple[Note, ...]]:
    """Return a function that computes a result's notes, and that keeps no automata in memory.

    `left_matches` and `right_matches` say that the operand is known to match some string.
    With `checks_time`, there is also a note if the right operand is slower than the left.
    """
    patterns, options = question.originals, question.options
    restrictions = question.given_restrictions
    templates = question.templates
    omits_surrogates = question.inputs.leaves_out_surrogates

    def notes() -> tuple[Note, ...]:
        from .notes.verdict import Circumstances

        found = Circumstances(
            patterns,
            restrictions,
            options,
            omits_surrogates,
            differences,
            (left_matches, right_matches),
            templates,
        ).notes()
        if not checks_time or not _may_be_slower(patterns[0], patterns[1], options.mode):
            return found
        from .timing.sides import slower_note

        return (*found, note) if (note := slower_note(patterns, options)) else found

    return notes


def _may_be_slower(left: Pattern, right: Pattern, mode: str) -> bool:
    """Return False if `right` is plainly no slower than `left`, which saves an import."""
    are_modelled = all(
        side.dialect in DIALECTS and DIALECTS[side.dialect].engine for side in (left, right)
    )
    has_loop = any(type(node) is Repeat and node.most != 1 for node in right.nodes)
    if not are_modelled or not has_loop or right.has_origin_of(left):
        return False
    from .syntax.determinism import is_plainly_linear

    return mode not in ("fullmatch", "match") or not is_plainly_linear(right.tree)


def _common_fields(question: Question) -> tuple[Stats, Options, tuple[Side, Side]]:
    """Return the fields `stats`, `options` and `sides` of a result."""
    stats = Stats(question.options.algorithm, question.iterations, question.budget.seconds)
    left, right = question.originals
    return stats, question.options, (Side(*left.identity), Side(*right.identity))


def _behaviour(question: Question, witness: Witness, side: int) -> Behaviour:
    """Return what one operand does on the witness. `side` is 0 for the left and 1 for the right."""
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
        names = {
            index: names[number]
            for index, number in enumerate(pattern.chosen_groups, 1)
            if number in names
        }
    matches = tuple(
        Match.of(string, pattern.compared(spans) if options.same == "groups" else spans[:1], names)
        for spans in witness.matches[side]
    )
    if not matches:
        return None
    return matches if options.mode == "finditer" else matches[0]
