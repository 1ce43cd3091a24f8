"""One counterexample after another."""

from collections.abc import Iterator

from ..lowering.builder import Restriction, TermBuilder
from ..syntax.nodes import EMPTY, Chars, Choice, Node, Sequence
from ..syntax.pattern import Pattern
from .answering import WitnessFinder
from .question import Goal, Question, Witness


def each_difference(question: Question) -> Iterator[Witness]:
    """Each is set aside once it is found, with all that differ from it only within classes."""
    alphabet = TermBuilder(question.patterns, question.inputs.universe, question.budget).alphabet
    classes = [Chars(alphabet.chars(1 << index)) for index in range(alphabet.size)]
    given, known = question.restrictions, list[Node]()
    while (witness := WitnessFinder(question).find(Goal.DIFFERENT)) is not None:
        yield witness
        own = {char: next(c for c in classes if char in c.chars) for char in set(witness.text)}
        known.append(Sequence(*map(own.__getitem__, witness.text)) if witness.text else EMPTY)
        question.restrictions = [*given, Restriction(Pattern("", "", Choice(*known)), False)]
