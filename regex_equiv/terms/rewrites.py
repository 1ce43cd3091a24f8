"""Three rewrites that drop from a term what a question cannot observe.

Each goes along a concatenation from its last factor to its first and remembers every suffix,
because the threads of one pattern are mostly suffixes of each other.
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

_Rewrite = Callable[[Term], Call[Term]]


class Rewrites:
    def __init__(self, table: EngineTable) -> None:
        self._table = table
        self._known_untagged: dict[Term, Term] = {}
        self._known_unordered: dict[Term, Term] = {}
        self._known_prefixes: dict[Term, Term] = {}

    def lookahead(self, body: Term, negative: bool) -> Term:
        """A lookahead keeps its order only if it sets tags that outlive it."""
        if negative or not self._table.facts[body] & TAGGED:
            return self._table.ahead(self.as_prefix(body), negative)
        return self._table.tagging_ahead(body)

    # Without tags

    def untagged(self, term: Term) -> Term:
        """The same ways through, in the same order, setting no tags."""
        return run(self._untagged(term))

    def _untagged(self, term: Term) -> Call[Term]:
        return self._by_factor(term, TAGGED, self._known_untagged, self._untagged_factor)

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
            return table.choice((yield _each(self._untagged, form.options)))
        if type(form) is IfConsumed:
            parts = form.body, form.if_empty, form.if_consumed
            return table.progress(*(yield _each(self._untagged, parts)))
        assert type(form) is OrderedLoop
        body = yield self._untagged(form.body)
        return table.ordered_loop(body, form.least, form.most, form.lazy, form.on_empty)

    # Without order

    def unordered(self, term: Term) -> Term:
        """The same language without tags, and with order only where atomic groups need it."""
        return run(self._unordered(term)) if self._table.facts[term] & ORDERED else term

    def _unordered(self, term: Term) -> Call[Term]:
        return self._by_factor(term, ORDERED, self._known_unordered, self._unordered_factor)

    def _unordered_factor(self, factor: Term) -> Call[Term]:
        table = self._table
        form = table.forms[factor]
        if type(form) is Longest:
            return form.body
        if isinstance(form, (OrderedChoice, Union)):
            given = form.options if isinstance(form, OrderedChoice) else form.members
            options = yield _each(self._unordered, given)
            # A union that matches every string becomes Σ*, which would forget what is captured.
            if table.facts[factor] & USES_CAPTURES and any(
                table.facts[option] & UNIVERSAL for option in options
            ):
                return table.choice(options)
            return table.union_merging_chars(options)
        if type(form) is IfConsumed:
            parts = form.body, form.if_empty, form.if_consumed
            return table.progress(*(yield _each(self._unordered, parts)))
        if isinstance(form, (Loop, OrderedLoop)):
            body = yield self._unordered(form.body)
            # What an empty iteration captures can decide whether a backreference matches.
            if type(form) is OrderedLoop and (
                table.facts[form.body] & USES_CAPTURES
                or table.is_cut_short(body, form.least, form.on_empty)
            ):
                return table.ordered_loop(body, form.least, form.most, form.lazy, form.on_empty)
            return table.loop(body, form.least, form.most)
        # What is left are tags, and atomic groups, whose language depends on the order inside.
        return (yield from self._untagged_factor(factor))

    # As a prefix

    def as_prefix(self, term: Term) -> Term:
        """An unordered term for the inputs that begin with a match of `term`."""
        known = self._known_prefix(term)
        return run(self._as_prefix(term)) if known is None else known

    def _known_prefix(self, term: Term) -> Term | None:
        if self._table.facts[term] & NULLABLE:
            return ANYTHING
        return NOTHING if term == NOTHING else self._known_prefixes.get(term)

    def _as_prefix(self, term: Term) -> Call[Term]:
        table = self._table
        links = []
        while (result := self._known_prefix(term)) is None:
            head, tail = table.split(term)
            links.append((term, head))
            term = tail
        table.budget.hold(80 * len(links))
        for link, head in reversed(links):
            is_last = result == ANYTHING
            if is_last and type(group := table.forms[head]) is FirstMatch:
                # With nothing after it, an atomic group matches if its body does.
                result = yield self._as_prefix(group.body)
            else:
                if table.facts[head] & ORDERED:
                    head = self._known_unordered.get(head) or (yield self._unordered(head))
                if is_last and type(look := table.forms[head]) is Ahead and not look.negative:
                    result = look.rest
                else:
                    result = table.concat(head, result)
            self._known_prefixes[link] = result
        return result

    def _by_factor(
        self, term: Term, fact: int, known: dict[Term, Term], rewrite_factor: _Rewrite
    ) -> Call[Term]:
        """`term` with each factor that has `fact` rewritten."""
        table = self._table
        links = []
        while table.facts[term] & fact and term not in known:
            head, tail = table.split(term)
            links.append((term, head))
            term = tail
        result = known.get(term, term)
        table.budget.hold(80 * len(links))
        for link, head in reversed(links):
            if table.facts[head] & fact and head not in known:
                known[head] = yield rewrite_factor(head)
            result = known[link] = table.concat(known.get(head, head), result)
        return result


def _each(rewrite: _Rewrite, terms: Iterable[Term]) -> Call[list[Term]]:
    results = []
    for term in terms:
        results.append((yield rewrite(term)))
    return results
