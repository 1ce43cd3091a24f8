"""The public DFA and NFA types.

These types give names to states and characters. The algorithms are in the `graphs` package, where
states are numbers. A class is a set of characters that no move tells apart, and a mask is a bit set
of classes.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Any, NamedTuple, NoReturn, Self, Unpack

from ..charset import NO_CHARS, CharSet
from ..errors import OperandTypeError, UsageError, check_choice
from ..fileformats import DRAWINGS, WRITABLE, format_of, read, write
from ..fileformats.description import Description, ReadContext
from ..graphs import language, morphisms
from ..graphs.minimization import MINIMIZERS, quotient
from ..graphs.naming import Classes, State, Symbols, chars_in, numbered, over_common_classes
from ..graphs.numbered import (
    MISSING,
    Graph,
    TransitionTable,
    crawl,
    reachable_part,
    subset_construction,
)
from ..options import Options
from ..runtime.budget import Budget, Limits
from ..runtime.files import FilePath, write_atomically
from ..syntax.nodes import GivenAutomaton
from ..syntax.pattern import Pattern, Preference
from ..terms.printing import NOTATIONS
from ..text import as_text, counted, shorten
from .elimination import pattern_text
from .pictures import for_drawing, notebook_html

_SECONDS_TO_DRAW = 60


class Transition(NamedTuple):
    """A move of an automaton from the state `source` to the state `target`."""

    source: State
    chars: CharSet | None
    """The characters that the move reads, or None for an ε-move."""
    target: State


class Automaton:
    """The base class of DFA and NFA.

    Automata are immutable. Two are equal if they have the same type, alphabet, states, start
    states, final states and moves; use `equivalent` to compare the strings that they accept.
    Methods that have `**limits` take `timeout` and `max_states`, and raise LimitExceeded past
    either.

    `states` lists the names of the states. `classes` partitions `alphabet` into sets of characters
    that no move tells apart, in code point order.
    """

    states: tuple[State, ...]
    classes: Classes
    graph: Graph
    _labels: dict[State, str]

    def __init__(
        self,
        transitions: Mapping[Any, Mapping[Any, Any]],
        start: State | Iterable[State],
        finals: State | Iterable[State] = (),
        *,
        alphabet: Symbols | None = None,
        labels: Mapping[Any, str] | None = None,
    ) -> None:
        states, classes, graph = numbered(transitions, start, finals, alphabet, Budget(None, None))
        vars(self).update(states=states, classes=classes, graph=graph, _labels=dict(labels or {}))
        self._check()

    def _check(self) -> None:
        """Raise UsageError if the moves do not suit this kind of automaton."""

    @classmethod
    def _assemble(cls, **fields: Any) -> Self:
        """Return an automaton with the given attributes, without validating them."""
        machine = cls.__new__(cls)
        vars(machine).update(fields)
        return machine

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("an automaton is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("an automaton is immutable")

    @property
    def labels(self) -> Mapping[State, str]:
        """Return what each labelled state stands for, such as a derivative or a set of states."""
        return MappingProxyType(self._labels)

    @property
    def alphabet(self) -> CharSet:
        """Return the set of characters that the automaton reads."""
        return self.chars((1 << len(self.classes)) - 1)

    @property
    def starts(self) -> frozenset[State]:
        """Return the start states."""
        return frozenset(self.states[number] for number in self.graph.starts)

    @cached_property
    def finals(self) -> frozenset[State]:
        """Return the final (accepting) states."""
        return frozenset(self.states[number] for number in self.graph.finals)

    @cached_property
    def transitions(self) -> tuple[Transition, ...]:
        """Return the moves: one for all characters between two states, and one for each ε-move."""
        states, moves = self.states, self._description().moves()
        return tuple(
            Transition(states[source], chars, states[target]) for source, chars, target in moves
        )

    def _description(self) -> Description:
        """Return the automaton as the plain data that `fileformats` writes."""
        merged = vars(self).get("_merged", {})
        is_dfa = isinstance(self, DFA)
        return Description(self.states, self.classes, self.graph, is_dfa, self._labels, merged)

    def _as_pattern(self, options: Options, budget: Budget) -> Pattern:
        """Return the automaton as a Pattern, so that it can be an operand of a comparison."""
        edges, starts, finals = self.graph.without_empty_moves(budget)
        # Label 0 is the whole alphabet, so that every letter counts as occurring in the operand.
        labels = {(1 << len(self.classes)) - 1: 0}
        moves = [
            [(labels.setdefault(mask, len(labels)), target) for mask, target in outgoing]
            for outgoing in edges
        ]
        tree = GivenAutomaton(list(map(self.chars, labels)), moves, starts, finals, self.states)
        name = f"{type(self).__name__} with {counted(len(self.states), 'state')}"
        return Pattern("automaton", name, tree, universe=None, preference=Preference.NONE)

    def chars(self, mask: int) -> CharSet:
        """Return the characters of the classes in `mask`, where bit i stands for `classes[i]`."""
        return chars_in(self.classes, mask)

    def _identity(self) -> tuple[object, ...]:
        """Return the values that equality and hashing depend on."""
        moves = frozenset(self.transitions)
        return type(self), self.alphabet, frozenset(self.states), self.starts, self.finals, moves

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Automaton) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        sizes = counted(len(self.states), "state"), counted(len(self.alphabet), "character")
        return f"<{type(self).__name__} with {sizes[0]} over {sizes[1]}>"

    def __str__(self) -> str:
        return self.dumps("table")

    def _repr_html_(self) -> str:
        return notebook_html(self._description())

    def __reduce__(self) -> tuple[Any, ...]:
        return from_text, (self.dumps("json"), "json", "the pickle")

    def _class_indexes(self, string: str | bytes) -> list[int]:
        """Return the class index of each character, or MISSING for one outside the alphabet."""
        if not isinstance(string, str | bytes):
            raise OperandTypeError(f"an automaton reads a string, not {type(string).__name__}")
        text = as_text(string)
        indexes = {
            char: next(
                (index for index, chars in enumerate(self.classes) if char in chars), MISSING
            )
            for char in set(text)
        }
        return [indexes[char] for char in text]

    def accepts(self, string: str | bytes) -> bool:
        """Return True if the whole string is accepted. A character outside the alphabet rejects."""
        graph = self.graph
        current = graph.closure(graph.starts)
        for index in self._class_indexes(string):
            bit = 0 if index == MISSING else 1 << index
            current = graph.closure(
                target for state in current for mask, target in graph.edges[state] if mask & bit
            )
        return not current.isdisjoint(graph.finals)

    def _set_text(self, numbers: Iterable[int]) -> str:
        """Return the names of the numbered states in set notation, such as "{p,q}"."""
        return "{" + ",".join(str(self.states[number]) for number in sorted(numbers)) + "}"

    def determinize(self, **limits: Unpack[Limits]) -> "DFA":
        """Return the DFA of the subset construction.

        Its states are numbers, and each is labelled with its subset of the original states.
        """
        table, subsets = subset_construction(self.graph, len(self.classes), Budget(**limits))
        return DFA.from_table(table, self.classes, map(self._set_text, subsets))

    def _complete_table(self, budget: Budget) -> TransitionTable:
        """Return a deterministic transition table for the same strings, with no missing moves."""
        return subset_construction(self.graph, len(self.classes), budget)[0]

    def minimize(self, algorithm: str = "hopcroft", **limits: Unpack[Limits]) -> "DFA":
        """Return the minimal complete DFA, by `determinize` followed by `DFA.minimize`."""
        return self.determinize(**limits).minimize(algorithm, **limits)

    def reverse(self) -> "NFA":
        """Return an NFA that accepts the same strings read backwards."""
        graph = self.graph.reversed()
        return NFA._assemble(states=self.states, classes=self.classes, graph=graph, _labels={})

    def complement(self, alphabet: Symbols = NO_CHARS, **limits: Unpack[Limits]) -> "DFA":
        """Return a DFA for the strings that this automaton rejects.

        The strings are over this automaton's alphabet, extended with the characters of `alphabet`.
        """
        budget = Budget(**limits)
        classes, (table,) = over_common_classes(
            [(self._complete_table(budget), self.classes)], alphabet, budget
        )
        finals = frozenset(range(len(table.rows))) - table.finals
        return DFA.from_table(table._replace(finals=finals), classes)

    def union(self, other: "Automaton", **limits: Unpack[Limits]) -> "DFA":
        """Return a DFA, over both alphabets, for the strings that either automaton accepts."""
        return self._product(other, lambda left, right: left or right, Budget(**limits))

    def intersection(self, other: "Automaton", **limits: Unpack[Limits]) -> "DFA":
        """Return a DFA, over both alphabets, for the strings that both automata accept."""
        return self._product(other, lambda left, right: left and right, Budget(**limits))

    def difference(self, other: "Automaton", **limits: Unpack[Limits]) -> "DFA":
        """Return a DFA, over both alphabets, for the strings accepted here but not by `other`."""
        return self._product(other, lambda left, right: left and not right, Budget(**limits))

    __or__, __and__, __sub__, __invert__ = union, intersection, difference, complement

    def _product(
        self, other: "Automaton", is_final: Callable[[bool, bool], bool], budget: Budget
    ) -> "DFA":
        """Return the product DFA. `is_final` is told whether each state of a pair is final."""
        if not isinstance(other, Automaton):
            raise OperandTypeError(f"expected an automaton, not {type(other).__name__}; see to_dfa")
        operands = [(machine._complete_table(budget), machine.classes) for machine in (self, other)]
        classes, (left, right) = over_common_classes(operands, NO_CHARS, budget)
        table, _ = crawl(
            (left.start, right.start),
            lambda pair: list(zip(left.rows[pair[0]], right.rows[pair[1]], strict=True)),
            lambda pair: is_final(pair[0] in left.finals, pair[1] in right.finals),
            budget,
        )
        return DFA.from_table(table, classes)

    def is_empty(self) -> bool:
        """Return True if no string is accepted."""
        return self.graph.reachable().isdisjoint(self.graph.finals)

    def is_finite(self, **limits: Unpack[Limits]) -> bool:
        """Return True if only finitely many strings are accepted."""
        return language.is_finite(self._complete_table(Budget(**limits)))

    def count(self, length: int | None = None, **limits: Unpack[Limits]) -> int | None:
        """Return the number of accepted strings, or None if there are infinitely many.

        With `length`, count only the strings of exactly that length.
        """
        if length is not None and length < 0:
            raise UsageError(f"a length cannot be {length}")
        budget = Budget(**limits)
        return language.count(self._complete_table(budget), self.classes, length, budget)

    def examples(self, **limits: Unpack[Limits]) -> Iterator[str]:
        """Return an iterator over every accepted string, shortest first.

        An explicit `timeout` covers all the strings together. The default timeout applies to each
        string separately.
        """
        budget = Budget(**limits)
        strings = language.examples(self._complete_table(budget), self.classes, budget)
        return budget.paused_between(strings, renew="timeout" not in limits)

    def to_regex(self, dialect: str = "python", **limits: Unpack[Limits]) -> str:
        """Return a pattern that matches, as whole strings, exactly the accepted strings.

        `dialect` is "python" or "textbook".
        """
        check_choice("dialect", dialect, NOTATIONS)
        return pattern_text(self.graph, self.classes, dialect, Budget(**limits))

    def dumps(
        self, format: str = "json", *, dead_state: bool | None = None, **limits: Unpack[Limits]
    ) -> str:
        """Return the automaton as "json", "table", "jff", "dot", "svg" or "regex" text.

        `dead_state` says whether a drawing shows the dead state. By default it is shown unless it
        would clutter the drawing.
        """
        check_choice("format", format, tuple(name for name in WRITABLE if name != "png"))
        return rendered(self, format, dead_state, **limits).decode()

    def save(
        self,
        path: FilePath,
        format: str | None = None,
        *,
        dead_state: bool | None = None,
        **limits: Unpack[Limits],
    ) -> None:
        """Write the automaton to a file, replacing the file atomically.

        `format` is "png" or one of the formats of `dumps`; by default the extension of `path`
        decides. `dead_state` is as for `dumps`.
        """
        write_atomically(path, rendered(self, format or format_of(path), dead_state, **limits))


class NFA(Automaton):
    """A nondeterministic finite automaton, which may have ε-moves and several start states.

    `transitions` maps each state to {symbols: a state or a set of states}. States are strings or
    integers. Symbols are one character, a tuple of characters, a CharSet, or "" for an ε-move. For
    example, `NFA({0: {"a": {0, 1}}}, start=0, finals={1})` accepts a+.
    """

    @classmethod
    def from_graph(cls, graph: Graph, classes: Classes, labels: Iterable[str] = ()) -> "NFA":
        """Return the NFA of `graph`, with states named by number and `labels` in that order."""
        states = tuple(range(len(graph.edges)))
        return cls._assemble(
            states=states, classes=classes, graph=graph, _labels=dict(enumerate(labels))
        )

    def is_deterministic(self) -> bool:
        """Return True if there is one start state, no ε-move and never a choice of moves."""
        return self.graph.is_deterministic()

    def as_dfa(self, merged: Mapping[State, tuple[State, ...]] | None = None) -> "DFA":
        """Return a DFA with the same states and moves, or raise UsageError if nondeterministic.

        `merged` becomes the DFA's attribute of that name.
        """
        dfa = DFA._assemble(**vars(self), _merged=dict(merged or {}))
        dfa._check()
        return dfa

    def reachable(self) -> "NFA":
        """Return this NFA without the states that no string leads to."""
        return NFA._assemble(**_restricted_fields(self, self.graph.reachable()))


def _restricted_fields(machine: Automaton, kept: set[int]) -> dict[str, Any]:
    """Return the attributes of `machine` with only the states `kept`. No move may leave `kept`."""
    edges, starts, finals = machine.graph
    numbers = {old: new for new, old in enumerate(sorted(kept))}
    states = tuple(machine.states[old] for old in numbers)
    graph = Graph(
        [[(mask, numbers[target]) for mask, target in edges[old]] for old in numbers],
        frozenset(numbers[old] for old in starts),
        frozenset(numbers[old] for old in finals & kept),
    )
    labels = {state: machine.labels[state] for state in states if state in machine.labels}
    return {"states": states, "classes": machine.classes, "graph": graph, "_labels": labels}


class DFA(Automaton):
    """A deterministic finite automaton. A string that needs a missing move is rejected.

    `transitions` maps each state to {symbols: a state}. States are strings or integers. Symbols are
    one character, a tuple of characters or a CharSet. For example, `DFA({0: {"a": 1}, 1: {"a": 1}},
    start=0, finals={1})` accepts a+.
    """

    _merged: dict[State, tuple[State, ...]]

    @classmethod
    def from_table(
        cls, table: TransitionTable, classes: Classes, labels: Iterable[str] = ()
    ) -> "DFA":
        """Return the DFA of `table`, with states named by number and `labels` in that order."""
        states = tuple(range(len(table.rows)))
        return cls._assemble(
            states=states, classes=classes, table=table, _labels=dict(enumerate(labels))
        )

    @cached_property
    def graph(self) -> Graph:  # type: ignore[override]
        """Return the moves as lists of edges between state numbers."""
        return self.table.graph()

    @cached_property
    def table(self) -> TransitionTable:
        """Return the moves as a table with a row for each state and a column for each class."""
        if len(self.graph.starts) != 1:
            raise UsageError("a DFA has exactly one start state; an NFA may have several")
        if (state := self.graph.first_choice()) is not None:
            raise UsageError(
                f"state {self.states[state]!r} has an ε-move or a choice of moves; use an NFA"
            )
        return self.graph.as_table(len(self.classes))

    def _check(self) -> None:
        # Building the table raises UsageError if the moves are not deterministic.
        vars(self)["table"] = self.table

    @property
    def start(self) -> State:
        """Return the start state."""
        return self.states[self.table.start]

    @property
    def merged(self) -> Mapping[State, tuple[State, ...]]:
        """Return, for each state, the original states that `minimize` merged into it.

        In a DFA that did not come from `minimize`, each state stands for itself.
        """
        merged = vars(self).get("_merged") or {state: (state,) for state in self.states}
        return MappingProxyType(merged)

    def _state_number(self, state: State) -> int:
        """Return the index of `state`. Names that print alike, such as 1 and "1", also match."""
        names = list(map(str, self.states))
        if state not in self.states and str(state) not in names:
            raise UsageError(f"there is no state {state!r}")
        return self.states.index(state) if state in self.states else names.index(str(state))

    def _checked_class_indexes(self, string: str) -> list[int]:
        """Return the class index of each character; raise UsageError if one has no class."""
        word = self._class_indexes(string)
        if MISSING in word:
            raise UsageError(f"{string[word.index(MISSING)]!r} is not in the automaton's alphabet")
        return word

    def _path(self, string: str) -> list[int]:
        """Return the numbers of the states that `string` visits in the completed automaton."""
        table = self.table.completed()
        path = [table.start]
        for index in self._checked_class_indexes(string):
            path.append(table.rows[path[-1]][index])
        return path

    def state_after(self, string: str) -> State | None:
        """Return the state that `string` leads to from the start, or None if a move is missing."""
        number = self._path(string)[-1]
        return self.states[number] if number < len(self.states) else None

    def _complete_table(self, budget: Budget) -> TransitionTable:
        return self.table.completed()

    def reachable(self) -> "DFA":
        """Return this DFA without the states that no string leads to."""
        return DFA._assemble(**_restricted_fields(self, self.graph.reachable()))

    def complete(self, alphabet: Symbols = NO_CHARS) -> "DFA":
        """Return an equivalent DFA in which the missing moves lead to a new state named ∅.

        The characters of `alphabet` are added to the alphabet first.
        """
        classes, (table,) = over_common_classes(
            [(self.table, self.classes)], alphabet, Budget(None, None)
        )
        sink = "∅"
        while sink in self.states:
            sink += "'"
        states = (*self.states, sink)[: len(table.rows)]
        return DFA._assemble(states=states, classes=classes, table=table, _labels=self._labels)

    def minimize(self, algorithm: str = "hopcroft", **limits: Unpack[Limits]) -> "DFA":
        """Return the minimal complete DFA, with its states numbered breadth first.

        The result's `merged` says which states were merged. The algorithms "hopcroft", "moore",
        "table-filling" and "brzozowski" all give the same result.
        """
        check_choice("algorithm", algorithm, tuple(MINIMIZERS))
        budget = Budget(**limits)
        table, originals = reachable_part(self.table.completed(), budget)
        # The states were counted once above, and must not count twice against `max_states`.
        budget.states = 0
        blocks = MINIMIZERS[algorithm](table, budget)
        minimal, members = quotient(table, blocks, budget)
        size = len(self.states)
        numbers = [
            sorted(original for member in block if (original := originals[member]) < size)
            for block in members
        ]
        result = DFA.from_table(minimal, self.classes, map(self._set_text, numbers))
        vars(result)["_merged"] = {
            state: tuple(self.states[number] for number in block)
            for state, block in enumerate(numbers)
        }
        return result

    def distinguishing_word(self, first: State, second: State) -> str | None:
        """Return a shortest string that is accepted from exactly one of two states.

        Return None if the states are equivalent.
        """
        pair = self._state_number(first), self._state_number(second)
        return language.forward_closure(self.table.completed(), self.classes, *pair)[0]

    def forward_closure(self, first: State, second: State) -> list[tuple[State, ...]] | None:
        """Return the groups of states that must be merged if `first` and `second` are merged.

        These are the classes of the least equivalence relation that relates the two states and is
        closed under the moves. Return None if the two states are not equivalent.
        """
        pair = self._state_number(first), self._state_number(second)
        word, blocks = language.forward_closure(self.table.completed(), self.classes, *pair)
        members: dict[int, list[State]] = {}
        for number, state in enumerate(self.states):
            members.setdefault(blocks.find(number), []).append(state)
        return list(map(tuple, members.values())) if word is None else None

    def nerode_classes(self, **limits: Unpack[Limits]) -> list[str]:
        """Return a shortest string of each Myhill–Nerode class.

        `separating_suffix` gives a suffix that distinguishes any two of these strings.
        """
        minimal = self.minimize(**limits)
        return list(
            language.access_words(minimal.table, minimal.classes, Budget(**limits)).values()
        )

    def separating_suffix(self, first: str, second: str) -> str | None:
        """Return a shortest z such that exactly one of `first + z` and `second + z` is accepted.

        Return None if there is no such suffix.
        """
        pair = self._path(first)[-1], self._path(second)[-1]
        return language.forward_closure(self.table.completed(), self.classes, *pair)[0]

    def in_same_class(self, first: str, second: str) -> bool:
        """Return True if the two strings are in the same Myhill–Nerode class."""
        return self.separating_suffix(first, second) is None

    def congruence_classes(self, **limits: Unpack[Limits]) -> list[str]:
        """Return a shortest string of each equivalence class of `are_congruent`.

        There are at most nⁿ classes for n states. For a minimal DFA, they are the elements of the
        language's syntactic monoid.
        """
        budget = Budget(**limits)
        monoid = morphisms.transition_monoid(self.table.completed(), budget)
        return list(language.access_words(monoid, self.classes, budget).values())

    def are_congruent(self, first: str, second: str) -> bool:
        """Return True if, from every reachable state, both strings lead to the same state."""
        table, _ = reachable_part(self.table.completed(), Budget(None, None))
        words = self._checked_class_indexes(first), self._checked_class_indexes(second)
        return morphisms.action(table, words[0]) == morphisms.action(table, words[1])

    def pump(self, string: str) -> tuple[str, str, str]:
        """Split an accepted string into (u, x, v) so that `u + x * i + v` is accepted for all i.

        As in the pumping lemma, x is not empty and the length of u + x is at most the number of
        states. Raises UsageError if the string is rejected or visits no state twice.
        """
        if not self.accepts(string):
            raise UsageError(
                f"only an accepted string can be pumped, and '{shorten(string)}' is not"
            )
        seen: dict[int, int] = {}
        for end, state in enumerate(self._path(string)):
            if (start := seen.setdefault(state, end)) != end:
                return string[:start], string[start:end], string[end:]
        raise UsageError(
            f"'{shorten(string)}' visits no state twice; "
            f"any accepted string of {len(self.states)} or more characters does"
        )

    def morphism_to(self, other: "DFA", kind: str = "morphism") -> dict[State, State] | None:
        """Return the map of reachable states into `other` that preserves the start and the moves.

        There is at most one such map; return None if there is none of the given `kind`. A
        "morphism" ignores final states. An "F-map" takes final states to final states, a "B-map"
        takes only final states to final states, and a "proper" morphism does both. Missing moves go
        to a state named ∅.
        """
        check_choice("kind", kind, morphisms.KINDS)
        source, target = self.complete(other.alphabet), other.complete(self.alphabet)
        operands = [(machine.table, machine.classes) for machine in (source, target)]
        _, (left, right) = over_common_classes(operands, NO_CHARS, Budget(None, None))
        images = morphisms.morphism(left, right, kind)
        if images is None:
            return None
        return {source.states[state]: target.states[image] for state, image in images.items()}

    def isomorphism_to(self, other: "DFA") -> dict[State, State] | None:
        """Return the renaming of states that turns this DFA into `other`, or None if none does.

        Only the reachable states of each are considered.
        """
        if self.alphabet != other.alphabet or other.morphism_to(self, "proper") is None:
            return None
        return self.morphism_to(other, "proper")


def from_description(description: Description) -> DFA | NFA:
    """Return the automaton for a description that `fileformats` has read."""
    states, classes, graph, is_dfa, labels, merged = description
    nfa = NFA._assemble(states=states, classes=classes, graph=graph, _labels=dict(labels))
    return nfa.as_dfa(merged) if is_dfa else nfa


def from_text(text: str, format: str, name: str) -> DFA | NFA:
    """Restore a pickled automaton. Stored pickles rely on this function's name and arguments."""
    description = read(text, format, ReadContext(name, Budget(None, None)))
    assert isinstance(description, Description)
    return from_description(description)


def rendered(
    machine: Automaton, format: str, dead_state: bool | None, **limits: Unpack[Limits]
) -> bytes:
    """Return the contents of a file that holds `machine` in `format`.

    Without an explicit `timeout`, only "regex", "svg" and "png" have one, because only they can
    take far more work than the automaton's size suggests.
    """
    check_choice("format", format, WRITABLE)
    if format == "regex":
        return (machine.to_regex(**limits) + "\n").encode()
    limits.setdefault("timeout", _SECONDS_TO_DRAW if format in DRAWINGS else None)
    description = machine._description()
    if format in ("dot", *DRAWINGS):
        description = for_drawing(description, dead_state)
    return write(description, format, Budget(**limits))
