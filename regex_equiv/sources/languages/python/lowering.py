"""Lower Python to the common form."""

import ast
import io
import re
import tokenize
from collections.abc import Iterable
from contextlib import suppress
from functools import reduce
from typing import Any

from ...form import (
    ALL_VARIABLES,
    CASE,
    CONSTRUCTOR,
    GENERATOR,
    RECEIVER,
    REST,
    TUPLE,
    Assign,
    Binding,
    Block,
    Branch,
    Call,
    Class,
    Collect,
    Constant,
    Export,
    File,
    ForEach,
    Function,
    Import,
    Index,
    Jump,
    Keyword,
    List,
    Loop,
    Member,
    Name,
    Node,
    Nothing,
    Opaque,
    Operation,
    Pair,
    Parameter,
    Return,
    Sequence,
    Spread,
    Table,
    Throw,
    Yield,
    at_the_end,
    calling,
    declared,
)
from ...modules import Lowered
from ...occurrences import ACCEPT_MARKER, acceptance_lines
from ...resemblance import looks_like_regex_code
from .syntax import parse

_OPERATORS: dict[type, str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Mod: "%",
    ast.BitOr: "|",
    ast.And: "and",
    ast.Or: "or",
    ast.Not: "not",
    ast.USub: "negative",
    ast.Eq: "==",
    ast.Is: "==",
    ast.NotEq: "!=",
    ast.IsNot: "!=",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
}
# These decorators do not change what a function returns.
_PLAIN_DECORATORS = ("staticmethod", "classmethod", "cache", "lru_cache")
_PATTERN_CODE = (
    r"\bre\.|(?i:regex|pattern|_re\b)|\bre_path\b|\bmatch *="
    r"|\.(?:(?:full)?match|search|subn?|find(?:all|iter)|group)\("
)


def lower(_path: str, data: bytes) -> Lowered:
    """Return the common form of a Python file. Raise Unreadable if the file does not parse."""
    tree, syntax_errors = parse(data, _may_hide_pattern)
    root = File(*_PythonLowering().lower_all(tree.body))
    root.syntax = tree
    return Lowered(root, _lines_of, ast.unparse, _acceptances(data), syntax_errors)


def _may_hide_pattern(code: str) -> bool:
    """Return True if `code`, which does not parse, seems to have a pattern or a use of one."""
    return bool(re.search(_PATTERN_CODE, code)) or any(map(looks_like_regex_code, code.split("\n")))


def _lines_of(syntax: ast.AST) -> tuple[int, int]:
    return getattr(syntax, "lineno", 1), getattr(syntax, "end_lineno", 1 << 30)


def _acceptances(data: bytes) -> dict[int, str]:
    if ACCEPT_MARKER.encode() in data:
        with suppress(tokenize.TokenError, SyntaxError, ValueError):
            return acceptance_lines(
                (token.start[0], token.string, token.line.lstrip().startswith("#"))
                for token in tokenize.tokenize(io.BytesIO(data).readline)
                if token.type == tokenize.COMMENT
            )
    return {}


def _operator(syntax: ast.AST) -> str:
    return _OPERATORS.get(type(syntax), type(syntax).__name__)


def _bound(name: str, value: Node) -> Node:
    return Assign(value, Name(name, Binding.FUNCTION))


def _last_name(syntax: ast.expr) -> str:
    callee = getattr(syntax, "func", syntax)
    return getattr(callee, "attr", "") or getattr(callee, "id", "")


class _PythonLowering(ast.NodeVisitor):
    def __init__(self) -> None:
        self._is_in_class = False
        self._has_yield = False

    def lower(self, syntax: ast.AST | None) -> Node:
        if syntax is None:
            return Nothing()
        node: Node = self.visit(syntax)
        if node.syntax is None and hasattr(syntax, "lineno"):
            node.syntax = syntax
        return node

    def lower_all(self, parts: Iterable[ast.AST | None]) -> list[Node]:
        return [self.lower(part) for part in parts]

    def _block(self, statements: list[ast.stmt]) -> Node:
        return Block(*self.lower_all(statements))

    def _target(self, syntax: ast.expr) -> Node:
        return declared(self.lower(syntax), Binding.FUNCTION)

    def generic_visit(self, node: ast.AST) -> Node:
        self._has_yield |= isinstance(node, ast.Yield | ast.YieldFrom)
        parts = self.lower_all(ast.iter_child_nodes(node))
        # The patterns of `match` bind names.
        names = (getattr(node, field, None) for field in ("name", "rest"))
        parts += (_bound(name, Opaque()) for name in names if isinstance(name, str))
        return Opaque(*parts, text=type(node).__name__)

    # Values

    def visit_Constant(self, node: ast.Constant) -> Node:
        if node.value is None or isinstance(node.value, str | bytes | int):
            return Constant(node.value)
        return Opaque(text=repr(node.value))

    def visit_Name(self, node: ast.Name) -> Node:
        return Name(node.id)

    def visit_Attribute(self, node: ast.Attribute) -> Node:
        return Member(self.lower(node.value), text=node.attr)

    def visit_Subscript(self, node: ast.Subscript) -> Node:
        owner, key = self.lower(node.value), node.slice
        if isinstance(key, ast.Slice) and key.step is None and isinstance(node.ctx, ast.Load):
            bounds = [key.lower, key.upper] if key.upper else [key.lower]
            return Operation(owner, *self.lower_all(bounds), text="slice")
        return Index(owner, self.lower(key))

    def visit_Starred(self, node: ast.Starred) -> Node:
        return Spread(self.lower(node.value))

    def visit_keyword(self, node: ast.keyword) -> Node:
        return Keyword(self.lower(node.value), text=node.arg or "")

    def visit_Call(self, node: ast.Call) -> Node:
        arguments = self.lower_all([*node.args, *node.keywords])
        name = getattr(node.func, "id", "")
        if name in ("map", "filter") and len(node.args) == len(arguments) == 2:
            callback, elements = arguments
            if isinstance(callback, Member) and callback.text == "compile":
                callback = calling(callback)
            return Operation(elements, callback, text="map" if name == "map" else "select")
        if name in ("locals", "vars") and not arguments:
            return Operation(text=ALL_VARIABLES)
        return Call(self.lower(node.func), *arguments)

    def visit_Await(self, node: ast.Await) -> Node:
        return Sequence(self.lower(node.value), text="await")

    def visit_JoinedStr(self, node: ast.JoinedStr) -> Node:
        return Operation(*self.lower_all(node.values), text="concat")

    def visit_FormattedValue(self, node: ast.FormattedValue) -> Node:
        if node.format_spec is None and node.conversion in (-1, ord("s")):
            return self.lower(node.value)
        return Opaque(*self.lower_all([node.value, node.format_spec]), text=f"!{node.conversion}")

    def visit_BinOp(self, node: ast.BinOp) -> Node:
        operands, left = [node.right], node.left
        while isinstance(left, ast.BinOp) and type(left.op) is type(node.op) is ast.Add:
            operands.append(left.right)
            left = left.left
        return Operation(*self.lower_all([left, *reversed(operands)]), text=_operator(node.op))

    def visit_UnaryOp(self, node: ast.UnaryOp) -> Node:
        return Operation(self.lower(node.operand), text=_operator(node.op))

    def visit_BoolOp(self, node: ast.BoolOp) -> Node:
        text = _operator(node.op)
        return reduce(lambda a, b: Operation(a, b, text=text), self.lower_all(node.values))

    def visit_Compare(self, node: ast.Compare) -> Node:
        left, *others = self.lower_all([node.left, *node.comparators])
        if len(others) > 1 or not isinstance(node.ops[0], ast.In | ast.NotIn):
            return Operation(left, *others, text=" ".join(map(_operator, node.ops)))
        call = Call(Member(others[0], text="__contains__"), left)
        return call if isinstance(node.ops[0], ast.In) else Operation(call, text="not")

    def visit_IfExp(self, node: ast.IfExp) -> Node:
        return Branch(*self.lower_all([node.test, node.body, node.orelse]))

    def visit_List(self, node: ast.List | ast.Tuple | ast.Set) -> Node:
        is_fixed = isinstance(node, ast.Tuple) or isinstance(getattr(node, "ctx", 0), ast.Store)
        return List(*self.lower_all(node.elts), text=TUPLE if is_fixed else "")

    visit_Tuple = visit_Set = visit_List

    def visit_Dict(self, node: ast.Dict) -> Node:
        entries = zip(node.keys, self.lower_all(node.values), strict=True)
        return Table(
            *(Pair(self.lower(key), value) if key else Spread(value) for key, value in entries)
        )

    def visit_ListComp(
        self, node: ast.ListComp | ast.SetComp | ast.GeneratorExp | ast.DictComp
    ) -> Node:
        if isinstance(node, ast.DictComp):
            body: Node = Yield(List(*self.lower_all([node.key, node.value]), text=TUPLE))
        else:
            body = Yield(self.lower(node.elt))
        for loop in reversed(node.generators):
            for condition in reversed(loop.ifs):
                body = Branch(self.lower(condition), body, Nothing())
            target = declared(self.lower(loop.target), Binding.BLOCK)
            body = ForEach(self.lower(loop.iter), target, body)
        return (
            Call(Name("dict"), Collect(body)) if isinstance(node, ast.DictComp) else Collect(body)
        )

    visit_SetComp = visit_GeneratorExp = visit_DictComp = visit_ListComp

    # Declarations and assignments

    def visit_Expr(self, node: ast.Expr) -> Node:
        return self.lower(node.value)

    def visit_Assign(self, node: ast.Assign) -> Node:
        value = self.lower(node.value)
        if getattr(node.targets[0], "id", "") == "__all__" and isinstance(value, List):
            names = [str(each.value) for each in value.children if isinstance(each, Constant)]
            return at_the_end(*(Export(Name(name), text=name) for name in names))
        for target in node.targets:
            value = Assign(value, self._target(target))
        return value

    def visit_AnnAssign(self, node: ast.AnnAssign) -> Node:
        annotation = Opaque(self.lower(node.annotation))
        if node.value is None:
            return annotation
        return Sequence(annotation, Assign(self.lower(node.value), self._target(node.target)))

    def visit_AugAssign(self, node: ast.AugAssign) -> Node:
        return Assign(self.lower(node.value), self._target(node.target), text=_operator(node.op))

    def visit_NamedExpr(self, node: ast.NamedExpr) -> Node:
        return Assign(self.lower(node.value), self._target(node.target))

    def visit_Delete(self, node: ast.Delete) -> Node:
        """Return the deletions of elements and fields. A deleted name is not read again."""
        targets = (each for each in node.targets if not isinstance(each, ast.Name))
        return Sequence(*(Assign(Opaque(text="del"), self.lower(each)) for each in targets))

    def visit_Global(self, node: ast.Global | ast.Nonlocal) -> Node:
        bindings = (
            [Binding.OUTER, Binding.FILE] if isinstance(node, ast.Global) else [Binding.OUTER]
        )
        return Sequence(*(Name(name, binding) for name in node.names for binding in bindings))

    visit_Nonlocal = visit_Global

    def visit_Import(self, node: ast.Import) -> Node:
        modules = ((each.asname, each.name) for each in node.names)
        return Sequence(
            *(
                _bound(
                    alias or name.partition(".")[0],
                    Import(name if alias else name.partition(".")[0]),
                )
                for alias, name in modules
            )
        )

    def visit_ImportFrom(self, node: ast.ImportFrom) -> Node:
        module, statements = "." * node.level + (node.module or ""), []
        for each in node.names:
            value = Import(module) if each.name == "*" else Member(Import(module), text=each.name)
            statements.append(_bound(each.asname or each.name, value))
        return Sequence(*statements)

    def visit_ClassDef(self, node: ast.ClassDef) -> Node:
        bases = List(*self.lower_all(node.bases))
        was_in_class, self._is_in_class = self._is_in_class, True
        definition = _bound(node.name, Class(bases, *self.lower_all(node.body)))
        self._is_in_class = was_in_class
        return Sequence(Opaque(*self.lower_all([*node.decorator_list, *node.keywords])), definition)

    # Functions

    def visit_FunctionDef(self, node: ast.FunctionDef | ast.AsyncFunctionDef) -> Node:
        is_method = self._is_in_class and "staticmethod" not in map(_last_name, node.decorator_list)
        outer = self._is_in_class, self._has_yield
        self._is_in_class = self._has_yield = False
        parameters, body = self._parameters(node.args, is_method), self._block(node.body)
        function: Node = Function(*parameters, body, text=GENERATOR if self._has_yield else "")
        if node.name == "__init__":
            function.text = CONSTRUCTOR
        self._is_in_class, self._has_yield = outer
        function.syntax = node
        for decorator in reversed(node.decorator_list):
            if _last_name(decorator) not in _PLAIN_DECORATORS:
                function = Opaque(self.lower(decorator), function)
        return _bound(node.name, function)

    visit_AsyncFunctionDef = visit_FunctionDef

    def visit_Lambda(self, node: ast.Lambda) -> Node:
        return Function(*self._parameters(node.args, False), Return(self.lower(node.body)))

    def _parameters(self, given: ast.arguments, is_method: bool) -> list[Node]:
        positional = [*given.posonlyargs, *given.args]
        defaults = [*[None] * (len(positional) - len(given.defaults)), *given.defaults]
        described: list[tuple[Any, ast.expr | None, str]] = [
            *((name, default, "") for name, default in zip(positional, defaults, strict=True)),
            (given.vararg, None, REST),
            *((name, d, "") for name, d in zip(given.kwonlyargs, given.kw_defaults, strict=True)),
            (given.kwarg, None, REST),
        ]
        parameters: list[Node] = []
        for name, default, kind in described:
            if name is not None:
                target = Name(name.arg, Binding.FUNCTION)
                target.syntax = name
                own_kind = RECEIVER if is_method and positional[:1] == [name] else kind
                parameters.append(Parameter(self.lower(default), target, text=own_kind))
        return parameters

    def visit_Return(self, node: ast.Return) -> Node:
        return Return(self.lower(node.value))

    # Branches and loops

    def visit_If(self, node: ast.If) -> Node:
        return Branch(self.lower(node.test), self._block(node.body), self._block(node.orelse))

    def visit_Assert(self, node: ast.Assert) -> Node:
        return Branch(self.lower(node.test), Nothing(), Throw(self.lower(node.msg)))

    def visit_Raise(self, node: ast.Raise) -> Node:
        return Throw(*self.lower_all([node.exc, node.cause]))

    def visit_Break(self, node: ast.Break | ast.Continue) -> Node:
        return Jump()

    visit_Continue = visit_Break

    def visit_For(self, node: ast.For | ast.AsyncFor) -> Node:
        loop = ForEach(self.lower(node.iter), self._target(node.target), self._block(node.body))
        return Sequence(loop, Opaque(self._block(node.orelse))) if node.orelse else loop

    visit_AsyncFor = visit_For

    def visit_While(self, node: ast.While) -> Node:
        return Loop(self.lower(node.test), self._block(node.body), self._block(node.orelse))

    def visit_With(self, node: ast.With | ast.AsyncWith) -> Node:
        statements: list[Node] = []
        for item in node.items:
            entered = Opaque(self.lower(item.context_expr))
            target = item.optional_vars
            statements.append(Assign(entered, self._target(target)) if target else entered)
        return Block(*statements, *self.lower_all(node.body))

    visit_AsyncWith = visit_With

    def visit_Try(self, node: ast.Try | ast.TryStar) -> Node:
        body, last = self._block([*node.body, *node.orelse]), self._block(node.finalbody)
        return Block(Opaque(body, *self.lower_all(node.handlers)), last)

    visit_TryStar = visit_Try

    def visit_ExceptHandler(self, node: ast.ExceptHandler) -> Node:
        caught = Opaque(self.lower(node.type))
        return Block(_bound(node.name, caught) if node.name else caught, *self.lower_all(node.body))

    def visit_match_case(self, node: ast.match_case) -> Node:
        label = Opaque(
            self.lower(node.pattern), Branch(self.lower(node.guard), Nothing(), Nothing())
        )
        return Opaque(label, self._block(node.body), text=CASE)
