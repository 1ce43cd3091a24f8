"""The `rules` command."""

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
from .output import BAD_INPUT, DIFFERENT, DONE, UNDECIDED, print_json, say, warn


@click.command()
@click.argument("file")
@shared.syntax_options()
@shared.mode_option()
@click.option(
    "--lexer",
    is_flag=True,
    help="Apply the rules as a lexer does: like --mode match, but at any position in a text.",
)
@shared.restriction_options()
@click.option("--all", "show_all", is_flag=True, help="List every rule and every overlap.")
@shared.limit_options(DEFAULT_TIMEOUT)
@shared.json_option("Print one JSON line for each rule.")
def rules(file: str, lexer: bool, show_all: bool, as_json: bool, **arguments: Any) -> int:
    """Find dead, duplicate and overlapping rules in a list.

    The rules are patterns that are tried in order, and the first match wins. A rule is dead if it
    can never win. FILE has one pattern per line, or is JSON, or is a table with the columns "name"
    and "pattern".

    Exit status: 0 if every rule can win, 1 if any is dead; otherwise 2 for bad input, or 3 if
    anything is undecided.
    """
    given = shared.given_options(arguments)
    entries = listed_patterns(file_contents(file), shown_path(file))
    dialect, flags = given["dialect"], given["flags"]
    operands = [TextOperand(entry.pattern, dialect, entry.flags or flags) for entry in entries]
    results = check_rules(operands, lexer=lexer, **given)
    labels = [
        f"{shorten(entry.name)} ({entry.place})" if entry.name else entry.place for entry in entries
    ]
    common = report.common_notes(results)
    for rule, entry in zip(results, entries, strict=True):
        has_notes = not common.issuperset(rule.notes)
        needs_report = rule.outcome != "live" or rule.overlaps or rule.undecided or has_notes
        if as_json:
            print_json(
                rule.as_dict()
                | {"pattern": entry.pattern, "name": entry.name, "place": entry.place}
            )
        elif needs_report or show_all:
            say("\n".join(report.rule_lines(rule, labels, show_all, common)))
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
    return UNDECIDED if "undecided" in outcomes or any(rule.undecided for rule in results) else DONE
