"""`rules`."""

from typing import Any

import click

from ..fileformats.pattern_lists import listed_patterns
from ..options import DEFAULTS
from ..questions.operands import TextOperand
from ..results import Side
from ..results.report import question_text
from ..rules import check_rules, report
from ..rules.analysis import DEFAULT_TIMEOUT
from ..text import shorten
from . import shared_options as shared
from .operands import file_contents, shown_path
from .output import BAD_INPUT, DIFFERENT, DONE, UNDECIDED, say, say_json, warn


@click.command()
@click.argument("file")
@shared.syntax_options()
@shared.mode_option()
@click.option("--lexer", is_flag=True, help="As --mode match, but at any place in a text.")
@shared.restriction_options()
@click.option("--all", "shows_all", is_flag=True, help="List every rule and every overlap.")
@shared.limit_options(DEFAULT_TIMEOUT)
@shared.json_option("Print one JSON line for each rule.")
def rules(file: str, lexer: bool, shows_all: bool, as_json: bool, **arguments: Any) -> int:
    """Find dead, duplicate and overlapping rules in a list where the first match wins.

    FILE has a pattern a line, JSON, or a table with the columns name and pattern.

    Exit status: 0 every rule can win; 1 if one is dead, or else 2 bad input, 3 undecided.
    """
    given = shared.given_options(arguments)
    entries = listed_patterns(file_contents(file), shown_path(file))
    dialect, flags = given["dialect"], given["flags"]
    operands = [TextOperand(own.pattern, dialect, own.flags or flags) for own in entries]
    results = check_rules(operands, lexer=lexer, **given)
    labels = [f"{shorten(own.name)} ({own.place})" if own.name else own.place for own in entries]
    common = report.common_notes(results)
    for rule, entry in zip(results, entries, strict=True):
        has_notes = not common.issuperset(rule.notes)
        is_remarkable = rule.outcome != "live" or rule.overlaps or rule.undecided or has_notes
        if as_json:
            say_json(
                rule.as_dict()
                | {"pattern": entry.pattern, "name": entry.name, "place": entry.place}
            )
        elif is_remarkable or shows_all:
            say("\n".join(report.rule_lines(rule, labels, shows_all, common)))
    for note in [] if as_json else sorted(common):
        say(f"note: for every rule, {note.text}")
    options, side = DEFAULTS.updated(**given), Side(dialect, "", flags)
    question = question_text(options, (side, side)).replace(", same strings", "", 1)
    question = question.replace(options.mode, "as a lexer", 1) if lexer else question
    (warn if as_json else say)(report.summary(results, question))
    if not lexer and not options.mode_is_chosen:
        warn("hint: these rules were matched against whole inputs; see --lexer and --mode")
    outcomes = {rule.outcome for rule in results}
    if "dead" in outcomes or "bad" in outcomes:
        return DIFFERENT if "dead" in outcomes else BAD_INPUT
    return UNDECIDED if "undecided" in outcomes or any(own.undecided for own in results) else DONE
