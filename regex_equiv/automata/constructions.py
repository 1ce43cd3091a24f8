"""Build automata from patterns: Brzozowski's DFA, Antimirov's NFA and Glushkov's NFA.

A class is a set of characters that the pattern does not tell apart, and a mask is a bit set of
classes.
"""

from collections.abc import Callable, Hashable, Iterable
from typing import TypedDict, TypeVar, Unpack

from ..charset import CharSet, bit_positions
from ..charset.masks import Mask
from ..derivatives.automaton import PartialDerivativeAutomaton
from ..derivatives.brzozowski import brzozowski_if_classical
from ..derivatives.partial import partial_derivatives
from ..dialects import notation_of
from ..errors import Unsupported, check_choice
from ..graphs.language import useful_states
from ..graphs.minimization import hopcroft, quotient
from ..graphs.naming import chars_in, in_code_point_order
from ..graphs.numbered import Graph, TransitionTable, crawl
from ..options import DEFAULTS, AlphabetLike, Options
from ..questions.operands import Operand
from ..questions.question import Question
from ..runtime.budget import Budget
from ..runtime.trampoline import Call, run
from ..syntax import nodes
from ..terms.engine_table import EngineTable
from ..terms.facts import NOT_CLASSICAL, NULLABLE
from ..terms.forms import EPSILON, NOTHING, UNBOUNDED, Moves, Term
from ..terms.printing import Printer
from .machines import DFA, NFA

K = TypeVar("K", bound=Hashable)

CONSTRUCTIONS = ("partial-derivatives", "glushkov")
_MAX_LABEL_CHARS = 100
_BYTES_PER_STATE = 200
_BYTES_PER_EDGE = 150
_BYTES_PER_POSITION = 200
# Python stores a large integer, such as a mask, at about this density.
_MASK_BITS_PER_BYTE = 7


class ConstructionOptions(TypedDict, total=False):
    """The keyword arguments of `to_dfa` and `to_nfa`, which mean the same as for `compare`."""

    dialect: str
    flags: str | int
    mode: str
    alphabet: AlphabetLike | None
    timeout: float | None
    max_states: int | None
    literal: bool


def to_dfa(pattern: Operand, **options: Unpack[ConstructionOptions]) -> DFA:
    """Return the complete DFA whose states are the pattern's Brzozowski derivatives.

    Each state is labelled with its derivative. The result need not be minimal; see `DFA.minimize`.
    The options are `dialect`, `flags`, `mode`, `alphabet`, `literal`, `timeout` and `max_states`.
    Raises Unsupported if no exact automaton can be built, and LimitExceeded at a limit.
    """
    lowered = _LoweredPattern(pattern, DEFAULTS.updated(**options))
    table, terms = lowered.derivatives()
    return DFA.from_table(table, lowered.classes, map(lowered.printer.text, terms))


def canonical_form(pattern: Operand, options: Options, budget: Budget) -> Hashable:
    """Return a value that is equal for two patterns exactly if they match the same strings.

    It is the minimal DFA without its dead state, with a set of characters on each edge. It raises
    the same errors as `to_dfa`.
    """
    lowered = _LoweredPattern(pattern, options, budget)
    table = lowered.derivatives()[0]
    minimal, _ = quotient(table, hopcroft(table, budget), budget)
    numbers = {state: number for number, state in enumerate(sorted(useful_states(minimal)))}
    edges = minimal.graph().edges
    return tuple(
        (
            state in minimal.finals,
            *(
                (numbers[to], chars_in(lowered.classes, m))
                for m, to in edges[state]
                if to in numbers
            ),
        )
        for state in numbers
    )


def to_nfa(
    pattern: Operand,
    *,
    construction: str = "partial-derivatives",
    **options: Unpack[ConstructionOptions],
) -> NFA:
    """Return an NFA without ε-moves for the pattern.

    With `construction="partial-derivatives"` the states are Antimirov's partial derivatives. With
    "glushkov" they are the positions of the pattern's letters; that construction raises Unsupported
    for anchors, lookaround, atomic groups, references, & and ~. The other options are those of
    `to_dfa`.
    """
    check_choice("construction", construction, CONSTRUCTIONS)
    lowered = _LoweredPattern(pattern, DEFAULTS.updated(**options))
    if construction == "glushkov":
        return _Glushkov(lowered).nfa()
    table, machine = lowered.table, lowered.machine

    def moves(state: Term) -> Moves:
        """Return the (mask, partial derivative) pairs that leave `state`."""
        if not table.facts[state] & NOT_CLASSICAL:
            return partial_derivatives(table, state)
        row = enumerate(machine.successors(state))
        return [
            (Mask(1 << index), Term(part))
            for index, target in row
            for part in sorted(machine.parts(target))
        ]

    return lowered.nfa(lowered.start, moves, machine.accepts, lowered.printer.text)


class _LoweredPattern:
    """A pattern lowered to a term, with the tables needed to build its automata.

    The constructor raises Unsupported if the automata would not be exact.
    """

    def __init__(self, operand: Operand, options: Options, budget: Budget | None = None) -> None:
        question = Question(operand, operand, options, budget)
        self.pattern, self.mode = question.originals[0], options.mode
        if question.unsupported:
            error = question.unsupported[0]
            error.side = None
            raise error
        builder, pattern = question.builder(), question.patterns[0]
        self.alphabet, self.table = builder.alphabet, builder.table
        term = builder.language(pattern, builder.lower(pattern, "strings").term, options.mode)
        self.machine = PartialDerivativeAutomaton(self.table)
        self.start = self.machine.start(term)
        self.classes, self.order = in_code_point_order(self.alphabet)
        self.notation = notation_of(pattern)
        self.printer = Printer(self.table, self.alphabet.chars, self.notation, _MAX_LABEL_CHARS)

    def derivatives(self) -> tuple[TransitionTable, list[Term]]:
        """Return the DFA of the pattern's derivatives, and the derivative of each state."""
        machine = brzozowski_if_classical(self.machine)

        def successors(state: Term) -> list[Term]:
            """Return the derivative by each class, with the classes in code point order."""
            row = machine.successors(state)
            return [row[index] for index in self.order]

        return crawl(self.start, successors, machine.accepts, self.table.budget)

    def nfa(
        self,
        start: K,
        moves: Callable[[K], Iterable[tuple[int, K]]],
        accepts: Callable[[K], bool],
        label: Callable[[K], str],
    ) -> NFA:
        """Return the NFA of the states that `moves` reaches from `start`, numbered breadth first.

        `moves` gives the (mask, target) pairs that leave a state.
        """
        sorted_index = {index: rank for rank, index in enumerate(self.order)}
        states, numbers, edges = [start], {start: 0}, []
        for state in states:
            masks: dict[K, int] = {}
            for mask, target in moves(state):
                reordered = sum(1 << sorted_index[index] for index in bit_positions(mask))
                masks[target] = masks.get(target, 0) | reordered
            self.table.budget.add_states(1, _BYTES_PER_STATE + _BYTES_PER_EDGE * len(masks))
            # Sort by the lowest class in each mask, so states are numbered in code point order.
            targets = sorted(filter(masks.get, masks), key=lambda to: masks[to] & -masks[to])
            for target in targets:
                if numbers.setdefault(target, len(states)) == len(states):
                    states.append(target)
            edges.append([(masks[target], numbers[target]) for target in targets])
        finals = frozenset(number for number, state in enumerate(states) if accepts(state))
        return NFA.from_graph(
            Graph(edges, frozenset([0]), finals), self.classes, map(label, states)
        )


class _Glushkov:
    """Glushkov's construction, computed with partial derivatives.

    Each occurrence of a letter in the pattern becomes a distinct letter, called a position. The
    derivative after a position is then always the same term, its continuation (Berry and Sethi).
    The positions that can come next are those with which the continuation can begin.
    """

    def __init__(self, lowered: _LoweredPattern) -> None:
        self._lowered = lowered
        # The classes that each position matches; position n is at index n - 1.
        self._position_masks: list[int] = []
        # This table's Σ is a letter that no position uses, so no term is simplified to Σ*.
        self._table = EngineTable(0, lowered.table.budget)

    def nfa(self) -> NFA:
        """Return the NFA with a start state and one state for each reachable position."""
        lowered, table = self._lowered, self._table
        factors = [lowered.pattern.tree]
        if lowered.mode != "fullmatch":
            factors.append(nodes.Repeat(nodes.ANY, 0, None))
        if lowered.mode in ("search", "finditer") and not lowered.pattern.sticky:
            factors.insert(0, factors[-1])
        continuations = {0: run(self._linearize(nodes.Sequence(*factors)))}

        def moves(position: int) -> list[tuple[int, int]]:
            """Return (mask, next position) pairs, recording the continuation of each."""
            following = []
            for bit, rest in sorted(partial_derivatives(table, continuations[position])):
                continuations.setdefault(bit.bit_length(), rest)
                following.append((self._position_masks[bit.bit_length() - 1], bit.bit_length()))
            return following

        def chars(bit: int) -> CharSet:
            """Return the characters matched by the position whose bit is `bit`."""
            return lowered.alphabet.chars(self._position_masks[bit.bit_length() - 1])

        printer = Printer(table, chars, lowered.notation, _MAX_LABEL_CHARS)
        return lowered.nfa(
            0,
            moves,
            lambda position: bool(table.facts[continuations[position]] & NULLABLE),
            lambda position: printer.text(continuations[position]),
        )

    def _new_position(self, mask: int) -> Term:
        """Add a position that matches the classes in `mask`, and return its term."""
        self._position_masks.append(mask)
        self._table.budget.hold(
            _BYTES_PER_POSITION + len(self._position_masks) // _MASK_BITS_PER_BYTE
        )
        return self._table.one_of(Mask(1 << len(self._position_masks) - 1))

    def _linearize(self, node: nodes.Node) -> Call[Term]:
        """Return the term of `node` with a new position for each letter, unrolling repeats."""
        table, alphabet = self._table, self._lowered.alphabet
        table.budget.tick()
        if isinstance(node, nodes.Literal):
            return table.sequence(
                [self._new_position(alphabet.letter_masks.get(char, 0)) for char in node.text]
            )
        if isinstance(node, nodes.Chars):
            is_any = node is nodes.ANY
            return self._new_position(
                (1 << alphabet.size) - 1 if is_any else alphabet.mask(node.chars)
            )
        if isinstance(node, nodes.Repeat):
            copies = []
            for _ in range(max(node.least, 1) if node.most is None else node.most):
                copies.append((yield self._linearize(node.children[0])))
            if node.most is None:
                return table.sequence(
                    copies[:-1], table.loop(copies[-1], min(node.least, 1), UNBOUNDED)
                )
            optional = EPSILON
            for copy in reversed(copies[node.least :]):
                optional = table.loop(table.concat(copy, optional), 0, 1)
            return table.sequence(copies[: node.least], optional)
        if not isinstance(node, nodes.Sequence | nodes.Choice | nodes.Group):
            raise Unsupported(
                "Glushkov's construction of anchors, lookaround, atomic groups, references, & or ~",
                why="they have no positions; the partial-derivative construction supports them",
            )
        parts = []
        for child in node.children:
            parts.append((yield self._linearize(child)))
        return (
            table.union([*parts, NOTHING])
            if isinstance(node, nodes.Choice)
            else table.sequence(parts)
        )
