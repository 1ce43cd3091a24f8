"""Automata from patterns: Brzozowski's DFA, Antimirov's NFA and Glushkov's NFA."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypedDict, TypeVar, Unpack

from ..alphabet import Alphabet
from ..charset import bit_positions
from ..derivatives.automaton import PartialDerivativeAutomaton
from ..derivatives.brzozowski import BrzozowskiAutomaton
from ..derivatives.linear_form import Derivatives
from ..derivatives.partial import partial_derivatives
from ..errors import Unsupported, check_choice
from ..options import AlphabetLike, Options
from ..questions.question import Question
from ..regex import check_flags_apply, pattern_of
from ..syntax import nodes
from ..terms.engine_table import EngineTable
from ..terms.kinds import EPSILON, NOT_CLASSICAL, NOTHING, NULLABLE, UNBOUNDED
from ..terms.printing import Printer
from ..trampoline import Call, run
from .graphs import Graph, crawl
from .machines import DFA, NFA
from .spelling import in_code_point_order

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


def to_dfa(pattern: Any, **options: Unpack[ConstructionOptions]) -> DFA:
    """The complete DFA whose states are the pattern's Brzozowski derivatives, its labels."""
    source = _Source(pattern, Options(**options))
    machine: BrzozowskiAutomaton | PartialDerivativeAutomaton = source.machine
    if BrzozowskiAutomaton.serves(source.table):
        machine = BrzozowskiAutomaton(source.table)

    def successors(state: int) -> list[int]:
        row = machine.successors(state)
        return [row[index] for index in source.order]

    table, terms = crawl(source.start, successors, machine.accepts, source.table.budget)
    return DFA.from_table(table, source.classes, map(source.printer.text, terms))


def to_nfa(
    pattern: Any,
    *,
    construction: str = "partial-derivatives",
    **options: Unpack[ConstructionOptions],
) -> NFA:
    """An NFA without ε-moves: its states are the partial derivatives, or Glushkov's positions."""
    check_choice("construction", construction, CONSTRUCTIONS)
    source = _Source(pattern, Options(**options))
    if construction == "glushkov":
        return _Glushkov(source).nfa()
    table, machine = source.table, source.machine

    def moves(state: int) -> list[tuple[int, int]]:
        if not table.facts[state] & NOT_CLASSICAL:
            return partial_derivatives(table, state)
        row = enumerate(machine.successors(state))
        return [
            (1 << index, part) for index, target in row for part in sorted(machine.parts(target))
        ]

    return source.nfa(source.start, moves, machine.accepts, source.printer.text)


class _Source:
    """A pattern as a term, if its automata are exact."""

    def __init__(self, operand: Any, options: Options) -> None:
        budget = options.budget()
        check_flags_apply(options.flags, operand)
        self.pattern = pattern = pattern_of(operand, options.dialect, options.flags, budget)
        self.mode = options.mode
        question = Question(pattern, pattern, options, budget)
        if question.doubts:
            raise question.doubts[0][0].error(pattern.source)
        space = question.space(question.lineup.universe, question.captured)
        self.alphabet: Alphabet = space.alphabet
        self.table = space.table
        term = space.language(question.patterns[0], options.mode)
        self.machine = PartialDerivativeAutomaton(Derivatives(self.table))
        self.start = self.machine.state(term)
        self.classes, self.order = in_code_point_order(space.alphabet)
        self.is_textbook = pattern.dialect == "textbook"
        self.printer = Printer(self.table, space.alphabet.chars, self.is_textbook, _LABEL_WIDTH)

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

    def __init__(self, source: _Source) -> None:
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

        def chars(bit: int) -> Any:
            return source.alphabet.chars(self._masks[bit.bit_length() - 1])

        printer = Printer(table, chars, source.is_textbook, _LABEL_WIDTH)
        return source.nfa(
            0,
            moves,
            lambda position: bool(table.facts[continuations[position]] & NULLABLE),
            lambda position: printer.text(continuations[position]),
        )

    def _position(self, mask: int) -> int:
        self._masks.append(mask)
        self._table.budget.hold(200 + len(self._masks) // 7)
        return self._table.chars(1 << len(self._masks) - 1)

    def _linear(self, node: nodes.Node) -> Call[int]:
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
            table.unite([*parts, NOTHING])
            if isinstance(node, nodes.Choice)
            else table.sequence(parts)
        )
