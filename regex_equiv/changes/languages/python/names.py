"""What the names in a Python file stand for."""

import ast
from collections import defaultdict
from collections.abc import Iterator

_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_SCOPES = (ast.ClassDef, *_FUNCTIONS, *_COMPREHENSIONS)
_LOOPS = (ast.For, ast.AsyncFor, ast.While)
_MUTATORS = {"append", "extend", "insert", "update", "add", "pop", "remove", "sort", "reverse"}


def _start(node: ast.AST) -> tuple[int, int]:
    return getattr(node, "lineno", 0), getattr(node, "col_offset", 0)


class Names:
    """A binding is the node that gives a name its value: a target, a parameter, an import."""

    def __init__(self, tree: ast.Module) -> None:
        self.tree = tree
        self.parents: dict[ast.AST, ast.AST] = {}
        self.of_type: dict[type, list[ast.AST]] = defaultdict(list)
        self._scopes: dict[ast.AST, ast.AST] = {}
        self._bindings: dict[tuple[ast.AST, str], list[ast.AST]] = defaultdict(list)
        self._loads: dict[str, list[ast.expr]] = defaultdict(list)
        self._stored_attributes: dict[str, list[ast.AST]] = defaultdict(list)
        self._starred: list[str] = []
        self._index()

    def _index(self) -> None:
        pending: list[tuple[ast.AST, ast.AST]] = [(self.tree, self.tree)]
        declared: dict[tuple[ast.AST, str], ast.AST] = {}
        while pending:
            node, scope = pending.pop()
            self.of_type[type(node)].append(node)
            self._scopes[node] = scope
            name = None
            if type(node) is ast.Name:
                if type(node.ctx) is ast.Load:
                    self._loads[node.id].append(node)
                    continue
                name = node.id
                while (
                    isinstance(self.parents[node], ast.NamedExpr) and type(scope) in _COMPREHENSIONS
                ):
                    scope = self._scopes[node] = self._scopes[scope]
            elif type(node) is ast.Constant:
                continue
            elif type(node) is ast.Attribute:
                is_load = type(node.ctx) is ast.Load
                (self._loads if is_load else self._stored_attributes)[node.attr].append(node)
            elif type(node) is ast.arg:
                name = node.arg
            elif type(node) is ast.alias:
                name = node.asname or node.name.partition(".")[0]
                if name == "*":
                    self._starred.append(getattr(self.parents[node], "module", ""))
            elif isinstance(node, ast.Global | ast.Nonlocal):
                outer = self.tree if type(node) is ast.Global else self._scopes[scope]
                declared |= {(scope, own): outer for own in node.names}
            elif isinstance(node, ast.stmt | ast.ExceptHandler | ast.pattern):
                name = getattr(node, "name", None)
            if isinstance(name, str):
                self._bindings[declared.get((scope, name), scope), name].append(node)
            inner = node if isinstance(node, _SCOPES) else scope
            # Spelled out, since ast.iter_child_nodes would double the time for a file.
            for field in node._fields[::-1]:
                value = getattr(node, field, None) if field != "ctx" else None
                for child in value[::-1] if type(value) is list else (value,):
                    if isinstance(child, ast.AST):
                        self.parents[child] = node
                        pending.append((child, inner))

    def ancestors(self, node: ast.AST) -> Iterator[ast.AST]:
        while node in self.parents:
            node = self.parents[node]
            yield node

    def scope(self, node: ast.AST) -> ast.AST:
        return self._scopes[node]

    def bindings(self, node: ast.AST) -> list[ast.AST]:
        """Those that can have given a name, `self.name` or `Class.name` its value."""
        if isinstance(node, ast.Attribute):
            return self._attribute_bindings(node)
        if not isinstance(node, ast.Name):
            return []
        scope, sees_class = self.scope(node), True
        while True:
            found = self._bindings.get((scope, node.id))
            if found and (sees_class or not isinstance(scope, ast.ClassDef)):
                # A class body reads the global of a name that it has not bound yet.
                is_early = isinstance(scope, ast.ClassDef) and not self._earlier(found, node)
                if not is_early:
                    return self._reaching(found, node, scope)
            if scope is self.tree:
                return []
            sees_class &= not isinstance(scope, _FUNCTIONS)
            scope = self.scope(scope)

    def _attribute_bindings(self, node: ast.Attribute) -> list[ast.AST]:
        if isinstance(node.value, ast.Name) and node.value.id in ("self", "cls"):
            owners = [own for own in self.ancestors(node) if isinstance(own, ast.ClassDef)][:1]
            return self._stored_attributes.get(node.attr, []) + self.inherited(owners, node.attr)
        return self.inherited(self.bindings(node.value), node.attr)

    def inherited(self, classes: "list[ast.AST] | list[ast.ClassDef]", name: str) -> list[ast.AST]:
        """The bindings of `name` in the first of these classes, or of their bases, that has it."""
        for own in self.lineage(classes):
            if found := self._bindings.get((own, name)):
                return found
        return []

    def lineage(self, classes: "list[ast.AST] | list[ast.ClassDef]") -> list[ast.ClassDef]:
        found: list[ast.ClassDef] = []
        pending = list[ast.AST](classes)
        while pending:
            own = pending.pop(0)
            if isinstance(own, ast.ClassDef) and own not in found:
                found.append(own)
                named = [base for base in own.bases if isinstance(base, ast.Name)]
                pending[:0] = [binding for base in named for binding in self.bindings(base)]
        return found

    def _earlier(self, bindings: list[ast.AST], use: ast.AST) -> list[ast.AST]:
        """An assignment takes effect after its value, though its target is written first."""
        around = set(self.ancestors(use))
        return [
            own for own in bindings if _start(own) < _start(use) and self.parents[own] not in around
        ]

    def _reaching(self, bindings: list[ast.AST], use: ast.AST, scope: ast.AST) -> list[ast.AST]:
        """The last binding hides those before it, if it is sure to have run."""
        if len(bindings) == 1 or any(self.scope(own) is not scope for own in bindings):
            return bindings
        if self.scope(use) is not scope:
            is_straight = all(self.parents.get(self.parents[own]) is scope for own in bindings)
            return bindings[-1:] if is_straight and scope is self.tree else bindings
        earlier = self._earlier(bindings, use)
        if not earlier:
            return bindings
        statement = self.parents[earlier[-1]]
        block = self.parents.get(statement)
        path = [use, *self.ancestors(use)]
        if block not in path[1:] or not isinstance(statement, ast.stmt):
            return bindings
        inside = path[: path.index(block)]
        in_one_block = any(
            isinstance(field, list) and statement in field and inside[-1] in field
            for _, field in ast.iter_fields(block)
        )
        loops = {own for own in inside if isinstance(own, _LOOPS)}
        comes_round = any(not loops.isdisjoint(self.ancestors(own)) for own in bindings)
        is_own_target = any(self.parents[own] in inside for own in bindings if own not in earlier)
        is_rebound_above = is_own_target and not isinstance(inside[-1], ast.Assign | ast.AugAssign)
        return earlier[-1:] if in_one_block and not (comes_round or is_rebound_above) else bindings

    def assigned(self, binding: ast.AST) -> ast.expr | None:
        """The expression whose whole value a binding gets."""
        parent = self.parents[binding]
        return (
            parent.value if isinstance(parent, ast.Assign | ast.AnnAssign | ast.NamedExpr) else None
        )

    def origin(self, node: ast.expr) -> ast.expr:
        """`node`, or the one expression that it is a name for."""
        seen = {node}
        while len(found := self.bindings(node)) == 1:
            value = self.assigned(found[0])
            if value is None or value in seen:
                break
            seen.add(node := value)
        return node

    def readers(self, binding: ast.Name | ast.Attribute) -> list[ast.expr]:
        """The places that may read it. Any attribute of its name may be it, if it is a member."""
        name = binding.id if isinstance(binding, ast.Name) else binding.attr
        is_member = isinstance(binding, ast.Attribute) or isinstance(
            self.scope(binding), ast.ClassDef
        )
        return [
            load
            for load in self._loads.get(name, ())
            if (is_member if isinstance(load, ast.Attribute) else binding in self.bindings(load))
        ]

    def mutations(self, binding: ast.AST) -> list[ast.AST]:
        """The calls and assignments that change the list or the dict that it holds."""
        readers = self.readers(binding) if isinstance(binding, ast.Name | ast.Attribute) else []
        return [
            self.parents[parent]
            for parent in map(self.parents.__getitem__, readers)
            if (isinstance(parent, ast.Attribute) and parent.attr in _MUTATORS)
            or (isinstance(parent, ast.Subscript) and not isinstance(parent.ctx, ast.Load))
        ]

    def qualified(self, node: ast.expr) -> str:
        """The dotted name of what was imported, such as "re.compile"; else the empty string."""
        attributes: list[str] = []
        seen = set()
        while (node := self.origin(node)) not in seen and isinstance(node, ast.Attribute):
            seen.add(node)
            attributes.insert(0, node.attr)
            node = node.value
        if not isinstance(node, ast.Name):
            return ""
        bindings = self.bindings(node)
        roots = {self._imported(own) for own in bindings if isinstance(own, ast.alias)}
        if not bindings:
            roots = {f"{module}.{node.id}" for module in self._starred if module}
            roots = {root for root in roots if root.startswith("re.")} or roots
        # Of `regex` and `re` as a fallback for it, the first is the one to report.
        return ".".join([max(roots), *attributes]) if roots else ""

    def _imported(self, alias: ast.alias) -> str:
        statement = self.parents[alias]
        if isinstance(statement, ast.ImportFrom):
            return f"{'.' * statement.level}{statement.module or ''}.{alias.name}"
        return alias.name if alias.asname else alias.name.partition(".")[0]
