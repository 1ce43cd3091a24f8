"""The default procedure: union-find, plus congruence for as long as that pays its way."""

from ...graphs.union_find import UnionFind
from ...runtime.budget import Budget
from ..machines import Outcome, Pair, SearchProgress, Subsets, word_to
from ..published.congruence import Congruence

# Small questions are over before the congruence would repay its bookkeeping.
_PAIRS_BEFORE_CONGRUENCE = 24
# Rules that the congruence may try: so many for each pair met, and for each pair that it closes.
_CREDIT_PER_PAIR = 8
_CREDIT_PER_CLOSED_PAIR = 2_000
_INITIAL_CREDIT = 5_000


def shortest_difference(
    machine: Subsets,
    left: int,
    right: int,
    budget: Budget,
    *,
    classes: int | None = None,
    max_length: int | None = None,
    progress: SearchProgress | None = None,
) -> Outcome:
    """Search breadth first for a word, over the first `classes` classes, that one state accepts.

    A pair is skipped only if pairs reached by words no longer than its own imply it. Whatever
    tells it apart then tells one of those apart, so the word found is a shortest one.
    """
    accepts, successors = machine.accepts, machine.successors
    if left == right:
        return Outcome(None, 1)
    if accepts(left) != accepts(right):
        return Outcome([], 1)
    merged = UnionFind()
    merge = merged.merge
    merge(left, right)
    pairs, parents = [(left, right)], [0]
    sieve = None
    level = [0]
    visited = length = 0
    while level and length != max_length:
        if progress is not None and length > progress.length:
            progress.length = length
        length += 1
        first_new = len(pairs)
        for index in level:
            visited += 1
            budget.add_states(1, 400)
            left, right = pairs[index]
            row = successors(left) if classes is None else successors(left)[:classes]
            for pair in dict.fromkeys(zip(row, successors(right), strict=False)):
                left, right = pair
                if left != right and merge(left, right):
                    pairs.append(pair)
                    parents.append(index)
                    if accepts(left) != accepts(right):
                        word = word_to(machine, pairs, parents, len(pairs) - 1)
                        return Outcome(word, visited + 1)
        level = list(range(first_new, len(pairs)))
        if len(pairs) > _PAIRS_BEFORE_CONGRUENCE:
            sieve = sieve or _Sieve(machine, pairs, budget)
            level = sieve.unimplied(level)
    return Outcome(None, visited)


class _Sieve:
    """Drops from each level the pairs that follow from the others by congruence."""

    def __init__(self, machine: Subsets, pairs: list[Pair], budget: Budget) -> None:
        self._parts = machine.parts
        self._pairs = pairs
        self._congruence = Congruence(budget)
        self._credit = _INITIAL_CREDIT
        self._recorded = 0

    def _sets(self, index: int) -> tuple[frozenset[int], frozenset[int]]:
        left, right = self._pairs[index]
        return frozenset(self._parts(left)), frozenset(self._parts(right))

    def unimplied(self, level: list[int]) -> list[int]:
        parts, pairs = self._parts, self._pairs
        # Between single threads, union-find has already done most of what congruence could.
        if all(len(parts(state)) <= 1 for index in level for state in pairs[index]):
            return level
        congruence = self._congruence
        for index in range(self._recorded, level[0]):
            congruence.add(*self._sets(index))
        self._recorded = level[-1] + 1
        sets = {index: self._sets(index) for index in level}
        kept = []
        # Small pairs go first because large ones are unions of them.
        for index in sorted(level, key=lambda index: len(sets[index][0]) + len(sets[index][1])):
            self._credit += _CREDIT_PER_PAIR
            if congruence.work < self._credit and congruence.relates(*sets[index]):
                self._credit += _CREDIT_PER_CLOSED_PAIR
            else:
                congruence.add(*sets[index])
                kept.append(index)
        return sorted(kept)
