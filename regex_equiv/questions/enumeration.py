"""Enumerating the counterexamples to an equivalence."""

from collections.abc import Iterator

from ..lowering.builder import Restriction, TermBuilder
from ..syntax.nodes import EMPTY, Chars, Choice, Node, Sequence
from ..syntax.pattern import Pattern
from .answering import WitnessFinder
from .question import Goal, Question, Witness


def each_difference(question: Question) -> Iterator[Witness]:
    """Yield strings on which the two patterns differ, until none is left.

    After each string, all strings with the same sequence of classes are excluded from the inputs.
    This is done by changing `question.restrictions`.
    """
    alphabet = TermBuilder(question.patterns, question.inputs.universe, question.budget).alphabet
    classes = [Chars(alphabet.chars(1 << index)) for index in range(alphabet.size)]
    restrictions, excluded = question.restrictions, list[Node]()
    while (witness := WitnessFinder(question).find(Goal.DIFFERENT)) is not None:
        yield witness
        class_of = {char: next(c for c in classes if char in c.chars) for char in set(witness.text)}
        excluded.append(
            Sequence(*map(class_of.__getitem__, witness.text)) if witness.text else EMPTY
        )
        question.restrictions = [
            *restrictions,
            Restriction(Pattern("", "", Choice(*excluded)), False),
        ]
