"""Follow a value through the variables of a Python file to the places where it is used."""

import ast
from collections.abc import Iterator

from .functions import builtin_name
from .names import Names


def destinations(names: Names, node: ast.expr) -> tuple[list[ast.expr], list[str]]:
    """Follow the value of `node` through variables.

    Return the nodes at which the value is finally used, and the names of those variables on the
    way that other files can see.
    """
    places, shared_names, pending, seen = [], list[str](), [node], {node}
    for node in pending:
        parent = names.parents[node]
        targets = list(_targets(parent, node))
        if not targets or not all(
            isinstance(target, ast.Name | ast.Attribute) and not names.is_crowded(target)
            for target in targets
        ):
            places.append(node)
            continue
        successors: list[ast.expr] = [parent] if isinstance(parent, ast.NamedExpr) else []
        for target in targets:
            shared_names += filter(None, [names.shared_name(target)])
            successors += names.loads_of(target)
        pending += [successor for successor in successors if successor not in seen]
        seen.update(successors)
    return places, shared_names


def _targets(parent: ast.AST, value: ast.expr) -> Iterator[ast.expr]:
    """Yield the targets to which `parent` assigns `value`, if it is an assignment."""
    if isinstance(parent, ast.Assign) and parent.value is value:
        yield from parent.targets
    elif isinstance(parent, ast.AnnAssign | ast.NamedExpr) and parent.value is value:
        yield parent.target


def is_only_tested(names: Names, node: ast.expr) -> bool:
    """Return True if the code only tests whether the value of `node` is true or None."""
    match parent := names.parents[node]:
        case ast.If() | ast.While() | ast.IfExp() | ast.Assert():
            return parent.test is node
        case ast.UnaryOp(op=ast.Not()) | ast.Compare(comparators=[ast.Constant(value=None)]):
            return True
        case ast.comprehension():
            return node in parent.ifs
        case ast.BoolOp():
            is_discarded = isinstance(parent.op, ast.And) and node is not parent.values[-1]
            return is_discarded or is_only_tested(names, parent)
        case ast.Call(func=ast.Name(id="bool")):
            return True
        case ast.GeneratorExp() | ast.ListComp():
            call = names.parents[parent]
            return isinstance(call, ast.Call) and ast.unparse(call.func) in ("any", "all")
    return False


def target_of(names: Names, value: ast.AST) -> str:
    """Return the variable, keyword or key that receives the expression around `value`."""
    item = value
    for outer in names.ancestors(value):
        if isinstance(outer, ast.keyword):
            return outer.arg or ""
        if isinstance(outer, ast.Dict) and value in names.keys(outer):
            key = names.keys(outer)[value]
            return "" if key is None else ast.unparse(key)
        if isinstance(outer, ast.Assign):
            target = outer.targets[0]
            if isinstance(value, ast.Tuple) and isinstance(target, ast.Tuple):
                target = dict[ast.AST, ast.expr](zip(value.elts, target.elts, strict=False)).get(
                    item, target
                )
            return target.id if isinstance(target, ast.Name) else ast.unparse(target)
        if isinstance(outer, ast.stmt):
            break
        item, value = value, outer
    return ""


def unpacked_into(names: Names, value: ast.AST) -> list[ast.expr]:
    """Return the targets among which the items of `value` are distributed, if there are any."""
    match parent := names.parents[value]:
        case ast.Assign(targets=[ast.Tuple(elts=targets) | ast.List(elts=targets)]):
            return targets
        case ast.Call(args=[_, items]) if (
            items is value and builtin_name(names, parent.func) == "map"
        ):
            return unpacked_into(names, parent)
        case ast.comprehension(ifs=[]) if parent.iter is value:
            return unpacked_into(names, names.parents[parent])
    return []


def loop_target(names: Names, items: ast.AST) -> ast.expr | None:
    """Return the target of the loop that runs over `items`, or None if there is no such loop."""
    loop = names.parents[items]
    is_loop = isinstance(loop, ast.For | ast.comprehension) and loop.iter is items
    return getattr(loop, "target", None) if is_loop else None
