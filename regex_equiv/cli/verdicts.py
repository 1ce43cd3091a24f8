"""`check` and `relate`."""

from collections.abc import Callable
from typing import Any

import click

from ..api import comparison_of, relation_of
from ..dialects import DIALECT_NAMES
from ..errors import SIDE_NAMES, InternalError, RegexEquivError, Undecided
from ..options import DEFAULTS, Options
from ..questions.question import Question
from ..results import Comparison, Note, Relation
from ..results.json_report import failure_json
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
)
_DECIDING = shared.together(shared.algorithm_option(), shared.limit_options(), shared.json_option())


@click.command()
@_OPERANDS
@shared.same_option()
@click.option("--explain", is_flag=True, help="List the pairs of derivatives visited.")
@_DECIDING
def check(**arguments: Any) -> int:
    """Are two patterns equivalent? If not, show a shortest string that tells them apart.

    Exit status: 0 equivalent, 1 different, 2 bad input, 3 undecided.
    """
    if arguments["mode"] == "finditer" and arguments["same"] == "strings":
        warn("hint: this asks only whether there is a match; --same spans compares the matches")
    return _answer(comparison_of, **arguments)


@click.command()
@_OPERANDS
@_DECIDING
def relate(**arguments: Any) -> int:
    """Are two patterns' strings equal, a subset, a superset, overlapping or disjoint?

    Exit status: 0 equal, 1 any other relation, 2 bad input, 3 undecided.
    """
    return _answer(relation_of, **arguments)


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
    decide: Callable[[Question], Comparison | Relation],
    as_json: bool,
    explain: bool = False,
    **arguments: Any,
) -> int:
    sources, given = _sources(arguments), shared.given_options(arguments)
    if explain:
        from ..questions.explanation import explanation, traced_algorithm

        given["algorithm"] = traced_algorithm(given["algorithm"], given["same"])
    options = DEFAULTS.updated(**given)

    def answer() -> tuple[Comparison | Relation, list[str]]:
        question = Question(sources[0], sources[1], options)
        with progress_of(question):
            return decide(question), list(explanation(question)) if explain else []

    try:
        result, steps = within_memory(answer)
    except RegexEquivError as error:
        return _fail(error, options, notes_on_reading(sources, options), as_json)
    if as_json:
        say_json(result.as_dict() | ({"explanation": steps} if explain else {}))
    else:
        say_verdict("\n".join([str(result), *steps]))
    warn_of(result.notes)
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
