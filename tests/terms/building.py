"""The terms of patterns, with the builder that holds their table and alphabet."""

from regex_equiv.options import Options
from regex_equiv.questions.question import Question
from regex_equiv.terms.printing import Printer


def lowered(left, right=None, same="strings", **options):
    """Return a builder, and the term of each pattern that is given."""
    question = Question(left, left if right is None else right, Options(**options))
    builder = question.builder()
    patterns = question.patterns[: 1 if right is None else 2]
    return builder, *(builder.lower(pattern, same).term for pattern in patterns)


def text_of(builder, term, notation="python", width=None):
    return Printer(builder.table, builder.alphabet.chars, notation, width).text(term)
