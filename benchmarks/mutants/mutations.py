"""The small changes that can be made to the package's functions, in a file or in memory."""

import ast
from collections.abc import Iterator
from copy import copy
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "regex_equiv"
SWAPS = {
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
    ast.And: ast.Or,
    ast.Or: ast.And,
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.BitAnd: ast.BitOr,
    ast.BitOr: ast.BitAnd,
}
NAMES = {"min": "max", "max": "min", "any": "all", "all": "any", "NOTHING": "EPSILON"}


class Function(NamedTuple):
    """A function at the top level of a module, or a method of a class there."""

    path: Path
    class_name: str
    definition: ast.FunctionDef

    @property
    def qualified_name(self) -> str:
        return f"{self.class_name}.{self.definition.name}".lstrip(".")

    def line_key(self, line: int) -> str:
        """Return a name for one of the function's lines that edits elsewhere do not change."""
        offset = line - self.definition.lineno
        return f"{self.path.relative_to(PACKAGE)}:{self.qualified_name}:{offset}"


class Mutant(NamedTuple):
    function: Function
    node: ast.stmt | ast.expr
    text: str
    """The code that replaces the node."""
    lines: range
    """A test can notice the change only if it runs one of these lines."""

    @property
    def package(self) -> str:
        first, *rest = self.function.path.relative_to(PACKAGE).parts
        return first if rest else "top level"

    def source(self) -> bytes:
        """Return the contents of the file with the change applied, and no line moved."""
        lines, node = self.function.path.read_bytes().splitlines(keepends=True), self.node
        before = b"".join(lines[: node.lineno - 1]) + lines[node.lineno - 1][: node.col_offset]
        after = b"".join(lines[node.end_lineno - 1 :])[node.end_col_offset :]
        padding = "\n" * (node.end_lineno - node.lineno)
        text = self.text + padding if isinstance(node, ast.stmt) else f"({self.text}{padding})"
        return before + text.encode() + after

    def plant(self, loaded: FunctionType) -> None:
        """Give `loaded`, which is the imported function, the changed code and defaults."""
        path, class_name, definition = self.function
        lines = self.source().decode().split("\n")[definition.lineno - 1 : definition.end_lineno]
        if loaded.__code__.co_freevars:
            # The new code needs the same cell, even if the change removes the call of `super`.
            lines.append(" " * definition.body[0].col_offset + "__class__")
        header = ["from __future__ import annotations", class_name and f"class {class_name}:"]
        defined: dict[str, object] = {}
        exec(compile("\n".join(header + lines), path, "exec"), loaded.__globals__, defined)
        changed = (vars(defined[class_name]) if class_name else defined)[definition.name]
        for attribute in ("__code__", "__defaults__", "__kwdefaults__"):
            setattr(loaded, attribute, getattr(getattr(changed, "__func__", changed), attribute))

    def __str__(self) -> str:
        place = f"{self.function.path.relative_to(ROOT)}:{self.node.lineno}"
        return f"{place}: {ast.unparse(self.node)}  =>  {self.text}"


def variants(node: ast.AST) -> Iterator[str]:
    """Yield the code of each small change to `node`."""
    changed = copy(node)
    match node:
        case ast.Compare(ops=[first, *rest]):
            changed.ops = [SWAPS[type(first)](), *rest]
            yield ast.unparse(changed)
        case ast.BinOp(op=op) | ast.BoolOp(op=op) if type(op) in SWAPS:
            changed.op = SWAPS[type(op)]()
            yield ast.unparse(changed)
            yield ast.unparse(node.left if isinstance(node, ast.BinOp) else node.values[0])
        case ast.UnaryOp(op=ast.Not() | ast.Invert()):
            yield ast.unparse(node.operand)
        case ast.IfExp():
            yield from map(ast.unparse, (node.body, node.orelse))
        case ast.Constant(value=bool(value)):
            yield str(not value)
        case ast.Constant(value=int(value)):
            yield str(value + 1)
        case ast.Name(id=name) if name in NAMES:
            yield NAMES[name]
        case ast.Expr(value=ast.Call()) | ast.AugAssign() | ast.Continue() | ast.Break():
            yield "pass"


def mutable_nodes(node: ast.AST, statement: ast.stmt) -> Iterator[tuple[ast.AST, ast.stmt]]:
    """Yield the nodes below `node`, each with its innermost statement.

    Annotations, decorators, `case` patterns, assertions, `strict=` and estimates of cost are left
    out.
    """
    for field, value in ast.iter_fields(node):
        if field in ("annotation", "returns", "decorator_list", "pattern"):
            continue
        for child in value if isinstance(value, list) else [value]:
            is_cost = isinstance(child, ast.Expr) and "budget." in ast.unparse(child)
            is_assertion = isinstance(child, ast.Assert) or getattr(child, "arg", "") == "strict"
            if isinstance(child, ast.AST) and not is_cost and not is_assertion:
                innermost = child if isinstance(child, ast.stmt) else statement
                yield child, innermost
                yield from mutable_nodes(child, innermost)


@cache
def all_functions() -> list[Function]:
    """Return the functions and methods of the package."""
    functions = []
    for path in sorted(PACKAGE.rglob("*.py")):
        module = ast.parse(path.read_bytes())
        classes = [node for node in module.body if isinstance(node, ast.ClassDef)]
        for scope in (module, *classes):
            functions += [
                Function(path, getattr(scope, "name", ""), node)
                for node in scope.body
                if isinstance(node, ast.FunctionDef)
            ]
    return functions


def mutants_of(function: Function) -> Iterator[Mutant]:
    """Yield every mutant of a function."""
    definition = function.definition
    for node, statement in mutable_nodes(definition, definition):
        for text in variants(node):
            is_default = isinstance(statement, ast.FunctionDef)
            last = statement.end_lineno if is_default else node.end_lineno
            yield Mutant(function, node, text, range(statement.lineno, last + 1))
