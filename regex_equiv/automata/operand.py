"""An automaton as an operand of a question."""

from ..budget import Budget
from ..syntax.nodes import Graph
from ..syntax.pattern import Pattern
from ..text import counted
from .machines import Automaton


def automaton_pattern(operand: object, budget: Budget) -> Pattern | None:
    if not isinstance(operand, Automaton):
        return None
    edges, starts, finals = operand.graph.without_empty_moves(budget)
    # The alphabet is a label too, so that its letters count as occurring in the operand.
    labels = {(1 << len(operand.classes)) - 1: 0}
    moves = [[(labels.setdefault(mask, len(labels)), to) for mask, to in out] for out in edges]
    tree = Graph(list(map(operand.chars, labels)), moves, starts, finals, operand.states)
    name = f"{type(operand).__name__} with {counted(len(operand.states), 'state')}"
    return Pattern("automaton", name, tree, universe=None, ordered=False)
