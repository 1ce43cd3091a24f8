"""Find the code that the value of a Python expression is built from."""

import ast
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain
from typing import NamedTuple

from ...resemblance import looks_like_regex
from .alternatives import alternatives
from .functions import last_name, results_of
from .names import MUTATORS, Names
from .values import Values

# The result of these functions and methods comes from the text that was searched.
_MATCHING = re.compile(r"(?:full)?match|search|find(?:all|iter)|group(?:s|dict)?|\w*search_regex")
_TEXT_METHODS = {*dir(str), *MUTATORS, "get", "sub", "substitute", "write", "decode"}
_OPERATOR = re.compile(r"[|\[\\^*+]")


class _Contents(NamedTuple):
    """What one piece of code refers to directly."""

    inputs: list[ast.AST]
    bindings: list[ast.AST]
    loads: list[ast.AST]
    literals: list[ast.AST]
    """The strings and numbers that may become a part of the value, and the calls that escape."""


class Sources:
    """The dependencies between the expressions of one file.

    The *sources* of an expression are the expression itself, and all the code in the file that its
    value may be built from. The search for them stops at run-time data, such as a match.
    """

    def __init__(self, names: Names, values: Values) -> None:
        self._names = names
        self._values = values
        self._contents = cache(self._find_contents)
        self._inputs_of = cache(lambda binding: list(self._find_inputs(binding)))
        self._code = cache(self._find_code)
        self._imports = cache(self._find_imports)

    def of(self, *nodes: ast.AST) -> list[ast.AST]:
        """Return the sources of `nodes`, each once."""
        found = list(dict.fromkeys(nodes))
        if all(type(node) is ast.Constant for node in found):
            return found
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

    def origin(self, node: ast.AST) -> str:
        """Return the code outside `node` that builds its value from literal text or numbers."""
        sources = self.of(node)
        written = self._written(sources)
        code = [self._code(source) for source in sources[1:] if source in written]
        return "; ".join([*code, *chain.from_iterable(map(self._imports, sources))])

    def is_written(self, node: ast.AST) -> bool:
        """Return True if the value of `node` is built from text or numbers in the code."""
        return node in self._written(self.of(node))

    def _written(self, sources: list[ast.AST]) -> set[object]:
        """Return those of `sources` that have a literal, or depend on one that has."""
        dependents: dict[object, list[object]] = defaultdict(list)
        for source in sources:
            contents = self._contents(source)
            for each in contents.inputs:
                dependents[each].append(source)
            for binding in contents.bindings:
                # A binding can also be a source, so its tuple stands for the variable's value.
                if (variable := (binding,)) not in dependents:
                    for each in self._inputs_of(binding):
                        dependents[each].append(variable)
                dependents[variable].append(source)
        found: list[object] = [s for s in sources if self._contents(s).literals or self._imports(s)]
        written = set(found)
        for item in found:
            added = set(dependents[item]) - written
            written |= added
            found += added
        return written

    def _find_code(self, source: ast.AST) -> str:
        """Return the code of a source, with the operator or the targets that receive its value."""
        parent = self._names.parents[source]
        if isinstance(parent, ast.AugAssign) and source is parent.value:
            return ast.unparse(parent)
        target = getattr(parent, "targets", [getattr(parent, "target", None)])[0]
        prefix = f"{ast.unparse(target)} = " if isinstance(target, ast.Tuple | ast.List) else ""
        return prefix + ast.unparse(source)

    def _find_imports(self, source: ast.AST) -> list[str]:
        """Return the value of each constant that `source` imports."""
        found = []
        for load in self._contents(source).loads:
            assert isinstance(load, ast.expr)
            is_called = getattr(self._names.parents[load], "func", None) is load
            is_imported = not is_called and self._names.qualified_name(load)
            if is_imported and (value := self._values.value_or_none(load)) is not None:
                found.append(repr(value))
        return found

    def loads_in(self, sources: Iterable[ast.AST]) -> list[ast.AST]:
        """Return the names and attributes through which `sources` get their values."""
        return [load for source in sources for load in self._contents(source).loads]

    def _find_contents(self, source: ast.AST) -> _Contents:
        names, contents, parts = self._names, _Contents([], [], [], []), [source]
        for part in parts if source in names.parents else ():
            if isinstance(part, ast.Constant):
                if type(part.value) in (str, bytes, int):
                    contents.literals.append(part)
                continue
            if isinstance(part, ast.Name | ast.Attribute):
                contents.loads.append(part)
                if "escape" in last_name(part):
                    contents.literals.append(part)
            # Of a table, only the cells that can be chosen count.
            if (found := alternatives(names, part)) and found.table:
                contents.inputs.extend(found.values)
                contents.loads.extend(names.steps_to_origin(found.table))
                if isinstance(part, ast.Subscript):
                    contents.inputs.append(part.slice)
                continue
            contents.bindings.extend(names.nearest_bindings(part))
            parts += self._operands(part)
        return contents

    def _operands(self, node: ast.AST) -> Iterable[ast.AST]:
        """Return the parts of `node` that its value may be built from."""
        names = self._names
        match node:
            case ast.Name():
                return ()
            case ast.Subscript(ctx=ast.Load()):
                keys = [] if isinstance(node.slice, ast.Constant | ast.Slice) else [node.slice]
                return [node.value, *keys]
            case ast.Compare():
                return [n for n in (node.left, *node.comparators) if type(n) is not ast.Constant]
            case ast.Call(func=ast.Attribute(attr=method)) if not names.bindings(node.func):
                arguments = [*node.args, *(keyword.value for keyword in node.keywords)]
                if _MATCHING.fullmatch(method):
                    return ()
                if method == "get" and arguments and isinstance(arguments[0], ast.Constant):
                    del arguments[0]
                elif method not in _TEXT_METHODS and not names.qualified_name(node.func):
                    # The plain arguments of an unknown method are mostly keys, paths and messages.
                    arguments = list(filter(_may_hold_regex, arguments))
                return [node.func, *arguments]
            case ast.Attribute(attr=name) if name != "pattern":
                maker, parent = names.origin(node.value), names.parents[node]
                if (
                    isinstance(maker, ast.Call)
                    and getattr(parent, "func", None) is not node
                    and names.qualified_name(maker.func)
                    and not any(keyword.arg == name for keyword in maker.keywords)
                    and not any(map(_is_regex_literal, maker.args))
                ):
                    # This is a field of an object that another module has made.
                    return ()
        return ast.iter_child_nodes(node)

    def _find_inputs(self, binding: ast.AST) -> Iterator[ast.AST]:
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
        elif isinstance(binding, ast.FunctionDef):
            yield from results_of(binding)
        elif isinstance(self._names.parents[binding], ast.ImportFrom):
            yield from self._names.mutations(binding)


def _is_regex_literal(node: ast.AST) -> bool:
    text = node.value if isinstance(node, ast.Constant) else None
    return isinstance(text, str) and bool(_OPERATOR.search(text) or looks_like_regex(text))


def _may_hold_regex(argument: ast.expr) -> bool:
    is_variable = isinstance(argument, ast.Name | ast.Attribute)
    return is_variable or any(map(_is_regex_literal, ast.walk(argument)))
