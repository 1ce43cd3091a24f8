"""From automata as people write them, with names and characters, to numbers."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..charset import NO_CHARS, CharSet, bit_positions, lowest_bit
from ..charset.alphabet import Alphabet
from ..errors import UsageError
from ..runtime.budget import Budget
from .numbered import EMPTY_WORD, MISSING, Graph, TransitionTable

State = str | int
Symbols = str | Iterable[str] | CharSet
Classes = tuple[CharSet, ...]


def char_set(symbols: Symbols) -> CharSet:
    try:
        return symbols if isinstance(symbols, CharSet) else CharSet.of(symbols)
    except TypeError:
        raise UsageError(f"expected single characters or a CharSet, not {symbols!r}") from None


def chars_in(classes: Classes, mask: int) -> CharSet:
    # Disjoint bitmaps add up to their union.
    return CharSet(sum(classes[index].bits for index in bit_positions(mask)))


def in_code_point_order(alphabet: Alphabet) -> tuple[Classes, list[int]]:
    """The classes of `alphabet` by their first characters, and the index that each has there."""
    sets = [alphabet.chars(1 << index) for index in range(alphabet.size)]
    order = sorted(range(alphabet.size), key=lambda index: lowest_bit(sets[index].bits))
    return tuple(sets[index] for index in order), order


def _partition(universe: CharSet, sets: Iterable[CharSet], budget: Budget) -> Classes:
    return in_code_point_order(Alphabet(universe, sets, (), budget))[0]


def _as_states(states: Any) -> list[State]:
    if isinstance(states, set | frozenset):
        # The order of a set of strings changes from run to run.
        found = sorted(states, key=str)
    else:
        is_several = isinstance(states, Iterable) and not isinstance(states, str)
        found = list(states) if is_several else [states]
    for state in found:
        if not isinstance(state, str | int) or isinstance(state, bool):
            raise UsageError(f"a state is a string or an integer, not {state!r}")
    return found


def numbered(
    transitions: Mapping[Any, Mapping[Any, Any]],
    starts: Any,
    finals: Any,
    alphabet: Symbols | None,
    budget: Budget,
) -> tuple[tuple[State, ...], Classes, Graph]:
    if not isinstance(transitions, Mapping) or not all(
        isinstance(moves, Mapping) for moves in transitions.values()
    ):
        raise UsageError("transitions must map each state to a mapping from symbols to states")
    numbers = {state: number for number, state in enumerate(_as_states(list(transitions)))}

    def number(states: Any) -> list[int]:
        budget.tick(4)
        return [numbers.setdefault(state, len(numbers)) for state in _as_states(states)]

    sets = {}
    for symbols in {symbols: None for moves in transitions.values() for symbols in moves}:
        if isinstance(symbols, str) and len(symbols) > 1:
            raise UsageError(f"a move reads one character, not {symbols!r}; a tuple gives a choice")
        if symbols not in ("", None):
            sets[symbols] = char_set(symbols)
    used = NO_CHARS
    for chars in sets.values():
        used |= chars
    universe = used if alphabet is None else char_set(alphabet)
    if not used <= universe:
        raise UsageError(f"{next(iter(used - universe))!r} is on a move but not in the alphabet")
    classes = _partition(universe, sets.values(), budget)
    masks = {
        symbols: sum(1 << index for index, part in enumerate(classes) if part.bits & chars.bits)
        for symbols, chars in sets.items()
    }
    start_numbers = frozenset(number(starts))
    edges = [
        [
            (masks.get(symbols, EMPTY_WORD), target)
            for symbols, targets in moves.items()
            if masks.get(symbols) != 0
            for target in number(targets)
        ]
        for moves in transitions.values()
    ]
    if unknown := [state for state in _as_states(finals) if state not in numbers]:
        raise UsageError(f"the final state {unknown[0]!r} is no state of the automaton")
    edges += [[] for _ in range(len(numbers) - len(edges))]
    return tuple(numbers), classes, Graph(edges, start_numbers, frozenset(number(finals)))


def refined(
    operands: list[tuple[TransitionTable, Classes]], more: Symbols, budget: Budget
) -> tuple[Classes, list[TransitionTable]]:
    """The tables, completed, over common classes that cover all their characters and `more`."""
    sets = [chars for _, classes in operands for chars in classes]
    universe = char_set(more)
    for chars in sets:
        universe |= chars
    common = _partition(universe, sets, budget)
    tables = []
    for table, classes in operands:
        budget.hold(len(table.rows) * (60 + 8 * len(common)))
        columns = [
            next((i for i, own in enumerate(classes) if part <= own), None) for part in common
        ]
        rows = [tuple(MISSING if i is None else row[i] for i in columns) for row in table.rows]
        tables.append(table._replace(rows=rows).completed())
    return common, tables
