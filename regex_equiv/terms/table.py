"""The table that interns terms, with the constructors of classical and Boolean terms.

The constructors perform ACI normalisation: unions that differ only by associativity, commutativity
and idempotence become the same term. Brzozowski showed that a regular expression has only finitely
many derivatives up to those laws, so the automata built from terms are finite.

A *counted loop* is a Loop other than a star, such as x{2,5} or x+. The package's docstring defines
the other words.
"""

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
_BYTES_PER_MEMBER_SET = 200
_BYTES_PER_MEMBER = 60
_BYTES_PER_CACHED_CONCAT = 130
_BYTES_PER_COUNTED_LOOP = 250
# Nested loops are merged only up to this many iterations, so that their bounds stay small integers.
_MAX_MERGED_COUNT = 1 << 64
# The key of a pair of terms is head * multiplier + tail, where the multiplier exceeds every term.
# An integer key, unlike a tuple, costs the garbage collector nothing.
_PAIR_KEY_MULTIPLIER = (1 << 40) + 40_503
_allocate = object.__new__
_CONSTANT = Constant()
_STAR_OF_ANY_CHAR = Loop(ANY_CHAR, 0, UNBOUNDED)
# How many factors of a union's member are skipped, at most, in search of a counted loop.
_MAX_FACTORS_BEFORE_LOOP = 4

_CountedLoop = tuple[tuple[Term, ...], tuple[int, float, Term]]
"""A term's first counted loop, as a pair (shape, range).

The shape is everything but the bounds: the factors before the loop, its body and the tail after it.
The range is (least, -most, the term), so that a range sorts before those that it contains.
"""


class TermTable:
    """Builds and interns the terms over an alphabet of `size` classes.

    Terms that are equal by these laws get the same number: union is associative, commutative and
    idempotent, with unit ∅; concatenation is associative, with unit ε. `forms[term]` and
    `facts[term]` describe a term. A table serves one comparison and is never shared between Python
    threads.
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
        self._counted_loops: dict[Term, _CountedLoop | None] = {}
        self._other_terms: dict[tuple[object, object], Term] = {}

    def _add(self, form: Form, facts: int) -> Term:
        """Append a term to the table and return it. The budget is charged every 256 terms."""
        term: Term = len(self.facts)  # type: ignore[assignment]
        self.forms.append(form)
        self.facts.append(facts)
        if not term & 255:
            self.budget.hold(256 * _BYTES_PER_TERM)
        return term

    def _intern(self, facts: int, kind: Callable[[*Fields], Form], *fields: *Fields) -> Term:
        """Return the term whose form is `kind(*fields)`, adding it with `facts` if it is new."""
        term = self._other_terms.get((kind, fields))
        if term is None:
            term = self._other_terms[kind, fields] = self._add(kind(*fields), facts)
        return term

    def members(self, term: Term) -> Collection[Term]:
        """Return the members of a Union, no terms for NOTHING, and otherwise just `term`."""
        form = self.forms[term]
        return form.members if type(form) is Union else (term,) if term else ()

    def split(self, term: Term) -> tuple[Term, Term]:
        """Return the first factor of `term` and the rest, which is EPSILON if there is no more."""
        form = self.forms[term]
        return (form.head, form.tail) if type(form) is Concat else (term, EPSILON)

    def one_of(self, mask: Mask) -> Term:
        """Return the term for one character in `mask`, which is NOTHING if the mask is empty."""
        term = self._one_ofs.get(mask)
        if term is None:
            term = self._one_ofs[mask] = self._add(OneOf(mask), 0)
        return term

    def concat(self, head: Term, tail: Term) -> Term:
        """Return the concatenation of `head` and `tail`, nested to the right."""
        # The only terms up to EPSILON are NOTHING, which is 0, and EPSILON itself.
        if head <= EPSILON:
            return tail if head else NOTHING
        if tail <= EPSILON:
            return head if tail else NOTHING
        key = head * _PAIR_KEY_MULTIPLIER + tail
        term = self._concats.get(key)
        if term is not None:
            return term
        form = self.forms[head]
        if type(form) is OneOf:
            lead, facts = form.mask, self.facts[tail] & INHERITED
        elif type(form) is Concat:
            return self._concat_chain(head, tail)
        else:
            head_facts, tail_facts = self.facts[head], self.facts[tail]
            both, either = head_facts & tail_facts, head_facts | tail_facts
            facts = both & EMPTINESS | either & INHERITED | head_facts & COUNTED
            if both & NULLABLE:
                facts |= either & UNIVERSAL
            lead = NO_CLASSES
        # Most terms are made here, so the calls of `Concat` and `_add` are inlined for speed.
        concat_form = _allocate(Concat)
        concat_form.head, concat_form.tail, concat_form.lead = head, tail, lead
        new_term: Term = len(self.facts)  # type: ignore[assignment]
        self._concats[key] = new_term
        self.forms.append(concat_form)
        self.facts.append(facts)
        if not new_term & 255:
            self.budget.hold(256 * _BYTES_PER_TERM)
        return new_term

    def _concat_chain(self, chain: Term, tail: Term) -> Term:
        """Concatenate the Concat `chain` and `tail`, caching the result for each suffix."""
        forms, concats = self.forms, self._concats
        suffixes = []
        while type(form := forms[chain]) is Concat:
            if (key := chain * _PAIR_KEY_MULTIPLIER + tail) in concats:
                break
            suffixes.append((key, form.head))
            chain = form.tail
        self.budget.hold(_BYTES_PER_CACHED_CONCAT * len(suffixes))
        term = self.concat(chain, tail)
        for key, head in reversed(suffixes):
            term = concats[key] = self.concat(head, term)
        return term

    def sequence(self, terms: Sequence[Term], tail: Term = EPSILON) -> Term:
        """Return the concatenation of all `terms`, followed by `tail`."""
        concat = self.concat
        for term in reversed(terms):
            tail = concat(term, tail)
        return tail

    def union(self, terms: Collection[Term]) -> Term:
        """Return the union of `terms`, flattened and without duplicates.

        A member is dropped if another one obviously includes it: the other matches every string, or
        differs only in having wider bounds on a loop.
        """
        if len(terms) == 1:
            (term,) = terms
            return ANYTHING if self.facts[term] & UNIVERSAL else term
        member_set = frozenset(terms)
        known = self._unions.get(member_set)
        if known is not None:
            return known
        forms, all_facts = self.forms, self.facts
        members: set[Term] = set()
        counted_members = facts = 0
        for term in member_set:
            facts |= all_facts[term]
            if type(form := forms[term]) is Union:
                members |= form.members
                counted_members += 2
            elif term:
                members.add(term)
                counted_members += all_facts[term] & (COUNTED | HAS_LARGE_COUNT) > 0
        self.budget.hold(_BYTES_PER_MEMBER_SET + len(members) * _BYTES_PER_MEMBER)
        if facts & UNIVERSAL:
            return ANYTHING
        if counted_members > 1 and facts & RANGED:
            self._drop_subsumed_loops(members)
        if len(members) <= 1:
            return members.pop() if members else NOTHING
        if members != member_set:
            member_set = frozenset(members)
            if member_set in self._unions:
                return self._unions[member_set]
        term = self._unions[member_set] = self._add(
            Union(member_set), facts & (EMPTINESS | INHERITED)
        )
        return term

    def union_merging_chars(self, terms: Iterable[Term]) -> Term:
        """Return the union of `terms`, with all its OneOf members merged into one."""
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

    def _drop_subsumed_loops(self, members: set[Term]) -> None:
        """Remove each member that differs from another only by narrower bounds on one loop.

        For example, x{0,3}y adds nothing beside x{0,5}y. If such members were kept, each set of
        remaining counts would be a separate state of the automaton.
        """
        ranges_by_shape: dict[tuple[Term, ...], list[tuple[int, float, Term]]] = {}
        facts, counted_loops = self.facts, self._counted_loops
        for term in members:
            if facts[term] & (COUNTED | HAS_LARGE_COUNT):
                if term not in counted_loops:
                    counted_loops[term] = self._first_counted_loop(term)
                if counted_loop := counted_loops[term]:
                    ranges_by_shape.setdefault(counted_loop[0], []).append(counted_loop[1])
        self.budget.tick(len(members))
        for ranges in ranges_by_shape.values():
            best_negated_most: float = 0
            for _, negated_most, term in sorted(ranges):
                if negated_most < best_negated_most:
                    best_negated_most = negated_most
                else:
                    members.remove(term)

    def _first_counted_loop(self, term: Term) -> _CountedLoop | None:
        """Describe the first counted loop among the first few factors of `term`, if any."""
        self.budget.hold(_BYTES_PER_COUNTED_LOOP)
        before: list[Term] = []
        tail = term
        while tail != EPSILON and len(before) <= _MAX_FACTORS_BEFORE_LOOP:
            head, tail = self.split(tail)
            loop = self.forms[head]
            if type(loop) is Loop and self.facts[head] & COUNTED:
                most = float("inf") if loop.most == UNBOUNDED else loop.most
                return (*before, loop.body, tail), (loop.least, -most, term)
            before.append(head)
        return None

    def loop(self, body: Term, least: int, most: int) -> Term:
        """Return the term for `body` repeated `least` to `most` times, without unrolling it."""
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
        """Return what remains of `term`, whose form is `loop`, after one iteration."""
        if loop.most != UNBOUNDED:
            return self.loop(loop.body, loop.least and loop.least - 1, loop.most - 1)
        return self.loop(loop.body, loop.least - 1, UNBOUNDED) if loop.least else term

    def embedded(self, automaton: EmbeddedAutomaton, starts: Iterable[int]) -> Term:
        """Add `automaton` to the table, and return a term for what it accepts from `starts`."""
        self.automata.append(automaton)
        index, first = len(self.automata) - 1, len(self.facts)
        self._first_states.append(first)
        for state in range(len(automaton.moves)):
            self._add(AutomatonState(index, state), EMPTINESS if state in automaton.finals else 0)
        return self.union([Term(first + state) for state in starts])

    def automaton_moves(self, form: AutomatonState) -> Moves:
        """Return the transitions from a state of an embedded automaton, with terms as targets."""
        first = self._first_states[form.automaton]
        moves = self.automata[form.automaton].moves[form.state]
        return [(mask, first + state) for mask, state in moves]  # type: ignore[misc]

    def intersection(self, terms: Iterable[Term]) -> Term:
        """Return the term for the strings that all `terms` match."""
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
            masks = [self._single_character_mask(member) for member in members]
            if len(known := [mask for mask in masks if mask is not None]) == len(masks):
                return self.one_of(reduce(and_, known))
        self.budget.hold(_BYTES_PER_MEMBER_SET + len(members) * _BYTES_PER_MEMBER)
        emptiness = EMPTINESS if all(self.facts[member] & NULLABLE for member in members) else 0
        return self._intern(NOT_CLASSICAL | emptiness, And, frozenset(members))

    def _single_character_mask(self, term: Term) -> Mask | None:
        """Return the classes whose one-character strings `term` matches.

        None means that the answer cannot be read off the top of the term.
        """
        form, complement_mask = self.forms[term], NO_CLASSES
        if type(form) is Not:
            form, complement_mask = self.forms[form.body], self.all_classes
        if type(form) is OneOf:
            return form.mask ^ complement_mask
        is_longer = type(form) is Concat and form.lead and not self.facts[form.tail] & EMPTINESS
        return complement_mask if is_longer else None

    def complement(self, term: Term) -> Term:
        """Return the term for the strings that `term` does not match."""
        if type(form := self.forms[term]) is Not:
            return form.body
        if term == NOTHING or self.facts[term] & UNIVERSAL:
            return NOTHING if term else ANYTHING
        emptiness = 0 if self.facts[term] & NULLABLE else EMPTINESS
        return self._intern(NOT_CLASSICAL | emptiness, Not, term)


def _merged_counts(inner: Loop, least: int, most: int) -> tuple[int, int] | None:
    """Return the bounds of a single loop that equals `inner` repeated `least` to `most` times.

    Return None if the possible totals have a gap, as in (a{2}){1,2}, or are too large.
    """
    if least != most:
        # Only the first gap needs checking, because it is the widest. It lies between the largest
        # total of `least` outer iterations and the smallest total of `least + 1`.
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
