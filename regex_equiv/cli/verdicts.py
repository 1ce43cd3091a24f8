"""`check` and `relate`."""

from collections.abc import Callable
from typing import Any

import click

from ..api import comparison_of, relation_of
from ..dialects import DIALECT_NAMES
from ..errors import InternalError, RegexEquivError, Undecided
from ..options import Options
from ..questions.question import Question
from ..results import Comparison, Relation
from ..results.json_report import failure_json
from . import shared_options as shared
from .hints import notation_hint
from .operands import Source, texts_for
from .output import BAD_INPUT, DIFFERENT, DONE, UNDECIDED, say_json, say_verdict, warn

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


def _sources(patterns: tuple[str, ...], is_bytes: bool, given: dict[str, Any]) -> list[Source]:
    """Takes each side's own options out of `given`."""
    paths = [given.pop("left_file"), given.pop("right_file")]
    sources = []
    for side, text, path in zip(("left", "right"), texts_for(patterns, paths), paths, strict=True):
        dialect, flags = given.pop(f"{side}_dialect"), given.pop(f"{side}_flags")
        flags = given["flags"] if flags is None else flags
        sources.append(Source(text, dialect or given["dialect"], flags, path, is_bytes))
    return sources


def _question(sources: list[Source], options: Options) -> Question:
    try:
        return Question(sources[0], sources[1], options)
    finally:
        if hint := notation_hint(sources):
            warn(hint)


def _answer(
    decide: Callable[[Question], Comparison | Relation],
    patterns: tuple[str, ...],
    is_bytes: bool,
    as_json: bool,
    explain: bool = False,
    **given: Any,
) -> int:
    sources = _sources(patterns, is_bytes, given)
    if explain:
        from ..questions.explanation import explanation, traced_algorithm

        given["algorithm"] = traced_algorithm(given["algorithm"], given["same"])
    options = Options(**given)
    try:
        question = _question(sources, options)
        result = decide(question)
        steps = list(explanation(question)) if explain else []
    except RegexEquivError as error:
        return _fail(error, options, as_json)
    if as_json:
        say_json(result.as_dict() | ({"explanation": steps} if explain else {}))
    else:
        say_verdict("\n".join([str(result), *steps]))
    is_same = result.equivalent if isinstance(result, Comparison) else result.kind == "equal"
    return DONE if is_same else DIFFERENT


def _fail(error: RegexEquivError, options: Options, as_json: bool) -> int:
    if as_json:
        say_json(failure_json(error, options))
    if isinstance(error, InternalError):
        raise error
    if not isinstance(error, Undecided):
        warn(f"error: {error}")
        return BAD_INPUT
    if not as_json:
        say_verdict(f"undecided ({options.mode}, same {options.same})\n  {error}")
    return UNDECIDED
