"""Building the terms of several patterns over one alphabet, as a matching mode applies them."""

from collections.abc import Iterable, Sequence
from copy import copy
from functools import reduce
from operator import or_
from typing import NamedTuple

from ..charset import ALL_CHARS, NO_CHARS, CharSet
from ..charset.alphabet import Alphabet
from ..runtime.budget import Budget
from ..syntax.nodes import Chars, GivenAutomaton, Literal, Node, postorder
from ..syntax.pattern import Pattern, Restart
from ..terms.empty_iteration import EmptyIteration
from ..terms.engine_table import EngineTable
from ..terms.forms import ANY_CHAR, EPSILON, NOTHING, UNBOUNDED, Term
from ..terms.rewrites import Rewrites
from ..terms.searches import Search, Searches
from .trees import Lowered, Lowering


class Restriction(NamedTuple):
    """A `within` or `excluding` pattern, which every input must, or must not, match in full."""

    pattern: Pattern
    must_match: bool

    @property
    def option(self) -> str:
        """Return the name of the option that gives such a restriction."""
        return "within" if self.must_match else "excluding"


def _sets_and_letters(patterns: Iterable[Pattern]) -> tuple[list[CharSet], set[str]]:
    """Return the character sets and the literal characters that occur in `patterns`."""
    sets: list[CharSet] = []
    letters: set[str] = set()
    for pattern in patterns:
        letters.update("".join([node.text for node in pattern.nodes if type(node) is Literal]))
        if Chars in pattern.node_types:
            sets += {node.chars for node in pattern.nodes if type(node) is Chars}
        if isinstance(pattern.tree, GivenAutomaton):
            sets += pattern.tree.labels
        for extra in (pattern.step, pattern.stride, pattern.search_start):
            if extra is not None:
                sets += {node.chars for node in postorder(extra) if type(node) is Chars}
    return sets, letters


def universe_of(patterns: list[Pattern], alphabet: CharSet | None) -> CharSet:
    """Return the characters of `alphabet` that an input to all of `patterns` may have.

    If `alphabet` is None and a pattern has no universe, use the characters that the patterns name.
    """
    if alphabet is None and any(pattern.universe is None for pattern in patterns):
        sets, letters = _sets_and_letters(patterns)
        alphabet = reduce(or_, sets, CharSet.of(letters))
    universe = ALL_CHARS if alphabet is None else alphabet
    for pattern in patterns:
        if pattern.universe is not None and pattern.universe is not universe:
            universe &= pattern.universe
    return universe


class TermBuilder:
    """Builds the terms of several patterns, with one alphabet and one term table.

    Each character of `isolated` is a class of its own. If only some strings over `universe` are
    inputs, `domain` matches one character of such a string.
    """

    def __init__(
        self,
        patterns: list[Pattern],
        universe: CharSet,
        budget: Budget,
        isolated: CharSet = NO_CHARS,
        domain: Pattern | None = None,
        restrictions: Sequence[Restriction] = (),
    ) -> None:
        others = [restriction.pattern for restriction in restrictions] + (
            [] if domain is None else [domain]
        )
        sets, letters = _sets_and_letters(patterns + others)
        if isolated:
            letters.update(isolated)
        self.alphabet = Alphabet(universe, sets, letters, budget)
        self._domain = domain
        self._restrictions = restrictions
        self._reset_table(budget)

    def _reset_table(self, budget: Budget) -> None:
        self.table = table = EngineTable(self.alphabet.size, budget)
        self._rewrites = Rewrites(table)
        self.in_domain = EPSILON
        """A condition at the start of a string: it is in the domain and meets the restrictions."""
        if self._domain is not None:
            inputs = table.loop(self.lower(self._domain, "strings").term, 0, UNBOUNDED)
            self.in_domain = table.ahead(inputs, False)
        for pattern, must_match in self._restrictions:
            whole = self._strip_start_anchor(self.lower(pattern, "strings").term)[0]
            self.in_domain = table.concat(self.in_domain, table.ahead(whole, not must_match))

    def with_new_table(self) -> "TermBuilder":
        """Return a builder with the same alphabet and a new term table."""
        builder = copy(self)
        builder._reset_table(self.table.budget)
        return builder

    def prefixes(self, body: Term) -> Term:
        """Return a term for the inputs that begin with a match of `body`."""
        return self._rewrites.as_prefix(body)

    def lower(self, pattern: Pattern, same: str, opaque: bool = False) -> Lowered:
        """Translate the tree of `pattern` into a term. Lowering describes `same` and `opaque`."""
        return Lowering(self.table, self._rewrites, self.alphabet, pattern, same, opaque).result()

    def language(self, pattern: Pattern, body: Term, mode: str) -> Term:
        """Return a term for the inputs in which `pattern`, lowered to `body`, finds a match."""
        table = self.table
        term = body if mode == "fullmatch" else self.prefixes(body)
        term, is_anchored = self._strip_start_anchor(term)
        if mode in ("search", "finditer"):
            term = table.concat(self._start_condition(pattern), term)
            if not is_anchored and not pattern.sticky:
                term = table.concat(table.loop(self._search_step(pattern), 0, UNBOUNDED), term)
        return table.concat(self.in_domain, term)

    def _strip_start_anchor(self, term: Term) -> tuple[Term, bool]:
        """Return `term` without a leading `\\A`, and whether it had one.

        The anchor would make every state depend on the text before it.
        """
        if self.table.lookbehinds:
            head, tail = self.table.split(term)
            if self.table.is_text_start(head):
                return tail, True
        return term, False

    def _search_step(self, pattern: Pattern) -> Term:
        """Return a term for the text that a search skips after a failed attempt."""
        return self._one_character(pattern.stride or pattern.step)

    def _start_condition(self, pattern: Pattern) -> Term:
        """Return the condition that the engine puts on the positions at which a search tries."""
        if pattern.search_start is None:
            return EPSILON
        return self._rewrites.lookahead(self._one_character(pattern.search_start), False)

    def _one_character(self, tree: Node | None) -> Term:
        return ANY_CHAR if tree is None else self.lower(Pattern("", "", tree), "strings").term

    def searches(self, pattern: Pattern, body: Term, mode: str) -> Searches:
        """Return ordered terms for the searches that the engine runs under `mode`.

        Tags mark the ends of the match, which are 0 and 1 if it is compared. Otherwise a match sets
        tag 0 at the end of the input, where the other side's match sets it too. The last
        alternative of each term matches the empty string, and stands for finding no match.
        """
        table, places = self.table, pattern.compared_as(0)
        match = table.sequence(
            [
                *(table.tag(2 * place) for place in places),
                self._one_attempt(pattern, body, mode),
                *(table.tag(2 * place + 1) for place in places),
            ]
        )
        after_match = EPSILON
        if not pattern.compares_match:
            rest = table.ordered_loop(ANY_CHAR, 0, UNBOUNDED, False, EmptyIteration.ENDS_LOOP)
            after_match = table.sequence((rest, table.ahead(EPSILON, False), table.tag(0)))
        return {
            kind: table.atomic(table.choice((table.concat(term, after_match), EPSILON)))
            for kind, term in self._build_searches(pattern, body, match, mode).items()
        }

    def scans(self, pattern: Pattern, body: Term) -> Searches:
        """Return terms like those of `searches` under finditer, with two differences.

        Only an empty match sets a tag, and a search that finds no match fails.
        """
        table = self.table
        untagged = self._rewrites.untagged(self._one_attempt(pattern, body, "finditer"))
        match = table.branch_on_consumed(untagged, table.tag(0), EPSILON)
        searches = self._build_searches(pattern, body, match, "finditer")
        return {kind: table.atomic(term) for kind, term in searches.items()}

    def _one_attempt(self, pattern: Pattern, body: Term, mode: str) -> Term:
        """Return `body` with the conditions that `mode` puts on one attempt to match."""
        if mode == "fullmatch":
            return self.table.concat(body, self.table.ahead(EPSILON, False))
        return body if mode == "match" else self.table.concat(self._start_condition(pattern), body)

    def _build_searches(self, pattern: Pattern, body: Term, match: Term, mode: str) -> Searches:
        """Return a term for the first search, and under finditer for each kind of later search.

        `match` is the term for one attempt. A term fails if all attempts do.
        """
        table = self.table
        search, skip = match, self._search_step(pattern)
        is_anchored = pattern.sticky or self._strip_start_anchor(body)[1]
        if mode in ("search", "finditer") and not is_anchored:
            skipping = table.ordered_loop(skip, 0, UNBOUNDED, True, EmptyIteration.ENDS_LOOP)
            search = table.concat(skipping, match)
        searches = {Search.FIRST: search}
        if mode == "finditer":
            later = table.concat(self._one_character(pattern.step), search)
            searches[Search.AFTER_EMPTY], searches[Search.AFTER_NONEMPTY] = later, search
            if pattern.restart is Restart.RETRY_NONEMPTY:
                nonempty = table.branch_on_consumed(match, NOTHING, EPSILON)
                searches[Search.AFTER_EMPTY] = table.choice((nonempty, later))
            elif pattern.restart is Restart.ADVANCE_AND_SKIP_ADJACENT:
                nonempty = table.branch_on_consumed(table.atomic(match), NOTHING, EPSILON)
                searches[Search.AFTER_NONEMPTY] = table.choice((nonempty, later))
            elif pattern.restart is Restart.NEVER:
                searches[Search.AFTER_EMPTY] = searches[Search.AFTER_NONEMPTY] = NOTHING
        return searches
