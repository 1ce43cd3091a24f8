"""The common form of programs, to which every language is lowered.

The children of a node are in the order in which they are evaluated. A construct that has no class
here becomes `Opaque`, and any value that reaches it escapes.
"""

from collections.abc import Iterator
from enum import Enum
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .modules import Module


class Node:
    """A node of the common form.

    `text` is the one word that belongs to the node itself, and that is printed for it: a name, an
    operator, or a variant such as TUPLE. Each subclass that has one says which.

    `Module` sets the other attributes. `start` numbers the nodes of a file in preorder, and `end`
    is the number after the node's last descendant.
    """

    parent: "Node"
    module: "Module"
    start: int
    end: int
    is_private = False
    """For a name or a member that is declared: whether other files cannot see it."""

    def __init__(self, *children: "Node", text: str = "") -> None:
        self.children = children
        self.text = text
        self.syntax: Any = None
        """The node of the language's own syntax tree that this one was made from."""

    def contains(self, other: "Node") -> bool:
        """Return True if `other` is this node or one of its descendants."""
        return self.start <= other.start < self.end and self.module is other.module

    def ancestors(self) -> Iterator["Node"]:
        """Yield the nodes that enclose this one, innermost first."""
        node = self
        while not isinstance(node, File):
            node = node.parent
            yield node

    def descendants(self) -> Iterator["Node"]:
        """Yield this node and all nodes below it, in preorder."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += reversed(node.children)


def _child(index: int) -> Any:
    return property(lambda node: node.children[index])


def _children(start: int, stop: int | None = None) -> Any:
    return property(lambda node: node.children[start:stop])


# Values


class Nothing(Node):
    """A part that was left out, such as a missing `else`."""


class Character(str):
    """A constant of a type such as Java's `char`, which is a number unless it is added to text."""


class Constant(Node):
    """A string, bytes, an integer, a boolean or None."""

    def __init__(self, value: str | bytes | int | None) -> None:
        super().__init__()
        self.value = value


class Binding(Enum):
    """The scope in which a mention of a name declares a variable."""

    NONE = "it declares nothing"
    BLOCK = "the nearest block, loop, function or class"
    FUNCTION = "the nearest function or class"
    FILE = "the file, even if the mention is in a function"
    OUTER = "none: the enclosing function shares the variable with the code around it"


class Name(Node):
    """A mention of the variable `text`. A declaration may give its type and its visibility."""

    type_name = ""

    def __init__(self, text: str, binding: Binding = Binding.NONE) -> None:
        super().__init__(text=text)
        self.binding = binding


class Self(Node):
    """The object or the class whose method is running."""


class Member(Node):
    """The field or method `text` of `owner`."""

    owner: Node = _child(0)


class Index(Node):
    """The element `key` of `owner`. Assigning to a key that is Nothing appends an element."""

    owner: Node = _child(0)
    key: Node = _child(1)


class Call(Node):
    """A call of a function, a method or a constructor."""

    callee: Node = _child(0)
    arguments: tuple[Node, ...] = _children(1)


class Keyword(Node):
    """An argument that is passed under the name `text`. Without a name, it is a table of them."""

    value: Node = _child(0)


class Spread(Node):
    """The elements of `value` in place of one argument or element, or in a target the rest."""

    value: Node = _child(0)


class Operation(Node):
    """The operator `text` applied to the children. operations.py lists the known operators."""


class List(Node):
    """A list, an array or a set. If `text` is TUPLE, its length cannot change."""


class Pair(Node):
    """An entry of a Table."""

    key: Node = _child(0)
    value: Node = _child(1)


class Table(Node):
    """A dictionary or an object. If `text` is RECORD, its keys are the fields of a struct."""


class Collect(Node):
    """The list of the values of each Yield in the child, as in a comprehension."""


class Yield(Node):
    """An element of the enclosing Collect."""


class Import(Node):
    """The module or package `text`, whose top-level names are its members."""

    def __init__(self, name: str) -> None:
        super().__init__(text=name)


class Parameter(Node):
    """A parameter, or a part of a target that has a default. `text` is "", RECEIVER or REST."""

    default: Node = _child(0)
    target: Node = _child(1)


class Function(Node):
    """A function or a method. Its name is in the Assign around it.

    `text` is GENERATOR or CONSTRUCTOR if a call does not give what it returns.
    """

    parameters: tuple[Parameter, ...] = _children(0, -1)
    body: Node = _child(-1)


class Class(Node):
    """A class. Its name is in the Assign around it."""

    bases: Node = _child(0)


class Opaque(Node):
    """Any other construct. Its children may run in any order and any number of times."""


# Statements, most of which can also stand for a value


class Assign(Node):
    """An assignment, which has its value. `text` is the operator of one such as `+=`, or "".

    A target that is a List or a Table takes the value apart.
    """

    value: Node = _child(0)
    target: Node = _child(1)


class Export(Node):
    """A statement that offers `value` to other files under the name `text`."""

    value: Node = _child(0)


class Branch(Node):
    """An `if` statement or a conditional expression."""

    condition: Node = _child(0)
    arms: tuple[Node, Node] = _children(1)


class ForEach(Node):
    """A loop over the elements of a list."""

    elements: Node = _child(0)
    target: Node = _child(1)
    body: Node = _child(2)


class Loop(Node):
    """Any other loop."""

    condition: Node = _child(0)


class Sequence(Node):
    """Statements or expressions that run in order. Its value is that of the last."""


class Block(Sequence):
    """Statements with their own scope."""


class File(Block):
    """The root. Its parent is Nothing."""


class Jump(Node):
    """`break` or `continue`."""


class Throw(Node):
    """A statement that raises an exception."""


class Return(Node):
    """A statement that returns `value`."""

    value: Node = _child(0)


TUPLE, RECORD, RECEIVER, REST, GENERATOR = "tuple", "record", "receiver", "rest", "generator"
METHOD = "method"
"""The type of the name of a method, in a language in which a field can have the same name."""
CONSTRUCTOR, REFERENCE = "constructor", "reference"
CASE = "case"
"""The text of an Opaque for one case of a switch. Its first child is the label."""
WILDCARD = "*"
"""The name to which an import of all of a module's names is assigned."""
ALL_VARIABLES = "all variables"
"""The operator for code that can read every variable of its function, such as PHP's `include`."""


def declared(target: Node, binding: Binding, type_name: str = "") -> Node:
    """Mark each name that an assignment to `target` sets as a declaration, and return `target`."""
    if isinstance(target, Name):
        target.binding, target.type_name = binding, type_name
    elif isinstance(target, Pair | Parameter | Spread):
        declared(target.children[-1], binding)
    elif isinstance(target, List | Table):
        for child in target.children:
            declared(child, binding)
    return target


def reference(read: Node, written: Node) -> Node:
    """Return the address of a variable, given two mentions. Its holder can read and change it."""
    return Opaque(read, Assign(Opaque(), written), text=REFERENCE)


def calling(function: Node) -> Node:
    """Return a callback that calls `function`, so that a reference to it is seen as a call."""
    parameter = Parameter(Nothing(), Name("element", Binding.FUNCTION))
    return Function(parameter, Return(Call(function, Name("element"))))


def at_the_end(*statements: Node) -> Node:
    """Return code that runs `statements` at some later time, and so sees later writes."""
    return Function(Block(*statements))


def names_declared_by(statement: Node) -> list[str]:
    """Return the variables that an Assign, or a Sequence of them, declares."""
    parts = statement.children if isinstance(statement, Sequence) else [statement]
    targets = (
        each for part in parts if isinstance(part, Assign) for each in own_nodes(part.target)
    )
    return [
        each.text for each in targets if isinstance(each, Name) and each.binding is not Binding.NONE
    ]


def enclosing_function(node: Node) -> Node:
    """Return the Function around `node`, or else the File."""
    return next((each for each in node.ancestors() if isinstance(each, Function | File)), node)


def own_nodes(node: Node) -> Iterator[Node]:
    """Yield `node` and the nodes below it that are not in a nested function, in preorder."""
    pending = [node]
    while pending:
        current = pending.pop()
        yield current
        if not isinstance(current, Function):
            pending += reversed(current.children)


def is_callee(node: Node) -> bool:
    """Return True if `node` is the function of a call."""
    return isinstance(node.parent, Call) and node.parent.callee is node


def is_statement(node: Node) -> bool:
    """Return True if `node` stands by itself, so that its value is dropped."""
    parent = node.parent
    if isinstance(parent, Block | Class):
        return True
    if isinstance(parent, Branch) and parent.condition is not node:
        return is_statement(parent)
    return isinstance(parent, Sequence) and (
        parent.children[-1] is not node or is_statement(parent)
    )
