"""The strings that a question ranges over, and the terms of its patterns over them."""

from collections.abc import Iterable
from functools import reduce
from operator import or_

from ..alphabet import Alphabet
from ..budget import Budget
from ..charset import ALL_CHARS, NO_CHARS, CharSet
from ..syntax.nodes import Chars, Graph, Literal, Node, postorder
from ..syntax.pattern import Pattern, Restart
from ..terms.engine_table import EngineTable
from ..terms.kinds import (
    AFTER_EMPTY,
    AFTER_NONEMPTY,
    ANY_CHAR,
    ANYTHING,
    BEHIND,
    EPSILON,
    FIRST,
    NOTHING,
    UNBOUNDED,
    EmptyIteration,
)
from .lowering import Lowering


def mentioned(patterns: Iterable[Pattern]) -> tuple[list[CharSet], set[str]]:
    """The sets and the single letters that occur in `patterns`."""
    sets: list[CharSet] = []
    letters: set[str] = set()
    for pattern in patterns:
        letters.update("".join([node.text for node in pattern.nodes if type(node) is Literal]))
        if Chars in pattern.node_types:
            sets += {node.chars for node in pattern.nodes if type(node) is Chars}
        if isinstance(pattern.tree, Graph):
            sets += pattern.tree.labels
        for extra in (pattern.step, pattern.search_start):
            if extra is not None:
                sets += {node.chars for node in postorder(extra) if type(node) is Chars}
    return sets, letters


def universe_of(patterns: list[Pattern], alphabet: CharSet | None) -> CharSet:
    """The characters that an input to all of `patterns` may have."""
    if alphabet is None and any(pattern.universe is None for pattern in patterns):
        sets, letters = mentioned(patterns)
        alphabet = reduce(or_, sets, CharSet.of(letters))
    universe = ALL_CHARS if alphabet is None else alphabet
    for pattern in patterns:
        if pattern.universe is not None and pattern.universe is not universe:
            universe &= pattern.universe
    return universe


class Space:
    """One alphabet and one table for some patterns. Each of `isolated` is a class of its own.

    If only some strings over `universe` are inputs, `domain` matches one character of those.
    """

    def __init__(
        self,
        patterns: list[Pattern],
        universe: CharSet,
        budget: Budget,
        isolated: CharSet = NO_CHARS,
        domain: Pattern | None = None,
    ) -> None:
        sets, letters = mentioned(patterns if domain is None else [*patterns, domain])
        if isolated:
            letters.update(isolated)
        self.alphabet = Alphabet(universe, sets, letters, budget)
        self.table = table = EngineTable(self.alphabet.size, budget)
        self.in_domain = EPSILON
        """The condition, at the start of an input, that it is in the domain."""
        if domain is not None:
            self.in_domain = table.look(
                table.loop(self.lower(domain, "strings"), 0, UNBOUNDED), False
            )

    def lower(self, pattern: Pattern, same: str, opaque_looks: bool = False) -> int:
        return Lowering(self.table, self.alphabet, pattern, same, opaque_looks).term()

    def language(self, pattern: Pattern, mode: str) -> int:
        """A term for the inputs on which `pattern` finds a match."""
        table = self.table
        term = self.lower(pattern, "strings")
        if mode != "fullmatch":
            term = table.as_prefix(term)
        is_search = mode in ("search", "finditer")
        term, is_anchored = self._past_start_anchor(term)
        if is_search:
            term = table.concat(self._start_condition(pattern), term)
            if not is_anchored and not pattern.sticky:
                term = table.concat(table.loop(self._skipped(pattern), 0, UNBOUNDED), term)
        return table.concat(self.in_domain, term)

    def _past_start_anchor(self, term: int) -> tuple[int, bool]:
        """`term` without a leading `\\A`, which would make every state read its context."""
        table = self.table
        if table.lookbehinds:
            head, tail = table.split(term)
            after_a_char = table.lookbehinds.get(table.concat(ANYTHING, ANY_CHAR))
            if table.nodes[head] == (BEHIND, after_a_char, True):
                return tail, True
        return term, False

    def _skipped(self, pattern: Pattern) -> int:
        """What a search steps over when it fails at a place."""
        return ANY_CHAR if pattern.step is None else self._one_character(pattern.step)

    def _start_condition(self, pattern: Pattern) -> int:
        if pattern.search_start is None:
            return EPSILON
        return self.table.lookahead(self._one_character(pattern.search_start), False)

    def _one_character(self, tree: Node) -> int:
        return self.lower(Pattern("", "", tree), "strings")

    def searches(self, pattern: Pattern, body: int, mode: str, bare: bool = False) -> list[int]:
        """Ordered terms for what the engine runs: first, and after each kind of match.

        The match's ends are tagged, and failing is the last resort. If `bare`, only an empty
        match sets a tag, and a search that fails has no run.
        """
        table = self.table
        if mode == "fullmatch":
            body = table.concat(body, table.look(EPSILON, False))
        elif mode != "match":
            body = table.concat(self._start_condition(pattern), body)
        if bare:
            match = table.progress(table.untagged(body), table.tag(0), EPSILON)
        else:
            match = table.sequence((table.tag(0), body, table.tag(1)))
        search = match
        skip = self._skipped(pattern)
        is_anchored = pattern.sticky or self._past_start_anchor(body)[1]
        if mode in ("search", "finditer") and not is_anchored:
            skipping = table.ordered_loop(skip, 0, UNBOUNDED, True, EmptyIteration.ENDS_LOOP)
            search = table.concat(skipping, match)
        searches = {FIRST: search}
        if mode == "finditer":
            later = table.concat(skip, search)
            searches[AFTER_EMPTY], searches[AFTER_NONEMPTY] = later, search
            if pattern.restart is Restart.RETRY_NONEMPTY:
                searches[AFTER_EMPTY] = table.choice(
                    (table.progress(match, NOTHING, EPSILON), later)
                )
            elif pattern.restart is Restart.ADVANCE_AND_SKIP_ADJACENT:
                nonempty = table.progress(table.atomic(match), NOTHING, EPSILON)
                searches[AFTER_NONEMPTY] = table.choice((nonempty, later))
        failing = NOTHING if bare else EPSILON
        return [table.atomic(table.choice((term, failing))) for term in searches.values()]
