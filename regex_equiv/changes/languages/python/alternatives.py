"""Find the expressions that a variable or a table lookup can stand for."""

import ast
from typing import NamedTuple

from .names import Names


class Alternatives(NamedTuple):
    """The expressions from which a value is chosen."""

    values: list[ast.expr]
    table: ast.expr | None = None
    """The expression that refers to the table of values, if there is a table."""


def alternatives(names: Names, node: ast.AST) -> Alternatives | None:
    """Return the values of a lookup, loop variable, parameter or overridden attribute, or None.

    The only known value of a parameter is its default.
    """
    if isinstance(node, ast.Subscript):
        return _looked_up(names, node)
    bindings = names.bindings(node)
    if len(bindings) == 1:
        default = names.default_of(bindings[0])
        return Alternatives([default]) if default else _looped_over(names, bindings[0])
    if bindings and all(isinstance(names.scope(each), ast.ClassDef) for each in bindings):
        values = [value for value in map(names.assigned_value, bindings) if value]
        is_one_per_class = len(set(map(names.scope, bindings))) == len(values) == len(bindings)
        return Alternatives(values) if is_one_per_class else None
    return None


def _unmodified_table(names: Names, node: ast.expr) -> ast.expr | None:
    """Return the expression that `node` stands for, unless the file modifies its value."""
    steps = names.steps_to_origin(node)
    is_modified = any(names.mutations(each) for step in steps for each in names.bindings(step))
    return None if is_modified else steps[-1]


def _looked_up(names: Names, lookup: ast.Subscript) -> Alternatives | None:
    table, key = _unmodified_table(names, lookup.value), lookup.slice
    if not isinstance(table, ast.Dict | ast.List | ast.Tuple) or isinstance(key, ast.Slice):
        return None
    if isinstance(key, ast.Constant):
        cell = names.cells(table).get(key.value)
        return Alternatives([cell], lookup.value) if cell else None
    if isinstance(table, ast.Dict):
        return Alternatives(table.values, lookup.value) if all(table.keys) else None
    return None if isinstance(key, ast.UnaryOp) else Alternatives(table.elts, lookup.value)


def _looped_over(names: Names, target: ast.AST) -> Alternatives | None:
    """Return the values of a loop variable, if the loop runs over a literal collection."""
    loop, column = names.parents[target], None
    if isinstance(loop, ast.Tuple):
        column = list[ast.AST](loop.elts).index(target)
        loop = names.parents[loop]
    if not isinstance(loop, ast.For | ast.comprehension):
        return None
    source, view = loop.iter, "keys"
    if isinstance(source, ast.Call) and isinstance(source.func, ast.Attribute):
        view, source = source.func.attr, source.func.value
    table = _unmodified_table(names, source)
    if isinstance(table, ast.Dict) and view in ("keys", "values", "items") and all(table.keys):
        if view == "items":
            view, column = "values" if column else "keys", None
        rows = list(getattr(table, view))
    elif isinstance(table, ast.List | ast.Tuple | ast.Set) and source is loop.iter:
        rows = table.elts
    else:
        return None
    if column is None:
        return Alternatives(rows, source)
    tails = [row.elts[column:] if isinstance(row, ast.Tuple | ast.List) else [] for row in rows]
    return Alternatives([tail[0] for tail in tails], source) if all(tails) else None


def each_value(names: Names, node: ast.expr, takes_lists: bool = False) -> list[ast.expr]:
    """Return the expressions that `node` may stand for, which are `[node]` if it is no choice.

    With `takes_lists`, a list or tuple stands for each of its items.
    """
    values, pending, seen = [], [node], {node}
    for candidate in pending:
        origin = names.origin(candidate)
        found = alternatives(names, origin)
        table = _unmodified_table(names, candidate) if takes_lists else None
        if isinstance(table, ast.List | ast.Tuple):
            found = Alternatives(table.elts)
        if found is None:
            values.append(candidate)
        else:
            pending += [value for value in found.values if value not in seen]
            seen.update(found.values)
    return values or [node]
