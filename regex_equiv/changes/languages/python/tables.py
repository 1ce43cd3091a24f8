"""Patterns that are kept in tables: a lexer's rules, and lists that a loop goes through."""

import ast
import re
from collections.abc import Iterator
from typing import NamedTuple

from ...occurrences import EVERYTHING, WHERE, Reads
from .names import Names

_PYGMENTS_BASES = ("RegexLexer", "ExtendedRegexLexer")
_PYGMENTS_FLAGS = ast.Constant(int(re.MULTILINE))


class LexerRule(NamedTuple):
    pattern: ast.expr
    flags: ast.expr | None
    reads: Reads
    assumption: str = ""


def lexer_rules(names: Names) -> Iterator[LexerRule]:
    """Those of Pygments and of `re.Scanner`."""
    for rule in names.of_type[ast.Tuple]:
        assert isinstance(rule, ast.Tuple)
        action = rule.elts[1] if len(rule.elts) in (2, 3) else None
        if action is None or (isinstance(action, ast.Constant) and action.value is not None):
            continue
        holder = names.parents[rule]
        call = names.parents[holder]
        if isinstance(call, ast.Call) and names.qualified(call.func) == "re.Scanner":
            flags = [*call.args[1:], *(keyword.value for keyword in call.keywords), None][0]
            yield LexerRule(rule.elts[0], flags, WHERE)
        elif _is_pygments_rule(names, rule, holder):
            owners = [own for own in names.ancestors(rule) if isinstance(own, ast.ClassDef)][:1]
            flags, assumption = _flags(names, owners)
            yield LexerRule(rule.elts[0], flags, _reads(names, rule.elts[1]), assumption)


def _is_pygments_rule(names: Names, rule: ast.Tuple, holder: ast.AST) -> bool:
    pattern, action = rule.elts[:2]
    is_appended = isinstance(holder, ast.Call) and ast.unparse(holder.func).endswith(".append")
    if not (isinstance(holder, ast.List) or is_appended):
        return False
    if names.qualified(pattern).startswith("pygments.token"):
        return False
    head = action.func if isinstance(action, ast.Call) else action
    if names.qualified(head).startswith(("pygments.token", "pygments.lexer.")):
        return True
    table = names.parents[holder]
    statement = names.parents.get(table)
    owner = statement and names.parents.get(statement)
    return (
        isinstance(statement, ast.Assign)
        and isinstance(owner, ast.ClassDef)
        and ast.unparse(statement.targets[0]) == "tokens"
        and any("Lexer" in ast.unparse(base) for base in owner.bases)
    )


def _flags(names: Names, owners: list[ast.ClassDef]) -> tuple[ast.expr, str]:
    for binding in names.inherited(owners, "flags")[-1:]:
        if (value := names.assigned(binding)) is not None:
            return value, ""
    bases = [base for own in names.lineage(owners) for base in own.bases]
    imported = [name for name in map(names.qualified, bases) if name]
    if owners and all(name.rpartition(".")[2] in _PYGMENTS_BASES for name in imported):
        return _PYGMENTS_FLAGS, ""
    return _PYGMENTS_FLAGS, "its lexer's flags are set elsewhere; Pygments' default, m, was assumed"


def _reads(names: Names, action: ast.expr) -> Reads:
    if not isinstance(action, ast.Call):
        return WHERE if names.qualified(action).startswith("pygments.token") else EVERYTHING
    function = names.qualified(action.func).rpartition(".")[2]
    if function == "bygroups" and not any(isinstance(own, ast.Starred) for own in action.args):
        return Reads.of(n for n, own in enumerate(action.args, 1) if ast.unparse(own) != "None")
    return WHERE if function == "using" else EVERYTHING


def looped_over(names: Names, node: ast.expr) -> list[ast.expr] | None:
    """The expressions that a loop variable stands for in turn, if they are written out."""
    bindings = names.bindings(node)
    if len(bindings) != 1:
        return None
    target = bindings[0]
    loop, column = names.parents[target], None
    if isinstance(loop, ast.Tuple):
        column = list[ast.AST](loop.elts).index(target)
        loop = names.parents[loop]
    if not isinstance(loop, ast.For | ast.comprehension):
        return None
    source, view = loop.iter, "keys"
    if isinstance(source, ast.Call) and isinstance(source.func, ast.Attribute):
        view, source = source.func.attr, source.func.value
    if any(map(names.mutations, names.bindings(source))):
        return None
    table = names.origin(source)
    if isinstance(table, ast.Dict) and view in ("keys", "values", "items") and all(table.keys):
        if view == "items":
            view, column = "values" if column else "keys", None
        rows = list(getattr(table, view))
    elif isinstance(table, ast.List | ast.Tuple | ast.Set) and source is loop.iter:
        rows = table.elts
    else:
        return None
    if column is None:
        return rows
    cells = [row.elts[column:] if isinstance(row, ast.Tuple | ast.List) else [] for row in rows]
    return [own[0] for own in cells] if all(cells) else None
