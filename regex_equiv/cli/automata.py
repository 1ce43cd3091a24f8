"""The `dfa`, `nfa`, `minimize` and `examples` commands."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from math import log10
from typing import TYPE_CHECKING, Any, TypeVar

import click

from ..dialects import DIALECTS
from ..errors import LimitExceeded, RegexEquivError, UsageError
from ..options import DEFAULTS
from ..results.json_report import error_json
from ..runtime.budget import Budget, Limits
from ..runtime.files import write_atomically
from ..terms.printing import NOTATIONS
from ..text import counted
from . import shared_options as shared
from .operands import Source, load_automaton, notes_on_reading, texts_for
from .output import print_json, say, warn, warn_of

if TYPE_CHECKING:
    from ..automata import Automaton

T = TypeVar("T")

# A larger number of strings is reported as a power of ten.
_MAX_EXACT_COUNT = 10**100

_PATTERN_OPTIONS = shared.together(
    click.argument("patterns", nargs=-1, metavar="PATTERN"),
    click.option(
        "--file",
        metavar="FILE",
        help="Read the pattern, or an automaton, from FILE ('-' for standard input).",
    ),
    shared.syntax_options(),
    shared.choice(
        "--mode", ("fullmatch", "match", "search"), "How the pattern is applied, as in Python's re."
    ),
    shared.limit_options(),
)
_OUTPUT_OPTIONS = shared.together(
    click.option(
        "--format",
        type=click.Choice(["table", "json", "dot", "svg", "png", "jff", "regex"]),
        help="The output format. Default: chosen by the extension of --output, or else table.",
    ),
    click.option(
        "--dead-state/--no-dead-state",
        default=None,
        help="Show or hide the dead state in a drawing. "
        "Default: show it unless its arrows would clutter the drawing.",
    ),
    click.option(
        "-o",
        "--output",
        metavar="FILE",
        help="Write to FILE, replacing it atomically ('-' for standard output).",
    ),
)


@contextmanager
def _command_budget(arguments: dict[str, Any]) -> Iterator[Budget]:
    """Yield one budget for the whole command, so each stage gets only the time that is left.

    A timeout in any stage is reported with the timeout that the user gave.
    """
    budget = Budget(arguments["timeout"], arguments["max_states"])
    try:
        yield budget
    except LimitExceeded as error:
        raise budget.timeout_error() if error.limit == "timeout" else error from None


def _remaining_limits(budget: Budget, arguments: dict[str, Any]) -> Limits:
    """Return the limits for the next stage of a command."""
    return {"timeout": budget.seconds_left, "max_states": arguments["max_states"]}


def _build_from_pattern(
    build: Callable[..., T], arguments: dict[str, Any], **extra_options: Any
) -> T:
    """Return the result of `build` on the command's pattern, printing notes even if it fails."""
    file, given = arguments["file"], shared.given_options(arguments)
    (text,) = texts_for(arguments["patterns"], [file])
    source = Source(text, arguments["dialect"], arguments["flags"], file)
    try:
        return build(source, **given, **extra_options)
    finally:
        warn_of(notes_on_reading([source], DEFAULTS.updated(**given)))


def _write_automaton(machine: "Automaton", budget: Budget, arguments: dict[str, Any]) -> None:
    """Write `machine` in the requested format, to the output file or to standard output."""
    from ..automata.machines import rendered
    from ..fileformats import format_of

    output = None if arguments["output"] == "-" else arguments["output"]
    format = arguments["format"] or (format_of(output) if output else "table")
    if format == "png" and not output and sys.stdout.isatty():
        raise UsageError("a PNG cannot be shown on a terminal; add -o FILE")
    if format == "regex":
        notation = DIALECTS[arguments["dialect"]].notation
        data = f"{machine.to_regex(notation, **_remaining_limits(budget, arguments))}\n".encode()
    else:
        data = rendered(
            machine, format, arguments["dead_state"], **_remaining_limits(budget, arguments)
        )
    if output:
        write_atomically(output, data)
    else:
        say(data, newline=False)


@click.command()
@_PATTERN_OPTIONS
@click.option("--minimize", "should_minimize", is_flag=True, help="Minimise the result.")
@_OUTPUT_OPTIONS
def dfa(should_minimize: bool, **arguments: Any) -> None:
    """Build a DFA from a pattern.

    The states are the pattern's Brzozowski derivatives.
    """
    from ..automata import to_dfa

    with _command_budget(arguments) as budget:
        machine = _build_from_pattern(to_dfa, arguments)
        if should_minimize:
            machine = machine.minimize(**_remaining_limits(budget, arguments))
        _write_automaton(machine, budget, arguments)


@click.command()
@_PATTERN_OPTIONS
@shared.choice(
    "--construction",
    ("partial-derivatives", "glushkov"),
    "Use Antimirov's partial derivatives or Glushkov's positions as the states.",
)
@_OUTPUT_OPTIONS
def nfa(construction: str, **arguments: Any) -> None:
    """Build an NFA without ε-moves from a pattern."""
    from ..automata import to_nfa

    with _command_budget(arguments) as budget:
        _write_automaton(
            _build_from_pattern(to_nfa, arguments, construction=construction), budget, arguments
        )


@click.command()
@click.argument("file")
@shared.choice(
    "--algorithm",
    ("hopcroft", "moore", "table-filling", "brzozowski"),
    "The minimisation algorithm. All give the same result.",
)
@click.option(
    "--explain", is_flag=True, help="First show each round of the table-filling algorithm."
)
@shared.choice("--dialect", NOTATIONS, "The syntax of the pattern that --format regex writes.")
@shared.limit_options()
@_OUTPUT_OPTIONS
def minimize(file: str, algorithm: str, explain: bool, **arguments: Any) -> None:
    """Minimise the automaton in a file.

    FILE is a JFLAP file, a transition table or JSON, or - for standard input. Each state of the
    result is labelled with the original states that were merged into it.
    """
    from ..automata import DFA
    from ..automata.table_filling import table_filling_lines

    with _command_budget(arguments) as budget:
        machine = load_automaton(file, budget)
        lines = []
        if not isinstance(machine, DFA):
            machine = machine.determinize(**_remaining_limits(budget, arguments))
            lines = ["by the subset construction:", str(machine)] if explain else []
        if explain:
            lines += table_filling_lines(machine, budget)
            # If standard output carries a machine-readable format, explain on standard error.
            can_use_stdout = arguments["output"] not in (None, "-") or (
                arguments["format"] in (None, "table")
            )
            (say if can_use_stdout else warn)("\n".join(lines) + "\n")
        _write_automaton(
            machine.minimize(algorithm, **_remaining_limits(budget, arguments)), budget, arguments
        )


@click.command()
@_PATTERN_OPTIONS
@click.option(
    "-n",
    "--limit",
    "--count",
    "limit",
    type=click.IntRange(0, 10**9),
    default=10,
    show_default=True,
    help="The number of strings to show.",
)
@shared.json_option()
def examples(limit: int, as_json: bool, **arguments: Any) -> None:
    """List and count the strings that a pattern matches.

    The shortest strings come first.
    """
    from ..automata import to_dfa

    try:
        with _command_budget(arguments) as budget:
            machine = _build_from_pattern(to_dfa, arguments)
            total = machine.count(**_remaining_limits(budget, arguments))
            strings = machine.examples(**_remaining_limits(budget, arguments))
            _print_examples(total, islice(strings, limit), as_json)
    except RegexEquivError as error:
        if as_json:
            print_json(
                dict.fromkeys(("examples", "finite", "count", "summary")) | error_json(error, ())
            )
        raise


def _print_examples(total: int | None, strings: Iterator[str], as_json: bool) -> None:
    """Print `strings` and the number of matching strings; a `total` of None means infinite."""
    if total is None:
        summary = "infinitely many strings"
    elif total > _MAX_EXACT_COUNT:
        summary = f"about 10^{log10(total):.0f} strings"
    else:
        summary = counted(total, "string") if total else "no strings"
    if as_json:
        exact = total if total is not None and total <= _MAX_EXACT_COUNT else None
        print_json(
            {
                "examples": list(strings),
                "finite": total is not None,
                "count": exact,
                "summary": summary,
            }
        )
        return
    say(summary)
    for string in strings:
        say(f"  {string!r}")
