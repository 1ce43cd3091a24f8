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
# An alphabet of up to this many letters gets a column for each letter, not for each class.
_MAX_LETTER_COLUMNS = 12


def write(machine: Description, budget: Budget, brackets_signs: bool = True) -> str:
    """Return `machine` as a transition table with aligned columns.

    If `brackets_signs`, a letter that the reader would take for another character, such as 𝟎 for 0,
    is put in brackets. The first release did not do that.
    """
    headings = [
        (_heading(chars, brackets_signs), 1 << index)
        for index, class_chars in enumerate(machine.classes)
        for chars in (
            map(CharSet.of, class_chars)
            if len(machine.alphabet) <= _MAX_LETTER_COLUMNS
            else [class_chars]
        )
    ]
    edges, starts, finals = machine.graph
    if any(not mask for moves in edges for mask, _ in moves):
        headings.append(("ε", 0))
    target_states = {target for moves in edges for _, target in moves}
    names = [
        _state_name(state, number in target_states) for number, state in enumerate(machine.states)
    ]
    rows = [["", "δ", *(heading for heading, _ in headings)]]
    for number, moves in enumerate(edges):
        budget.tick(5 + len(headings) * (2 + len(moves) // 8))
        start_mark = "→" if number in starts else ""
        final_mark = "*" if number in finals else ""
        row = [start_mark + final_mark, names[number]]
        for _, bit in headings:
            targets = [
                names[target]
                for target in sorted(
                    {target for mask, target in moves if mask & bit or mask == bit}
                )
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
    """Return the heading of the column for `chars`: a bare letter or digit, or else a [class]."""
    char = next(iter(chars))
    is_plain = len(chars) == 1 and char.isalnum() and char not in EMPTY_WORD
    is_plain = is_plain and not (brackets_signs and plain(char) != char)
    return char if is_plain else class_text(chars).replace(" ", r"\x20")


def _state_name(state: State, is_target: bool) -> str:
    """Return the name of `state`, quoted if the reader would otherwise misread it."""
    if isinstance(state, int) or state == "∅":
        return str(state)
    if not state:
        raise FileError("a table cannot hold a state whose name is empty")
    may_look_final = state == "F" or (state[-1] == "F" and not is_target)
    if _PLAIN_NAME.fullmatch(state) and not (
        may_look_final or NUMBER.fullmatch(state) or state in NO_MOVE
    ):
        return state
    # The reader removes a spreadsheet's quotes. Escaping the first character makes it keep these.
    rest = json.dumps(state[1:])[1:].replace("#", r"\u0023")
    first = json.dumps(state[0])[1:-1] if state[0] > "\uffff" else rf"\u{ord(state[0]):04x}"
    return json.dumps(state) if WORDS.fullmatch(state) else f'"{first}{rest}'
