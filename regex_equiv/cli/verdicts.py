"""`check` and `relate`."""

from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import click

from ..api import comparison_of, comparison_on, relation_of
from ..dialects import DIALECT_NAMES
from ..errors import SIDE_NAMES, InternalError, RegexEquivError, Undecided
from ..options import DEFAULTS, Options
from ..questions.enumeration import each_difference
from ..questions.question import Question
from ..results import Comparison, Note, Relation
from ..results.json_report import failure_json, string
from ..results.parts import PAIRING
from ..results.report import difference_text, relation_text
from ..runtime.budget import within_memory
from . import shared_options as shared
from .operands import Source, notes_on_reading, texts_for
from .output import BAD_INPUT, DIFFERENT, DONE, UNDECIDED, say_json, say_verdict, warn, warn_of
from .progress import progress_of

_OPERANDS = shared.together(
    click.argument("patterns", nargs=-1, metavar="LEFT RIGHT"),
    click.option(
        "--left-file",
        metavar="FILE",
        help="LEFT is the pattern or automaton in a file ('-': standard input).",
    ),
    click.option("--right-file", metavar="FILE", help="The same for RIGHT."),
    shared.syntax_options(),
    click.option(
        "--left-dialect",
        type=click.Choice(DIALECT_NAMES),
        metavar="DIALECT",
        help="For LEFT alone.",
    ),
    click.option(
        "--right-dialect",
        type=click.Choice(DIALECT_NAMES),
        metavar="DIALECT",
        help="For RIGHT alone.",
    ),
    click.option("--left-flags", metavar="LETTERS", help="For LEFT alone."),
    click.option("--right-flags", metavar="LETTERS", help="For RIGHT alone."),
    click.option("--bytes", "is_bytes", is_flag=True, help="The patterns match bytes, not text."),
    shared.mode_option(),
    shared.restriction_options(),
)
_DECIDING = shared.together(shared.algorithm_option(), shared.limit_options(), shared.json_option())


@click.command()
@_OPERANDS
@shared.same_option()
@shared.groups_option()
@click.option(
    "-n",
    "--count",
    type=click.IntRange(1, 10**6),
    default=1,
    help="Show up to this many counterexamples.",
)
@click.option("--explain", is_flag=True, help="List the pairs of derivatives visited.")
@_DECIDING
def check(count: int, **arguments: Any) -> int:
    """Are two patterns equivalent? If not, show a shortest string that tells them apart.

    Exit status: 0 equivalent, 1 different, 2 bad input, 3 undecided.
    """
    if (
        arguments["mode"] == "finditer"
        and arguments["same"] == "strings"
        and arguments["groups"] is None
    ):
        warn("hint: this asks only whether there is a match; --same spans compares the matches")
    return _answer(partial(_compared, count=count), **arguments)


@click.command()
@_OPERANDS
@click.option(
    "--describe", is_flag=True, help="Also give each region as a pattern, if one is short."
)
@_DECIDING
def relate(describe: bool, **arguments: Any) -> int:
    """Are two patterns' strings equal, a subset, a superset, overlapping or disjoint?

    Exit status: 0 equal, 1 any other relation, 2 bad input, 3 undecided.
    """
    return _answer(partial(_related, describe=describe), **arguments)


class _Answer(NamedTuple):
    result: Comparison | Relation
    text: str
    more: dict[str, Any]
    """Keys that the JSON has beside those of the result."""


def _compared(question: Question, count: int) -> _Answer:
    if count == 1:
        result = comparison_of(question)
        return _Answer(result, str(result), {})
    results, stopped = [], None
    try:
        for witness in islice(each_difference(question), count):
            results.append(comparison_on(question, witness))
    except Undecided as error:
        if not results:
            raise
        stopped = str(error)
    first, *others = results or [comparison_on(question, None)]
    lines = [str(first), *map(_without_heading, others)]
    if 0 < len(results) < count:
        lines.append(
            f"  there may be more: {stopped}"
            if stopped
            else "  there are no others, but for characters that both treat alike"
        )
    strings = [string(result.counterexample) for result in results]
    return _Answer(first, "\n".join(lines), {"counterexamples": strings, "stopped_by": stopped})


def _without_heading(result: Comparison) -> str:
    behaviours = result.left, result.right
    text = difference_text(
        result.counterexample, result.is_shortest, behaviours, result.options, result.sides
    )
    return text.partition("\n")[2]


def _related(question: Question, describe: bool) -> _Answer:
    result = relation_of(question)
    if not describe:
        return _Answer(result, str(result), {})
    from ..automata.regions import described_regions

    patterns = described_regions(question)
    regions = result.only_left, result.only_right, result.both
    text = relation_text(result.kind, regions, result.options, result.sides, [*patterns.values()])
    return _Answer(result, text, {"patterns": patterns})


def _sources(arguments: dict[str, Any]) -> list[Source]:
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


def _answer(
    decide: Callable[[Question], _Answer],
    as_json: bool,
    explain: bool = False,
    **arguments: Any,
) -> int:
    sources, given = _sources(arguments), shared.given_options(arguments)
    if explain:
        from ..questions.explanation import explanation, traced_algorithm

        given["algorithm"] = traced_algorithm(given["algorithm"], DEFAULTS.updated(**given).same)
    options = DEFAULTS.updated(guesses_literals=True, **given)

    def answer() -> tuple[_Answer, list[str]]:
        question = Question(sources[0], sources[1], options)
        with progress_of(question):
            return decide(question), list(explanation(question)) if explain else []

    try:
        (result, text, more), steps = within_memory(answer)
    except RegexEquivError as error:
        return _fail(error, options, notes_on_reading(sources, options), as_json)
    if as_json:
        say_json(result.as_dict() | more | ({"explanation": steps} if explain else {}))
    else:
        say_verdict("\n".join([text, *steps]))
    warn_of(note for note in result.notes if note.kind != PAIRING)
    is_same = result.equivalent if isinstance(result, Comparison) else result.kind == "equal"
    return DONE if is_same else DIFFERENT


def _fail(error: RegexEquivError, options: Options, notes: list[Note], as_json: bool) -> int:
    if as_json:
        say_json(failure_json(error, options, notes))
    if isinstance(error, InternalError):
        raise error
    if not isinstance(error, Undecided):
        warn(f"error: {error}")
    elif not as_json:
        say_verdict(f"undecided ({options.mode}, same {options.same})\n  {error}")
    warn_of(notes)
    return UNDECIDED if isinstance(error, Undecided) else BAD_INPUT
