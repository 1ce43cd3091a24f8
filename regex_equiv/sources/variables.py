"""Resolve each mention of a name to its variable, and recognise the mentions that are written."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from .form import (
    CONSTRUCTOR,
    METHOD,
    Assign,
    Binding,
    Block,
    Class,
    Constant,
    File,
    ForEach,
    Function,
    List,
    Name,
    Node,
    Pair,
    Parameter,
    Spread,
    Table,
    enclosing_function,
    is_callee,
)
from .modules import memoized

Key = int | str | None
"""The index or the name of a part of a value, or None for any part."""

_SCOPES = {
    Binding.BLOCK: (Block, ForEach, Function, Class),
    Binding.FUNCTION: (Function, Class, File),
    Binding.OUTER: (Function, File),
    Binding.FILE: (File,),
}


@dataclass(eq=False)
class Variable:
    """A variable and its mentions, in order. One that is never declared has the File as scope."""

    scope: Node
    declaration: Name | None
    mentions: list[Name] = field(default_factory=list)

    @cached_property
    def targets(self) -> list[Name]:
        """Return the mentions that are assigned to."""
        return [mention for mention in self.mentions if assignment_of(mention)]

    @property
    def is_shared(self) -> bool:
        """Return True if another file can mention the variable."""
        if self.declaration is not None and self.declaration.is_private:
            return False
        if isinstance(self.scope, File):
            return self.scope.module.lowered.shares_top_level or self.declaration is None
        return isinstance(self.scope, Class)


def variable_of(name: Name) -> Variable:
    """Return the variable that `name` mentions."""
    known: dict[Name, Variable] = name.module.memo[variable_of]
    if name not in known:
        mentions = name.module.names[name.text]
        known.update(_resolve([each for each in mentions if _is_method(each) == _is_method(name)]))
    return known[name]


def _is_method(name: Name) -> bool:
    is_called = is_callee(name) and name.type_name != CONSTRUCTOR
    return name.type_name == METHOD or (is_called and name.module.library.has_bare_members)


def _resolve(mentions: list[Name]) -> dict[Name, Variable]:
    """Return the variable for each of `mentions`, which are all those of one name in a file."""
    by_scope: dict[Binding, dict[Node, Name]] = defaultdict(dict)
    for name in mentions:
        if name.binding is not Binding.NONE:
            scope = next(
                each for each in name.ancestors() if isinstance(each, _SCOPES[name.binding])
            )
            by_scope[name.binding].setdefault(scope, name)
    variables = {
        scope: Variable(scope, name)
        for binding in (Binding.FILE, Binding.FUNCTION, Binding.BLOCK)
        for scope, name in by_scope[binding].items()
        if isinstance(scope, File) or scope not in by_scope[Binding.OUTER]
    }
    root = mentions[0].module.root
    variables.setdefault(root, Variable(root, None))
    for name in (each for each in mentions if each.binding is Binding.FILE):
        if (function := enclosing_function(name)) in by_scope[Binding.OUTER]:
            variables[function] = variables[root]
    resolved = {name: _visible_variable(name, variables) for name in mentions}
    for name, variable in resolved.items():
        variable.mentions.append(name)
    return resolved


def _visible_variable(name: Name, variables: dict[Node, Variable]) -> Variable:
    """Return the variable of the innermost scope that `name` can see."""
    is_in_function = False
    for scope in name.ancestors():
        if (variable := variables.get(scope)) is not None and variable.declaration is not None:
            is_after = variable.declaration.start <= name.start
            if isinstance(scope, Class):
                is_visible = name.module.library.has_bare_members or (
                    is_after and not is_in_function
                )
            elif isinstance(scope, Function):
                is_visible = is_after or scope.body.contains(name)
            else:
                is_visible = (
                    is_after or is_in_function or variable.declaration.binding is not Binding.BLOCK
                )
            if is_visible:
                return variable
        is_in_function |= isinstance(scope, Function) and scope.body.contains(name)
    return variables[name.module.root]


class Assignment(NamedTuple):
    """How a target gets its value: it is the part `path` of what `statement` assigns.

    `statement` is an Assign, a ForEach or the Parameter of a function.
    """

    statement: Node
    path: tuple[Key, ...] = ()
    has_default: bool = False
    """Whether the target is a part that has a default of its own."""


def assignment_of(target: Node) -> Assignment | None:
    """Return how `target` is assigned to, or None if it is not a target."""
    node, path, has_default = target, list[Key](), False
    while True:
        parent = node.parent
        if isinstance(parent, Assign | ForEach | Parameter):
            if parent.target is not node:
                return None
            if not isinstance(parent.parent, List | Table | Pair) or type(parent) is not Parameter:
                return Assignment(parent, tuple(reversed(path)), has_default)
            has_default = True
        elif isinstance(parent, List | Table):
            path.append(key_in(parent, node))
        elif not (
            isinstance(parent, Spread) or (isinstance(parent, Pair) and parent.value is node)
        ):
            return None
        node = parent


def key_in(container: Node, child: Node) -> Key:
    """Return the index or the key at which `child` is in a List or a Table, or None if unknown."""
    if isinstance(child, Pair):
        return constant_key(child.key)
    return _positions(container).get(child)


@memoized
def _positions(container: Node) -> dict[Node, int]:
    """Return the index of each child that comes before the first Spread."""
    known = takewhile(lambda child: not isinstance(child, Spread), container.children)
    return {child: index for index, child in enumerate(known)}


def constant_key(node: Node) -> Key:
    """Return the value of `node` if it is a string or an index from the start, or else None."""
    value = node.value if isinstance(node, Constant) else None
    return value if isinstance(value, str) or (type(value) is int and value >= 0) else None


def is_parameter(node: Node) -> bool:
    """Return True if `node` mentions a parameter of a function."""
    declaration = variable_of(node).declaration if isinstance(node, Name) else None
    assignment = assignment_of(declaration) if declaration else None
    return assignment is not None and isinstance(assignment.statement, Parameter)
