"""What Python code does with a compiled pattern, and with its matches."""

import ast
from collections.abc import Iterator

from ....text import as_text
from ...occurrences import (
    EVERYTHING,
    HIDDEN,
    WHERE,
    WHETHER,
    Reads,
    Use,
    joined,
    merged,
    template_reads,
    use_of,
)
from .names import Names
from .values import Values

FLAGS_AT = {"compile": 1, "split": 3, "sub": 4, "subn": 4} | dict.fromkeys(
    ("match", "fullmatch", "search", "findall", "finditer"), 2
)
"""The functions of `re` that take a pattern first, and where each takes its flags."""
_REFERENCE = r"(?s)\\(?:g<(\w+)>|([1-9][0-9]?)|.)"


def argument(call: ast.Call, index: int, name: str) -> ast.expr | None:
    """Behind a star, the starred expression stands for whatever it may hold."""
    keywords = {keyword.arg: keyword.value for keyword in call.keywords}
    starred = [own for own in call.args[: index + 1] if isinstance(own, ast.Starred)]
    return next(
        filter(None, [keywords.get(name), *starred, *call.args[index:][:1]]), keywords.get(None)
    )


class Uses:
    def __init__(self, names: Names, values: Values) -> None:
        self._names = names
        self._values = values

    def of_call(self, call: ast.Call, function: str, first: int = 1) -> Use:
        """Of a function of `re`; or with `first` 0, of a method, whose arguments start there."""
        if function == "compile":
            return self._of_compiled(call)
        if function in ("sub", "subn"):
            template, count = argument(call, first, "repl"), argument(call, first + 2, "count")
            text = template and self._values.maybe(template)
            reads = template_reads(as_text(text) if isinstance(text, bytes) else text, _REFERENCE)
            return use_of(
                "search" if count and self._values.maybe(count) == 1 else "finditer", reads
            )
        anywhere = not first and function != "split" and argument(call, 1, "pos") is not None
        if function in ("split", "findall"):
            return use_of("finditer", EVERYTHING, anywhere)
        if function != "finditer":
            return use_of(function, self._reads(call), anywhere)
        loop = self._names.parents[call]
        target = loop.target if isinstance(loop, ast.For | ast.comprehension) else None
        if not isinstance(target, ast.Name):
            return use_of("finditer", EVERYTHING, anywhere)
        reads = joined([WHERE, *map(self._reads, self._names.readers(target))])
        return use_of("finditer", reads, anywhere)

    def _of_compiled(self, node: ast.expr) -> Use:
        places, shared = self._destinations(node)
        exported = {
            name
            for binding in self._names.tree.body
            if isinstance(binding, ast.Assign) and ast.unparse(binding.targets[0]) == "__all__"
            for name in self._values.maybe(binding.value) or ()
        }
        return (
            merged(map(self._of_place, places), shared) if exported.isdisjoint(shared) else HIDDEN
        )

    def _of_place(self, node: ast.expr) -> Use:
        parent = self._names.parents[node]
        if isinstance(parent, ast.Attribute) and parent.attr in FLAGS_AT:
            call = self._names.parents[parent]
            if isinstance(call, ast.Call) and call.func is parent and parent.attr != "compile":
                return self.of_call(call, parent.attr, 0)
        if isinstance(parent, ast.Call) and parent.args[:1] == [node]:
            module, _, function = self._names.qualified(parent.func).rpartition(".")
            if module == "re" and function in FLAGS_AT and function != "compile":
                return self.of_call(parent, function)
        return HIDDEN

    def _destinations(self, node: ast.expr) -> tuple[list[ast.expr], list[str]]:
        """Where its value ends up, through variables; and those that other files can see."""
        places, shared, pending, seen = [], [], [node], {node}
        for node in pending:
            parent = self._names.parents[node]
            targets = list(self._targets(parent, node))
            if not targets or not all(isinstance(own, ast.Name | ast.Attribute) for own in targets):
                places.append(node)
                continue
            following: list[ast.expr] = [parent] if isinstance(parent, ast.NamedExpr) else []
            for target in targets:
                if isinstance(target, ast.Attribute):
                    shared.append(target.attr)
                assert isinstance(target, ast.Name | ast.Attribute)
                is_outer = isinstance(self._names.scope(target), ast.Module | ast.ClassDef)
                if isinstance(target, ast.Name) and is_outer:
                    shared.append(target.id)
                following += self._names.readers(target)
            pending += [own for own in following if own not in seen]
            seen.update(following)
        return places, shared

    def _targets(self, parent: ast.AST, value: ast.expr) -> Iterator[ast.expr]:
        if isinstance(parent, ast.Assign) and parent.value is value:
            yield from parent.targets
        elif isinstance(parent, ast.AnnAssign | ast.NamedExpr) and parent.value is value:
            yield parent.target

    def _reads(self, match: ast.expr) -> Reads:
        places, shared = self._destinations(match)
        is_kept = any(isinstance(own, ast.Attribute) for own in places)
        return EVERYTHING if is_kept or (shared and not places) else joined(map(self._read, places))

    def _read(self, match: ast.expr) -> Reads:
        parent = self._names.parents[match]
        keys: list[ast.expr] | None = None
        if isinstance(parent, ast.Subscript) and parent.value is match:
            keys = [parent.slice]
        elif isinstance(parent, ast.Attribute) and parent.attr in ("group", "start", "end", "span"):
            call = self._names.parents[parent]
            keys = call.args if isinstance(call, ast.Call) and call.func is parent else None
        if keys is None:
            return WHETHER if self._is_only_tested(match) else EVERYTHING
        values = list(map(self._values.maybe, keys))
        return Reads.of(values) if all(type(own) in (int, str) for own in values) else EVERYTHING

    def _is_only_tested(self, node: ast.expr) -> bool:
        match parent := self._names.parents[node]:
            case ast.If() | ast.While() | ast.IfExp() | ast.Assert():
                return parent.test is node
            case ast.UnaryOp(op=ast.Not()) | ast.Compare(comparators=[ast.Constant(value=None)]):
                return True
            case ast.comprehension():
                return node in parent.ifs
            case ast.BoolOp():
                is_dropped = isinstance(parent.op, ast.And) and node is not parent.values[-1]
                return is_dropped or self._is_only_tested(parent)
            case ast.Call(func=ast.Name(id="bool")):
                return True
            case ast.GeneratorExp() | ast.ListComp():
                call = self._names.parents[parent]
                return isinstance(call, ast.Call) and ast.unparse(call.func) in ("any", "all")
        return False
