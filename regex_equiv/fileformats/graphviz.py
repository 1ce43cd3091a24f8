"""Writing automata in Graphviz's DOT language, and drawing them with the program `dot`."""

import shutil
import subprocess

from ..charset import CharSet
from ..charset.notation import class_text
from ..errors import FileError
from ..runtime.budget import Budget
from ..text import escape, shorten
from .description import Description

# An edge on more characters than this is labelled with a class, not with a list.
_MAX_LISTED_LETTERS = 4
_MAX_LABEL_LINE_CHARS = 48


def _quoted(*lines: str) -> str:
    """Return `lines` as a DOT string. Graphviz interprets `\\` and `&`, so both are escaped."""
    text = "\n".join(shorten(line, _MAX_LABEL_LINE_CHARS) for line in lines)
    for sign, escaped in (("\\", "\\\\"), ('"', '\\"'), ("&", "&amp;"), ("\n", "\\n")):
        text = text.replace(sign, escaped)
    return f'"{text}"'


def _edge_text(chars: CharSet | None) -> str:
    if chars is None:
        return "ε"
    if len(chars) <= _MAX_LISTED_LETTERS and all(char.isalnum() and char != "ε" for char in chars):
        return ", ".join(chars)
    return class_text(chars)


def write(machine: Description, budget: Budget) -> str:
    """Return `machine` in the DOT language."""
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
    """Run `dot` and return its picture of `machine` in `format`, which is "svg" or "png"."""
    program = shutil.which("dot")
    if program is None:
        raise FileError(
            f"{format.upper()} needs Graphviz's dot: install it (apt install graphviz, "
            "brew install graphviz, or https://graphviz.org/download/), or ask for the format dot"
        )
    source, seconds = write(machine, budget).encode(), budget.seconds_left
    try:
        process = subprocess.run(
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
    if process.returncode:
        raise FileError(f"dot failed: {escape(process.stderr.decode(errors='replace').strip())}")
    return process.stdout
