"""Four algorithms that minimise a complete DFA whose states are all reachable.

Each returns the partition of the states into blocks of equivalent states, and `quotient` builds the
minimal DFA from the blocks. Costs are for n states and k classes.
"""

from collections.abc import Callable, Iterator

from ..runtime.budget import Budget
from .morphisms import morphism
from .numbered import TransitionTable, crawl, subset_construction

Blocks = list[int]
"""For each state, a number that it shares with exactly the states equivalent to it."""

_BYTES_PER_TABLE_CELL = 80
_BYTES_PER_STATE = 300
_BYTES_PER_INVERSE_MOVE = 100


def marking_rounds(
    table: TransitionTable, budget: Budget
) -> Iterator[list[tuple[int, int, int | None]]]:
    """Yield, for each round of table filling, the pairs that the round marks as distinguishable.

    Each entry is (p, q, class) with p < q, where the class leads to a pair that was marked earlier.
    In the first round, which marks the pairs with just one final state, the class is None.
    """
    rows, finals, size = table.rows, table.finals, len(table.rows)
    budget.hold(_BYTES_PER_TABLE_CELL * size * size)
    pairs = [(p, q) for p in range(size) for q in range(p + 1, size)]
    marked = [bytearray(size) for _ in rows]
    newly_marked: list[tuple[int, int, int | None]]
    newly_marked = [(p, q, None) for p, q in pairs if (p in finals) != (q in finals)]
    while True:
        yield newly_marked
        for p, q, _ in newly_marked:
            marked[p][q] = marked[q][p] = True
        pairs = [(p, q) for p, q in pairs if not marked[p][q]]
        newly_marked = []
        for p, q in pairs:
            budget.tick(1 + table.width // 4)
            for index, (r, s) in enumerate(zip(rows[p], rows[q], strict=True)):
                if marked[r][s]:
                    newly_marked.append((p, q, index))
                    break
        if not newly_marked:
            return


def table_filling(table: TransitionTable, budget: Budget) -> Blocks:
    """Return the blocks by marking distinguishable pairs until nothing changes.

    This is the algorithm of Hopcroft and Ullman's textbook. It takes at most n rounds of O(kn²)
    time.
    """
    distinct: list[set[int]] = [set() for _ in table.rows]
    for newly_marked in marking_rounds(table, budget):
        for p, q, _ in newly_marked:
            distinct[q].add(p)
    return [next(p for p in range(q + 1) if p not in earlier) for q, earlier in enumerate(distinct)]


def moore(table: TransitionTable, budget: Budget) -> Blocks:
    """Return the blocks by Moore's algorithm (1956), in O(kn²) time.

    After round i, two states share a block if no word of length at most i distinguishes them.
    """
    blocks = [int(state in table.finals) for state in range(len(table.rows))]
    count = len(set(blocks))
    while True:
        budget.tick(len(blocks) * (1 + table.width // 8))
        numbers: dict[tuple[int, ...], int] = {}
        blocks = [
            numbers.setdefault((block, *map(blocks.__getitem__, row)), len(numbers))
            for block, row in zip(blocks, table.rows, strict=True)
        ]
        if len(numbers) == count:
            return blocks
        count = len(numbers)


def hopcroft(table: TransitionTable, budget: Budget) -> Blocks:
    """Return the blocks by Hopcroft's algorithm (1971), in O(kn log n) time.

    Blocks are split by the predecessors of a splitter block. Only the smaller half of a split block
    becomes a new splitter.
    """
    size = len(table.rows)
    budget.hold(size * (_BYTES_PER_STATE + _BYTES_PER_INVERSE_MOVE * table.width))
    inverses = []
    for column in zip(*table.rows, strict=True):
        sources: list[list[int]] = [[] for _ in range(size)]
        for state, target in enumerate(column):
            sources[target].append(state)
        inverses.append(sources)
    members = sorted([set(table.finals), set(range(size)) - table.finals], key=len, reverse=True)
    blocks = [int(state in members[1]) for state in range(size)]
    waiting = [1]
    while waiting:
        splitter = list(members[waiting.pop()])
        budget.tick(1 + len(splitter) * table.width)
        for sources in inverses:
            touched: dict[int, list[int]] = {}
            for target in splitter:
                for state in sources[target]:
                    if blocks[state] in touched:
                        touched[blocks[state]].append(state)
                    else:
                        touched[blocks[state]] = [state]
            for block, states in touched.items():
                rest = members[block]
                if len(states) == len(rest):
                    continue
                # The larger half keeps the old number, and so its place in `waiting`, if any.
                smaller = set(states)
                rest -= smaller
                if len(rest) < len(smaller):
                    members[block], smaller = smaller, rest
                for state in smaller:
                    blocks[state] = len(members)
                waiting.append(len(members))
                members.append(smaller)
    return blocks


def brzozowski(table: TransitionTable, budget: Budget) -> Blocks:
    """Return the blocks by Brzozowski's algorithm (1962): reverse and determinise, twice.

    The time is exponential in n at worst.
    """
    minimal = table
    for _ in range(2):
        minimal, _ = subset_construction(minimal.graph().reversed(), table.width, budget)
    # Each state's block is the state of the minimal DFA that the same words lead to.
    blocks = morphism(table, minimal, "morphism")
    assert blocks is not None
    return [blocks[state] for state in range(len(table.rows))]


MINIMIZERS: dict[str, Callable[[TransitionTable, Budget], Blocks]] = {
    "hopcroft": hopcroft,
    "moore": moore,
    "table-filling": table_filling,
    "brzozowski": brzozowski,
}


def quotient(
    table: TransitionTable, blocks: Blocks, budget: Budget
) -> tuple[TransitionTable, list[list[int]]]:
    """Return the canonically numbered DFA whose states are `blocks`, and each block's members."""
    members: dict[int, list[int]] = {}
    for state, block in enumerate(blocks):
        members.setdefault(block, []).append(state)
    minimal, order = crawl(
        blocks[table.start],
        lambda block: [blocks[target] for target in table.rows[members[block][0]]],
        lambda block: members[block][0] in table.finals,
        budget,
    )
    return minimal, [members[block] for block in order]
