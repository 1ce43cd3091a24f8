"""Split a pattern that is built at run time into its known text and its unknown parts."""

import ast
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import count
from string import Formatter
from typing import NamedTuple

from ...occurrences import UnknownPart
from .functions import builtin_name, callee_of
from .names import Names
from .sources import Sources
from .values import Values

# A pattern with more parts is not split. This also ends a cycle of variables.
_MAX_PARTS = 500
_MAX_LENGTH = 1_000_000
_PERCENT_FIELD = re.compile(r"%(?:\((\w+)\))?(.?)", re.DOTALL)
Part = str | ast.expr
Piece = str | UnknownPart


class _Context(NamedTuple):
    """What is known about the place of a part."""

    is_text: bool = True
    """Whether the value must be a string, so that `+` in it concatenates."""
    is_escaped: bool = False
    arguments: "tuple[tuple[str, ast.expr, _Context], ...]" = ()
    """In a called function: the name, the expression and the context of each argument."""
    origin: str = ""
    """The code that repeats the part."""


class Splitter:
    """Splits the patterns of one file."""

    def __init__(self, names: Names, values: Values, sources: Sources) -> None:
        self._names = names
        self._values = values
        self._sources = sources
        self._origin = cache(sources.origin)
        self._is_written = cache(sources.is_written)

    def split(self, pattern: ast.expr) -> tuple[tuple[Piece, ...], list[ast.expr]]:
        """Return the pieces of `pattern`, and the expressions of its unescaped unknown parts.

        There are no pieces if the pattern has very many, or one that is not text.
        """
        pieces: list[Piece] = []
        opaque_parts: list[ast.expr] = []
        pending: list[tuple[Part | None, _Context]] = [(pattern, _Context())]
        size = 0
        for _ in range(_MAX_PARTS):
            if not pending:
                has_unknown = any(isinstance(piece, UnknownPart) for piece in pieces)
                return tuple(pieces) if has_unknown else (), opaque_parts
            part, context = pending.pop()
            if part is None:
                # An empty piece separates repeated text from its neighbours.
                pieces.append("")
                continue
            value = part if isinstance(part, str) else self._values.value_or_none(part)
            if isinstance(part, str) or value is not None:
                if type(value) not in (str, int) or (size := size + len(str(value))) > _MAX_LENGTH:
                    break
                _append_text(pieces, re.escape(str(value)) if context.is_escaped else str(value))
            elif (inner := self._inner_parts(part, context)) is not None:
                pending += reversed(inner)
            else:
                pieces.append(unknown := self._unknown(part, context))
                opaque_parts += [] if unknown.is_escaped else [part]
        return (), []

    def _inner_parts(
        self, part: ast.expr, context: _Context
    ) -> list[tuple[Part | None, _Context]] | None:
        """Return the parts that `part` stands for, or None if it cannot be split further."""
        names, node = self._names, self._names.origin(part)
        if isinstance(node, ast.Name) and list(map(type, names.bindings(node))) == [ast.arg]:
            for name, argument, outer in context.arguments:
                if name == node.id:
                    return [(argument, context._replace(arguments=outer.arguments))]
        if isinstance(node, ast.Call):
            if self._is_escape(node.func) and len(node.args) == 1 and not context.is_escaped:
                return [(node.args[0], context._replace(is_text=True, is_escaped=True))]
            callee = callee_of(names, node)
            match callee and callee.body:
                case [ast.Return(value=ast.expr() as result)] if callee:
                    given = (callee.arguments | callee.defaults).items()
                    arguments = tuple((name, value, context) for name, value in given)
                    return [(result, context._replace(arguments=arguments))]
            if repeated := self._repeated_text(node):
                item, origin = repeated
                inside = context._replace(is_text=True, origin=context.origin + origin)
                return [(None, context), (item, inside), (None, context)]
        with suppress(TypeError, ValueError, LookupError):
            if (parts := self._concatenated(node, context.is_text)) is not None:
                inside = context._replace(
                    is_text=isinstance(node, ast.BinOp) and type(node.op) is ast.Add
                )
                return [(each, inside) for each in parts]
        return None

    def _concatenated(self, node: ast.expr, is_text: bool) -> list[Part] | None:
        """Return the parts that `node` concatenates, or None if it is not known to concatenate."""
        value = self._values.value_or_none
        match node:
            case ast.JoinedStr():
                return [*node.values]
            case ast.FormattedValue(conversion=-1, format_spec=None):
                return [node.value]
            case ast.Call(args=[item], keywords=[]) if (
                builtin_name(self._names, node.func) == "str"
            ):
                return [item]
            case ast.BinOp(op=ast.Add()):
                has_text = any(isinstance(value(side), str) for side in (node.left, node.right))
                return [node.left, node.right] if is_text or has_text else None
            case ast.BinOp(op=ast.Mod()):
                return list(_percent_parts(self._values, value(node.left), node.right))
            case ast.Call(func=ast.Attribute(attr="format", value=template)):
                return list(_format_parts(value(template), node))
            case ast.Call(
                func=ast.Attribute(attr="join", value=separator),
                args=[ast.List(elts=items) | ast.Tuple(elts=items)],
            ) if isinstance(value(separator), str):
                if not any(isinstance(item, ast.Starred) for item in items):
                    return list[Part](part for item in items for part in (separator, item))[1:]
        return None

    def _repeated_text(self, call: ast.Call) -> tuple[ast.expr, str] | None:
        """Return the item of a joined comprehension that adds text, and the code that repeats it.

        Sample values for the item then stand for a collection with one member.
        """
        match call:
            case ast.Call(
                func=ast.Attribute(attr="join", value=separator),
                args=[
                    ast.GeneratorExp(elt=item, generators=[loop])
                    | ast.ListComp(elt=item, generators=[loop])
                ],
            ) if isinstance(text := self._values.value_or_none(separator), str):
                is_data = isinstance(loop.target, ast.Name) and not self._is_written(loop.iter)
                if is_data and isinstance(item, ast.BinOp | ast.JoinedStr) and not loop.ifs:
                    return item, f"joined with {text!r}{ast.unparse(loop)}"
        return None

    def _is_escape(self, function: ast.expr) -> bool:
        return self._names.qualified_name(function) == "re.escape"

    def _unknown(self, part: ast.expr, context: _Context) -> UnknownPart:
        """Describe a part. A variable that holds run-time data is known only by its name."""
        steps = self._names.steps_to_origin(part)
        node = steps[-1]
        if not self._is_written(node):
            node = next((step for step in reversed(steps) if isinstance(step, ast.Name)), part)
        code, is_escaped = ast.unparse(node), context.is_escaped
        if not is_escaped and (joined := self._joined_escaped_items(node)):
            code, is_escaped = joined, True
        origins = [self._origin(node), context.origin]
        # An expression in a called function depends on the arguments of the call.
        arguments = list(context.arguments)
        for name, argument, outer in arguments:
            if len(arguments) < _MAX_PARTS:
                arguments += outer.arguments
            origins += [f"{name}={ast.unparse(argument)}", self._origin(argument)]
        return UnknownPart(code, "; ".join(filter(None, origins)), is_escaped)

    def _joined_escaped_items(self, node: ast.expr) -> str:
        """Return the code of a join of escaped items, without the escaping, or else ""."""
        match node:
            case ast.Call(func=ast.Attribute(attr="join"), args=[items]):
                match items:
                    case ast.Call(func=ast.Name(id="map"), args=[function, collection]):
                        pass
                    case (
                        ast.GeneratorExp(
                            elt=ast.Call(func=function, args=[ast.Name(id=item)]),
                            generators=[ast.comprehension(ast.Name(id=target), collection, [])],
                        )
                        | ast.ListComp(
                            elt=ast.Call(func=function, args=[ast.Name(id=item)]),
                            generators=[ast.comprehension(ast.Name(id=target), collection, [])],
                        )
                    ) if item == target:
                        pass
                    case _:
                        return ""
                if self._is_escape(function):
                    return f"{ast.unparse(node.func)}({ast.unparse(collection)})"
        return ""


def _append_text(pieces: list[Piece], text: str) -> None:
    """Add `text` to the last piece if possible, so that the way it was written does not matter."""
    if pieces and isinstance(pieces[-1], str) and pieces[-1]:
        pieces[-1] += text
    elif text:
        pieces.append(text)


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
        if field[2] not in ("s", "d", "i"):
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
