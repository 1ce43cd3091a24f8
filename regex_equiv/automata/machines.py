"""The DFA and NFA types. They name states and characters; the algorithms are in other modules."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Any, NamedTuple, NoReturn, Self, Unpack

from ..charset import NO_CHARS, CharSet
from ..errors import OperandTypeError, UsageError, check_choice
from ..fileformats import DRAWINGS, WRITABLE, format_of, read, write
from ..fileformats.description import Description, Reading
from ..graphs import language, morphisms
from ..graphs.minimization import MINIMIZERS, quotient
from ..graphs.naming import Classes, State, Symbols, chars_in, numbered, refined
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
from ..syntax.pattern import Pattern
from ..terms.printing import NOTATIONS
from ..text import as_text, counted, shorten
from .elimination import pattern_text
from .pictures import for_drawing, notebook_html

_SECONDS_TO_DRAW = 60


class Transition(NamedTuple):
    source: State
    chars: CharSet | None
    """None for an ε-move."""
    target: State


class Automaton:
    """What DFAs and NFAs share. They are immutable, and equal if they are written alike.

    `classes` is a partition of `alphabet` that every move respects, in code point order.
    `labels` says what states stand for, such as a derivative or a set of other states.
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
        machine = cls.__new__(cls)
        vars(machine).update(fields)
        return machine

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("an automaton is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError("an automaton is immutable")

    @property
    def labels(self) -> Mapping[State, str]:
        return MappingProxyType(self._labels)

    @property
    def alphabet(self) -> CharSet:
        return self.chars((1 << len(self.classes)) - 1)

    @property
    def starts(self) -> frozenset[State]:
        return frozenset(self.states[number] for number in self.graph.starts)

    @cached_property
    def finals(self) -> frozenset[State]:
        return frozenset(self.states[number] for number in self.graph.finals)

    @cached_property
    def transitions(self) -> tuple[Transition, ...]:
        """One for each two states that characters lead between, and one for each ε-move."""
        states, moves = self.states, self._description().moves()
        return tuple(Transition(states[source], chars, states[to]) for source, chars, to in moves)

    def _description(self) -> Description:
        merged = vars(self).get("_merged", {})
        is_dfa = isinstance(self, DFA)
        return Description(self.states, self.classes, self.graph, is_dfa, self._labels, merged)

    def _as_pattern(self, options: Options, budget: Budget) -> Pattern:
        edges, starts, finals = self.graph.without_empty_moves(budget)
        # The alphabet is a label too, so that its letters count as occurring in the operand.
        labels = {(1 << len(self.classes)) - 1: 0}
        moves = [[(labels.setdefault(mask, len(labels)), to) for mask, to in out] for out in edges]
        tree = GivenAutomaton(list(map(self.chars, labels)), moves, starts, finals, self.states)
        name = f"{type(self).__name__} with {counted(len(self.states), 'state')}"
        return Pattern("automaton", name, tree, universe=None, ordered=False)

    def chars(self, mask: int) -> CharSet:
        """The characters of the classes in `mask`."""
        return chars_in(self.classes, mask)

    def _identity(self) -> tuple[object, ...]:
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

    def _word(self, string: str | bytes) -> list[int]:
        """The class of each character, or MISSING for one outside the alphabet."""
        if not isinstance(string, str | bytes):
            raise OperandTypeError(f"an automaton reads a string, not {type(string).__name__}")
        text = as_text(string)
        indexes = {
            char: next((i for i, chars in enumerate(self.classes) if char in chars), MISSING)
            for char in set(text)
        }
        return [indexes[char] for char in text]

    def accepts(self, string: str | bytes) -> bool:
        graph = self.graph
        current = graph.closure(graph.starts)
        for index in self._word(string):
            bit = 0 if index == MISSING else 1 << index
            current = graph.closure(
                to for at in current for mask, to in graph.edges[at] if mask & bit
            )
        return not current.isdisjoint(graph.finals)

    def _set_text(self, numbers: Iterable[int]) -> str:
        return "{" + ",".join(str(self.states[number]) for number in sorted(numbers)) + "}"

    def determinize(self, **limits: Unpack[Limits]) -> "DFA":
        """The subset construction. States are numbered, and labelled with their subsets."""
        table, subsets = subset_construction(self.graph, len(self.classes), Budget(**limits))
        return DFA.from_table(table, self.classes, map(self._set_text, subsets))

    def _complete_table(self, budget: Budget) -> TransitionTable:
        return subset_construction(self.graph, len(self.classes), budget)[0]

    def minimize(self, algorithm: str = "hopcroft", **limits: Unpack[Limits]) -> "DFA":
        return self.determinize(**limits).minimize(algorithm, **limits)

    def reverse(self) -> "NFA":
        """An automaton for the same strings read backwards."""
        graph = self.graph.reversed()
        return NFA._assemble(states=self.states, classes=self.classes, graph=graph, _labels={})

    def complement(self, alphabet: Symbols = NO_CHARS, **limits: Unpack[Limits]) -> "DFA":
        """The other strings over this automaton's alphabet, and over `alphabet` if given."""
        budget = Budget(**limits)
        classes, (table,) = refined(
            [(self._complete_table(budget), self.classes)], alphabet, budget
        )
        finals = frozenset(range(len(table.rows))) - table.finals
        return DFA.from_table(table._replace(finals=finals), classes)

    def union(self, other: "Automaton", **limits: Unpack[Limits]) -> "DFA":
        return self._product(other, lambda left, right: left or right, Budget(**limits))

    def intersection(self, other: "Automaton", **limits: Unpack[Limits]) -> "DFA":
        return self._product(other, lambda left, right: left and right, Budget(**limits))

    def difference(self, other: "Automaton", **limits: Unpack[Limits]) -> "DFA":
        return self._product(other, lambda left, right: left and not right, Budget(**limits))

    __or__, __and__, __sub__, __invert__ = union, intersection, difference, complement

    def _product(
        self, other: "Automaton", keep: Callable[[bool, bool], bool], budget: Budget
    ) -> "DFA":
        if not isinstance(other, Automaton):
            raise OperandTypeError(f"expected an automaton, not {type(other).__name__}; see to_dfa")
        operands = [(machine._complete_table(budget), machine.classes) for machine in (self, other)]
        classes, (left, right) = refined(operands, NO_CHARS, budget)
        table, _ = crawl(
            (left.start, right.start),
            lambda pair: list(zip(left.rows[pair[0]], right.rows[pair[1]], strict=True)),
            lambda pair: keep(pair[0] in left.finals, pair[1] in right.finals),
            budget,
        )
        return DFA.from_table(table, classes)

    def is_empty(self) -> bool:
        return self.graph.reachable().isdisjoint(self.graph.finals)

    def is_finite(self, **limits: Unpack[Limits]) -> bool:
        return language.is_finite(self._complete_table(Budget(**limits)))

    def count(self, length: int | None = None, **limits: Unpack[Limits]) -> int | None:
        """How many strings are accepted, or how many of one length. None means infinitely many."""
        if length is not None and length < 0:
            raise UsageError(f"a length cannot be {length}")
        budget = Budget(**limits)
        return language.count(self._complete_table(budget), self.classes, length, budget)

    def examples(self, **limits: Unpack[Limits]) -> Iterator[str]:
        """Every accepted string, shortest first.

        A `timeout` that is given is for all of them together, and the default one for each.
        """
        budget = Budget(**limits)
        strings = language.examples(self._complete_table(budget), self.classes, budget)
        return budget.paused_between(strings, renew="timeout" not in limits)

    def to_regex(self, dialect: str = "python", **limits: Unpack[Limits]) -> str:
        """A pattern, in the python or the textbook dialect, that matches the same whole strings."""
        check_choice("dialect", dialect, NOTATIONS)
        return pattern_text(self.graph, self.classes, dialect, Budget(**limits))

    def dumps(
        self, format: str = "json", *, dead_state: bool | None = None, **limits: Unpack[Limits]
    ) -> str:
        """As "json", "table", "jff", "dot", "svg" or "regex"."""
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
        """Write a file, whole or not at all. Without `format`, the extension says which."""
        write_atomically(path, rendered(self, format or format_of(path), dead_state, **limits))


class NFA(Automaton):
    """`transitions` maps a state to {symbols: a state or a set of states}; "" is an ε-move.

    States are strings or integers. Symbols are one character, a tuple of them or a CharSet.
    """

    @classmethod
    def from_graph(cls, graph: Graph, classes: Classes, labels: Iterable[str] = ()) -> "NFA":
        states = tuple(range(len(graph.edges)))
        return cls._assemble(
            states=states, classes=classes, graph=graph, _labels=dict(enumerate(labels))
        )

    def is_deterministic(self) -> bool:
        """Whether there is one start, no ε-move, and never a choice of moves."""
        return self.graph.is_deterministic()

    def as_dfa(self, merged: Mapping[State, tuple[State, ...]] | None = None) -> "DFA":
        """The same states and moves as a DFA; they must be deterministic already."""
        dfa = DFA._assemble(**vars(self), _merged=dict(merged or {}))
        dfa._check()
        return dfa

    def reachable(self) -> "NFA":
        """Without the states that no string leads to."""
        return NFA._assemble(**_restricted(self, self.graph.reachable()))


def _restricted(machine: Automaton, kept: set[int]) -> dict[str, Any]:
    """The fields of `machine` with only the states `kept`, which no move leaves."""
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
    """`transitions` maps a state to {symbols: a state}. A missing move rejects.

    States are strings or integers. Symbols are one character, a tuple of them or a CharSet.
    """

    _merged: dict[State, tuple[State, ...]]

    @classmethod
    def from_table(
        cls, table: TransitionTable, classes: Classes, labels: Iterable[str] = ()
    ) -> "DFA":
        states = tuple(range(len(table.rows)))
        return cls._assemble(
            states=states, classes=classes, table=table, _labels=dict(enumerate(labels))
        )

    @cached_property
    def graph(self) -> Graph:  # type: ignore[override]
        return self.table.graph()

    @cached_property
    def table(self) -> TransitionTable:
        if len(self.graph.starts) != 1:
            raise UsageError("a DFA has exactly one start state; an NFA may have several")
        if (state := self.graph.first_choice()) is not None:
            raise UsageError(
                f"state {self.states[state]!r} has an ε-move or a choice of moves; use an NFA"
            )
        return self.graph.as_table(len(self.classes))

    def _check(self) -> None:
        # Building the table finds any choice of moves.
        vars(self)["table"] = self.table

    @property
    def start(self) -> State:
        return self.states[self.table.start]

    @property
    def merged(self) -> Mapping[State, tuple[State, ...]]:
        """After `minimize`, the states of the original that each state stands for."""
        merged = vars(self).get("_merged") or {state: (state,) for state in self.states}
        return MappingProxyType(merged)

    def _number(self, state: State) -> int:
        names = list(map(str, self.states))
        if state not in self.states and str(state) not in names:
            raise UsageError(f"there is no state {state!r}")
        return self.states.index(state) if state in self.states else names.index(str(state))

    def _letters(self, string: str) -> list[int]:
        word = self._word(string)
        if MISSING in word:
            raise UsageError(f"{string[word.index(MISSING)]!r} is not in the automaton's alphabet")
        return word

    def _path(self, string: str) -> list[int]:
        """The states, of the completed automaton, that `string` leads through."""
        table = self.table.completed()
        path = [table.start]
        for index in self._letters(string):
            path.append(table.rows[path[-1]][index])
        return path

    def state_after(self, string: str) -> State | None:
        """Where `string` leads from the start; None if a move is missing."""
        number = self._path(string)[-1]
        return self.states[number] if number < len(self.states) else None

    def _complete_table(self, budget: Budget) -> TransitionTable:
        return self.table.completed()

    def reachable(self) -> "DFA":
        """Without the states that no string leads to."""
        return DFA._assemble(**_restricted(self, self.graph.reachable()))

    def complete(self, alphabet: Symbols = NO_CHARS) -> "DFA":
        """With a state named ∅ for the missing moves, also those on `alphabet` if given."""
        classes, (table,) = refined([(self.table, self.classes)], alphabet, Budget(None, None))
        sink = "∅"
        while sink in self.states:
            sink += "'"
        states = (*self.states, sink)[: len(table.rows)]
        return DFA._assemble(states=states, classes=classes, table=table, _labels=self._labels)

    def minimize(self, algorithm: str = "hopcroft", **limits: Unpack[Limits]) -> "DFA":
        """The minimal complete DFA, numbered breadth first. `merged` says which states merged.

        "hopcroft", "moore", "table-filling" and "brzozowski" all give the same result.
        """
        check_choice("algorithm", algorithm, tuple(MINIMIZERS))
        budget = Budget(**limits)
        table, originals = reachable_part(self.table.completed(), budget)
        budget.states = 0
        blocks = MINIMIZERS[algorithm](table, budget)
        minimal, members = quotient(table, blocks, budget)
        size = len(self.states)
        numbers = [sorted(n for m in block if (n := originals[m]) < size) for block in members]
        result = DFA.from_table(minimal, self.classes, map(self._set_text, numbers))
        vars(result)["_merged"] = {
            state: tuple(self.states[number] for number in block)
            for state, block in enumerate(numbers)
        }
        return result

    def distinguishing_word(self, first: State, second: State) -> str | None:
        """A shortest string accepted from just one of two states; None if they are equivalent."""
        pair = self._number(first), self._number(second)
        return language.forward_closure(self.table.completed(), self.classes, *pair)[0]

    def forward_closure(self, first: State, second: State) -> list[tuple[State, ...]] | None:
        """The classes of the least forward-closed equivalence that joins two equivalent states."""
        pair = self._number(first), self._number(second)
        word, blocks = language.forward_closure(self.table.completed(), self.classes, *pair)
        members: dict[int, list[State]] = {}
        for number, state in enumerate(self.states):
            members.setdefault(blocks.find(number), []).append(state)
        return list(map(tuple, members.values())) if word is None else None

    def nerode_classes(self, **limits: Unpack[Limits]) -> list[str]:
        """A shortest string of each Myhill–Nerode class; `separating_suffix` parts any two."""
        minimal = self.minimize(**limits)
        return list(
            language.access_words(minimal.table, minimal.classes, Budget(**limits)).values()
        )

    def separating_suffix(self, first: str, second: str) -> str | None:
        """A shortest z with just one of first + z and second + z accepted; None if none is."""
        pair = self._path(first)[-1], self._path(second)[-1]
        return language.forward_closure(self.table.completed(), self.classes, *pair)[0]

    def in_same_class(self, first: str, second: str) -> bool:
        return self.separating_suffix(first, second) is None

    def congruence_classes(self, **limits: Unpack[Limits]) -> list[str]:
        """A shortest string of each class of `are_congruent`: at most nⁿ for n states.

        For a minimal DFA these are the elements of the language's syntactic monoid.
        """
        budget = Budget(**limits)
        monoid = morphisms.transition_monoid(self.table.completed(), budget)
        return list(language.access_words(monoid, self.classes, budget).values())

    def are_congruent(self, first: str, second: str) -> bool:
        """Whether the two strings lead to the same place from every reachable state."""
        table, _ = reachable_part(self.table.completed(), Budget(None, None))
        words = self._letters(first), self._letters(second)
        return morphisms.action(table, words[0]) == morphisms.action(table, words[1])

    def pump(self, string: str) -> tuple[str, str, str]:
        """Split an accepted string as u, x, v, so that u + x * i + v is accepted for every i.

        x is not empty and u + x is no longer than there are states.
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
        """The one map from the reachable states that keeps the start and the moves, if any.

        An "F-map" also takes final states to final ones, a "B-map" takes only final states to
        final ones, and a "proper" morphism does both. Missing moves go to a state named ∅.
        """
        check_choice("kind", kind, morphisms.KINDS)
        source, target = self.complete(other.alphabet), other.complete(self.alphabet)
        operands = [(machine.table, machine.classes) for machine in (source, target)]
        _, (left, right) = refined(operands, NO_CHARS, Budget(None, None))
        images = morphisms.morphism(left, right, kind)
        if images is None:
            return None
        return {source.states[state]: target.states[image] for state, image in images.items()}

    def isomorphism_to(self, other: "DFA") -> dict[State, State] | None:
        """The renaming that turns the reachable part of this DFA into that of `other`, if any."""
        if self.alphabet != other.alphabet or other.morphism_to(self, "proper") is None:
            return None
        return self.morphism_to(other, "proper")


def from_description(description: Description) -> DFA | NFA:
    states, classes, graph, is_dfa, labels, merged = description
    nfa = NFA._assemble(states=states, classes=classes, graph=graph, _labels=dict(labels))
    return nfa.as_dfa(merged) if is_dfa else nfa


def from_text(text: str, format: str, name: str) -> DFA | NFA:
    """Stored pickles name this function, so it keeps its name and arguments."""
    description = read(text, format, Reading(name, Budget(None, None)))
    assert isinstance(description, Description)
    return from_description(description)


def rendered(
    machine: Automaton, format: str, dead_state: bool | None, **limits: Unpack[Limits]
) -> bytes:
    """Unless it is given, there is a timeout only where the work can be far more than the size."""
    check_choice("format", format, WRITABLE)
    if format == "regex":
        return (machine.to_regex(**limits) + "\n").encode()
    limits.setdefault("timeout", _SECONDS_TO_DRAW if format in DRAWINGS else None)
    description = machine._description()
    if format in ("dot", *DRAWINGS):
        description = for_drawing(description, dead_state)
    return write(description, format, Budget(**limits))
