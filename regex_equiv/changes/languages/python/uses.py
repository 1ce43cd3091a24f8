"""Work out what Python code does with a compiled pattern and with its matches."""

import ast
from functools import partial

from ....text import as_text
from ...uses import (
    ALL_GROUPS,
    UNKNOWN_TEXT_USAGE,
    UNKNOWN_USAGE,
    Usage,
    groups_in_template,
    merge_usages,
    single_use,
)
from .destinations import destinations
from .matches import MatchReader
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
    if not call.keywords and not any(type(each) is ast.Starred for each in call.args):
        return call.args[index] if index < len(call.args) else None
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
        self._matches = MatchReader(names, values)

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
            return use("finditer", self._matches.read_from_rows(call), call=function)
        if function == "finditer":
            return use(function, self._matches.read_from_each(call))
        return use(function, self._matches.read_from(call))

    def _usage_of_compiled(self, node: ast.expr) -> Usage:
        """Return the usage of a compiled pattern, which escapes if `__all__` exports it."""
        places, shared_names = destinations(self._names, node)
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
