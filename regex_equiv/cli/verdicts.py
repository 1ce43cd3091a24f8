"""The `check` and `relate` commands."""

from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import click

from ..api import comparison_from_witness, comparison_of, relation_of
from ..dialects import DIALECT_NAMES
from ..errors import SIDE_NAMES, RegexEquivError, Undecided
from ..options import DEFAULTS, Options, with_side_templates
from ..questions.enumeration import each_difference
from ..questions.question import Question
from ..results import Comparison, Relation
from ..results.json_report import failure_json, string
from ..results.parts import PAIRING
from ..results.report import question_text, relation_text
from ..runtime.budget import within_memory
from . import shared_options as shared
from .operands import Source, notes_on_reading, texts_for
from .output import (
    DIFFERENT,
    DONE,
    print_json,
    print_verdict,
    report_failure,
    say,
    warn,
    warn_of,
)
from .progress import progress_of

_OPERAND_OPTIONS = shared.together(
    click.argument("patterns", nargs=-1, metavar="LEFT RIGHT"),
    click.option(
        "--left-file",
        metavar="FILE",
        help="Read LEFT, a pattern or an automaton, from FILE ('-' for standard input).",
    ),
    click.option(
        "--right-file",
        metavar="FILE",
        help="Read RIGHT, a pattern or an automaton, from FILE ('-' for standard input).",
    ),
    shared.syntax_options(),
    click.option(
        "--left-dialect",
        type=click.Choice(DIALECT_NAMES),
        metavar="DIALECT",
        help="Override --dialect for LEFT.",
    ),
    click.option(
        "--right-dialect",
        type=click.Choice(DIALECT_NAMES),
        metavar="DIALECT",
        help="Override --dialect for RIGHT.",
    ),
    click.option("--left-flags", metavar="LETTERS", help="Override --flags for LEFT."),
    click.option("--right-flags", metavar="LETTERS", help="Override --flags for RIGHT."),
    click.option("--bytes", "is_bytes", is_flag=True, help="The patterns match bytes, not text."),
    shared.mode_option(),
    shared.restriction_options(),
)
_DECISION_OPTIONS = shared.together(
    shared.algorithm_option(), shared.limit_options(), shared.json_option()
)


@click.command()
@_OPERAND_OPTIONS
@shared.replace_options()
@shared.groups_options()
@click.option(
    "-n",
    "--count",
    type=click.IntRange(1, 10**6),
    default=1,
    help="Show up to this many counterexamples.",
)
@click.option(
    "--explain", is_flag=True, help="List the pairs of derivatives that the algorithm visits."
)
@shared.complexity_option()
@_DECISION_OPTIONS
def check(count: int, **arguments: Any) -> int:
    """Decide whether two patterns are equivalent.

    If they are not, show a shortest string that tells them apart.

    Exit status: 0 equivalent, 1 different, 2 bad input, 3 undecided.
    """
    if (
        arguments["mode"] == "finditer"
        and arguments["same"] == "strings"
        and arguments["groups"] is None
        and arguments["whole_match"]
        and with_side_templates(arguments) is None
    ):
        warn("hint: this asks only whether there is a match; --same spans compares the matches")
    return _decide_and_print(partial(_comparison_report, count=count), **arguments)


@click.command()
@_OPERAND_OPTIONS
@click.option(
    "--describe",
    is_flag=True,
    help="Also give patterns for the strings that only LEFT, only RIGHT and both match, "
    "where short patterns can be found.",
)
@_DECISION_OPTIONS
def relate(describe: bool, **arguments: Any) -> int:
    """Show how the strings that two patterns match are related.

    The relation of LEFT to RIGHT is one of: equal, subset, superset, overlap or disjoint.

    Exit status: 0 equal, 1 any other relation, 2 bad input, 3 undecided.
    """
    return _decide_and_print(
        partial(_relation_report, describe=describe),
        result_keys=("kind", "only_left", "only_right", "both"),
        **arguments,
    )


class _Report(NamedTuple):
    """A result together with the text and the extra JSON to print for it."""

    result: Comparison | Relation
    text: str
    extra_json: dict[str, Any]
    """Keys to add to the result's JSON object."""


def _comparison_report(question: Question, count: int) -> _Report:
    """Compare the two patterns, and report up to `count` counterexamples."""
    if count == 1:
        result = comparison_of(question)
        return _Report(result, str(result), {})
    results, stop_reason = [], None
    try:
        for witness in islice(each_difference(question), count):
            results.append(comparison_from_witness(question, witness))
    except Undecided as error:
        if not results:
            raise
        stop_reason = str(error)
    first, *others = results or [comparison_from_witness(question, None)]
    lines = [str(first), *map(_without_heading, others)]
    if 0 < len(results) < count:
        lines.append(
            f"  there may be more: {stop_reason}"
            if stop_reason
            else "  there are no others, up to swapping characters that both patterns treat alike"
        )
    strings = [string(result.counterexample) for result in results]
    return _Report(first, "\n".join(lines), {"counterexamples": strings, "stopped_by": stop_reason})


def _without_heading(result: Comparison) -> str:
    """Return the report of a difference without its first line, which holds the verdict."""
    return result._difference_text().partition("\n")[2]


def _relation_report(question: Question, describe: bool) -> _Report:
    """Report how the two patterns are related; with `describe`, add a pattern for each region."""
    result = relation_of(question)
    if not describe:
        return _Report(result, str(result), {})
    from ..automata.regions import described_regions

    patterns = described_regions(question)
    regions = result.only_left, result.only_right, result.both
    text = relation_text(result.kind, regions, result.options, result.sides, [*patterns.values()])
    return _Report(result, text, {"patterns": patterns})


def _sources(arguments: dict[str, Any]) -> list[Source]:
    """Return the left and the right operand, each with its dialect and flags."""
    paths = [arguments["left_file"], arguments["right_file"]]
    sources = []
    for side, text, path in zip(
        SIDE_NAMES, texts_for(arguments["patterns"], paths), paths, strict=True
    ):
        dialect, flags = arguments[f"{side}_dialect"], arguments[f"{side}_flags"]
        flags = arguments["flags"] if flags is None else flags
        sources.append(
            Source(text, dialect or arguments["dialect"], flags, path, arguments["is_bytes"])
        )
    return sources


def _decide_and_print(
    decide: Callable[[Question], _Report],
    as_json: bool,
    explain: bool = False,
    complexity: bool = False,
    result_keys: tuple[str, ...] = (),
    **arguments: Any,
) -> int:
    """Run `decide` on the command's operands, print its report, and return the exit status.

    If there is no verdict, the JSON object also has `result_keys`, each with the value null.
    """
    sources, given = _sources(arguments), shared.given_options(arguments)
    if explain:
        from ..questions.explanation import explanation, traced_algorithm

        given["algorithm"] = traced_algorithm(given["algorithm"], DEFAULTS.updated(**given).same)
    options = DEFAULTS.updated(guesses_literals=True, **given)

    def answer() -> tuple[_Report, list[str]]:
        """Return the report and, with --explain, the lines of the explanation."""
        question = Question(sources[0], sources[1], options)
        with progress_of(question):
            return decide(question), list(explanation(question)) if explain else []

    try:
        (result, text, extra_json), steps = within_memory(answer)
    except RegexEquivError as error:
        notes = notes_on_reading(sources, options)
        is_wanted = complexity and isinstance(error, Undecided)
        time_lines, time_json = _matching_times(sources, options) if is_wanted else ([], {})
        if as_json:
            print_json(dict.fromkeys(result_keys) | failure_json(error, options, notes) | time_json)
        left, right = (source.side for source in sources)
        status = report_failure(error, question_text(options, (left, right)), notes, as_json)
        if time_lines and not as_json:
            say("\n".join(time_lines))
        return status
    time_lines, time_json = _matching_times(sources, options) if complexity else ([], {})
    if as_json:
        explained = {"explanation": steps} if explain else {}
        print_json(result.as_dict() | extra_json | explained | time_json)
    else:
        print_verdict("\n".join([text, *steps, *time_lines]))
    warn_of(note for note in result.notes if note.kind != PAIRING)
    is_same = result.equivalent if isinstance(result, Comparison) else result.kind == "equal"
    return DONE if is_same else DIFFERENT


def _matching_times(sources: list[Source], options: Options) -> tuple[list[str], dict[str, Any]]:
    """Return the lines and the JSON that --complexity adds. Both are empty if a side is unread."""
    from ..timing.sides import side_time, sides_json, sides_lines

    patterns = [source.pattern for source in sources if source.pattern is not None]
    if len(patterns) < len(sources):
        return [], {}
    times = [side_time(pattern, options) for pattern in patterns]
    return sides_lines(times), {"complexity": sides_json(times)}
