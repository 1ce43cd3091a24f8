"""The conditions that a path through the pattern places on the rest of the input.

The paths that the engine prefers must fail, and the lookarounds on the path must hold. Both are
languages, so a condition is made of terms and advances by their derivatives.
"""

from collections.abc import Iterable
from typing import NamedTuple

from ..charset import lowest_bit
from ..derivatives.contexts import START_CONTEXT
from ..derivatives.linear_form import Derivatives
from ..derivatives.partial import ClassicalMoves
from ..graphs.numbered import product_moves
from ..graphs.paths import shortest_path
from ..lowering.builder import TermBuilder
from ..lowering.trees import Lowering
from ..syntax.bounds import with_counts
from ..syntax.nodes import Atomic, Look, Node, Repeat, postorder
from ..syntax.pattern import Pattern
from ..terms.facts import HAS_FRESH, UNIVERSAL
from ..terms.forms import ANYTHING, EPSILON, NOTHING, Context, Term
from ..terms.rewrites import Rewrites
from .ambiguity import Word
from .program import Frame, Mark, Path
from .references import Unknown

_BYTES_PER_CONDITION = 400
_BYTES_PER_BLOCK = 200


class Condition(NamedTuple):
    """The rest of the input must not match `forbidden`, and must match each of `required`."""

    forbidden: Term = NOTHING
    required: frozenset[Term] = frozenset()


NO_CONDITION = Condition()
Future = tuple[Condition, Context]
"""A condition at one position, with what the lookbehinds remember there."""


class Conditions:
    """Builds and derives the conditions of one prepared pattern.

    A part of the pattern whose outcome is Unknown never counts as a success, and is never required.
    That leaves more paths than the engine follows, so the time is not underestimated.
    """

    def __init__(self, pattern: Pattern, builder: TermBuilder) -> None:
        self._table = table = builder.table
        self._budget = table.budget
        self._rewrites = Rewrites(table)
        self._lowering = Lowering(table, self._rewrites, builder.alphabet, pattern, "strings")
        self._node_terms: dict[Node, Term] = {}
        self._unknown: set[Node] = set()
        self._frame_terms: dict[Frame, Term] = {}
        self._blocks: dict[Future, list[tuple[int, Condition]]] = {}
        self._is_possible: dict[Future, bool] = {}
        # Every lookbehind must be in the table before its derivatives are set up.
        self._term_of(pattern.tree)
        self._derivatives = Derivatives(ClassicalMoves(table))
        in_domain = self._condition(NOTHING, [builder.prefixes(builder.in_domain)])
        self.start: Future = in_domain or Condition(ANYTHING), START_CONTEXT

    # Terms

    def _term_of(self, tree: Node) -> Term:
        terms = self._node_terms
        for node in () if tree in terms else postorder(tree):
            self._budget.tick(4)
            if type(node) is Unknown or not self._unknown.isdisjoint(node.children):
                self._unknown.add(node)
            if node in self._unknown and isinstance(node, Unknown | Look | Atomic):
                terms[node] = NOTHING
            elif node not in terms:
                terms[node] = self._lowering.term_of(node, [terms[part] for part in node.children])
        return terms[tree]

    def _first_term(self, frame: Frame) -> Term:
        """Return the term for what remains of the node of `frame`."""
        node = frame.node
        if isinstance(node, Mark):
            if node is Mark.END_OF_NONEMPTY_MATCH:
                return self._table.fresh(NOTHING, EPSILON)
            return NOTHING if node is Mark.SEARCH else EPSILON
        if type(node) is not Repeat:
            return self._rewrites.unordered(self._term_of(node))
        most = None if node.most is None else node.most - frame.count
        remainder = with_counts(node, max(node.least - frame.count, 0), most)
        body = self._term_of(node.children[0])
        term = self._rewrites.unordered(self._lowering.term_of(remainder, [body]))
        if not frame.is_fresh:
            return term
        discards = node.on_empty.discards(node.least - frame.count + 1)
        return self._table.fresh(NOTHING if discards else EPSILON, term)

    def _successes(self, frame: Frame) -> Term:
        """Return a term for the inputs on which `frame` reaches the end of its scope."""
        chain: list[Frame] = []
        rest: Frame | None = frame
        while rest is not None and rest not in self._frame_terms:
            chain.append(rest)
            rest = None if isinstance(rest.node, Mark) else rest.rest
        term = EPSILON if rest is None else self._frame_terms[rest]
        for earlier in reversed(chain):
            term = self._frame_terms[earlier] = self._table.concat(self._first_term(earlier), term)
        return self._rewrites.as_prefix(term)

    # Conditions. None stands for one that is known to fail.

    def _condition(self, forbidden: Term, required: Iterable[Term]) -> Condition | None:
        facts = self._table.facts
        remaining = frozenset(term for term in required if not facts[term] & UNIVERSAL)
        fails = facts[forbidden] & UNIVERSAL or NOTHING in remaining
        return None if fails else Condition(forbidden, remaining)

    def of_path(self, path: Path) -> Condition | None:
        """Return the condition under which the engine follows `path`."""
        self._budget.tick(len(path.failed) + len(path.tests))
        forbidden, required = [NOTHING, *map(self._successes, path.failed)], []
        for test in path.tests:
            if isinstance(test, Frame):
                forbidden.append(self._successes(test))
            elif type(test) is Look and test not in self._unknown:
                if test.negative and not test.behind:
                    forbidden.append(self._rewrites.as_prefix(self._term_of(test.children[0])))
                else:
                    required.append(self._rewrites.as_prefix(self._term_of(test)))
        return self._condition(self._table.union(forbidden), required)

    def of_outcome(self, frame: Frame, succeeds: bool) -> Condition | None:
        """Return the condition that `frame` reaches the end of its scope, or that it does not."""
        if not succeeds:
            return self._condition(self._successes(frame), [])
        # The term leaves out the successes that depend on an Unknown.
        return NO_CONDITION if self._unknown else self._condition(NOTHING, [self._successes(frame)])

    def both(self, first: Condition, second: Condition) -> Condition:
        """Return the condition that `first` and `second` both hold."""
        if first == NO_CONDITION or second == NO_CONDITION:
            return second if first == NO_CONDITION else first
        forbidden = self._table.union((first.forbidden, second.forbidden))
        return Condition(forbidden, first.required | second.required)

    def blocks(self, future: Future) -> list[tuple[int, Condition]]:
        """Return disjoint masks, each with what remains of a condition after such a character.

        The bit for the end of the input is in a mask if the condition holds there.
        """
        if future not in self._blocks:
            derivatives = self._derive_terms(*future)
            self._budget.hold(_BYTES_PER_CONDITION + _BYTES_PER_BLOCK * len(derivatives))
            blocks = []
            for mask, forbidden, required in derivatives:
                if (condition := self._condition(forbidden, required)) is not None:
                    blocks.append((mask, condition))
            self._blocks[future] = blocks
        return self._blocks[future]

    def _derive_terms(
        self, condition: Condition, context: Context
    ) -> list[tuple[int, Term, tuple[Term, ...]]]:
        """Return disjoint masks, each with the derivatives of the forbidden and required terms.

        Characters after which a required term cannot match are left out.
        """
        blocks: list[tuple[int, Term, tuple[Term, ...]]] = [
            (mask, forbidden, ()) for mask, forbidden in self._derive(condition.forbidden, context)
        ]
        for term in condition.required:
            term_blocks = self._derive(term, context)
            blocks = [
                (mask & term_mask, forbidden, (*required, derivative))
                for mask, forbidden, required in blocks
                for term_mask, derivative in term_blocks
                if mask & term_mask and derivative != NOTHING
            ]
        return blocks

    def _derive(self, term: Term, context: Context) -> list[tuple[int, Term]]:
        table = self._table
        blocks = self._derivatives.blocks(term, context)
        if not table.facts[term] & HAS_FRESH:
            return list(blocks)
        return [
            (mask, table.union([NOTHING, *map(table.resolve_fresh, table.members(rest))]))
            for mask, rest in blocks
        ]

    def successors(self, future: Future) -> list[tuple[int, Future]]:
        """Return disjoint masks of classes, each with the future after such a character."""
        if self._table.lookbehinds:
            return product_moves(self.blocks(future), self._derivatives.next_contexts(future[1]))
        return product_moves(self.blocks(future), [(self._table.all_classes, START_CONTEXT)])

    def holds_at_end(self, future: Future) -> bool:
        """Return True if the condition holds when no input is left."""
        return any(mask & self._derivatives.end for mask, _ in self.blocks(future))

    def is_possible(self, future: Future) -> bool:
        """Return True if some input meets the condition."""
        known = self._is_possible
        if future not in known:
            visited = []

            def moves(state: Future) -> list[tuple[int, Future]]:
                visited.append(state)
                self._budget.tick(8)
                return [move for move in self.successors(state) if known.get(move[1], True)]

            path = shortest_path(future, moves, lambda f: f in known or self.holds_at_end(f))
            settled = visited if path is None else [future, *(state for _, state in path)]
            known.update(dict.fromkeys(settled, path is not None))
        return known[future]

    def ending(self, future: Future, wanted: Iterable[Node] = ()) -> Word | None:
        """Return a shortest input that meets the condition and begins with each of `wanted`."""

        def moves(state: Future) -> list[tuple[int, Future]]:
            self._budget.tick(8)
            return sorted((lowest_bit(mask), target) for mask, target in self.successors(state))

        required = frozenset(self._rewrites.as_prefix(self._term_of(node)) for node in wanted)
        start = self.both(future[0], Condition(NOTHING, required)), future[1]
        path = shortest_path(start, moves, self.holds_at_end)
        return None if path is None else [letter for letter, _ in path]
