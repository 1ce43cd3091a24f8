"""Questions about the language of a complete transition table.

In every function, `classes[i]` is the set of characters that column i of the table reads.
"""

from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from ..charset import CharSet
from ..charset.alphabet import in_reading_order, most_readable, readability
from ..runtime.budget import Budget
from .numbered import TransitionTable
from .union_find import UnionFind

_BYTES_PER_WORD = 200
_BYTES_PER_SET = 200
_BYTES_PER_SET_MEMBER = 40
_BYTES_PER_POINTER = 8
# CPython stores 30 bits of an integer in every 4 bytes.
_INTEGER_BITS_PER_BYTE = 7


def _letters(classes: Sequence[CharSet]) -> list[tuple[str, int]]:
    """Return (a readable character, class number) for each class, the most readable first."""
    letters = [(most_readable(chars), index) for index, chars in enumerate(classes)]
    return sorted(letters, key=lambda letter: readability(letter[0]))


def access_words(
    table: TransitionTable, classes: Sequence[CharSet], budget: Budget
) -> dict[int, str]:
    """Return a shortest string that leads to each reachable state."""
    letters = _letters(classes)
    words = {table.start: ""}
    order = [table.start]
    for state in order:
        budget.hold(_BYTES_PER_WORD + len(words[state]))
        for char, index in letters:
            if (target := table.rows[state][index]) not in words:
                words[target] = words[state] + char
                order.append(target)
    return words


def forward_closure(
    table: TransitionTable, classes: Sequence[CharSet], first: int, second: int
) -> tuple[str | None, UnionFind]:
    """Compute the least equivalence that joins `first` and `second` and is closed under moves.

    Return a shortest string accepted from just one of the two states, or None if they are
    equivalent, and the blocks of the equivalence. The blocks are incomplete if a string is found.
    This is Hopcroft and Karp's algorithm (1971), which takes almost linear time.
    """
    letters = _letters(classes)
    blocks = UnionFind()
    pairs = [(first, second, 0, "")]
    for position, (p, q, _, _) in enumerate(pairs):
        if (p in table.finals) != (q in table.finals):
            word = []
            while position:
                _, _, position, char = pairs[position]
                word.append(char)
            return "".join(reversed(word)), blocks
        if blocks.merge(p, q):
            pairs += [(table.rows[p][i], table.rows[q][i], position, char) for char, i in letters]
    return None, blocks


def useful_states(table: TransitionTable) -> set[int]:
    """Return the states that lie on a path from the start to a final state."""
    graph = table.graph()
    return graph.reachable() & graph.reversed().reachable()


def _reverse_topological_order(table: TransitionTable) -> list[int] | None:
    """Return the useful states, each after its successors, or None if they contain a cycle."""
    useful = useful_states(table)
    targets = {state: useful.intersection(table.rows[state]) for state in useful}
    try:
        return list(TopologicalSorter(targets).static_order())
    except CycleError:
        return None


def is_finite(table: TransitionTable) -> bool:
    """Return True if the table accepts finitely many strings."""
    return _reverse_topological_order(table) is not None


def count(
    table: TransitionTable, classes: Sequence[CharSet], length: int | None, budget: Budget
) -> int | None:
    """Return the number of accepted strings of `length`, or of any length if `length` is None.

    Return None if there are infinitely many.
    """
    sizes = list(map(len, classes))

    def sum_over_successors(state: int, counts: list[int]) -> int:
        total = sum(
            size * counts[target] for size, target in zip(sizes, table.rows[state], strict=True)
        )
        budget.tick(len(sizes) * (1 + total.bit_length() // 4096))
        return total

    counts = [int(state in table.finals) for state in range(len(table.rows))]
    if length is not None:
        for _ in range(length):
            budget.tick()
            counts = [sum_over_successors(state, counts) for state in range(len(counts))]
        return counts[table.start]
    order = _reverse_topological_order(table)
    if order is None:
        return None
    for state in order:
        counts[state] += sum_over_successors(state, counts)
        budget.hold(counts[state].bit_length() // _INTEGER_BITS_PER_BYTE)
    return counts[table.start]


def examples(table: TransitionTable, classes: Sequence[CharSet], budget: Budget) -> Iterator[str]:
    """Yield every accepted string, shortest first, and in reading order within each length."""
    useful = useful_states(table)
    sources = table.graph().reversed().edges
    # finishing[n] has the states from which some string of exactly n characters is accepted.
    finishing = [table.finals & useful]
    interned: dict[frozenset[int], frozenset[int]] = {}
    while finishing[-1]:
        if table.start in finishing[-1]:
            stages = finishing[-2::-1] if finishing[1:] else []
            yield from _strings_through(table, classes, stages, budget)
        predecessors = frozenset(source for state in finishing[-1] for _, source in sources[state])
        budget.tick(3 + len(predecessors))
        predecessors &= useful
        if predecessors not in interned:
            budget.hold(_BYTES_PER_SET + _BYTES_PER_SET_MEMBER * len(predecessors))
        budget.hold(_BYTES_PER_POINTER)
        finishing.append(interned.setdefault(predecessors, predecessors))


def _strings_through(
    table: TransitionTable, classes: Sequence[CharSet], stages: list[frozenset[int]], budget: Budget
) -> Iterator[str]:
    """Yield the strings whose character i leads to a state in `stages[i]`, for every i."""

    def moves(state: int, stage: frozenset[int]) -> Iterator[tuple[str, int]]:
        edges = [
            (chars, target)
            for chars, target in zip(classes, table.rows[state], strict=True)
            if target in stage
        ]
        for char in in_reading_order(CharSet(sum(chars.bits for chars, _ in edges))):
            yield char, next(target for chars, target in edges if char in chars)

    if not stages:
        yield ""
        return
    word = [""] * len(stages)
    pending = [moves(table.start, stages[0])]
    while pending:
        budget.tick(10 + len(classes))
        if (move := next(pending[-1], None)) is None:
            pending.pop()
            continue
        word[len(pending) - 1] = move[0]
        if len(pending) == len(stages):
            yield "".join(word)
        else:
            pending.append(moves(move[1], stages[len(pending)]))
