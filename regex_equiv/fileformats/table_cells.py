"""Splitting a transition table into lines and cells, whether it was typed or pasted."""

import json
import re
from typing import NamedTuple

from ..runtime.budget import Budget

START_MARKS = ("→", "->")
FINAL_MARKS = ("*", "F")
NO_MOVE = ("-", "–", "—", "∅", "Ø")
EMPTY_WORD = ("ε", "ϵ", "λ", "Λ")
NUMBER = re.compile("0|[1-9][0-9]{0,17}")
# A name of several words, such as "seen one". Quotes around such a name are kept.
WORDS = re.compile(r"(?!F )\w+(?: \w\w+)+")

_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_ARROWS = r"[→⟶➔➜➝⇒⟹▶►▸▷]|-+>|=>|−>"
_STARS = "[*∗⋆⁎★＊]"
_CELL = re.compile(
    rf"(?P<start>{_ARROWS})|(?P<final>{_STARS})"
    rf'|\{{(?:{_QUOTED}|[^{{}}"])*+\}}|{_QUOTED}|\[(?:[^\]\\]|\\.)++\]|[^\s,;|]+'
)
_COMMENT = re.compile(r"(?:^\s*|\s\s|\t)# \S.*")
_HORIZONTAL_RULE = re.compile(r"[\s,;|+:=─┼-]*+|```\w*\s*")
_SPREADSHEET_QUOTED = re.compile(r'"(?!\\u).*"')
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_LATEX_ROW = re.compile(r'^[^"#\n]*&[^"#&\n]*\\\\(?:\s|$|\\hline|\\midrule)', re.MULTILINE)
_LATEX_LAYOUT = re.compile(
    r"\\begin\{\w+\}(?:\{[^{}\n]*\})?|\\end\{\w+\}|\\(?:hline|(?:top|mid|bottom)rule|[\\\[\],;!])|\$"
)
_LATEX_SUBSCRIPT = re.compile(r"_\{(\w+)\}")
_LATEX_COMMAND = re.compile(r"\\([a-zA-Z]+|[{}])")
_LATEX_SIGNS = {
    **dict.fromkeys(("to", "rightarrow", "Rightarrow", "longrightarrow"), "→"),
    **dict.fromkeys(("ast", "star"), "*"),
    **dict.fromkeys(("epsilon", "varepsilon", "lambda"), "ε"),
    **dict.fromkeys(("emptyset", "varnothing", "phi"), "∅"),
    "delta": "δ",
    "Delta": "Δ",
    "{": "{",
    "}": "}",
}

# One state in a set of states such as {p, q}.
MEMBER = re.compile(rf"{_QUOTED}|[^\s,;]+")


class Line(NamedTuple):
    """A line of a table: its number in the file, its text without any comment, and its cells."""

    number: int
    text: str
    cells: list[str]


def lines_of(text: str, budget: Budget) -> list[Line]:
    """Return the lines of a table, except for comments, horizontal rules and blank lines.

    A LaTeX table is first converted to plain text.
    """
    text = _INVISIBLE.sub("", text)
    if _LATEX_ROW.search(text):
        text = _LATEX_SUBSCRIPT.sub(r"_\1", _LATEX_LAYOUT.sub("", text)).replace("&", "|")
        text = _LATEX_COMMAND.sub(lambda found: _LATEX_SIGNS.get(found[1], found[0]), text)
    lines = []
    for number, line in enumerate(re.split(r"\r\n|\n|\r", text), 1):
        budget.tick(3)
        line = without_comment(line)
        if not _HORIZONTAL_RULE.fullmatch(line) and not line.startswith("sep="):
            lines.append(Line(number, line, cells_of(line, budget)))
    return lines


def without_comment(line: str) -> str:
    """Return `line` without a `# comment`, which starts a line or follows two spaces or a tab."""
    return _COMMENT.sub("", line) if "#" in line else line


def cells_of(text: str, budget: Budget, may_be_quoted: bool = True) -> list[str]:
    """Split `text` into cells, with every start arrow written as → and every star as *.

    If `may_be_quoted`, the quotes that a spreadsheet may have put around a cell are removed.
    """
    cells = []
    for found in _CELL.finditer(text):
        # After an unclosed bracket, the regex scans to the end of the line.
        budget.tick(2 + len(text) // 64)
        cell = {"start": "→", "final": "*"}.get(found.lastgroup or "", found[0])
        if (
            may_be_quoted
            and _SPREADSHEET_QUOTED.fullmatch(cell)
            and not WORDS.fullmatch(cell[1:-1])
        ):
            cells += cells_of(cell[1:-1], budget, False)
        else:
            cells.append(cell)
    return cells


def fields_of(text: str, delimiter: str) -> list[str]:
    """Split `text` at each `delimiter` that is outside braces."""
    fields = [[""]]
    for piece in re.findall(rf"\{{[^{{}}]*+\}}|[^{{{re.escape(delimiter)}]+|.", text):
        if piece == delimiter:
            fields.append([])
        else:
            fields[-1].append(piece)
    return list(map("".join, fields))


def unquoted(cell: str) -> str:
    """Return the value of `cell` if it is a JSON string, and otherwise `cell` itself."""
    try:
        return str(json.loads(cell)) if cell[0] == '"' else cell
    except ValueError:
        return cell
