"""The growth of the matching time of one prepared tree, with an input that shows it."""

from collections.abc import Collection
from dataclasses import replace
from functools import cached_property
from math import inf, lcm
from operator import lt
from typing import NamedTuple

from ..charset import BYTES, lowest_bit
from ..charset.alphabet import most_readable
from ..dialects.engines import Engine
from ..lowering.builder import TermBuilder
from ..questions.inputs import Inputs
from ..runtime.budget import Budget
from ..syntax.nodes import ANY, EMPTY, TEXT_END, Node, Repeat, Sequence
from ..syntax.pattern import Pattern, Span, Units
from ..syntax.tree_facts import Widths
from .ambiguity import UNAMBIGUOUS, Ambiguity, Edge, Edges, Rank, Word, ambiguity, can_reach_a_cycle
from .conditions import Conditions, Future
from .engines import containing, dot_all_jumps, memoized_loops, required_char, wide_chars
from .input_parts import joined
from .preparation import has_unbounded_repeat
from .program import EVERY_START, Frame, Mark, Program
from .runs import Runs, State, all_paths

# A shorter minimum length is reached by the repeated part, before the time becomes noticeable.
_MIN_PADDED_LENGTH = 8
_MAX_PADDED_LENGTH = 1_000
# Checking a shorter repeated part takes a count of steps for each copy of it in the longer one.
_MAX_PERIOD = 30
# When steps are counted, this many equal paths between two characters are told apart.
_PATHS_TO_COUNT = 64
_WIDE_CHAR = "\u0100"


class Growth(NamedTuple):
    """How the time grows: `order` is the degree of a polynomial, or infinity if exponential."""

    order: float
    parts: tuple[str, ...] = ()
    """The slow input, in the engine's units. The parts at odd indexes are repeated."""
    loops: tuple[Repeat | Mark, ...] = ()
    """The loops that compete. END_OF_MATCH stands for the loop over the matches of finditer."""
    missing_char: str = ""
    """A character that the engine looks for first, if the slow input cannot contain it."""
    may_peak: bool = False
    """Whether the time may be highest on a short input, and fall again on longer ones."""

    @property
    def spans(self) -> tuple[Span, ...]:
        """Return the places in the pattern of the repeats among `loops`, in order."""
        return tuple(sorted({x.span for x in self.loops if isinstance(x, Repeat) and x.span}))

    def length(self, n: int) -> int:
        """Return the length of `text(n)`."""
        return sum(map(len, self.parts[::2])) + n * sum(map(len, self.parts[1::2]))

    def text(self, n: int) -> str:
        """Return the slow input with each repeated part repeated `n` times."""
        return str(joined(self.parts, n)) if self.parts else ""


LINEAR = Growth(1)


class Model:
    """The engine's behaviour on one prepared tree. `pattern` says how the tree is applied."""

    def __init__(
        self, pattern: Pattern, tree: Node, engine: Engine, inputs: Inputs, budget: Budget
    ) -> None:
        self.pattern = replace(pattern, tree=tree)
        self._engine = engine
        self._inputs = inputs
        self._budget = budget
        self._has_loops = has_unbounded_repeat(tree)
        self.memoized, self.partly_memoized = memoized_loops(
            tree if engine.memoizes_loops else EMPTY
        )
        if engine.jumps_over_dot_all:
            self.memoized |= dot_all_jumps(self.pattern)
        self._all_paths: dict[str, tuple[Edges, list[Frame]]] = {}
        self._runs: dict[str, Runs] = {}
        self._bounds: dict[str, Ambiguity] = {}
        self._programs: dict[str, Program] = {}
        self._counters: dict[str, Runs] = {}

    def with_tree(self, tree: Node, forgetting: Collection[Span | None] = ()) -> "Model":
        """Return the model of a variant of the tree, which is applied in the same way.

        It memoizes the loops that this model does, except those whose spans are in `forgetting`.
        """
        model = Model(self.pattern, tree, self._engine, self._inputs, self._budget)
        spans = {loop.span for loop in self.memoized}.difference(forgetting)
        model.memoized = {loop for loop in model.memoized if loop.span in spans}
        return model

    def remembering(self, spans: Collection[Span]) -> "Model":
        """Return this model, but with the loops at `spans` memoized."""
        model = self.with_tree(self.pattern.tree)
        repeats = (node for node in self.pattern.nodes if type(node) is Repeat)
        model.memoized |= {loop for loop in repeats if loop.span in spans}
        return model

    @cached_property
    def _builder(self) -> TermBuilder:
        inputs = self._inputs
        patterns = [self.pattern, Pattern("", "", Sequence(ANY, TEXT_END))]
        return TermBuilder(patterns, inputs.universe, self._budget, domain=inputs.domain)

    @cached_property
    def _conditions(self) -> Conditions:
        return Conditions(self.pattern, self._builder)

    def _program(self, mode: str) -> Program:
        if mode not in self._programs:
            # The engine forgets its failures between searches.
            memoized = () if mode == EVERY_START else self.memoized
            alphabet = self._builder.alphabet
            self._programs[mode] = Program(self.pattern, mode, memoized, alphabet, self._budget)
        return self._programs[mode]

    def all_paths(self, mode: str) -> tuple[Edges, list[Frame]]:
        """Return the automaton of all paths under `mode`, and the frame of each state."""
        if mode not in self._all_paths:
            self._all_paths[mode] = all_paths(self._program(mode), self._budget)
        return self._all_paths[mode]

    def followed_paths(
        self, mode: str, letters: Word | None, frames: set[Frame]
    ) -> tuple[Edges, list[State]]:
        """Return the automaton of the paths within `frames` that the engine follows.

        If `letters` are given, it reads only those.
        """
        if mode not in self._runs:
            self._runs[mode] = Runs(self._program(mode), self._conditions, self._budget)
        classes = self.all_letters if letters is None else sum({1 << each for each in letters})
        return self._runs[mode].graph(classes, frames)

    @property
    def all_letters(self) -> int:
        """Return the mask of all classes of characters."""
        return self._builder.table.all_classes

    def spell(self, word: Word) -> str:
        """Return a string with a sample of each class in `word`."""
        return self._builder.alphabet.spell(word)

    def _bound(self, mode: str) -> Ambiguity:
        if not self._has_loops:
            return UNAMBIGUOUS
        mode = EVERY_START if mode == "finditer" else mode
        if mode not in self._bounds:
            edges, _ = self.all_paths(mode)
            useful = can_reach_a_cycle(edges)
            kept = [[edge for edge in row if edge.target in useful] for row in edges]
            self._bounds[mode] = ambiguity(kept, self._budget, inf, backtracks=True)
        return self._bounds[mode]

    def upper_bound(self, mode: str) -> float:
        """Return an order that the time does not exceed. It ignores which paths are preferred."""
        if self._engine.backtracks:
            return self._bound(mode).order
        return min(self._bound(mode).order, 2) if mode == "finditer" else 1

    def suspected(self, mode: str) -> Growth:
        """Return the growth of `upper_bound`. Its input has no ending, and may not be slow."""
        return self._described(self._bound(mode))

    def growth(self, mode: str) -> Growth:
        """Return the exact growth under `mode`."""
        if (ceiling := self.upper_bound(mode)) == 1:
            return LINEAR
        bound, (all_edges, all_frames) = self._bound(mode), self.all_paths(mode)
        frames = {all_frames[state] for state in can_reach_a_cycle(all_edges)}
        words = [*bound.approaches, *(pump.word for pump in bound.pumps)]
        # The characters that show the upper bound usually suffice, and give a small automaton.
        for letters in ([letter for word in words for letter in word], None):
            edges, states = self.followed_paths(mode, letters, frames)
            found = ambiguity(edges, self._budget, ceiling, self._engine.backtracks)
            if found.order == ceiling:
                break
        if not found.pumps:
            return LINEAR
        growth = self._with_ending(self._described(found), states[found.pumps[-1].target][1])
        growth = self._with_short_pumps(growth, mode)
        return growth._replace(parts=_simplified(growth.parts, growth.order))

    def steps(self, mode: str, text: str) -> int:
        """Return how many characters the engine consumes on `text`, a string of class samples."""
        alphabet = self._builder.alphabet
        if mode not in self._counters:
            program = Program(
                self.pattern, mode, self.memoized, alphabet, self._budget, _PATHS_TO_COUNT
            )
            self._counters[mode] = Runs(program, self._conditions, self._budget)
        word = [lowest_bit(alphabet.letter_masks[char]) for char in text]
        return self._counters[mode].count(word)

    def _with_short_pumps(self, growth: Growth, mode: str) -> Growth:
        """Return `growth` with a repeated part such as "abab" cut to "ab", if that is as slow."""
        parts = list(growth.parts)
        parts[1::2] = map(primitive_root, parts[1::2])
        shorter = growth._replace(parts=tuple(parts))
        period = lcm(
            *(len(a) // len(b) for a, b in zip(growth.parts[1::2], parts[1::2], strict=True))
        )
        if period == 1 or period > _MAX_PERIOD:
            return growth
        # The steps drop for some n if the ending fails only after whole copies of the longer part.
        steps = [self.steps(mode, shorter.text(n)) for n in range(period, 2 * period + 1)]
        return shorter if all(map(lt, steps, steps[1:])) else growth

    def _described(self, found: Ambiguity) -> Growth:
        """Return the Growth for `found`, with an input that has an empty ending."""
        words = (
            w
            for pump, approach in zip(found.pumps, found.approaches, strict=True)
            for w in (approach, pump.word)
        )
        cycles = (cycle for pump in found.pumps for cycle in pump.cycles)
        loops = (loop for cycle in cycles for loop in _loops_on(cycle, found.order == inf))
        parts = *map(self.spell, words), ""
        return Growth(found.order, parts, tuple(dict.fromkeys(loops)))

    def future_of(self, state: State, succeeds: bool) -> Future | None:
        """Return the condition under which the path to `state` succeeds, or fails, if it can."""
        frame, (condition, context) = state
        if (outcome := self._conditions.of_outcome(frame, succeeds)) is None:
            return None
        future = self._conditions.both(condition, outcome), context
        return future if self._conditions.is_possible(future) else None

    def ended(self, parts: tuple[str, str], end: Future) -> Growth:
        """Return the linear Growth that has these two parts, and an ending that meets `end`."""
        growth = self._with_ending(Growth(1, (*parts, "")), end)
        *start, ending = _simplified(growth.parts, 1)
        # V8 has simpler loops for an input without a character above U+00FF.
        has_pairs = self._engine.has_latin1_code and self.pattern.units is Units.PAIRED_CODE_UNITS
        if has_pairs and _WIDE_CHAR in self._inputs.chars:
            ending += _WIDE_CHAR
        return growth._replace(parts=(*start, ending))

    def _with_ending(self, growth: Growth, end: Future) -> Growth:
        """Return `growth` with an ending for its input that meets the condition `end`."""
        engine, tree, parts = self._engine, self.pattern.tree, growth.parts[:-1]
        # The engine rejects some inputs at once, so the ending tries to get past those checks.
        wishes: list[Node] = []
        required = required_char(tree) if engine.checks_required_char else None
        if required is not None and not any(char in required for char in parts[-1]):
            wishes.append(containing(required))
        wide = wide_chars(self.pattern) if engine.has_latin1_code else None
        if wide is not None and all(char in BYTES for char in "".join(parts)):
            wishes.append(containing(wide))
        shortest = Widths(self._budget).of(tree)[0] - len(parts[0])
        if growth.order == inf and _MIN_PADDED_LENGTH < shortest < _MAX_PADDED_LENGTH:
            wishes.append(Repeat(ANY, shortest, shortest))
        while (ending := self._conditions.ending(end, wishes)) is None:
            wishes.pop()
        parts += (self.spell(ending),)
        if required is not None and not any(char in required for char in parts[-2] + parts[-1]):
            growth = growth._replace(missing_char=most_readable(required))
        return growth._replace(parts=parts)


def primitive_root(text: str) -> str:
    """Return the shortest string of which the non-empty `text` is a repetition."""
    return text[: (text * 2).index(text, 1)]


def _loops_on(cycle: list[Edge], with_inner_loops: bool) -> list[Repeat | Mark]:
    """Return the outermost loop that iterates on `cycle`, or all of them."""
    if any(edge.rank is Rank.RESTART for edge in cycle):
        return [Mark.END_OF_MATCH]
    loops = [loop for edge in cycle for loop in edge.loops]
    if Mark.SEARCH in loops:
        return [Mark.SEARCH]
    written = {loop: loop.span for loop in loops if isinstance(loop, Repeat) and loop.span}
    by_size = sorted(written, key=lambda loop: written[loop][0] - written[loop][1])
    return [*(by_size if with_inner_loops else by_size[:1])]


def _simplified(parts: tuple[str, ...], order: float) -> tuple[str, ...]:
    """Return `parts` without fixed copies of a repeated part, and with equal neighbours joined."""
    simpler = [parts[0]]
    for repeated, after in zip(parts[1::2], parts[2::2], strict=True):
        while simpler[-1].endswith(repeated):
            simpler[-1] = simpler[-1].removesuffix(repeated)
        # The ending of an exponential input may be padding, which has to stay.
        while order < inf and after.startswith(repeated):
            after = after.removeprefix(repeated)
        if simpler[-2:] == [repeated, ""]:
            simpler[-1] = after
        else:
            simpler += repeated, after
    return tuple(simpler)
