"""Find out whether the text of a pattern is also used as an ordinary string."""

import ast
from collections.abc import Iterable, Iterator
from functools import cache

from ...uses import Usage
from .names import Names
from .sources import Sources
from .values import Compiled, Values, is_regex


class TextUses:
    """The uses, outside the recognised `patterns`, of the variables that those are built from."""

    def __init__(
        self, names: Names, values: Values, sources: Sources, patterns: Iterable[ast.expr]
    ) -> None:
        self._names = names
        self._exported_names = values.exported_names
        self._sources = sources
        self._pattern_loads = set(sources.loads_in(sources.of(*patterns)))
        self._value = cache(values.value_or_none)
        self._escapes = cache(self._has_other_use)

    def usage_of(self, pattern: ast.expr, route: list[ast.AST]) -> Usage:
        """Return what happens to the text of `pattern`, apart from its use as a pattern.

        `route` has the loads that lead from the call to `pattern`.
        """
        names, whole = self._names, self._value(pattern)
        loads = [*route, *self._sources.loads_in(self._sources.of(pattern))]
        bindings = [
            binding
            for load in loads
            for binding in names.nearest_bindings(load)
            if self._may_be_text(binding)
        ]
        escapes = any(
            self._escapes(binding) and not self._part_in(binding, whole) for binding in bindings
        )
        shared_names = filter(None, map(names.shared_name, bindings))
        return Usage((), (), escapes, escapes, tuple(shared_names))

    def escaping_parts(self, pattern: ast.expr) -> Iterator[ast.expr]:
        """Yield the constants in `pattern` that are also used elsewhere, to be checked alone."""
        if isinstance(whole := self._value(pattern), str | bytes):
            for load in self._sources.loads_in(self._sources.of(pattern)):
                for binding in self._names.nearest_bindings(load):
                    if self._escapes(binding) and (part := self._part_in(binding, whole)):
                        yield part

    def _part_in(self, binding: ast.AST, whole: object) -> ast.expr | None:
        """Return the value of `binding` if it is a valid regex other than `whole`."""
        value = self._names.assigned_value(binding)
        text = value and self._value(value)
        return value if text != whole and is_regex(text) else None

    def _may_be_text(self, binding: ast.AST) -> bool:
        if isinstance(binding, ast.arg):
            return binding.arg not in ("self", "cls")
        value = self._names.assigned_value(binding)
        if value and isinstance(self._value(value), int | Compiled):
            return False
        return isinstance(binding, ast.Name | ast.Attribute)

    def _has_other_use(self, binding: ast.AST) -> bool:
        names = self._names
        return (
            names.is_crowded(binding)
            or names.shared_name(binding) in self._exported_names
            or not self._pattern_loads.issuperset(names.loads_of(binding))
        )
