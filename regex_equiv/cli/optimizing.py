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
from .timing import failed, max_length_option, notes_for, one_pattern, source_and_options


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
@max_length_option
@shared.limit_options(DEFAULT_TIMEOUT, "Stop with the best rewrite so far")
@shared.json_option()
def optimize(as_json: bool, max_length: int | None, **arguments: Any) -> int:
    """Suggest an equivalent pattern that is faster.

    The suggestion is PATTERN with a few small edits. It is proved equivalent, and it has a better
    class of matching time or no longer makes the engine fail.

    Exit status: that of `complexity` for the suggestion, or for PATTERN if there is none.
    """
    mode, same = arguments["mode"], arguments.pop("same")
    source, options = source_and_options(arguments)

    def answer() -> Advice:
        pattern = source._as_pattern(options, options.budget())
        given = None if source.is_bytes else source.source
        advice = advice_on(pattern, mode, same, options, given, max_length)
        if advice.best_time.is_acceptable:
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
    return DONE if advice.best_time.is_acceptable else DIFFERENT
