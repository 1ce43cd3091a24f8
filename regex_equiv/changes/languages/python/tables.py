"""Find the rules of lexers, and describe the row of a table that a pattern is in."""

import ast
import re
from collections.abc import Iterator
from typing import NamedTuple

from ...uses import ALL_GROUPS, SPAN_ONLY, GroupsRead
from .names import Names

# A longer row is a list of values, not a rule.
_MAX_CELLS = 12
_ROWS = (ast.Tuple, ast.List, ast.Dict, ast.Call)
_PYGMENTS_BASES = ("RegexLexer", "ExtendedRegexLexer")
_PYGMENTS_FLAGS = ast.Constant(int(re.MULTILINE))


class LexerRule(NamedTuple):
    """A lexer rule's pattern, its flags, and the groups that its action reads.

    `assumption` says which flags were assumed, if the file does not show them.
    """

    pattern: ast.expr
    flags: ast.expr | None
    groups_read: GroupsRead
    assumption: str = ""


def lexer_rules(names: Names) -> Iterator[LexerRule]:
    """Yield the rules of the Pygments lexers and `re.Scanner` calls in a file."""
    for rule in names.of_type[ast.Tuple]:
        assert isinstance(rule, ast.Tuple)
        action = rule.elts[1] if len(rule.elts) in (2, 3) else None
        if action is None or (isinstance(action, ast.Constant) and action.value is not None):
            continue
        container = names.parents[rule]
        call = names.parents[container]
        if isinstance(call, ast.Call) and names.qualified_name(call.func) == "re.Scanner":
            flags = [*call.args[1:], *(keyword.value for keyword in call.keywords), None][0]
            yield LexerRule(rule.elts[0], flags, SPAN_ONLY)
        elif _is_pygments_rule(names, rule, container):
            owners = [outer for outer in names.ancestors(rule) if isinstance(outer, ast.ClassDef)][
                :1
            ]
            flags, assumption = _lexer_flags(names, owners)
            yield LexerRule(rule.elts[0], flags, _groups_read_by(names, rule.elts[1]), assumption)


def _is_pygments_rule(names: Names, rule: ast.Tuple, container: ast.AST) -> bool:
    """Return True if a tuple has a Pygments action, or is in the `tokens` table of a lexer."""
    pattern, action = rule.elts[:2]
    is_appended = isinstance(container, ast.Call) and ast.unparse(container.func).endswith(
        ".append"
    )
    if not (isinstance(container, ast.List) or is_appended):
        return False
    if names.qualified_name(pattern).startswith("pygments.token"):
        return False
    head = action.func if isinstance(action, ast.Call) else action
    if names.qualified_name(head).startswith(("pygments.token", "pygments.lexer.")):
        return True
    table = names.parents[container]
    statement = names.parents.get(table)
    owner = statement and names.parents.get(statement)
    return (
        isinstance(statement, ast.Assign)
        and isinstance(owner, ast.ClassDef)
        and ast.unparse(statement.targets[0]) == "tokens"
        and any("Lexer" in ast.unparse(base) for base in owner.bases)
    )


def _lexer_flags(names: Names, owners: list[ast.ClassDef]) -> tuple[ast.expr, str]:
    """Return the flags of a Pygments lexer class, and a message if they had to be assumed."""
    for binding in names.class_bindings(owners, "flags")[-1:]:
        if (value := names.assigned_value(binding)) is not None:
            return value, ""
    bases = [base for class_def in names.with_bases(owners) for base in class_def.bases]
    imported = [name for name in map(names.qualified_name, bases) if name]
    if owners and all(name.rpartition(".")[2] in _PYGMENTS_BASES for name in imported):
        return _PYGMENTS_FLAGS, ""
    return _PYGMENTS_FLAGS, "its lexer's flags are set elsewhere; Pygments' default, m, was assumed"


def _groups_read_by(names: Names, action: ast.expr) -> GroupsRead:
    """Return the groups that the action of a Pygments rule reads."""
    if not isinstance(action, ast.Call):
        return (
            SPAN_ONLY if names.qualified_name(action).startswith("pygments.token") else ALL_GROUPS
        )
    function = names.qualified_name(action.func).rpartition(".")[2]
    if function == "bygroups" and not any(
        isinstance(argument, ast.Starred) for argument in action.args
    ):
        return GroupsRead.of(
            number
            for number, argument in enumerate(action.args, 1)
            if ast.unparse(argument) != "None"
        )
    return SPAN_ONLY if function == "using" else ALL_GROUPS


def companions_of(names: Names, pattern: ast.expr) -> str:
    """Return the code of the other cells in the row that `pattern` is in, or "" if it is in none.

    A row is a tuple, list, dict or call that is an item of a list or tuple.
    """
    cell: ast.AST = pattern
    row = names.parents[cell]
    if isinstance(row, ast.Call) and names.qualified_name(row.func) == "re.compile":
        cell, row = row, names.parents[row]
    if isinstance(row, ast.keyword):
        cell, row = row, names.parents[row]
    cells: list[ast.AST] = []
    if isinstance(names.parents.get(row), ast.List | ast.Tuple):
        fields = [getattr(row, field, ()) for field in ("elts", "args", "keywords", "values")]
        if isinstance(row, _ROWS) and sum(map(len, fields)) <= _MAX_CELLS:
            cells = [other for field in fields for other in field if other is not cell]
    return ", ".join(map(ast.unparse, cells))
