"""`dfa`, `nfa`, `minimize` and `examples`."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice
from math import log10
from typing import TYPE_CHECKING, Any, TypeVar

import click

from ..dialects import DIALECTS
from ..errors import LimitExceeded, UsageError
from ..options import DEFAULTS
from ..runtime.budget import Budget, Limits
from ..runtime.files import write_atomically
from ..terms.printing import NOTATIONS
from ..text import counted
from . import shared_options as shared
from .operands import Source, load_automaton, notes_on_reading, texts_for
from .output import say, say_json, warn, warn_of

if TYPE_CHECKING:
    from ..automata import Automaton

T = TypeVar("T")

_MAX_EXACT_COUNT = 10**100

_PATTERN = shared.together(
    click.argument("patterns", nargs=-1, metavar="PATTERN"),
    click.option("--file", metavar="FILE", help="Take the pattern, or an automaton, from a file."),
    shared.syntax_options(),
    shared.choice("--mode", ("fullmatch", "match", "search"), "How the pattern is applied."),
    shared.limit_options(),
)
_OUTPUT = shared.together(
    click.option(
        "--format",
        type=click.Choice(["table", "json", "dot", "svg", "png", "jff", "regex"]),
        help="Default: by the extension of --output, or else table.",
    ),
    click.option(
        "--dead-state/--no-dead-state",
        default=None,
        help="Whether a drawing shows it. Default: unless it would dominate.",
    ),
    click.option(
        "-o",
        "--output",
        metavar="FILE",
        help="Write to a file, whole or not at all ('-': standard output).",
    ),
)


@contextmanager
def _one_budget(arguments: dict[str, Any]) -> Iterator[Budget]:
    """The timeout is for the whole command, so each stage gets what the earlier ones left."""
    budget = Budget(arguments["timeout"], arguments["max_states"])
    try:
        yield budget
    except LimitExceeded as error:
        raise budget.timeout_error() if error.limit == "timeout" else error from None


def _left(budget: Budget, arguments: dict[str, Any]) -> Limits:
    return {"timeout": budget.seconds_left, "max_states": arguments["max_states"]}


def _built(build: Callable[..., T], arguments: dict[str, Any], **more: Any) -> T:
    file, given = arguments["file"], shared.given_options(arguments)
    (text,) = texts_for(arguments["patterns"], [file])
    source = Source(text, arguments["dialect"], arguments["flags"], file)
    try:
        return build(source, **given, **more)
    finally:
        warn_of(notes_on_reading([source], DEFAULTS.updated(**given)))


def _emit(machine: "Automaton", budget: Budget, arguments: dict[str, Any]) -> None:
    from ..automata.machines import rendered
    from ..fileformats import format_of

    output = None if arguments["output"] == "-" else arguments["output"]
    format = arguments["format"] or (format_of(output) if output else "table")
    if format == "png" and not output and sys.stdout.isatty():
        raise UsageError("a PNG cannot be shown on a terminal; add -o FILE")
    if format == "regex":
        notation = DIALECTS[arguments["dialect"]].notation
        data = f"{machine.to_regex(notation, **_left(budget, arguments))}\n".encode()
    else:
        data = rendered(machine, format, arguments["dead_state"], **_left(budget, arguments))
    if output:
        write_atomically(output, data)
    else:
        say(data, newline=False)


@click.command()
@_PATTERN
@click.option("--minimize", "is_minimal", is_flag=True, help="Minimise the result.")
@_OUTPUT
def dfa(is_minimal: bool, **arguments: Any) -> None:
    """Build the DFA of a pattern's Brzozowski derivatives."""
    from ..automata import to_dfa

    with _one_budget(arguments) as budget:
        machine = _built(to_dfa, arguments)
        if is_minimal:
            machine = machine.minimize(**_left(budget, arguments))
        _emit(machine, budget, arguments)


@click.command()
@_PATTERN
@shared.choice("--construction", ("partial-derivatives", "glushkov"), "Antimirov's or Glushkov's.")
@_OUTPUT
def nfa(construction: str, **arguments: Any) -> None:
    """Build an NFA of a pattern, without ε-moves."""
    from ..automata import to_nfa

    with _one_budget(arguments) as budget:
        _emit(_built(to_nfa, arguments, construction=construction), budget, arguments)


@click.command()
@click.argument("file")
@shared.choice("--algorithm", ("hopcroft", "moore", "table-filling", "brzozowski"), "All agree.")
@click.option("--explain", is_flag=True, help="First print the marking table, round by round.")
@shared.choice("--dialect", NOTATIONS, "The notation of --format regex.")
@shared.limit_options()
@_OUTPUT
def minimize(file: str, algorithm: str, explain: bool, **arguments: Any) -> None:
    """Minimise the automaton in FILE: a JFLAP file, a transition table or JSON.

    Each state of the result is labelled with the states that it merges.
    """
    from ..automata import DFA
    from ..automata.marking import marking_lines

    with _one_budget(arguments) as budget:
        machine = load_automaton(file, budget)
        lines = []
        if not isinstance(machine, DFA):
            machine = machine.determinize(**_left(budget, arguments))
            lines = ["by the subset construction:", str(machine)] if explain else []
        if explain:
            lines += marking_lines(machine, budget)
            # Beside a format for programs, the explanation must not get into the output.
            is_for_people = arguments["output"] not in (None, "-") or (
                arguments["format"] in (None, "table")
            )
            (say if is_for_people else warn)("\n".join(lines) + "\n")
        _emit(machine.minimize(algorithm, **_left(budget, arguments)), budget, arguments)


@click.command()
@_PATTERN
@click.option(
    "-n",
    "--limit",
    type=click.IntRange(0, 10**9),
    default=10,
    show_default=True,
    help="How many to show.",
)
@shared.json_option()
def examples(limit: int, as_json: bool, **arguments: Any) -> None:
    """List the strings that a pattern matches, shortest first, and count them."""
    from ..automata import to_dfa

    with _one_budget(arguments) as budget:
        machine = _built(to_dfa, arguments)
        total = machine.count(**_left(budget, arguments))
        _list(total, islice(machine.examples(**_left(budget, arguments)), limit), as_json)


def _list(total: int | None, strings: Iterator[str], as_json: bool) -> None:
    if total is None:
        summary = "infinitely many strings"
    elif total > _MAX_EXACT_COUNT:
        summary = f"about 10^{log10(total):.0f} strings"
    else:
        summary = counted(total, "string") if total else "no strings"
    if as_json:
        exact = total if total is not None and total <= _MAX_EXACT_COUNT else None
        say_json(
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
