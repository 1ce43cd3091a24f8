"""Constructors for what real engines add to classical terms: conditions, order and captures.

A *condition* is a term that tests the input without consuming any, such as a lookahead. *Order* is
the order in which a backtracking engine tries alternatives. A term is *unordered* if it lacks the
ORDERED fact or is a result of `Rewrites.unordered`. forms.py describes each form.
"""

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

_BYTES_PER_OPTION = 40
_BYTES_PER_CACHED_SUFFIX = 80
_BYTES_PER_CAPTURED_GROUP = 150
_BYTES_PER_CAPTURED_CHARACTER = 8

_ORDERED_FACTS = NOT_CLASSICAL | ORDERED
_CAPTURE_FACTS = NOT_CLASSICAL | USES_CAPTURES | MAY_BE_EMPTY


class EngineTable(TermTable):
    """A TermTable that can also build lookaround, ordered and capturing terms."""

    def __init__(self, size: int, budget: Budget) -> None:
        super().__init__(size, budget)
        self.lookbehinds: dict[Term, int] = {}
        """Maps Σ*X to an index, for each lookbehind body X.

        Every lookbehind must be added before the first derivative is taken.
        """
        self._without_fresh: dict[Term, Term] = {}

    # Conditions

    def ahead(self, rest: Term, negative: bool) -> Term:
        """Return the condition that `rest` matches all the remaining input, or its negation."""
        if rest == NOTHING or self.facts[rest] & UNIVERSAL:
            return EPSILON if (rest == NOTHING) == negative else NOTHING
        if negative and self.split(rest) == (ANY_CHAR, ANYTHING):
            rest, negative = EPSILON, False
        facts = self.facts[rest] & INHERITED & ~ORDERED | NOT_CLASSICAL | MAY_BE_EMPTY
        return self._intern(facts, Ahead, rest, negative)

    def tagging_ahead(self, body: Term, muted: int = 0) -> Term:
        """Return a positive lookahead whose `body` sets tags, except those in the bits `muted`."""
        facts = self.facts[body] & INHERITED | MAY_BE_EMPTY
        return self._intern(facts, TaggingAhead, self.atomic(body), muted)

    def behind(self, body: Term, negative: bool) -> Term:
        """Return the condition that a match of the unordered `body` ends here, or its negation."""
        index = self.lookbehinds.setdefault(self.concat(ANYTHING, body), len(self.lookbehinds))
        return self._intern(NOT_CLASSICAL | READS_CONTEXT | MAY_BE_EMPTY, Behind, index, negative)

    def is_text_start(self, term: Term) -> bool:
        """Return True if `term` is the condition that no character precedes this position."""
        form = self.forms[term]
        if type(form) is not Behind or not form.negative:
            return False
        return form.index == self.lookbehinds.get(self.concat(ANYTHING, ANY_CHAR))

    def in_context(self, term: Term, context: Context) -> Term:
        """Return `term` as an automaton state: paired with `context` if it has a lookbehind."""
        facts = self.facts[term]
        return self._intern(facts, InContext, term, context) if facts & READS_CONTEXT else term

    # Order

    def choice(self, terms: Iterable[Term]) -> Term:
        """Return the alternation that tries `terms` in order.

        Nested choices are flattened, adjacent single characters are merged, and options that are
        NOTHING or repeat an earlier option are dropped.
        """
        forms = self.forms
        options: list[Term] = []
        for term in terms:
            for option in form.options if type(form := forms[term]) is OrderedChoice else (term,):
                option_form, previous_form = (
                    forms[option],
                    forms[options[-1] if options else NOTHING],
                )
                if type(option_form) is OneOf and type(previous_form) is OneOf:
                    options[-1] = self.one_of(option_form.mask | previous_form.mask)
                elif option != NOTHING:
                    options.append(option)
        distinct = tuple(dict.fromkeys(options))
        if len(distinct) <= 1:
            return distinct[0] if distinct else NOTHING
        self.budget.hold(_BYTES_PER_OPTION * len(distinct))
        facts = _ORDERED_FACTS
        for option in distinct:
            facts |= self.facts[option] & (EMPTINESS | INHERITED)
        return self._intern(facts, OrderedChoice, distinct)

    def ordered_loop(
        self, body: Term, least: int, most: int, lazy: bool, on_empty: EmptyIteration
    ) -> Term:
        """Return a greedy or lazy repeat of `body`, or a simpler term that behaves the same."""
        facts = self.facts[body]
        if most == 0 or body <= EPSILON or least == most == 1:
            return body if least and most else EPSILON
        if least == most and not facts & NOT_CLASSICAL:
            return self.loop(body, least, most)
        lazy = lazy and least != most
        is_rule_irrelevant = least == most and on_empty is not EmptyIteration.ENDS_ANY_LOOP
        if is_rule_irrelevant or not facts & MAY_BE_EMPTY:
            on_empty = EmptyIteration.ENDS_LOOP
        if most == 1 and on_empty != EmptyIteration.IS_DISCARDED:
            return self.choice((EPSILON, body) if lazy else (body, EPSILON))
        facts = facts & (EMPTINESS | INHERITED) | _ORDERED_FACTS | (0 if least else EMPTINESS)
        return self._intern(facts, OrderedLoop, body, least, most, lazy, on_empty)

    def is_cut_short(self, body: Term, least: int, on_empty: EmptyIteration) -> bool:
        """Return True if `on_empty` may make a repeat of `body` match less than a Loop would."""
        return on_empty.can_change_language(least) and self.facts[body] & EMPTINESS == MAY_BE_EMPTY

    def atomic(self, body: Term) -> Term:
        """Return the atomic group of `body`, or `body` itself if it is unordered or atomic."""
        facts = self.facts[body]
        if not facts & ORDERED or type(self.forms[body]) is FirstMatch:
            return body
        return self._intern(facts & (INHERITED | MAY_BE_EMPTY), FirstMatch, body)

    def longest(self, body: Term) -> Term:
        """Return a term that prefers the longest match of `body`, which must be unordered."""
        if body <= EPSILON:
            return body
        return self._intern(
            self.facts[body] & (INHERITED | EMPTINESS) | _ORDERED_FACTS, Longest, body
        )

    def tag(self, boundary: int, back: int = 0) -> Term:
        """Return a term that records `boundary` `back` characters ago, or unsets it if UNSET."""
        return self._intern(_ORDERED_FACTS | TAGGED | EMPTINESS, Tag, boundary, back)

    def branch_on_consumed(self, body: Term, if_empty: Term, if_consumed: Term) -> Term:
        """Return `body` followed by `if_consumed`, or by `if_empty` where it consumed nothing."""
        if not self.facts[body] & MAY_BE_EMPTY or if_empty == if_consumed:
            return self.concat(body, if_consumed)
        facts = (self.facts[body] | self.facts[if_empty] | self.facts[if_consumed]) & INHERITED
        return self._intern(
            facts | _ORDERED_FACTS | MAY_BE_EMPTY, IfConsumed, body, if_empty, if_consumed
        )

    def fresh(self, if_empty: Term, if_consumed: Term) -> Term:
        """Return a marker that acts as `if_empty` unless a character is consumed before it."""
        return self._intern(NOT_CLASSICAL | HAS_FRESH | MAY_BE_EMPTY, Fresh, if_empty, if_consumed)

    def resolve_fresh(self, term: Term) -> Term:
        """Return `term` with each Fresh factor replaced by its `if_consumed` branch.

        Call this once a character has been consumed before `term`.
        """
        if not self.facts[term] & HAS_FRESH:
            return term
        suffixes = []
        while self.facts[term] & HAS_FRESH and term not in self._without_fresh:
            head, tail = self.split(term)
            form = self.forms[head]
            suffixes.append((term, form.if_consumed if type(form) is Fresh else head))
            term = tail
        term = self._without_fresh.get(term, term)
        self.budget.hold(_BYTES_PER_CACHED_SUFFIX * len(suffixes))
        for suffix, head in reversed(suffixes):
            term = self._without_fresh[suffix] = self.concat(head, term)
        return term

    # Captures

    def capture_event(self, event: Event, group: int) -> Term:
        """Return a term that opens, closes or unsets `group` and consumes nothing."""
        return self._intern(_CAPTURE_FACTS, CaptureEvent, event, group)

    def reference(self, group: int, folds: tuple[Mask, ...], unset_matches: bool) -> Term:
        """Return a backreference to `group`. The class Reference explains the arguments."""
        return self._intern(_CAPTURE_FACTS | READS_CAPTURES, Reference, group, folds, unset_matches)

    def if_set(self, group: int, is_set: bool) -> Term:
        """Return the condition that `group` is set, or that it is unset if `is_set` is False."""
        return self._intern(_CAPTURE_FACTS | READS_CAPTURES, IfSet, group, is_set)

    def captured(self, closed: GroupTexts, opened: GroupTexts) -> Term:
        """Return the term that stores these groups' texts, or EPSILON if there are none."""
        if not closed and not opened:
            return EPSILON
        self.budget.hold(
            sum(
                _BYTES_PER_CAPTURED_GROUP + _BYTES_PER_CAPTURED_CHARACTER * len(text)
                for _, text in closed + opened
            )
        )
        return self._intern(_CAPTURE_FACTS, Captured, closed, opened)

    def opaque(self, body: Term, details: object) -> Term:
        """Return a term that is identified by `body` and `details` and has no derivative."""
        return self._intern(self.facts[body] & INHERITED | _CAPTURE_FACTS, Opaque, body, details)
