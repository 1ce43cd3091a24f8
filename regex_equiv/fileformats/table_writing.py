"""Writing a transition table."""

import json
import re

from ..charset import CharSet
from ..charset.lookalikes import plain
from ..charset.notation import class_text
from ..errors import FileError
from ..graphs.naming import State
from ..runtime.budget import Budget
from ..text import columns, escape
from .description import Description
from .table_cells import EMPTY_WORD, NO_MOVE, NUMBER, WORDS

_PLAIN_NAME = re.compile(r"[\w'.~]+")
_MAX_LETTER_COLUMNS = 12


def write(machine: Description, budget: Budget, brackets_signs: bool = True) -> str:
    """The first release did not put brackets around letters that look like signs."""
    headings = [
        (_heading(chars, brackets_signs), 1 << index)
        for index, whole in enumerate(machine.classes)
        for chars in (
            map(CharSet.of, whole) if len(machine.alphabet) <= _MAX_LETTER_COLUMNS else [whole]
        )
    ]
    edges, starts, finals = machine.graph
    if any(not mask for moves in edges for mask, _ in moves):
        headings.append(("ε", 0))
    entered = {target for moves in edges for _, target in moves}
    names = [_name(state, number in entered) for number, state in enumerate(machine.states)]
    rows = [["", "δ", *(heading for heading, _ in headings)]]
    for number, moves in enumerate(edges):
        budget.tick(5 + len(headings) * (2 + len(moves) // 8))
        row = ["→" * (number in starts) + "*" * (number in finals), names[number]]
        for _, bit in headings:
            targets = [
                names[to] for to in sorted({to for mask, to in moves if mask & bit or mask == bit})
            ]
            row.append([*targets, "-"][0] if machine.is_dfa else "{" + ",".join(targets) + "}")
        label = escape(machine.labels.get(machine.states[number], "")).strip()
        rows.append([*row, f"# {label}"] if label else row)
    widths = [max(columns(row[index]) for row in rows) for index in range(len(rows[0]))]
    lines = [
        "  ".join(
            cell + " " * (width - columns(cell))
            for cell, width in zip(row, [*widths, 0], strict=False)
        )
        for row in rows
    ]
    return "".join(line.rstrip() + "\n" for line in lines)


def _heading(chars: CharSet, brackets_signs: bool) -> str:
    char = next(iter(chars))
    is_plain = len(chars) == 1 and char.isalnum() and char not in EMPTY_WORD
    is_plain = is_plain and not (brackets_signs and plain(char) != char)
    return char if is_plain else class_text(chars).replace(" ", r"\x20")


def _name(state: State, is_target: bool) -> str:
    if isinstance(state, int) or state == "∅":
        return str(state)
    if not state:
        raise FileError("a table cannot hold a state whose name is empty")
    may_look_final = state == "F" or (state[-1] == "F" and not is_target)
    if _PLAIN_NAME.fullmatch(state) and not (
        may_look_final or NUMBER.fullmatch(state) or state in NO_MOVE
    ):
        return state
    # An escape tells these quotes from a spreadsheet's, which mean nothing.
    rest = json.dumps(state[1:])[1:].replace("#", r"\u0023")
    first = json.dumps(state[0])[1:-1] if state[0] > "\uffff" else rf"\u{ord(state[0]):04x}"
    return json.dumps(state) if WORDS.fullmatch(state) else f'"{first}{rest}'
