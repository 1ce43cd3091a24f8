"""The congruence closure of pairs of sets of states (Bonchi and Pous, 2013).

If X ~ Y and X' ~ Y', then X ∪ X' ~ Y ∪ Y'. Each pair is two rules, "a set that includes X may
take in Y" and the reverse, and two sets are related if the rules grow each to include the other.
"""

from collections import deque

from ...runtime.budget import Budget
from ..machines import Subsets, Verdict

_Rule = tuple[frozenset[int], frozenset[int]]
_ALWAYS = -1


class Congruence:
    def __init__(self, budget: Budget) -> None:
        self.work = 0
        """How many rules have been tried so far."""
        self._budget = budget
        # A rule is filed under one state of its premise, so only rules that may apply are tried.
        self._rules: dict[int, list[_Rule]] = {}

    def add(self, left: frozenset[int], right: frozenset[int]) -> None:
        rules = self._rules
        self._budget.hold(700 + 40 * (len(left) + len(right)))
        for rule in ((left, right), (right, left)):
            rarest, fewest = _ALWAYS, None
            for state in rule[0]:
                if state not in rules:
                    rarest = state
                    break
                if fewest is None or len(rules[state]) < fewest:
                    rarest, fewest = state, len(rules[state])
            rules.setdefault(rarest, []).append(rule)

    def remove(self, left: frozenset[int], right: frozenset[int]) -> None:
        for rule in ((left, right), (right, left)):
            files = (self._rules.get(state, []) for state in rule[0] or [_ALWAYS])
            next(file for file in files if rule in file).remove(rule)

    def relates(self, left: frozenset[int], right: frozenset[int]) -> bool:
        return self._grows_to(left, right) and self._grows_to(right, left)

    def _grows_to(self, start: frozenset[int], goal: frozenset[int]) -> bool:
        rules = self._rules
        reached = set(start)
        added = [_ALWAYS, *start]
        waiting: list[_Rule] = []
        while not goal <= reached:
            if not added:
                return False
            candidates = waiting
            for state in added:
                if state in rules:
                    candidates += rules[state]
            work = len(candidates) + len(added)
            self.work += work
            self._budget.tick(work)
            added, waiting = [], []
            for rule in candidates:
                if not rule[0] <= reached:
                    waiting.append(rule)
                elif not rule[1] <= reached:
                    added += rule[1] - reached
                    reached |= rule[1]
        return True


def hkc(machine: Subsets, left: int, right: int, budget: Budget) -> Verdict:
    """Skip each pair that is in the congruence of the others, finished or still waiting."""
    congruence = Congruence(budget)
    waiting: deque[tuple[int, int, _Rule]] = deque()

    def push(left: int, right: int) -> None:
        sets = frozenset(machine.parts(left)), frozenset(machine.parts(right))
        congruence.add(*sets)
        waiting.append((left, right, sets))

    push(left, right)
    iterations = 0
    while waiting:
        left, right, sets = waiting.popleft()
        congruence.remove(*sets)
        if congruence.relates(*sets):
            continue
        iterations += 1
        budget.add_states()
        if machine.accepts(left) != machine.accepts(right):
            return Verdict(False, iterations)
        congruence.add(*sets)
        for pair in dict.fromkeys(zip(*map(machine.successors, (left, right)), strict=True)):
            push(*pair)
    return Verdict(True, max(iterations, 1))
