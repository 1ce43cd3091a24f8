"""Reading transition tables as lecture notes print them. docs/automata.md describes the format.

The *header* is the line of input symbols, and its *corner* is the optional cell above the states'
names. A *title* is a line above the header. A *mark* makes a state a start or a final state. A
*typeset* symbol is a variant of a plain character, such as 𝟎 for 0.
"""

import re
import warnings
from contextlib import suppress

from ..charset import CharSet
from ..charset.lookalikes import MEANINGS, SIGNS_OR_LETTERS, intended_symbol, plain
from ..dialects import DIALECTS
from ..errors import FileError, FileWarning, PatternError, Unsupported, UsageError
from ..graphs.naming import State
from ..runtime.budget import Budget
from ..syntax.nodes import Chars
from ..text import shorten
from .description import Description, ReadContext, described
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
# Captures the single character at the end of a heading such as "Input 0" or "δ(q, a)".
_LAST_SYMBOL = re.compile(r"""(?:.*[\s=(,'"])?([^\s=(,'"])[\s)'"]*""")
_MAX_TITLE_LINES = 8


class _NoStartState(FileError):
    """The text is a valid table, except that no state is marked as the start."""


def read(text: str, reading: ReadContext) -> Description:
    """Return the automaton in a transition table, and warn about cells that may be misread."""
    reader, description = _read_with_best_header(lines_of(text, reading.budget), reading)
    if reader.has_typeset_symbols:
        # The first release wrote such symbols without brackets, and meant them literally. A table
        # that is laid out exactly as that release wrote it is therefore read literally.
        with suppress(FileError, UsageError):
            literal_machine = _TableReader(reading, reader.header, reader.rows, True).machine()
            first_release_text = write(literal_machine, reading.budget, brackets_signs=False)
            if _lines_without_comments(first_release_text) == _lines_without_comments(text):
                return literal_machine
    for warning_text in reader.warning_texts:
        warnings.warn(warning_text, FileWarning, stacklevel=2)
    return description


def _lines_without_comments(text: str) -> list[str]:
    return [without_comment(line).rstrip() for line in text.splitlines()]


def is_table(text: str, budget: Budget) -> bool:
    """Return True if `text`, which could also be a pattern, is a table, even a faulty one."""
    lines = lines_of(text, budget)
    has_start = any(cell in START_MARKS for line in lines[1:] for cell in line.cells[:2])
    if has_start and not re.search(r"[\\(]", "".join(line.text for line in lines)):
        return True
    try:
        _read_with_best_header(lines, ReadContext("", budget))
    except _NoStartState:
        return True
    except (FileError, UsageError):
        symbols = lines[0].cells[1:] if has_start else []
        return bool(symbols) and all(len(cell) == 1 or cell[0] == "[" for cell in symbols)
    return True


def _read_with_best_header(
    lines: list[Line], reading: ReadContext
) -> tuple["_TableReader", Description]:
    """Try each line that could be the header, and return the first reader that succeeds.

    The reader is returned with its automaton. Both titles and the header can contain words, so only
    the rows below a line show whether it is the header.
    """
    if len(lines) < 2:
        raise FileError(
            f"{reading.name} is not a transition table: it needs a line of symbols, then the states"
        )
    title_count = 0
    while title_count < len(lines) - 2 and "→" not in lines[title_count + 1].cells[:2]:
        if not _is_title(lines[title_count].cells):
            break
        title_count += 1
    errors = []
    for header_index in dict.fromkeys([*range(min(title_count, _MAX_TITLE_LINES)), title_count]):
        try:
            reader = _TableReader(reading, lines[header_index], lines[header_index + 1 :])
            return reader, reader.machine()
        except FileError as error:
            errors.append(error)
    raise next((error for error in errors if isinstance(error, _NoStartState)), errors[-1])


def _is_word(cell: str) -> bool:
    """Return True if `cell` is a word, and not a character, a [class] or a name for ε."""
    return len(cell) > 1 and cell[0] != "[" and not _EMPTY_WORD_NAMES.fullmatch(cell)


def _is_title(cells: list[str]) -> bool:
    """Return True if a line has a word other than a corner that is followed by symbols."""
    words = list(filter(_is_word, cells))
    return bool(words) and (len(cells) == 1 or words != cells[:1])


class _TableReader:
    """Reads the rows of a table under one candidate header.

    If `literally`, typeset symbols stand for themselves and not for their plain forms.
    """

    def __init__(
        self, reading: ReadContext, header: Line, rows: list[Line], literally: bool = False
    ) -> None:
        self._reading = reading
        self._budget = reading.budget
        self._literally = literally
        self.header = header
        self.rows = rows
        self.warning_texts: list[str] = []
        self._delimiter = next((sign for sign in "\t;,|" if sign in header.text), None)
        self._header_fields = fields_of(header.text, self._delimiter) if self._delimiter else []
        headings = self._headings()
        self.has_typeset_symbols = any(
            len(heading) == 1 and plain(heading) != heading for heading in headings
        )
        self._symbols = list(map(self._symbol, headings))
        if len(set(self._symbols)) < len(self._symbols):
            raise self._error(header, "a symbol heads two columns")
        filled = [
            index for index, head in enumerate(self._header_fields) if cells_of(head, self._budget)
        ]
        self._symbol_field_indexes = filled[-len(headings) :] if headings else []

    def _error(self, line: Line, reason: str) -> FileError:
        return FileError(f"{self._reading.name}, line {line.number}: {reason}")

    def _headings(self) -> list[str]:
        """Return the header's cells that name input symbols, which leaves out the corner."""
        cells = self.header.cells
        words = [index for index, cell in enumerate(cells) if _is_word(cell)]
        if words:
            # The headings may be worded, as in "Present State, Input 0, Input 1".
            fields = self._header_fields
            found = [_LAST_SYMBOL.fullmatch(field) for field in fields if field.strip()][1:]
            if words[-1] > 0 and found and all(found):
                return [symbol[1] for symbol in found if symbol]
            if words == list(range(len(words))) and (len(words) == 1 or cells[len(words) :]):
                return cells[len(words) :]
            return cells[words[0] == 0 :]
        # A single letter is the corner only if some row is no longer than the header.
        size = min(sum(cell not in ("→", "*") for cell in row.cells) for row in self.rows)
        has_corner = bool(cells) and plain(cells[0]) in ("δ", "Δ", "Q") and size <= len(cells)
        return cells[has_corner:]

    def _symbol(self, cell: str) -> CharSet | str:
        """Return the characters that the heading `cell` stands for, or "" for ε."""
        if _EMPTY_WORD_NAMES.fullmatch(cell):
            return ""
        if len(cell) == 1:
            alphabet = self._reading.alphabet
            meant = cell if self._literally else intended_symbol(cell, alphabet)
            if meant in EMPTY_WORD:
                return ""
            if alphabet is None and SIGNS_OR_LETTERS.get(cell) == "ε":
                follows_its_neighbour = chr(ord(cell) - 1) in self.header.cells
                if not follows_its_neighbour:
                    reason = f"'{cell}' is read as a letter; for {MEANINGS['ε']} write ε"
                    self.warning_texts.append(str(self._error(self.header, reason)))
            return CharSet.of(meant if meant.isalnum() else cell)
        tree = None
        with suppress(PatternError, Unsupported):
            tree = DIALECTS["python"].read(cell, "", self._budget).tree if cell[0] == "[" else None
        if not isinstance(tree, Chars):
            raise self._error(self.header, f"'{shorten(cell)}' is not a character, a [class] or ε")
        return tree.chars

    def _split_row(self, row: Line) -> tuple[list[str], str, list[str]]:
        """Return the marks of `row`, the name of its state, and its cells of moves."""
        cells, symbol_count = row.cells, len(self._symbols)
        field_indexes = self._symbol_field_indexes
        self._budget.tick(10 + symbol_count)
        if (
            self._delimiter is not None
            and field_indexes
            and field_indexes[0]
            and len(field_indexes) == symbol_count
        ):
            # Cells may be left empty if the columns line up under the header's.
            fields = fields_of(row.text, self._delimiter)
            if len(fields) == len(self._header_fields):
                moves = [cells_of(fields[index], self._budget) for index in field_indexes]
                if not all(moves):
                    cells = cells_of(" ".join(fields[: field_indexes[0]]), self._budget)
                    cells += [cell for move in moves for cell in move or ["-"]]
        before = cells[: len(cells) - symbol_count] if len(cells) > symbol_count else []
        marks = [cell for cell in before if cell in _MARKS]
        names = [cell for cell in before if cell not in _MARKS]
        if not names and "F" in marks:
            marks.remove("F")
            names = ["F"]
        if len(names) != 1:
            raise self._error(
                row, f"expected a state and {symbol_count} moves (write - for no move)"
            )
        return marks, names[0], cells[len(before) :]

    def _state(self, cell: str) -> State:
        """Return the state that `cell` names. The members of a name such as {q,p} are sorted."""
        if cell[0] == "{":
            return "{" + ",".join(sorted(MEMBER.findall(cell[1:-1]))) + "}"
        return int(cell) if NUMBER.fullmatch(cell) else unquoted(cell)

    def machine(self) -> Description:
        """Return the automaton that the table describes, or raise FileError."""
        rows = [self._split_row(row) for row in self.rows]
        sets_are_names = any(name[0] == "{" for _, name, _ in rows)
        no_moves = {*NO_MOVE, *_MORE_NO_MOVES} - {name for _, name, _ in rows}

        def members(cell: str) -> list[str]:
            """Return the names of the target states in `cell`."""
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
                    self.warning_texts.append(str(self._error(line, reason)))
            state = self._state(name)
            if state in moves:
                raise self._error(line, f"state {shorten(name)} has a row already")
            target_lists = [list(map(self._state, members(cell))) for cell in cells]
            moves[state] = dict(zip(self._symbols, target_lists, strict=True))
            if any(mark in START_MARKS for mark in marks):
                starts.append(state)
            if any(mark in FINAL_MARKS for mark in marks):
                finals.append(state)
        for line, targets_by_symbol in zip(self.rows, moves.values(), strict=True):
            self._budget.tick(len(targets_by_symbol))
            for state in (
                state for target_list in targets_by_symbol.values() for state in target_list
            ):
                if state not in moves:
                    raise self._error(line, f"state {shorten(str(state))} has no row")
        if not starts:
            error_type = _NoStartState if targets else FileError
            raise error_type(f"{self._reading.name} has no start state; mark one with → or ->")
        description = described(moves, starts, finals, self._budget)
        has_sets = not sets_are_names and any(
            cell[0] == "{" for _, _, cells in rows for cell in cells
        )
        return description._replace(is_dfa=False) if has_sets else description
