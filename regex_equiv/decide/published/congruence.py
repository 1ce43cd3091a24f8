"""Bisimulation up to congruence (HKC).

The source is Bonchi and Pous, "Checking NFA equivalence with bisimulations up to congruence"
(2013). If X ~ Y and X' ~ Y', then X ∪ X' ~ Y ∪ Y'. Each pair (X, Y) gives two rewriting rules: "add
Y to a set that includes X", and the reverse. Two sets are related if the rules grow each of them to
include the other.
"""

from collections import deque

from ...runtime.budget import Budget
from ..machines import Subsets, Verdict

_Rule = tuple[frozenset[int], frozenset[int]]
"""A premise and a conclusion: a set that includes the premise gains the conclusion."""
_EMPTY_PREMISE = -1
"""The index key of the rules whose premise is empty, and which therefore always apply."""

_BYTES_PER_PAIR = 700
_BYTES_PER_SET_MEMBER = 40


class Congruence:
    """The congruence closure of a changing collection of pairs of sets of states."""

    def __init__(self, budget: Budget) -> None:
        self.work = 0
        """How many rules have been tried so far."""
        self._budget = budget
        # Each rule is indexed by one state of its premise, so only rules that may apply are tried.
        self._rules: dict[int, list[_Rule]] = {}

    def add(self, left: frozenset[int], right: frozenset[int]) -> None:
        """Add the two rules for a pair, each under the premise state that has the fewest rules."""
        rules = self._rules
        self._budget.hold(_BYTES_PER_PAIR + _BYTES_PER_SET_MEMBER * (len(left) + len(right)))
        for rule in ((left, right), (right, left)):
            rarest, fewest = _EMPTY_PREMISE, None
            for state in rule[0]:
                if state not in rules:
                    rarest = state
                    break
                if fewest is None or len(rules[state]) < fewest:
                    rarest, fewest = state, len(rules[state])
            rules.setdefault(rarest, []).append(rule)

    def remove(self, left: frozenset[int], right: frozenset[int]) -> None:
        """Remove the two rules for a pair that was added earlier."""
        for rule in ((left, right), (right, left)):
            buckets = (self._rules.get(state, []) for state in rule[0] or [_EMPTY_PREMISE])
            next(bucket for bucket in buckets if rule in bucket).remove(rule)

    def relates(self, left: frozenset[int], right: frozenset[int]) -> bool:
        """Return True if the pair (`left`, `right`) is in the congruence closure."""
        return self._grows_to(left, right) and self._grows_to(right, left)

    def _grows_to(self, start: frozenset[int], goal: frozenset[int]) -> bool:
        """Return True if applying the rules to `start` gives a superset of `goal`."""
        rules = self._rules
        reached = set(start)
        added = [_EMPTY_PREMISE, *start]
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
    """Run HKC, which skips each pair in the congruence closure of the finished and queued pairs.

    The number of pairs is exponential in the number of threads at worst. Testing one pair takes up
    to one pass over the rules for each thread.
    """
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
