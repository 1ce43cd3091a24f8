"""Find what a name or a member stands for without evaluating anything, also in other files.

A *write* is a node that is given a value: a Name or a Member that is assigned to, or an Export.
"""

import re
from collections.abc import Iterator

from .form import (
    RECEIVER,
    WILDCARD,
    Assign,
    Call,
    Class,
    Export,
    File,
    Function,
    Import,
    Member,
    Name,
    Node,
    Pair,
    Parameter,
    Self,
    Table,
    is_callee,
)
from .modules import Module, memoized
from .variables import Key, assignment_of, constant_key, variable_of


def assigned_value(write: Node) -> Node | None:
    """Return the expression whose whole value `write` gets, or None if there is none."""
    if isinstance(write, Export | Pair):
        return write.value
    parent = write.parent
    is_plain = isinstance(parent, Assign) and parent.target is write and not parent.text
    return parent.children[0] if is_plain else None


def writes_of(node: Node) -> list[Node]:
    """Return all writes from which a Name or a Member may get its value, in any order of events."""
    known: dict[Node, list[Node]] = node.module.memo[writes_of]
    if node not in known:
        # A definition that depends on itself finds this entry.
        known[node] = []
        if isinstance(node, Member):
            known[node] = _member_writes(node)
        elif isinstance(node, Name):
            known[node] = [*variable_of(node).targets] or _writes_elsewhere(node)
    return known[node]


def definition_of(node: Node) -> Node:
    """Follow names and members that have one write each, and return the expression at the end."""
    seen = {node}
    while len(writes := writes_of(node)) == 1:
        value = assigned_value(writes[0])
        if value is None or value in seen:
            break
        seen.add(node := value)
    return node


def is_self(node: Node) -> bool:
    """Return True if `node` is the object or the class whose method is running."""
    if isinstance(node, Name) and (declaration := variable_of(node).declaration):
        return isinstance(declaration.parent, Parameter) and declaration.parent.text == RECEIVER
    return isinstance(node, Self)


def class_of(node: Node) -> Class | None:
    """Return the class that `node` is or is an instance of, if that is known."""
    definition = definition_of(node)
    if is_self(definition):
        return enclosing_class(definition)
    if isinstance(definition, Call):
        definition = definition_of(definition.callee)
    return definition if isinstance(definition, Class) else None


def enclosing_class(node: Node) -> Class | None:
    """Return the innermost class around `node`, if there is one."""
    return next((each for each in node.ancestors() if isinstance(each, Class)), None)


def may_be_local(node: Node) -> bool:
    """Return False for a Name or a Member to which its own file gives no value, or only imports."""
    if isinstance(node, Member):
        return _is_defined_as_member(node.module, node.text)
    return not isinstance(node, Name) or not _dotted_names(node, frozenset())


def _is_defined_as_member(module: Module, name: str) -> bool:
    return bool(_field_writes(module, name)) or name in _table_keys(module.root)


@memoized
def _table_keys(root: File) -> set[Key]:
    return {constant_key(pair.key) for pair in root.module.nodes(Pair)}


def lineage(owner: Class, across_files: bool = True) -> Iterator[Class]:
    """Yield `owner` and those of its base classes that can be found, nearest first."""
    seen, pending = set(), [owner]
    while pending:
        if (current := pending.pop()) not in seen:
            seen.add(current)
            yield current
            named = [each for each in current.bases.children if across_files or may_be_local(each)]
            bases = map(definition_of, reversed(named))
            pending += (base for base in bases if isinstance(base, Class))


def are_related(first: Class | None, second: Class | None) -> bool:
    """Return False if two known classes cannot have an instance in common."""
    if first is None or second is None:
        return True
    return first.contains(second) or _extends(second, first) or _extends(first, second)


def _extends(derived: Class, base: Class) -> bool:
    return base in lineage(derived, across_files=derived.module is not base.module)


def owner_of(write: Node) -> Class | None:
    """Return the class whose member `write` sets, if that is known."""
    if isinstance(write, Member):
        return class_of(write.owner)
    scope = variable_of(write).scope if isinstance(write, Name) else None
    return scope if isinstance(scope, Class) else None


def writes_in_class(owner: Class, name: str) -> list[Node]:
    """Return the writes to the member `name` of `owner`, or of the nearest base that has any."""
    for each in lineage(owner):
        if found := [
            write for write in _field_writes(each.module, name) if owner_of(write) is each
        ]:
            return found
    return []


def _field_writes(module: Module, name: str) -> list[Node]:
    """Return the writes in `module` to a member `name` of any object."""
    known: dict[str, list[Node]] = module.memo[_field_writes]
    if name not in known:
        variables = [each for each in module.names[name] if owner_of(each) is not None]
        known[name] = [each for each in (*variables, *module.members[name]) if assignment_of(each)]
    return known[name]


def _member_writes(member: Member) -> list[Node]:
    name, owner = member.text, definition_of(member.owner)
    if isinstance(owner, Table):
        pairs = (pair for pair in owner.children if isinstance(pair, Pair))
        return [pair for pair in pairs if constant_key(pair.key) == name]
    if (owner_class := class_of(owner)) is None:
        package = _package_of(owner)
        if package is not None:
            return _top_level_writes(member.module, package, name)
        # Go's methods are not in a class, and the type of their receiver is not known.
        candidates = _field_writes(member.module, name) if is_callee(member) else []
        return [write for write in candidates if _is_function(write) and not owner_of(write)]
    writes = writes_in_class(owner_class, name)
    for write in _field_writes(member.module, name):
        other = owner_of(write)
        is_override = other is not None and is_self(owner) and _extends(other, owner_class)
        if write not in writes and (other is None or is_override):
            writes = [*writes, write]
    # In Java and PHP, a field and a method can have the same name.
    return [write for write in writes if _is_function(write) == is_callee(member)] or writes


def _is_function(write: Node) -> bool:
    return isinstance(assigned_value(write), Function)


def _package_of(node: Node) -> str | None:
    """Return the name of the module or package that `node` is, or None if it is not one."""
    if isinstance(node, Member) and not writes_of(node):
        outer = _package_of(definition_of(node.owner))
        return None if outer is None else outer + ("" if outer.endswith(".") else ".") + node.text
    return node.text if isinstance(node, Import) else None


def _writes_elsewhere(name: Name) -> list[Node]:
    """Return the writes to a name that its own file does not declare."""
    module = name.module
    if module.library.has_bare_members:
        for owner in (each for each in name.ancestors() if isinstance(each, Class)):
            if found := writes_in_class(owner, name.text):
                return found
    if found := _top_level_writes(module, "", name.text):
        return found
    for source in _wildcard_imports(module.root):
        member_of = definition_of(source)
        if isinstance(member_of, Class):
            found = writes_in_class(member_of, name.text)
        elif isinstance(member_of, Import):
            found = _top_level_writes(module, member_of.text, name.text)
        if found:
            return found
    return []


@memoized
def _wildcard_imports(root: File) -> list[Node]:
    return [value for name in root.module.names[WILDCARD] if (value := assigned_value(name))]


def _top_level_writes(module: Module, package: str, name: str) -> list[Node]:
    """Return the writes to the top-level `name` of a package, as `module` would import it."""
    for other in module.others(module.library.files_defining(module, package, name)):
        exports: list[Node] = [each for each in other.nodes(Export) if each.text == name]
        variables = map(variable_of, other.names[name])
        shared = next((each for each in variables if each.scope is other.root), None)
        if shared is not None and shared.is_shared and shared.targets:
            return [*shared.targets]
        if exports:
            return exports
    return []


def dotted_names(node: Node) -> list[str]:
    """Return the names under which a library may know `node`, such as "re.compile"."""
    prefix = node.module.library.package_prefix
    return [re.sub(f"^(?:{prefix})", "", name) for name in _dotted_names(node, frozenset())]


def _dotted_names(node: Node, seen: frozenset[Node]) -> list[str]:
    if isinstance(node, Import):
        return [node.text]
    if isinstance(node, Member):
        return [f"{owner}.{node.text}" for owner in _dotted_names(node.owner, seen)]
    if not isinstance(node, Name) or node in seen:
        return []
    if targets := variable_of(node).targets:
        values = filter(None, map(assigned_value, targets))
        return [name for value in values for name in _dotted_names(value, seen | {node})]
    sources = _wildcard_imports(node.module.root)
    packages = (name for each in sources for name in _dotted_names(each, seen | {node}))
    return [node.text, *(f"{package}.{node.text}" for package in packages)]
