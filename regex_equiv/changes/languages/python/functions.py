"""Find the function of a file that a call runs, and the argument for each of its parameters."""

import ast
from typing import NamedTuple

from .names import Names

# These decorators do not change what a function returns.
_PLAIN_DECORATORS = {"staticmethod", "classmethod", "cache", "lru_cache"}


class Callee(NamedTuple):
    """The statements that a call runs, and the expression for each parameter's value."""

    body: list[ast.stmt]
    arguments: dict[str, ast.expr]
    defaults: dict[str, ast.expr]
    """The defaults of the parameters that the call leaves out."""


def callee_of(names: Names, call: ast.Call) -> Callee | None:
    """Return what `call` runs, if that is certain to be one plain function of this file."""
    bindings = names.bindings(call.func)
    if len(bindings) != 1 or not isinstance(function := bindings[0], ast.FunctionDef):
        return None
    if function in names.generators:
        return None
    decorators = {last_name(getattr(each, "func", each)) for each in function.decorator_list}
    signature = function.args
    is_starred = any(isinstance(each, ast.Starred) for each in call.args)
    if decorators - _PLAIN_DECORATORS or signature.kwarg or signature.vararg or is_starred:
        return None
    parameters = [*signature.posonlyargs, *signature.args]
    if isinstance(call.func, ast.Attribute) and "staticmethod" not in decorators:
        if last_name(call.func.value) != "self" and "classmethod" not in decorators:
            return None
        del parameters[:1]
    arguments = {each.arg: value for each, value in zip(parameters, call.args, strict=False)}
    arguments |= {keyword.arg or "": keyword.value for keyword in call.keywords}
    missing = [each for each in (*parameters, *signature.kwonlyargs) if each.arg not in arguments]
    defaults = {each.arg: value for each in missing if (value := names.default_of(each))}
    count = len(call.args) + len(call.keywords) + len(defaults)
    if len(defaults) != len(missing) or count != len(parameters) + len(signature.kwonlyargs):
        return None
    has_docstring = ast.get_docstring(function, clean=False) is not None
    return Callee(function.body[has_docstring:], arguments, defaults)


def results_of(function: ast.AST) -> list[ast.expr]:
    """Return the expressions that a function returns or yields."""
    exits = (node for node in ast.walk(function) if isinstance(node, ast.Return | ast.Yield))
    return [node.value for node in exits if node.value]


def last_name(node: ast.AST) -> str:
    """Return the name of a variable or an attribute, or "" for any other expression."""
    return getattr(node, "attr", "") or getattr(node, "id", "")


def builtin_name(names: Names, node: ast.expr) -> str:
    """Return the name in `node` if the file does not bind it, and otherwise ""."""
    return node.id if isinstance(node, ast.Name) and not names.bindings(node) else ""
