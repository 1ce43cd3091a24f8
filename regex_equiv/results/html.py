"""Results as HTML, for notebooks. Users' text is escaped to be seen, and again as HTML."""

from ..errors import SIDE_NAMES
from ..options import Options
from ..syntax.pattern import Span
from ..text import as_text, escape, shorten
from . import report
from .parts import Behaviour, Side

_MAX_LENGTH = 300
_ENTITIES = {
    ord(sign): f"&{name};" for sign, name in zip('&<>"', ("amp", "lt", "gt", "quot"), strict=True)
}
_CELL = '<td style="text-align: left">'


def comparison_html(
    counterexample: str | bytes | None,
    behaviours: tuple[Behaviour, Behaviour],
    options: Options,
    sides: tuple[Side, Side],
    remarks: list[str],
) -> str:
    question = report.question_text(options, sides)
    rows = [
        [name, _code(as_text(side.pattern))] for name, side in zip(SIDE_NAMES, sides, strict=True)
    ]
    if counterexample is None:
        return _block("equivalent", f"({question})", rows, remarks)
    for row, (words, match, span) in zip(rows, report.contrast(behaviours, options), strict=True):
        row += [
            html(words),
            "" if match is None or span is None else _marked(as_text(match.string), span),
        ]
    return _block(
        "different",
        f"({question}) on {shorten(report.quoted(counterexample), _MAX_LENGTH)}",
        rows,
        remarks,
    )


def relation_html(
    kind: str,
    regions: tuple[str | bytes | None, ...],
    options: Options,
    sides: tuple[Side, Side],
    remarks: list[str],
) -> str:
    rows = [
        [name, _code(as_text(side.pattern))] for name, side in zip(SIDE_NAMES, sides, strict=True)
    ]
    for name, string in zip(report.REGION_NAMES, regions, strict=True):
        rows.append([name, "none" if string is None else _code(report.quoted(string))])
    return _block(kind, report.relation_heading(kind, options, sides), rows, remarks)


def html(text: str) -> str:
    """As `html.escape`, whose table of entities would slow every start."""
    return text.translate(_ENTITIES)


def _code(text: str) -> str:
    return f'<code style="white-space: pre-wrap">{html(shorten(text, _MAX_LENGTH))}</code>'


def _marked(text: str, span: Span) -> str:
    """An empty span shows as a thin bar."""
    start, end = span
    first = max(0, start - _MAX_LENGTH)
    before = ("..." if first else "") + escape(text[first:start])
    inside, after = (html(shorten(part, _MAX_LENGTH)) for part in (text[start:end], text[end:]))
    mark = f'<mark style="padding: 0 1px">{inside}</mark>'
    return f'<code style="white-space: pre-wrap">{html(before)}{mark}{after}</code>'


def _block(verdict: str, heading: str, rows: list[list[str]], remarks: list[str]) -> str:
    table = "".join(f"<tr>{''.join(f'{_CELL}{cell}</td>' for cell in row)}</tr>" for row in rows)
    after = "".join(f"<p><small>{html(remark)}</small></p>" for remark in remarks)
    # Jupyter would take what stands between two dollar signs for mathematics.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{verdict}</b> {html(heading)}</p>'
        f"<table>{table}</table>{after}</div>"
    )
