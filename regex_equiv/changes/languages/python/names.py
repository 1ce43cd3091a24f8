"""Resolve the names in a Python file.

A *binding* is a node that gives a name its value, such as an assignment target, a parameter or an
import. A *load* is a node that reads a name or an attribute.
"""

import ast
from collections import defaultdict
from collections.abc import Iterator

_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_SCOPES = (ast.ClassDef, *_FUNCTIONS, *_COMPREHENSIONS)
_LOOPS = (ast.For, ast.AsyncFor, ast.While)
_MUTATORS = {
    *("append", "extend", "insert", "update", "add", "setdefault"),
    *("pop", "popitem", "remove", "clear", "sort", "reverse"),
}


def _start(node: ast.AST) -> tuple[int, int]:
    return getattr(node, "lineno", 0), getattr(node, "col_offset", 0)


class Names:
    """An index of the scopes, bindings and loads in one module."""

    def __init__(self, tree: ast.Module) -> None:
        self.tree = tree
        self.parents: dict[ast.AST, ast.AST] = {}
        self.of_type: dict[type, list[ast.AST]] = defaultdict(list)
        self._scopes: dict[ast.AST, ast.AST] = {}
        self._bindings: dict[tuple[ast.AST, str], list[ast.AST]] = defaultdict(list)
        self._loads: dict[str, list[ast.expr]] = defaultdict(list)
        self._stored_attributes: dict[str, list[ast.AST]] = defaultdict(list)
        self._star_imports: list[str] = []
        self._index()

    def _index(self) -> None:
        """Record each node's parent and scope, and all bindings and loads, in one pass."""
        pending: list[tuple[ast.AST, ast.AST]] = [(self.tree, self.tree)]
        declared_scopes: dict[tuple[ast.AST, str], ast.AST] = {}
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
                    self._star_imports.append(getattr(self.parents[node], "module", ""))
            elif isinstance(node, ast.Global | ast.Nonlocal):
                outer = self.tree if type(node) is ast.Global else self._scopes[scope]
                declared_scopes |= {(scope, identifier): outer for identifier in node.names}
            elif isinstance(node, ast.stmt | ast.ExceptHandler | ast.pattern):
                name = getattr(node, "name", None)
            if isinstance(name, str):
                self._bindings[declared_scopes.get((scope, name), scope), name].append(node)
            inner = node if isinstance(node, _SCOPES) else scope
            # This loop is inlined because ast.iter_child_nodes would double the time for a file.
            for field in node._fields[::-1]:
                value = getattr(node, field, None) if field != "ctx" else None
                for child in value[::-1] if type(value) is list else (value,):
                    if isinstance(child, ast.AST):
                        self.parents[child] = node
                        pending.append((child, inner))

    def ancestors(self, node: ast.AST) -> Iterator[ast.AST]:
        """Yield the nodes that enclose `node`, innermost first."""
        while node in self.parents:
            node = self.parents[node]
            yield node

    def enclosing_function(self, node: ast.AST) -> str:
        """Return the name of the innermost named function around `node`, or "" if there is none."""
        functions = (ast.FunctionDef, ast.AsyncFunctionDef)
        return next((n.name for n in self.ancestors(node) if isinstance(n, functions)), "")

    def scope(self, node: ast.AST) -> ast.AST:
        """Return the module, class, function or comprehension that `node` belongs to."""
        return self._scopes[node]

    def bindings(self, node: ast.AST) -> list[ast.AST]:
        """Return the bindings that may have given a name, `self.name` or `Class.name` its value."""
        if isinstance(node, ast.Attribute):
            return self._attribute_bindings(node)
        if not isinstance(node, ast.Name):
            return []
        scope, sees_class = self.scope(node), True
        while True:
            candidates = self._bindings.get((scope, node.id))
            if candidates and (sees_class or not isinstance(scope, ast.ClassDef)):
                # Until a class body binds a name, the name refers to the global variable.
                is_not_yet_bound = isinstance(scope, ast.ClassDef) and not self._bindings_before(
                    candidates, node
                )
                if not is_not_yet_bound:
                    return self._reaching_bindings(candidates, node, scope)
            if scope is self.tree:
                return []
            sees_class &= not isinstance(scope, _FUNCTIONS)
            scope = self.scope(scope)

    def _attribute_bindings(self, node: ast.Attribute) -> list[ast.AST]:
        if isinstance(node.value, ast.Name) and node.value.id in ("self", "cls"):
            owners = [outer for outer in self.ancestors(node) if isinstance(outer, ast.ClassDef)][
                :1
            ]
            return self._stored_attributes.get(node.attr, []) + self.class_bindings(
                owners, node.attr
            )
        return self.class_bindings(self.bindings(node.value), node.attr)

    def class_bindings(
        self, classes: "list[ast.AST] | list[ast.ClassDef]", name: str
    ) -> list[ast.AST]:
        """Return the bindings of `name` in the first of `classes`, or their bases, that has any."""
        for class_def in self.with_bases(classes):
            if bindings := self._bindings.get((class_def, name)):
                return bindings
        return []

    def with_bases(self, classes: "list[ast.AST] | list[ast.ClassDef]") -> list[ast.ClassDef]:
        """Return `classes` and their base classes that this file defines, depth first."""
        found: list[ast.ClassDef] = []
        pending = list[ast.AST](classes)
        while pending:
            class_def = pending.pop(0)
            if isinstance(class_def, ast.ClassDef) and class_def not in found:
                found.append(class_def)
                named_bases = [base for base in class_def.bases if isinstance(base, ast.Name)]
                pending[:0] = [binding for base in named_bases for binding in self.bindings(base)]
        return found

    def _bindings_before(self, bindings: list[ast.AST], use: ast.AST) -> list[ast.AST]:
        """Return the bindings that take effect before `use`, in source order.

        An assignment that contains `use` is left out: its target comes first but is bound last.
        """
        enclosing = set(self.ancestors(use))
        return [
            binding
            for binding in bindings
            if _start(binding) < _start(use) and self.parents[binding] not in enclosing
        ]

    def _reaching_bindings(
        self, bindings: list[ast.AST], use: ast.AST, scope: ast.AST
    ) -> list[ast.AST]:
        """Return the bindings that can reach `use`.

        That is the last one alone if it is certain to have run last, and otherwise all of them.
        """
        if len(bindings) == 1 or any(self.scope(binding) is not scope for binding in bindings):
            return bindings
        if self.scope(use) is not scope:
            are_unconditional = all(
                self.parents.get(self.parents[binding]) is scope for binding in bindings
            )
            return bindings[-1:] if are_unconditional and scope is self.tree else bindings
        earlier = self._bindings_before(bindings, use)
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
        loops = {node for node in inside if isinstance(node, _LOOPS)}
        is_rebound_in_loop = any(
            not loops.isdisjoint(self.ancestors(binding)) for binding in bindings
        )
        is_bound_around_use = any(
            self.parents[binding] in inside for binding in bindings if binding not in earlier
        )
        is_rebound_above = is_bound_around_use and not isinstance(
            inside[-1], ast.Assign | ast.AugAssign
        )
        return (
            earlier[-1:]
            if in_one_block and not (is_rebound_in_loop or is_rebound_above)
            else bindings
        )

    def assigned_value(self, binding: ast.AST) -> ast.expr | None:
        """Return the expression whose whole value is assigned to `binding`, or None."""
        parent = self.parents[binding]
        return (
            parent.value if isinstance(parent, ast.Assign | ast.AnnAssign | ast.NamedExpr) else None
        )

    def origin(self, node: ast.expr) -> ast.expr:
        """Return the expression that `node` stands for, following names that have one binding."""
        seen = {node}
        while len(bindings := self.bindings(node)) == 1:
            value = self.assigned_value(bindings[0])
            if value is None or value in seen:
                break
            seen.add(node := value)
        return node

    def loads_of(self, binding: ast.Name | ast.Attribute) -> list[ast.expr]:
        """Return the loads that may read the value of `binding`.

        If the binding is a class or instance member, every attribute with its name counts.
        """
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
        """Return the calls and assignments that modify the list or dict that `binding` holds."""
        loads = self.loads_of(binding) if isinstance(binding, ast.Name | ast.Attribute) else []
        return [
            self.parents[parent]
            for parent in map(self.parents.__getitem__, loads)
            if (isinstance(parent, ast.Attribute) and parent.attr in _MUTATORS)
            or (isinstance(parent, ast.Subscript) and not isinstance(parent.ctx, ast.Load))
        ]

    def qualified_name(self, node: ast.expr) -> str:
        """Return the imported name that `node` refers to, such as "re.compile", or else ""."""
        attributes: list[str] = []
        seen = set()
        while (node := self.origin(node)) not in seen and isinstance(node, ast.Attribute):
            seen.add(node)
            attributes.insert(0, node.attr)
            node = node.value
        if not isinstance(node, ast.Name):
            return ""
        bindings = self.bindings(node)
        roots = {
            self._imported_name(binding) for binding in bindings if isinstance(binding, ast.alias)
        }
        if not bindings:
            roots = {f"{module}.{node.id}" for module in self._star_imports if module}
            roots = {root for root in roots if root.startswith("re.")} or roots
        # If a file imports `regex` and falls back on `re`, max() picks `regex`.
        return ".".join([max(roots), *attributes]) if roots else ""

    def _imported_name(self, alias: ast.alias) -> str:
        statement = self.parents[alias]
        if isinstance(statement, ast.ImportFrom):
            return f"{'.' * statement.level}{statement.module or ''}.{alias.name}"
        return alias.name if alias.asname else alias.name.partition(".")[0]
