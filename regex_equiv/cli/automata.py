"""`dfa`, `nfa`, `minimize` and `examples`."""

import sys
from itertools import islice
from math import log10
from typing import TYPE_CHECKING, Any

import click

from ..dialects import DIALECTS
from ..errors import UsageError
from ..runtime.budget import Budget
from ..runtime.files import write_atomically
from ..terms.printing import NOTATIONS
from ..text import counted
from . import shared_options as shared
from .hints import notation_hint
from .operands import Source, load_automaton, texts_for
from .output import say, say_json, warn

if TYPE_CHECKING:
    from ..automata import Automaton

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
    click.option("-o", "--output", metavar="FILE", help="Write to a file, whole or not at all."),
)


def _operand(
    patterns: tuple[str, ...], file: str | None, dialect: str, flags: str, **_: Any
) -> Source:
    source = Source(texts_for(patterns, [file])[0], dialect, flags, file)
    if hint := notation_hint([source]):
        warn(hint)
    return source


def _construction_options(arguments: dict[str, Any]) -> dict[str, Any]:
    return {key: arguments[key] for key in ("mode", "alphabet", "timeout", "max_states")}


def _emit(machine: "Automaton", format: str | None, output: str | None, **arguments: Any) -> None:
    from ..automata.machines import rendered
    from ..fileformats import format_of

    format = format or (format_of(output) if output else "table")
    if format == "regex":
        dialect = DIALECTS[arguments["dialect"]].notation
        text = machine.to_regex(
            dialect, timeout=arguments["timeout"], max_states=arguments["max_states"]
        )
        data = f"{text}\n".encode()
    else:
        data = rendered(machine, format)
    if output:
        write_atomically(output, data)
    elif format == "png" and sys.stdout.isatty():
        raise UsageError("a PNG cannot be shown on a terminal; add -o FILE")
    else:
        say(data, newline=False)


@click.command()
@_PATTERN
@click.option("--minimize", "is_minimal", is_flag=True, help="Minimise the result.")
@_OUTPUT
def dfa(is_minimal: bool, **arguments: Any) -> None:
    """Build the DFA of a pattern's Brzozowski derivatives."""
    from ..automata import to_dfa

    machine = to_dfa(_operand(**arguments), **_construction_options(arguments))
    if is_minimal:
        machine = machine.minimize(timeout=arguments["timeout"], max_states=arguments["max_states"])
    _emit(machine, **arguments)


@click.command()
@_PATTERN
@shared.choice("--construction", ("partial-derivatives", "glushkov"), "Antimirov's or Glushkov's.")
@_OUTPUT
def nfa(construction: str, **arguments: Any) -> None:
    """Build an NFA of a pattern, without ε-moves."""
    from ..automata import to_nfa

    options = _construction_options(arguments)
    _emit(to_nfa(_operand(**arguments), construction=construction, **options), **arguments)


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

    limits = {key: arguments[key] for key in ("timeout", "max_states")}
    machine = load_automaton(file)
    deterministic = machine if isinstance(machine, DFA) else machine.determinize(**limits)
    if explain:
        lines = (
            [] if deterministic is machine else ["by the subset construction:", str(deterministic)]
        )
        lines += marking_lines(deterministic, Budget(**limits))
        # Beside a format for programs, the explanation must not get into the output.
        is_for_people = arguments["output"] or arguments["format"] in (None, "table")
        (say if is_for_people else warn)("\n".join(lines) + "\n")
    _emit(machine.minimize(algorithm, **limits), **arguments)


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

    machine = to_dfa(_operand(**arguments), **_construction_options(arguments))
    total = machine.count(timeout=arguments["timeout"], max_states=arguments["max_states"])
    strings = islice(machine.examples(), limit)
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
