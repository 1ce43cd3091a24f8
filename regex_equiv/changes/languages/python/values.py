"""Evaluate constant Python expressions without running the file that contains them."""

import ast
import re
import warnings
from collections.abc import Callable, Iterator
from functools import cached_property
from string import Formatter
from typing import Any, NamedTuple

from ....text import shorten
from ...occurrences import Unreadable, check_size, join_limited
from .functions import Callee, builtin_name, callee_of
from .names import Names
from .operations import (
    COMPARISONS,
    FUNCTIONS,
    OPERATORS,
    apply_operator,
    require_scalar,
    require_small,
)

# The limit for one expression. Nested comprehensions could otherwise take exponential time.
_MAX_NODES_EVALUATED = 200_000
_MAX_CALL_DEPTH = 8
_FLAGS = {f"re.{name}": int(flag) for name, flag in re.RegexFlag.__members__.items()}
_METHODS = {"join", "format", "replace", "strip", "split", "encode", "lower", "upper"}
_METHODS |= {"items", "keys", "values", "lstrip", "rstrip", "removeprefix", "removesuffix"}
_METHODS |= {"startswith", "endswith"}
Variables = dict[str, Any]


class Compiled(NamedTuple):
    """The value of a `re.compile` call."""

    pattern: str | bytes
    flags: int | None
    """The bits of the flags, or None if they are unknown."""


class _NotConstant(Exception):
    """Raised with the expression that cannot be evaluated."""


_FAILURES = (TypeError, ValueError, LookupError, AttributeError, OverflowError, ZeroDivisionError)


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
        self._call_depth = 0

    def evaluate(self, node: ast.expr) -> Any:
        """Return the value of `node`. Raise Unreadable if it is not a constant of this file."""
        try:
            return self._start(node)
        except _NotConstant as error:
            node = error.args[0]
        except _FAILURES:
            pass
        raise Unreadable(f"{shorten(ast.unparse(node), 40)} is not a constant of this file")

    def value_or_none(self, node: ast.expr) -> Any:
        """Return the value of `node`, or None if it is not a constant of this file."""
        try:
            return self._start(node)
        except (Unreadable, _NotConstant, *_FAILURES):
            return None

    def _start(self, node: ast.expr) -> Any:
        if type(node) is ast.Constant:
            return node.value
        self._steps = self._call_depth = 0
        self._in_progress.clear()
        return self._value(node, {})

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
        """Evaluate `node`. `variables` holds those of comprehensions and called functions."""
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
            case ast.BinOp() if type(node.op) in OPERATORS:
                # Use a loop: a long chain of + nests to the left beyond the recursion limit.
                steps, first = list[ast.BinOp](), node
                while isinstance(first.left, ast.BinOp) and type(first.left.op) in OPERATORS:
                    steps.append(first)
                    first = first.left
                result = value(first.left)
                for step in (first, *reversed(steps)):
                    result = apply_operator(step.op, result, value(step.right))
                return result
            case ast.JoinedStr():
                return join_limited("", list(map(value, node.values)))
            case ast.FormattedValue(conversion=-1, format_spec=None):
                return str(require_scalar(value(node.value)))
            case ast.List():
                return list(map(value, node.elts))
            case ast.Tuple():
                return tuple(map(value, node.elts))
            case ast.Dict() if all(node.keys):
                keys = map(value, filter(None, node.keys))
                return dict(zip(keys, map(value, node.values), strict=True))
            case ast.Subscript():
                return value(node.value)[value(node.slice)]
            case ast.Slice():
                return slice(*(end and value(end) for end in (node.lower, node.upper, node.step)))
            case ast.UnaryOp(op=ast.USub()):
                return -value(node.operand)
            case ast.UnaryOp(op=ast.Not()):
                return not require_scalar(value(node.operand))
            case ast.Compare(ops=[op], comparators=[right]):
                return COMPARISONS[type(op)](require_scalar(value(node.left)), value(right))
            case ast.IfExp() if variables:
                # Outside a function, the condition is usually a switch that can be set elsewhere.
                return value(node.body if require_scalar(value(node.test)) else node.orelse)
            case ast.ListComp(generators=[loop]) | ast.GeneratorExp(generators=[loop]):
                rows = (variables | dict(_unpack(loop.target, item)) for item in value(loop.iter))
                return [
                    self._value(node.elt, row)
                    for row in rows
                    if all(require_scalar(self._value(test, row)) for test in loop.ifs)
                ]
            case ast.Call():
                return self._value_of_call(node, value)
        raise _NotConstant(node)

    def _value_of_name(self, node: ast.Name | ast.Attribute, variables: Variables) -> Any:
        if (qualified_name := self._names.qualified_name(node)) in _FLAGS:
            return _FLAGS[qualified_name]
        bindings = self._names.bindings(node)
        if qualified_name and (imported := self._import(node, qualified_name)) is not None:
            return imported
        if not bindings and isinstance(node, ast.Attribute) and node.attr == "pattern":
            return self._value(node.value, variables).pattern
        if len(bindings) != 1 or bindings[0] in self._in_progress:
            raise _NotConstant(node)
        (binding,) = bindings
        if binding not in self._cache:
            self._in_progress.add(binding)
            statement = self._names.parents[binding]
            if isinstance(statement, ast.AugAssign) and isinstance(binding, ast.Name):
                before = self._value_of_name(binding, {})
                result = apply_operator(statement.op, before, self._value(statement.value, {}))
            elif (assigned_value := self._names.assigned_value(binding)) is not None:
                result = self._value(assigned_value, {})
            else:
                raise _NotConstant(node)
            if type(result) in (list, tuple, dict) and (
                self._names.mutations(binding) or self._names.is_crowded(binding)
            ):
                raise _NotConstant(node)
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
        """Evaluate a call of `re.compile`, a function of this file, `FUNCTIONS` or `_METHODS`."""
        function, name = call.func, self._names.qualified_name(call.func)
        if name == "re.compile":
            pattern = value(call.args[0])
            if isinstance(pattern, Compiled):
                return pattern
            return Compiled(pattern, self._flags_of(call, value))
        if callee := callee_of(self._names, call):
            return self._result_of(callee, value)
        if builtin_name(self._names, function) == "map" and len(call.args) == 2:
            mapped = FUNCTIONS[self._function_name(call.args[0])]
            self._steps += len(items := value(call.args[1]))
            return list(map(mapped, items))
        known = FUNCTIONS.get(self._function_name(function))
        if known and all(each.arg for each in call.keywords):
            options = {
                str(each.arg): FUNCTIONS[self._function_name(each.value)]
                if each.arg == "key" and known is sorted
                else value(each.value)
                for each in call.keywords
            }
            return require_small(known(*map(value, call.args), **options))
        if not isinstance(function, ast.Attribute) or function.attr not in _METHODS:
            raise _NotConstant(call)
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
                raise _NotConstant(call)
        sizes = [
            len(str(require_scalar(argument))) for argument in (*arguments, *keywords.values())
        ]
        check_size(len(owner) * max(sizes, default=0) // 16)
        result = getattr(owner, function.attr)(*arguments, **keywords)
        return require_small(result if isinstance(result, str | bytes | int) else list(result))

    def _function_name(self, node: ast.expr) -> str:
        return self._names.qualified_name(node) or builtin_name(self._names, node)

    def _flags_of(self, call: ast.Call, value: Callable[[ast.expr], Any]) -> int | None:
        """Return the flags of a `re.compile` call, or None if they are unknown."""
        given = [*call.args[1:], *(keyword.value for keyword in call.keywords)]
        try:
            flags = value(given[0]) if given else 0
        except (_NotConstant, *_FAILURES):
            return None
        return flags if isinstance(flags, int) else None

    def _result_of(self, callee: Callee, value: Callable[[ast.expr], Any]) -> Any:
        """Return the result of a function that only assigns variables, branches and returns."""
        variables = {name: value(node) for name, node in callee.arguments.items()}
        variables |= {name: self._value(node, {}) for name, node in callee.defaults.items()}
        self._call_depth += 1
        pending = callee.body[::-1]
        while pending and self._call_depth <= _MAX_CALL_DEPTH:
            match pending.pop():
                case ast.Return(value=ast.expr() as node):
                    result = self._value(node, variables)
                    self._call_depth -= 1
                    return result
                case ast.Assign(targets=[target], value=node):
                    variables.update(_unpack(target, self._value(node, variables)))
                case ast.AugAssign(target=ast.Name(id=name), op=op, value=node):
                    before = require_scalar(variables[name])
                    variables[name] = apply_operator(op, before, self._value(node, variables))
                case ast.If(test=test, body=body, orelse=otherwise):
                    is_true = require_scalar(self._value(test, variables))
                    pending += reversed(body if is_true else otherwise)
                case _:
                    break
        raise ValueError


def is_regex(value: object) -> bool:
    """Return True if `value` is text that is a valid pattern."""
    return isinstance(value, str | bytes) and group_count(value) is not None


def group_count(pattern: str | bytes, flags: int = 0) -> int | None:
    """Return the number of groups in `pattern`, or None if it is not valid."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return re.compile(pattern, flags).groups
    except (re.error, ValueError, OverflowError, RecursionError):
        return None


def _unpack(target: ast.expr, item: Any) -> Iterator[tuple[str, Any]]:
    """Yield the (name, value) pairs that assigning `item` to `target` binds."""
    if isinstance(target, ast.Name):
        yield target.id, item
    elif isinstance(target, ast.Tuple | ast.List):
        for element, part in zip(target.elts, item, strict=True):
            yield from _unpack(element, part)
    else:
        raise TypeError
