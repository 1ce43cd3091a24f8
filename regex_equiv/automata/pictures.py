"""What a drawing of an automaton leaves out, and how a notebook shows one."""

from contextlib import suppress
from html import escape

from ..errors import FileError, Undecided
from ..fileformats import write
from ..fileformats.description import Description
from ..graphs.numbered import Graph
from ..runtime.budget import Budget

_MIN_ARROWS_TO_DOMINATE = 5
_MAX_STATES_DRAWN = 60
_MAX_LINES_SHOWN = 200
_SECONDS = 5


def for_drawing(machine: Description, dead_state: bool | None) -> Description:
    """Without the states that accept nothing, if asked; or if many arrows, and most, end there."""
    edges, starts, finals = machine.graph
    kept = machine.graph.reversed().reachable() | starts
    arrows = sum(any(to not in kept for _, to in edges[state]) for state in kept)
    dominates = arrows >= _MIN_ARROWS_TO_DOMINATE and 2 * arrows > len(kept)
    if dead_state or (dead_state is None and not dominates):
        return machine
    numbers = {old: new for new, old in enumerate(sorted(kept))}
    graph = Graph(
        [[(mask, numbers[to]) for mask, to in edges[old] if to in kept] for old in numbers],
        frozenset(map(numbers.__getitem__, starts)),
        frozenset(map(numbers.__getitem__, finals)),
    )
    return machine._replace(states=tuple(machine.states[old] for old in numbers), graph=graph)


def notebook_html(machine: Description) -> str:
    """A drawing if it is small and Graphviz is at hand, or else the table."""
    if len(machine.states) <= _MAX_STATES_DRAWN:
        with suppress(FileError, Undecided):
            drawing = write(for_drawing(machine, None), "svg", Budget(_SECONDS, None)).decode()
            return _block(drawing[drawing.index("<svg") :])
    try:
        lines = write(machine, "table", Budget(_SECONDS, None)).decode().splitlines()
    except (FileError, Undecided) as error:
        lines = [str(error)]
    more = [f"... and {len(lines) - _MAX_LINES_SHOWN:,} more"] * (len(lines) > _MAX_LINES_SHOWN)
    text = "\n".join(lines[:_MAX_LINES_SHOWN] + more)
    return _block(f"<pre>{escape(text)}</pre>")


def _block(inside: str) -> str:
    return f'<div class="tex2jax_ignore mathjax_ignore" style="overflow-x: auto">{inside}</div>'
