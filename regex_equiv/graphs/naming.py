"""Converting automata with named states and characters to numbered states and classes."""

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
"""Disjoint sets of characters. The index of a set is its class number."""

_BYTES_PER_ROW = 60
_BYTES_PER_POINTER = 8


def char_set(symbols: Symbols) -> CharSet:
    """Return `symbols` as a CharSet. Raise UsageError if they are not single characters."""
    try:
        return symbols if isinstance(symbols, CharSet) else CharSet.of(symbols)
    except TypeError:
        raise UsageError(f"expected single characters or a CharSet, not {symbols!r}") from None


def chars_in(classes: Classes, mask: int) -> CharSet:
    """Return the union of the classes in `mask`."""
    # Disjoint bitmaps add up to their union.
    return CharSet(sum(classes[index].bits for index in bit_positions(mask)))


def in_code_point_order(alphabet: Alphabet) -> tuple[Classes, list[int]]:
    """Return the classes of `alphabet` sorted by first code point, and their original indexes."""
    sets = [alphabet.chars(1 << index) for index in range(alphabet.size)]
    order = sorted(range(alphabet.size), key=lambda index: lowest_bit(sets[index].bits))
    return tuple(sets[index] for index in order), order


def _partition(universe: CharSet, sets: Iterable[CharSet], budget: Budget) -> Classes:
    """Split `universe` into the classes that none of `sets` tells apart."""
    return in_code_point_order(Alphabet(universe, sets, (), budget))[0]


def _as_states(states: Any) -> list[State]:
    """Return one state or a collection of states as a list, and check the type of each."""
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
    """Check an automaton that a user wrote, and return its state names, classes and graph.

    `transitions` maps each state to a mapping from symbols to one or more states. The symbol "" or
    None is an ε-move. The alphabet defaults to the characters on the moves. Raise UsageError if the
    automaton is malformed.
    """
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
            raise UsageError(
                f"a move reads one character, not {symbols!r}; use a tuple for alternatives"
            )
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
        raise UsageError(f"the final state {unknown[0]!r} is not a state of the automaton")
    edges += [[] for _ in range(len(numbers) - len(edges))]
    return tuple(numbers), classes, Graph(edges, start_numbers, frozenset(number(finals)))


def over_common_classes(
    operands: list[tuple[TransitionTable, Classes]], more: Symbols, budget: Budget
) -> tuple[Classes, list[TransitionTable]]:
    """Return common classes for the `operands`, and each table, completed, over those classes.

    The classes cover the characters of all the operands, and the characters in `more`.
    """
    sets = [chars for _, classes in operands for chars in classes]
    universe = char_set(more)
    for chars in sets:
        universe |= chars
    common = _partition(universe, sets, budget)
    tables = []
    for table, classes in operands:
        budget.hold(len(table.rows) * (_BYTES_PER_ROW + _BYTES_PER_POINTER * len(common)))
        columns = [
            next((index for index, chars in enumerate(classes) if part <= chars), None)
            for part in common
        ]
        rows = [
            tuple(MISSING if index is None else row[index] for index in columns)
            for row in table.rows
        ]
        tables.append(table._replace(rows=rows).completed())
    return common, tables
