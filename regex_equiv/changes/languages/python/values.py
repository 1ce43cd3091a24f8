"""Evaluate constant Python expressions without running the file that contains them."""

import ast
import operator
import re
import warnings
from collections.abc import Callable, Iterator
from functools import cached_property
from string import Formatter
from typing import Any, NamedTuple

from ....text import as_text, shorten
from ...occurrences import Unreadable, check_size, join_limited
from .names import Names

# The limit for one expression. Nested comprehensions could otherwise take exponential time.
_MAX_NODES_EVALUATED = 200_000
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
    """The value of a `re.compile` call."""

    pattern: str | bytes


class Values:
    """An evaluator for the constant expressions of one file.

    `imported_value` returns the value of a qualified name, or None if that value is unknown.
    """

    def __init__(self, names: Names, imported_value: Callable[[str], Any]) -> None:
        self._imported_value = imported_value
        self._names = names
        self._cache: dict[ast.AST, Any] = {}
        self._in_progress: set[ast.AST] = set()
        self._steps = 0

    def evaluate(self, node: ast.expr) -> Any:
        """Return the value of `node`. Raise Unreadable if it is not a constant of this file."""
        self._steps = 0
        self._in_progress.clear()
        try:
            return self._value(node, {})
        except (TypeError, ValueError, LookupError, AttributeError, OverflowError):
            raise _not_constant_error(node) from None

    def value_or_none(self, node: ast.expr) -> Any:
        """Return the value of `node`, or None if it is not a constant of this file."""
        try:
            return self.evaluate(node)
        except Unreadable:
            return None

    @cached_property
    def exported_names(self) -> set[object]:
        """Return the names that `__all__` lists."""
        values = map(self._names.assigned_value, self._names.module_bindings("__all__"))
        lists = [self.value_or_none(value) for value in values if value]
        return {
            name
            for items in lists
            if isinstance(items, list | tuple)
            for name in items
            if isinstance(name, str)
        }

    def value_of_member(self, path: list[str]) -> Any:
        """Return the value of a global variable or of an attribute of one, or None if unknown."""
        names = self._names
        bindings, rest = names.module_bindings(path[0]), path[1:]
        while rest and len(bindings) == 1 and isinstance(bindings[0], ast.ClassDef):
            bindings, rest = names.class_bindings(bindings, rest[0]), rest[1:]
        if len(bindings) != 1 or names.mutations(bindings[0]):
            return None
        if isinstance(bindings[0], ast.alias):
            return self._imported_value(".".join([names.imported_name(bindings[0]), *rest]))
        value = names.assigned_value(bindings[0])
        return self.value_or_none(value) if value and not rest else None

    def _value(self, node: ast.expr, variables: Variables) -> Any:
        """Evaluate `node`. `variables` holds the loop variables of enclosing comprehensions."""
        self._steps += 1
        if self._steps > _MAX_NODES_EVALUATED:
            raise Unreadable("it takes too long to work out")

        def value(part: ast.expr) -> Any:
            return self._value(part, variables)

        match node:
            case ast.Constant():
                return node.value
            case ast.Name() if node.id in variables:
                return variables[node.id]
            case ast.Name() | ast.Attribute():
                return self._value_of_name(node, variables)
            case ast.BinOp() if type(node.op) in _OPERATORS:
                # Use a loop: a long chain of + nests to the left beyond the recursion limit.
                steps, first = list[ast.BinOp](), node
                while isinstance(first.left, ast.BinOp) and type(first.left.op) in _OPERATORS:
                    steps.append(first)
                    first = first.left
                result = value(first.left)
                for step in (first, *reversed(steps)):
                    result = _apply_operator(step.op, result, value(step.right))
                return result
            case ast.JoinedStr():
                return join_limited("", list(map(value, node.values)))
            case ast.FormattedValue(conversion=-1, format_spec=None):
                return str(_require_scalar(value(node.value)))
            case ast.List():
                return list(map(value, node.elts))
            case ast.Tuple():
                return tuple(map(value, node.elts))
            case ast.Dict() if all(node.keys):
                keys = map(value, filter(None, node.keys))
                return dict(zip(keys, map(value, node.values), strict=True))
            case ast.Subscript():
                return value(node.value)[value(node.slice)]
            case ast.ListComp(generators=[loop]) | ast.GeneratorExp(generators=[loop]) if (
                not loop.ifs
            ):
                return [
                    self._value(node.elt, variables | dict(_unpack(loop.target, item)))
                    for item in value(loop.iter)
                ]
            case ast.Call():
                return self._value_of_call(node, value)
        raise _not_constant_error(node)

    def _value_of_name(self, node: ast.Name | ast.Attribute, variables: Variables) -> Any:
        if (qualified_name := self._names.qualified_name(node)) in _FLAGS:
            return _FLAGS[qualified_name]
        bindings = self._names.bindings(node)
        if qualified_name and (imported := self._import(node, qualified_name)) is not None:
            return imported
        if not bindings and isinstance(node, ast.Attribute) and node.attr == "pattern":
            return self._value(node.value, variables).pattern
        if len(bindings) != 1 or bindings[0] in self._in_progress:
            raise _not_constant_error(node)
        (binding,) = bindings
        if binding not in self._cache:
            self._in_progress.add(binding)
            statement = self._names.parents[binding]
            if isinstance(statement, ast.AugAssign) and isinstance(binding, ast.Name):
                before = self._value_of_name(binding, {})
                result = _apply_operator(statement.op, before, self._value(statement.value, {}))
            elif (assigned_value := self._names.assigned_value(binding)) is not None:
                result = self._value(assigned_value, {})
            else:
                raise _not_constant_error(node)
            if isinstance(result, list | tuple | dict) and (
                self._names.mutations(binding) or self._names.is_crowded(binding)
            ):
                raise _not_constant_error(node)
            self._cache[binding] = result
            self._in_progress.discard(binding)
        return self._cache[binding]

    def _import(self, node: ast.expr, qualified_name: str) -> Any:
        """Return the value of an imported name, or None if it is unknown or may be replaced."""
        root = node
        while isinstance(root, ast.Attribute):
            root = root.value
        bindings = self._names.bindings(root)
        if len(bindings) != 1 or not isinstance(bindings[0], ast.alias):
            return None
        value = self._imported_value(qualified_name)
        may_be_modified = root is not node or self._names.mutations(bindings[0])
        return None if isinstance(value, list | dict) and may_be_modified else value

    def _value_of_call(self, call: ast.Call, value: Callable[[ast.expr], Any]) -> Any:
        """Evaluate a call of `re.compile`, `re.escape` or one of `_METHODS`."""
        function, name = call.func, self._names.qualified_name(call.func)
        if name == "re.compile":
            pattern = value(call.args[0])
            return pattern if isinstance(pattern, Compiled) else Compiled(pattern)
        if name == "re.escape":
            return re.escape(value(call.args[0]))
        if not isinstance(function, ast.Attribute) or function.attr not in _METHODS:
            raise _not_constant_error(call)
        owner, arguments = value(function.value), list(map(value, call.args))
        keywords = {str(keyword.arg): value(keyword.value) for keyword in call.keywords}
        if function.attr == "join":
            return join_limited(owner, list(*arguments))
        if function.attr == "format":
            fields = [parsed[1:] for parsed in Formatter().parse(owner) if parsed[1] is not None]
            if any(
                spec or conversion or re.search(r"\W", key or "")
                for key, spec, conversion in fields
            ):
                raise _not_constant_error(call)
        sizes = [
            len(str(_require_scalar(argument))) for argument in (*arguments, *keywords.values())
        ]
        check_size(len(owner) * max(sizes, default=0) // 16)
        result = getattr(owner, function.attr)(*arguments, **keywords)
        return _require_small(result if isinstance(result, str | bytes) else list(result))


def is_regex(value: object) -> bool:
    """Return True if `value` is text that is a valid pattern."""
    if not isinstance(value, str | bytes):
        return False
    try:
        with warnings.catch_warnings(action="ignore"):
            re.compile(value)
    except (re.error, ValueError, OverflowError, RecursionError):
        return False
    return True


def _not_constant_error(node: ast.AST) -> Unreadable:
    return Unreadable(f"{shorten(ast.unparse(node), 40)} is not a constant of this file")


def _require_small(value: Any) -> Any:
    """Return `value`, or raise Unreadable if it is too long."""
    check_size(0 if isinstance(value, int) else len(value))
    return value


def _require_scalar(value: Any) -> Any:
    """Return `value` if it is text or an integer, and raise TypeError otherwise.

    A generator or a view of a dict is evaluated as a list, so formatting it would give wrong text.
    """
    if not isinstance(value, str | bytes | int):
        raise TypeError
    return value


def _apply_operator(op: ast.operator, left: Any, right: Any) -> Any:
    """Return `left op right`, first checking that the result cannot be huge."""
    if isinstance(op, ast.Mult):
        first, second = (
            abs(operand) if isinstance(operand, int) else len(operand) for operand in (left, right)
        )
        check_size(first * second)
    elif isinstance(op, ast.Mod):
        parts = (
            right.values()
            if isinstance(right, dict)
            else right
            if type(right) is tuple
            else [right]
        )
        widest = max((len(str(_require_scalar(part))) for part in parts), default=0)
        template = as_text(left)
        check_size(template.count("%") * widest)
        if "%" in re.sub(r"%(?:\(\w+\))?[sdi]|%%", "", template):
            raise ValueError
    return _require_small(_OPERATORS[type(op)](left, right))


def _unpack(target: ast.expr, item: Any) -> Iterator[tuple[str, Any]]:
    """Yield the (name, value) pairs that assigning `item` to `target` binds."""
    if isinstance(target, ast.Name):
        yield target.id, item
    elif isinstance(target, ast.Tuple | ast.List):
        for element, part in zip(target.elts, item, strict=True):
            yield from _unpack(element, part)
    else:
        raise TypeError
