"""The lines and cells of a transition table, however they were typed or pasted."""

import json
import re
from typing import NamedTuple

from ..runtime.budget import Budget

START_MARKS = ("→", "->")
FINAL_MARKS = ("*", "F")
NO_MOVE = ("-", "–", "—", "∅", "Ø")
EMPTY_WORD = ("ε", "ϵ", "λ", "Λ")
NUMBER = re.compile("0|[1-9][0-9]{0,17}")
WORDS = re.compile(r"(?!F )\w+(?: \w\w+)+")

_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_ARROWS = r"[→⟶➔➜➝⇒⟹▶►▸▷]|-+>|=>|−>"
_STARS = "[*∗⋆⁎★＊]"
_CELL = re.compile(
    rf"(?P<start>{_ARROWS})|(?P<final>{_STARS})"
    rf'|\{{(?:{_QUOTED}|[^{{}}"])*+\}}|{_QUOTED}|\[(?:[^\]\\]|\\.)++\]|[^\s,;|]+'
)
_COMMENT = re.compile(r"(?:^\s*|\s\s|\t)# \S.*")
_RULE = re.compile(r"[\s,;|+:=─┼-]*+|```\w*\s*")
_WRAPPED = re.compile(r'"(?!\\u).*"')
_UNSEEN = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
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

MEMBER = re.compile(rf"{_QUOTED}|[^\s,;]+")


class Line(NamedTuple):
    number: int
    text: str
    cells: list[str]


def lines_of(text: str, budget: Budget) -> list[Line]:
    """Those that have cells: no comments, rules or blank lines."""
    text = _UNSEEN.sub("", text)
    if _LATEX_ROW.search(text):
        text = _LATEX_SUBSCRIPT.sub(r"_\1", _LATEX_LAYOUT.sub("", text)).replace("&", "|")
        text = _LATEX_COMMAND.sub(lambda found: _LATEX_SIGNS.get(found[1], found[0]), text)
    lines = []
    for number, line in enumerate(re.split(r"\r\n|\n|\r", text), 1):
        budget.tick(3)
        line = without_comment(line)
        if not _RULE.fullmatch(line) and not line.startswith("sep="):
            lines.append(Line(number, line, cells_of(line, budget)))
    return lines


def without_comment(line: str) -> str:
    return _COMMENT.sub("", line) if "#" in line else line


def cells_of(text: str, budget: Budget, may_be_wrapped: bool = True) -> list[str]:
    """Marks come in one spelling. A spreadsheet may have put quotes around any cell."""
    cells = []
    for found in _CELL.finditer(text):
        # An unclosed bracket is followed to the end of the line.
        budget.tick(2 + len(text) // 64)
        cell = {"start": "→", "final": "*"}.get(found.lastgroup or "", found[0])
        if may_be_wrapped and _WRAPPED.fullmatch(cell) and not WORDS.fullmatch(cell[1:-1]):
            cells += cells_of(cell[1:-1], budget, False)
        else:
            cells.append(cell)
    return cells


def fields_of(text: str, delimiter: str) -> list[str]:
    """`text` split at each `delimiter` that is outside braces."""
    fields = [[""]]
    for piece in re.findall(rf"\{{[^{{}}]*+\}}|[^{{{re.escape(delimiter)}]+|.", text):
        if piece == delimiter:
            fields.append([])
        else:
            fields[-1].append(piece)
    return list(map("".join, fields))


def unquoted(cell: str) -> str:
    try:
        return str(json.loads(cell)) if cell[0] == '"' else cell
    except ValueError:
        return cell
