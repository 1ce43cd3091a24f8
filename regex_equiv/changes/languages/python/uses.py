"""Work out what Python code does with a compiled pattern and with its matches."""

import ast
from collections.abc import Iterator

from ....text import as_text
from ...occurrences import (
    ALL_GROUPS,
    ONLY_TESTED,
    SPAN_ONLY,
    UNKNOWN_USAGE,
    GroupsRead,
    Usage,
    groups_in_template,
    merge_groups_read,
    merge_usages,
    single_use,
)
from .names import Names
from .values import Values

FLAGS_ARGUMENT_INDEX = {"compile": 1, "split": 3, "sub": 4, "subn": 4} | dict.fromkeys(
    ("match", "fullmatch", "search", "findall", "finditer"), 2
)
"""The functions of `re` that take a pattern first, and the index of each one's flags argument."""
_GROUP_REFERENCE = r"(?s)\\(?:g<(\w+)>|([1-9][0-9]?)|.)"


def argument(call: ast.Call, index: int, name: str) -> ast.expr | None:
    """Return the argument of `call` that is passed at `index` or as `name`, or None.

    If `*args` or `**kwargs` may supply the argument, return that expression instead.
    """
    keywords = {keyword.arg: keyword.value for keyword in call.keywords}
    starred = [
        positional for positional in call.args[: index + 1] if isinstance(positional, ast.Starred)
    ]
    return next(
        filter(None, [keywords.get(name), *starred, *call.args[index:][:1]]), keywords.get(None)
    )


class UsageFinder:
    """Follows patterns and match objects through the variables of one file."""

    def __init__(self, names: Names, values: Values) -> None:
        self._names = names
        self._values = values

    def usage_of_call(self, call: ast.Call, function: str, first_index: int = 1) -> Usage:
        """Return the usage that a call of the `re` function or pattern method `function` implies.

        `first_index` is the index of the first argument after the pattern: 1 for a function of
        `re`, and 0 for a method of a compiled pattern.
        """
        if function == "compile":
            return self._usage_of_compiled(call)
        if function in ("sub", "subn"):
            template, count = (
                argument(call, first_index, "repl"),
                argument(call, first_index + 2, "count"),
            )
            text = template and self._values.value_or_none(template)
            groups_read = groups_in_template(
                as_text(text) if isinstance(text, bytes) else text, _GROUP_REFERENCE
            )
            return single_use(
                "search" if count and self._values.value_or_none(count) == 1 else "finditer",
                groups_read,
            )
        at_any_position = (
            not first_index and function != "split" and argument(call, 1, "pos") is not None
        )
        if function in ("split", "findall"):
            return single_use("finditer", ALL_GROUPS, at_any_position)
        if function != "finditer":
            return single_use(function, self._groups_read_from(call), at_any_position)
        loop = self._names.parents[call]
        target = loop.target if isinstance(loop, ast.For | ast.comprehension) else None
        if not isinstance(target, ast.Name):
            return single_use("finditer", ALL_GROUPS, at_any_position)
        groups_read = merge_groups_read(
            [SPAN_ONLY, *map(self._groups_read_from, self._names.loads_of(target))]
        )
        return single_use("finditer", groups_read, at_any_position)

    def _usage_of_compiled(self, node: ast.expr) -> Usage:
        """Return the usage of a compiled pattern, which is unknown if `__all__` exports it."""
        places, shared_names = self._destinations(node)
        exported = {
            name
            for binding in self._names.tree.body
            if isinstance(binding, ast.Assign) and ast.unparse(binding.targets[0]) == "__all__"
            for name in self._values.value_or_none(binding.value) or ()
        }
        return (
            merge_usages(map(self._usage_at, places), shared_names)
            if exported.isdisjoint(shared_names)
            else UNKNOWN_USAGE
        )

    def _usage_at(self, node: ast.expr) -> Usage:
        """Return the usage at one place that a compiled pattern reaches."""
        parent = self._names.parents[node]
        if isinstance(parent, ast.Attribute) and parent.attr in FLAGS_ARGUMENT_INDEX:
            call = self._names.parents[parent]
            if isinstance(call, ast.Call) and call.func is parent and parent.attr != "compile":
                return self.usage_of_call(call, parent.attr, 0)
        if isinstance(parent, ast.Call) and parent.args[:1] == [node]:
            module, _, function = self._names.qualified_name(parent.func).rpartition(".")
            if module == "re" and function in FLAGS_ARGUMENT_INDEX and function != "compile":
                return self.usage_of_call(parent, function)
        return UNKNOWN_USAGE

    def _destinations(self, node: ast.expr) -> tuple[list[ast.expr], list[str]]:
        """Follow the value of `node` through variables.

        Return the nodes at which the value is finally used, and the names of those variables on the
        way that other files can see.
        """
        places, shared_names, pending, seen = [], [], [node], {node}
        for node in pending:
            parent = self._names.parents[node]
            targets = list(self._targets(parent, node))
            if not targets or not all(
                isinstance(target, ast.Name | ast.Attribute) for target in targets
            ):
                places.append(node)
                continue
            successors: list[ast.expr] = [parent] if isinstance(parent, ast.NamedExpr) else []
            for target in targets:
                if isinstance(target, ast.Attribute):
                    shared_names.append(target.attr)
                assert isinstance(target, ast.Name | ast.Attribute)
                is_outer = isinstance(self._names.scope(target), ast.Module | ast.ClassDef)
                if isinstance(target, ast.Name) and is_outer:
                    shared_names.append(target.id)
                successors += self._names.loads_of(target)
            pending += [successor for successor in successors if successor not in seen]
            seen.update(successors)
        return places, shared_names

    def _targets(self, parent: ast.AST, value: ast.expr) -> Iterator[ast.expr]:
        """Yield the targets to which `parent` assigns `value`, if it is an assignment."""
        if isinstance(parent, ast.Assign) and parent.value is value:
            yield from parent.targets
        elif isinstance(parent, ast.AnnAssign | ast.NamedExpr) and parent.value is value:
            yield parent.target

    def _groups_read_from(self, match: ast.expr) -> GroupsRead:
        """Return the groups read from a match object, in all the places that it reaches."""
        places, shared_names = self._destinations(match)
        is_stored = any(isinstance(place, ast.Attribute) for place in places)
        return (
            ALL_GROUPS
            if is_stored or (shared_names and not places)
            else merge_groups_read(map(self._groups_read_at, places))
        )

    def _groups_read_at(self, match: ast.expr) -> GroupsRead:
        """Return the groups read at one place that a match object reaches."""
        parent = self._names.parents[match]
        keys: list[ast.expr] | None = None
        if isinstance(parent, ast.Subscript) and parent.value is match:
            keys = [parent.slice]
        elif isinstance(parent, ast.Attribute) and parent.attr in ("group", "start", "end", "span"):
            call = self._names.parents[parent]
            keys = call.args if isinstance(call, ast.Call) and call.func is parent else None
        if keys is None:
            return ONLY_TESTED if self._is_only_tested(match) else ALL_GROUPS
        values = list(map(self._values.value_or_none, keys))
        return (
            GroupsRead.of(values)
            if all(type(value) in (int, str) for value in values)
            else ALL_GROUPS
        )

    def _is_only_tested(self, node: ast.expr) -> bool:
        """Return True if the code only tests whether the value of `node` is true or None."""
        match parent := self._names.parents[node]:
            case ast.If() | ast.While() | ast.IfExp() | ast.Assert():
                return parent.test is node
            case ast.UnaryOp(op=ast.Not()) | ast.Compare(comparators=[ast.Constant(value=None)]):
                return True
            case ast.comprehension():
                return node in parent.ifs
            case ast.BoolOp():
                is_discarded = isinstance(parent.op, ast.And) and node is not parent.values[-1]
                return is_discarded or self._is_only_tested(parent)
            case ast.Call(func=ast.Name(id="bool")):
                return True
            case ast.GeneratorExp() | ast.ListComp():
                call = self._names.parents[parent]
                return isinstance(call, ast.Call) and ast.unparse(call.func) in ("any", "all")
        return False
