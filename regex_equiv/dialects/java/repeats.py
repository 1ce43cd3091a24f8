"""Java's several kinds of loop, which differ on empty iterations and on backtracking."""

from ...parsing.grouping import Quantifier
from ...runtime.budget import Budget
from ...syntax.compiled_loops import CompiledLoop, LoopKind
from ...syntax.nodes import Atomic, Group, Node, Repeat
from ...syntax.pattern import Span
from ...terms.empty_iteration import EmptyIteration
from .study import MAX_COUNT, ONE_CHARACTER, ZERO_WIDTH, Item, Kind, Shape


class Repeats:
    """Translates each repeat to the kind of loop that the engine would choose.

    Repeats that are sealed parts are added to `sealed`, and loops that set their group again after
    the match to `recapturing`. stale_groups.py explains both. `compiled` says how each loop runs.
    """

    def __init__(self, sealed: dict[Node, int], budget: Budget) -> None:
        self._sealed = sealed
        self._budget = budget
        self.recapturing: set[Node] = set()
        self.compiled: dict[Span, CompiledLoop] = {}

    def of(self, item: Item, quantifier: Quantifier) -> Item:
        """Return the item for `item` repeated by `quantifier`."""
        (body, shape, is_group), (least, most, suffix, _, span) = item, quantifier
        lazy, is_optional = suffix == "?", (least, most) == (0, 1)
        if not is_group or suffix == "+":
            node = self._simple_loop(item, quantifier, EmptyIteration.ENDS_LOOP)
        elif is_optional:
            return Item(Repeat(body, 0, 1, lazy), Shape(Kind.BRANCH, False, [shape, ZERO_WIDTH]))
        elif shape.is_deterministic:
            node = self._simple_loop(item, quantifier, EmptyIteration.IS_DISCARDED)
            if type(body) is Group and not lazy and least != most:
                self.recapturing.add(node)
        else:
            loop = Repeat(body, least, most, lazy, EmptyIteration.ENDS_ANY_LOOP, span=span)
            self.compiled[span] = CompiledLoop(LoopKind.STACKED)
            return Item(loop, Shape(Kind.LOOP, False))
        if is_optional:
            return Item(node, Shape(Kind.OPTION, False, [shape]))
        if most is None and not suffix and shape is ONE_CHARACTER:
            return Item(node, Shape(Kind.RUN, False, (), least, MAX_COUNT))
        is_fixed, bound = (
            shape.is_deterministic and least == most,
            MAX_COUNT if most is None else most,
        )
        return Item(node, Shape(Kind.COUNT, is_fixed, [shape], least, bound))

    def _simple_loop(self, item: Item, quantifier: Quantifier, on_empty: EmptyIteration) -> Node:
        """Return a loop that never backtracks into an iteration to find another match of it."""
        (body, shape, is_group), (least, most, suffix, position, span) = item, quantifier
        if (is_group and not shape.is_deterministic) or self._has_line_break(shape):
            body = (
                Group(Atomic(*body.children), body.number) if type(body) is Group else Atomic(body)
            )
        node: Node = Repeat(body, least, most, suffix == "?", on_empty, span=span)
        node = Atomic(node) if suffix == "+" else node
        self.compiled[span] = CompiledLoop(_kind_of_simple_loop(item, quantifier))
        if is_group:
            self._sealed[node] = position
        return node

    def _has_line_break(self, shape: Shape) -> bool:
        """Return whether `shape` has `\\R`, which the engine wrongly takes to be deterministic."""
        pending = [shape]
        for part in pending:
            self._budget.tick()
            if part.kind is Kind.FIXED and part.least != part.most:
                return True
            pending += part.parts if part.kind is Kind.CHAIN else ()
        return False


def _kind_of_simple_loop(item: Item, quantifier: Quantifier) -> LoopKind:
    """Return the kind of a `Curly`, a `GroupCurly` or a `CharPropertyGreedy` in the JDK."""
    is_one_character = item.shape is ONE_CHARACTER and not item.is_group
    if quantifier.suffix or (is_one_character and quantifier.most is None):
        return LoopKind.RUN if is_one_character else LoopKind.FLAT
    return LoopKind.UNEVEN
