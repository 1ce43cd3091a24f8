"""Abstraction: replacing some subterms of two terms with new letters.

A law that holds for letters holds whatever the letters stand for. So if two terms are equivalent
after abstraction, they are equivalent. And every string that tells the terms apart is an expansion
of a word that tells the abstracted terms apart. A subterm may also be a condition or a
backreference: each is a relation between the states of a match, and relations obey the same laws.
"""

from ..charset.masks import Mask
from ..runtime.trampoline import Call, run
from ..terms.engine_table import EngineTable
from ..terms.facts import HAS_LARGE_COUNT, NOT_CLASSICAL
from ..terms.forms import EPSILON, AutomatonState, Concat, Loop, OneOf, Term, Union

_BYTES_PER_SUBTERM = 100


class Abstraction:
    """Two terms in which some subterms are replaced with letters.

    `letters` are the replaced subterms: those that are not classical, and the shared ones that have
    a large bounded repeat. `terms` are the two results. They are in `table`, whose classes are the
    original classes and then one for each of `letters`.
    """

    def __init__(self, source_table: EngineTable, left: Term, right: Term) -> None:
        self._source_table = source_table
        shared = self._subterms(left, set()) & self._subterms(right, set())
        shared_repeats = {
            term
            for term in shared
            if source_table.facts[term] & HAS_LARGE_COUNT
            and type(source_table.forms[term]) is not Concat
        }
        reached = self._subterms(left, shared_repeats) | self._subterms(right, shared_repeats)
        self.letters = sorted(
            term for term in reached if term in shared_repeats or self._is_opaque(term)
        )
        self.table = EngineTable(source_table.size + len(self.letters), source_table.budget)
        self._copies = {
            term: self.table.one_of(Mask(1 << index))
            for index, term in enumerate(self.letters, source_table.size)
        }
        self.terms = run(self._copy(left)), run(self._copy(right))

    def _is_opaque(self, term: Term) -> bool:
        """Return True if `term` is a non-classical construct, so that it must become a letter."""
        form = self._source_table.forms[term]
        is_plain = (
            not self._source_table.facts[term] & NOT_CLASSICAL and type(form) is not AutomatonState
        )
        return not is_plain and not isinstance(form, (Concat, Union, Loop))

    def _children(self, term: Term) -> list[Term]:
        form = self._source_table.forms[term]
        if type(form) is Concat:
            return [form.head, form.tail]
        if type(form) is Union:
            return sorted(form.members)
        return [form.body] if type(form) is Loop else []

    def _subterms(self, term: Term, leaves: set[Term]) -> set[Term]:
        """Return `term` and its subterms, without descending into any of `leaves`."""
        found, pending = set(), [term]
        while pending:
            if (term := pending.pop()) not in found:
                found.add(term)
                self._source_table.budget.hold(_BYTES_PER_SUBTERM)
                pending += () if term in leaves else self._children(term)
        return found

    def _copy(self, term: Term) -> Call[Term]:
        """Return the copy of `term` in the new table."""
        if term <= EPSILON or term in self._copies:
            return self._copies.get(term, term)
        table, form = self.table, self._source_table.forms[term]
        parts = []
        for child in self._children(term):
            parts.append((yield self._copy(child)))
        if type(form) is OneOf:
            copy = table.one_of(form.mask)
        elif type(form) is Loop:
            copy = table.loop(parts[0], form.least, form.most)
        else:
            copy = table.concat(*parts) if type(form) is Concat else table.union(parts)
        self._copies[term] = copy
        return copy
