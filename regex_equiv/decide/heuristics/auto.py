"""The default procedure: union-find, plus congruence closure while that removes enough pairs."""

from ...graphs.union_find import UnionFind
from ...runtime.budget import Budget
from ..machines import Outcome, Pair, SearchProgress, Subsets, word_to
from ..published.congruence import Congruence

# On questions with fewer pairs than this, congruence closure costs more than it saves.
_PAIRS_BEFORE_CONGRUENCE = 24
# Congruence closure has a budget, counted in rules tried. The budget grows a little for each pair
# that is considered, and much more for each pair that turns out to be implied.
_RULES_PER_PAIR = 8
_RULES_PER_IMPLIED_PAIR = 2_000
_INITIAL_RULE_BUDGET = 5_000

_BYTES_PER_PAIR = 400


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
    """Search breadth first for a word that exactly one of the states `left` and `right` accepts.

    `classes` limits the word to the first so many classes. A pair is skipped only if it is implied
    by pairs that were reached by words of at most the same length. A suffix that distinguishes the
    skipped pair also distinguishes one of those pairs, so the word found is a shortest one.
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
    pair_filter = None
    level = [0]
    visited = length = 0
    while level and length != max_length:
        if progress is not None and length > progress.length:
            progress.length = length
        length += 1
        first_new = len(pairs)
        for index in level:
            visited += 1
            budget.add_states(1, _BYTES_PER_PAIR)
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
            pair_filter = pair_filter or _CongruenceFilter(machine, pairs, budget)
            level = pair_filter.unimplied(level)
    return Outcome(None, visited)


class _CongruenceFilter:
    """Removes from each level of the search the pairs that other pairs imply by congruence."""

    def __init__(self, machine: Subsets, pairs: list[Pair], budget: Budget) -> None:
        self._parts = machine.parts
        self._pairs = pairs
        self._congruence = Congruence(budget)
        self._rule_budget = _INITIAL_RULE_BUDGET
        self._recorded = 0

    def _thread_sets(self, index: int) -> tuple[frozenset[int], frozenset[int]]:
        left, right = self._pairs[index]
        return frozenset(self._parts(left)), frozenset(self._parts(right))

    def unimplied(self, level: list[int]) -> list[int]:
        """Return the indexes in `level` whose pairs are not shown to be implied by other pairs."""
        parts, pairs = self._parts, self._pairs
        # Between single threads, union-find has already done most of what congruence could.
        if all(len(parts(state)) <= 1 for index in level for state in pairs[index]):
            return level
        congruence = self._congruence
        for index in range(self._recorded, level[0]):
            congruence.add(*self._thread_sets(index))
        self._recorded = level[-1] + 1
        sets = {index: self._thread_sets(index) for index in level}
        kept = []
        # Small pairs go first because large ones are unions of them.
        for index in sorted(level, key=lambda index: len(sets[index][0]) + len(sets[index][1])):
            self._rule_budget += _RULES_PER_PAIR
            if congruence.work < self._rule_budget and congruence.relates(*sets[index]):
                self._rule_budget += _RULES_PER_IMPLIED_PAIR
            else:
                congruence.add(*sets[index])
                kept.append(index)
        return sorted(kept)
