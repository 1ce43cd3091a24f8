"""Turn the value of a pattern into an Occurrence, which does not refer to the common form."""

from collections.abc import Iterable

from ..text import shorten
from . import operations
from .calls import consumer_of, known_function, regex_invocations
from .form import Call, Keyword, List, Node, Pair, Table
from .library import Product
from .occurrences import Occurrence, UnknownPart, Unreadable, acceptances_within
from .printing import code_of, labels_of, source_of
from .slices import slice_of
from .uses import Usage
from .values import Text, Unknown, Value, pieces_of, unknowns_in

# A longer row is a list of values, not a rule.
_MAX_CELLS = 12
_MAX_CELL_TOKENS = 200
_MAX_CODE_LENGTH = 40


def literals_of(value: Value) -> set[Node]:
    """Return the literals that go into `value`, also through its unknown parts."""
    behind = (slice_of(unknown.node).literals for unknown in unknowns_in(value.data))
    return {*value.origins, *(literal for literals in behind for literal in literals)}


def occurrence_of(
    value: Value,
    flags: str | Node,
    location: Node,
    others: Iterable[Node] = (),
    unreadable: str = "",
) -> Occurrence:
    """Return the Occurrence, without uses, of a pattern that has the text `value`.

    `flags` is an expression if they are not known. An acceptance can also be at one of `others`.
    """
    module = location.module
    parts = [location, *sorted(literals_of(value), key=lambda node: node.start)]
    if isinstance(flags, Node):
        parts += flags, *slice_of(flags).literals
    ranges = tuple(dict.fromkeys(module.lines_of(part) for part in parts if part.module is module))
    occurrence = Occurrence(
        ranges[0][0],
        ".".join(labels_of(location)),
        "",
        flags if isinstance(flags, str) else "",
        Usage(),
        unreadable=unreadable,
        line_ranges=ranges,
    )
    if acceptances := module.lowered.acceptances:
        own = (node for node in others if node.module is module)
        ends = [(line, line) for node in own for line in module.lines_of(node)]
        occurrence.acceptances = acceptances_within(acceptances, [*ranges, *ends])
    occurrence.is_listed, occurrence.companions = _row_of(location)
    _add_text(occurrence, value, flags, location)
    return occurrence


def _add_text(occurrence: Occurrence, value: Value, flags: str | Node, location: Node) -> None:
    """Set the source of `occurrence`, or else why it cannot be read and how it is built."""
    data, encode = value.data, location.module.library.encode
    unknowns = unknowns_in(data)
    reason = occurrence.unreadable
    if isinstance(flags, Node):
        reason = reason or f"its flags, {_brief(flags)}, are not a known constant"
    if not isinstance(data, str | bytes | Text | Unknown):
        reason = reason or "it is not text"
    if isinstance(data, str | bytes):
        try:
            occurrence.source = encode(data) if isinstance(data, str) else data
        except Unreadable as error:
            reason = reason or str(error)
        if not reason:
            return
    pieces = tuple(map(_described, pieces_of(data))) if unknowns else ()
    has_raw_bytes = any(isinstance(piece, str) and not _is_unicode(piece) for piece in pieces)
    if not reason and not has_raw_bytes:
        occurrence.pieces = pieces
        occurrence.is_open = all(slice_of(each.node).has_data for each in unknowns)
        occurrence.numbers = frozenset(code_of(each.node) for each in unknowns if each.is_number)
    occurrence.unreadable = reason or f"{_brief(unknowns[0].node)} is not a constant"
    occurrence.source = occurrence.source or source_of(location)
    code = [
        repr(piece) if isinstance(piece, str) else " ".join(map(str, piece)) for piece in pieces
    ]
    if isinstance(data, str | bytes):
        code = [repr(data)]
    else:
        code += code_of(location), "" if pieces else slice_of(location).code
    if isinstance(flags, Node):
        code += code_of(flags), slice_of(flags).code
    occurrence.code = "; ".join(code)


def _is_unicode(text: str) -> bool:
    return not any("\udc80" <= char <= "\udcff" for char in text)


def _brief(node: Node) -> str:
    return shorten(source_of(node), _MAX_CODE_LENGTH)


def _described(piece: str | Unknown) -> str | UnknownPart:
    if isinstance(piece, str):
        return piece
    origin = "; ".join(filter(None, [slice_of(piece.node).code, piece.remark]))
    return UnknownPart(code_of(piece.node), origin, piece.is_escaped, piece.escaping)


def _row_of(pattern: Node) -> tuple[bool, str]:
    """Return whether a pattern is in a list or in a row of a table, and the row's other cells."""
    cell = pattern
    if any(each.row.result is Product.COMPILED for each in regex_invocations(consumer_of(cell))):
        cell = consumer_of(cell)
    if isinstance(cell.parent, Pair) and cell.parent.key is cell:
        return True, code_of(cell.parent.value, max_tokens=_MAX_CELL_TOKENS)
    if isinstance(cell.parent, Keyword | Pair):
        cell = cell.parent
    row = cell.parent
    cells = row.arguments if isinstance(row, Call) else row.children
    known = known_function(row) if isinstance(row, Call) else None
    is_entry = known is not None and known.function is operations.put
    is_row = isinstance(row, List | Table | Call) and not regex_invocations(row)
    if is_row and len(cells) <= _MAX_CELLS and (is_entry or _is_element(row)):
        others = (code_of(each, max_tokens=_MAX_CELL_TOKENS) for each in cells if each is not cell)
        return True, ", ".join(others)
    return _is_element(cell), ""


def _is_element(node: Node) -> bool:
    known = known_function(node.parent) if isinstance(node.parent, Call) else None
    is_added = known is not None and known.function in (
        operations.list_of,
        operations.push,
        operations.add_one,
    )
    return is_added or isinstance(node.parent, List)
