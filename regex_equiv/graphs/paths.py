"""Cycles and shortest paths in directed graphs."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

K = TypeVar("K", bound=Hashable)
Label = TypeVar("Label")


def components(successors: Sequence[Sequence[int]]) -> list[list[int]]:
    """Return the strongly connected components, each sorted, and each before those it leads to.

    `successors[state]` lists the targets of a state. This is Tarjan's algorithm (1972), which takes
    linear time.
    """
    finished = len(successors) + 1
    lowest = [0] * len(successors)
    found: list[list[int]] = []
    stack: list[int] = []
    for root in range(len(successors)):
        if lowest[root]:
            continue
        stack.append(root)
        lowest[root] = 1
        # Each call has a state, its height on the stack, and its remaining targets.
        calls = [(root, 1, iter(successors[root]))]
        while calls:
            state, height, targets = calls[-1]
            for target in targets:
                if not lowest[target]:
                    stack.append(target)
                    lowest[target] = len(stack)
                    calls.append((target, len(stack), iter(successors[target])))
                    break
                lowest[state] = min(lowest[state], lowest[target])
            else:
                calls.pop()
                if lowest[state] < height:
                    caller = calls[-1][0]
                    lowest[caller] = min(lowest[caller], lowest[state])
                    continue
                found.append(sorted(stack[height - 1 :]))
                del stack[height - 1 :]
                for member in found[-1]:
                    lowest[member] = finished
    found.reverse()
    return found


def has_cycle(component: list[int], successors: Sequence[Sequence[int]]) -> bool:
    """Return True if a strongly connected component has an edge inside it."""
    return len(component) > 1 or component[0] in successors[component[0]]


def shortest_path(
    start: K, moves: Callable[[K], Iterable[tuple[Label, K]]], is_goal: Callable[[K], bool]
) -> list[tuple[Label, K]] | None:
    """Return the (label, target) moves of a shortest path from `start` to a goal, or None.

    The search is breadth first, and `moves` is responsible for charging the budget.
    """
    if is_goal(start):
        return []
    arrivals: dict[K, tuple[K, Label] | None] = {start: None}
    queue = [start]
    for state in queue:
        for label, target in moves(state):
            if target in arrivals:
                continue
            arrivals[target] = state, label
            if is_goal(target):
                path = []
                while (arrival := arrivals[target]) is not None:
                    path.append((arrival[1], target))
                    target = arrival[0]
                return path[::-1]
            queue.append(target)
    return None
