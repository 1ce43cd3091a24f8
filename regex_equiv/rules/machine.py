"""One automaton that all the rules of a list share.

Rules are numbered by their position in the list. A context is what the lookbehinds remember of the
text before the point at which a rule is tried. A lexer tries its rules in every context, and other
modes try them only at the start of the input.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial, reduce
from itertools import cycle, islice, product
from operator import or_
from typing import NamedTuple, TypeVar

from ..charset import NO_CHARS, bit_positions, lowest_bit
from ..decide.heuristics.auto import shortest_difference
from ..decide.machines import Trail, Word, state_after, trail_to_word
from ..derivatives.automaton import PartialDerivativeAutomaton
from ..derivatives.contexts import START_CONTEXT
from ..errors import LimitExceeded
from ..graphs.numbered import explore, product_moves
from ..lowering.builder import TermBuilder
from ..options import Options
from ..questions.inputs import Inputs
from ..questions.operands import read_restrictions
from ..questions.question import MAX_CAPTURED_CHARS, analyze_references, exact_restriction
from ..runtime.budget import Budget
from ..syntax.pattern import Pattern
from ..syntax.widening import groups_by_number, without_references
from ..terms.facts import READS_CONTEXT
from ..terms.forms import ANYTHING, NOTHING, Context, Term
from .overlaps import Behaviour, Members, possible_overlaps

T = TypeVar("T")

# The budget for one search. A search that needs more raises TooHard.
_BYTES_PER_SEARCH = 3_000_000
# The budget for listing the contexts, which is done once for all rules.
_BYTES_FOR_CONTEXTS = 50_000_000
_BYTES_PER_START_PAIR = 100
_BYTES_PER_PAIR = 150


class Input(NamedTuple):
    """A word on which a rule is tried, and the word that precedes it in the text."""

    before: Word
    word: Word


class _RuleStart(NamedTuple):
    """The start threads of one rule. Contexts that give the same first moves are of one kind."""

    classes: int
    """The mask of classes that an input can begin with. The next bit stands for the empty input."""
    threads: list[list[int]]
    """The start threads for each kind of context."""
    context_kinds: list[int]
    """The kind of each context. There is only one entry if the rule does not look behind."""


class TooHard(Exception):
    """The shared automaton ran out of budget. A separate `Question` may still find the answer."""


class RuleMachine:
    """Answers questions about the rules' languages with one automaton, built on demand.

    If `exact[rule]` is False, the automaton accepts a superset of the rule's language. With
    `anywhere`, rules are tried after any text, and not only at the start of the input. The methods
    that run the automaton raise TooHard if they exceed their budget.
    """

    def __init__(self, patterns: list[Pattern], options: Options, anywhere: bool) -> None:
        self._budget = budget = Budget(options.timeout, None)
        self.restrictions = read_restrictions(patterns[0], options, budget)
        self.inputs = inputs = Inputs(patterns, self.restrictions, options.alphabet_chars, budget)
        self.exact: list[bool] = []
        modeled_patterns, restrictions, captured = [], [], NO_CHARS
        for original in inputs.restrictions:
            restriction, chars = exact_restriction(original, inputs, budget)
            restrictions.append(restriction)
            captured |= chars
        for pattern in inputs.patterns:
            budget.renew()
            pattern, references = analyze_references(pattern, inputs, budget)
            is_exact = (
                not pattern.quirks_for(options.mode, "strings", inputs.chars)
                and not references.quirks
                and len(references.chars) <= MAX_CAPTURED_CHARS
            )
            self.exact.append(is_exact)
            captured |= references.chars if is_exact else NO_CHARS
            if not is_exact:
                wider = without_references(pattern.tree, groups_by_number(pattern), budget)
                pattern = replace(pattern, tree=wider)
            modeled_patterns.append(pattern)
        self._builder = TermBuilder(
            modeled_patterns,
            self.inputs.universe,
            budget,
            captured,
            self.inputs.domain,
            restrictions,
        )
        self._table, self.alphabet = self._builder.table, self._builder.alphabet
        self._terms = [self._term(pattern, options.mode, anywhere) for pattern in modeled_patterns]
        self._machine = PartialDerivativeAutomaton(self._table)
        self._prefixes = self._reachable_contexts() if anywhere else {START_CONTEXT: []}
        self._moves: dict[int, list[tuple[int, int]]] = {}
        self._disjoint: set[tuple[int, int]] = set()
        self._rule_starts = list(map(self._rule_start, range(len(patterns))))
        self._first_classes = [
            -1 if start is None else start.classes for start in self._rule_starts
        ]
        self._possible_overlaps = possible_overlaps(
            len(patterns), self._start_groups(), cache(self._behaviour)
        )

    def _term(self, pattern: Pattern, mode: str, anywhere: bool) -> Term:
        """Return a term for the inputs that `pattern` matches, or for a superset of them."""
        builder = self._builder
        self._budget.renew()
        # With a quirk, the engine may match inputs that the tree does not, so allow every input.
        if pattern.quirks_for(mode, "strings", self.inputs.chars):
            return self._table.concat(builder.in_domain, ANYTHING)
        body = builder.lower(pattern, "strings").term
        if anywhere:
            return self._table.concat(builder.in_domain, builder.prefixes(body))
        return builder.language(pattern, body, mode)

    def _reachable_contexts(self) -> dict[Context, Word]:
        """Return every reachable context, each with a shortest word that leads to it."""
        prefixes: dict[Context, Word] = {START_CONTEXT: []}

        def successors(context: Context) -> Iterator[Context]:
            moves = self._machine.derivatives.next_contexts(context)
            for mask, successor in sorted(moves, key=lambda move: lowest_bit(move[0])):
                if successor not in prefixes:
                    prefixes[successor] = [*prefixes[context], lowest_bit(mask)]
                    yield successor

        self._budget.renew()
        search = partial(explore, [START_CONTEXT], successors)
        if self._budget.attempt(_BYTES_FOR_CONTEXTS, search) is None:
            raise LimitExceeded(
                "max_states", "the rules' lookbehinds together have too many states"
            )
        return prefixes

    def _attempt(self, work: Callable[[], T]) -> T:
        """Return the result of `work`, or raise TooHard if it exceeds the budget for one search."""
        self._budget.renew()
        try:
            if (found := self._budget.attempt(_BYTES_PER_SEARCH, lambda: [work()])) is not None:
                return found[0]
        except LimitExceeded:
            pass
        raise TooHard

    def word_for(self, text: str) -> Word:
        """Return the class number of each character of `text`."""
        alphabet = self.alphabet
        classes = [alphabet.chars(1 << index) for index in range(alphabet.size)]
        return [
            next(index for index, chars in enumerate(classes) if char in chars) for char in text
        ]

    def _start_states(self, *terms: Term) -> Iterator[tuple[Word, list[Term]]]:
        """Yield, for each context, the word that leads to it and the start states of `terms`.

        If no term looks behind, only the start of the input is yielded.
        """
        table = self._table
        looks_behind = any(table.facts[term] & READS_CONTEXT for term in terms)
        for context, before in self._prefixes.items():
            yield before, [table.in_context(term, context) for term in terms]
            if not looks_behind:
                return

    def _rule_start(self, rule: int) -> _RuleStart | None:
        """Return the start threads of `rule`, or None if finding them exceeds the budget."""

        def work() -> _RuleStart:
            kinds: dict[object, int] = {}
            threads: list[list[int]] = []
            context_kinds, mask = [], 0
            for _, (state,) in self._start_states(self._terms[rule]):
                start_threads = list(self._machine.parts(state))
                moves = frozenset(
                    move for thread in start_threads for move in self._moves_of(thread)
                )
                accepts = self._machine.accepts(state)
                context_kinds.append(kinds.setdefault((accepts, moves), len(kinds)))
                threads += [start_threads] * (len(kinds) - len(threads))
                mask = reduce(or_, (classes for classes, _ in moves), mask)
                mask |= accepts << self._table.size
            return _RuleStart(mask, threads, context_kinds)

        try:
            return self._attempt(work)
        except TooHard:
            return None

    def _moves_of(self, thread: int) -> list[tuple[int, int]]:
        """Return one (mask, next thread) pair for each successor, the most readable first."""
        if thread not in self._moves:
            masks: dict[int, int] = {}
            for mask, target in self._machine.thread_moves(thread):
                masks[target] = masks.get(target, 0) | mask
            moves = [(mask, target) for target, mask in masks.items()]
            self._moves[thread] = sorted(moves, key=lambda move: lowest_bit(move[0]))
        return self._moves[thread]

    def _start_groups(self) -> Iterator[Members]:
        """Yield the start threads of all rules, for each context that differs from the others."""
        # A rule whose start is unknown is taken to accept everything.
        starts = [start or _RuleStart(-1, [[ANYTHING]], [0]) for start in self._rule_starts]
        kinds_by_context = zip(*(cycle(start.context_kinds) for start in starts), strict=False)
        for kinds in dict.fromkeys(islice(kinds_by_context, len(self._prefixes))):
            yield frozenset(
                (rule, thread)
                for rule, kind in enumerate(kinds)
                for thread in starts[rule].threads[kind]
            )

    def _behaviour(self, thread: int) -> Behaviour:
        """Return the behaviour of `thread`, or that of accepting everything if it is too hard."""
        try:
            return self._attempt(lambda: (self._machine.accepts(thread), self._moves_of(thread)))
        except TooHard:
            return True, [(self._table.all_classes, ANYTHING)]

    def may_overlap(self, rule: int) -> list[int]:
        """Return the earlier rules that are not known to be disjoint from `rule`."""
        earlier = bit_positions(self._possible_overlaps[rule] & ((1 << rule) - 1))
        first_classes = self._first_classes[rule]
        return [other for other in earlier if self._first_classes[other] & first_classes]

    def have_same_first_classes(self, rule: int, other: int) -> bool:
        """Return True if both rules have the same first classes, as most equivalent rules do."""
        return self._first_classes[rule] == self._first_classes[other]

    def first_accepted(self, rule: int, other: int, words: list[Word]) -> Input | None:
        """Return the first of `words` that both rules accept at the start of the input, or None."""
        machine = self._machine
        states = [machine.start(self._terms[position]) for position in (other, rule)]

        def work() -> Input | None:
            for word in words:
                if all(machine.accepts(state_after(machine, state, word)) for state in states):
                    return Input([], word)
            return None

        return self._attempt(work)

    def accepts(self, rule: int, candidate: Input) -> bool:
        """Return True if the automaton of `rule` accepts `candidate`."""
        context = next(
            context for context, before in self._prefixes.items() if before == candidate.before
        )
        state = self._table.in_context(self._terms[rule], context)
        return self._attempt(
            lambda: self._machine.accepts(state_after(self._machine, state, candidate.word))
        )

    def shortest_overlap(self, rule: int, other: int) -> Input | None:
        """Return a shortest input that both rules accept, or None if there is none."""
        first, second = self._rule_starts[rule], self._rule_starts[other]
        if first is None or second is None:
            raise TooHard
        return self._attempt(lambda: self._search_overlap(first, second))

    def _search_overlap(self, first: _RuleStart, second: _RuleStart) -> Input | None:
        """Search pairs of threads breadth first for an input that both threads accept.

        Pairs that have no common input are remembered, and later searches skip them.
        """
        # `decide.emptiness.shortest_accepted` cannot remember such pairs, and needs one search for
        # each pair of kinds. For 249 Pygments rules as a lexer, the analysis took 5.5 s of CPU time
        # with this loop. With that function it was stopped unfinished after 40 s of wall time.
        accepts, disjoint = self._machine.accepts, self._disjoint
        kinds = zip(cycle(first.context_kinds), cycle(second.context_kinds))
        context_count = max(len(first.context_kinds), len(second.context_kinds))
        prefixes = [*self._prefixes.values()][:context_count]
        trails: dict[tuple[int, int], tuple[Word, Trail]] = {}
        # The list is reversed so that the dict keeps the shortest prefix for each pair of kinds.
        starts = dict(reversed(list(zip(kinds, prefixes, strict=False))))
        shortest_first = sorted(starts.items(), key=lambda item: len(item[1]))
        for (left_kind, right_kind), before in shortest_first:
            lefts, rights = first.threads[left_kind], second.threads[right_kind]
            self._budget.hold(_BYTES_PER_START_PAIR * len(lefts) * len(rights))
            for pair in product(lefts, rights):
                if accepts(pair[0]) and accepts(pair[1]):
                    return Input(before, [])
                trails.setdefault(pair, (before, None))
        pending = list(trails)
        for left, right in pending:
            before, trail = trails[left, right]
            known = len(pending)
            for mask, pair in product_moves(self._moves_of(left), self._moves_of(right)):
                if pair not in trails and pair not in disjoint:
                    longer = lowest_bit(mask), trail
                    if accepts(pair[0]) and accepts(pair[1]):
                        return Input(before, trail_to_word(longer))
                    trails[pair] = before, longer
                    pending.append(pair)
            self._budget.hold(_BYTES_PER_PAIR * (1 + len(pending) - known))
        disjoint.update(pending)
        return None

    def shortest_uncovered(self, rule: int, others: Sequence[int]) -> Input | None:
        """Return a shortest input that `rule` accepts and none of `others` accepts, or None."""

        def work() -> Input | None:
            covered = self._table.union([NOTHING, *(self._terms[other] for other in others)])
            best: Input | None = None
            seen = set()
            pair = self._table.union((self._terms[rule], covered)), covered
            for before, (left, right) in self._start_states(*pair):
                if (left, right) not in seen and (best is None or best.word):
                    seen.add((left, right))
                    limit = None if best is None else len(best.word) - 1
                    word = shortest_difference(
                        self._machine, left, right, self._budget, max_length=limit
                    ).word
                    best = best if word is None else Input(before, word)
            return best

        return self._attempt(work)
