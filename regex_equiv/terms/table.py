"""The intern table, and the normalising constructors of the classical terms."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import reduce
from operator import and_
from typing import TypeVarTuple

from ..charset.masks import NO_CLASSES, Mask
from ..runtime.budget import Budget
from .facts import (
    COUNTED,
    EMPTINESS,
    HAS_LARGE_COUNT,
    INHERITED,
    NOT_CLASSICAL,
    NULLABLE,
    RANGED,
    UNIVERSAL,
)
from .forms import (
    ANY_CHAR,
    ANYTHING,
    EPSILON,
    LARGE_COUNT,
    NOTHING,
    UNBOUNDED,
    And,
    AutomatonState,
    Concat,
    Constant,
    EmbeddedAutomaton,
    Form,
    Loop,
    Moves,
    Not,
    OneOf,
    Term,
    Union,
)

Fields = TypeVarTuple("Fields")

_BYTES_PER_TERM = 260
_BYTES_PER_MEMBER = 60
_MAX_MERGED_COUNT = 1 << 64
# Two terms make one integer, which unlike a tuple costs the garbage collector nothing.
_MORE_THAN_ALL_TERMS = (1 << 40) + 40_503
_allocate = object.__new__
_CONSTANT = Constant()
_STAR_OF_ANY_CHAR = Loop(ANY_CHAR, 0, UNBOUNDED)
_MAX_FACTORS_BEFORE_COUNTER = 4

_Counter = tuple[tuple[Term, ...], tuple[int, float, Term]]
"""What surrounds a term's first counter; and its least count, its most negated, and the term."""


class TermTable:
    """Terms over `size` classes. Terms equal up to the laws below have the same number.

    Union is associative, commutative and idempotent; concatenation is associative; ∅ and ε are
    their units. A table serves one comparison and is never shared between threads.
    """

    def __init__(self, size: int, budget: Budget) -> None:
        self.size = size
        self.all_classes = Mask((1 << size) - 1)
        self.budget = budget
        self.forms: list[Form] = [_CONSTANT, _CONSTANT, OneOf(self.all_classes), _STAR_OF_ANY_CHAR]
        self.facts = [0, EMPTINESS, 0, EMPTINESS | UNIVERSAL]
        self.automata: list[EmbeddedAutomaton] = []
        # The common forms have indexes of their own, with keys that are cheaper to make.
        self._concats: dict[int, Term] = {}
        self._unions: dict[frozenset[Term], Term] = {}
        self._one_ofs = {self.all_classes: ANY_CHAR, NO_CLASSES: NOTHING}
        self._loops = {(ANY_CHAR, 0, UNBOUNDED): ANYTHING}
        self._first_states: list[int] = []
        self._counters: dict[Term, _Counter | None] = {}
        self._others: dict[tuple[object, object], Term] = {}

    def _add(self, form: Form, facts: int) -> Term:
        term: Term = len(self.facts)  # type: ignore[assignment]
        self.forms.append(form)
        self.facts.append(facts)
        if not term & 255:
            self.budget.hold(256 * _BYTES_PER_TERM)
        return term

    def _intern(self, facts: int, kind: Callable[[*Fields], Form], *fields: *Fields) -> Term:
        term = self._others.get((kind, fields))
        if term is None:
            term = self._others[kind, fields] = self._add(kind(*fields), facts)
        return term

    def members(self, term: Term) -> Collection[Term]:
        """The terms whose union is `term`."""
        form = self.forms[term]
        return form.members if type(form) is Union else (term,) if term else ()

    def split(self, term: Term) -> tuple[Term, Term]:
        """The first factor of `term`, and the rest."""
        form = self.forms[term]
        return (form.head, form.tail) if type(form) is Concat else (term, EPSILON)

    def one_of(self, mask: Mask) -> Term:
        term = self._one_ofs.get(mask)
        if term is None:
            term = self._one_ofs[mask] = self._add(OneOf(mask), 0)
        return term

    def concat(self, head: Term, tail: Term) -> Term:
        if head <= EPSILON:
            return tail if head else NOTHING
        if tail <= EPSILON:
            return head if tail else NOTHING
        key = head * _MORE_THAN_ALL_TERMS + tail
        term = self._concats.get(key)
        if term is not None:
            return term
        form = self.forms[head]
        if type(form) is OneOf:
            lead, facts = form.mask, self.facts[tail] & INHERITED
        elif type(form) is Concat:
            return self._append(head, tail)
        else:
            first, second = self.facts[head], self.facts[tail]
            both, either = first & second, first | second
            facts = both & EMPTINESS | either & INHERITED | first & COUNTED
            if both & NULLABLE:
                facts |= either & UNIVERSAL
            lead = NO_CLASSES
        # Most terms are made here, so the calls of `Concat` and `_add` are written out.
        made = _allocate(Concat)
        made.head, made.tail, made.lead = head, tail, lead
        new: Term = len(self.facts)  # type: ignore[assignment]
        self._concats[key] = new
        self.forms.append(made)
        self.facts.append(facts)
        if not new & 255:
            self.budget.hold(256 * _BYTES_PER_TERM)
        return new

    def _append(self, chain: Term, tail: Term) -> Term:
        forms, concats = self.forms, self._concats
        links = []
        while type(form := forms[chain]) is Concat:
            if (key := chain * _MORE_THAN_ALL_TERMS + tail) in concats:
                break
            links.append((key, form.head))
            chain = form.tail
        self.budget.hold(130 * len(links))
        term = self.concat(chain, tail)
        for key, head in reversed(links):
            term = concats[key] = self.concat(head, term)
        return term

    def sequence(self, terms: Sequence[Term], tail: Term = EPSILON) -> Term:
        concat = self.concat
        for term in reversed(terms):
            tail = concat(term, tail)
        return tail

    def union(self, terms: Collection[Term]) -> Term:
        """The union, less each member that another plainly includes."""
        if len(terms) == 1:
            (term,) = terms
            return ANYTHING if self.facts[term] & UNIVERSAL else term
        given = frozenset(terms)
        known = self._unions.get(given)
        if known is not None:
            return known
        forms, all_facts = self.forms, self.facts
        members: set[Term] = set()
        counted = facts = 0
        for term in given:
            facts |= all_facts[term]
            if type(form := forms[term]) is Union:
                members |= form.members
                counted += 2
            elif term:
                members.add(term)
                counted += all_facts[term] & (COUNTED | HAS_LARGE_COUNT) > 0
        self.budget.hold(200 + len(members) * _BYTES_PER_MEMBER)
        if facts & UNIVERSAL:
            return ANYTHING
        if counted > 1 and facts & RANGED:
            self._drop_narrower_counts(members)
        if len(members) <= 1:
            return members.pop() if members else NOTHING
        if members != given:
            given = frozenset(members)
            if given in self._unions:
                return self._unions[given]
        term = self._unions[given] = self._add(Union(given), facts & (EMPTINESS | INHERITED))
        return term

    def union_merging_chars(self, terms: Iterable[Term]) -> Term:
        """As `union`, with the members that are single characters made one."""
        forms = self.forms
        members = set()
        mask = NO_CLASSES
        for term in terms:
            form = forms[term]
            if type(form) is OneOf:
                mask |= form.mask
            elif type(form) is Union:
                for member in form.members:
                    if type(inner := forms[member]) is OneOf:
                        mask |= inner.mask
                    else:
                        members.add(member)
            else:
                members.add(term)
        if mask:
            members.add(self.one_of(mask))
        return self.union(members)

    def _drop_narrower_counts(self, members: set[Term]) -> None:
        """x{0,3}y adds nothing beside x{0,5}y. Without this, each set of counts is a state."""
        rivals: dict[tuple[Term, ...], list[tuple[int, float, Term]]] = {}
        facts, known = self.facts, self._counters
        for term in members:
            if facts[term] & (COUNTED | HAS_LARGE_COUNT):
                if term not in known:
                    known[term] = self._first_counter(term)
                if counter := known[term]:
                    rivals.setdefault(counter[0], []).append(counter[1])
        self.budget.tick(len(members))
        for counts in rivals.values():
            widest: float = 0
            for _, negated_reach, term in sorted(counts):
                if negated_reach < widest:
                    widest = negated_reach
                else:
                    members.remove(term)

    def _first_counter(self, term: Term) -> _Counter | None:
        """The counter that `term` begins with, or else a wide one among its first factors."""
        self.budget.hold(250)
        before: list[Term] = []
        tail = term
        while tail != EPSILON and len(before) <= _MAX_FACTORS_BEFORE_COUNTER:
            head, tail = self.split(tail)
            loop = self.forms[head]
            if type(loop) is Loop and self.facts[head] & COUNTED:
                reach = float("inf") if loop.most == UNBOUNDED else loop.most
                return (*before, loop.body, tail), (loop.least, -reach, term)
            before.append(head)
        return None

    def loop(self, body: Term, least: int, most: int) -> Term:
        """`body` from `least` to `most` times. The counts are never unrolled."""
        if most == 0 or body <= EPSILON:
            return NOTHING if body == NOTHING and least else EPSILON
        form = self.forms[body]
        if self.facts[body] & NULLABLE:
            if most == 1:
                return body
            least = 0
            if type(form) is Union and EPSILON in form.members:
                body = self.union(form.members - {EPSILON})
                form = self.forms[body]
        if type(form) is Loop and (merged := _merged_counts(form, least, most)):
            body, (least, most) = form.body, merged
        if most == 1:
            return body if least else self.union((body, EPSILON))
        term = self._loops.get((body, least, most))
        if term is None:
            facts = self.facts[body] & (EMPTINESS | INHERITED) | (0 if least else EMPTINESS)
            if least or most != UNBOUNDED:
                facts |= COUNTED if least == most else COUNTED | RANGED
                if least >= LARGE_COUNT or most >= LARGE_COUNT:
                    facts |= HAS_LARGE_COUNT
            term = self._loops[body, least, most] = self._add(Loop(body, least, most), facts)
        return term

    def after_iteration(self, term: Term, loop: Loop) -> Term:
        """What is left of `term`, whose form is `loop`, after one iteration."""
        if loop.most != UNBOUNDED:
            return self.loop(loop.body, loop.least and loop.least - 1, loop.most - 1)
        return self.loop(loop.body, loop.least - 1, UNBOUNDED) if loop.least else term

    def embedded(self, automaton: EmbeddedAutomaton, starts: Iterable[int]) -> Term:
        """What `automaton` accepts from any of `starts`."""
        self.automata.append(automaton)
        index, first = len(self.automata) - 1, len(self.facts)
        self._first_states.append(first)
        for state in range(len(automaton.moves)):
            self._add(AutomatonState(index, state), EMPTINESS if state in automaton.finals else 0)
        return self.union([Term(first + state) for state in starts])

    def automaton_moves(self, form: AutomatonState) -> Moves:
        first = self._first_states[form.automaton]
        moves = self.automata[form.automaton].moves[form.state]
        return [(mask, first + state) for mask, state in moves]  # type: ignore[misc]

    def intersection(self, terms: Iterable[Term]) -> Term:
        members: set[Term] = set()
        for term in terms:
            form = self.forms[term]
            members.update(form.members if type(form) is And else (term,))
        members.discard(ANYTHING)
        if NOTHING in members:
            return NOTHING
        if len(members) <= 1:
            return members.pop() if members else ANYTHING
        if any(type(self.forms[member]) is OneOf for member in members):
            masks = [self._one_character_words(member) for member in members]
            if len(known := [mask for mask in masks if mask is not None]) == len(masks):
                return self.one_of(reduce(and_, known))
        self.budget.hold(200 + len(members) * _BYTES_PER_MEMBER)
        emptiness = EMPTINESS if all(self.facts[member] & NULLABLE for member in members) else 0
        return self._intern(NOT_CLASSICAL | emptiness, And, frozenset(members))

    def _one_character_words(self, term: Term) -> Mask | None:
        """The classes that `term` matches as a whole string, if a glance tells."""
        form, flipped = self.forms[term], NO_CLASSES
        if type(form) is Not:
            form, flipped = self.forms[form.body], self.all_classes
        if type(form) is OneOf:
            return form.mask ^ flipped
        is_longer = type(form) is Concat and form.lead and not self.facts[form.tail] & EMPTINESS
        return flipped if is_longer else None

    def complement(self, term: Term) -> Term:
        if type(form := self.forms[term]) is Not:
            return form.body
        if term == NOTHING or self.facts[term] & UNIVERSAL:
            return NOTHING if term else ANYTHING
        emptiness = 0 if self.facts[term] & NULLABLE else EMPTINESS
        return self._intern(NOT_CLASSICAL | emptiness, Not, term)


def _merged_counts(inner: Loop, least: int, most: int) -> tuple[int, int] | None:
    """The counts of one loop that equals a loop of `inner`, if their totals leave no gap."""
    if least != most:
        # The widest gap is the first: from `least` rounds at their most to one more at its least.
        if inner.most == UNBOUNDED:
            has_gap = least == 0 and inner.least > 1
        else:
            has_gap = (least + 1) * inner.least > least * inner.most + 1
        if has_gap:
            return None
    total_most = UNBOUNDED if UNBOUNDED in (inner.most, most) else inner.most * most
    if max(inner.least * least, total_most) > _MAX_MERGED_COUNT:
        return None
    return inner.least * least, total_most
