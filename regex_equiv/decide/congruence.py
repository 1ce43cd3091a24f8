"""The congruence closure of pairs of sets of states (Bonchi and Pous, 2013).

If X ~ Y and X' ~ Y', then X ∪ X' ~ Y ∪ Y'. Each pair is two rules, "a set that includes X may
take in Y" and the reverse, and two sets are related if the rules grow each to include the other.
"""

from ..budget import Budget

_Rule = tuple[frozenset[int], frozenset[int]]


class Congruence:
    def __init__(self, budget: Budget) -> None:
        self.work = 0
        """How many rules have been tried so far."""
        self._budget = budget
        # A rule is filed under one state of its premise, so only rules that may apply are tried.
        self._rules: dict[int, list[_Rule]] = {}
        self._empty: set[int] = set()

    def add(self, left: frozenset[int], right: frozenset[int]) -> None:
        rules = self._rules
        self._budget.hold(700 + 40 * (len(left) + len(right)))
        for premise, conclusion in ((left, right), (right, left)):
            if not premise:
                self._empty |= conclusion
            elif not conclusion <= premise:
                rarest = min(premise, key=lambda state: len(rules.get(state, ())))
                rules.setdefault(rarest, []).append((premise, conclusion))

    def relates(self, left: frozenset[int], right: frozenset[int]) -> bool:
        return self._grows_to(left, right) and self._grows_to(right, left)

    def _grows_to(self, start: frozenset[int], goal: frozenset[int]) -> bool:
        rules = self._rules
        reached = self._empty.union(start)
        added = list(reached)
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
