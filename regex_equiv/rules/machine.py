"""One automaton for all the rules of a list."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import cycle, product
from operator import or_
from typing import NamedTuple, TypeVar

from ..charset import NO_CHARS, lowest_bit
from ..decide.heuristics.auto import shortest_difference
from ..decide.machines import Trail, Word, spelled, state_after
from ..derivatives.automaton import PartialDerivativeAutomaton
from ..derivatives.contexts import START_CONTEXT
from ..errors import LimitExceeded
from ..lowering.builder import TermBuilder
from ..options import Options
from ..questions.inputs import Inputs
from ..questions.operands import read_restrictions
from ..questions.question import FEW_CAPTURED_CHARS, exact_restriction, with_references_surveyed
from ..runtime.budget import Budget
from ..syntax.pattern import Pattern
from ..syntax.widening import groups_by_number, without_references
from ..terms.facts import READS_CONTEXT
from ..terms.forms import ANYTHING, NOTHING, Context, Term

T = TypeVar("T")

_BYTES_PER_SEARCH = 3_000_000
_BYTES_FOR_PLACES = 50_000_000


class Input(NamedTuple):
    """A word that a rule is tried on, with the word before it."""

    before: Word
    word: Word


class _Beginning(NamedTuple):
    """How a rule begins. Places at which it begins alike are of one kind."""

    classes: int
    """Those that its inputs begin with; the bit above them is for the empty input."""
    threads: list[list[int]]
    """For each kind."""
    at_places: list[int]
    """The kind of each place; or just one, if it does not look behind."""


class TooHard(Exception):
    """The shared automaton gives no quick answer; a question of its own may."""


class RuleMachine:
    """A rule that is not `exact` stands here for a wider language than its own.

    `anywhere` says that rules are tried after any text, and not only at the start of the input.
    """

    def __init__(self, patterns: list[Pattern], options: Options, anywhere: bool) -> None:
        self._budget = budget = Budget(options.timeout, None)
        self.restrictions = read_restrictions(patterns[0], options, budget)
        self.inputs = inputs = Inputs(patterns, self.restrictions, options.alphabet_chars, budget)
        self.exact: list[bool] = []
        followed, restrictions, captured = [], [], NO_CHARS
        for given in inputs.restrictions:
            restriction, chars = exact_restriction(given, inputs, budget)
            restrictions.append(restriction)
            captured |= chars
        for pattern in inputs.patterns:
            budget.renew()
            pattern, references = with_references_surveyed(pattern, inputs, budget)
            is_exact = (
                not pattern.quirks_for(options.mode, "strings", inputs.chars)
                and not references.quirks
                and len(references.chars) <= FEW_CAPTURED_CHARS
            )
            self.exact.append(is_exact)
            captured |= references.chars if is_exact else NO_CHARS
            if not is_exact:
                wider = without_references(pattern.tree, groups_by_number(pattern), budget)
                pattern = replace(pattern, tree=wider)
            followed.append(pattern)
        self._builder = TermBuilder(
            followed, self.inputs.universe, budget, captured, self.inputs.domain, restrictions
        )
        self._table, self.alphabet = self._builder.table, self._builder.alphabet
        self._terms = [self._term(pattern, options.mode, anywhere) for pattern in followed]
        self._machine = PartialDerivativeAutomaton(self._table)
        self._places = self._every_place() if anywhere else {START_CONTEXT: []}
        self._moves: dict[int, list[tuple[int, int]]] = {}
        self._disjoint: set[tuple[int, int]] = set()
        self._beginnings = list(map(self._beginning, range(len(patterns))))
        self._firsts = [-1 if own is None else own.classes for own in self._beginnings]

    def _term(self, pattern: Pattern, mode: str, anywhere: bool) -> Term:
        builder = self._builder
        self._budget.renew()
        # Where the engine has ways of its own, the tree is not even a bound on what it matches.
        if pattern.quirks_for(mode, "strings", self.inputs.chars):
            return self._table.concat(builder.in_domain, ANYTHING)
        body = builder.lower(pattern, "strings").term
        if anywhere:
            return self._table.concat(builder.in_domain, builder.prefixes(body))
        return builder.language(pattern, body, mode)

    def _every_place(self) -> dict[Context, Word]:
        """A shortest word for each thing that the lookbehinds can have seen."""

        def explore() -> dict[Context, Word]:
            places: dict[Context, Word] = {START_CONTEXT: []}
            pending = [START_CONTEXT]
            for context in pending:
                following = self._machine.derivatives.next_contexts(context)
                for mask, after in sorted(following, key=lambda move: lowest_bit(move[0])):
                    if after not in places:
                        places[after] = [*places[context], lowest_bit(mask)]
                        pending.append(after)
            return places

        self._budget.renew()
        if (places := self._budget.attempt(_BYTES_FOR_PLACES, explore)) is None:
            raise LimitExceeded(
                "max_states", "the rules' lookbehinds together have too many states"
            )
        return places

    def _attempt(self, work: Callable[[], T]) -> T:
        self._budget.renew()
        try:
            if (found := self._budget.attempt(_BYTES_PER_SEARCH, lambda: [work()])) is not None:
                return found[0]
        except LimitExceeded:
            pass
        raise TooHard

    def word_for(self, text: str) -> Word:
        alphabet = self.alphabet
        classes = [alphabet.chars(1 << index) for index in range(alphabet.size)]
        return [next(n for n, chars in enumerate(classes) if char in chars) for char in text]

    def _starts(self, *terms: Term) -> Iterator[tuple[Word, list[Term]]]:
        table = self._table
        reads = any(table.facts[term] & READS_CONTEXT for term in terms)
        for context, before in self._places.items():
            yield before, [table.in_context(term, context) for term in terms]
            if not reads:
                return

    def _beginning(self, rule: int) -> _Beginning | None:
        """None if even that is too hard."""

        def work() -> _Beginning:
            kinds: dict[object, int] = {}
            threads: list[list[int]] = []
            at_places, mask = [], 0
            for _, (state,) in self._starts(self._terms[rule]):
                own = list(self._machine.parts(state))
                moves = frozenset(move for thread in own for move in self._moves_of(thread))
                accepts = self._machine.accepts(state)
                at_places.append(kinds.setdefault((accepts, moves), len(kinds)))
                threads += [own] * (len(kinds) - len(threads))
                mask = reduce(or_, (classes for classes, _ in moves), mask)
                mask |= accepts << self._table.size
            return _Beginning(mask, threads, at_places)

        try:
            return self._attempt(work)
        except TooHard:
            return None

    def _moves_of(self, thread: int) -> list[tuple[int, int]]:
        """One for each thread that follows, the most readable first."""
        if thread not in self._moves:
            masks: dict[int, int] = {}
            for mask, target in self._machine.thread_moves(thread):
                masks[target] = masks.get(target, 0) | mask
            moves = [(mask, target) for target, mask in masks.items()]
            self._moves[thread] = sorted(moves, key=lambda move: lowest_bit(move[0]))
        return self._moves[thread]

    def may_overlap(self, rule: int) -> list[int]:
        own = self._firsts[rule]
        return [other for other in range(rule) if self._firsts[other] & own]

    def begin_alike(self, rule: int, other: int) -> bool:
        """A cheap test that nearly all equivalent rules pass."""
        return self._firsts[rule] == self._firsts[other]

    def first_accepted(self, rule: int, other: int, words: list[Word]) -> Input | None:
        """The first of `words` that both accept at the start of the input."""
        machine = self._machine
        states = [machine.start(self._terms[own]) for own in (other, rule)]

        def work() -> Input | None:
            for word in words:
                if all(machine.accepts(state_after(machine, state, word)) for state in states):
                    return Input([], word)
            return None

        return self._attempt(work)

    def accepts(self, rule: int, tried: Input) -> bool:
        context = next(own for own, before in self._places.items() if before == tried.before)
        state = self._table.in_context(self._terms[rule], context)
        return self._attempt(
            lambda: self._machine.accepts(state_after(self._machine, state, tried.word))
        )

    def shared(self, rule: int, other: int) -> Input | None:
        """Breadth first over pairs of threads. Those that lead nowhere are kept for later pairs."""
        first, second = self._beginnings[rule], self._beginnings[other]
        if first is None or second is None:
            raise TooHard
        return self._attempt(lambda: self._shared(first, second))

    def _shared(self, first: _Beginning, second: _Beginning) -> Input | None:
        accepts, disjoint = self._machine.accepts, self._disjoint
        kinds = zip(cycle(first.at_places), cycle(second.at_places))
        places = [*self._places.values()][: max(len(first.at_places), len(second.at_places))]
        trails: dict[tuple[int, int], tuple[Word, Trail]] = {}
        # Read backwards, the dict keeps the shortest word before each two kinds.
        starts = dict(reversed(list(zip(kinds, places, strict=False))))
        for (left_kind, right_kind), before in sorted(starts.items(), key=lambda s: len(s[1])):
            lefts, rights = first.threads[left_kind], second.threads[right_kind]
            self._budget.hold(100 * len(lefts) * len(rights))
            for pair in product(lefts, rights):
                if accepts(pair[0]) and accepts(pair[1]):
                    return Input(before, [])
                trails.setdefault(pair, (before, None))
        pending = list(trails)
        for left, right in pending:
            before, trail = trails[left, right]
            known = len(pending)
            right_moves = self._moves_of(right)
            for left_mask, left_next in self._moves_of(left):
                for right_mask, right_next in right_moves:
                    if left_mask & right_mask:
                        pair = left_next, right_next
                        if pair not in trails and pair not in disjoint:
                            longer = lowest_bit(left_mask & right_mask), trail
                            if accepts(left_next) and accepts(right_next):
                                return Input(before, spelled(longer))
                            trails[pair] = before, longer
                            pending.append(pair)
            self._budget.hold(150 * (1 + len(pending) - known))
        disjoint.update(pending)
        return None

    def beyond(self, rule: int, others: Sequence[int]) -> Input | None:
        """A shortest input that `rule` accepts and none of `others` does."""

        def work() -> Input | None:
            covered = self._table.union([NOTHING, *(self._terms[other] for other in others)])
            best: Input | None = None
            seen = set()
            pair = self._table.union((self._terms[rule], covered)), covered
            for before, (left, right) in self._starts(*pair):
                if (left, right) not in seen and (best is None or best.word):
                    seen.add((left, right))
                    limit = None if best is None else len(best.word) - 1
                    word = shortest_difference(
                        self._machine, left, right, self._budget, max_length=limit
                    ).word
                    best = best if word is None else Input(before, word)
            return best

        return self._attempt(work)
