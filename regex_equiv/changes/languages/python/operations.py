"""Apply Python's operators and built-in functions to constants, within limits on size."""

import ast
import operator
import re
from collections.abc import Callable
from typing import Any

from ....text import as_text
from ...occurrences import check_size

OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.BitOr: operator.or_,
    ast.Mult: operator.mul,
    ast.Mod: operator.mod,
}
COMPARISONS: dict[type, Callable[[Any, Any], bool]] = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.In: lambda item, items: item in items,
    ast.NotIn: lambda item, items: item not in items,
}
FUNCTIONS: dict[str, Callable[..., Any]] = {
    "chr": chr,
    "dict": dict,
    "len": len,
    "list": list,
    "re.escape": re.escape,
    "reversed": lambda items: list(reversed(items)),
    "sorted": sorted,
    "str": lambda value: str(require_scalar(value)),
    "tuple": tuple,
}
"""The functions without side effects that can be evaluated. An iterator is evaluated as a list."""


def require_small(value: Any) -> Any:
    """Return `value`, or raise Unreadable if it is too long."""
    check_size(0 if isinstance(value, int) else len(value))
    return value


def require_scalar(value: Any) -> Any:
    """Return `value` if it is text or an integer, and raise TypeError otherwise.

    A generator or a view of a dict is evaluated as a list, so formatting it would give wrong text.
    """
    if not isinstance(value, str | bytes | int):
        raise TypeError
    return value


def apply_operator(op: ast.operator, left: Any, right: Any) -> Any:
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
        widest = max((len(str(require_scalar(part))) for part in parts), default=0)
        template = as_text(left)
        check_size(template.count("%") * widest)
        if "%" in re.sub(r"%(?:\(\w+\))?[sdi]|%%", "", template):
            raise ValueError
    return require_small(OPERATORS[type(op)](left, right))
