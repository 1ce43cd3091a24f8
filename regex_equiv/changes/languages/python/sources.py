"""Find the code that the value of a Python expression is built from."""

import ast
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain
from typing import NamedTuple

from .alternatives import alternatives
from .names import Names


class _Contents(NamedTuple):
    """What one piece of code refers to directly."""

    inputs: list[ast.AST]
    bindings: list[ast.AST]
    loads: list[ast.AST]


class Sources:
    """The dependencies between the expressions of one file.

    The *sources* of an expression are the expression itself, and all the code in the file that its
    value may depend on.
    """

    def __init__(self, names: Names) -> None:
        self._names = names
        self._contents = cache(self._find_contents)
        self._unparse = cache(ast.unparse)

    def of(self, *nodes: ast.AST) -> list[ast.AST]:
        """Return the sources of `nodes`, each once."""
        found = list(dict.fromkeys(nodes))
        seen, followed = set(found), set[ast.AST]()
        for source in found:
            contents = self._contents(source)
            bindings = [binding for binding in contents.bindings if binding not in followed]
            followed.update(bindings)
            for dependency in chain(contents.inputs, *map(self._inputs_of, bindings)):
                if dependency not in seen:
                    seen.add(dependency)
                    found.append(dependency)
        return found

    def code_of(self, *nodes: ast.AST) -> list[str]:
        """Return the code of each source of `nodes`."""
        return list(map(self._unparse, self.of(*nodes)))

    def loads_in(self, sources: Iterable[ast.AST]) -> list[ast.AST]:
        """Return the names and attributes through which `sources` get their values."""
        return [load for source in sources for load in self._contents(source).loads]

    def _find_contents(self, source: ast.AST) -> _Contents:
        names, contents, parts = self._names, _Contents([], [], []), [source]
        for part in parts if source in names.parents else ():
            if isinstance(part, ast.Name | ast.Attribute):
                contents.loads.append(part)
            # Of a table, only the cells that can be chosen count.
            if (found := alternatives(names, part)) and found.table:
                contents.inputs.extend(found.values)
                contents.loads.extend(names.steps_to_origin(found.table))
                if isinstance(part, ast.Subscript):
                    contents.inputs.append(part.slice)
                continue
            contents.bindings.extend(names.nearest_bindings(part))
            parts += ast.iter_child_nodes(part)
        return contents

    def _inputs_of(self, binding: ast.AST) -> Iterator[ast.AST]:
        """Yield the code that directly gives `binding` its value or modifies that value."""
        if default := self._names.default_of(binding):
            yield default
        if isinstance(binding, ast.Name | ast.Attribute):
            for statement in self._names.ancestors(binding):
                if value := getattr(statement, "value", None) or getattr(statement, "iter", None):
                    yield value
                if isinstance(statement, ast.AugAssign):
                    yield binding
                if not isinstance(statement, ast.Tuple | ast.List):
                    break
            yield from self._names.mutations(binding)
        elif isinstance(self._names.parents[binding], ast.ImportFrom):
            yield from self._names.mutations(binding)
