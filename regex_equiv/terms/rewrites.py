"""Three rewrites that remove from a term what a question cannot observe.

- `untagged` removes tags, for when the positions of groups do not matter.
- `unordered` also removes backtracking order, for when only the matched strings matter.
- `as_prefix` also ignores where the match ends, for when it only matters that there is one.

Each rewrite processes a concatenation from its last factor to its first and caches the result for
every suffix, because the threads of one pattern are mostly suffixes of each other.
"""

from collections.abc import Callable, Iterable

from ..runtime.trampoline import Call, run
from .engine_table import EngineTable
from .facts import NULLABLE, ORDERED, TAGGED, UNIVERSAL, USES_CAPTURES
from .forms import (
    ANYTHING,
    EPSILON,
    NOTHING,
    Ahead,
    FirstMatch,
    IfConsumed,
    Longest,
    Loop,
    OrderedChoice,
    OrderedLoop,
    Tag,
    TaggingAhead,
    Term,
    Union,
)

_BYTES_PER_CACHED_SUFFIX = 80

_Rewrite = Callable[[Term], Call[Term]]


class Rewrites:
    """Applies the rewrites to the terms of one table, and caches the results."""

    def __init__(self, table: EngineTable) -> None:
        self._table = table
        self._known_untagged: dict[Term, Term] = {}
        self._known_unordered: dict[Term, Term] = {}
        self._known_prefixes: dict[Term, Term] = {}

    def lookahead(self, body: Term, negative: bool) -> Term:
        """Return the term for `(?=body)`, or for `(?!body)` if `negative`.

        The body keeps its order only if it sets tags that remain set after the lookahead.
        """
        if negative or not self._table.facts[body] & TAGGED:
            return self._table.ahead(self.as_prefix(body), negative)
        return self._table.tagging_ahead(body)

    # Without tags

    def untagged(self, term: Term) -> Term:
        """Return a term that has the same matches in the same order, but sets no tags."""
        return run(self._untagged(term))

    def _untagged(self, term: Term) -> Call[Term]:
        return self._rewrite_factors(term, TAGGED, self._known_untagged, self._untagged_factor)

    def _untagged_factor(self, factor: Term) -> Call[Term]:
        table = self._table
        form = table.forms[factor]
        if type(form) is Tag:
            return EPSILON
        if type(form) is TaggingAhead:
            return table.ahead((yield self._as_prefix(form.body)), False)
        if type(form) is FirstMatch:
            return table.atomic((yield self._untagged(form.body)))
        if type(form) is OrderedChoice:
            return table.choice((yield _rewrite_each(self._untagged, form.options)))
        if type(form) is IfConsumed:
            parts = form.body, form.if_empty, form.if_consumed
            return table.branch_on_consumed(*(yield _rewrite_each(self._untagged, parts)))
        assert type(form) is OrderedLoop
        body = yield self._untagged(form.body)
        return table.ordered_loop(body, form.least, form.most, form.lazy, form.on_empty)

    # Without order

    def unordered(self, term: Term) -> Term:
        """Return a term for the same strings, without tags and with as little order as possible.

        Order remains inside atomic groups, and where captures or the rule for empty iterations can
        affect which strings match.
        """
        return run(self._unordered(term)) if self._table.facts[term] & ORDERED else term

    def _unordered(self, term: Term) -> Call[Term]:
        return self._rewrite_factors(term, ORDERED, self._known_unordered, self._unordered_factor)

    def _unordered_factor(self, factor: Term) -> Call[Term]:
        table = self._table
        form = table.forms[factor]
        if type(form) is Longest:
            return form.body
        if isinstance(form, (OrderedChoice, Union)):
            alternatives = form.options if isinstance(form, OrderedChoice) else form.members
            options = yield _rewrite_each(self._unordered, alternatives)
            # A union that matches every string becomes Σ*, which would forget what is captured.
            if table.facts[factor] & USES_CAPTURES and any(
                table.facts[option] & UNIVERSAL for option in options
            ):
                return table.choice(options)
            return table.union_merging_chars(options)
        if type(form) is IfConsumed:
            parts = form.body, form.if_empty, form.if_consumed
            return table.branch_on_consumed(*(yield _rewrite_each(self._unordered, parts)))
        if isinstance(form, (Loop, OrderedLoop)):
            body = yield self._unordered(form.body)
            # What an empty iteration captures can decide whether a backreference matches.
            if type(form) is OrderedLoop and (
                table.facts[form.body] & USES_CAPTURES
                or table.is_cut_short(body, form.least, form.on_empty)
            ):
                return table.ordered_loop(body, form.least, form.most, form.lazy, form.on_empty)
            return table.loop(body, form.least, form.most)
        # The factor is a tag, a lookahead with tags, or an atomic group. An atomic group loses only
        # its tags, because the strings that it matches depend on the order inside it.
        return (yield from self._untagged_factor(factor))

    # As a prefix

    def as_prefix(self, term: Term) -> Term:
        """Return an unordered term for the inputs that begin with a match of `term`."""
        known = self._known_prefix(term)
        return run(self._as_prefix(term)) if known is None else known

    def _known_prefix(self, term: Term) -> Term | None:
        """Return `as_prefix(term)` if the result is trivial or cached, and otherwise None."""
        if self._table.facts[term] & NULLABLE:
            return ANYTHING
        return NOTHING if term == NOTHING else self._known_prefixes.get(term)

    def _as_prefix(self, term: Term) -> Call[Term]:
        table = self._table
        suffixes = []
        while (result := self._known_prefix(term)) is None:
            head, tail = table.split(term)
            suffixes.append((term, head))
            term = tail
        table.budget.hold(_BYTES_PER_CACHED_SUFFIX * len(suffixes))
        for suffix, head in reversed(suffixes):
            is_last = result == ANYTHING
            if is_last and type(group := table.forms[head]) is FirstMatch:
                # With nothing after it, an atomic group matches if its body does.
                result = yield self._as_prefix(group.body)
            else:
                if table.facts[head] & ORDERED:
                    head = self._known_unordered.get(head) or (yield self._unordered(head))
                if (
                    is_last
                    and type(condition := table.forms[head]) is Ahead
                    and not condition.negative
                ):
                    result = condition.rest
                else:
                    result = table.concat(head, result)
            self._known_prefixes[suffix] = result
        return result

    def _rewrite_factors(
        self, term: Term, fact: int, known: dict[Term, Term], rewrite_factor: _Rewrite
    ) -> Call[Term]:
        """Return `term` with `rewrite_factor` applied to each factor that has `fact`.

        `known` caches the results for factors and suffixes.
        """
        table = self._table
        suffixes = []
        while table.facts[term] & fact and term not in known:
            head, tail = table.split(term)
            suffixes.append((term, head))
            term = tail
        result = known.get(term, term)
        table.budget.hold(_BYTES_PER_CACHED_SUFFIX * len(suffixes))
        for suffix, head in reversed(suffixes):
            if table.facts[head] & fact and head not in known:
                known[head] = yield rewrite_factor(head)
            result = known[suffix] = table.concat(known.get(head, head), result)
        return result


def _rewrite_each(rewrite: _Rewrite, terms: Iterable[Term]) -> Call[list[Term]]:
    results = []
    for term in terms:
        results.append((yield rewrite(term)))
    return results
