"""Work out what Python code does with a compiled pattern and with its matches."""

import ast
from collections.abc import Iterator
from functools import partial

from ....text import as_text
from ...uses import (
    ALL_GROUPS,
    ONLY_TESTED,
    READS_LAST_GROUP,
    SPAN_ONLY,
    UNKNOWN_TEXT_USAGE,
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
            usage = self._usage_of_substitution(call, function, first_index)
        else:
            usage = self._usage_of_matching(call, function, first_index)
        return usage.at(self._names.enclosing_function(call), call.lineno)

    def _code_of(self, **arguments: ast.expr | None) -> str:
        """Return those of `arguments` that are given, with each constant as its value."""
        return ", ".join(
            f"{name}={ast.unparse(node) if value is None else repr(value)}"
            for name, node in arguments.items()
            if node is not None
            for value in [self._values.value_or_none(node)]
        )

    def _usage_of_substitution(self, call: ast.Call, function: str, first_index: int) -> Usage:
        template = argument(call, first_index, "repl")
        count = argument(call, first_index + 2, "count")
        text = template and self._values.value_or_none(template)
        limit = 0 if count is None else self._values.value_or_none(count)
        mode, is_modelled = "search" if limit == 1 else "finditer", limit in (0, 1)
        groups_read = groups_in_template(
            as_text(text) if isinstance(text, bytes) else text, _GROUP_REFERENCE
        )
        if function == "sub" and is_modelled and isinstance(text, str | bytes):
            return single_use(mode, groups_read, call=function, template=text)
        arguments = self._code_of(repl=template, count=None if is_modelled else count)
        return single_use(mode, groups_read, call=function, arguments=arguments)

    def _usage_of_matching(self, call: ast.Call, function: str, first_index: int) -> Usage:
        if function == "split":
            arguments = self._code_of(maxsplit=argument(call, first_index + 1, "maxsplit"))
            return single_use("finditer", ALL_GROUPS, call=function, arguments=arguments)
        start, end = (
            (None, None) if first_index else (argument(call, 1, "pos"), argument(call, 2, "endpos"))
        )
        use = partial(
            single_use,
            at_any_position=start is not None,
            arguments=self._code_of(pos=start, endpos=end),
        )
        if function == "findall":
            return use("finditer", ALL_GROUPS, call=function)
        if function != "finditer":
            return use(function, self._groups_read_from(call))
        loop = self._names.parents[call]
        target = loop.target if isinstance(loop, ast.For | ast.comprehension) else None
        if not isinstance(target, ast.Name) or self._names.is_crowded(target):
            return use("finditer", ALL_GROUPS)
        reads = map(self._groups_read_from, self._names.loads_of(target))
        return use("finditer", merge_groups_read([SPAN_ONLY, *reads]))

    def _usage_of_compiled(self, node: ast.expr) -> Usage:
        """Return the usage of a compiled pattern, which escapes if `__all__` exports it."""
        places, shared_names = self._destinations(node)
        exports = [] if self._values.exported_names.isdisjoint(shared_names) else [UNKNOWN_USAGE]
        return merge_usages([*map(self._usage_at, places), *exports], shared_names)

    def _usage_at(self, node: ast.expr) -> Usage:
        """Return the usage at one place that a compiled pattern reaches."""
        parent = self._names.parents[node]
        if isinstance(parent, ast.Attribute) and parent.attr in FLAGS_ARGUMENT_INDEX:
            call = self._names.parents[parent]
            if isinstance(call, ast.Call) and call.func is parent and parent.attr != "compile":
                return self.usage_of_call(call, parent.attr, 0)
        if isinstance(parent, ast.Attribute) and parent.attr == "pattern":
            return UNKNOWN_TEXT_USAGE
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
        places, shared_names, pending, seen = [], list[str](), [node], {node}
        for node in pending:
            parent = self._names.parents[node]
            targets = list(self._targets(parent, node))
            if not targets or not all(
                isinstance(target, ast.Name | ast.Attribute) and not self._names.is_crowded(target)
                for target in targets
            ):
                places.append(node)
                continue
            successors: list[ast.expr] = [parent] if isinstance(parent, ast.NamedExpr) else []
            for target in targets:
                shared_names += filter(None, [self._names.shared_name(target)])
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
        access, keys, kind = parent, None, "text"
        if isinstance(parent, ast.Subscript) and parent.value is match:
            keys = [parent.slice]
        elif isinstance(parent, ast.Attribute) and parent.attr in ("lastindex", "lastgroup"):
            return READS_LAST_GROUP
        elif isinstance(parent, ast.Attribute) and parent.attr in ("group", "start", "end", "span"):
            access, kind = self._names.parents[parent], parent.attr.replace("group", kind)
            keys = access.args if isinstance(access, ast.Call) and access.func is parent else None
        if keys is None:
            return ONLY_TESTED if self._is_only_tested(match) else ALL_GROUPS
        values = list(map(self._values.value_or_none, keys))
        if not all(type(value) in (int, str) for value in values):
            return ALL_GROUPS
        return GroupsRead.by(kind, values, self._target_of(access))

    def _target_of(self, value: ast.AST) -> str:
        """Return the variable, keyword or key that receives the expression around `value`."""
        for outer in self._names.ancestors(value):
            if isinstance(outer, ast.keyword):
                return outer.arg or ""
            if isinstance(outer, ast.Dict) and value in self._names.keys(outer):
                key = self._names.keys(outer)[value]
                return "" if key is None else ast.unparse(key)
            if isinstance(outer, ast.stmt):
                return ast.unparse(outer.targets[0]) if isinstance(outer, ast.Assign) else ""
            value = outer
        return ""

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
