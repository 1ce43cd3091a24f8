"""Automata from patterns: Brzozowski's DFA, Antimirov's NFA and Glushkov's NFA."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypedDict, TypeVar, Unpack

from ..charset import CharSet, bit_positions
from ..charset.masks import Mask
from ..derivatives.automaton import PartialDerivativeAutomaton
from ..derivatives.brzozowski import brzozowski_if_classical
from ..derivatives.partial import partial_derivatives
from ..dialects import notation_of
from ..errors import Unsupported, check_choice
from ..graphs.naming import in_code_point_order
from ..graphs.numbered import Graph, crawl
from ..options import DEFAULTS, AlphabetLike, Options
from ..questions.operands import Operand
from ..questions.question import Question
from ..runtime.trampoline import Call, run
from ..syntax import nodes
from ..terms.engine_table import EngineTable
from ..terms.facts import NOT_CLASSICAL, NULLABLE
from ..terms.forms import EPSILON, NOTHING, UNBOUNDED, Moves, Term
from ..terms.printing import Printer
from .machines import DFA, NFA

K = TypeVar("K", bound=Hashable)

CONSTRUCTIONS = ("partial-derivatives", "glushkov")
_LABEL_WIDTH = 100


class ConstructionOptions(TypedDict, total=False):
    dialect: str
    flags: str | int
    mode: str
    alphabet: AlphabetLike | None
    timeout: float | None
    max_states: int | None
    literal: bool


def to_dfa(pattern: Operand, **options: Unpack[ConstructionOptions]) -> DFA:
    """The complete DFA whose states are the pattern's Brzozowski derivatives, its labels."""
    source = _ExactTerm(pattern, DEFAULTS.updated(**options))
    machine = brzozowski_if_classical(source.machine)

    def successors(state: Term) -> list[Term]:
        row = machine.successors(state)
        return [row[index] for index in source.order]

    table, terms = crawl(source.start, successors, machine.accepts, source.table.budget)
    return DFA.from_table(table, source.classes, map(source.printer.text, terms))


def to_nfa(
    pattern: Operand,
    *,
    construction: str = "partial-derivatives",
    **options: Unpack[ConstructionOptions],
) -> NFA:
    """An NFA without ε-moves: its states are the partial derivatives, or Glushkov's positions."""
    check_choice("construction", construction, CONSTRUCTIONS)
    source = _ExactTerm(pattern, DEFAULTS.updated(**options))
    if construction == "glushkov":
        return _Glushkov(source).nfa()
    table, machine = source.table, source.machine

    def moves(state: Term) -> Moves:
        if not table.facts[state] & NOT_CLASSICAL:
            return partial_derivatives(table, state)
        row = enumerate(machine.successors(state))
        return [
            (Mask(1 << index), Term(part))
            for index, target in row
            for part in sorted(machine.parts(target))
        ]

    return source.nfa(source.start, moves, machine.accepts, source.printer.text)


class _ExactTerm:
    """A pattern as a term, if its automata are exact."""

    def __init__(self, operand: Operand, options: Options) -> None:
        question = Question(operand, operand, options)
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
        self.printer = Printer(self.table, self.alphabet.chars, self.notation, _LABEL_WIDTH)

    def nfa(
        self,
        start: K,
        moves: Callable[[K], Iterable[tuple[int, K]]],
        accepts: Callable[[K], bool],
        label: Callable[[K], str],
    ) -> NFA:
        places = {index: place for place, index in enumerate(self.order)}
        states, numbers, edges = [start], {start: 0}, []
        for state in states:
            masks: dict[K, int] = {}
            for mask, target in moves(state):
                reordered = sum(1 << places[index] for index in bit_positions(mask))
                masks[target] = masks.get(target, 0) | reordered
            self.table.budget.add_states(1, 200 + 150 * len(masks))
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
    """Each occurrence of a letter is made a letter of its own, a position.

    The derivative after a position is then always the same term, its continuation (Berry and
    Sethi), and the positions that can follow are those that the continuation can begin with.
    """

    def __init__(self, source: _ExactTerm) -> None:
        self._source = source
        self._masks: list[int] = []
        # Σ is a letter that no position has, so that no term is taken for Σ*.
        self._table = EngineTable(0, source.table.budget)

    def nfa(self) -> NFA:
        source, table = self._source, self._table
        factors = [source.pattern.tree]
        if source.mode != "fullmatch":
            factors.append(nodes.Repeat(nodes.ANY, 0, None))
        if source.mode in ("search", "finditer") and not source.pattern.sticky:
            factors.insert(0, factors[-1])
        continuations = {0: run(self._linear(nodes.Sequence(*factors)))}

        def moves(position: int) -> list[tuple[int, int]]:
            following = []
            for bit, rest in sorted(partial_derivatives(table, continuations[position])):
                continuations.setdefault(bit.bit_length(), rest)
                following.append((self._masks[bit.bit_length() - 1], bit.bit_length()))
            return following

        def chars(bit: int) -> CharSet:
            return source.alphabet.chars(self._masks[bit.bit_length() - 1])

        printer = Printer(table, chars, source.notation, _LABEL_WIDTH)
        return source.nfa(
            0,
            moves,
            lambda position: bool(table.facts[continuations[position]] & NULLABLE),
            lambda position: printer.text(continuations[position]),
        )

    def _position(self, mask: int) -> Term:
        self._masks.append(mask)
        self._table.budget.hold(200 + len(self._masks) // 7)
        return self._table.one_of(Mask(1 << len(self._masks) - 1))

    def _linear(self, node: nodes.Node) -> Call[Term]:
        table, alphabet = self._table, self._source.alphabet
        table.budget.tick()
        if isinstance(node, nodes.Literal):
            return table.sequence(
                [self._position(alphabet.letter_masks.get(c, 0)) for c in node.text]
            )
        if isinstance(node, nodes.Chars):
            is_any = node is nodes.ANY
            return self._position((1 << alphabet.size) - 1 if is_any else alphabet.mask(node.chars))
        if isinstance(node, nodes.Repeat):
            copies = []
            for _ in range(max(node.least, 1) if node.most is None else node.most):
                copies.append((yield self._linear(node.children[0])))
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
                why="they have no positions; the partial-derivative construction follows them",
            )
        parts = []
        for child in node.children:
            parts.append((yield self._linear(child)))
        return (
            table.union([*parts, NOTHING])
            if isinstance(node, nodes.Choice)
            else table.sequence(parts)
        )
