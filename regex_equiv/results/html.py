"""Results as HTML, for notebooks.

Users' text is escaped twice: to make unprintable characters visible, and then for HTML.
"""

from ..errors import SIDE_NAMES
from ..options import Options
from ..syntax.pattern import Span
from ..text import as_text, escape, shorten
from . import report
from .parts import Side

_MAX_SHOWN_CHARS = 300
_ENTITIES = {
    ord(sign): f"&{name};" for sign, name in zip('&<>"', ("amp", "lt", "gt", "quot"), strict=True)
}
_CELL_START = '<td style="text-align: left">'


def comparison_html(
    counterexample: str | bytes | None,
    descriptions: list[report.Description],
    options: Options,
    sides: tuple[Side, Side],
    footnotes: list[str],
) -> str:
    """Return the HTML of a Comparison: the verdict, a row for each operand, and `footnotes`."""
    question = report.question_text(options, sides)
    rows = [
        [name, code(as_text(side.pattern))] for name, side in zip(SIDE_NAMES, sides, strict=True)
    ]
    if counterexample is None:
        return block("equivalent", f"({question})", rows, footnotes)
    for row, (words, match, span) in zip(rows, descriptions, strict=True):
        row += [
            html(words),
            "" if match is None or span is None else _highlighted(as_text(match.string), span),
        ]
    return block(
        "different",
        f"({question}) on {shorten(report.quoted(counterexample), _MAX_SHOWN_CHARS)}",
        rows,
        footnotes,
    )


def relation_html(
    kind: str,
    regions: tuple[str | bytes | None, ...],
    options: Options,
    sides: tuple[Side, Side],
    footnotes: list[str],
) -> str:
    """Return the HTML of a Relation: its kind, the operands, an example for each region."""
    rows = [
        [name, code(as_text(side.pattern))] for name, side in zip(SIDE_NAMES, sides, strict=True)
    ]
    for name, string in zip(report.REGION_NAMES, regions, strict=True):
        rows.append([name, "none" if string is None else code(report.quoted(string))])
    return block(kind, report.relation_heading(kind, options, sides), rows, footnotes)


def html(text: str) -> str:
    """Escape `text` for HTML. Importing `html.escape` would slow start-up with its entity table."""
    return text.translate(_ENTITIES)


def code(text: str) -> str:
    """Return `text` as code, shortened if it is long."""
    return f'<code style="white-space: pre-wrap">{html(shorten(text, _MAX_SHOWN_CHARS))}</code>'


def underlined(text: str, spans: list[Span]) -> str:
    """Return `text` as code in which `spans`, which may nest, are underlined."""
    pieces = [html(escape(char)) for char in text]
    for start, end in spans:
        pieces[start] = '<u style="border-bottom: 1px solid; padding-bottom: 2px">' + pieces[start]
        pieces[end - 1] += "</u>"
    return f'<code style="white-space: pre-wrap">{"".join(pieces)}</code>'


def _highlighted(text: str, span: Span) -> str:
    """Return `text` as code with `span` highlighted. An empty span shows as a thin bar."""
    start, end = span
    first = max(0, start - _MAX_SHOWN_CHARS)
    before = ("..." if first else "") + escape(text[first:start])
    inside, after = (
        html(shorten(part, _MAX_SHOWN_CHARS)) for part in (text[start:end], text[end:])
    )
    mark = f'<mark style="padding: 0 1px">{inside}</mark>'
    return f'<code style="white-space: pre-wrap">{html(before)}{mark}{after}</code>'


def block(verdict: str, heading: str, rows: list[list[str]], footnotes: list[str]) -> str:
    """Return a heading, a table of `rows` (whose cells are HTML already) and the footnotes."""
    table = "".join(
        f"<tr>{''.join(f'{_CELL_START}{cell}</td>' for cell in row)}</tr>" for row in rows
    )
    after = "".join(f"<p><small>{html(footnote)}</small></p>" for footnote in footnotes)
    # These classes stop Jupyter from rendering the text between two dollar signs as mathematics.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{verdict}</b> {html(heading)}</p>'
        f"<table>{table}</table>{after}</div>"
    )
