"""The `rules` command."""

from typing import Any

import click

from ..fileformats.rule_lists import FORMATS, Layout, read_rules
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
from .progress import counting


@click.command()
@click.argument("file")
@click.option(
    "--format",
    type=click.Choice(FORMATS),
    metavar="FORMAT",
    help=f"Read FILE as one of: {', '.join(FORMATS)}.",
)
@click.option("--list", "list_name", metavar="NAME", help="The list to check, such as lexer.rules.")
@click.option("--pattern-key", metavar="KEY", help="The key or column that holds each pattern.")
@click.option("--name-key", metavar="KEY", help="The key or column that holds each name.")
@click.option("--flags-key", metavar="KEY", help="The key or column that holds each rule's flags.")
@click.option(
    "--comment",
    "comment_markers",
    metavar="MARKER",
    multiple=True,
    help="Skip comments that begin with MARKER, such as '#'. May be repeated.",
)
@shared.syntax_options()
@shared.mode_option()
@click.option(
    "--lexer",
    is_flag=True,
    help="Apply the rules as a lexer does: like --mode match, but at any position in a text.",
)
@shared.restriction_options()
@click.option("--all", "show_all", is_flag=True, help="List every rule and every overlap.")
@shared.limit_options(DEFAULT_TIMEOUT, "Give up on a comparison as 'undecided'")
@shared.json_option("Print one JSON line for each rule.")
def rules(file: str, lexer: bool, show_all: bool, as_json: bool, **arguments: Any) -> int:
    """Find dead, duplicate and overlapping rules in a list.

    The rules are patterns that are tried in order, and the first match wins. A rule is dead if it
    can never win. Rules that take exponential time are listed too. FILE has a pattern, or a name
    and a pattern, on each line; or it is JSON, YAML, TOML, or a table with a column "pattern".
    Give - for standard input.

    Exit status: 0 if every rule can win, 1 if any is dead; otherwise 2 for bad input, or 3 if
    anything is undecided.
    """
    chosen = {key: arguments.pop(key) for key in Layout._fields if key != "flags"}
    given = shared.given_options(arguments)
    dialect, flags = given["dialect"], given["flags"]
    entries, notes = read_rules(
        file_contents(file), shown_path(file), Layout(**chosen, flags=flags)
    )
    operands = [
        TextOperand(entry.pattern, dialect, flags if entry.flags is None else entry.flags)
        for entry in entries
    ]
    with counting("rules") as progress:
        results = check_rules(operands, lexer=lexer, progress=progress, **given)
    labels = [
        f"{shorten(entry.name)} ({entry.place})" if entry.name else entry.place for entry in entries
    ]
    if as_json:
        for rule, entry in zip(results, entries, strict=True):
            rule.notes += tuple(notes)
            print_json(
                rule.as_dict()
                | {"pattern": entry.pattern, "name": entry.name, "place": entry.place}
            )
    else:
        for line in report.findings(results, labels, show_all):
            say(line)
    for note in notes:
        (warn if as_json else say)(f"note: {note.text}")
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
