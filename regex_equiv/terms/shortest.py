"""Finding a shortest word of a classical term from its structure, without an automaton."""

from ..charset import lowest_bit
from ..runtime.trampoline import Call, run
from .facts import NULLABLE
from .forms import Concat, Loop, OneOf, Term, Union
from .table import TermTable

_BYTES_PER_CHARACTER = 8
_BYTES_PER_CACHED_LENGTH = 100


def shortest_word(table: TermTable, term: Term) -> list[int]:
    """Return the lexicographically first shortest word of `term`, as a list of class numbers.

    The term must be classical, must contain no embedded automaton, and must not be NOTHING.
    """
    lengths: dict[Term, int] = {}

    def shortest_length(term: Term) -> Call[int]:
        """Return the length of the shortest words of `term`, and record it in `lengths`."""
        if term not in lengths:
            table.budget.hold(_BYTES_PER_CACHED_LENGTH)
            form, length = table.forms[term], 1
            if table.facts[term] & NULLABLE:
                length = 0
            elif type(form) is Concat:
                length = (yield shortest_length(form.head)) + (yield shortest_length(form.tail))
            elif type(form) is Loop:
                length = (yield shortest_length(form.body)) * form.least
            elif type(form) is Union:
                member_lengths = []
                for member in form.members:
                    member_lengths.append((yield shortest_length(member)))
                length = min(member_lengths)
            lengths[term] = length
        return lengths[term]

    def build_word(term: Term) -> Call[list[int]]:
        """Return the first shortest word of `term`, whose length must already be recorded."""
        word: list[int] = []
        while lengths.get(term):
            head, term = table.split(term)
            form = table.forms[head]
            table.budget.hold(_BYTES_PER_CHARACTER * lengths[head])
            if type(form) is OneOf:
                word.append(lowest_bit(form.mask))
            elif type(form) is Loop and lengths[head]:
                word += (yield build_word(form.body)) * form.least
            elif type(form) is Union and lengths[head]:
                words = []
                for member in form.members:
                    if lengths[member] == lengths[head]:
                        words.append((yield build_word(member)))
                word += min(words)
        return word

    run(shortest_length(term))
    word: list[int] = run(build_word(term))
    return word
