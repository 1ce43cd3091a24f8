"""Split a pattern that is built at run time into its known text and its unknown parts."""

import ast
import re
from collections.abc import Iterator
from itertools import count, pairwise
from string import Formatter

from ...occurrences import UnknownPart
from .names import Names
from .sources import Sources
from .values import Values

# A pattern with more parts is not split. This also ends a cycle of variables.
_MAX_PARTS = 200
_PERCENT_FIELD = re.compile(r"%(?:\((\w+)\))?(.?)", re.DOTALL)
_OPEN_COUNT = re.compile(r"(?<!\\)\{[0-9]*,?\Z")
Part = str | ast.expr


def pieces_of(
    names: Names, values: Values, sources: Sources, pattern: ast.expr
) -> tuple[str | UnknownPart, ...]:
    """Return the pieces of `pattern`, or () if sample values would not give a fair comparison."""
    pieces: list[str | UnknownPart] = []
    pending: list[Part] = [pattern]
    for _ in range(_MAX_PARTS):
        if not pending:
            break
        part = pending.pop()
        value = part if isinstance(part, str) else values.value_or_none(part)
        if isinstance(part, str) or value is not None:
            if not isinstance(value, str | int):
                return ()
            pieces.append(str(value))
        elif (inner := _split(values, names.origin(part))) is not None:
            pending += reversed(inner)
        else:
            # Two parts are the same only if the code that they depend on is the same too.
            code, *inputs = sources.code_of(names.origin(part))
            pieces.append(UnknownPart(f"{code} (from {'; '.join(inputs)})" if inputs else code))
    # A letter is not a possible value for the count of a repeat.
    has_unknown_count = any(
        isinstance(before, str) and isinstance(after, UnknownPart) and _OPEN_COUNT.search(before)
        for before, after in pairwise(filter(None, pieces))
    )
    has_text = any(piece and isinstance(piece, str) for piece in pieces)
    return tuple(pieces) if has_text and not pending and not has_unknown_count else ()


def _split(values: Values, node: ast.expr) -> list[Part] | None:
    """Return the parts that `node` concatenates, or None if it is not known to concatenate."""
    try:
        match node:
            case ast.JoinedStr():
                return list(node.values)
            case ast.FormattedValue(conversion=-1, format_spec=None):
                return [node.value]
            case ast.BinOp(op=ast.Add()):
                operands: list[Part] = [node.left, node.right]
                is_sum = any(type(values.value_or_none(n)) is int for n in (node.left, node.right))
                return None if is_sum else operands
            case ast.BinOp(op=ast.Mod()):
                return list(_percent_parts(values, values.value_or_none(node.left), node.right))
            case ast.Call(func=ast.Attribute(attr="format", value=template)):
                return list(_format_parts(values.value_or_none(template), node))
    except (TypeError, ValueError, LookupError):
        pass
    return None


def _percent_parts(values: Values, template: str, operand: ast.expr) -> Iterator[Part]:
    """Yield the parts of `template % operand`. Raise an error for a field that is not plain."""
    positional = list(operand.elts) if isinstance(operand, ast.Tuple) else [operand]
    named = {}
    if isinstance(operand, ast.Dict):
        keys = [key and values.value_or_none(key) for key in operand.keys]
        positional, named = [], dict(zip(keys, operand.values, strict=True))
    if None in named or any(isinstance(each, ast.Starred) for each in positional):
        raise ValueError
    end = 0
    for field in _PERCENT_FIELD.finditer(template):
        yield template[end : field.start()]
        end = field.end()
        if field[0] == "%%":
            yield "%"
            continue
        part = named[field[1]] if field[1] else positional.pop(0)
        if field[2] != "s" and not (field[2] == "d" and type(values.value_or_none(part)) is int):
            raise ValueError
        yield part
    if positional:
        raise ValueError
    yield template[end:]


def _format_parts(template: str, call: ast.Call) -> Iterator[Part]:
    """Yield the parts of `template.format(...)`. Raise an error for a field that is not plain."""
    if any(isinstance(each, ast.Starred) for each in call.args):
        raise ValueError
    arguments = {str(index): each for index, each in enumerate(call.args)}
    arguments |= {each.arg: each.value for each in call.keywords if each.arg}
    indexes = count()
    for text, key, spec, conversion in Formatter().parse(template):
        if spec or conversion:
            raise ValueError
        yield text
        if key is not None:
            yield arguments[key or str(next(indexes))]
