"""Drawings, through Graphviz."""

import shutil
import subprocess

from ..charset import CharSet
from ..charset.notation import class_text
from ..errors import FileError
from ..runtime.budget import Budget
from ..text import escape, shorten
from .description import Description

_MAX_LISTED_LETTERS = 4


def _quoted(*lines: str) -> str:
    """Graphviz reads backslashes and HTML entities in a label, so both are disarmed."""
    text = "\n".join(shorten(line, 48) for line in lines)
    for sign, spelled in (("\\", "\\\\"), ('"', '\\"'), ("&", "&amp;"), ("\n", "\\n")):
        text = text.replace(sign, spelled)
    return f'"{text}"'


def _edge_text(chars: CharSet | None) -> str:
    if chars is None:
        return "ε"
    if len(chars) <= _MAX_LISTED_LETTERS and all(char.isalnum() and char != "ε" for char in chars):
        return ", ".join(chars)
    return class_text(chars)


def write(machine: Description, budget: Budget) -> str:
    lines = [
        "rankdir=LR",
        f"node [shape={'ellipse' if machine.labels else 'circle'}, fontname=Helvetica]",
        "edge [fontname=Helvetica]",
    ]
    for number, state in enumerate(machine.states):
        budget.tick(20)
        label = _quoted(str(state), *filter(None, [machine.labels.get(state)]))
        rings = ", peripheries=2" if number in machine.graph.finals else ""
        lines.append(f"{number} [label={label}{rings}]")
    for number in sorted(machine.graph.starts):
        lines += [f"start{number} [shape=point, style=invis]", f"start{number} -> {number}"]
    for source, chars, target in machine.moves():
        budget.tick(20)
        lines.append(f"{source} -> {target} [label={_quoted(_edge_text(chars))}]")
    return "digraph automaton {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def draw(machine: Description, format: str, budget: Budget) -> bytes:
    program = shutil.which("dot")
    if program is None:
        raise FileError(
            f"{format.upper()} needs Graphviz's dot: install it (apt install graphviz, "
            "brew install graphviz, or https://graphviz.org/download/), or ask for the format dot"
        )
    source, seconds = write(machine, budget).encode(), budget.seconds_left
    try:
        done = subprocess.run(
            [program, f"-T{format}"],
            input=source,
            capture_output=True,
            timeout=seconds,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise budget.timeout_error() from None
    except OSError as error:
        raise FileError(f"cannot run dot: {error.strerror}") from None
    if done.returncode:
        raise FileError(f"dot failed: {escape(done.stderr.decode(errors='replace').strip())}")
    return done.stdout
