"""Java has several kinds of loop, which differ on empty iterations and on backtracking."""

from ...parsing.grouping import Quantifier
from ...runtime.budget import Budget
from ...syntax.nodes import Atomic, Group, Node, Repeat
from ...terms.empty_iteration import EmptyIteration
from .study import MAX_COUNT, ONE_CHARACTER, ZERO_WIDTH, Item, Kind, Shape


class Repeats:
    """`sealed` and `rewriting` are as stale_groups.py has them."""

    def __init__(self, sealed: dict[Node, int], budget: Budget) -> None:
        self._sealed = sealed
        self._budget = budget
        self.rewriting: set[Node] = set()

    def of(self, item: Item, quantifier: Quantifier) -> Item:
        (body, shape, is_group), (least, most, suffix, _) = item, quantifier
        lazy, is_option = suffix == "?", (least, most) == (0, 1)
        if not is_group or suffix == "+":
            node = self._first_ways(item, quantifier, EmptyIteration.ENDS_LOOP)
        elif is_option:
            return Item(Repeat(body, 0, 1, lazy), Shape(Kind.BRANCH, False, [shape, ZERO_WIDTH]))
        elif shape.is_deterministic:
            node = self._first_ways(item, quantifier, EmptyIteration.IS_DISCARDED)
            if type(body) is Group and not lazy and least != most:
                self.rewriting.add(node)
        else:
            loop = Repeat(body, least, most, lazy, EmptyIteration.ENDS_ANY_LOOP)
            return Item(loop, Shape(Kind.LOOP, False))
        if is_option:
            return Item(node, Shape(Kind.OPTION, False, [shape]))
        if most is None and not suffix and shape is ONE_CHARACTER:
            return Item(node, Shape(Kind.RUN, False, (), least, MAX_COUNT))
        is_fixed, bound = (
            shape.is_deterministic and least == most,
            MAX_COUNT if most is None else most,
        )
        return Item(node, Shape(Kind.COUNT, is_fixed, [shape], least, bound))

    def _first_ways(self, item: Item, quantifier: Quantifier, on_empty: EmptyIteration) -> Node:
        """A loop that takes only the first way through each iteration."""
        (body, shape, is_group), (least, most, suffix, position) = item, quantifier
        if (is_group and not shape.is_deterministic) or self._has_line_break(shape):
            body = (
                Group(Atomic(*body.children), body.number) if type(body) is Group else Atomic(body)
            )
        node: Node = Repeat(body, least, most, suffix == "?", on_empty)
        node = Atomic(node) if suffix == "+" else node
        if is_group:
            self._sealed[node] = position
        return node

    def _has_line_break(self, shape: Shape) -> bool:
        """The engine overlooks that there can be two ways through \\R."""
        pending = [shape]
        for own in pending:
            self._budget.tick()
            if own.kind is Kind.FIXED and own.least != own.most:
                return True
            pending += own.parts if own.kind is Kind.CHAIN else ()
        return False
