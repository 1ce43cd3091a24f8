"""Transition tables as lecture notes print them; docs/automata.md describes the format."""

import re
import warnings
from contextlib import suppress

from ..charset import CharSet
from ..charset.lookalikes import MEANINGS, SIGNS_OR_LETTERS, as_meant, plain
from ..dialects import DIALECTS
from ..errors import FileError, FileWarning, PatternError, Unsupported, UsageError
from ..graphs.naming import State
from ..runtime.budget import Budget
from ..syntax.nodes import Chars
from ..text import shorten
from .description import Description, Reading, described
from .table_cells import (
    EMPTY_WORD,
    FINAL_MARKS,
    MEMBER,
    NO_MOVE,
    NUMBER,
    START_MARKS,
    Line,
    cells_of,
    fields_of,
    lines_of,
    unquoted,
    without_comment,
)
from .table_writing import write

__all__ = ["is_table", "read", "write"]

_MARKS = (*START_MARKS, *FINAL_MARKS)
_EMPTY_WORD_NAMES = re.compile(r"\\?(?:eps|(?:var)?epsilon|lambda)", re.IGNORECASE)
_MORE_NO_MOVES = ("{}", "−", "φ", "ϕ", "Φ", "ø", "⌀", "𝜙", "𝜑")
_LAST_SYMBOL = re.compile(r"""(?:.*[\s=(,'"])?([^\s=(,'"])[\s)'"]*""")
_MAX_TITLE_LINES = 8


class _NoStartState(FileError):
    pass


def read(text: str, reading: Reading) -> Description:
    reader, description = _first_that_fits(lines_of(text, reading.budget), reading)
    if reader.has_typeset_symbols:
        with suppress(FileError, UsageError):
            literally = _TableReader(reading, reader.header, reader.rows, True).machine()
            stored = write(literally, reading.budget, brackets_signs=False)
            if _bare_lines(stored) == _bare_lines(text):
                return literally
    for doubt in reader.doubts:
        warnings.warn(doubt, FileWarning, stacklevel=2)
    return description


def _bare_lines(text: str) -> list[str]:
    return [without_comment(line).rstrip() for line in text.splitlines()]


def is_table(text: str, budget: Budget) -> bool:
    """Whether a file that could also hold a pattern is a table, even a faulty one."""
    lines = lines_of(text, budget)
    has_start = any(cell in START_MARKS for line in lines[1:] for cell in line.cells[:2])
    if has_start and not re.search(r"[\\(]", "".join(line.text for line in lines)):
        return True
    try:
        _first_that_fits(lines, Reading("", budget))
    except _NoStartState:
        return True
    except (FileError, UsageError):
        symbols = lines[0].cells[1:] if has_start else []
        return bool(symbols) and all(len(cell) == 1 or cell[0] == "[" for cell in symbols)
    return True


def _first_that_fits(lines: list[Line], reading: Reading) -> tuple["_TableReader", Description]:
    """Titles may come before the header, which may have words too; the rows show which it is."""
    if len(lines) < 2:
        raise FileError(
            f"{reading.name} is no transition table: it needs a line of symbols, then the states"
        )
    titles = 0
    while titles < len(lines) - 2 and "→" not in lines[titles + 1].cells[:2]:
        if not _is_title(lines[titles].cells):
            break
        titles += 1
    errors = []
    for place in dict.fromkeys([*range(min(titles, _MAX_TITLE_LINES)), titles]):
        try:
            reader = _TableReader(reading, lines[place], lines[place + 1 :])
            return reader, reader.machine()
        except FileError as error:
            errors.append(error)
    raise next((error for error in errors if isinstance(error, _NoStartState)), errors[-1])


def _is_word(cell: str) -> bool:
    return len(cell) > 1 and cell[0] != "[" and not _EMPTY_WORD_NAMES.fullmatch(cell)


def _is_title(cells: list[str]) -> bool:
    words = list(filter(_is_word, cells))
    return bool(words) and (len(cells) == 1 or words != cells[:1])


class _TableReader:
    def __init__(
        self, reading: Reading, header: Line, rows: list[Line], literally: bool = False
    ) -> None:
        self._reading = reading
        self._budget = reading.budget
        self._literally = literally
        self.header = header
        self.rows = rows
        self.doubts: list[str] = []
        self._delimiter = next((sign for sign in "\t;,|" if sign in header.text), None)
        self._heads = fields_of(header.text, self._delimiter) if self._delimiter else []
        headings = self._headings()
        self.has_typeset_symbols = any(len(h) == 1 and plain(h) != h for h in headings)
        self._symbols = list(map(self._symbol, headings))
        if len(set(self._symbols)) < len(self._symbols):
            raise self._error(header, "a symbol heads two columns")
        filled = [index for index, head in enumerate(self._heads) if cells_of(head, self._budget)]
        self._places = filled[-len(headings) :] if headings else []

    def _error(self, line: Line, reason: str) -> FileError:
        return FileError(f"{self._reading.name}, line {line.number}: {reason}")

    def _headings(self) -> list[str]:
        """The header's cells, less the corner above the states."""
        cells = self.header.cells
        words = [index for index, cell in enumerate(cells) if _is_word(cell)]
        if words:
            # As in "Present State, Input 0, Input 1".
            found = [_LAST_SYMBOL.fullmatch(head) for head in self._heads if head.strip()][1:]
            if words[-1] > 0 and found and all(found):
                return [symbol[1] for symbol in found if symbol]
            if words == list(range(len(words))) and (len(words) == 1 or cells[len(words) :]):
                return cells[len(words) :]
            return cells[words[0] == 0 :]
        # A corner of one letter shows by the rows' being no longer than the header.
        size = min(sum(cell not in ("→", "*") for cell in row.cells) for row in self.rows)
        has_corner = bool(cells) and plain(cells[0]) in ("δ", "Δ", "Q") and size <= len(cells)
        return cells[has_corner:]

    def _symbol(self, cell: str) -> CharSet | str:
        if _EMPTY_WORD_NAMES.fullmatch(cell):
            return ""
        if len(cell) == 1:
            alphabet = self._reading.alphabet
            meant = cell if self._literally else as_meant(cell, alphabet)
            if meant in EMPTY_WORD:
                return ""
            if alphabet is None and SIGNS_OR_LETTERS.get(cell) == "ε":
                follows_its_neighbour = chr(ord(cell) - 1) in self.header.cells
                if not follows_its_neighbour:
                    reason = f"'{cell}' is read as a letter; for {MEANINGS['ε']} write ε"
                    self.doubts.append(str(self._error(self.header, reason)))
            return CharSet.of(meant if meant.isalnum() else cell)
        tree = None
        with suppress(PatternError, Unsupported):
            tree = DIALECTS["python"].read(cell, "", self._budget).tree if cell[0] == "[" else None
        if not isinstance(tree, Chars):
            raise self._error(self.header, f"'{shorten(cell)}' is not a character, a [class] or ε")
        return tree.chars

    def _split(self, row: Line) -> tuple[list[str], str, list[str]]:
        """The marks, the state's name and its moves."""
        cells, size, places = row.cells, len(self._symbols), self._places
        self._budget.tick(10 + size)
        if self._delimiter is not None and places and places[0] and len(places) == size:
            # Cells may be left empty if the columns line up under the header's.
            fields = fields_of(row.text, self._delimiter)
            if len(fields) == len(self._heads):
                moves = [cells_of(fields[place], self._budget) for place in places]
                if not all(moves):
                    cells = cells_of(" ".join(fields[: places[0]]), self._budget)
                    cells += [cell for move in moves for cell in move or ["-"]]
        before = cells[: len(cells) - size] if len(cells) > size else []
        marks = [cell for cell in before if cell in _MARKS]
        names = [cell for cell in before if cell not in _MARKS]
        if not names and "F" in marks:
            marks.remove("F")
            names = ["F"]
        if len(names) != 1:
            raise self._error(row, f"expected a state and {size} moves (write - for no move)")
        return marks, names[0], cells[len(before) :]

    def _state(self, cell: str) -> State:
        if cell[0] == "{":
            return "{" + ",".join(sorted(MEMBER.findall(cell[1:-1]))) + "}"
        return int(cell) if NUMBER.fullmatch(cell) else unquoted(cell)

    def machine(self) -> Description:
        rows = [self._split(row) for row in self.rows]
        sets_are_names = any(name[0] == "{" for _, name, _ in rows)
        no_moves = {*NO_MOVE, *_MORE_NO_MOVES} - {name for _, name, _ in rows}

        def members(cell: str) -> list[str]:
            self._budget.tick(3 + len(cell) // 4)
            if cell[0] == "{" and not sets_are_names:
                return MEMBER.findall(cell[1:-1])
            return [] if cell in no_moves else [cell]

        targets = {member for _, _, cells in rows for cell in cells for member in members(cell)}
        moves: dict[State, dict[CharSet | str, list[State]]] = {}
        starts, finals = [], []
        for line, (marks, name, cells) in zip(self.rows, rows, strict=True):
            if name not in targets and len(name) > 1 and plain(name[-1]) in FINAL_MARKS:
                if name[-1] != "F" or name[:-1] in targets or len(name) == 2 or name[-2].isdigit():
                    marks, name = [*marks, "*"], name[:-1]
                else:
                    reason = f"'{shorten(name)}' is read as a name; mark a final state with *"
                    self.doubts.append(str(self._error(line, reason)))
            state = self._state(name)
            if state in moves:
                raise self._error(line, f"state {shorten(name)} has a row already")
            ways = [list(map(self._state, members(cell))) for cell in cells]
            moves[state] = dict(zip(self._symbols, ways, strict=True))
            starts += [state] * any(mark in START_MARKS for mark in marks)
            finals += [state] * any(mark in FINAL_MARKS for mark in marks)
        for line, ways_by_symbol in zip(self.rows, moves.values(), strict=True):
            self._budget.tick(len(ways_by_symbol))
            for state in (state for way in ways_by_symbol.values() for state in way):
                if state not in moves:
                    raise self._error(line, f"state {shorten(str(state))} has no row")
        if not starts:
            kind = _NoStartState if targets else FileError
            raise kind(f"{self._reading.name} has no start state; mark one with → or ->")
        description = described(moves, starts, finals, self._budget)
        has_sets = not sets_are_names and any(
            cell[0] == "{" for _, _, cells in rows for cell in cells
        )
        return description._replace(is_dfa=False) if has_sets else description
