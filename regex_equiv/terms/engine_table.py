"""Constructors for what real engines add to the classical terms: conditions, order and captures."""

from collections.abc import Iterable

from ..charset.masks import Mask
from ..runtime.budget import Budget
from .empty_iteration import EmptyIteration
from .facts import (
    EMPTINESS,
    HAS_FRESH,
    INHERITED,
    MAY_BE_EMPTY,
    NOT_CLASSICAL,
    ORDERED,
    READS_CAPTURES,
    READS_CONTEXT,
    TAGGED,
    UNIVERSAL,
    USES_CAPTURES,
)
from .forms import (
    ANY_CHAR,
    ANYTHING,
    EPSILON,
    NOTHING,
    Ahead,
    Behind,
    Captured,
    CaptureEvent,
    Context,
    Event,
    FirstMatch,
    Fresh,
    GroupTexts,
    IfConsumed,
    IfSet,
    InContext,
    Longest,
    OneOf,
    Opaque,
    OrderedChoice,
    OrderedLoop,
    Reference,
    Tag,
    TaggingAhead,
    Term,
)
from .table import TermTable

_IN_ORDER = NOT_CLASSICAL | ORDERED
_CAPTURING = NOT_CLASSICAL | USES_CAPTURES | MAY_BE_EMPTY


class EngineTable(TermTable):
    def __init__(self, size: int, budget: Budget) -> None:
        super().__init__(size, budget)
        self.lookbehinds: dict[Term, int] = {}
        """Σ*X for each lookbehind body X, and its index. Complete before anything is derived."""
        self._settled: dict[Term, Term] = {}

    # Conditions

    def ahead(self, rest: Term, negative: bool) -> Term:
        """The condition that the whole rest of the input is, or is not, matched by `rest`."""
        if rest == NOTHING or self.facts[rest] & UNIVERSAL:
            return EPSILON if (rest == NOTHING) == negative else NOTHING
        if negative and self.split(rest) == (ANY_CHAR, ANYTHING):
            rest, negative = EPSILON, False
        facts = self.facts[rest] & INHERITED & ~ORDERED | NOT_CLASSICAL | MAY_BE_EMPTY
        return self._intern(facts, Ahead, rest, negative)

    def tagging_ahead(self, body: Term, muted: int = 0) -> Term:
        facts = self.facts[body] & INHERITED | MAY_BE_EMPTY
        return self._intern(facts, TaggingAhead, self.atomic(body), muted)

    def behind(self, body: Term, negative: bool) -> Term:
        """`body` must be unordered."""
        index = self.lookbehinds.setdefault(self.concat(ANYTHING, body), len(self.lookbehinds))
        return self._intern(NOT_CLASSICAL | READS_CONTEXT | MAY_BE_EMPTY, Behind, index, negative)

    def is_text_start(self, term: Term) -> bool:
        """Whether `term` is the condition that no character comes before."""
        form = self.forms[term]
        if type(form) is not Behind or not form.negative:
            return False
        return form.index == self.lookbehinds.get(self.concat(ANYTHING, ANY_CHAR))

    def in_context(self, term: Term, context: Context) -> Term:
        """`term` as a state: with its context, if it reads one."""
        facts = self.facts[term]
        return self._intern(facts, InContext, term, context) if facts & READS_CONTEXT else term

    # Order

    def choice(self, terms: Iterable[Term]) -> Term:
        forms = self.forms
        options: list[Term] = []
        for term in terms:
            for option in form.options if type(form := forms[term]) is OrderedChoice else (term,):
                this, last = forms[option], forms[options[-1] if options else NOTHING]
                if type(this) is OneOf and type(last) is OneOf:
                    options[-1] = self.one_of(this.mask | last.mask)
                elif option != NOTHING:
                    options.append(option)
        distinct = tuple(dict.fromkeys(options))
        if len(distinct) <= 1:
            return distinct[0] if distinct else NOTHING
        self.budget.hold(40 * len(distinct))
        facts = _IN_ORDER
        for option in distinct:
            facts |= self.facts[option] & (EMPTINESS | INHERITED)
        return self._intern(facts, OrderedChoice, distinct)

    def ordered_loop(
        self, body: Term, least: int, most: int, lazy: bool, on_empty: EmptyIteration
    ) -> Term:
        facts = self.facts[body]
        if most == 0 or body <= EPSILON or least == most == 1:
            return body if least and most else EPSILON
        if least == most and not facts & NOT_CLASSICAL:
            return self.loop(body, least, most)
        lazy = lazy and least != most
        is_idle = least == most and on_empty is not EmptyIteration.ENDS_ANY_LOOP
        if is_idle or not facts & MAY_BE_EMPTY:
            on_empty = EmptyIteration.ENDS_LOOP
        if most == 1 and on_empty != EmptyIteration.IS_DISCARDED:
            return self.choice((EPSILON, body) if lazy else (body, EPSILON))
        facts = facts & (EMPTINESS | INHERITED) | _IN_ORDER | (0 if least else EMPTINESS)
        return self._intern(facts, OrderedLoop, body, least, most, lazy, on_empty)

    def is_cut_short(self, body: Term, least: int, on_empty: EmptyIteration) -> bool:
        """Whether such a loop matches less than a plain one."""
        return on_empty.cuts_short(least) and self.facts[body] & EMPTINESS == MAY_BE_EMPTY

    def atomic(self, body: Term) -> Term:
        facts = self.facts[body]
        if not facts & ORDERED or type(self.forms[body]) is FirstMatch:
            return body
        return self._intern(facts & (INHERITED | MAY_BE_EMPTY), FirstMatch, body)

    def longest(self, body: Term) -> Term:
        """`body` must be unordered."""
        if body <= EPSILON:
            return body
        return self._intern(self.facts[body] & (INHERITED | EMPTINESS) | _IN_ORDER, Longest, body)

    def tag(self, boundary: int, back: int = 0) -> Term:
        return self._intern(_IN_ORDER | TAGGED | EMPTINESS, Tag, boundary, back)

    def progress(self, body: Term, if_empty: Term, if_consumed: Term) -> Term:
        if not self.facts[body] & MAY_BE_EMPTY or if_empty == if_consumed:
            return self.concat(body, if_consumed)
        facts = (self.facts[body] | self.facts[if_empty] | self.facts[if_consumed]) & INHERITED
        return self._intern(
            facts | _IN_ORDER | MAY_BE_EMPTY, IfConsumed, body, if_empty, if_consumed
        )

    def fresh(self, if_empty: Term, if_consumed: Term) -> Term:
        return self._intern(NOT_CLASSICAL | HAS_FRESH | MAY_BE_EMPTY, Fresh, if_empty, if_consumed)

    def settled(self, term: Term) -> Term:
        """`term` once a character has been consumed before it, so that nothing in it is Fresh."""
        if not self.facts[term] & HAS_FRESH:
            return term
        links = []
        while self.facts[term] & HAS_FRESH and term not in self._settled:
            head, tail = self.split(term)
            form = self.forms[head]
            links.append((term, form.if_consumed if type(form) is Fresh else head))
            term = tail
        term = self._settled.get(term, term)
        self.budget.hold(80 * len(links))
        for link, head in reversed(links):
            term = self._settled[link] = self.concat(head, term)
        return term

    # Captures

    def capture_event(self, event: Event, group: int) -> Term:
        return self._intern(_CAPTURING, CaptureEvent, event, group)

    def reference(self, group: int, folds: tuple[Mask, ...], unset_matches: bool) -> Term:
        return self._intern(_CAPTURING | READS_CAPTURES, Reference, group, folds, unset_matches)

    def if_set(self, group: int, is_set: bool) -> Term:
        return self._intern(_CAPTURING | READS_CAPTURES, IfSet, group, is_set)

    def captured(self, closed: GroupTexts, opened: GroupTexts) -> Term:
        """EPSILON if nothing is captured."""
        if not closed and not opened:
            return EPSILON
        self.budget.hold(sum(150 + 8 * len(text) for _, text in closed + opened))
        return self._intern(_CAPTURING, Captured, closed, opened)

    def opaque(self, body: Term, manner: object) -> Term:
        return self._intern(self.facts[body] & INHERITED | _CAPTURING, Opaque, body, manner)
