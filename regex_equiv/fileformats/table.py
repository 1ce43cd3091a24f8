"""Transition tables as lecture notes print them; docs/automata.md describes the format."""

import json
import re
import warnings
from typing import NamedTuple

from ..charset import CharSet
from ..charset.notation import class_text
from ..dialects import DIALECTS
from ..errors import FileError, FileWarning, RegexEquivError
from ..graphs.naming import State
from ..runtime.budget import Budget
from ..syntax.nodes import Chars
from ..text import columns, escape, shorten
from .description import Description, described

_QUOTED = r'"(?:[^"\\]|\\.)*"'
_CELL = re.compile(
    rf'(?:→|->|\*)|\{{(?:{_QUOTED}|[^}}"])*\}}|{_QUOTED}|\[(?:[^\]\\]|\\.)+\]|[^\s,;|]+'
)
_COMMENT = re.compile(r"(?:^\s*|\s\s|\t)# \S.*")
_RULE = re.compile(r"[\s,;|+:=─┼-]*|```\w*\s*")
_MEMBER = re.compile(rf"{_QUOTED}|[^\s,;]+")
_PLAIN_NAME = re.compile(r"[\w'.~]+")
_WORDS = re.compile(r"(?!F )\w+(?: \w\w+)+")
_WRAPPED = re.compile(r'"(?!\\u).*"')
_NUMBER = re.compile("0|[1-9][0-9]{0,17}")
_START, _FINAL, _NONE, _EMPTY_WORD = ("→", "->"), ("*", "F"), ("-", "–", "—", "∅", "Ø"), "εϵλΛ"
_MAX_LETTER_COLUMNS = 12


def write(machine: Description) -> str:
    headings = [
        (_heading(chars), 1 << index)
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


def _heading(chars: CharSet) -> str:
    char = next(iter(chars))
    is_plain = len(chars) == 1 and char.isalnum() and char not in _EMPTY_WORD
    return char if is_plain else class_text(chars).replace(" ", r"\x20")


def _name(state: State, is_target: bool) -> str:
    if isinstance(state, int) or state == "∅":
        return str(state)
    if not state:
        raise FileError("a table cannot hold a state whose name is empty")
    may_look_final = state == "F" or (state[-1] == "F" and not is_target)
    if _PLAIN_NAME.fullmatch(state) and not (
        may_look_final or _NUMBER.fullmatch(state) or state in _NONE
    ):
        return state
    # An escape tells these quotes from a spreadsheet's, which mean nothing.
    rest = json.dumps(state[1:])[1:].replace("#", r"\u0023")
    first = json.dumps(state[0])[1:-1] if state[0] > "\uffff" else rf"\u{ord(state[0]):04x}"
    return json.dumps(state) if _WORDS.fullmatch(state) else f'"{first}{rest}'


class _Line(NamedTuple):
    number: int
    text: str
    cells: list[str]


def read(text: str, name: str) -> Description:
    lines = []
    for number, line in enumerate(re.split(r"\r\n|\n|\r", text), 1):
        line = _COMMENT.sub("", line)
        if not _RULE.fullmatch(line) and not line.startswith("sep="):
            lines.append(_Line(number, line, _cells(line)))
    while lines and _is_title(lines[0].cells):
        del lines[0]
    if len(lines) < 2:
        raise FileError(
            f"{name} is no transition table: it needs a line of symbols, then the states"
        )
    return _TableReader(name, lines[0], lines[1:]).machine()


def _cells(text: str) -> list[str]:
    """A spreadsheet may have put quotes around any cell."""
    cells = []
    for cell in _CELL.findall(text):
        inside = cell[1:-1]
        is_wrapped = _WRAPPED.fullmatch(cell) and not _WORDS.fullmatch(inside)
        cells += _CELL.findall(inside) if is_wrapped else [cell]
    return cells


def _unquoted(cell: str) -> str:
    try:
        return str(json.loads(cell)) if cell[0] == '"' else cell
    except ValueError:
        return cell


def _is_title(cells: list[str]) -> bool:
    words = [cell for cell in cells if len(cell) > 1 and cell[0] != "["]
    is_row = any(cell in _START for cell in cells)
    return not is_row and bool(words) and (len(cells) == 1 or words != cells[:1])


class _TableReader:
    def __init__(self, name: str, header: _Line, rows: list[_Line]) -> None:
        self._name = name
        self._header = header
        self._rows = rows
        sizes = {len([cell for cell in row.cells if cell not in (*_START, "*")]) for row in rows}
        first = header.cells[0] if header.cells else ""
        if len(first) > 1:
            has_corner = first[0] != "["
        else:
            # A corner of one letter shows by the rows' being no longer than the header.
            has_corner = first in ("δ", "Δ", "Q") and min(sizes) <= len(header.cells)
        self._symbols = [self._symbol(cell) for cell in header.cells[has_corner:]]
        if len(set(self._symbols)) < len(self._symbols):
            raise self._error(header, "a symbol heads two columns")

    def _error(self, line: _Line, reason: str) -> FileError:
        return FileError(f"{self._name}, line {line.number}: {reason}")

    def _symbol(self, cell: str) -> CharSet | str:
        if len(cell) == 1:
            return "" if cell in _EMPTY_WORD else CharSet.of(cell)
        try:
            tree = DIALECTS["python"].read(cell, "", Budget()).tree if cell[:1] == "[" else None
        except RegexEquivError:
            tree = None
        if not isinstance(tree, Chars):
            raise self._error(self._header, f"'{shorten(cell)}' is not a character, a [class] or ε")
        return tree.chars

    def _split(self, row: _Line) -> tuple[list[str], str, list[str]]:
        """The marks, the state's name and its moves."""
        cells, size = row.cells, len(self._symbols)
        delimiter = next((sign for sign in "\t;,|" if sign in self._header.text), None)
        if delimiter is not None:
            # Cells may be left empty if the columns line up under the header's.
            split = re.compile(rf"{re.escape(delimiter)}(?![^{{]*\}})").split
            heads, fields = split(self._header.text), split(row.text)
            places = (
                [index for index, head in enumerate(heads) if _cells(head)][-size:] if size else []
            )
            if places and places[0] and len(places) == size and len(heads) == len(fields):
                moves = [_cells(fields[place]) or ["-"] for place in places]
                if not all(_cells(fields[place]) for place in places):
                    cells = _cells(" ".join(fields[: places[0]])) + [
                        c for move in moves for c in move
                    ]
        before = cells[: len(cells) - size] if len(cells) > size else []
        marks = [cell for cell in before if cell in (*_START, *_FINAL)]
        names = [cell for cell in before if cell not in (*_START, *_FINAL)]
        if not names and "F" in marks:
            marks.remove("F")
            names = ["F"]
        if len(names) != 1:
            raise self._error(row, f"expected a state and {size} moves (write - for no move)")
        return marks, names[0], cells[len(before) :]

    def _state(self, cell: str) -> State:
        if cell[0] == "{":
            return "{" + ",".join(sorted(_MEMBER.findall(cell[1:-1]))) + "}"
        return int(cell) if _NUMBER.fullmatch(cell) else _unquoted(cell)

    def machine(self) -> Description:
        rows = [self._split(row) for row in self._rows]
        sets_are_names = any(name[0] == "{" for _, name, _ in rows)
        named = {name for _, name, _ in rows}

        def members(cell: str) -> list[str]:
            if cell[0] == "{" and not sets_are_names:
                return _MEMBER.findall(cell[1:-1])
            return [] if cell in (*_NONE, "{}") and cell not in named else [cell]

        targets = {member for _, _, cells in rows for cell in cells for member in members(cell)}
        moves: dict[State, dict[CharSet | str, list[State]]] = {}
        starts, finals = [], []
        for line, (marks, name, cells) in zip(self._rows, rows, strict=True):
            if name not in targets and len(name) > 1 and name[-1] in _FINAL:
                if name[-1] == "*" or name[:-1] in targets or len(name) == 2 or name[-2].isdigit():
                    marks, name = [*marks, "*"], name[:-1]
                else:
                    reason = f"'{shorten(name)}' is read as a name; mark a final state with *"
                    warnings.warn(str(self._error(line, reason)), FileWarning, stacklevel=2)
            state = self._state(name)
            if state in moves:
                raise self._error(line, f"state {shorten(name)} has a row already")
            ways = [list(map(self._state, members(cell))) for cell in cells]
            moves[state] = dict(zip(self._symbols, ways, strict=True))
            starts += [state] * any(mark in _START for mark in marks)
            finals += [state] * any(mark in _FINAL for mark in marks)
        for line, ways_by_symbol in zip(self._rows, moves.values(), strict=True):
            for state in (state for way in ways_by_symbol.values() for state in way):
                if state not in moves:
                    raise self._error(line, f"state {shorten(str(state))} has no row")
        if not starts:
            raise FileError(f"{self._name} has no start state; mark one with → or ->")
        description = described(moves, starts, finals)
        has_sets = not sets_are_names and any(
            cell[0] == "{" for _, _, cells in rows for cell in cells
        )
        return description._replace(is_dfa=False) if has_sets else description
