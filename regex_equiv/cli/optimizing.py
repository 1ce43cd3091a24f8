"""The `optimize` command."""

from typing import Any

import click

from ..errors import RegexEquivError
from ..optimizing.advice import Advice, advice_on
from ..optimizing.search import DEFAULT_TIMEOUT
from ..runtime.budget import within_memory
from ..syntax.pattern import COMPARISON_LEVELS, MODES
from . import shared_options as shared
from .hints import hint_if_command_matches
from .misreading import require_plain_pattern
from .output import DIFFERENT, DONE, print_json, print_verdict, warn_of
from .timing import failed, notes_for, one_pattern, source_and_options


@click.command()
@one_pattern
@click.option(
    "--mode",
    type=click.Choice(MODES),
    help="How the pattern is applied, as in Python's re. Default: equivalent in all four.",
)
@click.option(
    "--same",
    type=click.Choice(COMPARISON_LEVELS),
    default="groups",
    show_default=True,
    help=shared.SAME_HELP,
)
@shared.limit_options(DEFAULT_TIMEOUT, "Stop with the best rewrite so far")
@shared.json_option()
def optimize(as_json: bool, **arguments: Any) -> int:
    """Suggest an equivalent pattern that is faster.

    The suggestion is PATTERN with a few small edits. It is proved equivalent, and its worst-case
    matching time is in a better class.

    Exit status: 0 if the pattern was or has become linear, 1 if it is still slower than linear,
    2 bad input, 3 undecided or probably misread.
    """
    mode, same = arguments["mode"], arguments.pop("same")
    source, options = source_and_options(arguments)

    def answer() -> Advice:
        pattern = source._as_pattern(options, options.budget())
        advice = advice_on(pattern, mode, same, options, None if source.is_bytes else source.source)
        if advice.is_linear:
            require_plain_pattern(source, options, mode)
        return advice

    try:
        advice = within_memory(answer)
    except RegexEquivError as error:
        return failed(error, source, options, mode, "pattern" if as_json else None)
    if as_json:
        print_json(advice.as_dict())
    else:
        print_verdict(str(advice))
    warn_of(notes_for(source, (advice.rewrite or advice.before).notes))
    hint_if_command_matches(source)
    return DONE if advice.is_linear else DIFFERENT
