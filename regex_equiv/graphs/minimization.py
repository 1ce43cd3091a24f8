"""Four ways to the minimal DFA, for a complete table of n reachable states and k classes."""

from collections.abc import Callable, Iterator

from ..runtime.budget import Budget
from .numbered import TransitionTable, crawl, subset_construction

Blocks = list[int]
"""For each state, a number that it shares with exactly the states equivalent to it."""


def marking_rounds(
    table: TransitionTable, budget: Budget
) -> Iterator[list[tuple[int, int, int | None]]]:
    """The pairs p < q that each round marks as distinct, with the class that shows it."""
    rows, finals, size = table.rows, table.finals, len(table.rows)
    budget.hold(80 * size * size)
    pairs = [(p, q) for p in range(size) for q in range(p + 1, size)]
    marked = [bytearray(size) for _ in rows]
    fresh: list[tuple[int, int, int | None]]
    fresh = [(p, q, None) for p, q in pairs if (p in finals) != (q in finals)]
    while True:
        yield fresh
        for p, q, _ in fresh:
            marked[p][q] = marked[q][p] = True
        pairs = [(p, q) for p, q in pairs if not marked[p][q]]
        fresh = []
        for p, q in pairs:
            budget.tick(1 + table.width // 4)
            for index, (r, s) in enumerate(zip(rows[p], rows[q], strict=True)):
                if marked[r][s]:
                    fresh.append((p, q, index))
                    break
        if not fresh:
            return


def table_filling(table: TransitionTable, budget: Budget) -> Blocks:
    """Mark pairs until nothing changes: O(kn²) a round, at most n rounds."""
    distinct: list[set[int]] = [set() for _ in table.rows]
    for fresh in marking_rounds(table, budget):
        for p, q, _ in fresh:
            distinct[q].add(p)
    return [next(p for p in range(q + 1) if p not in earlier) for q, earlier in enumerate(distinct)]


def moore(table: TransitionTable, budget: Budget) -> Blocks:
    """Approximation i joins the states that no word of length i tells apart: O(kn²)."""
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
    """Split by predecessors, and go on with the smaller half only: O(kn log n)."""
    size = len(table.rows)
    budget.hold(size * (300 + 100 * table.width))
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
                whole = members[block]
                if len(states) == len(whole):
                    continue
                # The larger half keeps the old number, and so its place in `waiting`, if any.
                smaller = set(states)
                whole -= smaller
                if len(whole) < len(smaller):
                    members[block], smaller = smaller, whole
                for state in smaller:
                    blocks[state] = len(members)
                waiting.append(len(members))
                members.append(smaller)
    return blocks


def brzozowski(table: TransitionTable, budget: Budget) -> Blocks:
    """Reverse and determinise, twice: exponential at worst."""
    minimal = table
    for _ in range(2):
        minimal, _ = subset_construction(minimal.graph().reversed(), table.width, budget)
    # The states of the result are the blocks; running both in step says which is whose.
    blocks = {table.start: minimal.start}
    order = [table.start]
    for state in order:
        for target, image in zip(table.rows[state], minimal.rows[blocks[state]], strict=True):
            if target not in blocks:
                blocks[target] = image
                order.append(target)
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
    """The canonically numbered automaton of the blocks, and the states in each."""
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
