"""Prepare an automaton for drawing, and show one in a notebook."""

from contextlib import suppress
from html import escape

from ..errors import FileError, Undecided
from ..fileformats import write
from ..fileformats.description import Description
from ..graphs.numbered import Graph
from ..runtime.budget import Budget

_MIN_ARROWS_TO_HIDE_DEAD_STATES = 5
_MAX_STATES_DRAWN = 60
_MAX_LINES_SHOWN = 200
_SECONDS_TO_RENDER = 5


def for_drawing(machine: Description, dead_state: bool | None) -> Description:
    """Return `machine` with or without its dead states, from which no string is accepted.

    They are kept if `dead_state` is True and removed if it is False. With None they are removed if
    they would clutter the drawing: several of the other states, and more than half, have an arrow
    to one. A start state is always kept.
    """
    edges, starts, finals = machine.graph
    kept = machine.graph.reversed().reachable() | starts
    arrows_to_dead = sum(any(target not in kept for _, target in edges[state]) for state in kept)
    is_cluttered = arrows_to_dead >= _MIN_ARROWS_TO_HIDE_DEAD_STATES and 2 * arrows_to_dead > len(
        kept
    )
    if dead_state or (dead_state is None and not is_cluttered):
        return machine
    numbers = {old: new for new, old in enumerate(sorted(kept))}
    graph = Graph(
        [
            [(mask, numbers[target]) for mask, target in edges[old] if target in kept]
            for old in numbers
        ],
        frozenset(map(numbers.__getitem__, starts)),
        frozenset(map(numbers.__getitem__, finals)),
    )
    return machine._replace(states=tuple(machine.states[old] for old in numbers), graph=graph)


def notebook_html(machine: Description) -> str:
    """Return HTML with a drawing, or a table if the automaton is large or cannot be drawn."""
    if len(machine.states) <= _MAX_STATES_DRAWN:
        with suppress(FileError, Undecided):
            drawing = write(
                for_drawing(machine, None), "svg", Budget(_SECONDS_TO_RENDER, None)
            ).decode()
            return _scrolling_div(drawing[drawing.index("<svg") :])
    try:
        lines = write(machine, "table", Budget(_SECONDS_TO_RENDER, None)).decode().splitlines()
    except (FileError, Undecided) as error:
        lines = [str(error)]
    text = "\n".join(lines[:_MAX_LINES_SHOWN])
    if len(lines) > _MAX_LINES_SHOWN:
        text += f"\n... and {len(lines) - _MAX_LINES_SHOWN:,} more"
    return _scrolling_div(f"<pre>{escape(text)}</pre>")


def _scrolling_div(html: str) -> str:
    """Wrap `html` in an element that scrolls sideways and that MathJax leaves alone."""
    return f'<div class="tex2jax_ignore mathjax_ignore" style="overflow-x: auto">{html}</div>'
