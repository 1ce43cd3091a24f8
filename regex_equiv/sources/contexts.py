"""The calls and the iterations of loops within which an expression is evaluated."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from .form import Node, Parameter
from .values import Value


class Argument(NamedTuple):
    """An argument of a call, which is evaluated when it is needed."""

    node: Node
    context: "Context"


@dataclass(eq=False)
class Context:
    """One call of the Function `owner`, or one iteration of the ForEach `owner`.

    The outermost context has no owner.
    """

    outer: "Context | None" = None
    owner: Node | None = None
    arguments: dict[Parameter, Argument | Value] = field(default_factory=dict)
    element: Value | None = None
    """The element that an iteration is for."""
    previous: "Context | None" = None
    """The iteration of the same loop before this one."""
    depth: int = 0
    """The number of calls that lead here."""
    values: dict[object, list[Value]] = field(default_factory=dict)
    """The results so far."""
    iterations: dict[Node, list["Context"] | None] = field(default_factory=dict)
    """The iterations of each loop that has been looked at, or None if they are not known."""

    def earlier_iterations(self) -> Iterator["Context"]:
        """Yield the iterations of the same loop before this one, the latest first."""
        iteration = self.previous
        while iteration is not None:
            yield iteration
            iteration = iteration.previous

    def around(self, node: Node) -> "Context":
        """Return the innermost of this context and the outer ones whose owner contains `node`."""
        context = self
        while context.outer and context.owner and not context.owner.contains(node):
            context = context.outer
        return context
