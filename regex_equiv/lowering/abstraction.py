"""Taking parts of two terms for letters.

Laws that hold for any letters hold whatever the letters stand for. So if two terms are equivalent
with some parts taken for letters, they are equivalent; and a string that tells them apart spells
some word that does so over those letters. A part may be a condition or a backreference too: each
is a relation between the states of a match, and relations obey the same laws.
"""

from ..charset.masks import Mask
from ..runtime.trampoline import Call, run
from ..terms.engine_table import EngineTable
from ..terms.facts import HAS_LARGE_COUNT, NOT_CLASSICAL
from ..terms.forms import EPSILON, AutomatonState, Concat, Loop, OneOf, Term, Union


class Abstraction:
    """`terms` are in `table`, whose classes are the old ones and then one for each of `letters`.

    The letters are the parts that are not classical, and the wide counters that both terms have.
    """

    def __init__(self, old: EngineTable, left: Term, right: Term) -> None:
        self._old = old
        shared = self._parts(left, set()) & self._parts(right, set())
        closed = {
            term
            for term in shared
            if old.facts[term] & HAS_LARGE_COUNT and type(old.forms[term]) is not Concat
        }
        reached = self._parts(left, closed) | self._parts(right, closed)
        self.letters = sorted(term for term in reached if term in closed or self._is_opaque(term))
        self.table = EngineTable(old.size + len(self.letters), old.budget)
        self._known = {
            term: self.table.one_of(Mask(1 << index))
            for index, term in enumerate(self.letters, old.size)
        }
        self.terms = run(self._copy(left)), run(self._copy(right))

    def _is_opaque(self, term: Term) -> bool:
        form = self._old.forms[term]
        is_plain = not self._old.facts[term] & NOT_CLASSICAL and type(form) is not AutomatonState
        return not is_plain and not isinstance(form, (Concat, Union, Loop))

    def _children(self, term: Term) -> list[Term]:
        form = self._old.forms[term]
        if type(form) is Concat:
            return [form.head, form.tail]
        if type(form) is Union:
            return sorted(form.members)
        return [form.body] if type(form) is Loop else []

    def _parts(self, term: Term, closed: set[Term]) -> set[Term]:
        """`term` and its parts, but not those inside one of `closed`."""
        found, pending = set(), [term]
        while pending:
            if (term := pending.pop()) not in found:
                found.add(term)
                self._old.budget.hold(100)
                pending += () if term in closed else self._children(term)
        return found

    def _copy(self, term: Term) -> Call[Term]:
        if term <= EPSILON or term in self._known:
            return self._known.get(term, term)
        table, form = self.table, self._old.forms[term]
        parts = []
        for child in self._children(term):
            parts.append((yield self._copy(child)))
        if type(form) is OneOf:
            copy = table.one_of(form.mask)
        elif type(form) is Loop:
            copy = table.loop(parts[0], form.least, form.most)
        else:
            copy = table.concat(*parts) if type(form) is Concat else table.union(parts)
        self._known[term] = copy
        return copy
