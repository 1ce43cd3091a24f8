"""Constructors for what real engines add to the classical terms: conditions, order and tags."""

from collections.abc import Iterable

from ..budget import Budget
from ..trampoline import Call, run
from .kinds import (
    ANY_CHAR,
    ANYTHING,
    ATOMIC,
    BEHIND,
    CAPTURING_LOOK,
    CHARS,
    CHOICE,
    CONCAT,
    EMPTINESS,
    EPSILON,
    FRESH,
    HAS_FRESH,
    INHERITED,
    LOOK,
    LOOP,
    MAY_BE_EMPTY,
    NOT_CLASSICAL,
    NOTHING,
    NULLABLE,
    ORDERED,
    ORDERED_LOOP,
    PROGRESS,
    READS_CONTEXT,
    TAG,
    TAGGED,
    UNION,
    UNIVERSAL,
    USES_CAPTURES,
    EmptyIteration,
)
from .table import Table

_IN_ORDER = NOT_CLASSICAL | ORDERED
_UNTAGGED, _UNORDERED, _AS_PREFIX = range(3)


class EngineTable(Table):
    def __init__(self, size: int, budget: Budget) -> None:
        super().__init__(size, budget)
        self.lookbehinds: dict[int, int] = {}
        """Σ*X for each lookbehind body X, and its index. Complete before anything is derived."""
        self.lookahead_tags = 0
        """A mask of the tags that some lookahead sets."""
        self.has_wide_count = False
        self.has_irregular_tags = False
        """Whether some tag is unset, set in the past, or moves the start of the match."""
        self._rewritten: tuple[dict[int, int], ...] = ({}, {}, {})
        self._settled: dict[int, int] = {}

    def look(self, rest: int, negative: bool) -> int:
        """The condition that the whole rest of the input is, or is not, matched by `rest`."""
        if rest == NOTHING or self.facts[rest] & UNIVERSAL:
            return EPSILON if (rest == NOTHING) == negative else NOTHING
        if negative and self.nodes[rest] == (CONCAT, ANY_CHAR, ANYTHING):
            rest, negative = EPSILON, False
        facts = self.facts[rest] & INHERITED & ~ORDERED | NOT_CLASSICAL | MAY_BE_EMPTY
        return self.intern((LOOK, rest, negative), facts)

    def lookahead(self, body: int, negative: bool, muted: int = 0) -> int:
        if negative or not self.facts[body] & TAGGED:
            return self.look(self.as_prefix(body), negative)
        facts = self.facts[body] & INHERITED | MAY_BE_EMPTY
        return self.intern((CAPTURING_LOOK, self.atomic(body), muted), facts)

    def lookbehind(self, body: int, negative: bool) -> int:
        ending = self.concat(ANYTHING, self.unordered(body))
        index = self.lookbehinds.setdefault(ending, len(self.lookbehinds))
        return self.intern((BEHIND, index, negative), NOT_CLASSICAL | READS_CONTEXT | MAY_BE_EMPTY)

    def choice(self, terms: Iterable[int]) -> int:
        nodes = self.nodes
        options: list[int] = []
        for term in terms:
            for option in nodes[term][1] if nodes[term][0] == CHOICE else (term,):
                if options and nodes[option][0] == CHARS == nodes[options[-1]][0]:
                    options[-1] = self.chars(nodes[option][1] | nodes[options[-1]][1])
                elif option != NOTHING:
                    options.append(option)
        distinct = tuple(dict.fromkeys(options))
        if len(distinct) <= 1:
            return distinct[0] if distinct else NOTHING
        self.budget.hold(40 * len(distinct))
        facts = _IN_ORDER
        for option in distinct:
            facts |= self.facts[option] & (EMPTINESS | INHERITED)
        return self.intern((CHOICE, distinct, 0), facts)

    def ordered_loop(
        self, body: int, least: int, most: int, lazy: bool, on_empty: EmptyIteration
    ) -> int:
        facts = self.facts[body]
        if most == 0 or body <= EPSILON or least == most == 1:
            return body if least and most else EPSILON
        if least == most and not facts & NOT_CLASSICAL:
            return self.loop(body, least, most)
        if least == most or not facts & MAY_BE_EMPTY:
            lazy, on_empty = lazy and least != most, EmptyIteration.ENDS_LOOP
        if most == 1 and on_empty != EmptyIteration.IS_DISCARDED:
            return self.choice((EPSILON, body) if lazy else (body, EPSILON))
        facts = facts & (EMPTINESS | INHERITED) | _IN_ORDER | (0 if least else EMPTINESS)
        return self.intern((ORDERED_LOOP, body, (least, most, lazy, on_empty)), facts)

    def atomic(self, body: int) -> int:
        facts = self.facts[body]
        if not facts & ORDERED or self.nodes[body][0] == ATOMIC:
            return body
        return self.intern((ATOMIC, body, 0), facts & (INHERITED | MAY_BE_EMPTY))

    def tag(self, boundary: int, back: int = 0) -> int:
        return self.intern((TAG, boundary, back), _IN_ORDER | TAGGED | EMPTINESS)

    def progress(self, body: int, if_empty: int, if_consumed: int) -> int:
        """`body`, then one of two terms according to whether it consumed anything."""
        if not self.facts[body] & MAY_BE_EMPTY or if_empty == if_consumed:
            return self.concat(body, if_consumed)
        facts = (self.facts[body] | self.facts[if_empty] | self.facts[if_consumed]) & INHERITED
        return self.intern(
            (PROGRESS, body, (if_empty, if_consumed)), facts | _IN_ORDER | MAY_BE_EMPTY
        )

    def fresh(self, if_empty: int, if_consumed: int) -> int:
        return self.intern((FRESH, if_empty, if_consumed), NOT_CLASSICAL | HAS_FRESH | MAY_BE_EMPTY)

    def settled(self, term: int) -> int:
        """`term` once a character has been consumed before it."""
        links = []
        while self.facts[term] & HAS_FRESH and term not in self._settled:
            head, tail = self.split(term)
            links.append((term, self.nodes[head][2] if self.nodes[head][0] == FRESH else head))
            term = tail
        term = self._settled.get(term, term)
        self.budget.hold(80 * len(links))
        for link, head in reversed(links):
            term = self._settled[link] = self.concat(head, term)
        return term

    def split(self, term: int) -> tuple[int, int]:
        """The first factor of `term`, and the rest."""
        kind, head, tail = self.nodes[term]
        return (head, tail) if kind == CONCAT else (term, EPSILON)

    def untagged(self, term: int) -> int:
        return self._rewrite(term, _UNTAGGED)

    def unordered(self, term: int) -> int:
        """The same language without tags, and with order only where atomic groups need it."""
        return self._rewrite(term, _UNORDERED)

    def as_prefix(self, term: int) -> int:
        """A term for the inputs that begin with a match of `term`."""
        return self._rewrite(term, _AS_PREFIX)

    def _rewrite(self, term: int, goal: int) -> int:
        known = self._known(term, goal)
        return run(self._rewrite_chain(term, goal)) if known is None else known

    def _known(self, term: int, goal: int) -> int | None:
        if goal == _AS_PREFIX:
            if self.facts[term] & NULLABLE or term == NOTHING:
                return ANYTHING if term else NOTHING
        elif not self.facts[term] & (TAGGED if goal == _UNTAGGED else ORDERED):
            return term
        return self._rewritten[goal].get(term)

    def _rewrite_chain(self, term: int, goal: int) -> Call[int]:
        links = []
        while (result := self._known(term, goal)) is None:
            links.append(term)
            term = self.split(term)[1]
        self.budget.hold(80 * len(links))
        factor_goal = min(goal, _UNORDERED)
        for link in reversed(links):
            head = self.split(link)[0]
            is_last = goal == _AS_PREFIX and result == ANYTHING
            if is_last and self.nodes[head][0] == ATOMIC:
                # With nothing after it, an atomic group matches if its body does.
                result = yield self._rewrite_chain(self.nodes[head][1], goal)
            else:
                factor = self._known(head, factor_goal)
                if factor is None:
                    factor = yield self._rewrite_factor(head, factor_goal)
                    self._rewritten[factor_goal][head] = factor
                kind, rest, negative = self.nodes[factor]
                is_bare_look = is_last and kind == LOOK and not negative
                result = rest if is_bare_look else self.concat(factor, result)
            self._rewritten[goal][link] = result
        return result

    def _rewrite_factor(self, term: int, goal: int) -> Call[int]:
        kind, first, second = self.nodes[term]
        if kind == TAG:
            return EPSILON
        if kind == CAPTURING_LOOK:
            return self.look((yield self._rewrite_chain(first, _AS_PREFIX)), False)
        if kind == ATOMIC:
            return self.atomic((yield self._rewrite_chain(first, _UNTAGGED)))
        parts = []
        for part in (
            first if kind in (CHOICE, UNION) else (first, *second) if kind == PROGRESS else (first,)
        ):
            parts.append((yield self._rewrite_chain(part, goal)))
        if kind == PROGRESS:
            return self.progress(*parts)
        if kind in (CHOICE, UNION):
            return self.choice(parts) if goal == _UNTAGGED else self.union(parts)
        # What an empty iteration captures can decide whether a backreference matches.
        if kind != LOOP and (goal == _UNTAGGED or self.facts[first] & USES_CAPTURES):
            return self.ordered_loop(parts[0], *second)
        return self.loop(parts[0], *second[:2])
