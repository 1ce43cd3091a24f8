"""Questions about the strings that a complete table accepts. `classes` are its characters."""

from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from ..charset import CharSet
from ..charset.alphabet import in_reading_order, most_readable, readability
from ..runtime.budget import Budget
from .numbered import TransitionTable
from .union_find import UnionFind


def _letters(classes: Sequence[CharSet]) -> list[tuple[str, int]]:
    """A readable character for each class, the most readable first."""
    letters = [(most_readable(chars), index) for index, chars in enumerate(classes)]
    return sorted(letters, key=lambda letter: readability(letter[0]))


def access_words(
    table: TransitionTable, classes: Sequence[CharSet], budget: Budget
) -> dict[int, str]:
    """A shortest string that leads to each reachable state."""
    letters = _letters(classes)
    words = {table.start: ""}
    order = [table.start]
    for state in order:
        budget.hold(200 + len(words[state]))
        for char, index in letters:
            if (target := table.rows[state][index]) not in words:
                words[target] = words[state] + char
                order.append(target)
    return words


def forward_closure(
    table: TransitionTable, classes: Sequence[CharSet], first: int, second: int
) -> tuple[str | None, UnionFind]:
    """Close {(first, second)} under the moves, in almost linear time.

    Gives a shortest string that one of the two accepts, if the closure is not good.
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
    """The states on some accepting path."""
    graph = table.graph()
    return graph.reachable() & graph.reversed().reachable()


def _targets_first(table: TransitionTable) -> list[int] | None:
    """The useful states, each after those it leads to; None if they have a cycle."""
    useful = useful_states(table)
    targets = {state: useful.intersection(table.rows[state]) for state in useful}
    try:
        return list(TopologicalSorter(targets).static_order())
    except CycleError:
        return None


def is_finite(table: TransitionTable) -> bool:
    return _targets_first(table) is not None


def count(
    table: TransitionTable, classes: Sequence[CharSet], length: int | None, budget: Budget
) -> int | None:
    sizes = list(map(len, classes))

    def onward(state: int, counts: list[int]) -> int:
        total = sum(size * counts[to] for size, to in zip(sizes, table.rows[state], strict=True))
        budget.tick(len(sizes) * (1 + total.bit_length() // 4096))
        return total

    counts = [int(state in table.finals) for state in range(len(table.rows))]
    if length is not None:
        for _ in range(length):
            budget.tick()
            counts = [onward(state, counts) for state in range(len(counts))]
        return counts[table.start]
    order = _targets_first(table)
    if order is None:
        return None
    for state in order:
        counts[state] += onward(state, counts)
        budget.hold(counts[state].bit_length() // 7)
    return counts[table.start]


def examples(table: TransitionTable, classes: Sequence[CharSet], budget: Budget) -> Iterator[str]:
    """Every accepted string, shortest first, and in reading order within a length."""
    useful = useful_states(table)
    sources = table.graph().reversed().edges
    # finishing[n] is the states from which some string of exactly n characters is accepted.
    finishing = [table.finals & useful]
    distinct: dict[frozenset[int], frozenset[int]] = {}
    while finishing[-1]:
        if table.start in finishing[-1]:
            stages = finishing[-2::-1] if finishing[1:] else []
            yield from _strings_through(table, classes, stages, budget)
        before = frozenset(source for state in finishing[-1] for _, source in sources[state])
        budget.tick(3 + len(before))
        before &= useful
        if before not in distinct:
            budget.hold(200 + 40 * len(before))
        budget.hold(8)
        finishing.append(distinct.setdefault(before, before))


def _strings_through(
    table: TransitionTable, classes: Sequence[CharSet], stages: list[frozenset[int]], budget: Budget
) -> Iterator[str]:
    """The strings whose character i leads into `stages[i]`."""

    def moves(state: int, stage: frozenset[int]) -> Iterator[tuple[str, int]]:
        ways = [
            (chars, to) for chars, to in zip(classes, table.rows[state], strict=True) if to in stage
        ]
        for char in in_reading_order(CharSet(sum(chars.bits for chars, _ in ways))):
            yield char, next(to for chars, to in ways if char in chars)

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
