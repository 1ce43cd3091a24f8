"""A shortest word of a classical term, read off its structure without building an automaton."""

from ..charset import lowest_bit
from ..runtime.trampoline import Call, run
from .facts import NULLABLE
from .forms import Concat, Loop, OneOf, Term, Union
from .table import TermTable

_BYTES_PER_CHARACTER = 8


def shortest_word(table: TermTable, term: Term) -> list[int]:
    """Return the first shortest word of `term`, as the numbers of its characters' classes.

    The term must be classical, hold no automaton, and not be NOTHING.
    """
    lengths: dict[Term, int] = {}

    def measure(term: Term) -> Call[int]:
        if term not in lengths:
            table.budget.hold(100)
            form, length = table.forms[term], 1
            if table.facts[term] & NULLABLE:
                length = 0
            elif type(form) is Concat:
                length = (yield measure(form.head)) + (yield measure(form.tail))
            elif type(form) is Loop:
                length = (yield measure(form.body)) * form.least
            elif type(form) is Union:
                members = []
                for member in form.members:
                    members.append((yield measure(member)))
                length = min(members)
            lengths[term] = length
        return lengths[term]

    def spell(term: Term) -> Call[list[int]]:
        word: list[int] = []
        while lengths.get(term):
            head, term = table.split(term)
            form = table.forms[head]
            table.budget.hold(_BYTES_PER_CHARACTER * lengths[head])
            if type(form) is OneOf:
                word.append(lowest_bit(form.mask))
            elif type(form) is Loop and lengths[head]:
                word += (yield spell(form.body)) * form.least
            elif type(form) is Union and lengths[head]:
                words = []
                for member in form.members:
                    if lengths[member] == lengths[head]:
                        words.append((yield spell(member)))
                word += min(words)
        return word

    run(measure(term))
    word: list[int] = run(spell(term))
    return word
