"""Linear forms alone give the engine's matches, with no matcher to confirm or correct them."""

from random import Random

import pytest

from regex_equiv.derivatives.automaton import PartialDerivativeAutomaton
from regex_equiv.derivatives.contexts import START_CONTEXT
from regex_equiv.options import Options
from regex_equiv.questions.question import Question
from regex_equiv.terms.forms import EPSILON, UNSET
from regex_equiv.terms.searches import Search

from ..support import generate
from ..support.engines import engine
from ..support.oracle import PYTHON, Tally, strings

TEXTS = strings("ab", 4) + strings("a\n", 2)


class Runs:
    """Follows every thread of a search through a text, and reports the spans of each survivor."""

    def __init__(self, question):
        builder, (pattern, _) = question.builder(), question.patterns
        lowered = builder.lower(pattern, "groups")
        self.start = builder.searches(pattern, lowered.term, "search")[Search.FIRST]
        machine = PartialDerivativeAutomaton(builder.table, lowered.lookahead_tags)
        self.derivatives, self.alphabet = machine.derivatives, builder.alphabet
        self.group_count = pattern.group_count

    def mask(self, char):
        masks = (1 << index for index in range(self.alphabet.size))
        return next(mask for mask in masks if char in self.alphabet.chars(mask))

    def matches(self, text):
        derivatives, context, threads = self.derivatives, START_CONTEXT, [(self.start, {})]
        for position, mask in enumerate([*map(self.mask, text), derivatives.end]):
            threads = [
                (
                    derivatives.thread(step),
                    positions
                    | {tag: None if back == UNSET else position - back for tag, back in step.tags},
                )
                for thread, positions in threads
                for step in derivatives.form(thread, context)
                if step.mask & mask
            ]
            context = next(
                (
                    next_context
                    for classes, next_context in derivatives.next_contexts(context)
                    if classes & mask
                ),
                None,
            )
        assert all(thread == EPSILON for thread, _ in threads)
        return [self.spans(positions) for _, positions in threads]

    def spans(self, positions):
        pairs = [
            (positions.get(2 * n), positions.get(2 * n + 1)) for n in range(self.group_count + 1)
        ]
        return [tuple(None if None in pair else pair for pair in pairs)] if 1 in positions else []


@pytest.mark.parametrize(
    ("dialect", "syntax"),
    [
        ("python", "ATOMIC"),
        ("python", "GROUPS_IN_LOOKAHEADS"),
        ("python", "REFERENCES"),
        ("javascript", "JAVASCRIPT_REFERENCES"),
        ("javascript", "GROUPS_IN_LOOKAHEADS"),
        ("pcre2", "PCRE2"),
        ("re2", "RE2"),
    ],
)
def test_a_search_has_one_run_and_its_tags_are_the_engines_spans(dialect, syntax):
    real_engine = PYTHON if dialect == "python" else engine(dialect)
    rng, tally = Random(syntax), Tally()
    while tally.total() < 170:
        _, pattern = generate.near_miss_pair(rng, getattr(generate, syntax))
        if not real_engine.is_valid(pattern):
            continue
        question = Question(pattern, pattern, Options(dialect, "", "search", "groups", "ab\n"))
        tally["undecided" if question.unsupported else "checked"] += 1
        if not question.unsupported:
            runs = Runs(question)
            for text, expected in zip(
                TEXTS, real_engine.run(pattern, "", "search", TEXTS), strict=True
            ):
                found = runs.matches(text)
                assert found, (pattern, text)
                assert all(run == expected for run in found), (pattern, text)
    assert tally["checked"] > 100, tally
