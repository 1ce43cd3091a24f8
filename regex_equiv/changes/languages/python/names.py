"""Resolve the names in a Python file.

A *binding* is a node that gives a name its value, such as an assignment target, a parameter or an
import. A *load* is a node that reads a name or an attribute.
"""

import ast
import sys
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

# Following every one of n bindings to every one of n loads takes quadratic time, so a name whose
# loads can see more bindings than this is not followed.
_MAX_BINDINGS = 50
_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_SCOPES = (ast.ClassDef, *_FUNCTIONS, *_COMPREHENSIONS)
_REFERENCES = (ast.Name, ast.Attribute)
_LOOPS = (ast.For, ast.AsyncFor, ast.While)
MUTATORS = {
    *("append", "extend", "insert", "update", "add", "setdefault"),
    *("pop", "popitem", "remove", "clear", "sort", "reverse"),
}


def _start(node: ast.AST) -> tuple[int, int]:
    return getattr(node, "lineno", 0), getattr(node, "col_offset", 0)


def _name_bound_by(binding: ast.AST) -> str:
    if type(binding) is ast.Name:
        return binding.id
    fields = ("attr", "arg", "asname", "name")
    return next(filter(None, (getattr(binding, field, "") for field in fields)), "")


def _cells(table: ast.Dict | ast.List | ast.Tuple) -> dict[object, ast.expr]:
    """Return the items of a literal table by key or index, or nothing if a key is computed."""
    if not isinstance(table, ast.Dict):
        is_starred = any(isinstance(item, ast.Starred) for item in table.elts)
        return {} if is_starred else dict(enumerate(table.elts))
    keys = [key.value for key in table.keys if isinstance(key, ast.Constant)]
    return dict(zip(keys, table.values, strict=True)) if len(keys) == len(table.keys) else {}


def _keys(table: ast.Dict) -> dict[ast.AST, ast.expr | None]:
    """Return the key of each value in a literal dict."""
    return dict(zip(table.values, table.keys, strict=True))


class _Readers(NamedTuple):
    """The loads of one name."""

    variables: dict[ast.AST, list[ast.expr]]
    """The plain names, by each binding that they may read."""
    attributes: list[ast.expr]
    crowded: set[ast.AST]
    """The bindings whose loads are not all listed."""


_NO_READERS = _Readers({}, [], set())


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
        self._blocks: dict[ast.AST, list[ast.AST]] = {}
        self._members: dict[str, list[ast.AST]] = defaultdict(list)
        self._subclasses: dict[ast.AST, list[ast.AST]] = defaultdict(list)
        self._known_bindings: dict[ast.AST, list[ast.AST]] = {}
        self._qualified_names: dict[ast.AST, str] = {}
        self.cells = cache(_cells)
        self.keys = cache(_keys)
        self.mutations = cache(self._find_mutations)
        self._readers = cache(self._find_readers)
        self._layout = cache(self._find_layout)
        self._index()
        self.generators = {
            self._scopes[node] for kind in (ast.Yield, ast.YieldFrom) for node in self.of_type[kind]
        }
        for (scope, name), bindings in self._bindings.items():
            if isinstance(scope, ast.ClassDef):
                self._members[name] += bindings
        for subclass in self.of_type[ast.ClassDef]:
            for base in self._bases(subclass):
                self._subclasses[base].append(subclass)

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
                        # A parameter's default is evaluated outside the function.
                        is_default = field.endswith("defaults")
                        pending.append((child, self._scopes[scope] if is_default else inner))
                        if isinstance(child, ast.stmt) and isinstance(value, list):
                            self._blocks[child] = value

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
        if not isinstance(node, _REFERENCES):
            return []
        if (found := self._known_bindings.get(node)) is None:
            found = self._known_bindings[node] = self._find_bindings(node)
        return found

    def _find_bindings(self, node: ast.Name | ast.Attribute) -> list[ast.AST]:
        if isinstance(node, ast.Attribute):
            return self._attribute_bindings(node)
        scope, sees_class = self.scope(node), True
        while True:
            candidates = self._bindings.get((scope, node.id))
            if candidates and (sees_class or not isinstance(scope, ast.ClassDef)):
                # Until a class body binds a name, the name refers to the global variable.
                is_not_yet_bound = isinstance(scope, ast.ClassDef) and not self._last_before(
                    candidates, node
                )
                if not is_not_yet_bound:
                    return self._reaching_bindings(node, scope)
            if scope is self.tree:
                return []
            sees_class &= not isinstance(scope, _FUNCTIONS)
            scope = self.scope(scope)

    def nearest_bindings(self, node: ast.AST) -> list[ast.AST]:
        """Return the bindings of `node`, or only those around it if there are very many."""
        bindings = self.bindings(node)
        if len(bindings) <= _MAX_BINDINGS:
            return bindings
        index = bisect_left(bindings, _start(node), key=_start)
        return bindings[max(0, index - 2) : index + 2]

    def _attribute_bindings(self, node: ast.Attribute) -> list[ast.AST]:
        if not (isinstance(node.value, ast.Name) and node.value.id in ("self", "cls")):
            if node.attr not in self._members:
                return []
            return self.class_bindings(self.nearest_bindings(node.value), node.attr)
        stored = self._stored_attributes.get(node.attr, [])
        if len(stored) > _MAX_BINDINGS:
            return stored
        family = list[ast.AST](n for n in self.ancestors(node) if type(n) is ast.ClassDef)[:1]
        found = stored + self.class_bindings(family, node.attr)
        seen = set(family)
        for class_def in family if node.attr in self._members else ():
            subclasses = [each for each in self._subclasses[class_def] if each not in seen]
            seen.update(subclasses)
            family += subclasses
            found += [b for each in subclasses for b in self.class_bindings([each], node.attr)]
        return list(dict.fromkeys(found))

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
                pending[:0] = self._bases(class_def)
        return found

    def _bases(self, class_def: ast.AST) -> list[ast.AST]:
        named_bases = [base for base in getattr(class_def, "bases", ()) if type(base) is ast.Name]
        return [binding for base in named_bases for binding in self.nearest_bindings(base)]

    def _last_before(self, bindings: list[ast.AST], use: ast.AST) -> ast.AST | None:
        """Return the last of `bindings` that takes effect before `use`, or None.

        An assignment that contains `use` is left out: its target comes first but is bound last.
        """
        enclosing = set(self.ancestors(use))
        indexes = reversed(range(bisect_left(bindings, _start(use), key=_start)))
        earlier = map(bindings.__getitem__, indexes)
        return next((each for each in earlier if self.parents[each] not in enclosing), None)

    def _find_layout(self, scope: ast.AST, name: str) -> tuple[bool, bool, set[ast.AST]]:
        """Describe the bindings of `name` in `scope`.

        Return whether all are made in the scope itself and not by `def` or `class`, whether all are
        unconditional, and the statements that make one directly or are loops around one.
        """
        bindings = self._bindings[scope, name]
        parents = [self.parents[binding] for binding in bindings]
        loops = (n for each in bindings for n in self.ancestors(each) if isinstance(n, _LOOPS))
        return (
            all(self.scope(b) is scope and not isinstance(b, ast.stmt) for b in bindings),
            all(self.parents.get(parent) is scope for parent in parents),
            {*parents, *loops},
        )

    def _reaching_bindings(self, use: ast.Name, scope: ast.AST) -> list[ast.AST]:
        """Return the bindings in `scope` that can reach `use`.

        That is the last one alone if it is certain to have run last, and otherwise all of them.
        """
        bindings = self._bindings[scope, use.id]
        if len(bindings) == 1:
            return bindings
        are_local, are_unconditional, binders = self._layout(scope, use.id)
        if not are_local:
            return bindings
        if self.scope(use) is not scope:
            return bindings[-1:] if are_unconditional and scope is self.tree else bindings
        last = self._last_before(bindings, use)
        if last is None or (block := self._blocks.get(self.parents[last])) is None:
            return bindings
        is_rebound_above = False
        for outer in self.ancestors(use):
            if outer in binders and isinstance(outer, _LOOPS):
                break
            is_rebound_above |= outer in binders
            if self._blocks.get(outer) is block:
                is_certain = not is_rebound_above or isinstance(outer, ast.Assign | ast.AugAssign)
                return [last] if is_certain else bindings
        return bindings

    def default_of(self, binding: ast.AST) -> ast.expr | None:
        """Return the default of a parameter, unless there is none or it is `None`."""
        if not isinstance(signature := self.parents[binding], ast.arguments):
            return None
        positional = [*signature.posonlyargs, *signature.args]
        defaults: dict[ast.AST, ast.expr | None] = {}
        defaults.update(zip(positional[::-1], signature.defaults[::-1], strict=False))
        defaults.update(zip(signature.kwonlyargs, signature.kw_defaults, strict=True))
        default = defaults.get(binding)
        return None if isinstance(default, ast.Constant) and default.value is None else default

    def assigned_value(self, binding: ast.AST) -> ast.expr | None:
        """Return the expression whose whole value is assigned to `binding`, or None."""
        parent = self.parents[binding]
        return (
            parent.value if isinstance(parent, ast.Assign | ast.AnnAssign | ast.NamedExpr) else None
        )

    def origin(self, node: ast.expr) -> ast.expr:
        """Return the expression that `node` stands for, following names that have one binding."""
        return self.steps_to_origin(node)[-1] if isinstance(node, _REFERENCES) else node

    def steps_to_origin(self, node: ast.expr) -> list[ast.expr]:
        """Return `node`, and each expression on the way from it to its origin."""
        steps = {node: None}
        while len(bindings := self.bindings(node)) == 1:
            value = self.assigned_value(bindings[0])
            if value is None or value in steps:
                break
            steps[node := value] = None
        return list(steps)

    def module_bindings(self, name: str) -> list[ast.AST]:
        """Return the bindings of a global variable."""
        return self._bindings.get((self.tree, name), [])

    def shared_name(self, binding: ast.AST) -> str:
        """Return the name by which another file can read `binding`, or "" if it is local."""
        is_outer = isinstance(self.scope(binding), ast.Module | ast.ClassDef)
        is_loop_variable = not self.assigned_value(binding) and not isinstance(
            self.parents[binding], ast.AugAssign
        )
        is_shared = (is_outer and not is_loop_variable) or isinstance(binding, ast.Attribute)
        return _name_bound_by(binding) if is_shared else ""

    def _is_member(self, binding: ast.AST) -> bool:
        return isinstance(binding, ast.Attribute) or isinstance(self.scope(binding), ast.ClassDef)

    def _find_readers(self, name: str) -> "_Readers":
        if name not in self._loads:
            return _NO_READERS
        readers = _Readers(defaultdict(list), [], set())
        crowds = {}
        for load in self._loads.get(name, ()):
            if isinstance(load, ast.Attribute):
                readers.attributes.append(load)
            elif len(bindings := self.bindings(load)) > _MAX_BINDINGS:
                crowds[id(bindings)] = bindings
            else:
                for binding in bindings:
                    readers.variables[binding].append(load)
        members = [*self._members.get(name, ()), *self._stored_attributes.get(name, ())]
        is_common = readers.attributes and len(members) > _MAX_BINDINGS
        readers.crowded.update(*crowds.values(), members if is_common else ())
        return readers

    def is_crowded(self, binding: ast.AST) -> bool:
        """Return True if a name has too many bindings to tell which loads read `binding`."""
        return binding in self._readers(_name_bound_by(binding)).crowded

    def loads_of(self, binding: ast.AST) -> list[ast.expr]:
        """Return the loads that may read `binding`. The list is incomplete if it is crowded.

        If the binding is a class or instance member, every attribute with its name counts.
        """
        readers = self._readers(_name_bound_by(binding))
        has_attributes = self._is_member(binding) and binding not in readers.crowded
        return readers.variables.get(binding, []) + (readers.attributes if has_attributes else [])

    def _find_mutations(self, binding: ast.AST) -> list[ast.AST]:
        """Return the code that modifies the list or dict that `binding` holds, or an item of it."""
        found, references = [], self.loads_of(binding)
        seen = {binding}
        for reference in references:
            parent = self.parents[reference]
            if isinstance(parent, ast.Attribute) and parent.attr in MUTATORS:
                found.append(self.parents[parent])
            elif isinstance(parent, ast.Subscript) and parent.value is reference:
                if isinstance(parent.ctx, ast.Load):
                    references.append(parent)
                else:
                    found.append(next(n for n in self.ancestors(parent) if isinstance(n, ast.stmt)))
            elif isinstance(parent, ast.Assign) and parent.value is reference:
                aliases = [target for target in parent.targets if target not in seen]
                seen.update(aliases)
                references += [load for alias in aliases for load in self.loads_of(alias)]
        return found

    def qualified_name(self, node: ast.expr) -> str:
        """Return the imported name that `node` refers to, such as "re.compile", or else ""."""
        if not isinstance(node, _REFERENCES):
            return ""
        if (name := self._qualified_names.get(node)) is None:
            name = self._qualified_names[node] = sys.intern(self._find_qualified_name(node))
        return name

    def _find_qualified_name(self, node: ast.expr) -> str:
        attributes: list[str] = []
        seen = set()
        while (node := self.origin(node)) not in seen and isinstance(node, ast.Attribute):
            seen.add(node)
            attributes.insert(0, node.attr)
            node = node.value
        if not isinstance(node, ast.Name):
            return ""
        bindings = self.nearest_bindings(node)
        roots = {
            self.imported_name(binding) for binding in bindings if isinstance(binding, ast.alias)
        }
        if not bindings:
            roots = {f"{module}.{node.id}" for module in self._star_imports if module}
            roots = {root for root in roots if root.startswith("re.")} or roots
        # If a file imports `regex` and falls back on `re`, max() picks `regex`.
        return ".".join([max(roots), *attributes]) if roots else ""

    def imported_name(self, alias: ast.alias) -> str:
        """Return the qualified name that an import binds."""
        statement = self.parents[alias]
        if isinstance(statement, ast.ImportFrom):
            return "." * statement.level + ".".join(filter(None, [statement.module, alias.name]))
        return alias.name if alias.asname else alias.name.partition(".")[0]
