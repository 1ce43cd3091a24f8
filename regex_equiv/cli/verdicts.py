"""`check` and `relate`."""

from collections.abc import Callable
from typing import Any

import click

from ..api import comparison_of, relation_of
from ..errors import RegexEquivError, Undecided
from ..options import Options
from ..questions.question import Question
from ..results import Comparison, Relation
from . import shared_options as shared
from .hints import notation_hint
from .operands import Source, operand_texts
from .output import BAD_INPUT, DIFFERENT, DONE, UNDECIDED, say_json, say_verdict, warn

_OPERANDS = shared.together(
    click.argument("patterns", nargs=-1, metavar="LEFT RIGHT"),
    click.option(
        "--left-file", metavar="FILE", help="Take LEFT from a file ('-': standard input)."
    ),
    click.option("--right-file", metavar="FILE", help="Take RIGHT from a file."),
    shared.syntax_options(),
    click.option("--bytes", "is_bytes", is_flag=True, help="The patterns match bytes, not text."),
    shared.mode_option(),
)
_DECIDING = shared.together(shared.algorithm_option(), shared.limit_options(), shared.json_option())


@click.command()
@_OPERANDS
@shared.same_option()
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


def _answer(
    decide: Callable[[Question], Comparison | Relation],
    patterns: tuple[str, ...],
    left_file: str | None,
    right_file: str | None,
    is_bytes: bool,
    as_json: bool,
    **given: Any,
) -> int:
    options = Options(**given)
    try:
        texts = operand_texts(patterns, [left_file, right_file])
        sources = [Source(text, options.dialect, given["flags"], is_bytes) for text in texts]
        if hint := notation_hint([source.text for source in sources if source.dialect == "python"]):
            warn(hint)
        budget = options.budget()
        left, right = (source.pattern(budget) for source in sources)
        result = decide(Question(left, right, options, budget))
    except RegexEquivError as error:
        return _fail(error, options, as_json)
    if as_json:
        say_json(result.as_dict())
    else:
        say_verdict(str(result))
    is_same = result.equivalent if isinstance(result, Comparison) else result.kind == "equal"
    return DONE if is_same else DIFFERENT


def _fail(error: RegexEquivError, options: Options, as_json: bool) -> int:
    if as_json:
        from ..json_report import failure_json

        say_json(failure_json(error, options))
    if not isinstance(error, Undecided):
        warn(f"error: {error}")
        return BAD_INPUT
    if not as_json:
        say_verdict(f"undecided ({options.mode}, same {options.same})\n  {error}")
    return UNDECIDED
