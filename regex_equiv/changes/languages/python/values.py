"""The values of Python expressions that are made of constants, worked out without running any."""

import ast
import operator
import re
from collections.abc import Callable, Iterator
from string import Formatter
from typing import Any, NamedTuple

from ....text import as_text, shorten
from ...occurrences import Unreadable, check_size, limited
from .names import Names

_MAX_STEPS = 200_000
_FLAGS = {f"re.{name}": int(flag) for name, flag in re.RegexFlag.__members__.items()}
_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.BitOr: operator.or_,
    ast.Mult: operator.mul,
    ast.Mod: operator.mod,
}
_METHODS = {"join", "format", "replace", "strip", "split", "encode", "lower", "upper"}
_METHODS |= {"items", "keys", "values"}
Variables = dict[str, Any]


class Compiled(NamedTuple):
    pattern: str | bytes


class Values:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._known: dict[ast.AST, Any] = {}
        self._under_way: set[ast.AST] = set()
        self._steps = 0

    def of(self, node: ast.expr) -> Any:
        """Raises Unreadable."""
        self._steps = 0
        self._under_way.clear()
        try:
            return self._value(node, {})
        except (TypeError, ValueError, LookupError, AttributeError, OverflowError):
            raise _unknown(node) from None

    def maybe(self, node: ast.expr) -> Any:
        try:
            return self.of(node)
        except Unreadable:
            return None

    def _value(self, node: ast.expr, variables: Variables) -> Any:
        self._steps += 1
        if self._steps > _MAX_STEPS:
            raise Unreadable("it takes too long to work out")

        def value(part: ast.expr) -> Any:
            return self._value(part, variables)

        match node:
            case ast.Constant():
                return node.value
            case ast.Name() if node.id in variables:
                return variables[node.id]
            case ast.Name() | ast.Attribute():
                return self._named(node, variables)
            case ast.BinOp() if type(node.op) in _OPERATORS:
                # A long sum leans to the left, deeper than calls may nest.
                steps, first = list[ast.BinOp](), node
                while isinstance(first.left, ast.BinOp) and type(first.left.op) in _OPERATORS:
                    steps.append(first)
                    first = first.left
                result = value(first.left)
                for step in (first, *reversed(steps)):
                    result = _operated(step.op, result, value(step.right))
                return result
            case ast.JoinedStr():
                return limited("", list(map(value, node.values)))
            case ast.FormattedValue(conversion=-1, format_spec=None):
                return str(_scalar(value(node.value)))
            case ast.List() | ast.Tuple():
                return tuple(map(value, node.elts))
            case ast.Dict() if all(node.keys):
                keys = map(value, filter(None, node.keys))
                return dict(zip(keys, map(value, node.values), strict=True))
            case ast.Subscript():
                return value(node.value)[value(node.slice)]
            case ast.ListComp(generators=[loop]) | ast.GeneratorExp(generators=[loop]) if (
                not loop.ifs
            ):
                return tuple(
                    self._value(node.elt, variables | dict(_unpacked(loop.target, item)))
                    for item in value(loop.iter)
                )
            case ast.Call():
                return self._called(node, value)
        raise _unknown(node)

    def _named(self, node: ast.Name | ast.Attribute, variables: Variables) -> Any:
        if (qualified := self._names.qualified(node)) in _FLAGS:
            return _FLAGS[qualified]
        bindings = self._names.bindings(node)
        if not bindings and isinstance(node, ast.Attribute) and node.attr == "pattern":
            return self._value(node.value, variables).pattern
        if len(bindings) != 1 or bindings[0] in self._under_way:
            raise _unknown(node)
        (binding,) = bindings
        if binding not in self._known:
            self._under_way.add(binding)
            statement = self._names.parents[binding]
            if isinstance(statement, ast.AugAssign) and isinstance(binding, ast.Name):
                before = self._named(binding, {})
                result = _operated(statement.op, before, self._value(statement.value, {}))
            elif (assigned := self._names.assigned(binding)) is not None:
                result = self._value(assigned, {})
            else:
                raise _unknown(node)
            if isinstance(result, tuple | dict) and self._names.mutations(binding):
                raise _unknown(node)
            self._known[binding] = result
            self._under_way.remove(binding)
        return self._known[binding]

    def _called(self, call: ast.Call, value: Callable[[ast.expr], Any]) -> Any:
        function, name = call.func, self._names.qualified(call.func)
        if name == "re.compile":
            pattern = value(call.args[0])
            return pattern if isinstance(pattern, Compiled) else Compiled(pattern)
        if name == "re.escape":
            return re.escape(value(call.args[0]))
        if not isinstance(function, ast.Attribute) or function.attr not in _METHODS:
            raise _unknown(call)
        owner, arguments = value(function.value), list(map(value, call.args))
        keywords = {str(keyword.arg): value(keyword.value) for keyword in call.keywords}
        if function.attr == "join":
            return limited(owner, list(*arguments))
        if function.attr == "format":
            fields = [parsed[1:] for parsed in Formatter().parse(owner) if parsed[1] is not None]
            if any(spec or how or re.search(r"\W", key or "") for key, spec, how in fields):
                raise _unknown(call)
        sizes = [len(str(_scalar(own))) for own in (*arguments, *keywords.values())]
        check_size(len(owner) * max(sizes, default=0) // 16)
        result = getattr(owner, function.attr)(*arguments, **keywords)
        return _sized(result if isinstance(result, str | bytes) else tuple(result))

    def sources(self, node: ast.AST) -> list[ast.AST]:
        """`node` and all the code in this file that its value may come from."""
        found, seen = [node], {node}
        for source in found:
            for part in ast.walk(source):
                for binding in self._names.bindings(part):
                    for own in self._feeding(binding):
                        if own not in seen:
                            seen.add(own)
                            found.append(own)
        return found

    def _feeding(self, binding: ast.AST) -> Iterator[ast.AST]:
        if isinstance(binding, ast.Name | ast.Attribute):
            for statement in self._names.ancestors(binding):
                if value := getattr(statement, "value", None) or getattr(statement, "iter", None):
                    yield value
                if isinstance(statement, ast.AugAssign):
                    yield binding
                if not isinstance(statement, ast.Tuple | ast.List):
                    break
            yield from self._names.mutations(binding)


def _unknown(node: ast.AST) -> Unreadable:
    return Unreadable(f"{shorten(ast.unparse(node), 40)} is not a constant of this file")


def _sized(value: Any) -> Any:
    check_size(0 if isinstance(value, int) else len(value))
    return value


def _scalar(value: Any) -> Any:
    """Lists are kept as tuples, which would be written otherwise."""
    if not isinstance(value, str | bytes | int):
        raise TypeError
    return value


def _operated(sign: ast.operator, left: Any, right: Any) -> Any:
    if isinstance(sign, ast.Mult):
        first, second = (abs(own) if isinstance(own, int) else len(own) for own in (left, right))
        check_size(first * second)
    elif isinstance(sign, ast.Mod):
        parts = (
            right.values()
            if isinstance(right, dict)
            else right
            if type(right) is tuple
            else [right]
        )
        widest = max((len(str(_scalar(part))) for part in parts), default=0)
        template = as_text(left)
        check_size(template.count("%") * widest)
        if "%" in re.sub(r"%(?:\(\w+\))?[sdi]|%%", "", template):
            raise ValueError
    return _sized(_OPERATORS[type(sign)](left, right))


def _unpacked(target: ast.expr, item: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(target, ast.Name):
        yield target.id, item
    elif isinstance(target, ast.Tuple | ast.List):
        for own, part in zip(target.elts, item, strict=True):
            yield from _unpacked(own, part)
    else:
        raise TypeError
